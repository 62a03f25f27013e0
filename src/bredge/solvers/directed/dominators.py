"""Dominators, by the algorithm of Lengauer and Tarjan (1979) without recursion.

A node or an edge *dominates* w if every path from the root to w runs through it. The nearest node
that does is w's parent in the dominator tree. Inside the kernels, nodes go by their order in a
depth-first search, in which a node's dominators all come before it.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import helper, kernel
from bredge._lanes import AHEAD, prefetch
from bredge.solvers.directed.components import Lists

NOBODY = -1


class Dominators(NamedTuple):
    """The dominator tree. `number` gives each node's place in the search, by which the other arrays go."""

    number: np.ndarray
    node: np.ndarray
    parent: np.ndarray  # in the search
    idom: np.ndarray  # the parent in the dominator tree
    first: np.ndarray  # what a node dominates, itself included, has the places first to first + size
    size: np.ndarray
    edge: np.ndarray  # the edge into a node that dominates it, or NOBODY


def dominators(roots: np.ndarray, out: Lists, into: Lists) -> Dominators:
    """Every node must be reached from exactly one root."""
    n = len(out.start) - 1
    number, node, parent, ancestor, bucket, following, idom, path = np.full((8, n), NOBODY, np.int32)
    _number(roots, out.start, out.head, out.start.copy(), number, node, parent)
    sources = number.take(into.head)
    semi, best = np.tile(np.arange(n, dtype=np.int32), (2, 1))
    _dominator_tree(node, parent, into.start, sources, semi, best, ancestor, bucket, following, idom, path)
    first, size, edge = np.zeros(n, np.int32), np.ones(n, np.int32), np.full(n, NOBODY, np.int32)
    _dominating_edges(node, idom, into.start, into.edge, sources, first, size, path, edge)
    return Dominators(number, node, parent, idom, first, size, edge)


@kernel
def _number(
    roots: np.ndarray,
    start: np.ndarray,
    head: np.ndarray,
    cursor: np.ndarray,
    number: np.ndarray,
    node: np.ndarray,
    parent: np.ndarray,
) -> None:
    count = 0
    for r in range(roots.size):
        v = count
        node[v], number[roots[r]] = roots[r], v
        count += 1
        while v != NOBODY:
            i = node[v]
            s, end = cursor[i], start[i + 1]
            while s < end and number[head[s]] != NOBODY:
                s += 1
            cursor[i] = s + 1
            if s >= end:
                v = parent[v]
                continue
            node[count], number[head[s]], parent[count] = head[s], count, v
            v = count
            count += 1


@helper
def _least_on_path(v: int, semi: np.ndarray, best: np.ndarray, ancestor: np.ndarray, path: np.ndarray) -> int:
    """Among v and its ancestors linked so far, the one with the earliest semidominator. Shortens the path."""
    depth, u = 0, v
    while ancestor[u] != NOBODY and ancestor[ancestor[u]] != NOBODY:
        path[depth] = u
        depth += 1
        u = ancestor[u]
    for step in range(depth - 1, -1, -1):
        u = path[step]
        if semi[best[ancestor[u]]] < semi[best[u]]:
            best[u] = best[ancestor[u]]
        ancestor[u] = ancestor[ancestor[u]]
    return best[v]


@kernel
def _dominator_tree(
    node: np.ndarray,
    parent: np.ndarray,
    start: np.ndarray,
    sources: np.ndarray,
    semi: np.ndarray,
    best: np.ndarray,
    ancestor: np.ndarray,
    bucket: np.ndarray,
    following: np.ndarray,
    idom: np.ndarray,
    path: np.ndarray,
) -> None:
    """w's semidominator is the earliest node with a path to w through nodes later than w only."""
    for w in range(node.size - 1, -1, -1):
        if w >= AHEAD // 2:  # the first fetch tells where the second must go
            prefetch(start, node[w - AHEAD // 2])
            prefetch(sources, start[node[w - AHEAD // 4]])
        if parent[w] == NOBODY:
            continue
        for s in range(start[node[w]], start[node[w] + 1]):
            u = sources[s]
            if u > w:  # an earlier node is not linked yet, and stands for itself
                u = _least_on_path(u, semi, best, ancestor, path)
            if semi[u] < semi[w]:
                semi[w] = semi[u]
        following[w], bucket[semi[w]] = bucket[semi[w]], w
        ancestor[w] = parent[w]
        while bucket[parent[w]] != NOBODY:  # those whose semidominator is w's parent
            v = bucket[parent[w]]
            bucket[parent[w]] = following[v]
            u = _least_on_path(v, semi, best, ancestor, path)
            idom[v] = u if semi[u] < semi[v] else parent[w]
    for w in range(node.size):
        if parent[w] != NOBODY and idom[w] != semi[w]:
            idom[w] = idom[idom[w]]


@kernel
def _dominating_edges(
    node: np.ndarray,
    idom: np.ndarray,
    start: np.ndarray,
    edges: np.ndarray,
    sources: np.ndarray,
    first: np.ndarray,
    size: np.ndarray,
    next_free: np.ndarray,
    dominating: np.ndarray,
) -> None:
    """An edge into w dominates w if it is the only one from a node that w does not dominate.

    The nodes that w dominates get the places first[w] to first[w] + size[w], which makes that quick to ask.
    """
    for w in range(node.size - 1, -1, -1):
        if idom[w] != NOBODY:
            size[idom[w]] += size[w]
    for w in range(node.size):
        if idom[w] != NOBODY:
            first[w] = next_free[idom[w]]
            next_free[idom[w]] += size[w]
        next_free[w] = first[w] + 1
    for w in range(node.size):
        if w + AHEAD // 2 < node.size:
            prefetch(start, node[w + AHEAD // 2])
            prefetch(sources, start[node[w + AHEAD // 4]])
            prefetch(edges, start[node[w + AHEAD // 4]])
        from_outside, edge = 0, NOBODY
        for s in range(start[node[w]], start[node[w] + 1]):
            is_outside = (first[sources[s]] < first[w]) | (first[sources[s]] >= first[w] + size[w])
            from_outside += is_outside
            edge = edges[s] if is_outside else edge
        dominating[w] = edge if from_outside == 1 else NOBODY
