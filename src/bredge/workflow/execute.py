"""Execute one notebook with papermill, and leave no trace of time or place in it."""

import copy
import io
import logging
import os
import shutil
import signal
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import nbformat
import papermill
import zmq
from jupyter_client import AsyncKernelClient, AsyncKernelManager
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.provisioning import LocalProvisioner
from tqdm import tqdm
from traitlets import Type

from bredge import _variables
from bredge._checks import legible
from bredge._progress import PREFIX
from bredge.workflow import kernel, provenance
from bredge.workflow.experiments import Experiment, has_the_parameters
from bredge.workflow.store import OPENING

OUTPUT_TIMEOUT = 300  # seconds for a finished cell's output to arrive; papermill's 4 fail on heavy output
START_TIMEOUT = 60  # seconds for a kernel to answer
BRIEFLY = 0.01  # seconds between two looks at a kernel that is starting or ending
LOG = "kernel.log"
LONGEST_PATH = 80  # bytes, of a folder for socket files. Those need no free ports, but short paths


class NotebookError(RuntimeError):
    """A cell failed. `cause` is its one-line error, and `notebook` the run so far."""

    def __init__(self, where: str, cause: str, notebook: nbformat.NotebookNode) -> None:
        super().__init__(f"{where}: {cause}")
        self.cause, self.notebook = cause, _clean(notebook)


def execute(
    experiment: Experiment,
    parameters: dict[str, Any],
    stage: Path,
    flags: dict[str, str],
    started: list[Any],
    show_progress: bool = False,
) -> nbformat.NotebookNode:
    """Run a notebook whose `Run` writes into `stage`. `flags` are environment variables for its kernel.

    The kernel's process is added to `started`, so that the caller can stop it.
    """
    variables = os.environ | kernel.environment() | flags
    variables |= {_variables.STAGE: str(stage), _variables.NAME: experiment.name}
    variables[_variables.BEGUN] = repr(time.time())
    if show_progress and sys.stderr.isatty():
        variables[_variables.TERMINAL] = "1"
    notebook, parameters = _with_illegible_values(experiment.notebook, parameters)
    so_far = nbformat.v4.new_notebook(metadata=notebook.metadata)  # papermill saves none if it is cut off
    begun = time.monotonic()
    for logger in "papermill", "asyncio":  # we report a failure ourselves
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "run.ipynb")
        variables["IPYTHONDIR"] = scratch  # so that the user's settings and startup files play no part
        try:
            done = papermill.execute_notebook(
                notebook,
                str(output),
                parameters=parameters,
                kernel_name="python3",
                language="python",
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=START_TIMEOUT,
                iopub_timeout=OUTPUT_TIMEOUT,
                log_output=True,
                stderr_file=sys.stderr if show_progress else _Notices(),
                on_cell_start=lambda cell, cell_index: so_far.cells.append(cell),
                kernel_manager_class=_manager(variables, scratch, started),
            )
        except papermill.PapermillExecutionError as error:
            where = f"cell In [{error.exec_count}] ({error.source.strip().splitlines()[0][:50]})"
            cause = f"{error.ename}: {error.evalue}".splitlines()[0]
            raise NotebookError(where, cause, nbformat.read(output, 4)) from None
        except RuntimeError as error:  # the kernel did not start, or died
            status = started[0].poll() if started else None
            cause = _cause_of_death(status, error)
            if not so_far.cells and time.monotonic() - begun >= START_TIMEOUT:
                cause = f"the kernel did not start within the time-out of {START_TIMEOUT:g} s"
            cause += _last_words(Path(scratch, LOG))
            for count, cell in enumerate((x for x in so_far.cells if x.cell_type == "code"), start=1):
                cell.execution_count = count  # which a dying kernel may or may not have sent
            raise NotebookError(_last_cell(so_far), cause, so_far) from None
        except nbformat.ValidationError as error:
            cause = f"it gave an output that a notebook cannot hold ({error.message[:100]})"
            if "traceback" in error.path:
                cause = "it was stopped by an exception that hides its traceback"
            raise NotebookError(_last_cell(so_far), cause, so_far) from None
    shutil.rmtree(stage / provenance.RECORDS, ignore_errors=True)  # the manifest takes its place
    if _left_early(done):
        raise NotebookError(_last_cell(done), "the notebook exited before its end", done)
    return _clean(done)


def _with_illegible_values(
    notebook: nbformat.NotebookNode, parameters: dict[str, Any]
) -> tuple[nbformat.NotebookNode, dict[str, Any]]:
    """A copy and the other parameters. Papermill cannot save a name that is not valid in the locale."""
    notebook = copy.deepcopy(notebook)
    (cell,) = (x for x in notebook.cells if has_the_parameters(x))
    illegible = {name: x for name, x in parameters.items() if isinstance(x, str) and legible(x) != x}
    cell.source += "".join(f"\n{name} = {value!r}" for name, value in illegible.items())
    return notebook, {name: x for name, x in parameters.items() if name not in illegible}


def _manager(variables: dict[str, str], scratch: str, started: list[Any]) -> type[AsyncKernelManager]:
    """A kernel manager that needs no registered kernel, and adds the process that it starts to `started`."""

    class Provisioner(LocalProvisioner):
        async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
            if kernel.CAN_FORK:
                forked: Any = kernel.Forked(
                    connection_file=cmd[3], variables=variables, log=Path(scratch, LOG)
                )
                self.process, self.pid = forked, forked.pid
            else:
                await super().launch_kernel(cmd, **(options | {"env": variables}))
            started.append(self.process)
            return self.connection_info

    class Manager(AsyncKernelManager):
        client_factory = Type(_PromptClient)

        @property
        def kernel_spec(self) -> KernelSpec:
            return KernelSpec(
                argv=[sys.executable, "-m", kernel.__name__, "{connection_file}"], language="python"
            )

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            if os.name == "posix" and len(os.fsencode(scratch)) < LONGEST_PATH:
                self.transport, self.ip = "ipc", str(Path(scratch, "kernel"))
            self.provisioner = Provisioner(kernel_spec=self.kernel_spec, parent=self)
            await super().start_kernel(**options)

        async def _async_finish_shutdown(
            self, waittime: float | None = None, pollinterval: float = BRIEFLY, restart: bool = False
        ) -> None:
            await super()._async_finish_shutdown(waittime, pollinterval, restart)

    return Manager


class _PromptClient(AsyncKernelClient):
    """Jupyter's own pauses while a kernel starts and ends would add a third of a second to each notebook."""

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        channel, get = self.iopub_channel, self.iopub_channel.get_msg
        channel.get_msg = lambda timeout: get(timeout=BRIEFLY)  # if that is too brief, it asks again
        try:
            await super().wait_for_ready(timeout)
        finally:
            del channel.get_msg

    def start_channels(self, *arguments: Any, **options: Any) -> None:
        self.context.setsockopt(zmq.RECONNECT_IVL, int(1000 * BRIEFLY))
        super().start_channels(*arguments, **options)


class _Notices(io.StringIO):
    """Of all that kernels write to stderr, pass on our own notices, each once."""

    said: set[str] = set()  # noqa: RUF012

    def write(self, text: str) -> int:
        for line in text.splitlines():
            if line.startswith(PREFIX) and line not in self.said:
                self.said.add(line)
                tqdm.write(line, file=sys.stderr)
        return len(text)


def _last_cell(notebook: nbformat.NotebookNode) -> str:
    return f"cell In [{max((cell.get('execution_count') or 0 for cell in notebook.cells), default=0)}]"


def _cause_of_death(status: int | None, error: Exception) -> str:
    if status is None:
        return str(error)
    if status >= 0:
        return f"the kernel exited with status {status}"
    name = signal.Signals(-status).name
    return f"the kernel was ended by {name}" + (
        ", as happens when memory runs out" if name == "SIGKILL" else ""
    )


def _last_words(log: Path) -> str:
    lines = log.read_text(errors="replace").strip().splitlines() if log.exists() else []
    lines = [line for line in lines if not line.startswith(PREFIX)]
    return f" ({lines[-1][:200]})" if lines else ""


def _left_early(notebook: nbformat.NotebookNode) -> bool:
    """Papermill takes `sys.exit()` for success."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return any(output.get("ename") == "SystemExit" for output in outputs)


def _clean(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    notebook.metadata.pop("papermill", None)
    openings = []
    for cell in notebook.cells:
        for output in [x for x in cell.get("outputs", []) if OPENING in x.get("metadata", {})]:
            cell.outputs.remove(output)
            openings.append(
                nbformat.v4.new_markdown_cell(output.data["text/markdown"], metadata={"tags": [OPENING]})
            )
    notebook.cells[:0] = openings
    for number, cell in enumerate(notebook.cells):
        tags = cell.metadata.get("tags")
        cell.id = f"cell-{number}"
        cell.metadata = {"tags": tags} if tags else {}
        if cell.cell_type == "code":
            cell.outputs = _joined([_without_times_and_paths(output) for output in cell.outputs])
    return notebook


def _without_times_and_paths(output: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """Of stderr, only the text of warnings is kept."""
    if output.get("name") == "stderr":
        lines = [line.partition(": ")[2] for line in output.text.splitlines() if "Warning: " in line]
        output.text = "".join(line + "\n" for line in lines)
    return output


def _joined(outputs: list[nbformat.NotebookNode]) -> list[nbformat.NotebookNode]:
    """Printed text arrives in pieces, whose ends depend on timing."""
    joined: list[nbformat.NotebookNode] = []
    for output in outputs:
        if output.get("text") == "":
            continue
        if joined and "text" in output and output.name == joined[-1].get("name"):
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined
