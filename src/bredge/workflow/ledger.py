"""Who has written what into a folder of output, so that no `Run` replaces another's results in silence.

Each name has a small file of its own, since several notebooks may be running at once. One that cannot be
read or written never fails a run: what is replaced is kept all the same.
"""

import contextlib
import json
import os
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Protocol

from bredge import _variables
from bredge._progress import say
from bredge.workflow import by_hand, owners
from bredge.workflow.earlier import Keeper
from bredge.workflow.folders import files_in, publish

FOLDER = ".runs"


class Place(Protocol):
    """Where a Run writes, and under which name. A user may set either at any time."""

    folder: Path
    name: str


class Ledger:
    """The entry of one Run, which was `given` a name, and may go by another."""

    latest: "Ledger | None" = None  # for the report, which notebooks write without naming their Run

    def __init__(self, run: Place, given: str) -> None:
        self.run, self.given = run, given
        self._keeper = Keeper(run.folder, run.name)
        self._record(set())
        Ledger.latest = self

    def figure_name(self, wanted: str) -> str:
        return owners.own_name(wanted, self.run.name, _entries(self.run.folder))

    def subfolder_for(self, file: str) -> str:
        """For a file with a fixed name: none, or one of this Run's name if another Run has the file."""
        folder, name = self.run.folder, self.run.name
        owner = next((x for x, entry in _entries(folder).items() if file in entry["files"]), name)
        if owner == name and f"{name}/{file}" not in self._files():
            return ""
        say(f"{name} writes {file} into {folder / name}, apart from another notebook's")
        return name

    @contextlib.contextmanager
    def writing(self, subfolder: str) -> Iterator[Path]:
        """An empty stand-in for this part of the Run's folder. What is written there is put in its place."""
        folder, name = self.run.folder, self.run.name
        if (folder, name) != (self._keeper.folder, self._keeper.name):
            self._keeper = Keeper(folder, name)
        with tempfile.TemporaryDirectory() as scratch:
            (stage := Path(scratch)).joinpath(subfolder).mkdir(parents=True, exist_ok=True)
            yield stage / subfolder
            if str(folder) == os.environ.get(_variables.STAGE):  # the command looks after earlier results
                publish(stage, folder)
            else:
                tables = {f"data/{name}/{x}" for x in files_in(folder / "data" / name)}
                self._keeper.put(stage, self._files() | tables)
            self._record(set(files_in(stage)))

    def _files(self) -> set[str]:
        """Read each time, since another notebook may have written under this name in the meantime."""
        return set(_entries(self.run.folder).get(self.run.name, {}).get("files", []))

    def _record(self, files: set[str]) -> None:
        entry = {"given": self.given, "files": sorted(files | self._files())}
        path = self.run.folder / FOLDER / f"{zlib.crc32(self.run.name.encode(errors='replace')):08x}.json"
        draft = path.with_suffix(f".{os.getpid()}")
        with contextlib.suppress(OSError):
            draft.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(json.dumps([self.run.name, entry]), encoding="utf-8")
            draft.replace(path)


def free_name(folder: Path, given: str) -> str:
    """That of the notebook's file, or the given one; but never one that was given as another."""
    is_by_hand = _variables.STAGE not in os.environ
    if is_by_hand and given == by_hand.supposed_file().stem:  # under which it may have gone before
        return given
    name = os.environ.get(_variables.NAME) or by_hand.name_of(given)
    holders = {other: entry["given"] for other, entry in _entries(folder).items()}
    while holders.get(name, given) != given:
        name += f"_{given}"
    if is_by_hand and name != given:
        say(f"the results go under the name {name}, to keep them apart from another notebook's")
    return name


def _entries(folder: Path) -> dict[str, dict[str, Any]]:
    """By name. A file that the user has removed belongs to nobody."""
    entries = {}
    for path in sorted((folder / FOLDER).glob("*.json")):
        with contextlib.suppress(OSError, ValueError, TypeError, LookupError):  # a stray or damaged file
            name, entry = json.loads(path.read_text(encoding="utf-8"))
            given, listed = entry["given"], dict(entry).get("files", [])
            entries[name] = {"given": given, "files": [x for x in listed if (folder / x).is_file()]}
    return entries
