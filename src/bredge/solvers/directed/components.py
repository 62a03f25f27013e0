"""Strong components, by Tarjan's search without recursion."""

from typing import NamedTuple

import numpy as np

from bredge._jit import kernel
from bredge._lanes import prefetch

CLOSED = 2**31 - 1  # later than any visit, so that a finished component lowers nobody


class Lists(NamedTuple):
    """The edges that leave node i are edge[start[i]:start[i + 1]], and lead to the same slice of `head`."""

    start: np.ndarray
    edge: np.ndarray
    head: np.ndarray

    @classmethod
    def of(cls, n: int, tail: np.ndarray, head: np.ndarray) -> "Lists":
        lists = cls(np.zeros(n + 1, np.int32), *np.empty((2, len(tail)), np.int32))
        _sort_by_tail(*(np.require(x, np.int32, ["C", "W"]) for x in (tail, head)), *lists)
        return lists


@kernel
def _sort_by_tail(
    tail: np.ndarray, head: np.ndarray, start: np.ndarray, edge: np.ndarray, sorted_head: np.ndarray
) -> None:
    """A counting sort. Each list is filled from its end, which leaves `start` at its beginning."""
    for e in range(tail.size):
        start[tail[e]] += 1
    for i in range(1, start.size):
        start[i] += start[i - 1]
    for e in range(tail.size - 1, -1, -1):
        slot = start[tail[e]] - 1
        start[tail[e]] = slot
        edge[slot] = e
        sorted_head[slot] = head[e]


def strong_components(out: Lists) -> tuple[np.ndarray, np.ndarray]:
    """For each node, a representative of its component; and the nodes, each after those that it leads to.

    Within a loop that order cannot hold for every edge, but it does for those of the search.
    """
    n = len(out.start) - 1
    root = np.full(n, -1, np.int32)
    finished, visit, low, parent, waiting = np.zeros((5, n), np.int32)
    _tarjan(out.start, out.head, out.start.copy(), visit, low, parent, waiting, root, finished)
    return root, finished


@kernel
def _tarjan(
    start: np.ndarray,
    head: np.ndarray,
    cursor: np.ndarray,
    visit: np.ndarray,
    low: np.ndarray,
    parent: np.ndarray,
    waiting: np.ndarray,
    root: np.ndarray,
    finished: np.ndarray,
) -> None:
    """A node that reaches no earlier one closes a component: itself, and all `waiting` above it."""
    clock = n_waiting = n_finished = 0
    for top in range(root.size):
        i = top if not visit[top] else -1
        parent[top] = -1
        while i >= 0:
            if not visit[i]:
                clock += 1
                visit[i] = low[i] = clock
                waiting[n_waiting] = i
                n_waiting += 1
                for s in range(start[i], start[i + 1]):  # so that the waits for all neighbours overlap
                    prefetch(head, start[head[s]])
                    prefetch(visit, head[s])
                    prefetch(low, head[s])
                    prefetch(cursor, head[s])
            s, end, lowest = cursor[i], start[i + 1], low[i]
            while s < end and visit[head[s]]:
                lowest = low[head[s]] if low[head[s]] < lowest else lowest
                s += 1
            cursor[i], low[i] = s, lowest
            if s < end:  # go down, and look along this edge again on coming back
                parent[head[s]] = i
                i = head[s]
                continue
            while lowest == visit[i] and root[i] < 0:
                n_waiting -= 1
                root[waiting[n_waiting]] = i
                low[waiting[n_waiting]] = CLOSED
            finished[n_finished] = i
            n_finished += 1
            i = parent[i]
