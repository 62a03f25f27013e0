"""The directed threshold: a sweep multiplies small u by p A, so p_c = 1/λ of the adjacency matrix A."""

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
    n = matrix.shape[0]
    if n > SMALL:
        try:
            values, vectors = eigs(matrix, 1, which="LR", v0=np.ones(n), maxiter=200)
            # Only the leading one has a single sign; but down a long path its entries sink into rounding.
            if (vectors / vectors[np.abs(vectors).argmax()]).real.min() > -ROUNDING:
                return float(values[0].real)
        except ArpackNoConvergence:
            pass
    return _by_inverse_iteration(matrix)


def _by_inverse_iteration(matrix: Any) -> float:
    """For long loops, whose eigenvalues crowd on a circle. For x > 0, λ lies between the extremes of Ax / x.

    Solving with the upper bound as the shift lowers that bound quadratically (Noda's iteration).
    """
    identity = sparse.eye_array(matrix.shape[0], format="csc")
    x = np.ones(matrix.shape[0])
    earlier, bound = np.inf, float(np.max(matrix @ x))
    while earlier - bound > PRECISION * bound:
        x = spsolve((bound * (1 + PRECISION) * identity - matrix).tocsc(), x)
        x = np.maximum(x / x.max(), 1e-300)
        earlier, bound = bound, float(np.max(matrix @ x / x))
    return bound
