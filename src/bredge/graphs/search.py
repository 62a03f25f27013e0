"""The depth-first search of Hopcroft and Tarjan, which finds every cut of one realisation.

Nodes go by the time of their visit. `low` is the earliest visit that can be reached from a node or its
descendants by one edge off the search tree. If that is no earlier than the parent, the parent holds that
branch alone; if it is later, so does the edge to the parent.

Only the 2-core is searched, since in a tree each node's parent is known beforehand. The kernels multiply
by a condition where they could branch on it, because random edges make branches unpredictable.

On a large network each visit waits for the memory. So a node has one *card*, with its time and then the
addresses of its neighbours' cards: to ask whether a neighbour was seen is to fetch all that its visit needs.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import kernel, most
from bredge.graphs.arcs import group_by, inverse
from bredge.graphs.trees import peel

ONE = np.uint64(1)  # which keeps an index unsigned
UNSEEN = 2**31  # later than any time. Until its visit, a card has this plus the number of its kept edges.


class _Branches(NamedTuple):
    """The search tree, by the time of the visit. The parent of a first node is a last, spare row."""

    parent: np.ndarray
    low: np.ndarray
    size: np.ndarray  # of the branch from this node down
    held: np.ndarray  # how many of its children's branches it holds alone
    cut_off: np.ndarray  # the nodes in those
    largest: np.ndarray  # and the largest of them


class _Core(NamedTuple):
    """The cards of the intact 2-core, laid end to end."""

    address: np.ndarray  # where each starts, and the last one stops
    neighbour: np.ndarray  # after the place for the time, the address of each neighbour
    edge: np.ndarray  # and the edge to it


class Search:
    """Call it with a mask of the kept edges. Each call overwrites the findings of the last."""

    def __init__(self, n: int, edges: np.ndarray) -> None:
        self.tail = edges.ravel().astype(np.uint32)  # unsigned indices spare a check for negative ones
        self.pieces = np.zeros(n, np.int32)  # into how many its removal splits each node's component
        self.root = np.zeros(n, np.int32)  # a number below n that names each node's component
        self.size = np.zeros(n, np.int32)  # of each node's component
        self.behind = np.zeros(len(edges), np.int32)  # for a bredge, the nodes on one side; otherwise 0
        self._place, self._core, self._trees = _renumbered(n, self.tail.view(np.int32))
        self._cards, self._stack = np.zeros((2, len(self._core.neighbour) + 1), np.uint32)
        self._time = np.arange(n, dtype=np.uint32)
        self._hanging = np.zeros(n, np.int64)
        self._rows = np.zeros((len(_Branches._fields), n + 1), np.uint32)

    def __call__(self, kept: np.ndarray) -> "Search":
        self._rows.fill(0)
        branches = _Branches(*self._rows)
        _fill_cards(self._core, kept, self._cards)
        _visit_core(self._core.address, self._cards, self._stack, self._time, branches)
        _visit_trees(*self._trees, kept, self._time, branches)
        _sum_up(branches)
        _read_nodes(self._place, self._time, branches, self.pieces, self.root, self.size, self._hanging)
        _read_edges(self.tail, kept, self._hanging, self.behind)
        return self

    def below(self) -> tuple[np.ndarray, np.ndarray]:
        """The pieces below each node in the search: all their nodes, and those of the largest."""
        branches, time = _Branches(*self._rows.view(np.int32)), self._time.take(self._place).astype(np.intp)
        return branches.cut_off.take(time), branches.largest.take(time)


def _renumbered(n: int, tail: np.ndarray) -> tuple[np.ndarray, _Core, list[np.ndarray]]:
    """The place of each node; the 2-core by place; and each tree node's parent and edge to it.

    The 2-core comes first, in runs of equal degree, which let the processor predict the inner loops.
    In a tree each node follows its parent, so its place can serve as the time of its visit.
    """
    leaves, degree, arc_sum = peel(n, tail)
    core = np.delete(np.arange(n), leaves)
    core = core[np.argsort(degree[core], kind="stable")]
    place = inverse(np.append(core, leaves[::-1]), n)
    ends = place.take(tail)
    core_arcs = np.flatnonzero(np.repeat(np.maximum(ends[::2], ends[1::2]) < len(core), 2))
    start, order = group_by(ends.take(core_arcs), len(core))
    out, to_parent = core_arcs.take(order), arc_sum.take(leaves[::-1])
    address = start.astype(np.int64) + np.arange(len(start))
    arcs = _unsigned((address.take(ends[out ^ 1]), out >> 1))
    cards = _Core(address.astype(np.uint32), *(np.insert(x, start[:-1], 0) for x in arcs))
    parents = ends[to_parent ^ 1], to_parent >> 1
    return place.astype(np.uint32), cards, _unsigned(parents)


def _unsigned(arrays: tuple[np.ndarray, ...]) -> list[np.ndarray]:
    return [x.astype(np.uint32) for x in arrays]


@kernel
def _fill_cards(core: _Core, kept: np.ndarray, cards: np.ndarray) -> None:
    """A lost neighbour is written, and then overwritten."""
    for i in range(core.address.size - 1):
        card = core.address[i]
        count = np.uint64(0)
        for s in range(card + ONE, np.uint64(core.address[i + 1])):
            cards[card + ONE + count] = core.neighbour[s]
            count += np.uint64(kept[core.edge[s]])
        cards[card] = UNSEEN + count


@kernel
def _visit_core(
    address: np.ndarray, cards: np.ndarray, stack: np.ndarray, time: np.ndarray, branches: _Branches
) -> None:
    """A node stacks its unseen neighbours. The others are its ancestors, and the latest is its parent."""
    now = 0
    for first in range(address.size - 1):
        stack[0] = address[first]
        depth = ONE
        while depth:
            depth -= ONE
            card = stack[depth]
            if cards[card] < UNSEEN:
                continue
            count = np.uint64(cards[card] - UNSEEN)
            cards[card] = earliest = now
            latest = ancestors = 0
            for s in range(card + ONE, card + ONE + count):
                seen = cards[cards[s]]
                stack[depth] = cards[s]
                depth += np.uint64(seen >= UNSEEN)
                ancestors += seen < UNSEEN
                earliest = seen if seen < earliest else earliest
                latest = most(latest, np.int32(seen))  # as which UNSEEN is negative
            branches.parent[now] = latest if ancestors else branches.parent.size - 1
            branches.low[now] = now + (earliest - now) * (ancestors > 1)
            now += 1
        time[first] = cards[address[first]]


@kernel
def _visit_trees(
    parent: np.ndarray, edge: np.ndarray, kept: np.ndarray, time: np.ndarray, branches: _Branches
) -> None:
    n = time.size
    for k in range(parent.size):
        now = np.uint32(n - parent.size + k)
        branches.parent[now] = n + (time[parent[k]] - n) * kept[edge[k]]
        branches.low[now] = now


@kernel
def _sum_up(branches: _Branches) -> None:
    """From the last visit back, each node reports to its parent."""
    parent, low, size, held, cut_off, largest = branches
    for step in range(parent.size - 1):
        t = np.uint32(parent.size - 2 - step)
        up = parent[t]
        size[t] += 1
        size[up] += size[t]
        low[up] = low[t] if low[t] < low[up] else low[up]
        is_held = low[t] >= up
        held[up] += is_held
        cut_off[up] += size[t] * is_held
        largest[up] = most(largest[up], size[t] * is_held)


@kernel
def _read_nodes(
    place: np.ndarray,
    time: np.ndarray,
    branches: _Branches,
    pieces: np.ndarray,
    root: np.ndarray,
    size: np.ndarray,
    hanging: np.ndarray,
) -> None:
    """`hanging` has the time in its high half, and the size of a branch that hangs by one edge in the low."""
    n = time.size
    first = branches.parent  # becomes the first node that was visited in each component
    for t in range(n):
        first[n] = t
        first[t] = first[first[t]]
    for i in range(n):
        t = time[place[i]]
        pieces[i] = branches.held[t] + (first[t] != t)
        size[i] = branches.size[first[t]]
        hanging[i] = np.int64(t) << 32 | np.int64(branches.size[t]) * (branches.low[t] == t)
        root[i] = first[t]


@kernel
def _read_edges(tail: np.ndarray, kept: np.ndarray, hanging: np.ndarray, behind: np.ndarray) -> None:
    """A kept edge is a bredge if its later end hangs by it."""
    for e in range(kept.size):
        later = most(hanging[tail[2 * e]], hanging[tail[2 * e + 1]])
        behind[e] = np.int32(later) * kept[e]
