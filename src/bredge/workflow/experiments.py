"""The notebooks, their parameters, and the checking of values given on the command line."""

import ast
import json
import math
import re
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import nbformat

START = "start_here"
YOUR_NETWORK = "your_network"


@dataclass(frozen=True)
class Experiment:
    """A notebook. Its metadata may hold ``"bredge": {"quick": {parameter: value}}``."""

    name: str
    title: str
    notebook: nbformat.NotebookNode
    defaults: dict[str, Any]
    quick: dict[str, Any]

    @classmethod
    def read(cls, path: Path) -> "Experiment":
        try:
            notebook = nbformat.read(path, as_version=4)
            cells = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])]
            if len(cells) != 1:
                raise ValueError("exactly one cell must have the tag 'parameters'")
            defaults = dict(map(_assignment, ast.parse(cells[0].source).body))
        except (SyntaxError, ValueError) as error:
            raise ValueError(f"{path.name}: {error}") from None
        title = notebook.cells[0].source.partition("\n")[0].lstrip("# ")
        return cls(
            path.stem, title, notebook, defaults, dict(notebook.metadata.get("bredge", {}).get("quick", {}))
        )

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


def _assignment(statement: ast.stmt) -> tuple[str, Any]:
    match statement:
        case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
            try:
                return name, ast.literal_eval(value)
            except ValueError:
                pass
    raise ValueError(f"line {statement.lineno} of the parameters cell is not of the form name = literal")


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
    """For each experiment, the values that differ from its defaults. A name applies wherever it exists."""
    known = sorted({name for x in experiments for name in x.defaults})
    for name, _ in given:
        if name not in known:
            raise ValueError(f"no selected notebook has a parameter {name!r}{_hint(name, known)}")
    changed = {}
    for x in experiments:
        values = dict(x.quick) if quick else {}
        values |= {name: _typed(name, text, x.defaults[name]) for name, text in given if name in x.defaults}
        changed[x.name] = {name: value for name, value in values.items() if value != x.defaults[name]}
    return changed


def _hint(word: str, options: list[str]) -> str:
    close = get_close_matches(word, options, 1)
    return f"; did you mean {close[0]!r}?" if close else "; see --list"


def _typed(name: str, text: str, default: Any) -> Any:
    """Text as a value of the default's type. Lists are written 1,2,3."""
    if isinstance(default, list | tuple):
        return [
            _typed(name, item.strip(), default[0] if default else 0.0)
            for item in text.strip("[]()").split(",")
        ]
    if isinstance(default, bool):
        if text.lower() not in ("true", "false"):
            raise ValueError(f"parameter {name} must be true or false, not {text!r}")
        return text.lower() == "true"
    if isinstance(default, dict):
        return _mapping(name, text)
    if not isinstance(default, int | float):
        return text
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number) or (isinstance(default, int) and not number.is_integer()):
        raise ValueError(
            f"parameter {name} must be a {'whole ' * isinstance(default, int)}number, not {text!r}"
        )
    if number < 0 or (name == "p" and number > 1):
        raise ValueError(
            f"parameter {name} must {'lie in [0, 1]' if name == 'p' else 'not be negative'}, but is {text}"
        )
    return int(text) if isinstance(default, int) and text.isdecimal() else type(default)(number)


def _mapping(name: str, text: str) -> dict[str, Any]:
    try:
        value = json.loads(text)
    except json.JSONDecodeError:
        value = None
    if not isinstance(value, dict):
        raise ValueError(f'parameter {name} must be a JSON object such as {{"sep": ";"}}, not {text!r}')
    return value
