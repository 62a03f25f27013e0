"""The stopping rule: a small step proves nothing near a threshold.

If steps shrink by a factor r in each sweep, the distance still to go is step · r / (1 − r). We measure
r, trust it once it is steady, and remember the slowest rate seen, since a slow mode can hide for a
while behind a fast one.
"""

import numpy as np

from bredge._jit import kernel
from bredge._lanes import Lanes, columns, larger

TOLERANCE = 1e-9  # on the estimated distance to the fixed point; the promise to users is 1e-8
FASTEST = 0.5  # the rate that is assumed until a slower one is seen
SLOWEST = 0.9995  # a rate nearer to 1 cannot be measured well enough to extrapolate
STEADY = 0.1  # a rate is steady if 1 − r changes by less than this share
SMALL_REGION = 2000  # nodes; Newton's method is so cheap here that we turn to it sooner
MAX_SWEEPS = 3000
MAX_SWEEPS_IF_SMALL = 300


class Progress:
    """How far the iteration has come. Each array has a row for each region and a column for each lane."""

    def __init__(self, regions: np.ndarray, settled: np.ndarray, slowest: np.ndarray) -> None:
        self.regions = regions  # where each starts among the nodes
        is_small = np.diff(regions)[:, None] < SMALL_REGION
        self.allowed = np.where(is_small, MAX_SWEEPS_IF_SMALL, MAX_SWEEPS)
        self.settled = settled
        self.slowest = slowest
        self.stalled = np.zeros(settled.shape, bool)  # too slow for sweeps
        self.steady = np.zeros(settled.shape, bool)
        self.rate = np.zeros(settled.shape)
        self.step = np.zeros(settled.shape)  # the largest change of a node's inflow in the last sweep
        self.drift = np.zeros(settled.shape)  # the sum of those changes
        self.sweeps = np.zeros(settled.shape, int)
        self.undisturbed = np.zeros((len(settled), 1), int)  # sweeps since a trick last moved the messages

    @property
    def busy(self) -> np.ndarray:
        return ~self.settled & ~self.stalled

    def record(self, change: np.ndarray, swept: np.ndarray) -> None:
        """Take note of a sweep over the regions `swept`, which made this `change` at each node."""
        step, drift = np.zeros((2, len(self.step), *change.shape[1:]))
        _summarise(swept, self.regions, change, step, drift)
        busy = self.busy
        self.sweeps += busy
        self.undisturbed[swept] += 1
        with np.errstate(all="ignore"):  # at the fixed point, the rate is 0/0
            rate = columns(drift) / self.drift
            self.steady = busy & (self.undisturbed > 3) & (np.abs(rate - self.rate) < STEADY * (1 - rate))
        self.rate = rate
        self.drift = columns(drift)
        self.step[swept] = columns(step)[swept]

        measured = np.fmin(np.abs(rate), SLOWEST)
        r = np.maximum(self.slowest, measured)
        self.slowest = np.where(self.steady & (rate > 0), r, self.slowest)
        near = r * self.step < TOLERANCE * (1 - r)
        self.settled |= busy & near & (self.undisturbed > 2)
        too_slow = (self.steady & (rate >= SLOWEST)) | (self.sweeps >= self.allowed)
        self.stalled |= too_slow & ~self.settled


@kernel
def _summarise(swept: np.ndarray, regions: np.ndarray, change: Lanes, step: Lanes, drift: Lanes) -> None:
    for n in range(swept.size):
        region = swept[n]
        largest = total = 0.0 * change[0]
        for i in range(regions[region], regions[region + 1]):
            largest = larger(largest, larger(change[i], 0.0 - change[i]))
            total = total + change[i]
        step[region] = largest
        drift[region] = total
