"""Newton's method, for what is so near a threshold that sweeps would take for ever.

In terms of h = −ln(1 − p g), the product of Eq. 4 is a sum: g_j^(i) = 1 − exp(−Σ h). That map is monotone
and concave, so from g = 1 the steps descend to the largest fixed point, at worst halving the error each time.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from bredge.solvers.messages.extrapolation import DEEPEST
from bredge.solvers.messages.linear import slope, solve_on_links
from bredge.solvers.messages.stopping import TOLERANCE
from bredge.solvers.messages.sweep import FLOOR, Wiring

MAX_STEPS = 100
SMALLEST_STEP = TOLERANCE / 10  # of one message, since a node hears several
STEP_PRECISION = 1e-5


def newton(wiring: Wiring, powers: np.ndarray, g: np.ndarray) -> tuple[bool, int]:
    """Solve one region at one p, in place. Returns whether it converged, and the steps made."""
    node, back = wiring.node_of_slots(), wiring.sending_slots()
    is_inside = wiring.reverse < len(node)  # the other slots hold what comes from outside
    kept = powers[wiring.length]

    def sent_messages(h: np.ndarray) -> np.ndarray:
        return -np.expm1(np.minimum(h - np.bincount(node, h)[node], 0))

    def step(h: np.ndarray, sent: np.ndarray) -> tuple[np.ndarray, bool]:
        heard = sent[back]
        excess = (strength(kept, heard) - h) * is_inside
        scale = np.bincount(node, h) + FLOOR
        return solve_on_links(wiring, slope(kept, heard) * is_inside, excess, scale, STEP_PRECISION)

    start = strength(kept, np.where(is_inside, 1, g[: len(node)]))
    g[wiring.reverse], converged, steps = descend(start, sent_messages, step)
    return converged, steps


def strength(kept: Any, g: np.ndarray) -> np.ndarray:
    """h, for a message g over a link that is `kept` with this chance."""
    return -np.log1p(-kept * g)


def descend(
    h: np.ndarray,
    messages: Callable[[np.ndarray], np.ndarray],
    step: Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, bool]],
) -> tuple[np.ndarray, bool, int]:
    """The messages at the largest fixed point; whether they converged; and the steps made.

    It gives up at the first step whose linear system cannot be solved, since later ones are harder.
    """
    g = messages(h)
    for steps in range(1, MAX_STEPS + 1):
        change, solved = step(h, g)
        h = np.maximum(h + change, DEEPEST * h)
        earlier, g = g, messages(h)
        if not solved or np.abs(g - earlier).max() < SMALLEST_STEP:
            return g, solved, steps
    return g, False, MAX_STEPS
