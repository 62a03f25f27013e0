"""The sizes of the largest component and of the 2-core after each step of an attack."""

import numpy as np

from bredge._jit import kernel
from bredge.graphs.arcs import group_by, inverse
from bredge.graphs.network import Network
from bredge.graphs.sets import find
from bredge.solvers.attacks.remains import Remains, cut


def damage(net: Network, order: np.ndarray, on_nodes: bool) -> tuple[np.ndarray, np.ndarray]:
    """Both kinds of attack come down to a sequence of edges, since a node takes its edges with it."""
    step = inverse(order, len(order))
    if on_nodes:
        step = np.minimum(step[net.edges[:, 0]], step[net.edges[:, 1]])
    cut_before, sequence = group_by(step, len(order))

    remains = Remains.core_of(net)
    core = np.full(net.n_edges + 1, np.count_nonzero(remains.degree))
    _shrink_core(remains, sequence, core)

    largest = np.ones(net.n_edges + 1, np.int64)
    _regrow(
        remains.tail, sequence, np.arange(net.n_nodes, dtype=np.int32), np.ones(net.n_nodes, int), largest
    )
    nodes_left = net.n_nodes - np.arange(len(order) + 1) if on_nodes else net.n_nodes
    return np.minimum(largest[cut_before], nodes_left), core[cut_before]


@kernel
def _shrink_core(remains: Remains, sequence: np.ndarray, core: np.ndarray) -> None:
    for t in range(sequence.size):
        core[t + 1] = core[t] - cut(remains, sequence[t])


@kernel
def _regrow(
    tail: np.ndarray, sequence: np.ndarray, parent: np.ndarray, size: np.ndarray, largest: np.ndarray
) -> None:
    """Components are easier to join than to split, so the edges are put back in reverse order."""
    for t in range(sequence.size - 1, -1, -1):
        u = find(parent, tail[2 * sequence[t]])
        v = find(parent, tail[2 * sequence[t] + 1])
        if u != v:
            parent[v] = u
            size[u] += size[v]
        largest[t] = size[u] if size[u] > largest[t + 1] else largest[t + 1]
