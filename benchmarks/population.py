"""One update of population dynamics (ER, c = 2, 100,000 members), against a plain numba loop.

Our time is that of a whole call over 96 values of p, histograms included, divided by its updates of Eq. 5.
"""

import time

import numba
import numpy as np
from common import compare, seconds

import bredge

SIZE, SWEEPS = 100_000, 20


@numba.njit
def plain(c, ps):
    total = 0.0
    for p in ps:
        g = np.ones(SIZE)
        for _ in range(SWEEPS * SIZE):
            product = 1.0
            for _ in range(np.random.poisson(c)):  # noqa: NPY002
                product *= 1 - p * g[np.random.randint(SIZE)]  # noqa: NPY002
            g[np.random.randint(SIZE)] = 1 - product  # noqa: NPY002
        total += g.mean()
    return total


def ours(p):
    start = time.perf_counter()
    updates = bredge.population_dynamics(bredge.poisson(2), p, population=SIZE, samples=SIZE, seed=0).updates
    return (time.perf_counter() - start) / updates


if __name__ == "__main__":
    p = np.linspace(0.505, 0.995, 96)
    plain(2.0, p[:1]), ours(p)
    few = p[::8].copy()
    compare(
        __doc__,
        lambda: seconds(plain, 2.0, few) / (len(few) * SWEEPS * SIZE),
        lambda: ours(p),
        "at least 15",
    )
