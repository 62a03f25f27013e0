"""Articulation points and bredges of one realisation, exactly or by indicator messages."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bredge._checks import choice
from bredge._jit import kernel
from bredge.graphs.convert import as_network
from bredge.graphs.network import Arcs, Network


@dataclass(frozen=True, eq=False)
class Location:
    """Masks of the articulation points and bredges, and the components gained by removing each node.

    An edge that is not kept is no bredge, and an isolated node has rank 0.
    """

    articulation: np.ndarray
    bredge: np.ndarray
    rank: np.ndarray


def locate(net: Any, kept: ArrayLike | None = None, method: str = "exact") -> Location:
    """Find the articulation points and bredges of a network, or of its `kept` edges (a boolean mask).

    ``method="exact"`` is the depth-first search of Hopcroft and Tarjan. ``method="messages"`` is the
    paper's (Eqs. 1, 2, 7 and 14): it raises no false alarms, but takes every loop for the giant
    component and so misses a cut that has loops on both sides. Both take linear time.
    """
    net = as_network(net)
    choice("method", method, ("exact", "messages"))
    part = net if kept is None else net.subgraph(kept)
    if method == "exact":
        found = search(part)
        pieces, cut = found.pieces, found.behind > 0
    else:
        n_ji = indicator_messages(part)[0].reshape(-1, 2)
        attached = np.bincount(part.edges[:, ::-1][n_ji], minlength=net.n_nodes)
        pieces = part.degrees - attached + (attached > 0)  # the last term is Eq. 1
        cut = ~(n_ji[:, 0] & n_ji[:, 1])  # Eq. 14
    bredge = np.zeros(net.n_edges, bool)
    bredge[slice(None) if kept is None else np.asarray(kept, bool)] = cut
    return Location(pieces > 1, bredge, np.maximum(pieces - 1, 0).astype(np.int64))  # pieces > 1 is Eq. 7


def indicator_messages(net: Network) -> tuple[np.ndarray, int, int]:
    """Eq. 2 from ones: the message on each arc, and two counts of the work.

    These are the synchronous sweeps that change something, and the updates needed if a message is
    revisited only when its inputs have changed. Random starts would circle a lone cycle for ever.
    """
    return _switch_off(*Arcs.of(net.n_nodes, net.edges))


@kernel
def _switch_off(start: np.ndarray, out: np.ndarray, tail: np.ndarray) -> tuple[np.ndarray, int, int]:
    n_ji, ones_arriving = np.ones(len(tail), np.bool_), start[1:] - start[:-1]
    queue, size = np.empty(len(tail), np.int32), 0
    for j in range(len(ones_arriving)):
        if ones_arriving[j] == 1:
            queue[size] = out[start[j]]
            size += 1
    done, sweeps, updates = 0, 0, len(tail)
    queued = np.zeros(len(tail), np.bool_)
    queued[queue[:size]] = True
    while done < size:
        first, done, sweeps = done, size, sweeps + 1
        for arc in queue[first:done]:
            n_ji[arc] = False
            j = tail[arc ^ 1]
            ones_arriving[j] -= 1
            if ones_arriving[j] > 1:
                continue
            for s in range(start[j], start[j + 1]):
                updates += 1
                if not queued[out[s]] and ones_arriving[j] == n_ji[out[s] ^ 1]:  # no one but the reverse
                    queue[size], queued[out[s]] = out[s], True
                    size += 1
    return n_ji, sweeps, updates


class Search(NamedTuple):
    """What one depth-first search finds."""

    pieces: np.ndarray  # into how many its removal splits each node's component
    largest_piece: np.ndarray  # the size of the largest of them
    behind: np.ndarray  # for a bredge, the number of nodes on one side; otherwise 0
    root: np.ndarray  # a representative of each node's component
    size: np.ndarray  # at a root, the size of its component


def search(net: Network) -> Search:
    return Search(*_search(*Arcs.of(net.n_nodes, net.edges)))


@kernel
def _search(start: np.ndarray, out: np.ndarray, tail: np.ndarray) -> tuple[np.ndarray, ...]:
    n = len(start) - 1
    pieces, largest, root, visit, low, entry, separated = np.zeros((7, n), np.int32)
    behind, size, cursor = np.zeros(len(tail) // 2, np.int32), np.ones(n, np.int32), start.copy()
    clock = 0
    for top in range(n):
        if visit[top]:
            continue
        clock += 1
        i, visit[top], low[top], entry[top], root[top] = top, clock, clock, -1, top
        while True:  # `entry`, the arc by which each node was reached, stands in for a call stack
            if cursor[i] < start[i + 1]:
                arc = out[cursor[i]]
                cursor[i] += 1
                j = tail[arc ^ 1]
                if not visit[j]:
                    clock += 1
                    i, visit[j], low[j], entry[j], root[j], pieces[j] = j, clock, clock, arc, top, 1
                elif arc ^ 1 != entry[i]:
                    low[i] = min(low[i], visit[j])
            elif i == top:
                break
            else:
                child, i = i, tail[entry[i]]
                low[i] = min(low[i], low[child])
                size[i] += size[child]
                if low[child] >= visit[i]:  # nothing below the child reaches past i
                    pieces[i] += 1
                    separated[i] += size[child]
                    largest[i] = max(largest[i], size[child])
                if low[child] > visit[i]:
                    behind[entry[child] // 2] = size[child]
    for i in range(n):
        largest[i] = max(largest[i], size[root[i]] - 1 - separated[i])
    return pieces, largest, behind, root, size
