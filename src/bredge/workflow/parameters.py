"""A notebook's parameters: the values in its cell, those given as text, and the checks on them."""

import ast
import json
import math
import re
from typing import Any

from bredge._checks import MOST_DRAWS, MOST_SAMPLES, integer, probability, real, whole_seed
from bredge.workflow.folders import HOME

# A user's own experiments may lie in the same folder, so ours are known by name.
OURS = (
    "start_here",
    "fig01_02_example",
    "fig03_erdos_renyi",
    "fig04_scale_free",
    "fig05_curves",
    "fig06_erdos_renyi_cut",
    "fig07_scale_free_cut",
    "fig08_large_degree",
    "fig09_gnutella",
    "fig10_gnutella_randomised",
    "gnutella_locator",
    "two_replicas",
    "beyond_accuracy",
    "beyond_attacks",
    "beyond_break_off",
    "beyond_checks",
    "beyond_correlations",
    "beyond_directed",
    "beyond_site",
    "beyond_sizes",
    "your_network",
)
DRAWN = "drawn_degrees"
METHODS = "auto", "messages", "sampling"
LEAST = {
    "n": 2,
    "side": 3,
    "highest_degree": 2,
    "bins": 2,
    "stages": 1,
    "seeds": 1,
    "n_p": 1,
    "population": 1,
    "copies": 1,
    "effort": 1,
}


class Formula(str):
    """The source of a value such as `1 / 3`, which only the running notebook can work out."""

    def __repr__(self) -> str:
        return str(self)


def quick_values(notebook: str) -> dict[str, Any]:
    """What `--quick` sets in one of our notebooks."""
    path = HOME / "notebooks" / f"{notebook}.ipynb"
    if not path.is_file():
        return {}
    metadata = json.loads(path.read_text(encoding="utf-8"))["metadata"]  # nbformat is slow to import
    return dict(metadata.get("bredge", {}).get("quick", {}))


def check(name: str, value: Any, defaults: dict[str, Any]) -> None:
    """Refuse a value that our notebook with these defaults cannot use."""
    if name == "samples":
        integer(name, value, least=1, most=MOST_DRAWS if "population" in defaults else MOST_SAMPLES)
    elif name in LEAST:
        integer(name, value, least=LEAST[name])
    elif name == "p" and isinstance(defaults[name], float):
        probability(name, value)
    elif name == "c" and real(name, value) <= 0:
        raise ValueError(f"c must be above 0, or the network has no edges; but got {value}")


def defaults_of(source: str) -> dict[str, Any]:
    """The values that a parameters cell assigns. Its other lines, such as an import, are passed over."""
    values = {}
    for statement in ast.parse(source).body:
        match statement:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
                values[name] = _value(value)
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(items)):
                values |= {ast.unparse(target): _value(item) for target, item in zip(targets, items)}
    return values


def _value(expression: ast.expr) -> Any:
    try:
        return ast.literal_eval(expression)
    except ValueError:
        return Formula(ast.unparse(expression))


def typed(name: str, text: str, default: Any) -> Any:
    """Text as a value of the default's type. Lists are written 1,2,3."""
    if isinstance(default, list | tuple):
        items = [item.strip(" '\"") for item in text.strip("[]() ").split(",")]
        if name == DRAWN:  # which holds numbers and texts, or nothing
            return [int(item) if item.isdecimal() else item for item in items if item]
        return [typed(name, item, default[0] if default else 0.0) for item in items]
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
        wanted = "a whole number" if isinstance(default, int) else "a number"
        raise ValueError(f"parameter {name} must be {wanted}, not {text!r}")
    if number < 0 or (name == "p" and number > 1):
        raise ValueError(
            f"parameter {name} must {'lie in [0, 1]' if name == 'p' else 'not be negative'}, but is {text}"
        )
    if isinstance(default, int) and text.isdecimal():
        return int(text)
    if name == "seed":
        return whole_seed(number)
    return type(default)(number)


def _mapping(name: str, text: str) -> dict[str, Any]:
    """JSON; or `sep=; header=false`, which has no inner quotes for a shell to strip."""
    if re.match(r"\w+=", text):
        pairs = (item.split("=", 1) for item in re.split(r" +(?=\w+=)", text))
        return {key: _option(key, value) for key, value in pairs}
    try:
        value = json.loads(text)
    except json.JSONDecodeError:
        value = None
    if not isinstance(value, dict):
        raise ValueError(f'parameter {name} must be written as "sep=; header=false" or as JSON, not {text!r}')
    return value


def _option(key: str, text: str) -> Any:
    if key == "columns":
        return [int(x) if x.isdecimal() else x for x in text.split(",")]
    return {"true": True, "false": False}.get(text.lower(), text)
