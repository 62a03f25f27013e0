"""Who hears from whom: the random part of population dynamics, which is the same for every p.

Row 0 of a population is a zero, and stands for every neighbour that is not live.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import helper, kernel
from bredge._random import random_bits, uniform
from bredge.solvers.ensembles.kinds import CERTAIN, Kind


class Neighbours(NamedTuple):
    """New member i hears from the rows picks[start[i]:start[i + 1]] of the population."""

    start: np.ndarray
    picks: np.ndarray


def draw_neighbours(
    kind: Kind, live_if_below: np.ndarray, count: int, population: int, key: np.uint64
) -> Neighbours:
    """Neighbours for `count` nodes of one kind."""
    start = np.zeros(count + 1, np.int64)
    _draw_degrees(kind.cumulative, kind.fewest, key, start)
    picks = np.empty(start[-1], np.uint32)
    _pick(start, live_if_below, kind.need, population, key, picks)
    return Neighbours(start, picks)


def draw_pairs(count: int, sizes: tuple[int, int], key: np.uint64) -> np.ndarray:
    """`count` pairs of rows, one after the other, from two populations of these sizes."""
    pairs = np.empty(2 * count, np.uint32)
    _pair_up(*sizes, key, pairs)
    return pairs


@kernel
def _draw_degrees(cumulative: np.ndarray, fewest: int, key: np.uint64, start: np.ndarray) -> None:
    """Take evenly spaced quantiles with a random offset. That is unbiased, and less noisy than free draws."""
    spacing = cumulative[cumulative.size - 1] / (start.size - 1)
    offset = uniform(key, 0)
    extra = 0
    for i in range(start.size - 1):
        while cumulative[extra] <= (i + offset) * spacing and extra < cumulative.size - 1:
            extra += 1
        start[i + 1] = start[i] + fewest + extra


@kernel
def _pick(
    start: np.ndarray,
    live_if_below: np.ndarray,
    need: int,
    population: int,
    key: np.uint64,
    picks: np.ndarray,
) -> None:
    for s in range(picks.size):  # first as if none had to be live, which is the same for all
        picks[s] = _one_pick(random_bits(key, 1 + s), live_if_below[0, 0], population)
    if live_if_below[0, 0] == CERTAIN:
        return
    for i in range(start.size - 1):  # then again at better odds, until a node has as many as it needs
        wanted = need
        s = start[i]
        while wanted and s < start[i + 1]:
            picks[s] = _one_pick(random_bits(key, 1 + s), live_if_below[wanted, start[i + 1] - s], population)
            wanted -= picks[s] > 0
            s += 1


@helper
def _one_pick(bits: np.uint64, live_if_below: int, population: int) -> int:
    """Half of the bits decide whether the neighbour is live, and the other half which member it is."""
    live = np.int64(bits & 0xFFFFFFFF) < live_if_below
    half = np.uint64(32)
    member = 1 + np.int64((bits >> half) * np.uint64(population) >> half)
    return int(member * live)


@kernel
def _pair_up(size: int, other_size: int, key: np.uint64, pairs: np.ndarray) -> None:
    for i in range(pairs.size // 2):
        pairs[2 * i] = int(uniform(key, 2 * i) * size)
        pairs[2 * i + 1] = int(uniform(key, 2 * i + 1) * other_size)
