"""Random networks with given degrees."""

from __future__ import annotations  # which keeps the signatures in help() short

from typing import Any

import numpy as np

from bredge._checks import Seed, integer, require_size, whole_seed
from bredge.graphs.degrees import DegreeLaw
from bredge.graphs.network import Network, simplify
from bredge.readers.laws import degree_law, degrees_of


def configuration_model(degrees: Any, n: int | None = None, seed: Seed = None) -> Network:
    """A random network with given degrees, by pairing their stubs.

    Self-loops and repeats are erased, so a few degrees fall short. To keep every degree of an existing
    network, use `randomise`.

    Parameters
    ----------
    degrees : DegreeLaw, Network, graph or sequence of int
        A law from which to draw them, such as "geometric 3"; or the degree of each node, with an even sum.
        A network, or a graph of networkx or igraph, gives the degrees of its nodes; or with `n`,
        their law.
    n : int, optional
        The number of nodes, which only a law needs.
    seed : int or numpy.random.Generator, optional
        By default each call draws fresh numbers. A whole number from 0 up gives the same each time, and the
        result's `seed` is the one that repeats it. Any other seed of `numpy.random.default_rng` works too.

    Returns
    -------
    Network
        With the labels 0 to n − 1. Its `dropped` counts what was erased.

    Examples
    --------
    A random network in which nearly every node has three edges:

    >>> import bredge
    >>> net = bredge.configuration_model(bredge.degree_law({3: 1}), 1000, seed=0)
    >>> print(net.n_nodes, net.degrees.max(), net.degrees.mean().round(1))
    1000 3 3.0
    """
    seed = whole_seed(seed)
    rng = np.random.default_rng(seed)
    if (of_a_graph := degrees_of(degrees)) is not None:
        degrees = of_a_graph if n is None else DegreeLaw(np.bincount(of_a_graph))
    elif isinstance(degrees, str | dict) or hasattr(degrees, "pmf"):
        degrees = degree_law(degrees)
    if isinstance(degrees, DegreeLaw):
        require_size(size := integer("n", n), int(size * degrees.mean / 2))
        k = rng.choice(len(degrees.pk), size, p=degrees.pk)
    else:
        k = np.asarray(degrees)
        if k.ndim != 1 or (k.size and (k.dtype.kind not in "iu" or k.min() < 0)) or n not in (None, k.size):
            raise ValueError("degrees must be a DegreeLaw, or one non-negative whole number for each node")
        if k.sum() % 2:
            raise ValueError(f"the degrees must have an even sum, but sum to {k.sum()}")
        require_size(len(k), int(k.sum()) // 2)
    stubs = rng.permutation(np.repeat(np.arange(len(k)), k.astype(np.int64)))
    return simplify(np.arange(len(k)), stubs[: len(stubs) // 2 * 2].reshape(-1, 2), seed)
