"""The largest strong component that is left by each removal, after Georgiadis, Italiano and Parotsidis.

See "Strong connectivity in directed graphs under failures, with applications", doi:10.1137/19M1258530.

Take any root. Its piece keeps all but what the removed node or edge dominates, in either direction. Each
other piece is the *loop* of a dominated node w: those of w's descendants in the search that can return to
it among themselves.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import helper, kernel, most
from bredge.graphs.sets import find
from bredge.solvers.directed.components import Lists
from bredge.solvers.directed.dominators import NOBODY, dominators


class _Dominated(NamedTuple):
    """For each node and then each edge: the range of places that it dominates, and the largest loop there."""

    first: np.ndarray
    size: np.ndarray
    largest_loop: np.ndarray


def largest_left(n: int, tail: np.ndarray, head: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each node and for each edge of a strongly connected network."""
    out, into = Lists.of(n, tail, head), Lists.of(n, head, tail)
    ahead, behind = _dominated(out, into), _dominated(into, out)
    with_root = n - ahead.size - behind.size + _in_both(n, ahead, behind)
    largest = np.maximum(with_root, np.maximum(ahead.largest_loop, behind.largest_loop))
    return largest[:n], largest[n:]


def _dominated(out: Lists, into: Lists) -> _Dominated:
    n, m = len(out.start) - 1, len(out.head)
    tree = dominators(np.zeros(1, np.int64), out, into)
    ancestor, merged = np.tile(np.arange(n, dtype=np.int32), (2, 1))
    waiting, entering, pending = np.full((3, n), NOBODY, np.int32)
    loop, below = np.ones(n, np.int32), np.zeros(n, np.int32)
    sources = tree.number.take(into.head)
    targets = np.repeat(tree.number, np.diff(into.start))
    lists = waiting, entering, np.empty(m, np.int32)
    _loops(tree.node, tree.parent, into.start, sources, targets, ancestor, merged, *lists, pending, loop)
    _largest_below(tree.idom, loop, below)

    found = np.zeros((3, n + m), np.int32)
    found[:, tree.node] = tree.first, tree.size, below
    w = np.flatnonzero(tree.edge != NOBODY)
    found[:, n + tree.edge[w]] = tree.first[w], tree.size[w], np.maximum(loop, below)[w]
    return _Dominated(*found)


@helper
def _push(top: np.ndarray, following: np.ndarray, w: int, edge: int) -> None:
    following[edge] = top[w]
    top[w] = edge


@helper
def _pop(top: np.ndarray, following: np.ndarray, w: int) -> int:
    edge = top[w]
    top[w] = following[edge]
    return edge


@kernel
def _loops(
    node: np.ndarray,
    parent: np.ndarray,
    start: np.ndarray,
    sources: np.ndarray,
    targets: np.ndarray,
    ancestor: np.ndarray,
    merged: np.ndarray,
    waiting: np.ndarray,
    entering: np.ndarray,
    following: np.ndarray,
    pending: np.ndarray,
    loop: np.ndarray,
) -> None:
    """From the last node back, search against the edges, and merge all that is found into the node's loop.

    An edge is `waiting` at the latest common ancestor of its ends. From there on it may be used, and is
    listed as `entering` the loop that holds its target.
    """
    for w in range(node.size - 1, -1, -1):
        for edge in range(start[node[w]], start[node[w] + 1]):
            _push(waiting, following, find(ancestor, sources[edge]), edge)
        while waiting[w] != NOBODY:
            edge = _pop(waiting, following, w)
            _push(entering, following, find(merged, targets[edge]), edge)
        pending[0], count = w, 1
        while count:
            v = pending[count - 1]
            if entering[v] == NOBODY:
                count -= 1
                continue
            u = find(merged, sources[_pop(entering, following, v)])
            if u != w:
                merged[u] = w
                loop[w] += loop[u]
                pending[count] = u
                count += 1
        ancestor[w] = parent[w]


@kernel
def _largest_below(idom: np.ndarray, loop: np.ndarray, below: np.ndarray) -> None:
    for w in range(idom.size - 1, 0, -1):
        below[idom[w]] = most(below[idom[w]], most(below[w], loop[w]))


def _in_both(n: int, ahead: _Dominated, behind: _Dominated) -> np.ndarray:
    """Each node is a point, at its two places. This counts the points in the rectangle of two ranges."""
    asked = np.flatnonzero((ahead.size > 0) & (behind.size > 0))
    left, bottom = ahead.first[asked], behind.first[asked]
    right, top = left + ahead.size[asked], bottom + behind.size[asked]
    x, y = np.concatenate([right, left, right, left]), np.concatenate([top, top, bottom, bottom])
    heights = np.empty(n, np.int32)
    heights[ahead.first[:n]] = behind.first[:n]
    corners = np.zeros((4, len(asked)), np.int32)
    _count_below(heights, x, y, np.argsort(x), np.zeros(n + 1, np.int32), corners.ravel())
    found = np.zeros_like(ahead.size)
    found[asked] = corners[0] - corners[1] - corners[2] + corners[3]
    return found


@kernel
def _count_below(
    heights: np.ndarray, x: np.ndarray, y: np.ndarray, by_x: np.ndarray, sums: np.ndarray, out: np.ndarray
) -> None:
    """How many of the first x heights are below y. `sums` is a Fenwick tree of those passed so far."""
    passed = 0
    for k in range(by_x.size):
        question = by_x[k]
        while passed < x[question]:
            at = heights[passed] + 1
            while at < sums.size:
                sums[at] += 1
                at += at & -at
            passed += 1
        at = y[question]
        while at:
            out[question] += sums[at]
            at -= at & -at
