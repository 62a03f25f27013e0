"""From the edges as the input has them to a network: what is dropped, and what the user is told."""

import warnings
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

import bredge
from bredge._checks import InputWarning
from bredge.graphs.network import Dropped, Network, pair_keys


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


def simplify(labels: np.ndarray, edges: np.ndarray) -> Network:
    """The simple undirected network of these edges."""
    loop = edges[:, 0] == edges[:, 1]
    repeat = _is_repeat(pair_keys(edges, len(labels), ordered=False)) & ~loop
    dropped = Dropped(self_loops=int(loop.sum()), repeats=int(repeat.sum()))
    return Network(labels, edges.compress(~loop & ~repeat, axis=0) if any(dropped) else edges, dropped)


def build(draft: Draft, directed: bool = False, parallel: bool = False) -> Network:
    """Drop self-loops; and directions and parallel edges, unless they are to be kept."""
    notes = list(draft.notes)
    loop = draft.edges[:, 0] == draft.edges[:, 1]
    edges = draft.edges.compress(~loop, axis=0) if loop.any() else draft.edges
    one_way = np.broadcast_to(directed if draft.one_way is None else draft.one_way, loop.shape)
    if directed and not one_way.all():
        notes.append(f"{np.sum(~one_way):,} edges have no direction in the input, and were made two-way")
        edges = np.concatenate([edges, edges[~one_way[~loop], ::-1]])

    key = pair_keys(edges, len(draft.labels), ordered=directed)
    repeat = _is_repeat(key)
    twin = repeat  # the repeats that are edges in their own right
    if repeat.any() and not directed:
        answers = one_way[~loop] | draft.mirrored
        if draft.one_way is None and _lists_both_ways(edges, key):
            answers = np.ones(len(edges), bool)
            if parallel:
                notes.append("every edge is listed in both directions, so each such pair is one edge")
        twin = repeat & ~_is_answer(edges, key, answers)
    keep = ~repeat | twin if parallel else ~repeat

    net = Network(
        draft.labels,
        edges if keep.all() else edges.compress(keep, axis=0),
        Dropped(0 if directed else int(one_way.sum()), draft.weights, int(loop.sum()), int(np.sum(~keep))),
        directed=directed,
        positions=draft.positions,
    )
    if twin.any() and not parallel:
        notes += _on_invented_bredges(net, np.isin(key[keep], key[twin]))
    return replace(net, notes=tuple(notes), read_as=_described(draft.read_as, net))


def announce(net: Network) -> Network:
    """Tell the caller's caller what was dropped or assumed."""
    if any(net.dropped):
        warnings.warn(f"dropped {net.dropped}", InputWarning, stacklevel=3)
    for note in net.notes:
        warnings.warn(note, InputWarning, stacklevel=3)
    return net


def _is_repeat(key: np.ndarray) -> np.ndarray:
    """Whether each key has come before."""
    ordered = np.sort(key)
    twice = ordered[1:][ordered[1:] == ordered[:-1]]
    repeat = np.zeros(len(key), bool)
    if len(twice):  # hashing every edge would take longer than reading the file
        suspects = np.flatnonzero(pd.Index(key).isin(twice))
        repeat[suspects] = pd.Index(key[suspects]).duplicated()
    return repeat


def _lists_both_ways(edges: np.ndarray, key: np.ndarray) -> bool:
    forward = edges[:, 0] < edges[:, 1]
    return np.array_equal(np.sort(key[forward]), np.sort(key[~forward]))


def _is_answer(edges: np.ndarray, key: np.ndarray, can_answer: np.ndarray) -> np.ndarray:
    """The n-th u→v and the n-th v→u are one edge. This marks whichever of them comes later."""
    pairs = pd.DataFrame({"key": key, "forward": edges[:, 0] < edges[:, 1]})[can_answer]
    pairs["turn"] = pairs.groupby(["key", "forward"]).cumcount()
    is_answer = np.zeros(len(key), bool)
    is_answer[can_answer] = pairs.duplicated(["key", "turn"])
    return is_answer


def _on_invented_bredges(net: Network, had_twin: np.ndarray) -> list[str]:
    """Dropping one of two parallel edges can make the other a bredge."""
    bredges = bredge.locate(net).bredge  # the one place where the input needs a solver
    if not (bredges & had_twin).any():
        return []
    return [
        f"{np.sum(bredges & had_twin):,} of the {bredges.sum():,} bredges had a parallel edge in the input, "
        "and are bredges only because it was dropped; set the parallel option to keep such edges"
    ]


def _described(read_as: str, net: Network) -> str:
    if not read_as or not net.n_edges:
        return read_as
    u, v = net.labels[net.edges[0]].tolist()
    return f"{read_as}; the first edge is {u!r} {'→' if net.directed else '–'} {v!r}"
