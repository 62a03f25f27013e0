"""The labels and places of nodes that the input declares one by one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from bredge.graphs.draft import Draft
from bredge.graphs.network import label_array
from bredge.readers.ends import is_weight
from bredge.readers.labels import as_written, on_near_spellings

_AXES = ("x", "y"), ("lon", "lat"), ("long", "lat"), ("lng", "lat"), ("longitude", "latitude")
_GROUPS = "pos", "position", "graphics"


class UndeclaredError(ValueError):
    def __init__(self, end: Any) -> None:
        super().__init__(f"an edge names {end!r}, which is not a declared node")
        self.end = end


def unique_labels(ids: Iterable[Any], names: Sequence[Any]) -> tuple[np.ndarray, list[str]]:
    """Each node's name, or its id if it has none. Nodes that share a name get their id appended."""
    ids = list(ids)
    labels = label_array(i if name is None or name == "" else name for i, name in zip(ids, names))
    shared = pd.Series(labels, dtype=labels.dtype).duplicated(keep=False).to_numpy()
    if not shared.any():
        return labels, []
    renamed = [f"{label} ({i})" if clash else label for i, label, clash in zip(ids, labels, shared)]
    return unique_labels(ids, renamed)[0], [f"{shared.sum():,} nodes share names, so their ids were appended"]


def declared(
    nodes: Mapping[Any, Mapping[str, Any]], ends: Iterable[Any], notes: list[str], read_as: str
) -> Draft:
    """From the attributes of each id, and the two ids of each edge in turn. A label or name beats an id."""
    ids, names = list(nodes), [x.get("label", x.get("name")) for x in nodes.values()]
    written = as_written([str(i if name is None or name == "" else name) for i, name in zip(ids, names)])
    labels, renamed = unique_labels(ids, written)
    place = {name: i for i, name in enumerate(ids)}
    try:
        edges = np.fromiter(map(place.__getitem__, ends), np.int64).reshape(-1, 2)
    except KeyError as error:
        raise UndeclaredError(error.args[0]) from None
    notes = notes + renamed + on_near_spellings(labels)
    if not len(edges):
        notes.append(f"{len(ids):,} nodes are declared, but no edge was found")
    draft = Draft(labels, edges, notes=notes, read_as=read_as, positions=positions(nodes.values()))
    if any(name not in (None, "") and str(name) != str(i) for i, name in zip(ids, names)):
        draft.ids = label_array(ids)
    return draft


def details(records: Iterable[Any]) -> pd.DataFrame:
    """What the input says of each edge besides its ends."""
    return pd.DataFrame({"record": list(records)}, dtype=object)


def count_weighted(records: Iterable[Mapping[str, Any]]) -> int:
    """Edges mostly have the same keys, so each set of them is looked at once."""
    return sum(count for keys, count in Counter(map(tuple, records)).items() if any(map(is_weight, keys)))


def on_groups(count: int) -> list[str]:
    flattened = f"the groups of nodes were flattened, and each of the {count:,} is itself a node"
    return [f"{flattened}; remove them from the file if they are none"] if count else []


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
