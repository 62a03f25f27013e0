"""Degree laws from whatever describes one."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from bredge._checks import integer, is_degree_view, is_foreign_graph
from bredge.graphs.degrees import MAX_DEGREE, DegreeLaw
from bredge.graphs.network import Network

LONG_RUN = 5  # weights above zero; fewer are taken as typed by hand


def degree_law(source: Any) -> DegreeLaw:
    """Any distribution of degrees.

    Parameters
    ----------
    source : Network, graph, mapping or sequence
        An undirected network, or a graph of networkx or igraph, whose degrees are counted; or {k: p_k}; or
        p_0, p_1, …. The weights must not be negative, and need not sum to 1.

    Returns
    -------
    DegreeLaw

    Raises
    ------
    ValueError
        For a long run of whole numbers that could just as well be the degrees of the nodes.

    Examples
    --------
    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> print(bredge.degree_law(net).pk)
    [0.   0.25 0.5  0.25]
    """
    if isinstance(source, DegreeLaw):
        return source
    if (degrees := degrees_of(source)) is not None:
        return DegreeLaw(np.bincount(degrees))
    if not isinstance(source, Mapping | pd.Series):
        _refuse_if_ambiguous(source)
        return DegreeLaw(source)
    _refuse_if_ambiguous([weight for _, weight in source.items()])
    weights = {integer("a degree", k, most=MAX_DEGREE): weight for k, weight in source.items()}
    return DegreeLaw(np.array([weights.get(k, 0) for k in range(max(weights, default=0) + 1)], object))


def is_a_law(source: Any) -> bool:
    """Whether this can only be a law, for a function that also takes networks."""
    if isinstance(source, Sequence | np.ndarray) and not isinstance(source, str):
        return len(source) > 0 and all(isinstance(x, Real) for x in source)
    return isinstance(source, DegreeLaw | dict | pd.Series) or is_degree_view(source)


def degrees_of(source: Any) -> np.ndarray | None:
    """The degree of each node, if this is a network or a graph of any kind."""
    if is_degree_view(source):
        return np.array([integer("a degree", k, most=MAX_DEGREE) for _, k in source], int)
    if is_foreign_graph(source):
        from bredge.readers.objects import as_network  # which loads the other readers

        source = as_network(source)
    return source.require_undirected("a degree law").degrees if isinstance(source, Network) else None


def _refuse_if_ambiguous(values: Any) -> None:
    """The degrees of n nodes are whole numbers below n, and so may be the counts of each degree."""
    numbers = np.asarray(values, object)
    if numbers.ndim != 1 or not all(isinstance(x, Real) and float(x).is_integer() for x in numbers):
        return
    if np.count_nonzero(numbers) >= LONG_RUN and 1 < numbers.max() < len(numbers):
        raise ValueError(
            f"these {len(numbers):,} whole numbers could be the degrees of the nodes, or how many nodes have "
            "each degree. If they are degrees, pass the graph itself, or np.bincount(degrees) / len(degrees) "
            "for a list of them. If they are counts, divide each by their sum"
        )
