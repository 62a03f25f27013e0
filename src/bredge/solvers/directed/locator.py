"""Strong articulation points and strong bridges, after Italiano, Laura and Santaroni (2012).

Take any root in a strong component. Removing something else splits the component just when it cuts a
node off from the root, in one direction or the other: when it is a dominator, in the network or in
its reverse. The root itself takes one more search.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import kernel
from bredge.solvers.directed.components import Lists, strong_components
from bredge.solvers.directed.dominators import NOBODY, Dominators, dominators


class StrongCuts(NamedTuple):
    articulation: np.ndarray
    bredge: np.ndarray
    root: np.ndarray  # a representative of each node's strong component


def strong_cuts(n: int, tail: np.ndarray, head: np.ndarray) -> StrongCuts:
    """The ends are contiguous arrays of int32."""
    root, _ = strong_components(Lists.of(n, tail, head))
    # Only the edges within a component matter, and only the nodes that have some.
    place, nodes = np.full((2, n), NOBODY, np.int32)
    inner, u, v = np.empty((3, len(tail)), np.int32)
    n_nodes, n_edges = _within_components(root, tail, head, place, nodes, inner, u, v)
    nodes, u, v = nodes[:n_nodes], u[:n_edges], v[:n_edges]
    roots = np.flatnonzero(root.take(nodes) == nodes)

    found = StrongCuts(np.zeros(n, bool), np.zeros(len(tail), bool), root)
    out, into = Lists.of(n_nodes, u, v), Lists.of(n_nodes, v, u)
    ahead, behind = dominators(roots, out, into), dominators(roots, into, out)
    for tree in ahead, behind:
        _mark_dominators(tree, nodes, inner, found.articulation, found.bredge)
    _mark_roots(roots, ahead, into, nodes, np.zeros(n_nodes, bool), place, found.articulation)
    return found


@kernel
def _within_components(
    root: np.ndarray,
    tail: np.ndarray,
    head: np.ndarray,
    place: np.ndarray,
    nodes: np.ndarray,
    edges: np.ndarray,
    u: np.ndarray,
    v: np.ndarray,
) -> tuple[int, int]:
    """List those `edges` and `nodes`, and return their numbers. u and v are the ends' `place` among them."""
    n_edges = n_nodes = 0
    for e in range(tail.size):
        edges[n_edges] = e  # and overwritten if it is not wanted, which is quicker than a branch
        n_edges += (root[tail[e]] == root[head[e]]) & (tail[e] != head[e])
    for k in range(n_edges):
        place[tail[edges[k]]] = 0
    for i in range(root.size):
        is_wanted = place[i] != NOBODY
        place[i], nodes[n_nodes] = n_nodes, i
        n_nodes += is_wanted
    for k in range(n_edges):
        u[k], v[k] = place[tail[edges[k]]], place[head[edges[k]]]
    return n_nodes, n_edges


@kernel
def _mark_dominators(
    tree: Dominators, nodes: np.ndarray, edges: np.ndarray, articulation: np.ndarray, bredge: np.ndarray
) -> None:
    for w in range(tree.node.size):
        articulation[nodes[tree.node[w]]] |= (tree.size[w] > 1) & (tree.idom[w] != NOBODY)
        if tree.edge[w] != NOBODY:
            bredge[edges[tree.edge[w]]] = True


@kernel
def _mark_roots(
    roots: np.ndarray,
    ahead: Dominators,
    into: Lists,
    nodes: np.ndarray,
    seen: np.ndarray,
    queue: np.ndarray,
    articulation: np.ndarray,
) -> None:
    """Without its root a component holds together if the search's second node reaches all, and all reach it.

    The first is so if no later node hangs on the root in the search. For the second we search backwards.
    """
    for r in range(roots.size):
        top = ahead.number[roots[r]]
        others = ahead.size[top] - 1
        queue[0] = ahead.node[top + 1]
        seen[roots[r]] = seen[queue[0]] = True
        done, reached = 0, 1
        while done < reached:
            i = queue[done]
            done += 1
            if done > 1 and ahead.parent[ahead.number[i]] == top:
                reached = 0
                break
            for s in range(into.start[i], into.start[i + 1]):
                queue[reached] = into.head[s]
                reached += not seen[into.head[s]]
                seen[into.head[s]] = True
        articulation[nodes[roots[r]]] = reached < others
