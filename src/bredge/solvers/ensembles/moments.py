"""The mean of Eq. 5, which obeys a closed equation."""

import numpy as np

from bredge.graphs.degrees import DegreeLaw
from bredge.solvers.roots import root


def cavity_mean(law: DegreeLaw, p: float) -> float:
    """The largest m with 1 − m = G₁(1 − p m), where G₁ generates the numbers of further neighbours."""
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
    return root(gain, 0, 1)
