"""Edit and read notebooks as a user would."""

import asyncio
import os
import re
import sys
from pathlib import Path
from unittest import mock

import nbformat
from commands import ROOT
from nbclient import NotebookClient


def source(name):
    return nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4)


def of_cells(parameters, *code):
    """A user's own notebook."""
    new = nbformat.v4
    cells = [
        new.new_markdown_cell("# Mine"),
        new.new_code_cell(parameters, metadata={"tags": ["parameters"]}),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return new.new_notebook(
        cells=cells + [new.new_code_cell(x) for x in code], metadata={"kernelspec": kernel}
    )


def edited(notebook, **values):
    """With these values typed into its parameters cell, which must have each name."""
    (cell,) = (x for x in notebook.cells if "parameters" in x.metadata.get("tags", []))
    for name, value in values.items():
        cell.source, count = re.subn(rf"(?m)^{name} = .*", f"{name} = {value!r}", cell.source)
        assert count == 1, f"the notebook has no parameter {name}"
    return notebook


def smaller(notebook, values):
    """With those of the values that it has a parameter for, which must be some."""
    (cell,) = (x for x in notebook.cells if "parameters" in x.metadata.get("tags", []))
    known = {name: x for name, x in values.items() if re.search(rf"(?m)^{name} = ", cell.source)}
    assert known
    return edited(notebook, **known)


def run_as_in_jupyter(notebook, folder):
    """With an ordinary kernel, in the notebook's folder, and without our command."""
    if sys.platform == "win32":  # as Jupyter and papermill do, since pyzmq cannot use the default loop
        asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    with mock.patch.dict(os.environ, PYTHONPATH=str(ROOT / "src"), PATH=path, BREDGE_OFFLINE="1"):
        NotebookClient(notebook, resources={"metadata": {"path": str(folder)}}).execute()


def executed(out, name):
    return nbformat.read(out / "notebooks" / "executed" / f"{name}.ipynb", 4)


def shown(notebook):
    """The texts that a notebook's run has displayed, be they outputs or moved to its top."""
    title = next(i for i, cell in enumerate(notebook.cells) if cell.source.startswith("# "))
    outputs = [x.get("data", {}) for cell in notebook.cells for x in cell.get("outputs", [])]
    texts = [x.get("text/markdown") or x.get("text/html") for x in outputs]
    return sorted([cell.source for cell in notebook.cells[:title]] + [x for x in texts if x])
