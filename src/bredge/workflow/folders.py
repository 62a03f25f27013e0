"""The folders that results go to, and what can be asked about the files in them."""

import filecmp
import hashlib
import os
import subprocess
import uuid
from contextlib import suppress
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


def checksum(path: Path) -> str:
    """It is empty if there is no such file."""
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""


def are_equal(one: Path, other: Path) -> bool:
    filecmp.clear_cache()  # which would trust sizes and times
    return one.is_file() and other.is_file() and filecmp.cmp(one, other, shallow=False)


def remove_empty_folders(folder: Path, below: Path) -> None:
    """This one and its parents, up to the first that holds anything."""
    for path in folder, *folder.parents:
        if path == below:
            return
        with suppress(OSError):
            path.rmdir()


def committed(folder: Path, files: list[str]) -> set[str]:
    """Those of a clone's files whose content git holds. Without git, there are none.

    We compare the contents themselves, since `git diff` overlooks a file that is assumed to be unchanged.
    """

    def git(*words: str, given: str = "") -> str:
        run = subprocess.run(
            ["git", *words], input=os.fsencode(given), cwd=folder, capture_output=True, check=True
        )
        return os.fsdecode(run.stdout)

    if not (files and is_checkout(folder)):
        return set()
    try:
        tree = git("ls-tree", "-r", "-z", "HEAD")
        hashes = git("hash-object", "--stdin-paths", given="\n".join(str(folder / x) for x in files)).split()
    except (OSError, subprocess.CalledProcessError):
        return set()
    return {file for file, content in zip(files, hashes) if f" {content}\t{file}\0" in tree}
