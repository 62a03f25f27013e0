"""Where results go, and how they get there without harming what is there already."""

import contextlib
import os
import shutil
import uuid
from pathlib import Path

import bredge

_PACKAGE = Path(bredge.__file__).parent
# The folder with notebooks/ and data/: inside an installed wheel, or else the root of the checkout.
HOME = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]


def is_checkout(folder: Path) -> bool:
    return (folder / "run_all.py").is_file() and (folder / "src" / "bredge").is_dir()


def prepare(folder: Path) -> None:
    """Find out before any work whether results can be written."""
    probe = folder / f".{uuid.uuid4().hex}"  # on Windows, tempfile would try name after name for ever
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise ValueError(f"cannot write to the folder {folder}: {error.strerror}") from None


def files_in(folder: Path) -> list[str]:
    """At any depth, and relative to the folder."""
    return [path.relative_to(folder).as_posix() for path in sorted(folder.rglob("*")) if path.is_file()]


def publish(stage: Path, destination: Path) -> None:
    """Move a finished run's files into place: all of them, or none."""
    files = files_in(stage)
    targets = [destination / file for file in files]
    try:
        for file, target in zip(files, targets):
            target.parent.mkdir(parents=True, exist_ok=True)
            if target.is_dir():
                raise IsADirectoryError(f"{target} is a folder, where a file should go")
            shutil.copyfile(stage / file, _beside(target, "new"))
        _swap_in(targets)
    finally:
        for target in targets:
            with contextlib.suppress(OSError):
                _beside(target, "new").unlink()


def _swap_in(targets: list[Path]) -> None:
    """Old files are set aside until every new one is in place, and put back if one cannot be."""
    begun = []
    try:
        for target in targets:
            begun.append((target, target.exists()))
            if target.exists():
                target.replace(_beside(target, "old"))
            _beside(target, "new").replace(target)
    except BaseException as error:
        for target, existed in begun:
            if not existed:
                target.unlink(missing_ok=True)
            elif _beside(target, "old").exists():
                _beside(target, "old").replace(target)
        if isinstance(error, OSError):
            raise OSError(
                f"cannot replace {begun[-1][0]} ({error.strerror}); is it open in another program? "
                "The earlier results were left as they were."
            ) from None
        raise
    for target in targets:
        _beside(target, "old").unlink(missing_ok=True)


def _beside(target: Path, role: str) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.{role}")
