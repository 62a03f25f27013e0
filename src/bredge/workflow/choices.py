"""From a notebook's parameters to the system that it studies, with a name for its titles."""

import re
from pathlib import Path
from typing import Any

import bredge
from bredge.graphs.degrees import DegreeLaw, degree_law

_FORMS = '"regular 3", a list of p_k such as "0, 0.2, 0.5, 0.3", or the path of a network file'


def choose_law(degrees: Any, default: DegreeLaw, name: str) -> tuple[DegreeLaw, str]:
    """The law that `degrees` describes and its name, or the default if it is empty.

    It may be "regular 3"; p_0, p_1, … as text or as a list; or a network file, whose degrees are taken.
    """
    if not isinstance(degrees, str):
        law = degree_law(degrees)
        return law, f"Configuration model with mean degree {law.mean:.3g}"
    text = degrees.strip()
    if not text:
        return default, name
    if regular := re.fullmatch(r"regular[\s:=]*(\d+)", text):
        return degree_law({int(regular[1]): 1}), f"Random {regular[1]}-regular network"
    if Path(text).expanduser().is_file():
        return degree_law(
            bredge.read_network(text)
        ), f"Configuration model with the degrees of {Path(text).name}"
    try:
        weights = [float(item) for item in text.strip("[]()").split(",")]
    except ValueError:
        weights = []
    if len(weights) < 2:
        raise ValueError(f"degrees must be {_FORMS}; {text!r} is none of these")
    return choose_law(weights, default, name)


def network_name(network: str) -> str:
    return Path(network).name or "Gnutella"
