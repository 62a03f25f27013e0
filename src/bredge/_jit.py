"""Compilation, threads, random streams and the other primitives that kernels share.

Kernels release the GIL and run on ordinary threads. Numba's own thread pool is never started, so
forking stays safe; and work is split in ways that cannot alter a result.
"""

import zlib
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np

T = TypeVar("T")

# Numba's cache notices changes to a kernel's own file only. Kernels call into no other files than these.
_STAMP = zlib.crc32(b"".join(Path(__file__).with_name(f).read_bytes() for f in ("_jit.py", "_lanes.py")))


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first call, and cache on disk if there is a writable place for it."""
    if numba.config.DISABLE_JIT:  # compiled code is silent about 0/0 and overflow too
        return np.errstate(all="ignore")(function)
    function.__qualname__ += f"_{_STAMP:x}"
    try:
        return numba.njit(function, nogil=True, error_model="numpy", cache=True)
    except RuntimeError:
        return numba.njit(function, nogil=True, error_model="numpy")


def inline(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a helper into the kernels that call it."""
    return numba.njit(function, inline="always", error_model="numpy")


def thread_count() -> int:
    """The cores available, or NUMBA_NUM_THREADS if that is set."""
    return int(numba.config.NUMBA_NUM_THREADS)


def in_threads(function: Callable[[Any], T], tasks: Iterable[Any]) -> list[T]:
    """Map a function over tasks on all threads, keeping the order."""
    tasks = list(tasks)
    if len(tasks) < 2 or thread_count() < 2:
        return [function(task) for task in tasks]
    with ThreadPoolExecutor(thread_count()) as pool:
        return list(pool.map(function, tasks))


def stream(seed: int, *path: int) -> np.uint64:
    """Key of the independent random stream that belongs to one task."""
    return np.random.SeedSequence(seed, spawn_key=path).generate_state(1, np.uint64)[0]


def _splitmix(key: np.uint64, counter: int) -> np.uint64:
    """The random 64 bits at one position of a stream (SplitMix64; Steele, Lea and Flood, 2014)."""
    z = np.uint64(key) + np.uint64(counter) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


# The products wrap around on purpose, which numpy reports when the JIT is off.
random_bits = np.errstate(over="ignore")(_splitmix) if numba.config.DISABLE_JIT else inline(_splitmix)


@inline
def uniform(key: np.uint64, counter: int) -> float:
    """A number in [0, 1)."""
    return np.int64(random_bits(key, counter) >> np.uint64(11)) * 2.0**-53


@inline
def find(parent: np.ndarray, i: int) -> int:
    """The representative of i in a union-find forest, shortening the path on the way."""
    top = i
    while parent[top] != top:
        top = parent[top]
    while i != top:
        parent[i], i = top, parent[i]
    return top
