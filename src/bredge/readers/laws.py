"""Degree laws from whatever describes one."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from bredge._checks import integer
from bredge.graphs.degrees import MAX_DEGREE, DegreeLaw
from bredge.graphs.network import Network


def degree_law(source: Any) -> DegreeLaw:
    """Any distribution of degrees.

    Parameters
    ----------
    source : Network, mapping or sequence
        An undirected network, whose degrees are counted; or {k: p_k}; or p_0, p_1, …. The weights must
        not be negative, and need not sum to 1.

    Returns
    -------
    DegreeLaw

    Examples
    --------
    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> print(bredge.degree_law(net).pk)
    [0.   0.25 0.5  0.25]
    """
    if isinstance(source, DegreeLaw):
        return source
    if isinstance(source, Network):
        return DegreeLaw(np.bincount(source.require_undirected("a degree law").degrees))
    if isinstance(source, Mapping) or hasattr(source, "to_dict"):  # a pandas Series is indexed by degree
        weights = {integer("a degree", k, most=MAX_DEGREE): w for k, w in source.items()}
        source = [weights.get(k, 0) for k in range(max(weights, default=0) + 1)]
    return DegreeLaw(source)
