"""Execute one notebook with papermill, on this interpreter, and leave no trace of time or place in it."""

import contextlib
import copy
import logging
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill
import psutil
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpec

import bredge
from bredge.workflow.experiments import Experiment


class NotebookError(RuntimeError):
    """A cell failed. `cause` is its one-line error, and `notebook` the run so far."""

    def __init__(self, where: str, cause: str, notebook: nbformat.NotebookNode) -> None:
        super().__init__(f"{where}: {cause}")
        self.cause, self.notebook = cause, notebook


def execute(
    experiment: Experiment,
    parameters: dict[str, Any],
    stage: Path,
    flags: dict[str, str],
    show_progress: bool = False,
) -> nbformat.NotebookNode:
    """Run a notebook whose `Run` writes into `stage`. `flags` are environment variables for its kernel."""
    search_path = [str(Path(bredge.__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    # Threaded BLAS sums in an order that depends on the number of cores.
    environment = dict.fromkeys(["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1")
    environment["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # or older kernels warn about their debugger
    environment |= {"BREDGE_STAGE": str(stage), "BREDGE_NAME": experiment.name} | flags

    class Manager(AsyncKernelManager):
        @property
        def kernel_spec(self) -> KernelSpec:  # in place of a registered kernel
            command = [
                sys.executable,
                "-m",
                "ipykernel_launcher",
                "-f",
                "{connection_file}",
                "--log-level=CRITICAL",
            ]
            return KernelSpec(argv=[*command, "--HistoryManager.enabled=False"], language="python")

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            if os.name == "posix" and len(scratch) < 80:  # socket files need no free ports, but short paths
                self.transport, self.ip = "ipc", str(Path(scratch, "kernel"))
            env = os.environ | environment | {"PYTHONPATH": os.pathsep.join(search_path)}
            await super().start_kernel(**(options | {"env": env}))

    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "run.ipynb")
        try:
            done = papermill.execute_notebook(
                copy.deepcopy(experiment.notebook),
                str(output),
                parameters=parameters,
                kernel_name="python3",
                language="python",
                progress_bar=False,
                request_save_on_cell_execute=False,
                log_output=show_progress,
                stderr_file=sys.stderr if show_progress else None,
                kernel_manager_class=Manager,
            )
        except papermill.PapermillExecutionError as error:
            where = f"cell In [{error.exec_count}] ({error.source.strip().splitlines()[0][:50]})"
            cause = f"{error.ename}: {error.evalue}".splitlines()[0]
            raise NotebookError(where, cause, nbformat.read(output, 4)) from None
        except RuntimeError as error:  # the kernel did not start, or died
            partial = nbformat.read(output, 4) if output.exists() else experiment.notebook
            started = [cell.execution_count for cell in partial.cells if cell.get("execution_count")]
            raise NotebookError(
                f"cell In [{max(started, default=0)}]", f"{error} (out of memory?)", partial
            ) from None
    return _clean(done)


def stop_kernels() -> None:
    """Kernels have sessions of their own, so Ctrl-C does not reach them."""
    for child in psutil.Process().children():
        with contextlib.suppress(psutil.Error):
            if "ipykernel_launcher" in child.cmdline():
                child.kill()


def _clean(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    notebook.metadata.pop("papermill", None)
    for number, cell in enumerate(notebook.cells):
        cell.id, cell.metadata = (
            f"cell-{number}",
            {"tags": tags} if (tags := cell.metadata.get("tags")) else {},
        )
        if cell.cell_type == "code":  # progress bars and warnings hold times and paths
            for output in (x for x in cell.outputs if x.get("name") == "stderr"):
                lines = [x.partition(": ")[2] for x in output.text.splitlines() if "Warning: " in x]
                output.text = "".join(line + "\n" for line in lines)
            cell.outputs = [x for x in cell.outputs if x.get("text") != ""]
    return notebook
