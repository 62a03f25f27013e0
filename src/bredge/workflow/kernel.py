"""Start the Jupyter kernel of one notebook, on this interpreter and with this copy of bredge.

Every notebook gets a process of its own. On Linux it is forked from a server that has done the slow
imports once, which saves two seconds a notebook; elsewhere it starts afresh.
"""

import contextlib
import gc
import multiprocessing
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bredge
from bredge._variables import PRELOAD_SOLVERS

CAN_FORK = sys.platform == "linux"
OPTIONS = [
    "--log-level=CRITICAL",
    "--HistoryManager.enabled=False",
    "--InteractiveShellApp.ignore_cwd=True",
    "--InteractiveShellApp.exec_PYTHONSTARTUP=False",
]


def environment() -> dict[str, str]:
    """The variables that a kernel's interpreter must start with."""
    # The working folder is left out, so that a stray bredge.py or random.py there cannot stand in.
    here, home = Path.cwd(), Path(bredge.__file__).parents[1].resolve()
    path = [os.fspath(Path(x).resolve()) for x in sys.path if Path(x).resolve() != here or here == home]
    return {
        "PYTHONPATH": os.pathsep.join(path),
        "PYTHONSAFEPATH": "1",
        "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or older kernels warn about their debugger
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",  # a forked kernel would set it too late
        # Threaded BLAS sums in an order that depends on the number of cores.
        **dict.fromkeys(["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"),
    }


def warm_up(with_solvers: bool) -> None:
    """Let the server do its imports while we do ours. If it cannot be started, kernels start afresh."""
    global CAN_FORK
    if not CAN_FORK:
        return
    from multiprocessing import forkserver

    forkserver.set_forkserver_preload(["bredge.workflow.preload"])
    with _variables(environment() | {PRELOAD_SOLVERS: "1" if with_solvers else ""}):
        try:
            forkserver.ensure_running()
        except OSError:  # as when TMPDIR is too long for the path of a socket
            CAN_FORK = False


@contextlib.contextmanager
def lasting_objects() -> Iterator[None]:
    """For slow imports. What they make is never garbage, and searching it for some costs half a second."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@contextlib.contextmanager
def _variables(values: dict[str, str]) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(values)
    try:
        yield
    finally:
        for name in values:
            del os.environ[name]
        os.environ.update(before)


class Forked:
    """A forked kernel, with as much of `subprocess.Popen` as Jupyter uses."""

    stdin = stdout = stderr = None

    def __init__(self, connection_file: str, variables: dict[str, str], log: Path) -> None:
        context = multiprocessing.get_context("forkserver")
        self._process = context.Process(target=_serve_forked, args=(connection_file, variables, log))
        self._process.start()
        self.pid = self._process.pid or 0
        self.kill, self.terminate = self._process.kill, self._process.terminate

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)


def _serve_forked(connection_file: str, variables: dict[str, str], log: Path) -> None:
    """Undo what a forked process would otherwise share with its siblings or its parent."""
    import numpy as np

    os.setsid()
    with log.open("wb") as file:  # for the kernel's own complaints; the notebook's go by another way
        os.dup2(file.fileno(), 2)
    os.environ.clear()
    os.environ.update(variables)
    sys.path[:] = variables["PYTHONPATH"].split(os.pathsep)
    np.random.seed()  # noqa: NPY002
    multiprocessing.set_start_method(None, force=True)
    threading.Thread(target=_end_with, args=(multiprocessing.parent_process(),), daemon=True).start()
    serve(connection_file).shell.atexit_operations()  # closes files that the notebook left open


def _end_with(parent: Any) -> None:
    parent.join()
    os._exit(1)


def serve(connection_file: str) -> Any:
    from ipykernel.kernelapp import IPKernelApp

    sys.path.append(os.fspath(Path.cwd()))  # last, so that a user's own modules are found but hide nothing
    IPKernelApp.launch_instance(["-f", connection_file, *OPTIONS])
    return IPKernelApp.instance()


if __name__ == "__main__":
    serve(sys.argv[1])
