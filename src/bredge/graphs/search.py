"""The depth-first search of Hopcroft and Tarjan, which finds every cut of one realisation.

Nodes go by the time of their visit. `low` is the earliest visit that can be reached from a node or its
descendants by one edge off the search tree. If that is no earlier than the parent, the parent holds that
branch alone; if it is later, so does the edge to the parent.

Only the 2-core is searched, since in a tree each node's parent is known beforehand. The kernels multiply
by a condition where they could branch on it, because random edges make branches unpredictable.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import kernel, most
from bredge.graphs.arcs import group_by, inverse
from bredge.graphs.trees import peel

UNSEEN = np.iinfo(np.int32).max


class _Branches(NamedTuple):
    """The search tree, by the time of the visit. The parent of a first node is a last, spare row."""

    parent: np.ndarray
    low: np.ndarray
    size: np.ndarray  # of the branch from this node down
    held: np.ndarray  # how many of its children's branches it holds alone
    cut_off: np.ndarray  # the nodes in those
    largest: np.ndarray  # and the largest of them


class Search:
    """Call it with a mask of the kept edges. Each call overwrites the findings of the last."""

    def __init__(self, n: int, edges: np.ndarray) -> None:
        self.tail = edges.ravel().astype(np.uint32)  # unsigned indices spare a check for negative ones
        self.pieces = np.zeros(n, np.int32)  # into how many its removal splits each node's component
        self.root = np.zeros(n, np.int32)  # a number below n that names each node's component
        self.size = np.zeros(n, np.int32)  # of each node's component
        self.behind = np.zeros(len(edges), np.int32)  # for a bredge, the nodes on one side; otherwise 0
        self._place, self._core, self._trees = _renumbered(n, self.tail.view(np.int32))
        self._start, self._neighbour, self._stack = np.zeros((3, max(n, 2 * len(edges)) + 1), np.uint32)
        self._time = np.arange(n, dtype=np.uint32)
        self._hanging = np.zeros(n, np.int64)
        self._rows = np.zeros((len(_Branches._fields), n + 1), np.uint32)

    def __call__(self, kept: np.ndarray) -> "Search":
        core_time = self._time[: len(self._core[0]) - 1]
        core_time.fill(UNSEEN)
        self._rows.fill(0)
        branches = _Branches(*self._rows)
        _drop_lost_arcs(*self._core, kept, self._start, self._neighbour)
        _visit_core(self._start, self._neighbour, self._stack, core_time, branches)
        _visit_trees(*self._trees, kept, self._time, branches)
        _sum_up(branches)
        _read_nodes(self._place, self._time, branches, self.pieces, self.root, self.size, self._hanging)
        _read_edges(self.tail, kept, self._hanging, self.behind)
        return self

    def below(self) -> tuple[np.ndarray, np.ndarray]:
        """The pieces below each node in the search: all their nodes, and those of the largest."""
        branches, time = _Branches(*self._rows.view(np.int32)), self._time.take(self._place).astype(np.intp)
        return branches.cut_off.take(time), branches.largest.take(time)


def _renumbered(n: int, tail: np.ndarray) -> tuple[np.ndarray, list[np.ndarray], list[np.ndarray]]:
    """The place of each node; the arcs of the 2-core by place; and each tree node's parent and edge to it.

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
    core_arcs_by_place = start, ends[out ^ 1], out >> 1  # as lists of neighbours, with the edge to each
    parents = ends[to_parent ^ 1], to_parent >> 1
    return place.astype(np.uint32), _unsigned(core_arcs_by_place), _unsigned(parents)


def _unsigned(arrays: tuple[np.ndarray, ...]) -> list[np.ndarray]:
    return [x.astype(np.uint32) for x in arrays]


@kernel
def _drop_lost_arcs(
    start: np.ndarray,
    neighbour: np.ndarray,
    edge: np.ndarray,
    kept: np.ndarray,
    kept_start: np.ndarray,
    kept_neighbour: np.ndarray,
) -> None:
    """A lost arc is written, and then overwritten."""
    count = np.uint64(0)
    for i in range(start.size - 1):
        for s in range(start[i], start[i + 1]):
            kept_neighbour[count] = neighbour[s]
            count += np.uint64(kept[edge[s]])
        kept_start[i + 1] = count


@kernel
def _visit_core(
    start: np.ndarray, neighbour: np.ndarray, stack: np.ndarray, time: np.ndarray, branches: _Branches
) -> None:
    """A node stacks its unseen neighbours. The others are its ancestors, and the latest is its parent."""
    now = 0
    for first in range(time.size):
        stack[0] = first
        depth = np.uint64(1)
        while depth:
            depth -= np.uint64(1)
            i = stack[depth]
            if time[i] != UNSEEN:
                continue
            time[i] = earliest = now
            latest = ancestors = 0
            for s in range(start[i], start[i + 1]):
                seen = time[neighbour[s]]
                stack[depth] = neighbour[s]
                depth += np.uint64(seen == UNSEEN)
                ancestors += seen != UNSEEN
                earliest = seen if seen < earliest else earliest
                latest = most(latest, (seen + 1) & UNSEEN)  # which turns UNSEEN into 0
            branches.parent[now] = latest - 1 if ancestors else branches.parent.size - 1
            branches.low[now] = now + (earliest - now) * (ancestors > 1)
            now += 1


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
