"""`bredge analyze`: run the "your network" notebook on a file."""

import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

from bredge import _variables
from bredge._checks import MOST_SAMPLES, integer, probabilities
from bredge.graphs.draft import Doubt
from bredge.graphs.network import ACCEPT, Network
from bredge.readers import FORMATS
from bredge.readers.files import read_quietly
from bredge.solvers.sampling.simulate import simulate
from bredge.tables.analysis import as_read, require_analysable
from bredge.workflow.execute import NotebookError, execute
from bredge.workflow.experiments import YOUR_NETWORK, Experiment
from bredge.workflow.folders import HOME, files_in, prepare
from bredge.workflow.keeping import Keeper
from bredge.workflow.provenance import Made

_EXTENSIONS = *FORMATS, "txt", "csv", "tsv", "net", "edges", "gz", "zip"
TABLES = "nodes.csv", "edges.csv", "accuracy.csv", "means.csv"


def default_folder(file: Path) -> Path:
    """Named after the file without its extension. But in KONECT's out.NAME, that is the name."""
    is_konect = file.stem == "out" and len(file.suffix) > 1 and file.suffix[1:].lower() not in _EXTENSIONS
    return Path(f"{file.suffix[1:] if is_konect else file.stem}-bredge")


def analyze(
    file: Path, out: Path | None, given: dict[str, Any], options: dict[str, Any], flags: dict[str, str]
) -> int:
    """`given` holds notebook parameters, `options` those of `read_network`, and `flags` the style."""
    experiment = Experiment.read(HOME / "notebooks" / f"{YOUR_NETWORK}.ipynb")
    values = experiment.defaults | given
    p = probabilities(values["p"])
    integer("samples", values["samples"], least=2, most=MOST_SAMPLES)
    integer("seed", values["seed"])
    try:  # here as well as in the notebook, so that a bad file fails at once
        net = read_quietly(file, **options)
    except ValueError as error:
        raise ValueError(
            str(error).replace(ACCEPT, "To accept this reading as it is, pass --no-strict")
        ) from None
    require_analysable(net, p)
    print(f"{file.name}: {net.n_nodes:,} nodes and {net.n_edges:,} edges")
    print(as_read(net))
    out = (out or default_folder(file)).expanduser()
    # By what the files are and not by their names, since many disks ignore case.
    if any((out / name).exists() and (out / name).samefile(file.expanduser()) for name in TABLES):
        raise ValueError(f"the results would overwrite {file}; choose another --out")
    prepare(out)
    sys.stdout.flush()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(1) as meanwhile:
        meanwhile.submit(_compile_sampling, net.directed)
        kernels: list[Any] = []
        parameters = given | {"file": str(file), "options": options}
        try:
            notebook = execute(
                experiment,
                parameters,
                Path(scratch),
                flags | {_variables.PROGRESS: "1"},
                kernels,
                show_progress=True,
            )
        except NotebookError as error:
            raise ValueError(error.cause) from None
        finally:
            for kernel in (x for x in kernels if x.poll() is None):  # which Ctrl-C does not reach
                kernel.kill()
        nbformat.write(notebook, Path(scratch, f"{YOUR_NETWORK}.ipynb"))
        with (keeper := Keeper(out)).alone():
            before = Made.of(files_in(Path(scratch)), _made_with(out))
            keeper.publish(Path(scratch), [before], values | parameters)
    print(f"Wrote report.html, its figures, {', '.join(TABLES)} and the executed notebook to {out}")
    if any(isinstance(note, Doubt) for note in net.notes):
        print("Check the input: the warnings above bear on every result.", file=sys.stderr)
    return 0


def _made_with(out: Path) -> dict[str, Any]:
    """The parameters of the analysis that is in this folder, if there is one."""
    try:
        return Experiment.read(out / f"{YOUR_NETWORK}.ipynb").defaults
    except (OSError, ValueError):
        return {}


def _compile_sampling(directed: bool) -> None:
    """While the notebook compiles message passing, we fill numba's cache with what it needs next."""
    triangle = Network(np.arange(3), np.array([(0, 1), (1, 2), (2, 0)]), directed=directed)
    simulate(triangle, [0.5, 1], samples=1, seed=0)
    simulate(triangle, 0.5, samples=1, break_off=True, seed=0)
