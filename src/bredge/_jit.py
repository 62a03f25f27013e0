"""How kernels are compiled.

A kernel is a plain loop over arrays that its caller has made: allocating, slicing and array
expressions are what make numba slow to compile. Kernels release the GIL, and run on ordinary threads.
"""

import inspect
import zlib
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

from bredge._lanes import Lanes, as_rows
from bredge._numba_private import SPEEDY, announce_compiling, cache_on_disk, compile_in_turn

_OPTIONS = {"error_model": "numpy", **SPEEDY}
_PACKAGE = Path(__file__).parent
# Numba's cache notices changes to a kernel's own file only, so the others become part of its name.
_SOURCES = sorted([*_PACKAGE.glob("_*.py"), *_PACKAGE.glob("graphs/*.py"), *_PACKAGE.glob("solvers/**/*.py")])
_STAMP = zlib.crc32(b"".join(path.read_bytes() for path in _SOURCES))


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first call, and cache on disk if there is a writable place for it."""
    if numba.config.DISABLE_JIT:  # compiled code is silent about 0/0 and overflow too
        return np.errstate(all="ignore")(function)
    function.__qualname__ += f"_{_STAMP:x}"
    compiled = numba.njit(function, nogil=True, **_OPTIONS)
    cache_on_disk(compiled, function)
    compile_in_turn(compiled, f"{function.__module__}.{function.__name__}")
    has_lanes = [x.annotation is Lanes for x in inspect.signature(function).parameters.values()]

    @wraps(function)
    def call(*args: Any) -> Any:
        return compiled(*(as_rows(x) if lanes else x for x, lanes in zip(args, has_lanes, strict=True)))

    return call


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let kernels call a function. From Python it stays what it was."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


@helper
def most(x: int, y: int) -> int:
    """`max`, which is slow to compile."""
    return x if x > y else y


@helper
def least(x: int, y: int) -> int:
    """And `min`."""
    return x if x < y else y


announce_compiling()
