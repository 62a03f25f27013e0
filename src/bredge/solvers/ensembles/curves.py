"""The families of curves that show up in the heat maps: Eqs. 12, 13 and 22, with their arguments checked."""

from __future__ import annotations  # which keeps the signatures in help() short

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bredge import equations
from bredge._checks import integer, probabilities, refuse_graph


def finite_cluster_curve(p: ArrayLike, k: ArrayLike) -> np.ndarray:
    """Eq. 12: a(p) of a node outside the 2-core, which is its chance of keeping two or more edges.

    Parameters
    ----------
    p : float or array
        The probability that an edge is kept, in [0, 1].
    k : int or array of int
        The node's degree, at least 0.

    Returns
    -------
    float or ndarray
        In the shape to which p and k broadcast.

    Examples
    --------
    >>> import bredge
    >>> print(bredge.finite_cluster_curve(0.5, [1, 2, 3]))
    [0.   0.25 0.5 ]
    """
    p = probabilities(np.ravel(p)).reshape(np.shape(p))
    refuse_graph("k", k)
    k = np.asarray(k)
    if k.dtype.kind not in "iu" or (k < 0).any():
        raise ValueError("k must hold non-negative whole numbers")
    a = equations.finite_cluster_curve(p, np.maximum(k, 1))
    return np.where(k > 1, np.maximum(a, 0), 0)[()]  # where it should be 0, rounding must not show


def articulation_curve(p: ArrayLike, neighbour_degrees: Sequence[float], trees: int = 0) -> np.ndarray:
    """Eq. 13: a(p) of a node in the 2-core, if everything two steps away is in the giant component.

    `bredge.equations.articulation_curve` is the same curve with other arguments: it takes
    ``(p, k_t, degrees)``, so the trees come first there.

    Parameters
    ----------
    p : float or sequence of float
        The probability that an edge is kept, in [0, 1].
    neighbour_degrees : sequence of int
        The degree of each neighbour that lies on loops: at least 1, or inf for a hub.
    trees : int
        How many further neighbours lie in trees.

    Returns
    -------
    float or ndarray
        In the shape of p.

    Examples
    --------
    Between a neighbour of degree 2 and a hub, a = p² (1 − p):

    >>> import bredge
    >>> print(bredge.articulation_curve(0.5, [2, float("inf")]))
    0.125
    """
    p = probabilities(p)
    refuse_graph("neighbour_degrees", neighbour_degrees)
    trees = integer("trees", trees)
    degrees = [_degree(k) for k in neighbour_degrees]
    if trees + len(degrees) < 2:
        return (0 * p)[()]
    return np.maximum(equations.articulation_curve(p, trees, degrees), 0)


def bredge_curve(p: ArrayLike, k: float, k_other: float) -> np.ndarray:
    """Eq. 22: the least b(p) that an edge can have, given the degrees of its ends.

    Parameters
    ----------
    p : float or sequence of float
        The probability that an edge is kept, in [0, 1].
    k, k_other : int
        The two degrees: at least 1, or inf for a hub.

    Returns
    -------
    float or ndarray
        In the shape of p.

    Examples
    --------
    In a chain, an edge is a bredge unless both the edges beside it are kept:

    >>> import bredge
    >>> print(bredge.bredge_curve(0.5, 2, 2))
    0.75
    """
    return equations.bredge_curve(probabilities(p), _degree(k), _degree(k_other))


def _degree(k: float) -> float:
    return k if k == np.inf else integer("a degree", k, least=1)
