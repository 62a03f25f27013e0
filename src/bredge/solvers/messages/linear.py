"""Eq. 4, linearised: the one system that Newton's method and the sizes of the pieces both need.

The message y that arrives over a link is a `source`, plus a `slope` times all that the sender hears from
its other links. The two messages of a link can be eliminated in favour of the sums at its two ends, which
leaves one equation for each node.
"""

from typing import Any

import numpy as np

from bredge.solvers.messages.sweep import FLOOR, Wiring

NEAR = 300  # places in the line, which is the width of a band that is cheap to eliminate
DENSE = 80  # unknowns, up to which a sparse matrix takes longer to set up than a dense one to solve
ROUNDING = 4e-15
RESTART, CYCLES = 120, 3  # of GMRES, which needs long runs to find a mode that is all but critical


def slope(kept: Any, g: np.ndarray) -> np.ndarray:
    """How much of a small change a link passes on, if it is `kept` with this chance and carries g."""
    return kept * (1 - g) / np.maximum(1 - kept * g, FLOOR)


def solve_on_links(
    wiring: Wiring, slope: np.ndarray, source: np.ndarray, scale: Any, rtol: float
) -> tuple[np.ndarray, bool]:
    """The message in each slot, and whether it met the tolerance. Messages from outside must be zero."""
    node, back = wiring.node_of_slots(), wiring.sending_slots()
    echo = slope * slope[back]  # what returns after crossing a link both ways
    fixed = (source - slope * source[back]) / (1 - echo)
    from_sender, from_self = slope / (1 - echo), -echo / (1 - echo)
    weights = np.append(from_sender, from_self), (np.tile(node, 2), np.append(node[back], node))
    total, solved = solve_sparse(weights, np.bincount(node, fixed, wiring.n_nodes), scale, rtol)
    return fixed + from_sender * total[node[back]] + from_self * total[node], solved


def solve_sparse(weights: Any, source: np.ndarray, scale: Any, rtol: float) -> tuple[np.ndarray, bool]:
    """Solve x = W x + source, with W given as (values, (rows, columns)).

    Each x is measured against its `scale`, so that tiny ones are resolved.
    """
    values, (rows, columns) = weights
    scale = np.broadcast_to(scale, len(source))
    solve = _by_dense_elimination if len(source) <= DENSE else _by_lining_up
    try:
        x, solved = solve(values * scale[columns] / scale[rows], rows, columns, source / scale, rtol)
    except (RuntimeError, np.linalg.LinAlgError):  # singular, so on a threshold to the last digit
        return np.zeros(len(source)), False
    return x * scale, solved


def _by_dense_elimination(
    values: np.ndarray, rows: np.ndarray, columns: np.ndarray, source: np.ndarray, _: float
) -> tuple[np.ndarray, bool]:
    n = len(source)
    weights = np.bincount(rows * n + columns, values, n * n).reshape(n, n)
    return np.linalg.solve(np.eye(n) - weights, source), True


def _by_lining_up(
    values: np.ndarray, rows: np.ndarray, columns: np.ndarray, source: np.ndarray, rtol: float
) -> tuple[np.ndarray, bool]:
    """Elimination is quick on ladders and lattices, where iteration crawls; on random networks it is the
    other way round. So we line the nodes up, eliminate the couplings between those that stand near each
    other, and iterate on the rest.
    """
    from scipy import sparse  # slow to import, and most calls of message passing never come here
    from scipy.sparse.csgraph import reverse_cuthill_mckee
    from scipy.sparse.linalg import LinearOperator, gmres, splu

    n = len(source)

    def one_minus(chosen: Any) -> Any:
        return sparse.eye_array(n, format="csc") - sparse.csc_array(
            (values[chosen], (rows[chosen], columns[chosen])), (n, n)
        )

    matrix = one_minus(slice(None))
    place = np.argsort(reverse_cuthill_mckee(matrix)) if n > NEAR else np.arange(n)
    is_near = np.abs(place[rows] - place[columns]) <= max(NEAR, 3 * n**0.5)  # which takes in a planar network
    eliminate = splu(matrix if is_near.all() else one_minus(is_near)).solve
    x = eliminate(source)
    if is_near.all():
        return x, True
    rounding = ROUNDING * max(np.linalg.norm(x), n**0.5)
    guide = LinearOperator((n, n), eliminate, dtype=float)
    x, failed = gmres(matrix, source, x, rtol=rtol, atol=rounding, restart=RESTART, maxiter=CYCLES, M=guide)
    return x, not failed or bool(np.linalg.norm(matrix @ x - source) < ROUNDING * np.linalg.norm(x))
