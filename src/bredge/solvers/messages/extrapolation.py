"""Aitken's extrapolation: steps that shrink by a steady factor r add up to r / (1 − r) times the last one."""

import numpy as np

from bredge._jit import kernel
from bredge._lanes import Lanes, larger, smaller
from bredge.solvers.messages.stopping import Progress

WORTHWHILE = 0.4  # at a faster rate, a leap saves fewer sweeps than it takes to measure the rate again
DEEPEST = 0.02  # no message falls below this share of itself, since zero is a fixed point too


def is_slow(progress: Progress) -> np.ndarray:
    return progress.busy & progress.steady & (progress.rate > WORTHWHILE)


def extrapolate(first_rows: np.ndarray, progress: Progress, g: np.ndarray, before: np.ndarray) -> None:
    """Leap ahead wherever convergence is steady and slow.

    `first_rows` is where each region starts in g, and `before` is g as it was one sweep ago.
    """
    slow = is_slow(progress)
    rate = np.where(slow, progress.rate, 0)
    reach = (rate / (1 - rate)).reshape(len(rate), *g.shape[1:])
    leaping = np.flatnonzero(slow.any(axis=1))
    _leap(leaping, first_rows, reach, g, before)
    progress.undisturbed[leaping] = 0


@kernel
def _leap(leaping: np.ndarray, first_rows: np.ndarray, reach: Lanes, g: Lanes, before: Lanes) -> None:
    for n in range(leaping.size):
        region = leaping[n]
        for s in range(first_rows[region], first_rows[region + 1]):
            ahead = g[s] + reach[region] * (g[s] - before[s])
            g[s] = smaller(larger(ahead, DEEPEST * g[s]), 1.0)
