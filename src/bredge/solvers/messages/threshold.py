"""The percolation threshold of message passing."""

import warnings
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import brentq

from bredge._checks import ConvergenceWarning
from bredge.readers.laws import degree_law, is_a_law
from bredge.solvers import network_of
from bredge.solvers.directed.threshold import directed_threshold
from bredge.solvers.messages.skeleton import Skeleton
from bredge.solvers.messages.sweep import Wiring

MAX_ROUNDS = 40
SETTLED = 1e-8  # a round that gains less is the last; most leave an error of the square of their gain
MAX_STEPS = 2000  # in each round
RESIDUAL = 1e-8  # of the last eigenvector; the error of the threshold goes with its square
ROUGHLY = 1e-2  # of the eigenvalue: the residual that will do while p is still far above the threshold
FLOOR = 1e-3  # of a typical entry of the eigenvector
DENSE = 200  # branch nodes, up to which the whole matrix is diagonalised


def percolation_threshold(net: Any) -> float:
    r"""The p above which message passing finds a giant component, as Eq. 4 has a solution other than 0.

    Short loops can put the true threshold far higher.

    Parameters
    ----------
    net : Network or DegreeLaw
        Or anything that `as_network` or `degree_law` takes.

    Returns
    -------
    float
        p_c = 1/λ, with λ the leading eigenvalue of the non-backtracking matrix, or in a directed network
        of the adjacency matrix. It is inf without loops. For a law it is ⟨k⟩ / ⟨k(k − 1)⟩, which may
        exceed 1.

    Notes
    -----
    By the Ihara–Bass identity, the threshold is where the symmetric matrix H(p) with

    .. math::
        x^T H x = \sum_i x_i^2 + \sum_{links} \frac{t^2 (x_i - x_j)^2}{1 - t^2} - \frac{2t x_i x_j}{1 + t},
        \quad t = p^{length},

    stops being positive definite. Any x gives an upper bound, the root of xᵀHx; the lowest
    eigenvector of H at that bound gives a better one. Unlike an eigensolver on the non-backtracking
    matrix itself, this is untroubled by long chains and by bipartite or periodic structure.

    See Also
    --------
    message_passing : The probabilities on either side of it.
    simulate : The size of the largest component, which needs no assumption on loops.

    References
    ----------
    - The threshold from the non-backtracking matrix: Karrer, Newman and Zdeborová, Phys. Rev. Lett. 113,
      208702 (2014).

    Examples
    --------
    If every node has degree 3, a walk has two ways to go on:

    >>> import bredge
    >>> bredge.percolation_threshold(bredge.degree_law({3: 1}))
    0.5
    """
    if is_a_law(net):
        return degree_law(net).threshold
    net = network_of(net)
    if net.directed:
        return directed_threshold(net)
    skeleton = Skeleton(net)
    if not len(skeleton.branches):
        return 1.0 if skeleton.core_degree.any() else np.inf
    links = _Links.of(skeleton.wiring)
    x = np.full(len(skeleton.branches), len(skeleton.branches) ** -0.5)
    p = 1 - 1e-15
    for _ in range(MAX_ROUNDS):
        earlier = p
        p = _upper_bound(links, x, p)
        if earlier - p < SETTLED:
            return p
        x = _lowest_eigenvector(links, x, p)
    message = f"the threshold is at most {p:.10g}, but the last step still lowered it by {earlier - p:.0e}"
    warnings.warn(message, ConvergenceWarning, stacklevel=2)
    return p


class _Links(NamedTuple):
    """The two ends and the length of each link of a skeleton."""

    i: np.ndarray
    j: np.ndarray
    length: np.ndarray

    @classmethod
    def of(cls, wiring: Wiring) -> "_Links":
        node = wiring.node_of_slots()
        once = np.arange(len(node)) < wiring.reverse
        return cls(node[once], node[wiring.reverse[once]], wiring.length[once])


def _coefficients(lengths: np.ndarray, p: float) -> tuple[np.ndarray, np.ndarray]:
    t = p**lengths
    return t**2 / (1 - t**2), t / (1 + t)


def _upper_bound(links: _Links, x: np.ndarray, known: float) -> float:
    lengths, which = np.unique(links.length, return_inverse=True)
    x_i, x_j = x[links.i], x[links.j]
    spread = np.bincount(which, (x_i - x_j) ** 2)
    overlap = np.bincount(which, 2 * x_i * x_j)
    norm = np.sum(x * x)

    def form(p: float) -> float:
        stiffness, pull = _coefficients(lengths, p)
        return norm + np.sum(stiffness * spread - pull * overlap)

    return brentq(form, 0, known, xtol=1e-16) if form(known) < 0 else known


def _lowest_eigenvector(links: _Links, x: np.ndarray, p: float) -> np.ndarray:
    i, j, n = links.i, links.j, len(x)
    stiffness, pull = _coefficients(links.length, p)
    stiffness = np.where(i == j, 0, stiffness)  # a link back to its own node has x_i − x_j = 0
    diagonal = 1 + np.bincount(i, stiffness, n) + np.bincount(j, stiffness, n)
    if n <= DENSE:
        coupling = np.zeros((n, n))
        np.add.at(coupling, (i, j), stiffness + pull)
        return np.linalg.eigh(np.diag(diagonal) - coupling - coupling.T)[1][:, 0]

    places = i.astype(np.int32), j.astype(np.int32)
    coupling = sparse.csr_array((stiffness + pull, places), (n, n))
    # The floor revives parts of the network that an earlier eigenvector had left out.
    guess = np.maximum(np.abs(x), FLOOR / n**0.5)
    return _descend(sparse.diags_array(diagonal) - coupling - coupling.T, diagonal, guess)


def _descend(matrix: sparse.csr_array, diagonal: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Lower xᵀHx on the unit sphere by conjugate gradients. An unfinished descent resumes in the next round.

    SciPy's `lobpcg` needs as many steps, but spends two thirds of each on its own bookkeeping.
    """
    x = x / _dot(x, x) ** 0.5
    hx = matrix @ x
    direction, earlier_steepness = np.zeros_like(x), np.inf
    for _ in range(MAX_STEPS):
        value = _dot(x, hx)
        gradient = hx - value * x
        if _dot(gradient, gradient) ** 0.5 < max(RESIDUAL, ROUGHLY * -value):
            break
        downhill = gradient / -diagonal
        steepness = -_dot(gradient, downhill)
        direction *= steepness / earlier_steepness
        direction += downhill
        direction -= _dot(x, direction) * x
        earlier_steepness = steepness

        # On the great circle through x in that direction, xᵀHx is a cosine of twice the angle.
        hd, length = matrix @ direction, _dot(direction, direction) ** 0.5
        slope = 2 * _dot(gradient, direction) / length
        angle = np.arctan2(-slope, _dot(direction, hd) / length**2 - value) / 2
        for vector, towards in (x, direction), (hx, hd):
            vector *= np.cos(angle)
            vector += np.sin(angle) / length * towards
    return x


def _dot(x: np.ndarray, y: np.ndarray) -> float:
    """Unlike `x @ y`, this sums in an order that does not depend on the number of threads."""
    return np.einsum("i,i", x, y)
