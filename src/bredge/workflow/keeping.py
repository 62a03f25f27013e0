"""The one way in which results reach the disk, so that none is ever deleted.

Results are written to a stage, and then put in place all together or not at all. A file that would be
replaced by a different one first moves into a new folder under `earlier/`. Nothing ever leaves that folder.
"""

import json
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from bredge._progress import say
from bredge.workflow.all_or_none import AllOrNone, are_equal
from bredge.workflow.folders import files_in

EARLIER = "earlier"
MADE_WITH = "parameters.json"  # in a folder of kept results: for each file, the parameters that made it


class Keeper:
    """Puts the files of one run into a folder, and what they replace into `earlier/NAME/1`, `2` and so on.

    Files are named relative to the folder. A run that replaces one file twice begins a new number.
    """

    def __init__(self, folder: Path, name: str = "") -> None:
        self.folder, self.name = folder, name
        self._kept_in = folder  # which has no room for the files that it holds, so the first get a new one

    def changes(self, stage: Path) -> list[str]:
        """The staged files that are new, or differ from those in place."""
        return [file for file in files_in(stage) if not are_equal(stage / file, self.folder / file)]

    def publish(
        self,
        stage: Path,
        made_with: Mapping[str, Any] | None = None,
        outdated: Collection[str] = (),
        spare: Collection[str] = (),
    ) -> None:
        """Put the staged files in place.

        `made_with` has the parameters behind the files that are there now, as far as we know them.
        The `outdated` files belong to the very result that is being replaced, and go with it.
        The `spare` files need no copy, since their content lives on elsewhere.
        """
        arriving = self.changes(stage)
        staged = [self.folder / file for file in files_in(stage)]
        leaving = [file for file in outdated if not _is_among(self.folder / file, staged)]
        old = [file for file in (*leaving, *arriving) if (self.folder / file).is_file()]
        to_keep = [file for file in old if file not in spare]
        is_new = bool(to_keep) and not self._has_room_for(to_keep)
        with AllOrNone(self.folder) as step:
            drafts = {file: step.draft(stage / file, self.folder / file) for file in arriving}
            for file in sorted(set(old) - set(to_keep)):
                step.discard(self.folder / file)
            kept_in = step.numbered_folder(self.folder / EARLIER / self.name) if is_new else self._kept_in
            for file in to_keep:
                step.move(self.folder / file, kept_in / file)
            for file, draft in drafts.items():
                step.move(draft, self.folder / file)
            if known := {file: made_with[file] for file in to_keep if made_with and made_with.get(file)}:
                _label(kept_in, known)
        if is_new:
            self._kept_in = kept_in
            say(f"the earlier results were different, and are now in {kept_in}")

    def _has_room_for(self, files: list[str]) -> bool:
        """The user may have deleted the folder in which this run has kept files so far."""
        return self._kept_in.is_dir() and not any((self._kept_in / file).exists() for file in files)


def _is_among(path: Path, others: list[Path]) -> bool:
    """By what the files are and not by their names, since many disks ignore case."""
    return path.exists() and any(x.exists() and x.samefile(path) for x in others)


def _label(kept_in: Path, made_with: dict[str, Any]) -> None:
    path = kept_in / MADE_WITH
    before = json.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}
    path.write_text(json.dumps(before | made_with, indent=1, default=str) + "\n", encoding="utf-8")
