"""Cumulative distributions on [0, 1], and the distances between two of them."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

ROUNDING = 1e-7  # values that are nearer than this are the same; messages are solved to 1e-8


class Cumulative(NamedTuple):
    """A step for each δ-peak or single value, on top of a continuous part that is straight within a bin."""

    places: np.ndarray  # of the steps, rising
    steps_so_far: np.ndarray  # the weight of the first 0, 1, 2, … steps
    bin_edges: np.ndarray
    continuous: np.ndarray  # the weight up to each edge

    @classmethod
    def of(cls, places: ArrayLike, weights: ArrayLike, in_bins: ArrayLike = (0.0,)) -> "Cumulative":
        order = np.argsort(places)
        steps_so_far, continuous = (np.append(0, np.cumsum(x)) for x in (np.take(weights, order), in_bins))
        return cls(np.take(places, order), steps_so_far, np.linspace(0, 1, len(continuous)), continuous)

    @classmethod
    def of_values(cls, values: ArrayLike) -> "Cumulative":
        """Each has the same weight. Sampling gives NaN for what it never saw, and that is left out."""
        values = np.asarray(values, float)
        places, counts = np.unique(values[~np.isnan(values)], return_counts=True)
        if not len(places) or places[0] < -ROUNDING or places[-1] > 1 + ROUNDING:
            raise ValueError("the values must be probabilities, in [0, 1], and there must be some")
        return cls.of(places, counts / counts.sum())

    def at(self, x: np.ndarray, side: Literal["left", "right"] = "right") -> np.ndarray:
        """From the left, a step at x itself does not count yet."""
        steps = self.steps_so_far[np.searchsorted(self.places, x, side)]
        return steps + np.interp(x, self.bin_edges, self.continuous)

    def moved(self, shift: float) -> "Cumulative":
        return self._replace(places=self.places + shift, bin_edges=self.bin_edges + shift)


def distances(one: Cumulative, other: Cumulative) -> dict[str, float]:
    """The area between the two curves, and their largest gap.

    Rounding may put one δ-peak just before its twin, which would open a gap of its whole weight. So each
    curve is held against the other after that one has been moved a little to the left.
    """
    leads = (_gaps(x, y.moved(-ROUNDING))[1:] for x, y in ((one, other), (other, one)))
    largest = max(np.max(gaps) for lead in leads for gaps in lead)
    return {"wasserstein": _area(*_gaps(one, other)), "kolmogorov": max(float(largest), 0.0)}


def _gaps(one: Cumulative, other: Cumulative) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The corners of both curves, and their difference just before and after each. Between, it is linear."""
    x = np.unique(np.concatenate([one.places, one.bin_edges, other.places, other.bin_edges]))
    return x, one.at(x, "left") - other.at(x, "left"), one.at(x) - other.at(x)


def _area(x: np.ndarray, before: np.ndarray, after: np.ndarray) -> float:
    """A trapezium between each two corners; or two triangles, where the curves cross."""
    start, end = after[:-1], before[1:]
    height = np.abs(start) + np.abs(end)
    crosses = start * end < 0
    height[crosses] = (start**2 + end**2)[crosses] / height[crosses]
    return float(np.sum(height * np.diff(x)) / 2)
