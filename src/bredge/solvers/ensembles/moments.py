"""The mean of Eq. 5, which obeys a closed equation. G₁ generates the numbers of further neighbours."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from bredge.graphs.degrees import DegreeLaw

TINY = 1e-300


def cavity_mean(law: DegreeLaw, p: float) -> float:
    """The largest m with 1 − m = G₁(1 − p m)."""
    weight = law.neighbour
    k = np.flatnonzero(weight[2:]) + 2

    def gain(m: float) -> float:
        """The right side of m = 1 − G₁(1 − p m) over the left, less one; precise even for tiny m."""
        with np.errstate(divide="ignore"):
            return np.sum(weight[k] * -np.expm1((k - 1) * np.log1p(-p * m))) / m - 1

    if p == 1 and len(k) and not weight[1]:
        return 1.0
    if p <= law.threshold * (1 + 1e-14):
        return 0.0
    return _root(gain, 1e-100, 1)


def finite_share(law: DegreeLaw, p: float) -> float:
    """1 − m, the least u with u = G₁(1 − p + p u). It keeps its digits where m rounds to 1."""
    m = cavity_mean(law, p)
    if m < 0.5:
        return 1 - m
    weight = law.neighbour[1:]
    further = np.arange(len(weight))

    def gain(log_u: float) -> float:
        u = np.exp(log_u)
        return weight @ (1 - p + p * u) ** further / u - 1

    return float(np.exp(_root(gain, np.log(TINY), np.log(0.75)))) if gain(np.log(TINY)) > 0 else 0.0


def _root(f: Callable[[float], float], low: float, high: float) -> float:
    """Where f, which is positive at `low`, falls to zero; or `high`, if rounding keeps it from doing so."""
    return float(brentq(f, low, high, xtol=TINY, maxiter=500)) if f(high) < 0 else high


def exact_means(law: DegreeLaw, p: float, site: bool = False) -> dict[str, float]:
    """Eqs. 3, 9 and 15 are linear in each message, so the mean message m suffices."""
    m, pk, k = cavity_mean(law, p), law.pk[2:], np.arange(2, len(law.pk))
    g = 1 - (1 - p * m) ** np.arange(len(law.pk))
    a = 1 - k * p * (1 - p) ** (k - 1) * (1 - m) - (1 - p + p * m) ** k
    return {
        "giant": float(law.pk @ g) * (p if site else 1),
        "articulation": float(pk @ a),
        "bredge": 1 - m**2,
    }
