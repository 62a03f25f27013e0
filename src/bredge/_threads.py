"""Sharing work among the cores, in ways that cannot alter a result.

Numba's own thread pool is never started, so forking stays safe.
"""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from bredge import _variables

ALLOWED = "threads"
T = TypeVar("T")
_worker = threading.local()


def thread_count() -> int:
    """The cores available, or NUMBA_NUM_THREADS if that is set. Under a command, a notebook's share."""
    with suppress(KeyError, OSError):
        return Path(os.environ[_variables.SHARED], ALLOWED).stat().st_size
    if given := os.environ.get("NUMBA_NUM_THREADS"):
        return max(int(given), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def allow_threads(shared: Path, count: int) -> None:
    """Tell the running notebooks. The number is a file's size, which no reader can find half written."""
    with (shared / ALLOWED).open("ab") as file:
        file.truncate(count)


def in_threads(function: Callable[[Any], T], tasks: Iterable[Any]) -> list[T]:
    """Map a function over tasks on all threads, keeping the order."""
    tasks = list(tasks)
    if len(tasks) < 2 or thread_count() < 2:
        return [function(task) for task in tasks]
    abandoned = threading.Event()
    with ThreadPoolExecutor(
        thread_count(), initializer=setattr, initargs=(_worker, "abandoned", abandoned)
    ) as pool:
        try:
            return list(pool.map(function, tasks))
        finally:
            abandoned.set()


def stop_if_interrupted() -> None:
    """For a long task to call now and then, since Ctrl-C reaches only the main thread."""
    if hasattr(_worker, "abandoned") and _worker.abandoned.is_set():
        raise KeyboardInterrupt
