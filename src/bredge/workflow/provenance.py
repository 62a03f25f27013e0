"""Which run made each file of a folder, and with which parameters.

A command says so in the manifest. A run by hand says so in a small record, of which each name has its own.
"""

import json
import zlib
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from bredge.workflow import store
from bredge.workflow.folders import files_in

RECORDS = ".runs"
UNKNOWN = ""  # in place of a checksum


class Origin(NamedTuple):
    checksum: str  # of the file as the run left it
    parameters: Any  # as far as we know them


@dataclass
class Made:
    """The files that one run made, which belong together."""

    files: dict[str, Origin]
    manifests: dict[str, str] = field(default_factory=dict)  # texts that describe this run alone, by file

    @classmethod
    def of(cls, files: Iterable[str], parameters: Any) -> "Made":
        return cls(dict.fromkeys(files, Origin(UNKNOWN, parameters)))

    def only(self, files: Collection[str]) -> "Made":
        return Made({file: origin for file, origin in self.files.items() if file in files}, self.manifests)

    def checksums(self) -> set[tuple[str, str]]:
        return {(file, origin.checksum) for file, origin in self.files.items()}


def runs_in(folder: Path) -> list[Made]:
    """By commands and by hand."""
    runs = [run for runs in read(folder).values() for run in runs]
    with suppress(ValueError):  # a foreign manifest is no reason to stop a run by hand
        runs += [of_entry(folder, "", name, entry) for name, entry in store.read_manifest(folder).items()]
    return runs


def of_entry(root: Path, folder: str, name: str, entry: dict[str, Any]) -> Made:
    """What a command has made of one notebook, in this folder within `root`."""
    reports = [f"{store.REPORTS}/{name}/{x}" for x in files_in(root / folder / store.REPORTS / name)]
    checksums = entry["sha256"] | dict.fromkeys([store.executed(name), *reports], UNKNOWN)
    parameters = entry["parameters"] if entry["recomputed"] else None  # redrawn tables have no single set
    files = {Path(folder, file).as_posix(): Origin(x, parameters) for file, x in checksums.items()}
    return Made(files, {Path(folder, store.MANIFEST).as_posix(): store.manifest_text({name: entry})})


def swept_entries(out: Path, notebook: str, parameter: str) -> dict[str, dict[str, Any]]:
    """For each folder of this parameter that holds the notebook, its entry in the manifest."""
    entries = {}
    for folder in sorted(out.glob(f"{parameter}=*/")):
        with suppress(ValueError, KeyError):  # not ours, or another notebook's
            entries[folder.name] = store.read_manifest(folder)[notebook]
    return entries


def summary_of_sweep(out: Path, notebook: str, parameter: str) -> list[str]:
    """Its table and its figure, as far as they are there."""
    files = (f"{notebook}_by_{parameter}.{kind}" for kind in ("csv", "png", "pdf"))
    return [file for file in files if (out / file).is_file()]


def of_sweep(out: Path, notebook: str, parameter: str) -> Made:
    """A sweep counts as one run, since its figure is drawn from all its folders."""
    entries = swept_entries(out, notebook, parameter)
    parameters = {folder: entry["parameters"] for folder, entry in entries.items()}
    whole = Made.of(summary_of_sweep(out, notebook, parameter), parameters)
    for folder, entry in entries.items():
        part = of_entry(out, folder, notebook, entry)
        whole.files |= part.files
        whole.manifests |= part.manifests
    return whole


def read(folder: Path) -> dict[str, list[Made]]:
    """The runs by hand, by name. A file that the user has removed belongs to nobody."""
    found = {}
    for path in sorted((folder / RECORDS).glob("*.json")):
        with suppress(OSError, ValueError, TypeError, LookupError, AttributeError):  # a stray or damaged one
            name, record = json.loads(path.read_text(encoding="utf-8"))
            found[name] = [_recorded(folder, run) for run in record.get("runs", [record])]
    return found


def _recorded(folder: Path, run: dict[str, Any]) -> Made:
    """Up to version 2.0, a record was a single run, without checksums."""
    checksums, parameters = run.get("sha256", {}), run.get("made_with", {})
    files = [file for file in run["files"] if (folder / file).is_file()]
    return Made({file: Origin(checksums.get(file, UNKNOWN), parameters.get(file)) for file in files})


def files_by_name(folder: Path) -> dict[str, set[str]]:
    """Of the runs by hand."""
    return {name: {file for run in runs for file in run.files} for name, runs in read(folder).items()}


def write(stage: Path, name: str, runs: list[Made]) -> str:
    """Into the stage, so that it arrives together with the files that it lists. Returns its own name."""
    listed = [
        {
            "files": list(run.files),
            "sha256": {file: origin.checksum for file, origin in run.files.items()},
            "made_with": {file: origin.parameters for file, origin in run.files.items()},
        }
        for run in runs
    ]
    file = f"{RECORDS}/{zlib.crc32(name.encode(errors='replace')):08x}.json"
    (stage / RECORDS).mkdir(exist_ok=True)
    (stage / file).write_text(json.dumps([name, {"runs": listed}], default=str, skipkeys=True), "utf-8")
    return file
