"""Histograms and moments of the samples of each kind."""

import numpy as np

from bredge._jit import kernel
from bredge._lanes import Lanes, columns, rows


class Tally:
    """One kind of node or edge, at one p or at eight.

    Moments are summed about a pivot, the first value seen, so that rounding cannot swallow a tiny variance.
    """

    def __init__(self, like: np.ndarray, bins: int) -> None:
        self.count = 0
        self.histogram = np.zeros((columns(like).shape[1], bins), np.int64)
        self.sums = rows(3, like)  # the pivot, and the sums of the first and second powers about it

    def add(self, values: np.ndarray) -> None:
        if not self.count:
            self.sums[0] = values[0]
        self.count += len(values)
        _add_moments(values, len(values), self.sums)
        _add_to_histogram(columns(values), self.histogram)

    def summary(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each lane: the share in each bin, the mean, and the variance."""
        pivot, total, squares = columns(self.sums)
        shift = total / self.count
        return self.histogram / self.count, pivot + shift, np.maximum(squares / self.count - shift**2, 0)


@kernel
def _add_moments(values: Lanes, count: int, sums: Lanes) -> None:
    total = squares = 0.0 * sums[0]
    for i in range(count):
        x = values[i] - sums[0]
        total = total + x
        squares = squares + x * x
    sums[1] = sums[1] + total
    sums[2] = sums[2] + squares


@kernel
def _add_to_histogram(values: np.ndarray, histogram: np.ndarray) -> None:
    lanes, bins = histogram.shape
    for i in range(values.shape[0]):
        for lane in range(lanes):
            place = np.uint32(np.int32(values[i, lane] * bins))
            histogram[lane, place if place < bins else np.uint32(bins - 1)] += 1
