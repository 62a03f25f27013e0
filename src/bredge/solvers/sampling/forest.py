"""Add the edges level by level (Kruskal's algorithm), and follow the largest component as it grows."""

from typing import NamedTuple

import numpy as np

from bredge._jit import helper, kernel, least
from bredge._lanes import AHEAD, prefetch
from bredge.solvers.sampling.levels import size_then_chance

STILL_A_ROOT = np.iinfo(np.int32).max
IN_FOREST = -1
FITS_IN_CACHE = 65_536  # nodes, roughly; with fewer, to fetch ahead costs more than it saves


class Components(NamedTuple):
    """A union-find forest. Paths are never shortened, so they keep the history."""

    parent: np.ndarray  # the root that each node was hung under
    since: np.ndarray  # and at which level
    size: np.ndarray  # of a root's component
    lowest: np.ndarray  # and its lowest node


class Merges(NamedTuple):
    """In the order in which they happened."""

    edge: np.ndarray  # which joined two components
    absorbed: np.ndarray  # the root of the smaller
    under: np.ndarray  # that of the larger
    offset: np.ndarray  # and its size until then


@helper
def prefetch_ancestors(parent: np.ndarray, ends: np.ndarray, k: int) -> None:
    """Of the ends to come: a far one itself, a nearer one's parent, and the nearest one's grandparent."""
    if parent.size > FITS_IN_CACHE and k + AHEAD < ends.size:
        prefetch(parent, ends[k + AHEAD])
        prefetch(parent, parent[ends[k + AHEAD // 2]])
        prefetch(parent, parent[parent[ends[k + AHEAD // 4]]])


@kernel
def grow(
    start: np.ndarray,
    ends: np.ndarray,
    lone: np.ndarray,
    key: np.uint64,
    components: Components,
    merges: Merges,
    joined: np.ndarray,
    largest: np.ndarray,
    extent: np.ndarray,
) -> int:
    """For each edge, the level at which its ends were `joined`; or IN_FOREST, if it joins them itself.

    Two nodes were joined by the latest link on the way from one to the other. At each level, `lone` is the
    best single node that appears, or −1; `largest` gets the root of the largest component, and `extent` its
    size. Returns the number of merges.
    """
    parent, since, size, lowest = components
    count = best = record = 0
    for level in range(start.size - 1):
        if lone[level] >= 0 and size_then_chance(1, lone[level], key) > record:
            best, record = lone[level], size_then_chance(1, lone[level], key)
        for at in range(start[level], start[level + 1]):
            prefetch_ancestors(parent, ends, 2 * at)
            prefetch_ancestors(parent, ends, 2 * at + 1)
            u, v = ends[2 * at], ends[2 * at + 1]
            while u != v and (since[u] != STILL_A_ROOT or since[v] != STILL_A_ROOT):
                earlier, later = (u, v) if since[u] <= since[v] else (v, u)
                joined[at] = since[earlier]
                u, v = parent[earlier], later
            if u == v:
                continue
            if size[u] < size[v]:
                u, v = v, u
            joined[at] = IN_FOREST
            merges.edge[count], merges.offset[count] = at, size[u]
            merges.absorbed[count], merges.under[count] = v, u
            count += 1
            parent[v], since[v] = u, level
            size[u] += size[v]
            lowest[u] = least(lowest[u], lowest[v])
            own = size_then_chance(size[u], lowest[u], key)
            best, record = (u, own) if own > record else (best, record)
        largest[level], extent[level] = best, record >> 32
    return count


@kernel
def line_up(components: Components, merges: Merges, position: np.ndarray, members: np.ndarray) -> None:
    """Put the nodes in a row, where each component of any level is a run that starts at its root."""
    taken = 0
    for i in range(position.size):
        position[i] = taken  # which stands only for a root
        taken += components.size[i] * (components.since[i] == STILL_A_ROOT)
    for k in range(merges.edge.size - 1, -1, -1):
        position[merges.absorbed[k]] = position[merges.under[k]] + merges.offset[k]
    for i in range(position.size):
        members[position[i]] = i


@kernel
def follow_largest(first: np.ndarray, extent: np.ndarray, members: np.ndarray, giant: np.ndarray) -> None:
    """Record who enters (+1) and leaves (−1) the largest component, whose run starts at `first`."""
    begin = end = 0  # of the run that is marked
    for level in range(giant.shape[0] - 1):
        if first[level] != begin:
            for k in range(begin, end):
                giant[level, members[k]] -= 1
            begin = end = first[level]
        for k in range(end, begin + extent[level]):
            giant[level, members[k]] += 1
        end = begin + extent[level]


@kernel
def best_lone_nodes(node_level: np.ndarray, key: np.uint64, record: np.ndarray, lone: np.ndarray) -> None:
    for i in range(node_level.size):
        own = size_then_chance(1, i, key)
        if own > record[node_level[i]]:
            record[node_level[i]] = own
            lone[node_level[i]] = i
