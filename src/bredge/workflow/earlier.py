"""A run by hand keeps what it replaces, in numbered sets under `earlier/`."""

import contextlib
import filecmp
import shutil
from pathlib import Path

from bredge._progress import say
from bredge.workflow.folders import files_in, publish

FOLDER = "earlier"
KEPT = 5  # sets for each name


class Keeper:
    """Puts the files of one Run into its folder. All paths are relative to that."""

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.name, self.sets = folder, name, folder / FOLDER / name
        self._set: Path | None = None  # the last that this Run has made
        self._written: set[str] = set()
        self._since_the_set: set[str] = set()
        self._added: set[str] = set()  # which the earlier results did not have

    def put(self, stage: Path, earlier: set[str]) -> None:
        """Publish the files in `stage`. If one differs from what is there, first keep all the `earlier`."""
        files = set(files_in(stage))
        present = {x for x in files if (self.folder / x).is_file()}
        replaced = {x for x in present if not filecmp.cmp(stage / x, self.folder / x, shallow=False)}
        is_written_again = bool(replaced & self._since_the_set)  # as when a cell is run again
        begins_a_set = bool(replaced) and (self._set is None or is_written_again)
        try:
            if begins_a_set:
                self._begin_set((earlier | present) - (set() if is_written_again else self._added))
            elif self._set:
                self._copy({x for x in replaced if not (self._set / x).exists()}, self._set)
        except OSError as error:
            say(f"these results were not saved, as those that they replace could not be kept: {error}")
            return
        publish(stage, self.folder)
        self._written |= files
        self._since_the_set |= files
        self._added |= files - present
        if begins_a_set:
            say(f"the earlier results of {self.name} were different, and are now in {self._set}")
            self._tidy(earlier - self._written)

    def _numbers(self) -> list[int]:
        return sorted(int(path.name) for path in self.sets.glob("*") if path.name.isdecimal())

    def _begin_set(self, files: set[str]) -> None:
        place = self.sets / str(max(self._numbers(), default=0) + 1)
        try:
            self._copy(files, place)
        except OSError:
            shutil.rmtree(place, ignore_errors=True)
            raise
        self._set, self._since_the_set = place, set()

    def _copy(self, files: set[str], place: Path) -> None:
        for file in files:
            (place / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(self.folder / file, place / file)

    def _tidy(self, outdated: set[str]) -> None:
        """What is left of the earlier results must not pass for a part of the new ones."""
        for file in outdated:
            with contextlib.suppress(OSError):
                (self.folder / file).unlink()
        for number in self._numbers()[:-KEPT]:
            shutil.rmtree(self.sets / str(number), ignore_errors=True)
