"""One process at a time writes into a folder of results."""

import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock

LOCK = ".bredge-lock"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for our turn. The system lifts the lock of a process that is killed.

    Some disks of clusters have no locks. We then take one on this machine, which orders its own processes.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as held:
        try:
            held.enter_context(_lock(folder / LOCK))
        except OSError:
            held.enter_context(_lock_on_this_machine(folder))
        try:
            yield
        finally:
            with suppress(OSError):  # on Windows it is filelock that removes the file
                (folder / LOCK).unlink()


@contextmanager
def _lock_on_this_machine(folder: Path) -> Iterator[None]:
    name = f"bredge-{zlib.crc32(bytes(folder.resolve())):08x}.lock"
    with ExitStack() as held:
        with suppress(OSError):  # a run without a lock is better than none
            held.enter_context(_lock(Path(tempfile.gettempdir(), name)))
        yield


def _lock(path: Path) -> FileLock:
    """A soft lock, which is only a file, could outlive its process."""
    return FileLock(path, fallback_to_soft=False)
