"""Which files belong together when a notebook's cells store them one at a time, and in any order."""

from pathlib import Path
from typing import Any

from bredge.workflow import provenance
from bredge.workflow.folders import checksum, files_in
from bredge.workflow.keeping import Keeper
from bredge.workflow.provenance import UNKNOWN, Made, Origin


class Writer:
    """Publishes what one `Run` stores, and keeps the record of its name up to date."""

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.name = folder, name
        self._keeper = Keeper(folder, name)
        self._files: dict[str, Origin] = {}  # in the order in which they were stored

    def publish(self, stage: Path, known: dict[str, Any], now: dict[str, Any], keep: bool) -> None:
        """`known` are the parameters that surely made these files, and `now` all, as they now stand."""
        new = {file: Origin(checksum(stage / file), known) for file in files_in(stage)}
        if not new:
            return
        with self._keeper.alone():
            changed = self._keeper.changes(stage)
            recorded = provenance.read(self.folder).get(self.name) or [self._unrecorded()]
            if self._only_redraws(new):
                replaced = [Made(self._files).only(new)]
                earlier = [_redrawn(run, new) for run in recorded]
                files = self._files | new
            else:
                replaced = [*recorded, *provenance.runs_in(self.folder)] if changed else []
                earlier = [_without(run, changed, new) for run in recorded]
                files = self._still_current(new, changed) | new
            own = Made(files)
            earlier = [run for run in earlier if not run.checksums() <= own.checksums()]
            record = provenance.write(stage, self.name, [*earlier, own])
            self._keeper.publish(stage, replaced, now, spare=[record] if keep else [record, *new])
        self._files = files

    def _unrecorded(self) -> Made:
        """What bears our name and is claimed by no run, as when a record was lost."""
        tables = [f"data/{self.name}/{x}" for x in files_in(self.folder / "data" / self.name)]
        figures = [f"figures/{self.name}.{kind}" for kind in ("png", "pdf")]
        claimed = {file for run in provenance.runs_in(self.folder) for file in run.files}
        return Made.of(
            [x for x in tables + figures if x not in claimed and (self.folder / x).is_file()], None
        )

    def _only_redraws(self, new: dict[str, Origin]) -> bool:
        """Whether these are figures that we have drawn before, from tables that we had stored by then."""
        if any(map(_is_table, new)) or not new.keys() <= self._files.keys():
            return False
        are_ours = all(checksum(self.folder / file) == self._files[file].checksum for file in new)
        return are_ours and any(map(_is_table, self._before(new)))

    def _still_current(self, new: dict[str, Origin], changed: list[str]) -> dict[str, Origin]:
        """A cell that gives another result begins another run: what later cells stored is out of date."""
        return self._before(new) if self._files.keys() & changed else self._files

    def _before(self, new: dict[str, Origin]) -> dict[str, Origin]:
        """What we stored before we first stored any of these."""
        first = min(place for place, file in enumerate(self._files) if file in new)
        return dict(list(self._files.items())[:first])


def _is_table(file: str) -> bool:
    return file.endswith(".csv")


def _redrawn(run: Made, figures: dict[str, Origin]) -> Made:
    return Made({file: figures.get(file, origin) for file, origin in run.files.items()})


def _without(run: Made, changed: list[str], new: dict[str, Origin]) -> Made:
    """An earlier run, less the files that are being replaced. One that comes out the same stays a part."""
    left = {file: origin for file, origin in run.files.items() if file not in changed}
    for file in left.keys() & new.keys():
        if left[file].checksum == UNKNOWN:
            left[file] = left[file]._replace(checksum=new[file].checksum)
    return Made(left)
