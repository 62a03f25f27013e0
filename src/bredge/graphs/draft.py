"""From the edges as the input has them to a network: what is dropped, and what the user is told."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from bredge._checks import require_memory

BYTES_PER_EDGE = 200  # while repeats are sorted out


class Dropped(NamedTuple):
    """How many of the input's edges lost something on the way to a network."""

    directions: int = 0
    weights: int = 0
    self_loops: int = 0
    repeats: int = 0

    def __str__(self) -> str:
        names = "edge direction", "edge weight", "self-loop", "repeated edge"
        counted = [f"{n:,} {name}s" if n > 1 else f"1 {name}" for n, name in zip(self, names) if n]
        return ", ".join(counted) or "nothing"


class Doubt(str):
    """A note that the network may not be the one that was meant. It names the cause, and what settles it.

    A doubt ends the reading, unless the user has said that it need not be strict.
    """


@dataclass
class Draft:
    """What a reader found, self-loops and repeats included."""

    labels: np.ndarray
    edges: np.ndarray
    one_way: bool | np.ndarray | None = None  # whether each edge has a direction; None if the input is silent
    weights: int = 0  # how many edges have one
    notes: list[str] = field(default_factory=list)
    read_as: str = ""  # the format and the columns
    positions: np.ndarray | None = None
    ids: np.ndarray | None = None  # of the nodes, where the file has them beside their labels
    mirrored: bool = False  # an undirected edge may be listed once from each end, as in an adjacency list
    two_mode: bool = False  # whether that still has to be said in `read_as`
    is_multigraph: bool = False  # by the input's own word
    details: pd.DataFrame | None = None  # what else the input says of each edge, which tells repeats apart
    multiplicity: np.ndarray | None = None  # for how many parallel edges each row stands


def without_loops_and_repeats(n: int, edges: np.ndarray) -> tuple[np.ndarray, Dropped]:
    """For generated edges, about which there is nothing to tell the user."""
    loop = edges[:, 0] == edges[:, 1]
    repeat = _is_repeat(pair_keys(edges, n, ordered=False)) & ~loop
    dropped = Dropped(self_loops=int(loop.sum()), repeats=int(repeat.sum()))
    return edges.compress(~loop & ~repeat, axis=0) if any(dropped) else edges, dropped


def clean(draft: Draft, directed: bool, parallel: bool | None) -> tuple[np.ndarray, Dropped, list[str]]:
    """The edges that remain, the counts of what was dropped, and the notes.

    Self-loops always go. Directions and parallel edges go unless they are to be kept.
    """
    if draft.multiplicity is not None and parallel is not False:
        draft = _with_each_edge_in_a_row(draft, draft.multiplicity)
    notes = list(draft.notes)
    loop = draft.edges[:, 0] == draft.edges[:, 1]
    edges = draft.edges.compress(~loop, axis=0) if loop.any() else draft.edges
    one_way = np.broadcast_to(directed if draft.one_way is None else draft.one_way, loop.shape)
    if directed and not one_way.all():
        notes.append(f"{np.sum(~one_way):,} edges have no direction in the input, and were made two-way")
        edges = np.concatenate([edges, edges[~one_way[~loop], ::-1]])

    key = pair_keys(edges, len(draft.labels), ordered=directed)
    keep = ~_is_repeat(key)
    if not keep.all():
        is_multiple = pd.Index(key).isin(key[~keep])
        if parallel or (parallel is None and draft.is_multigraph):
            has_two_rows = False if directed else one_way[~loop] | draft.mirrored
            if draft.one_way is None and not directed and _lists_both_ways(edges, key, is_multiple):
                notes.append("most edges are listed in both directions, so each such pair is one edge")
                has_two_rows = True
            keep = ~_is_reverse(edges, key, among=is_multiple & has_two_rows)
        elif parallel is None:
            notes += _on_merging(draft, edges[keep], directed)
        edges = edges.compress(keep, axis=0)
    directions = 0 if directed else int(one_way.sum())
    return edges, Dropped(directions, draft.weights, int(loop.sum()), int(np.sum(~keep))), notes


def _with_each_edge_in_a_row(draft: Draft, multiplicity: np.ndarray) -> Draft:
    total = multiplicity.sum(dtype=float)
    advice = "set the parallel option to false to take one edge for each row"
    require_memory(BYTES_PER_EDGE * total, f"the network of {total:,.0f} edges that its rows count", advice)
    return replace(draft, edges=draft.edges.repeat(multiplicity, axis=0), weights=0, details=None)


def pair_keys(edges: np.ndarray, n: int, ordered: bool) -> np.ndarray:
    """One number for each pair of nodes."""
    u, v = edges.T
    if not ordered:
        u, v = np.minimum(u, v), np.maximum(u, v)
    return u.astype(np.int64) * n + v


def _is_repeat(key: np.ndarray) -> np.ndarray:
    """Whether each key has come before."""
    ordered = np.sort(key)
    twice = ordered[1:][ordered[1:] == ordered[:-1]]
    repeat = np.zeros(len(key), bool)
    if len(twice):  # hashing every edge would take longer than reading the file
        suspects = np.flatnonzero(pd.Index(key).isin(twice))
        repeat[suspects] = pd.Index(key[suspects]).duplicated()
    return repeat


def _is_reverse(edges: np.ndarray, key: np.ndarray, among: np.ndarray) -> np.ndarray:
    """Among these rows, the n-th u→v and the n-th v→u are one edge. This marks whichever comes later."""
    pairs = pd.DataFrame({"key": key, "forward": edges[:, 0] < edges[:, 1]})[among]
    pairs["occurrence"] = pairs.groupby(["key", "forward"]).cumcount()
    is_reverse = np.zeros(len(key), bool)
    is_reverse[among] = pairs.duplicated(["key", "occurrence"])
    return is_reverse


def _lists_both_ways(edges: np.ndarray, key: np.ndarray, is_multiple: np.ndarray) -> bool:
    is_reverse = _is_reverse(edges, key, among=is_multiple)
    return bool(2 * is_reverse.sum() > np.sum(~is_reverse))


def _on_merging(draft: Draft, merged: np.ndarray, directed: bool) -> list[str]:
    """Merging two parallel edges can make a bredge of them. Rows that differ may well be such edges."""
    n, (u, v) = len(draft.labels), draft.edges.T
    has_direction = True if draft.one_way is None else draft.one_way | draft.mirrored
    row_key = pair_keys(draft.edges, n, ordered=False) * 2 + ((u > v) & has_direction)
    repeated = np.flatnonzero(pd.Index(row_key).isin(row_key[_is_repeat(row_key) & (u != v)]))
    if not len(repeated):
        return []
    rows = pd.DataFrame(index=repeated) if draft.details is None else draft.details.iloc[repeated]
    distinct = rows.astype(str).set_axis(range(rows.shape[1]), axis=1).assign(key=row_key[repeated])
    differing = distinct.drop_duplicates().key.loc[lambda key: key.duplicated()]

    merged_key = pair_keys(merged, n, ordered=False)
    advice = "set the parallel option to true if they are edges of their own, or to false if not"
    if directed:
        cause = f"{len(differing):,} edges repeat others in rows that differ, and were merged with them"
        return [Doubt(f"{cause}, which may invent strong bridges; {advice}")] if len(differing) else []
    from bredge.graphs.search import Search  # which loads numba, and few inputs need it

    bredges = merged_key[Search(n, merged)(np.ones(len(merged), bool)).behind > 0]
    if invented := np.isin(bredges, differing // 2).sum():
        cause = f"{invented:,} of the {len(bredges):,} bredges arise from merging repeated edges that differ"
        return [Doubt(f"{cause}; {advice}")]
    if invented := np.isin(bredges, row_key[repeated] // 2).sum():
        cause = f"{invented:,} of the {len(bredges):,} bredges stand more than once, alike in every way"
        return [f"{cause}, and were read as one edge each; the parallel option would keep them all"]
    return []
