"""Equations 1 to 22 of the paper, in its order and its symbols, as plainly as NumPy allows.

Nothing here is tuned, and arguments are hardly checked. The fast solvers are tested against it.

A message belongs to an edge and a direction, so messages are arrays of the same shape as
``net.edges``. If edge e joins j and i, the entry that stands where j does is g_j^(i): what j
tells i. Reversing the two columns gives, at the same place, what j hears from i.

>>> import bredge
>>> from bredge import equations
>>> net = bredge.erdos_renyi(1000, c=3, seed=0)
>>> g = equations.cavity(net, p=0.5)
>>> a, b = equations.articulation(net, 0.5, g), equations.bredge(g)
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from bredge.graphs.network import Network

# ---- Notation


def heard(messages: np.ndarray) -> np.ndarray:
    """At each end of each edge, the message that comes from the other end."""
    return messages[:, ::-1]


def sum_over_neighbours(net: Network, terms: np.ndarray) -> np.ndarray:
    """Σ_{j ∈ ∂i} for each node i, of terms that stand at the ends of edges."""
    net.require_undirected("bredge.equations")
    return np.bincount(net.edges.ravel(), terms.ravel(), net.n_nodes)


def product_over_neighbours(net: Network, factors: np.ndarray) -> np.ndarray:
    """Π_{j ∈ ∂i} for each node i."""
    net.require_undirected("bredge.equations")
    product = np.ones(net.n_nodes)
    np.multiply.at(product, net.edges.ravel(), factors.ravel())
    return product


def product_over_others(net: Network, factors: np.ndarray) -> np.ndarray:
    """Π_{ℓ ∈ ∂j∖i} at each end j of each edge (i, j): the whole product, without that edge's factor."""
    zero = factors == 0  # cannot be divided out again, so these are counted apart
    nonzero = np.where(zero, 1.0, factors)
    other_zeros = sum_over_neighbours(net, zero)[net.edges] - zero
    other_nonzero = product_over_neighbours(net, nonzero)[net.edges] / nonzero
    return np.where(other_zeros > 0, 0.0, other_nonzero)


def iterate(
    update: Callable[[np.ndarray], np.ndarray], messages: np.ndarray, tolerance: float = 1e-13
) -> tuple[np.ndarray, int]:
    """Apply `update` until no message moves by more than the tolerance. Also counts the sweeps."""
    for sweeps in range(1, 100_000):
        before, messages = messages, update(messages)
        if np.abs(messages - before).max(initial=0) <= tolerance:
            return messages, sweeps
    raise ArithmeticError("the messages did not settle; is p very near a threshold?")


# ---- Section II A: percolation on one network


def giant_indicator(net: Network, x: np.ndarray, n: np.ndarray) -> np.ndarray:
    """Eq. 1: n_i, whether i is in the giant component. `x` is 1 for each kept edge, and `n` solves Eq. 2."""
    return 1 - product_over_neighbours(net, 1 - x[:, None] * heard(n))


def indicator_update(net: Network, x: np.ndarray, n: np.ndarray) -> np.ndarray:
    """Eq. 2: n_j^(i), whether j is in the giant component without the help of i."""
    return 1 - product_over_others(net, 1 - x[:, None] * heard(n))


def indicators(net: Network, x: np.ndarray) -> np.ndarray:
    """The solution of Eq. 2 that is reached from ones."""
    n, _ = iterate(lambda n: indicator_update(net, x, n), np.ones(net.edges.shape))
    return n


def giant(net: Network, p: float, g: np.ndarray) -> np.ndarray:
    """Eq. 3: g_i, the probability that i is in the giant component. `g` solves Eq. 4."""
    return 1 - product_over_neighbours(net, 1 - p * heard(g))


def cavity_update(net: Network, p: float, g: np.ndarray) -> np.ndarray:
    """Eq. 4: g_j^(i), the probability that j is in the giant component without the help of i."""
    return 1 - product_over_others(net, 1 - p * heard(g))


def cavity(net: Network, p: float, tolerance: float = 1e-13) -> np.ndarray:
    """The largest solution of Eq. 4, which is reached from ones. Zero is always a solution too."""
    g, _ = iterate(lambda g: cavity_update(net, p, g), np.ones(net.edges.shape), tolerance)
    return g


# ---- Section II B: percolation in an ensemble
#
# A distribution is represented by samples of it. Those of π̃(g̃) are called the population.


def draw_degrees(pk: np.ndarray, size: int, rng: Generator) -> np.ndarray:
    """Degrees of random nodes: k has probability p_k."""
    return rng.choice(len(pk), size, p=pk)


def draw_neighbour_degrees(pk: np.ndarray, size: int, rng: Generator) -> np.ndarray:
    """Degrees at the ends of random edges: k has probability k p_k / c."""
    k = np.arange(len(pk))
    c = np.sum(k * pk)
    return rng.choice(k, size, p=k * pk / c)


def reached(p: float, population: np.ndarray, neighbours: np.ndarray, rng: Generator) -> np.ndarray:
    """1 − Π_ν (1 − p g̃_ν) for each of the given numbers of neighbours, with g̃_ν from the population."""
    owner = np.repeat(np.arange(len(neighbours)), neighbours)
    g = rng.choice(population, len(owner))
    product = np.ones(len(neighbours))
    np.multiply.at(product, owner, 1 - p * g)
    return 1 - product


def population_update(pk: np.ndarray, p: float, population: np.ndarray, rng: Generator) -> np.ndarray:
    """Eq. 5: each new member is a neighbour of degree k, which hears from k − 1 old ones."""
    k = draw_neighbour_degrees(pk, len(population), rng)
    return reached(p, population, k - 1, rng)


def population_dynamics(pk: np.ndarray, p: float, size: int, sweeps: int, rng: Generator) -> np.ndarray:
    """Samples of π̃(g̃), by applying Eq. 5 again and again. Nothing is imposed on them."""
    population = np.ones(size)
    for _ in range(sweeps):
        population = population_update(pk, p, population, rng)
    return population


def giant_samples(pk: np.ndarray, p: float, population: np.ndarray, rng: Generator) -> np.ndarray:
    """Eq. 6: samples of π(g)."""
    k = draw_degrees(pk, len(population), rng)
    return reached(p, population, k, rng)


# ---- Section III A: articulation points


def articulation_indicator(net: Network, x: np.ndarray, n: np.ndarray) -> np.ndarray:
    """Eq. 7: whether i keeps two or more edges, and one of them leads to no giant component."""
    x_ij = np.column_stack([x, x])
    all_safe = product_over_neighbours(net, 1 - x_ij + x_ij * heard(n))
    return (1 - all_safe) * (sum_over_neighbours(net, x_ij) >= 2)


def articulation(net: Network, p: float, g: np.ndarray) -> np.ndarray:
    """Eq. 9: a_i, the probability that i is an articulation point. It is the mean of Eq. 7 (Eq. 8)."""
    others = np.maximum(net.degrees - 1, 0)
    one_unsafe = p * (1 - p) ** others * sum_over_neighbours(net, 1 - heard(g))
    all_safe = product_over_neighbours(net, 1 - p + p * heard(g))
    return 1 - one_unsafe - all_safe


def articulation_samples(pk: np.ndarray, p: float, population: np.ndarray, rng: Generator) -> np.ndarray:
    """Eq. 10: samples of π(a). Nodes of degree 0 and 1 make the δ-peak at 0."""
    degrees = draw_degrees(pk, len(population), rng)
    a = np.zeros(len(degrees))
    for k in np.unique(degrees[degrees >= 2]):
        a[degrees == k] = articulation_given_degree(k, p, population, np.sum(degrees == k), rng)
    return a


def articulation_given_degree(
    k: int, p: float, population: np.ndarray, size: int, rng: Generator
) -> np.ndarray:
    """Eq. 11: samples of π(a | k)."""
    g = rng.choice(population, (size, k))
    return 1 - p * (1 - p) ** (k - 1) * np.sum(1 - g, axis=1) - np.prod(1 - p + p * g, axis=1)


def finite_cluster_curve(p: Any, k: Any) -> np.ndarray:
    """Eq. 12: a(p) of a node of degree k ≥ 1 in a finite cluster, where every message is 0."""
    return 1 - k * p * (1 - p) ** (k - 1) - (1 - p) ** k


def articulation_curve(p: Any, k_t: int, degrees: Sequence[float]) -> np.ndarray:
    """Eq. 13: a(p) of a node with k_t neighbours in trees, and others of the given degrees on loops.

    Their further neighbours are taken to be in the giant component for certain.
    """
    k = k_t + len(degrees)
    cut_off = np.array([(1 - p) ** (k_j - 1) for k_j in degrees])  # 1 − g_j^(i)
    one_unsafe = p * (1 - p) ** (k - 1) * (k_t + np.sum(cut_off, axis=0))
    all_safe = (1 - p) ** k_t * np.prod([1 - p * u for u in cut_off], axis=0)
    return 1 - one_unsafe - all_safe


# ---- Section III B: bredges


def bredge_indicator(n: np.ndarray) -> np.ndarray:
    """Eq. 14: n_ij, whether an end of the edge needs it to reach the giant component."""
    return 1 - n[:, 0] * n[:, 1]


def bredge(g: np.ndarray) -> np.ndarray:
    """Eq. 15: b_ij, the probability that the edge is a bredge, given that it is kept."""
    return 1 - g[:, 0] * g[:, 1]


def bredge_samples(population: np.ndarray, rng: Generator) -> np.ndarray:
    """Eq. 16: samples of π(b)."""
    g, g_other = rng.choice(population, (2, len(population)))
    return 1 - g * g_other


def bredge_from_neighbours(net: Network, p: float, g: np.ndarray) -> np.ndarray:
    """Eq. 17: b_ij again, with Eq. 4 written out at both ends."""
    return bredge(cavity_update(net, p, g))


def bredge_samples_by_degree(pk: np.ndarray, p: float, population: np.ndarray, rng: Generator) -> np.ndarray:
    """Eq. 18: samples of π(b) again, as a mixture over the degrees of the two ends."""
    k = draw_neighbour_degrees(pk, len(population), rng)
    k_other = draw_neighbour_degrees(pk, len(population), rng)
    return bredge_given_degrees(k, k_other, p, population, rng)


def bredge_given_degrees(
    k: np.ndarray, k_other: np.ndarray, p: float, population: np.ndarray, rng: Generator
) -> np.ndarray:
    """Eq. 19: one sample of π(b | k, k′) for each of the given pairs of degrees."""
    return 1 - reached(p, population, k - 1, rng) * reached(p, population, k_other - 1, rng)


def tree_edge_curve(p: Any) -> np.ndarray:
    """Eq. 20: b(p) of an edge in a tree, one of whose messages is always 0."""
    return np.ones_like(p, dtype=float)


def bredge_curve(p: Any, k: Any, k_other: Any) -> np.ndarray:
    """Eq. 22: the least b(p) that an edge between degrees k and k′ can have (Eq. 21)."""
    return 1 - (1 - (1 - p) ** (k - 1)) * (1 - (1 - p) ** (k_other - 1))
