"""How much a removal cuts from the giant component, by messages.

Let s_j^(i) be the mean of j's cluster size in the absence of i, counting the giant component as zero
(Karrer, Newman and Zdeborová, Phys. Rev. Lett. 113, 208702, 2014):

    s_j^(i) = 1 − g_j^(i) + Σ_ℓ p s_ℓ^(j) Π_{ℓ' ≠ ℓ} (1 − p g_ℓ'^(j)),    ℓ, ℓ' ∈ ∂j∖i.

With y = p s / (1 − p g) it reads y_j^(i) = slope · (1 + Σ_ℓ y_ℓ^(j)), which is Eq. 4 linearised. So only
the skeleton needs solving: along trees and chains, each y follows from those before it.
"""

import numpy as np

from bredge._jit import kernel
from bredge.graphs.components import component_labels
from bredge.graphs.network import Network
from bredge.solvers.messages.linear import slope, solve_on_links
from bredge.solvers.messages.skeleton import Skeleton

PRECISION = 1e-11


class BreakOff:
    """The expected losses and ranks of one network. Arrays run over its arcs."""

    def __init__(self, net: Network, skeleton: Skeleton) -> None:
        self.net = net
        self.skeleton = skeleton
        self.component = component_labels(net)
        self.tail = skeleton.arcs.tail
        self.back = np.arange(len(self.tail)) ^ 1
        on_chain = np.flatnonzero(skeleton.hops)
        self.along_chains = on_chain[np.argsort(skeleton.hops[on_chain])]

    def __call__(self, p: float, g: np.ndarray, giant: np.ndarray) -> tuple[dict[str, np.ndarray], bool]:
        """The losses and the rank at one p, from the message on each arc; and whether the sizes converged."""
        n, k = self.net.n_nodes, self.net.degrees
        back = self.back
        s, solved = self._sizes(p, g, giant)
        # The far side of an arc is lost if it is finite while the near side holds on to the giant component.
        lost = g * np.maximum(s[back], 0)
        # Removing a node leaves a piece for each finite branch and one for the giant, in place of one.
        finite_branches = p * np.bincount(self.tail, 1 - g[back], n)
        rank = finite_branches + giant - 1 + (1 - p) ** k
        return {
            "node_loss": p * np.bincount(self.tail, lost, n),
            "edge_loss": lost[::2] + lost[1::2],
            "rank": np.where(k > 1, np.maximum(rank, 0), 0),
        }, solved

    def _sizes(self, p: float, g: np.ndarray, giant: np.ndarray) -> tuple[np.ndarray, bool]:
        """s on each arc. Where there is no giant component nothing is lost, s may diverge, and we skip it."""
        skeleton, wiring = self.skeleton, self.skeleton.wiring
        percolates = (np.bincount(self.component, giant) > 0)[self.component[self.tail]]
        slopes = slope(p, g) * percolates
        leaving, arriving = skeleton.leaving, skeleton.leaving ^ 1
        y = np.zeros(len(g))

        def heard() -> np.ndarray:
            return np.bincount(self.tail, y[self.back], self.net.n_nodes).astype(float)

        def from_others() -> np.ndarray:
            return heard()[self.tail] - y[self.back]

        def cross_links() -> None:
            y[leaving] = slopes[leaving] * (1 + from_others()[leaving])
            _pass_on(self.along_chains, self.tail, slopes, heard(), y)

        solved = True
        _pass_on(skeleton.to_parent, self.tail, slopes, heard(), y)
        if percolates[leaving].any():
            cross_links()  # with nothing from the other links, which gives the source
            first = leaving[wiring.reverse]
            link_slopes = slope(p**wiring.length, g[first]) * percolates[first]
            y[arriving], solved = solve_on_links(wiring, link_slopes, y[arriving], 1.0, PRECISION)
            cross_links()
        _pass_on(skeleton.to_parent[::-1] ^ 1, self.tail, slopes, heard(), y)
        return (1 - g) * (1 + from_others()) * percolates, solved


@kernel
def _pass_on(
    arcs: np.ndarray, tail: np.ndarray, slopes: np.ndarray, heard: np.ndarray, y: np.ndarray
) -> None:
    """Update y on these arcs in turn. `heard` is the sum of the y that arrive at each node."""
    for n in range(arcs.size):
        arc = arcs[n]
        new = slopes[arc] * (1 + heard[tail[arc]] - y[arc ^ 1])
        heard[tail[arc ^ 1]] += new - y[arc]
        y[arc] = new
