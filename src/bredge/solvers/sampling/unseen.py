"""An event that no sample showed leaves no trace in their variance, so each error allows for one more.

An event of size J moves a mean over n samples by J/n, and the square of that is added to its variance. For
a probability J is 1. A rare loss can be far larger, and we take its size from the losses seen nearby.
"""

import numpy as np

from bredge.graphs.components import component_labels
from bredge.graphs.network import Network
from bredge.solvers.directed.components import Lists, strong_components
from bredge.solvers.exact.locator import locate

LOSSES = "node_loss", "edge_loss"
NEARBY = 3  # steps
SEEN_ENOUGH = 4  # events


class Unseen:
    """For each quantity, `is_open` marks the nodes or edges whose value the intact network leaves open."""

    def __init__(self, net: Network, site: bool) -> None:
        self.net, self.site = net, site
        every_node, every_edge = np.ones(net.n_nodes, bool), np.ones(net.n_edges, bool)
        if net.directed:  # what lies on no loop is never a strong cut
            self._component = strong_components(Lists.of(net.n_nodes, *net.edges.T))[0]
            may_be_looped = self._component[net.edges[:, 0]] == self._component[net.edges[:, 1]]
            may_cut = _has_two_neighbours(net.n_nodes, net.edges[may_be_looped])
        else:  # a bredge stays one, and a leaf never becomes an articulation point
            may_be_looped = ~locate(net).bredge
            may_cut = _has_two_neighbours(net.n_nodes, net.edges)
        self.is_open = dict.fromkeys(["articulation", "rank", "node_loss"], may_cut)
        self.is_open |= {"giant": every_node, "bredge": may_be_looped}
        self.is_open["edge_loss"] = may_be_looped if net.directed else every_edge

    def sizes(self, p: float, losses: dict[str, np.ndarray]) -> dict[str, np.ndarray | float]:
        """J at one p, by quantity. Each of the `losses` has two rows, its sums and its sums of squares."""
        if p in (0, 1):
            return dict.fromkeys(self.is_open, 0.0) | {"giant": self._is_tied_for_largest(p)}
        return self.is_open | {name: x * self.is_open[name] for name, x in self._nearby(losses).items()}

    def _nearby(self, losses: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
        """The largest typical loss within a few steps. Σx²/Σx is the size of those that make up a mean."""
        if not losses:
            return {}
        of_nodes, of_edges = (losses[x][1] / np.maximum(losses[x][0], 1) for x in LOSSES)
        u, v = self.net.edges.T
        largest = np.maximum(of_nodes, 1)
        for _ in range(NEARBY):
            of_edges = np.maximum(of_edges, np.maximum(largest[u], largest[v]))
            np.maximum.at(largest, u, of_edges)
            np.maximum.at(largest, v, of_edges)
        return {"node_loss": largest, "edge_loss": of_edges}

    def _is_tied_for_largest(self, p: float) -> np.ndarray | float:
        """Where p is 0 or 1, all that is left to chance is which of several equals counts as the giant."""
        if p == 0 or not self.net.n_nodes:
            return float(not self.site and self.net.n_nodes > 1)
        component = self._component if self.net.directed else component_labels(self.net)
        size = np.bincount(component)
        is_largest = size == size.max()
        return is_largest[component] & (is_largest.sum() > 1)


def allowance(name: str, shift: np.ndarray | float, variance: np.ndarray) -> np.ndarray | float:
    """What is added to the variance of a mean, for an event that would shift it so far.

    The J of a loss errs on the large side. So its allowance fades as the variance shows events of that size.
    """
    return np.maximum(shift**2 - variance / SEEN_ENOUGH, 0) if name in LOSSES else shift**2


def _has_two_neighbours(n: int, edges: np.ndarray) -> np.ndarray:
    """Different ones, since parallel and two-way edges lead to the same."""
    node, neighbour = edges.ravel(), edges[:, ::-1].ravel()
    any_neighbour = np.zeros(n, int)
    any_neighbour[node] = neighbour
    return np.bincount(node[neighbour != any_neighbour[node]], minlength=n) > 0
