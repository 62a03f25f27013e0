"""Histograms and moments of the samples of each kind."""

import numpy as np

from bredge._jit import kernel
from bredge._lanes import Lanes, columns, rows


class Tally:
    """One quantity, at one p or at eight. Kind i has the rows from first[i] up to first[i + 1] of a round.

    Moments are summed about a pivot, the first value seen, so that rounding cannot swallow a tiny variance.
    """

    def __init__(self, first: np.ndarray, like: np.ndarray, bins: int) -> None:
        self.first = first
        self.rounds = 0
        self.histogram = np.zeros((len(first) - 1, columns(like).shape[1], bins), np.int64)
        self.pivot, self.total, self.squares = (rows(len(first) - 1, like) for _ in range(3))

    def add(self, values: np.ndarray) -> None:
        if not self.rounds:
            self.pivot[:] = values[self.first[:-1]]
        self.rounds += 1
        _add_moments(values, self.first, self.pivot, self.total, self.squares)
        _add_to_histogram(columns(values), self.first, self.histogram)

    def summary(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """By lane and kind: the share in each bin, the mean, and the variance."""
        count = self.rounds * np.diff(self.first)
        shift, mean_square = columns(self.total).T / count, columns(self.squares).T / count
        shares = self.histogram.swapaxes(0, 1) / count[:, None]
        return shares, columns(self.pivot).T + shift, np.maximum(mean_square - shift**2, 0)


@kernel
def _add_moments(values: Lanes, first: np.ndarray, pivot: Lanes, totals: Lanes, squares: Lanes) -> None:
    for kind in range(first.size - 1):
        total = square = 0.0 * pivot[kind]
        for i in range(np.uint64(first[kind]), np.uint64(first[kind + 1])):
            x = values[i] - pivot[kind]
            total = total + x
            square = square + x * x
        totals[kind] = totals[kind] + total
        squares[kind] = squares[kind] + square


@kernel
def _add_to_histogram(values: np.ndarray, first: np.ndarray, histogram: np.ndarray) -> None:
    kinds, lanes, bins = histogram.shape
    for kind in range(kinds):
        for i in range(np.uint64(first[kind]), np.uint64(first[kind + 1])):
            for lane in range(lanes):
                place = np.uint32(np.int32(values[i, lane] * bins))
                histogram[kind, lane, place if place < bins else np.uint32(bins - 1)] += 1
