"""Replace several files of a folder, either all of them or none.

Each new file is first drafted beside its target, and then takes its place in one step, so no file is ever
missing or half written. A journal lists them meanwhile. If the process is killed, the next one finds that
journal, and puts the old files back.
"""

import errno
import json
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from bredge.workflow.folders import checksum, remove_empty_folders

UNDER_WAY, FINISHED = ".bredge-replacing", ".bredge-replaced"  # the journal's name, before and after
Journal = dict[str, str]  # for each file, its new checksum


def replace_all(folder: Path, sources: Mapping[str, Path | None]) -> None:
    """Give each file the content of its source, or remove it if it has none. The folder must be locked."""
    journal = {file: checksum(source) if source else "" for file, source in sources.items()}
    try:
        (folder / UNDER_WAY).write_text(json.dumps(journal), encoding="utf-8")
        for file, source in sources.items():
            _prepare(folder / file, source)
        for file, source in sources.items():
            if source:
                _draft(folder / file).replace(folder / file)
            else:
                (folder / file).unlink()
        (folder / UNDER_WAY).replace(folder / FINISHED)
    except BaseException:
        _undo(folder, journal)
        _tidy(folder, journal)
        raise
    _tidy(folder, journal)


def recover(folder: Path) -> None:
    """Clear up after a process that was killed in `replace_all`."""
    for name in UNDER_WAY, FINISHED:
        if not (folder / name).exists():
            continue
        journal = {}
        with suppress(ValueError):  # if the journal was cut short, no file had been touched
            journal = json.loads((folder / name).read_text(encoding="utf-8"))
        if name == UNDER_WAY:
            _undo(folder, journal)
        _tidy(folder, journal)


def _prepare(target: Path, source: Path | None) -> None:
    """All that needs room, so that a full disk shows before anything has changed."""
    if target.is_dir() or _draft(target).exists():  # the second, if the disk ignores case
        raise FileExistsError(errno.EEXIST, "that name is taken", str(target))
    if target.exists():
        shutil.copy2(target, _backup(target))
    if source:
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, _draft(target))


def _undo(folder: Path, journal: Journal) -> None:
    for file, new in journal.items():
        target = folder / file
        if checksum(target) != new:  # it was not reached, or the user has edited it since
            continue
        if _backup(target).exists():
            _backup(target).replace(target)
        else:
            target.unlink(missing_ok=True)


def _tidy(folder: Path, journal: Journal) -> None:
    scraps = [name(folder / file) for file in journal for name in (_draft, _backup)]
    for path in *scraps, folder / UNDER_WAY, folder / FINISHED:
        with suppress(OSError):
            path.unlink()
    for file in journal:
        remove_empty_folders((folder / file).parent, below=folder)


def _draft(path: Path) -> Path:
    return path.with_name(f".{path.name}.bredge-new")


def _backup(path: Path) -> Path:
    return path.with_name(f".{path.name}.bredge-old")
