"""Newton's method, for what is so near a threshold that sweeps would take for ever.

A sweep is monotone and concave, so from g = 1 the steps descend to the largest fixed point, at worst
halving the error each time. They are relative steps, so tiny messages are resolved as well.

The Jacobian is never written down. The complex step gives its product with a vector, exact to
rounding, from the sweep itself: Im f(x + i·STEP·v) / STEP is the derivative of f along v.
"""

from collections.abc import Callable

import numpy as np

from bredge.solvers.messages.extrapolation import DEEPEST
from bredge.solvers.messages.stopping import TOLERANCE
from bredge.solvers.messages.sweep import Sweeper, Wiring

MAX_STEPS = 100
SMALLEST_STEP = TOLERANCE / 10  # of one message, since a node hears several
STEP = 1e-20


def newton(wiring: Wiring, powers: np.ndarray, g: np.ndarray) -> tuple[bool, int]:
    """Solve one region at one p, in place. Returns whether it converged, and the sweeps made."""
    sweeper = Sweeper(wiring, powers.astype(complex))
    nodes = np.arange(wiring.n_nodes, dtype=np.int32)
    free = wiring.reverse  # the slots that a sweep writes; the others hold what comes from outside

    def swept(messages: np.ndarray) -> np.ndarray:
        trial = g.astype(complex)
        trial[free] = messages
        sweeper(trial, nodes)
        return trial[free]

    g[free], converged, sweeps = descend(swept, len(free))
    return converged, sweeps


def descend(sweep: Callable[[np.ndarray], np.ndarray], size: int) -> tuple[np.ndarray, bool, int]:
    """The largest fixed point of a sweep in complex numbers; whether it converged; the sweeps made."""
    x = np.ones(size)
    sweeps = 0

    def swept(values: np.ndarray) -> np.ndarray:
        nonlocal sweeps
        sweeps += 1
        return sweep(values)

    def jacobian(v: np.ndarray) -> np.ndarray:
        return swept(x * (1 + 1j * STEP * v)).imag / (STEP * x)

    for _ in range(MAX_STEPS):
        excess = 1 - swept(x).real / x
        fall, solved = solve_linear(jacobian, excess, rtol=1e-5, atol=1e-15 * size**0.5)
        earlier = x
        x = swept(np.clip(x * (1 - fall), DEEPEST * x, 1)).real
        if np.abs(x - earlier).max() < SMALLEST_STEP:
            return x, solved, sweeps
    return x, False, sweeps


def solve_linear(
    jacobian: Callable[[np.ndarray], np.ndarray], source: np.ndarray, rtol: float, atol: float = 0
) -> tuple[np.ndarray, bool]:
    """Solve x = jacobian(x) + source: the solution, and whether it met the tolerance."""
    from scipy.sparse.linalg import LinearOperator, gmres

    operator = LinearOperator((len(source),) * 2, lambda v: v - jacobian(v), dtype=float)
    x, failed = gmres(operator, source, rtol=rtol, atol=atol, restart=30, maxiter=100)
    return x, not failed
