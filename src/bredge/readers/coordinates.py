"""The places of nodes, where the input has them."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

_AXES = ("x", "y"), ("lon", "lat"), ("long", "lat"), ("lng", "lat"), ("longitude", "latitude")
_GROUPS = "pos", "position", "graphics"


def positions(nodes: Iterable[Mapping[str, Any]]) -> np.ndarray | None:
    """From each node's attributes; None unless every node has a place, and most have one of their own."""
    try:
        places = np.array([_place(attributes) for attributes in nodes], float)
    except (KeyError, TypeError, ValueError):
        return None
    if places.ndim != 2 or not np.isfinite(places).all():
        return None
    return places if 2 * len(np.unique(places, axis=0)) > len(places) else None


def _place(attributes: Mapping[str, Any]) -> tuple[Any, Any]:
    lower = {str(name).lower(): value for name, value in attributes.items()}
    for x, y in _AXES:
        if x in lower and y in lower:
            return lower[x], lower[y]
    for name in _GROUPS:
        if isinstance(lower.get(name), Mapping):
            return _place(lower[name])
        if name in lower:
            x, y, *_ = lower[name].strip("()[]").split(",") if isinstance(lower[name], str) else lower[name]
            return x, y
    raise KeyError
