"""From the edges as the input has them to a network: what is dropped, and what the user is told."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd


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
    """A note that the network may not be the one that was meant. It names the cause, and what to do."""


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
    mirrored: bool = False  # an undirected edge may be listed once from each end, as in an adjacency list
    two_mode: bool = False  # whether that still has to be said in `read_as`


def without_loops_and_repeats(n: int, edges: np.ndarray) -> tuple[np.ndarray, Dropped]:
    """For generated edges, about which there is nothing to tell the user."""
    loop = edges[:, 0] == edges[:, 1]
    repeat = _is_repeat(pair_keys(edges, n, ordered=False)) & ~loop
    dropped = Dropped(self_loops=int(loop.sum()), repeats=int(repeat.sum()))
    return edges.compress(~loop & ~repeat, axis=0) if any(dropped) else edges, dropped


def clean(draft: Draft, directed: bool, parallel: bool) -> tuple[np.ndarray, Dropped, list[str]]:
    """The edges that remain, the counts of what was dropped, and the notes.

    Self-loops always go. Directions and parallel edges go unless they are to be kept.
    """
    notes = list(draft.notes)
    loop = draft.edges[:, 0] == draft.edges[:, 1]
    edges = draft.edges.compress(~loop, axis=0) if loop.any() else draft.edges
    one_way = np.broadcast_to(directed if draft.one_way is None else draft.one_way, loop.shape)
    if directed and not one_way.all():
        notes.append(f"{np.sum(~one_way):,} edges have no direction in the input, and were made two-way")
        edges = np.concatenate([edges, edges[~one_way[~loop], ::-1]])

    key = pair_keys(edges, len(draft.labels), ordered=directed)
    repeat = _is_repeat(key)
    is_parallel = repeat  # the repeats that are edges in their own right
    is_worth_advice = True
    if repeat.any() and not directed:
        is_multiple = pd.Index(key).isin(key[repeat])
        if draft.one_way is None:  # the input does not say whether v u is a second edge beside u v
            is_reverse = _is_reverse(edges, key, among=is_multiple)
            is_worth_advice = bool((repeat & ~is_reverse).any())
            lists_both_ways = 2 * is_reverse.sum() > np.sum(~is_reverse)
            if lists_both_ways and parallel:
                notes.append("most edges are listed in both directions, so each such pair is one edge")
        else:
            lists_both_ways = False
        may_be_listed_twice = one_way[~loop] | draft.mirrored | lists_both_ways
        is_parallel = repeat & ~_is_reverse(edges, key, among=is_multiple & may_be_listed_twice)
    keep = ~repeat | is_parallel if parallel else ~repeat

    edges = edges if keep.all() else edges.compress(keep, axis=0)
    if is_parallel.any() and is_worth_advice and not parallel:
        had_parallel = np.isin(key[keep], key[is_parallel])
        notes += _on_invented_bredges(len(draft.labels), edges, had_parallel, directed)
    directions = 0 if directed else int(one_way.sum())
    return edges, Dropped(directions, draft.weights, int(loop.sum()), int(np.sum(~keep))), notes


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


def _on_invented_bredges(n: int, edges: np.ndarray, had_parallel: np.ndarray, directed: bool) -> list[str]:
    """Dropping one of two parallel edges can make the other a bredge."""
    advice = "set the parallel option to keep such edges"
    if directed:
        cause = f"{had_parallel.sum():,} edges had a parallel edge, and may be bridges without it"
        return [Doubt(f"{cause}; {advice}")]
    from bredge.graphs.search import Search  # which loads numba, and few inputs need it

    bredges = Search(n, edges)(np.ones(len(edges), bool)).behind > 0
    if not (bredges & had_parallel).any():
        return []
    cause = f"{np.sum(bredges & had_parallel):,} of the {bredges.sum():,} bredges had a parallel edge"
    return [Doubt(f"{cause} in the input, and are bredges only because it was dropped; {advice}")]
