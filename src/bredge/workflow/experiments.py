"""The notebooks, and which of them a command line selects, with which settings."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import nbformat

from bredge.workflow.changes import changes, reference_parameters
from bredge.workflow.parameters import defaults_of, typed
from bredge.workflow.store import OPENING

START = "start_here"
YOUR_NETWORK = "your_network"
# Executed notebooks that were stored up to version 2.0 have openings without a tag.
_UNTAGGED_OPENINGS = r"> (\*\*This notebook was changed|.*, whatever the check (says|and `method` say)\.)"
INJECTED, ERROR = "injected-parameters", "papermill-error-cell-tag"  # the tags of papermill's cells


@dataclass(frozen=True)
class Experiment:
    """A notebook. Its metadata may hold ``"bredge": {"quick": {parameter: value}, "seconds": 10}``.

    It may be an executed one. The values that it was run with then count as saved in its parameters cell.
    """

    name: str
    title: str
    notebook: nbformat.NotebookNode
    defaults: dict[str, Any]
    quick: dict[str, Any]
    folder: Path
    injected: frozenset[str] = frozenset()  # the parameters that an earlier run has left in the file

    @classmethod
    def read(cls, path: Path) -> "Experiment":
        try:
            notebook = nbformat.read(path, as_version=4)
            cells = [cell for cell in notebook.cells if has_the_parameters(cell)]
            if len(cells) != 1:
                raise ValueError("exactly one cell must have the tag 'parameters'")
            left = "".join(f"\n{x.source}" for x in notebook.cells if _has_tag(x, INJECTED))
            cells[0].source += left
            defaults = defaults_of(cells[0].source)
        except (SyntaxError, ValueError) as error:
            raise ValueError(f"{path.name}: {error}") from None
        notebook.cells = [cell for cell in notebook.cells if not _is_of_an_earlier_run(cell)]
        title = notebook.cells[0].source.partition("\n")[0].lstrip("# ")
        quick = dict(notebook.metadata.get("bredge", {}).get("quick", {}))
        return cls(path.stem, title, notebook, defaults, quick, path.parent, frozenset(defaults_of(left)))

    @property
    def seconds(self) -> float | None:
        """Roughly how long it takes, if it says so. That only settles which notebooks start first."""
        seconds = self.notebook.metadata.get("bredge", {}).get("seconds")
        return seconds if isinstance(seconds, int | float) else None

    @property
    def edits(self) -> dict[str, Any]:
        """The values that were saved in the file, and are not those of the reference data."""
        return {x.parameter: x.value for x in changes(self.name, self.defaults)}

    @property
    def code(self) -> str:
        """That of all cells but the one with the parameters."""
        cells = (x for x in self.notebook.cells if not has_the_parameters(x))
        return "\n".join(cell.source for cell in cells if cell.cell_type == "code")

    @property
    def group(self) -> str:
        if self.name.startswith("beyond_"):
            return "beyond"
        return "example" if self.name in (START, YOUR_NETWORK) else "paper"

    def answers_to(self, word: str) -> bool:
        """By group, by the number of a figure (9, fig9, fig09), or by a part of the name."""
        if number := re.fullmatch(r"(?:fig)?(\d+)", word):
            figures = re.match(r"fig([\d_]+)", self.name)
            return figures is not None and int(number[1]) in map(int, re.findall(r"\d+", figures[1]))
        return word == self.group or word.removesuffix(".ipynb") in self.name


def select(folder: Path, only: list[str]) -> list[Experiment]:
    """The notebooks in a folder that answer to any of the words, the paper's first."""
    found = sorted(map(Experiment.read, sorted(folder.glob("*.ipynb"))), key=lambda x: x.group != "paper")
    if not found:
        raise ValueError(f"there are no notebooks in {folder}")
    words = [word for item in only for word in item.split(",") if word]
    for word in words:
        if not any(x.answers_to(word) for x in found):
            raise ValueError(f"no notebook answers to {word!r}{_hint(word, [x.name for x in found])}")
    return [x for x in found if not words or any(x.answers_to(word) for word in words)]


def settings(experiments: list[Experiment], given: list[list[str]], quick: bool) -> dict[str, dict[str, Any]]:
    """For each experiment, the values that are set over those in its file.

    A name applies wherever it exists. A saved edit counts as given, so `quick` does not undo it.
    """
    known = sorted({name for x in experiments for name in x.defaults})
    for name, _ in given:
        if name not in known:
            raise ValueError(f"no selected notebook has a parameter {name!r}{_hint(name, known)}")
    changed = {}
    for x in experiments:
        unedited = x.defaults.keys() - x.edits.keys() - x.injected  # a copy may have lost a parameter
        values = {name: value for name, value in x.quick.items() if quick and name in unedited}
        models = x.defaults | reference_parameters(x.name)  # `c = 3` in a cell does not make c a whole number
        values |= {name: typed(name, text, models[name]) for name, text in given if name in x.defaults}
        changed[x.name] = (
            values  # even those that equal the default, which later lines of the cell may change
        )
    return changed


def _hint(word: str, options: list[str]) -> str:
    close = get_close_matches(word, options, 1)
    return f"; did you mean {close[0]!r}?" if close else "; see --list"


def has_the_parameters(cell: nbformat.NotebookNode) -> bool:
    return _has_tag(cell, "parameters")


def _has_tag(cell: nbformat.NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def _is_of_an_earlier_run(cell: nbformat.NotebookNode) -> bool:
    """Its values, its error, or an opening of ours."""
    is_untagged = cell.cell_type == "markdown" and re.match(_UNTAGGED_OPENINGS, cell.source) is not None
    return is_untagged or any(_has_tag(cell, tag) for tag in (INJECTED, ERROR, OPENING))
