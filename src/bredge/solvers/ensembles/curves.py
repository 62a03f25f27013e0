"""The families of curves that show up in the heat maps (Eqs. 12, 13 and 22)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bredge._checks import integer, probabilities


def finite_cluster_curve(p: ArrayLike, k: ArrayLike) -> np.ndarray:
    """Eq. 12: a(p) of a node of degree k outside the 2-core, the chance of keeping two or more edges.

    p and k broadcast against each other.
    """
    p, k = probabilities(np.ravel(p)).reshape(np.shape(p)), np.asarray(k)
    if k.dtype.kind not in "iu" or (k < 0).any():
        raise ValueError("k must hold non-negative whole numbers")
    a = 1 - k * p * (1 - p) ** (np.maximum(k, 1) - 1) - (1 - p) ** k
    return np.where(k > 1, np.maximum(a, 0), 0)[()]


def articulation_curve(p: ArrayLike, neighbour_degrees: Sequence[float], trees: int = 0) -> np.ndarray:
    """Eq. 13: a(p) of a node in the 2-core if everything two steps away is in the giant component.

    The node has neighbours of the given degrees (inf is allowed) on loops, and `trees` more in trees.
    """
    p, trees = probabilities(p), integer("trees", trees)
    finite = [_cut_off(p, k) for k in neighbour_degrees] + [np.ones_like(p)] * trees
    if len(finite) < 2:
        return (0 * p)[()]
    return 1 - p * (1 - p) ** (len(finite) - 1) * sum(finite) - np.prod([1 - p * f for f in finite], axis=0)


def bredge_curve(p: ArrayLike, k: float, k_other: float) -> np.ndarray:
    """Eq. 22: the lower bound on b(p) for an edge between nodes of degrees k and k′ (inf is allowed)."""
    p = probabilities(p)
    return 1 - (1 - _cut_off(p, k)) * (1 - _cut_off(p, k_other))


def _cut_off(p: np.ndarray, k: float) -> np.ndarray:
    """The chance that a node of degree k loses all its other edges."""
    return (1 - p) ** (k if k == np.inf else integer("a degree", k, least=1) - 1)
