"""The search that finds every cut of one realisation: a breadth-first forest, which `tarjan_vishkin` reads.

A depth-first search would be shorter, but on a large network each of its steps waits for the memory.
Here the queue tells which nodes come next, and so the waits overlap.

Nodes go by the time of their visit. Only the 2-core is searched, since in a tree each node's parent is known
beforehand. Random edges make branches unpredictable, so the kernels avoid them by two tricks:

- *Load, then choose.* With both values at hand, `x if condition else y` compiles to no branch.
- *Write, then advance.* An entry is always written, and its list grows only if the entry is to stay.

A third trick, *packed times*, spares each edge two waits for the memory: see `_read_nodes`.
"""

import numpy as np

from bredge._jit import kernel, most
from bredge._lanes import AHEAD, prefetch
from bredge.graphs.arcs import group_by, inverse
from bredge.graphs.tarjan_vishkin import Branches, Findings, find_cuts, pieces_below
from bredge.graphs.trees import peel

UNSEEN = np.iinfo(np.int32).max
HALF = 32  # the bits in each half of a packed time
ONE, NEAR, MIDWAY, FAR = map(np.uint64, (1, 8, 16, 24))  # steps that keep an index unsigned


class Search:
    """Call it with a mask of the kept edges. Each call overwrites the findings of the last."""

    def __init__(self, n: int, edges: np.ndarray) -> None:
        self.tail = edges.ravel().astype(np.uint32)  # unsigned indices spare a check for negative ones
        self.pieces = np.zeros(n, np.int32)  # into how many its removal splits each node's component
        self.root = np.zeros(n, np.int32)  # a number below n that names each node's component
        self.size = np.zeros(n, np.int32)  # of each node's component
        self.behind = np.zeros(len(edges), np.int32)  # for a bredge, the nodes on one side; otherwise 0
        self._place, self._core, self._trees = _renumbered(n, self.tail.view(np.int32))
        self._start, self._queue = np.zeros((2, n + AHEAD), np.uint32)
        self._neighbour, self._chords = np.zeros((2, len(self._core[1]) + AHEAD), np.uint32)
        self._time = np.arange(n, dtype=np.uint32)
        self._branches = Branches(*np.zeros((3, n + 1), np.uint32))
        self._scratch = np.zeros((3, n + 1), np.uint32)
        self._findings = Findings(*np.zeros((len(Findings._fields), n + 1), np.uint32))
        self._packed = np.zeros(n, np.int64)

    def __call__(self, kept: np.ndarray) -> "Search":
        core_time = self._time[: len(self._core[0]) - 1]
        core_time.fill(UNSEEN)
        lists, parent = (self._start, self._neighbour), self._branches.parent
        _drop_lost_arcs(*self._core, kept, *lists)
        n_ends = _visit_core(*lists, self._queue, core_time, parent, self._chords)
        _visit_trees(*self._trees, kept, self._time, parent)
        find_cuts(self._branches, self._chords[:n_ends], self._scratch, self._findings)
        _read_nodes(self._place, self._time, self._findings, self.pieces, self.root, self.size, self._packed)
        _read_edges(self.tail, kept, self._packed, self.behind)
        return self

    def below(self) -> tuple[np.ndarray, np.ndarray]:
        """The pieces below each node in the search: all their nodes, and those of the largest."""
        cut_off, largest = pieces_below(self._branches, self._scratch)
        time = self._packed >> HALF
        return cut_off.take(time).view(np.int32), largest.take(time).view(np.int32)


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
    """Write, then advance: a lost arc is overwritten by the next."""
    count = np.uint64(0)
    for i in range(start.size - 1):
        for s in range(start[i], start[i + 1]):
            kept_neighbour[count] = neighbour[s]
            count += np.uint64(kept[edge[s]])
        kept_start[i + 1] = count


@kernel
def _visit_core(
    start: np.ndarray,
    neighbour: np.ndarray,
    queue: np.ndarray,
    time: np.ndarray,
    parent: np.ndarray,
    chords: np.ndarray,
) -> np.uint64:
    """List the two ends of each edge that stays out of the forest in `chords`, and return how many ends."""
    now = done = n_ends = np.uint64(0)
    for first in range(time.size):
        if time[first] != UNSEEN:
            continue
        time[first], queue[now], parent[now] = now, first, parent.size - 1
        now += ONE
        while done < now:
            if done + FAR < now:  # each fetch tells where the next one must go
                prefetch(start, queue[done + FAR])
                prefetch(neighbour, start[queue[done + MIDWAY]])
                for k in range(4):  # about one node's neighbours, without a loop of unpredictable length
                    prefetch(time, neighbour[start[queue[done + NEAR]] + np.uint64(k)])
            t, i = done, queue[done]
            done += ONE
            for s in range(start[i], start[i + ONE]):
                j = neighbour[s]
                seen = time[j]
                is_new = seen == UNSEEN
                is_chord = (t < seen) & (seen != UNSEEN)  # noted once, at its earlier end
                time[j] = now if is_new else seen
                queue[now], parent[now] = j, t  # write, then advance
                now += np.uint64(is_new)
                chords[n_ends], chords[n_ends + ONE] = t, seen  # and again
                n_ends += np.uint64(2 * is_chord)
    return n_ends


@kernel
def _visit_trees(
    upper: np.ndarray, edge: np.ndarray, kept: np.ndarray, time: np.ndarray, parent: np.ndarray
) -> None:
    """A tree's node hangs on the one above it if their edge is kept, and otherwise begins a component."""
    first_time = time.size - upper.size  # they come after the 2-core
    no_parent = np.uint32(time.size)
    for k in range(upper.size):
        above = time[upper[k]]  # load, then choose
        parent[np.uint32(first_time + k)] = above if kept[edge[k]] else no_parent


@kernel
def _read_nodes(
    place: np.ndarray,
    time: np.ndarray,
    found: Findings,
    pieces: np.ndarray,
    root: np.ndarray,
    size: np.ndarray,
    packed: np.ndarray,
) -> None:
    """A packed time has the node's time in its high half, and in its low half what hangs there by a bredge.

    So the larger of two belongs to the later node, and brings that node's finding along.
    """
    for i in range(time.size):
        t = time[place[i]]
        pieces[i], root[i], size[i] = found.pieces[t], found.root[t], found.size[t]
        packed[i] = np.int64(t) << HALF | found.hanging[t]


@kernel
def _read_edges(tail: np.ndarray, kept: np.ndarray, packed: np.ndarray, behind: np.ndarray) -> None:
    """A kept edge is a bredge if its later end hangs by it."""
    for e in range(kept.size):
        later = most(packed[tail[2 * e]], packed[tail[2 * e + 1]])
        hanging = np.int32(later)  # its low half
        behind[e] = hanging if kept[e] else np.int32(0)
