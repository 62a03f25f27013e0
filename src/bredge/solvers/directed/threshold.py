"""The directed threshold: a sweep multiplies small u by p A, so p_c = 1/λ of the adjacency matrix A."""

import contextlib
import warnings
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackNoConvergence, eigs, spsolve

from bredge.graphs.arcs import group_by
from bredge.graphs.network import Network
from bredge.solvers.directed.components import Lists, strong_components

SMALL = 500  # nodes
PRECISION = 1e-12
ROUNDING = 1e-10
OVERLAP = 1e-3  # of the left and right eigenvectors; the error of λ is rounding divided by this
SHORTEST_LEAP = 1e-3  # as a share of λ


def directed_threshold(net: Network) -> float:
    """λ is the largest over the strong components. Without a loop it is 0, and there is no threshold."""
    n, (tail, head) = net.n_nodes, net.edges.T
    root, _ = strong_components(Lists.of(n, tail, head))
    inner = root[tail] == root[head]
    if not inner.any():
        return np.inf
    matrix = sparse.csr_array((np.ones(inner.sum()), (tail[inner], head[inner])), (n, n))
    widest = np.zeros(n)
    np.maximum.at(widest, root, matrix.sum(axis=1))
    start, nodes = group_by(root, n)
    leading = 1.0
    for r in np.argsort(-widest, kind="stable"):
        if widest[r] <= leading:  # λ is at most the largest out-degree
            break
        own = nodes[start[r] : start[r + 1]]
        leading = max(leading, _leading_eigenvalue(matrix[own][:, own]))
    return 1 / leading


def _leading_eigenvalue(matrix: Any) -> float:
    if matrix.shape[0] > SMALL:
        with contextlib.suppress(ArpackNoConvergence):
            value, right = _leading_pair(matrix)
            if right.min() > ROUNDING:
                return value
            # Only the leading one has a single sign; but down a long path its entries sink into rounding.
            # If parallel paths multiply that rounding, the left eigenvector lies somewhere else.
            if right.min() > -ROUNDING and abs(right @ _leading_pair(matrix.T)[1]) > OVERLAP:
                return value
    return _by_inverse_iteration(matrix)


def _leading_pair(matrix: Any) -> tuple[float, np.ndarray]:
    """By Arnoldi's method. The largest entry of the vector is 1."""
    values, vectors = eigs(matrix, 1, which="LR", v0=np.ones(matrix.shape[0]), maxiter=200)
    vector = vectors[:, 0]
    return float(values[0].real), (vector / vector[np.abs(vector).argmax()]).real


def _by_inverse_iteration(matrix: Any) -> float:
    """For long loops, whose eigenvalues crowd on a circle. λ is at most the largest sum of a row.

    If (shift − A) x = 1 has a positive solution, A_ij x_j / x_i has the same λ and smaller sums. With the
    largest sum as the shift, that is Noda's iteration; where it creeps, we leap to a lower shift. Each x goes
    into the matrix at once, since the eigenvector of a deep network spans more than a float can.
    """
    matrix = matrix.tocoo()
    bound, gain, leap = float(matrix.sum(axis=1).max()), np.inf, 0.0
    while gain > PRECISION * bound:
        x = _positive_solution(matrix, shift=bound * (1 + PRECISION) - leap)
        if x is None and not leap:  # the shift is λ, but for rounding
            break
        if x is None:
            leap = leap / 8 if leap > SHORTEST_LEAP * bound else 0.0
            continue
        matrix.data = matrix.data * (x[matrix.col] / x[matrix.row])
        lower = float(matrix.sum(axis=1).max())
        is_creeping = bound - lower > 0.75 * gain
        gain, bound = bound - lower, lower
        leap = 2 * gain if is_creeping else 0.0
    return bound


def _positive_solution(matrix: Any, shift: float) -> np.ndarray | None:
    """x with (shift − A) x = 1. There is none if the shift is below λ, or x overflows."""
    n = matrix.shape[0]
    with warnings.catch_warnings(action="ignore"):  # on a singular matrix
        x = spsolve((shift * sparse.eye_array(n, format="csc") - matrix).tocsc(), np.ones(n))
    return x if (np.isfinite(x) & (x > 0)).all() else None
