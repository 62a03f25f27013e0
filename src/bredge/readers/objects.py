"""Networks from the objects of other libraries."""

import os
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from bredge._checks import require_size
from bredge.graphs.network import Network, announce, index_pairs, label_array, simplify

_ENDS = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg"),
    ("source", "destination"), ("origin", "destination"), ("sender", "receiver"), ("sender", "recipient"),
]  # fmt: skip


def as_network(obj: Any) -> Network:
    """Convert a networkx or igraph graph, a scipy sparse matrix, a DataFrame or pairs of labels.

    A DataFrame gives its source and target (or from and to) columns, or else its first two. A matrix
    that is not square is read as bipartite. Directions, weights, self-loops and repeats are dropped
    with an `InputWarning`, and counted in the network's `dropped`.
    """
    if isinstance(obj, Network):
        return obj
    libraries = {cls.__module__.partition(".")[0] for cls in type(obj).__mro__}
    if "networkx" in libraries and hasattr(obj, "is_directed"):
        weights = sum(w is not None for _, _, w in obj.edges(data="weight"))
        net = simplify(*index_pairs(obj.edges(), obj.nodes), len(obj.edges) * obj.is_directed(), weights)
    elif "igraph" in libraries:
        names = obj.vs["name"] if "name" in obj.vs.attributes() else [None] * obj.vcount()
        labels, notes = unique_labels(range(obj.vcount()), names)
        edges, m = np.array(obj.get_edgelist(), np.int64).reshape(-1, 2), obj.ecount()
        net = simplify(labels, edges, m * obj.is_directed(), m * obj.is_weighted(), notes)
    elif "scipy" in libraries and hasattr(obj, "nnz"):
        net = from_matrix(obj)
    elif isinstance(obj, pd.DataFrame):
        if obj.shape[1] < 2:
            raise ValueError(f"a DataFrame of edges needs two columns, but has {obj.shape[1]}")
        columns = [str(name) for name in obj.columns]
        ends = obj.iloc[:, list(end_columns(columns) or (0, 1))]
        pairs = ends.to_numpy(None if ends.dtypes.nunique() == 1 else object)
        net = simplify(*index_pairs(pairs), weights=len(obj) * any(map(is_weight, columns)))
    elif isinstance(obj, str | bytes | os.PathLike):
        raise TypeError("expected a network, not a path; use read_network to read a file")
    elif isinstance(obj, Iterable) and not isinstance(obj, dict):
        net = simplify(*index_pairs(obj))
    else:
        raise TypeError(f"cannot make a network from {type(obj).__name__}")
    return announce(net)


def from_matrix(matrix: Any, first: int = 0) -> Network:
    """The network of a sparse matrix's non-zero entries, with nodes numbered from `first`."""
    from scipy import sparse

    n, columns = matrix.shape
    require_size(n if n == columns else n + columns, matrix.nnz)
    matrix = sparse.csr_array(matrix, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if np.isnan(matrix.data).any():
        raise ValueError("the matrix holds NaN, which is neither an edge nor the lack of one")
    directed = n == columns and (matrix != matrix.T).nnz > 0
    entries = sparse.coo_array(sparse.triu(matrix) if n == columns and not directed else matrix)
    labels, edges = np.arange(n) + first, np.column_stack([entries.row, entries.col])
    if n != columns:
        labels, edges = two_sides(labels, np.arange(columns) + first), edges + np.array([0, n])
    return simplify(labels, edges, len(edges) * directed, len(edges) * bool((entries.data != 1).any()))


def two_sides(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Labels of a bipartite network whose two sides number their nodes separately."""
    return label_array([f"left:{x}" for x in left.tolist()] + [f"right:{x}" for x in right.tolist()])


def unique_labels(ids: Iterable[Any], names: Sequence[Any]) -> tuple[np.ndarray, list[str]]:
    """Each node's name, or its id if it has none. Nodes that share a name get their id appended."""
    ids = list(ids)
    labels = label_array(i if name is None or name == "" else name for i, name in zip(ids, names))
    shared = pd.Series(labels, dtype=labels.dtype).duplicated(keep=False).to_numpy()
    if not shared.any():
        return labels, []
    renamed = [f"{label} ({i})" if clash else label for i, label, clash in zip(ids, labels, shared)]
    return unique_labels(ids, renamed)[0], [f"{shared.sum():,} nodes share names, so their ids were appended"]


def end_columns(names: Sequence[str]) -> tuple[int, int] | None:
    """Which columns hold the two ends of an edge, if their names leave no doubt."""
    plain = [re.sub(r"[\W_]", "", name.casefold()) for name in names]
    for suffix in "", "id", "node", "nodeid", "name", "label":
        for source, target in _ENDS:
            if source + suffix in plain and target + suffix in plain:
                return plain.index(source + suffix), plain.index(target + suffix)
    return None


def is_weight(name: str) -> bool:
    return "weight" in name.casefold() or name.strip().casefold() in ("value", "w")
