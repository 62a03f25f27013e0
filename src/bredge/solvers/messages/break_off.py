"""How much a removal cuts from the giant component, by messages.

Let s_j^(i) be the mean of j's cluster size in the absence of i, counting the giant component as zero
(Karrer, Newman and Zdeborová, Phys. Rev. Lett. 113, 208702, 2014):

    s_j^(i) = 1 − g_j^(i) + Σ_ℓ p s_ℓ^(j) Π_{ℓ' ≠ ℓ} (1 − p g_ℓ'^(j)),    ℓ, ℓ' ∈ ∂j∖i.

This is the derivative of Eq. 4 with respect to a small chance that each node joins the giant
component by itself, so the sweep of `cavity` computes it when that chance is imaginary.
"""

import numpy as np

from bredge.graphs.network import Network
from bredge.solvers.messages.cavity import STEP, Wiring, solve_linear, sweep
from bredge.solvers.messages.skeleton import Skeleton, component_labels


def expected_break_off(
    net: Network, skeleton: Skeleton, p: float, g: np.ndarray, giant: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, bool]:
    """Node loss, edge loss and articulation rank at one p, and whether the sizes converged."""
    start, out, tail = skeleton.arcs
    wiring = Wiring(start, out ^ 1, out, np.zeros_like(out))
    # Where there is no giant component nothing is lost, and s may diverge.
    component = component_labels(net)
    percolates = (np.bincount(component, giant) > 0)[component]
    inwards = np.concatenate(
        [skeleton.trees, skeleton.chains]
    )  # one sweep crosses trees and chains both ways
    nodes = np.concatenate([inwards, skeleton.cycles, skeleton.branches, inwards[::-1]])
    nodes, active = nodes[percolates[nodes]], percolates[tail]
    kept, inflow = np.array([p], complex), np.zeros(len(nodes), complex)

    def derivative(s: np.ndarray, seed: float = 0) -> np.ndarray:
        x = g + 1j * STEP * s
        sweep(nodes, wiring, kept, 1j * STEP * seed, x, inflow)
        return x.imag / STEP * active

    s, solved = np.zeros(len(g)), True
    if len(nodes):
        s, solved = solve_linear(derivative, derivative(s, seed=1), rtol=1e-11)
    back = np.arange(len(g)) ^ 1
    # The far side of an arc is lost if it is finite while the near side holds on to the giant component.
    lost = g * np.maximum(s[back], 0)
    # Removing a node leaves a piece for each finite branch and one for the giant, in place of one.
    finite_branches = p * np.bincount(tail, 1 - g[back], net.n_nodes)
    rank = np.maximum(finite_branches + giant - 1 + (1 - p) ** net.degrees, 0) * (net.degrees > 1)
    return p * np.bincount(tail, lost, net.n_nodes), lost[::2] + lost[1::2], rank, solved
