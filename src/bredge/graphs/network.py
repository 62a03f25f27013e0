"""The graph that every solver takes."""

from __future__ import annotations  # which keeps the signatures in help() short

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bredge._checks import InputWarning, refuse_graph, require_size
from bredge.graphs.draft import Doubt, Draft, Dropped, clean, pair_keys, without_loops_and_repeats

ACCEPT = "To accept this reading as it is, give the reader the option strict=False"


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A graph without self-loops. Build one with `from_edges`, `as_network` or `read_network`.

    It is undirected and has no parallel edges, unless those were asked to be kept.

    Attributes
    ----------
    labels : ndarray, shape (n,)
        The user's own node names. Every result over the nodes is in this order.
    edges : ndarray of int, shape (m, 2)
        The two ends of each edge, as positions in `labels`, so ``labels[edges]`` gives their names.
        Every result over the edges is in this order, which is that of first appearance.
    dropped : named tuple of int
        How many `directions`, `weights`, `self_loops` and `repeats` the input had, and has lost.
    notes : tuple of str
        What was assumed in reading the input.
    directed : bool
        Whether each edge leads from its first node to its second only.
    read_as : str
        What was read: the format, the columns and the first edge.
    positions : ndarray, shape (n, 2), or None
        Where the input places its nodes.
    seed : int or None
        Of a random network, the seed with which the same call makes it again.
    ids : ndarray, shape (n,), or None
        What the file calls its nodes in its edges, if it has such ids beside their labels.
    """

    labels: np.ndarray
    edges: np.ndarray
    dropped: Dropped = field(default_factory=Dropped)
    notes: tuple[str, ...] = ()
    directed: bool = False
    read_as: str = ""
    positions: np.ndarray | None = None
    seed: int | None = None
    ids: np.ndarray | None = None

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
    def from_edges(
        cls,
        pairs: Iterable[Any],
        nodes: Iterable[Any] | None = None,
        *,
        directed: bool = False,
        parallel: bool = False,
    ) -> Network:
        """Build a network from pairs of labels. Unlike `as_network`, it guesses nothing.

        Parameters
        ----------
        pairs : iterable of pairs
            The two ends of each edge. Self-loops and repeats are dropped, with an `InputWarning`.
        nodes : iterable, optional
            All the labels in the order wanted, isolated nodes included. Without it, integers are sorted
            and any other labels keep their order of first appearance.
        directed : bool
            Let each pair lead from its first node to its second.
        parallel : bool
            Keep the repeats, each to fail on its own.

        Returns
        -------
        Network
        """
        refuse_graph("pairs", pairs)
        return announce(build(Draft(*index_pairs(pairs, nodes)), directed, parallel or None))

    @property
    def n_nodes(self) -> int:
        """The number of nodes, n, isolated ones included."""
        return len(self.labels)

    @property
    def n_edges(self) -> int:
        """The number of edges, m. A two-way edge of a directed network counts twice."""
        return len(self.edges)

    @cached_property
    def degrees(self) -> np.ndarray:
        """The number of edges at each node, in and out, with shape (n,)."""
        degrees = np.bincount(self.edges.ravel(), minlength=self.n_nodes)
        degrees.flags.writeable = False
        return degrees

    def subgraph(self, kept: ArrayLike) -> Network:
        """All the nodes, with some of the edges.

        Parameters
        ----------
        kept : array of bool, shape (m,)
            True at each edge that stays.

        Returns
        -------
        Network
        """
        mask = np.asarray(kept)
        if mask.shape != (self.n_edges,) or (mask.size and mask.dtype != bool):
            raise ValueError(
                f"kept must be a boolean mask over the {self.n_edges} edges, "
                f"not {mask.dtype} values of shape {mask.shape}"
            )
        edges = self.edges.compress(mask, axis=0)
        return Network(self.labels, edges, directed=self.directed, positions=self.positions, ids=self.ids)

    @cached_property
    def n_parallel(self) -> int:
        """How many edges repeat an earlier one."""
        keys = np.sort(pair_keys(self.edges, self.n_nodes, ordered=self.directed))
        return int(np.sum(keys[1:] == keys[:-1]))

    def undirected(self) -> Network:
        """The network without its directions.

        Returns
        -------
        Network
            In which u→v and v→u have become one edge.
        """
        draft = Draft(self.labels, self.edges, one_way=self.directed, positions=self.positions, ids=self.ids)
        return build(draft, parallel=True)

    def require_undirected(self, what: str) -> Network:
        """Refuse a directed network, in the name of something that has no meaning for one.

        :meta private:
        """
        if self.directed:
            raise ValueError(
                f"{what} has no meaning for a directed network; use net.undirected() if that is meant"
            )
        return self

    def __repr__(self) -> str:
        return (
            f"Network({self.n_nodes:,} nodes, {self.n_edges:,} {'directed ' if self.directed else ''}edges)"
        )


def build(draft: Draft, directed: bool = False, parallel: bool | None = None, strict: bool = True) -> Network:
    """The network of what a reader found; or an error, if that is in doubt."""
    edges, dropped, notes = clean(draft, directed, parallel)
    if strict and (doubts := [note for note in notes if isinstance(note, Doubt)]):
        raise ValueError(f"{'. Also, '.join(doubts)}. {ACCEPT}")
    read_as = draft.read_as + (", as a two-mode network" if draft.two_mode else "")
    if read_as and len(edges):
        u, v = draft.labels[edges[0]].tolist()
        read_as += f"; the first edge is {u!r} {'→' if directed else '–'} {v!r}"
    return Network(
        draft.labels, edges, dropped, tuple(notes), directed, read_as, draft.positions, ids=draft.ids
    )


def simplify(labels: np.ndarray, edges: np.ndarray, seed: int | None = None) -> Network:
    """The simple undirected network of these edges."""
    return Network(labels, *without_loops_and_repeats(len(labels), edges), seed=seed)


def announce(net: Network) -> Network:
    """Tell the caller's caller what was dropped or assumed."""
    if any(net.dropped):
        warnings.warn(f"dropped {net.dropped}", InputWarning, stacklevel=3)
    for note in net.notes:
        warnings.warn(note, InputWarning, stacklevel=3)
    return net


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
            if isinstance(pair, str | bytes | dict) or not hasattr(pair, "__len__") or len(pair) != 2:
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
