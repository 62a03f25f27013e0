"""Seeded random networks."""

from __future__ import annotations  # which keeps the signatures in help() short

import numpy as np

from bredge._checks import Seed, integer, probability, real, require_size, whole_seed
from bredge.graphs.network import Network, simplify


def erdos_renyi(n: int, c: float, seed: Seed = None, *, directed: bool = False) -> Network:
    """A uniformly random simple graph with a given number of edges.

    Parameters
    ----------
    n : int
        The number of nodes.
    c : float
        The mean degree, from 0 to n − 1. The number of edges is n c / 2, rounded.
    seed : int or numpy.random.Generator, optional
        By default each call draws fresh numbers. A whole number from 0 up gives the same each time, and the
        result's `seed` is the one that repeats it. Any other seed of `numpy.random.default_rng` works too.
    directed : bool
        Give the edges directions. c is then the mean out-degree, and there are n c edges.

    Returns
    -------
    Network
        With the labels 0 to n − 1.

    Examples
    --------
    >>> import bredge
    >>> bredge.erdos_renyi(100, 3, seed=0)
    Network(100 nodes, 150 edges)

    To average over networks in a way that can be repeated, give each a seed of its own:

    >>> networks = [bredge.erdos_renyi(100, 3, seed) for seed in range(10)]
    """
    n = integer("n", n)
    c = real("c", c, least=0)
    ends_per_edge = 1 if directed else 2  # that count towards c
    m = round(n * c / ends_per_edge)
    pairs = n * (n - 1) // ends_per_edge
    if m > pairs:
        raise ValueError(f"c must be at most n − 1 = {n - 1}, but got {c}")
    require_size(n, m)
    seed = whole_seed(seed)
    pair = np.random.default_rng(seed).choice(pairs, m, replace=False)
    # Pair number d·n + i joins node i to the node d + 1 places further round a ring.
    distance, i = np.divmod(pair, max(n, 1))
    edges = np.column_stack([i, (i + distance + 1) % max(n, 1)])
    return Network(np.arange(n), edges, directed=directed, seed=seed)


def small_world(n: int, k: int = 4, rewiring: float = 0.1, seed: Seed = None) -> Network:
    """A Watts–Strogatz ring, with some of its edges sent elsewhere.

    Parameters
    ----------
    n : int
        The number of nodes, at least 1.
    k : int
        How many of the nearest nodes each is joined to at first. It is even, and at least 2.
    rewiring : float
        The probability, in [0, 1], that an edge has one end moved to a random node.
    seed : int or numpy.random.Generator, optional
        By default each call draws fresh numbers. A whole number from 0 up gives the same each time, and the
        result's `seed` is the one that repeats it. Any other seed of `numpy.random.default_rng` works too.

    Returns
    -------
    Network
        With the labels 0 to n − 1 round the ring. The few self-loops and repeats are erased.

    Examples
    --------
    Without rewiring it is a ring, on which each node is joined to the nearest four:

    >>> import bredge
    >>> ring = bredge.small_world(100, 4, 0, seed=0)
    >>> print(ring.n_edges, bredge.locate(ring).bredge.sum())
    200 0
    """
    n = integer("n", n, least=1)
    k = integer("k", k, least=2)
    seed = whole_seed(seed)
    rng = np.random.default_rng(seed)
    if k % 2:
        raise ValueError(f"k must be even, but got {k}")
    require_size(n, n * k // 2)
    near, step = np.indices((n, k // 2)).reshape(2, -1)
    moved = rng.random(len(near)) < probability("rewiring", rewiring)
    far = np.where(moved, rng.integers(n, size=len(near)), (near + step + 1) % n)
    return simplify(np.arange(n), np.column_stack([near, far]), seed)


def square_lattice(side: int) -> Network:
    """A square grid with open boundaries.

    Parameters
    ----------
    side : int
        The number of nodes along each side.

    Returns
    -------
    Network
        With the labels 0 to side² − 1, row by row.

    Examples
    --------
    >>> import bredge
    >>> bredge.square_lattice(3)
    Network(9 nodes, 12 edges)
    """
    require_size(integer("side", side) ** 2, 2 * side**2)
    node = np.arange(side**2).reshape(side, side)
    ends = np.append(node[:, :-1], node[:-1]), np.append(node[:, 1:], node[1:])
    return Network(node.ravel(), np.column_stack(ends))
