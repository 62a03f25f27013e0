"""What we take from numba's private parts. If a later numba moves one, kernels compile without it."""

import contextlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bredge import _variables
from bredge._progress import say


def _known(options: dict[str, bool]) -> dict[str, bool]:
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


# Kernels own no memory, so they need no reference counts; nor have they array expressions to rewrite.
SPEEDY = _known({"no_cfunc_wrapper": True, "_nrt": False, "no_rewrites": True})


def cache_on_disk(compiled: Any, function: Callable[..., Any]) -> None:
    """Numba's cache; but a file that a full disk or a killed job has damaged is written anew."""
    with contextlib.suppress(Exception):  # there is no writable place, or numba has changed
        from numba.core.caching import FunctionCache

        class Cache(FunctionCache):
            def load_overload(self, *arguments: Any, **options: Any) -> Any:
                with contextlib.suppress(Exception):  # damaged bytes can make unpickling raise anything
                    return super().load_overload(*arguments, **options)
                with contextlib.suppress(Exception):
                    self.flush()
                return None

            def save_overload(self, *arguments: Any, **options: Any) -> None:
                with contextlib.suppress(Exception):  # the kernel runs all the same
                    super().save_overload(*arguments, **options)

        compiled._cache = Cache(function)


def compile_in_turn(compiled: Any, name: str) -> None:
    """Of one command's notebooks, the first to need a kernel compiles it. The others wait, and load it."""
    compile_now = compiled.compile

    def compile(signature: Any) -> Any:
        with contextlib.ExitStack() as turn:
            if shared := os.environ.get(_variables.SHARED):
                from filelock import FileLock

                lock = FileLock(Path(shared, f"{name}.lock"), fallback_to_soft=False)
                with contextlib.suppress(OSError):  # without a lock, it is merely compiled twice
                    turn.enter_context(lock.acquire(poll_interval=0.01))
            return compile_now(signature)

    compiled.compile = compile


def announce_compiling() -> None:
    """Say once that we are compiling. A kernel that is found in the cache does not set it off."""
    with contextlib.suppress(Exception):
        from numba.core import event

        class Notice(event.Listener):
            said = False

            def on_start(self, what: Any) -> None:
                with contextlib.suppress(AttributeError, KeyError):
                    if not self.said and what.data["dispatcher"].py_func.__module__.startswith("bredge."):
                        self.said = True
                        say("compiling kernels, which takes a few seconds the first time")

            def on_end(self, what: Any) -> None:
                pass

        event.register("numba:compile", Notice())


def load_compiler() -> None:
    """Do now the set-up that the first kernel would wait for."""
    with contextlib.suppress(ImportError, AttributeError):
        from numba.core.registry import cpu_target

        cpu_target.target_context.refresh()
