"""The folders that results go to."""

import os
import subprocess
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


def committed(folder: Path) -> set[str]:
    """The files of a clone that git holds just as they are now. Without git, there are none."""

    def listed(*command: str) -> set[str]:
        run = subprocess.run(["git", *command, "-z", "HEAD"], cwd=folder, capture_output=True, check=True)
        return set(os.fsdecode(run.stdout).split("\0"))

    if not is_checkout(folder):
        return set()
    try:
        return listed("ls-tree", "-r", "--name-only") - listed("diff", "--name-only", "--relative")
    except (OSError, subprocess.CalledProcessError):
        return set()
