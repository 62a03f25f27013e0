"""g, a and b of a directed network, from the chances u of reaching and v of being reached.

With u_{i∖j} and v_{j∖i} the same without the edge i→j,

    g_i = u_i v_i
    b_{i→j} = v_i u_j (1 − u_{i∖j} v_{j∖i})
    a_i = g_i − [Π_{j→i} (1 − p v_j (1 − u_{j∖i})) − (1 − v_i)]
              × [Π_{i→j} (1 − p u_j (1 − v_{j∖i})) − (1 − u_i)].

An edge is a strong bridge if it lies in the giant component, and one of its ends needs it. Each bracket
is the chance that i is joined to the giant component on that side, and that no neighbour there needs i.
A two-way edge is a loop of length two, and like every short loop it is ignored.

A path between two nodes of a strong component never leaves it, so only the edges within the strong
components of the intact network enter. With the others, the equations would count a node that is reached
from one giant and reaches another, though it lies in neither.
"""

from typing import Any

import numpy as np

from bredge._jit import kernel
from bredge._lanes import Lanes, rows
from bredge.graphs.arcs import inverse
from bredge.graphs.components import label_components
from bredge.graphs.draft import pair_keys
from bredge.graphs.network import Network
from bredge.solvers.directed.components import Lists, strong_components
from bredge.solvers.directed.reach import Reach
from bredge.solvers.messages.linear import DENSE
from bredge.solvers.messages.sweep import either


def two_way_edges(net: Network) -> int:
    """How many edges have their reverse in the network too."""
    pairs = pair_keys(net.edges, net.n_nodes, ordered=False)
    is_upwards = net.edges[:, 0] < net.edges[:, 1]
    keys = np.sort(2 * pairs + is_upwards)  # so the two directions of a pair differ in the last bit alone
    is_turn = (keys[1:] ^ keys[:-1]) == 1
    first_keys = keys[:-1][is_turn]
    copies = np.searchsorted(keys, first_keys + 2) - np.searchsorted(keys, first_keys)  # parallel ones too
    return int(copies.sum())


class DirectedSolver:
    """Solves on the `nodes` and `edges` that lie on a loop. All others have g = a = b = 0."""

    def __init__(self, net: Network) -> None:
        self.net = net
        tail, head = net.edges.T
        root, _ = strong_components(Lists.of(net.n_nodes, tail, head))
        self.edges = np.flatnonzero(root[tail] == root[head])
        self.nodes = np.flatnonzero(np.bincount(tail[self.edges]))
        self.tail, self.head = inverse(self.nodes, net.n_nodes).take(net.edges[self.edges]).T
        self.out = Lists.of(len(self.nodes), self.tail, self.head)
        self.into = Lists.of(len(self.nodes), self.head, self.tail)
        self.reach = Reach(self.tail, self.head, _regions(net, root, self.nodes))

    def __call__(self, p: Any) -> tuple[dict[str, np.ndarray], np.ndarray, np.ndarray]:
        """For one p or eight: the quantities, whether they converged, and the sweeps."""
        kept = np.array([p], float)
        powers = np.array([np.ones_like(p), p], float)
        u, v, converged, sweeps = self.reach(powers)
        u_without, v_without = rows(len(self.tail), kept), rows(len(self.tail), kept)
        _without_each_edge(*self.out, kept, u, u_without)
        _without_each_edge(*self.into, kept, v, v_without)
        safe_out, safe_in = rows(len(u), kept), rows(len(u), kept)
        _joined_and_not_needed(*self.out, kept, u, v_without, safe_out)
        _joined_and_not_needed(*self.into, kept, v, u_without, safe_in)
        in_giant = v.take(self.tail, axis=0) * u.take(self.head, axis=0)
        g, a, b = (rows(count, kept) for count in (self.net.n_nodes, self.net.n_nodes, self.net.n_edges))
        g[self.nodes] = u * v
        a[self.nodes] = np.maximum(u * v - safe_in * safe_out, 0)
        b[self.edges] = in_giant * (1 - u_without * v_without)
        found = {"giant": g, "articulation": a, "bredge": b}
        return found, converged, sweeps


def _regions(net: Network, root: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """For each of these nodes, the region in which it is iterated.

    A small strong component is a region, since Newton's method is cheap on it. Larger ones that hang together
    are pooled, so that only their slow spots go to that method, as patches.
    """
    is_small = np.bincount(root)[root] <= DENSE
    pool = net.n_nodes + label_components(net.n_nodes, *net.edges.T)
    return np.unique(np.where(is_small, root, pool)[nodes], return_inverse=True)[1]


@kernel
def _without_each_edge(
    start: np.ndarray, edge: np.ndarray, head: np.ndarray, kept: Lanes, u: Lanes, without: Lanes
) -> None:
    """u_{i∖j} for each edge, from the neighbours before it and those after it."""
    p = kept[0]
    for i in range(start.size - 1):
        before = after = 0.0 * p
        for s in range(start[i], start[i + 1]):
            without[edge[s]] = before
            before = either(before, p * u[head[s]])
        for s in range(start[i + 1] - 1, start[i] - 1, -1):
            without[edge[s]] = either(without[edge[s]], after)
            after = either(after, p * u[head[s]])


@kernel
def _joined_and_not_needed(
    start: np.ndarray, edge: np.ndarray, head: np.ndarray, kept: Lanes, u: Lanes, v_without: Lanes, out: Lanes
) -> None:
    """One bracket of a_i."""
    p = kept[0]
    for i in range(start.size - 1):
        nobody_needs_it = nobody_joins_it = 0.0 * p + 1.0
        for s in range(start[i], start[i + 1]):
            joins = p * u[head[s]]
            nobody_needs_it = nobody_needs_it * (1.0 - joins * (1.0 - v_without[edge[s]]))
            nobody_joins_it = nobody_joins_it * (1.0 - joins)
        out[i] = nobody_needs_it - nobody_joins_it
