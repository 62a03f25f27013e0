"""Degree laws from whatever describes one."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from bredge._checks import integer, is_degree_view, is_foreign_graph, libraries_of
from bredge.graphs.degrees import MAX_DEGREE, DegreeLaw
from bredge.graphs.network import Network
from bredge.readers import law_texts

LONG_RUN = 5  # weights above zero; fewer are taken as typed by hand
NEGLIGIBLE = 1e-9  # a share of the second moment
TOLERABLE = 1e-6  # the same, if a million degrees do no better


def degree_law(source: Any) -> DegreeLaw:
    """Any distribution of degrees.

    Parameters
    ----------
    source : str, Network, graph, distribution, mapping or sequence
        One of these:

        * ``"poisson c"`` or ``"regular k"``;
        * ``"geometric c"``, which is p_k = cᵏ/(1 + c)ᵏ⁺¹ from k = 0; ``"exponential c"`` means the same;
        * ``"power law exponent"``, optionally followed by the least and the largest degree, which are
          otherwise 2 and 2000;
        * an undirected network, or a graph of networkx or igraph, whose degrees are counted;
        * a frozen discrete distribution of `scipy.stats`, which is cut where its tail no longer matters;
        * {k: p_k}, or p_0, p_1, … as a sequence or a text. The weights must not be negative, and need not
          sum to 1. The text may begin with a name and a colon.

    Returns
    -------
    DegreeLaw

    Raises
    ------
    ValueError
        For a long run of whole numbers that could just as well be the degrees of the nodes; and for a
        distribution whose second moment, and so whose threshold, depends on where it is cut.

    Examples
    --------
    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> print(bredge.degree_law(net).pk)
    [0.   0.25 0.5  0.25]
    >>> bredge.degree_law("geometric 3")
    DegreeLaw(mean 3, p_c 0.1667)
    """
    if isinstance(source, DegreeLaw):
        return source
    if isinstance(source, str):
        return _of_text(source)
    if "scipy" in libraries_of(source) and hasattr(source, "support"):
        return _of_distribution(source)
    if (degrees := degrees_of(source)) is not None:
        return DegreeLaw(np.bincount(degrees))
    if not isinstance(source, Mapping | pd.Series):
        _refuse_if_ambiguous(source)
        return DegreeLaw(source)
    _refuse_if_ambiguous([weight for _, weight in source.items()])
    weights = {integer("a degree", k, most=MAX_DEGREE): weight for k, weight in source.items()}
    return DegreeLaw(np.array([weights.get(k, 0) for k in range(max(weights, default=0) + 1)], object))


def _of_text(text: str) -> DegreeLaw:
    listed = law_texts.as_a_list(text)
    if listed is None:
        return law_texts.of_a_family(text)
    _refuse_if_ambiguous(listed.weights)
    return DegreeLaw(np.array(listed.weights), listed.name)


def _of_distribution(frozen: Any) -> DegreeLaw:
    """We double the largest degree until the upper half adds nothing to the second moment."""
    needs_parameters = getattr(frozen, "numargs", 0) > 0
    if needs_parameters or not hasattr(frozen, "pmf"):
        raise ValueError(
            "a distribution of degrees must be discrete and frozen, as is scipy.stats.nbinom(2, 0.4)"
        )
    low, high = frozen.support()
    if not (low >= 0 and low % 1 == 0):
        raise ValueError(f"degrees are whole numbers from 0 up, but this distribution begins at {low}")
    for size in 2 ** np.arange(6, 21):
        k = np.arange(size)
        pk = frozen.pmf(k)
        moments = pk * k**2.0
        tail = 0 if size > high else moments[size // 2 :].sum() / (moments.sum() or 1)
        is_whole = abs(pk.sum() - 1) < 1e-8
        if is_whole and tail < NEGLIGIBLE:
            break
    if not (is_whole and tail < TOLERABLE):
        raise ValueError(
            "the second moment of this distribution, and with it the threshold, depends on where it is cut. "
            "State the largest degree, as in degree_law(distribution.pmf(np.arange(k_max + 1)))"
        )
    return DegreeLaw(pk, _name_of(frozen))


def _name_of(frozen: Any) -> str:
    if not hasattr(frozen, "dist"):
        return ""
    given = [*map(str, frozen.args), *(f"{key}={value}" for key, value in frozen.kwds.items())]
    return f"{frozen.dist.name}({', '.join(given)})"


def is_a_law(source: Any) -> bool:
    """Whether this can only be a law, for a function that also takes networks."""
    if isinstance(source, str):
        return law_texts.is_meant_as_a_law(source)
    if isinstance(source, Sequence | np.ndarray):
        return len(source) > 0 and all(isinstance(x, Real) for x in source)
    return (
        isinstance(source, DegreeLaw | dict | pd.Series) or is_degree_view(source) or hasattr(source, "pmf")
    )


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
