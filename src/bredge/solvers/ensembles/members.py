"""Kernels of population dynamics: draw neighbours, and apply Eq. 4 or 9 at eight values of p.

A neighbour is *live* if, before any dilution, it reaches the giant component without us. That is the
paper's first replica. Other neighbours send g = 0 at every p, so a population holds the live ones only,
in rows 1 and up; row 0 is the zero that stands for the rest.
"""

import numpy as np

from bredge._jit import inline, kernel, random_bits, uniform
from bredge._lanes import LANES, larger, load, prefetch, store

CHUNK = 64  # members whose neighbours are drawn, and prefetched, before any is evaluated


@kernel
def draw(
    population: np.ndarray,
    kept: np.ndarray,
    cumulative: np.ndarray,
    lowest: int,
    odds: np.ndarray,
    need: int,
    key: np.uint64,
    out: np.ndarray,
) -> None:
    """Fill `out` with new members that have at least `need` live neighbours: g if one, a if two.

    The number of neighbours, `lowest` or more, is taken from a cumulative distribution at evenly
    spaced quantiles with a random offset. That is unbiased, less noisy, and keeps the loops regular.
    ``odds[n, r]`` / 2³² is the chance that the next of r neighbours is live if n of them must be.
    """
    p, size = load(kept, 0), np.uint64(len(population) - 1)
    zero, offset, step = 0.0 * p, uniform(key, 0), cumulative[-1] / len(out)
    picks, counts = np.empty(CHUNK * (lowest + len(cumulative)), np.int32), np.empty(CHUNK, np.int32)
    quantile, counter = 0, 1
    for first in range(0, len(out), CHUNK):
        chunk, at = min(CHUNK, len(out) - first), 0
        for member in range(chunk):
            while cumulative[quantile] <= (first + member + offset) * step and quantile < len(cumulative) - 1:
                quantile += 1
            counts[member], wanted = lowest + quantile, need
            for remaining in range(lowest + quantile, 0, -1):
                bits = random_bits(key, counter + at)
                live = np.int64(np.int64(bits & np.uint64(0xFFFFFFFF)) < odds[wanted, remaining])
                wanted = max(wanted - int(live), 0)
                picks[at] = live * (1 + np.int64((bits >> np.uint64(32)) * size >> np.uint64(32)))
                prefetch(population, picks[at])
                at += 1
        counter, at = counter + at, 0
        for member in range(chunk):
            neighbours = picks[at : at + counts[member]]
            at += counts[member]
            if need == 1:
                store(out, first + member, _giant(population, neighbours, p, zero))
            else:
                store(out, first + member, _articulation(population, neighbours, p, zero))


@inline
def _giant(population: np.ndarray, neighbours: np.ndarray, p: float, zero: float) -> float:
    """The bracket of Eqs. 5 and 6."""
    g = zero
    for j in neighbours:
        arriving = p * load(population, j)
        g = arriving + g * (1.0 - arriving)
    return g


@inline
def _articulation(population: np.ndarray, neighbours: np.ndarray, p: float, zero: float) -> float:
    """The bracket of Eq. 11."""
    alone, none_finite, none_kept = zero, zero + 1.0, zero + 1.0
    for j in neighbours:
        finite = p * (1.0 - load(population, j))
        alone = alone * (1.0 - p) + none_kept * finite
        none_finite, none_kept = none_finite * (1.0 - finite), none_kept * (1.0 - p)
    return larger(1.0 - alone - none_finite, zero)


@kernel
def pin_mean(members: np.ndarray, target: np.ndarray) -> None:
    """Move the mean to its exact value by g → g + s g (1 − g), which leaves 0 and 1 in place.

    Near p_c the mean is the one slow mode, and left to itself wanders until the population dies out.
    """
    total = room = 0.0 * load(target, 0)
    for i in range(len(members)):
        g = load(members, i)
        total, room = total + g, room + g * (1.0 - g)
    s = (load(target, 0) * len(members) - total) / (room + 1e-300)
    s = larger(s - larger(s - 0.9, 0.0), -0.9)  # beyond ±1 the map would leave [0, 1]
    for i in range(len(members)):
        g = load(members, i)
        store(members, i, g + s * g * (1.0 - g))


@kernel
def distance(one: np.ndarray, other: np.ndarray, out: np.ndarray) -> None:
    """The mean absolute difference between two populations, member by member."""
    total = 0.0 * load(one, 0)
    for i in range(len(one)):
        difference = load(one, i) - load(other, i)
        total = total + larger(difference, 0.0 - difference)
    store(out, 0, total / len(one))


@kernel
def pair(one: np.ndarray, other: np.ndarray, key: np.uint64, out: np.ndarray) -> None:
    """The bracket of Eq. 16, for randomly paired cavity probabilities."""
    picks = np.empty((len(out), 2), np.int32)
    for i in range(len(out)):
        picks[i, 0], picks[i, 1] = (
            int(uniform(key, 2 * i) * len(one)),
            int(uniform(key, 2 * i + 1) * len(other)),
        )
    for i in range(len(out)):
        store(out, i, 1.0 - load(one, picks[i, 0]) * load(other, picks[i, 1]))


@kernel
def tally(values: np.ndarray, histogram: np.ndarray, moments: np.ndarray) -> None:
    """Add values to each lane's histogram, and to its count and its two sums about a pivot.

    The pivot, the first value ever seen, keeps a tiny variance from being lost to rounding.
    """
    if moments[0, 0] == 0:
        store(moments, 1, load(values, 0))
    bins, pivot = histogram.shape[1], load(moments, 1)
    total = squares = 0.0 * pivot
    for i in range(len(values)):
        x = load(values, i) - pivot
        total, squares = total + x, squares + x * x
        for lane in range(LANES):
            histogram[lane, min(max(int(values[i, lane] * bins), 0), bins - 1)] += 1
    store(moments, 0, load(moments, 0) + len(values))
    store(moments, 2, load(moments, 2) + total)
    store(moments, 3, load(moments, 3) + squares)


@kernel
def copy_lanes(source: np.ndarray, target: np.ndarray, chosen: np.ndarray) -> None:
    """Copy the lanes where `chosen` is 1 into lanes of the target that still hold zeros."""
    for i in range(len(source)):
        store(target, i, load(target, i) + load(chosen, 0) * load(source, i))
