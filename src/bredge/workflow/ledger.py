"""Who has written what into a folder of output, so that no `Run` replaces another's results in silence.

Each name has a small file of its own, since several notebooks may be running at once.
"""

import json
import os
import zlib
from pathlib import Path
from typing import Any

from bredge import _variables
from bredge._progress import mention
from bredge.workflow import by_hand, changes, owners

FOLDER = ".runs"


class Ledger:
    """The entry of one Run, with the `name` that its results go by."""

    latest: "Ledger | None" = None  # for the report, which notebooks write without naming their Run

    def __init__(self, folder: Path, given: str) -> None:
        self.folder, self.is_by_hand = folder, _variables.STAGE not in os.environ
        self.name = self._free_name(given)
        self._update(given=given)
        if self.is_by_hand and self.name != given:
            mention(f"the results go under the name {self.name}, to keep them apart from another notebook's")
        before = by_hand.variables() if self.is_by_hand else {}
        self._known_before = set(before)
        self._parameters = by_hand.parameters(before, set(changes.reference_parameters(given)))
        Ledger.latest = self

    def _free_name(self, given: str) -> str:
        """That of the notebook's file, or the given one; but never one that was given as another."""
        if self.is_by_hand and given == by_hand.supposed_file().stem:  # under which it may have gone before
            return given
        name = os.environ.get(_variables.NAME) or by_hand.name_of(given)
        holders = {other: entry["given"] for other, entry in self._entries().items()}
        while holders.get(name, given) != given:
            name += f"_{given}"
        return name

    def figure(self, wanted: str) -> Path:
        """Where to save a figure, without the extension."""
        stem = f"figures/{owners.own_name(wanted, self.name, self._entries())}"
        self.before_writing(f"{stem}.png")
        return self.folder / stem

    def folder_for(self, file: str) -> Path:
        """For a file with a fixed name: the common folder, or one within it if another Run has the file."""
        entries = self._entries()
        owner = next((name for name in entries if file in entries[name]["files"]), self.name)
        has_its_own = f"{self.name}/{file}" in entries.get(self.name, {}).get("files", [])
        if owner == self.name and not has_its_own:
            self.before_writing(file)
            return self.folder
        self.before_writing(f"{self.name}/{file}")
        mention(f"{self.name} writes {file} into {self.folder / self.name}, apart from another notebook's")
        return self.folder / self.name

    def before_writing(self, file: str) -> None:
        """Each time, since another notebook may have written under this name in the meantime."""
        entry = self._entries().get(self.name, {})
        if self.is_by_hand:
            by_hand.note_as_computed(by_hand.variables().keys() - self._known_before)
            self._say_what_is_replaced(entry, file)
        (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
        self._update(parameters=self._parameters, files=sorted({file, *entry.get("files", [])}))

    def _say_what_is_replaced(self, entry: dict[str, Any], file: str) -> None:
        if entry.get("files"):
            replaced = by_hand.what_is_replaced(self._parameters, entry["parameters"])
        else:
            replaced = "parameters that were not recorded" if (self.folder / file).exists() else ""
        if replaced:
            mention(
                f"this run replaces the results of {self.name} in {self.folder}, which were for {replaced}. "
                f'To keep several, give each Run a name of its own, as in Run("{self.name}_2").'
            )

    def _entries(self) -> dict[str, dict[str, Any]]:
        """By name. A file that the user has removed belongs to nobody."""
        paths = sorted((self.folder / FOLDER).glob("*.json"))
        entries = dict(json.loads(path.read_text(encoding="utf-8")) for path in paths)
        for entry in entries.values():
            entry["files"] = [x for x in entry.get("files", []) if (self.folder / x).exists()]
        return entries

    def _update(self, **fields: Any) -> None:
        entry = self._entries().get(self.name, {}) | fields
        path = self.folder / FOLDER / f"{zlib.crc32(self.name.encode(errors='replace')):08x}.json"
        draft = path.with_suffix(f".{os.getpid()}")
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.write_text(json.dumps([self.name, entry]), encoding="utf-8")
        draft.replace(path)
