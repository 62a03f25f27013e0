"""Add the edges level by level (Kruskal's algorithm), and follow the largest component as it grows."""

import numpy as np

from bredge._jit import helper, kernel
from bredge.solvers.sampling.levels import size_then_chance

STILL_A_ROOT = np.iinfo(np.int32).max
IN_FOREST = -1


@kernel
def grow(
    start: np.ndarray,
    ends: np.ndarray,
    parent: np.ndarray,
    since: np.ndarray,
    size: np.ndarray,
    joined: np.ndarray,
    absorbed: np.ndarray,
) -> None:
    """For each edge, the level at which its ends were `joined`; or IN_FOREST, if it joins them itself.

    The smaller component hangs its root under the larger one's, and `since` keeps the level of that.
    Paths are never shortened, so they keep the history: two nodes were joined by the latest link
    on the way from one to the other. `absorbed` lists the roots in the order in which they were hung.
    """
    merges = 0
    for level in range(start.size - 1):
        for at in range(start[level], start[level + 1]):
            u, v = ends[2 * at], ends[2 * at + 1]
            while u != v and (since[u] != STILL_A_ROOT or since[v] != STILL_A_ROOT):
                earlier, later = (u, v) if since[u] <= since[v] else (v, u)
                joined[at] = since[earlier]
                u, v = parent[earlier], later
            if u != v:
                if size[u] < size[v]:
                    u, v = v, u
                parent[v] = u
                since[v] = level
                size[u] += size[v]
                joined[at] = IN_FOREST
                absorbed[merges] = v
                merges += 1


@kernel
def follow_largest(
    absorbed: np.ndarray,
    parent: np.ndarray,
    since: np.ndarray,
    lone: np.ndarray,
    key: np.uint64,
    size: np.ndarray,
    lowest: np.ndarray,
    following: np.ndarray,
    last: np.ndarray,
    giant: np.ndarray,
    total: np.ndarray,
) -> None:
    """Replay the merges, and record in `giant` who enters (+1) and leaves (−1) the largest component.

    Each component lists its members from its root on, newcomers last, so only those need marking.
    `lone` is the best single node that appears at each level, or −1. `total` gets the change in size.
    """
    best = head = marked = -1  # the largest component; its root at the last level; the last one marked
    record = merges = 0
    for level in range(giant.shape[0] - 1):
        if lone[level] >= 0 and size_then_chance(1, lone[level], key) > record:
            best = lone[level]
            record = size_then_chance(1, best, key)
        while merges < absorbed.size and since[absorbed[merges]] == level:
            v = absorbed[merges]
            u = parent[v]
            merges += 1
            size[u] += size[v]
            if lowest[v] < lowest[u]:
                lowest[u] = lowest[v]
            following[last[u]] = v
            last[u] = last[v]
            own = size_then_chance(size[u], lowest[u], key)
            best, record = (u, own) if own > record else (best, record)
        if best != head:
            if head >= 0:
                giant[level, head] -= 1
                _mark(following, head, marked, giant, level, -1)
            head = marked = best
            giant[level, head] += 1
        if head >= 0:
            _mark(following, marked, last[head], giant, level, 1)
            marked = last[head]
            total[level] += size[head]
            total[level + 1] -= size[head]


@helper
def _mark(following: np.ndarray, after: int, final: int, giant: np.ndarray, level: int, change: int) -> None:
    while after != final:
        after = following[after]
        giant[level, after] += change


@kernel
def best_lone_nodes(node_level: np.ndarray, key: np.uint64, record: np.ndarray, lone: np.ndarray) -> None:
    for i in range(node_level.size):
        own = size_then_chance(1, i, key)
        if own > record[node_level[i]]:
            record[node_level[i]] = own
            lone[node_level[i]] = i
