"""How kernels are compiled.

A kernel is a plain loop over arrays that its caller has made: allocating, slicing and array
expressions are what make numba slow to compile. Kernels release the GIL, and run on ordinary threads.
"""

import contextlib
import inspect
import zlib
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

from bredge._lanes import Lanes, as_rows
from bredge._progress import say

# Kernels own no memory, so they need no reference counts; nor have they array expressions to rewrite.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False, "no_rewrites": True}
_PACKAGE = Path(__file__).parent
# Numba's cache notices changes to a kernel's own file only, so the others become part of its name.
_SOURCES = sorted([*_PACKAGE.glob("_*.py"), *_PACKAGE.glob("graphs/*.py"), *_PACKAGE.glob("solvers/**/*.py")])
_STAMP = zlib.crc32(b"".join(path.read_bytes() for path in _SOURCES))


class _Cache(FunctionCache):
    """Numba's cache; but a file that a full disk or a killed job has damaged is written anew."""

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return super().load_overload(*arguments)
        except Exception:  # damaged bytes can make unpickling raise nearly anything
            try:
                self.flush()
            except OSError:
                self.disable()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with contextlib.suppress(OSError):  # the kernel runs all the same
            super().save_overload(*arguments)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first call, and cache on disk if there is a writable place for it."""
    if numba.config.DISABLE_JIT:  # compiled code is silent about 0/0 and overflow too
        return np.errstate(all="ignore")(function)
    function.__qualname__ += f"_{_STAMP:x}"
    compiled = numba.njit(function, nogil=True, **_OPTIONS)
    with contextlib.suppress(RuntimeError):  # there is no such place
        compiled._cache = _Cache(function)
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


class _Notice(event.Listener):
    """Says once that we are compiling. A kernel that is found in the cache does not set it off."""

    said = False

    def on_start(self, what: Any) -> None:
        if not self.said and what.data["dispatcher"].py_func.__module__.startswith("bredge."):
            self.said = True
            say("compiling kernels, which takes a few seconds the first time")

    def on_end(self, what: Any) -> None:
        pass


event.register("numba:compile", _Notice())
