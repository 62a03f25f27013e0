"""The simple undirected graph that every solver takes."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bredge._checks import InputWarning, require_size


class Dropped(NamedTuple):
    """How many of the input's edges lost something on the way to a simple undirected graph."""

    directions: int = 0
    weights: int = 0
    self_loops: int = 0
    repeats: int = 0

    def __str__(self) -> str:
        names = "edge direction", "edge weight", "self-loop", "repeated edge"
        return ", ".join(f"{n:,} {name}{'s' * (n > 1)}" for n, name in zip(self, names) if n) or "nothing"


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A simple undirected graph. Build one with `from_edges`, `as_network` or `read_network`.

    Attributes
    ----------
    labels : (n,) array
        The user's own node names.
    edges : (m, 2) array
        Positions in `labels`, in order of first appearance.
    dropped : Dropped
        Counts of the directions, weights, self-loops and repeats that the input had.
    notes : tuple of str
        What was assumed in reading the input.
    """

    labels: np.ndarray
    edges: np.ndarray
    dropped: Dropped = field(default_factory=Dropped)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # Kernels do not check bounds, and structures derived from the edges are cached.
        labels, edges = label_array(self.labels).view(), np.asarray(self.edges)
        if edges.ndim != 2 or edges.shape[1] != 2 or edges.dtype.kind not in "iu":
            raise ValueError("edges must be an (m, 2) array of positions; for labels use Network.from_edges")
        if edges.size and not 0 <= edges.min() <= edges.max() < len(labels):
            raise ValueError("edges must be positions in labels; for labels use Network.from_edges")
        require_size(len(labels), len(edges))
        for name, array in ("labels", labels), ("edges", np.array(edges, np.int64, order="C")):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    @classmethod
    def from_edges(cls, pairs: Iterable[Any], nodes: Iterable[Any] | None = None) -> "Network":
        """Build a network from pairs of labels, dropping self-loops and repeats with a warning.

        `nodes` lists all the labels, isolated nodes included, and fixes their order. Without it,
        integer labels are sorted and any others keep their order of first appearance.
        """
        return announce(simplify(*index_pairs(pairs, nodes)))

    @property
    def n_nodes(self) -> int:
        return len(self.labels)

    @property
    def n_edges(self) -> int:
        return len(self.edges)

    @cached_property
    def degrees(self) -> np.ndarray:
        """The number of neighbours of each node."""
        degrees = np.bincount(self.edges.ravel(), minlength=self.n_nodes)
        degrees.flags.writeable = False
        return degrees

    def subgraph(self, kept: ArrayLike) -> "Network":
        """All the nodes, and the edges at which the boolean mask `kept` is true."""
        mask = np.asarray(kept)
        if mask.shape != (self.n_edges,) or (mask.size and mask.dtype != bool):
            raise ValueError(
                f"kept must be a boolean mask over the {self.n_edges} edges, "
                f"not {mask.dtype} values of shape {mask.shape}"
            )
        return Network(self.labels, self.edges.compress(mask, axis=0))

    def __repr__(self) -> str:
        return f"Network({self.n_nodes:,} nodes, {self.n_edges:,} edges)"


def label_array(labels: Iterable[Any]) -> np.ndarray:
    """Labels as int64 if all are integers, and otherwise as the objects they are."""
    if isinstance(labels, np.ndarray) and labels.dtype.kind == "i":
        return labels.astype(np.int64, copy=False)
    values = np.fromiter(labels.tolist() if isinstance(labels, np.ndarray) else labels, object)
    try:
        whole = pd.api.types.infer_dtype(values, skipna=False) in ("integer", "empty")
        return values.astype(np.int64) if whole else values
    except OverflowError:
        return values


def index_labels(ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct labels in a flat array, and the edges between their positions."""
    if ends.dtype.kind == "i" and ends.size and ends.min() >= 0 and ends.max() < 4 * ends.size:
        used = np.zeros(ends.max() + 1, bool)  # dense ids need no hashing
        used[ends] = True
        return np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1)[ends].reshape(-1, 2)
    codes, labels = pd.factorize(ends, sort=ends.dtype.kind == "i")
    if (codes < 0).any():
        raise ValueError(f"pair {np.argmax(codes < 0) // 2} has a missing value (None or NaN) for a label")
    return labels, codes.reshape(-1, 2)


def index_pairs(pairs: Iterable[Any], nodes: Iterable[Any] | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Labels and edges, as positions, for the arguments of `Network.from_edges`."""
    if isinstance(pairs, np.ndarray | pd.DataFrame):
        table = np.asarray(pairs)
        if table.size and (table.ndim != 2 or table.shape[1] != 2):
            raise ValueError(f"pairs must have shape (m, 2), not {table.shape}")
        if table.dtype.kind == "f" and (np.abs(table) < 2**53).all() and (table % 1 == 0).all():
            table = table.astype(np.int64)  # as np.loadtxt gives them
        ends = label_array(table.ravel())
    else:
        pairs = list(pairs)
        for i, pair in enumerate(pairs):
            if isinstance(pair, str | bytes) or not hasattr(pair, "__len__") or len(pair) != 2:
                raise ValueError(f"pair {i} must hold two node labels, but is {pair!r}")
        ends = label_array(label for pair in pairs for label in pair)
    labels, edges = index_labels(ends)
    if nodes is None:
        return labels, edges
    if isinstance(nodes, range):
        require_size(len(nodes), 0)
    declared = label_array(nodes)
    index = pd.Index(declared, dtype=declared.dtype, tupleize_cols=False)
    if index.has_duplicates:
        raise ValueError(f"nodes lists {index[index.duplicated()].tolist()[0]!r} more than once")
    position = index.get_indexer(pd.Index(labels, dtype=labels.dtype, tupleize_cols=False))
    if (position < 0).any():
        raise ValueError(f"an edge names {labels[position < 0].tolist()[0]!r}, which is not in nodes")
    return declared, position[edges]


def simplify(
    labels: np.ndarray, edges: np.ndarray, directions: int = 0, weights: int = 0, notes: Iterable[str] = ()
) -> Network:
    """The network without self-loops, and with the first of each set of repeated edges."""
    u, v = edges.T
    loop = u == v
    key = np.minimum(u, v).astype(np.int64) * len(labels) + np.maximum(u, v)
    ordered = np.sort(key)
    keep = ~loop
    if len(twice := ordered[1:][ordered[1:] == ordered[:-1]]):
        # Hashing every edge takes longer than reading the file; hash only those that may be repeats.
        suspect = np.zeros(1 << 20, bool)
        suspect[twice & (len(suspect) - 1)] = True
        rows = np.flatnonzero(suspect[key & (len(suspect) - 1)])
        keep[rows[pd.Index(key[rows]).duplicated()]] = False
    dropped = Dropped(directions, weights, int(loop.sum()), int((~keep & ~loop).sum()))
    return Network(labels, edges if keep.all() else edges.compress(keep, axis=0), dropped, tuple(notes))


def announce(net: Network) -> Network:
    """Tell the caller's caller what was dropped or assumed."""
    for message in [f"dropped {net.dropped}"] * any(net.dropped) + list(net.notes):
        warnings.warn(message, InputWarning, stacklevel=3)
    return net
