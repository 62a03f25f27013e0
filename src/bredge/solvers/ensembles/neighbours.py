"""Who hears from whom: the random part of population dynamics, which is the same for every p.

The samples of all kinds share one array, in which kind i has the rows from first[i] up to first[i + 1].
"""

import math
from typing import NamedTuple

import numpy as np

from bredge._jit import helper, kernel, most
from bredge._random import random_bits, substream, uniform
from bredge.solvers.ensembles.kinds import Kind, Kinds

ALL = 2**62  # neighbours


class Neighbours(NamedTuple):
    """Samples come in batches that are alike: a row of `batches` is (samples, live neighbours, dead ones).

    `picks` names a member of the population for each live neighbour of each sample in turn.
    """

    batches: np.ndarray
    picks: np.ndarray


def draw_neighbours(
    chosen: list[Kind], counts: np.ndarray, kinds: Kinds, population: int, key: np.uint64, enough: int = ALL
) -> Neighbours:
    """A hub is given only its first `enough` live neighbours, where the others would not be heard."""
    batches = np.empty((counts.sum(), 3), np.int64)
    found = 0
    for i, (kind, count) in enumerate(zip(chosen, counts), start=1):
        has_enough = kinds.at_least[kind.need]
        found += _draw_batches(*kind, count, kinds.live, has_enough, substream(key, i), batches[found:])
    samples, live, _ = batches[:found].T
    heard = np.minimum(live, enough)
    picks = np.empty(np.sum(samples * heard), np.uint32)
    _pick(population, substream(key, 0), batches[:found], heard, picks)
    live[:] = heard  # in place, since a second table of batches slows the whole call by a tenth
    return Neighbours(batches[:found], picks)


def draw_pairs(ends: np.ndarray, first: np.ndarray, first_end: np.ndarray, key: np.uint64) -> np.ndarray:
    """Pairs of rows, one after the other. Those of kind i join the two kinds of end in ends[i]."""
    pairs = np.empty(2 * first[-1], np.uint32)
    _pair_up(first_end[ends], np.diff(first_end)[ends], first, key, pairs)
    return pairs


@kernel
def _draw_batches(
    cumulative: np.ndarray,
    fewest: int,
    need: int,
    count: int,
    live: float,
    has_enough: np.ndarray,
    key: np.uint64,
    batches: np.ndarray,
) -> int:
    """Share `count` samples out among the degrees, and those of each degree among the numbers of dead.

    That number is binomial, given that `need` neighbours are live. Returns how many batches were written.
    """
    found = placed = 0
    for extra in range(cumulative.size):
        of_degree = _quantiles_below(cumulative[extra] / cumulative[-1], count, uniform(key, 0)) - placed
        if not of_degree:
            continue
        placed += of_degree
        k = fewest + extra
        fewest_dead = _fewest_dead(k, live)
        log_chance = _log_binomial(k, fewest_dead, live) - math.log(has_enough[k])  # of exactly so many dead
        at_most, served = 0.0, 0
        for dead in range(fewest_dead, k - need + 1):
            at_most = 1.0 if dead == k - need else at_most + math.exp(log_chance)
            samples = _quantiles_below(at_most, of_degree, uniform(key, 1 + k)) - served
            if samples:
                batches[found, 0], batches[found, 1], batches[found, 2] = samples, k - dead, dead
                found += 1
                served += samples
            if served == of_degree:
                break
            log_chance += math.log((k - dead) / (dead + 1) * (1 - live) / live)
    return found


@helper
def _fewest_dead(k: int, live: float) -> int:
    """A hub need not count up from none. By Bernstein's inequality, fewer have a chance below 1e-19."""
    mean, deviation = k * (1 - live), math.sqrt(k * live * (1 - live))
    return most(int(mean - 10 * deviation - 30), 0)


@helper
def _log_binomial(k: int, dead: int, live: float) -> float:
    if not dead:
        return k * math.log(live)
    ways = math.lgamma(k + 1) - math.lgamma(dead + 1) - math.lgamma(k - dead + 1)
    return ways + dead * math.log(1 - live) + (k - dead) * math.log(live)


@helper
def _quantiles_below(share: float, count: int, offset: float) -> int:
    """Evenly spaced quantiles with a random offset are unbiased, and less noisy than free draws."""
    return count if share >= 1 else math.ceil(share * count - offset)


@kernel
def _pick(population: int, key: np.uint64, batches: np.ndarray, heard: np.ndarray, picks: np.ndarray) -> None:
    """Those that are not heard keep their random numbers, so leaving them out changes no other pick."""
    first = position = 0
    for batch in range(len(batches)):
        samples, live = batches[batch, 0], batches[batch, 1]
        is_whole = heard[batch] == live  # and then its picks are one long run
        runs, length = (1, samples * live) if is_whole else (samples, heard[batch])
        for run in range(runs):
            for s in range(length):
                picks[np.uint64(first + s)] = _below(population, random_bits(key, position + run * live + s))
            first += length
        position += samples * live


@kernel
def _pair_up(
    lowest: np.ndarray, size: np.ndarray, first: np.ndarray, key: np.uint64, pairs: np.ndarray
) -> None:
    for kind in range(first.size - 1):
        for i in range(first[kind], first[kind + 1]):
            bits = random_bits(key, i)
            pairs[np.uint64(2 * i)] = lowest[kind, 0] + _below(size[kind, 0], bits)
            pairs[np.uint64(2 * i + 1)] = lowest[kind, 1] + _below(size[kind, 1], bits << np.uint64(32))


@helper
def _below(limit: int, bits: np.uint64) -> np.int64:
    """A whole number from 0 up to the limit, out of the upper 32 bits."""
    half = np.uint64(32)
    return np.int64((bits >> half) * np.uint64(limit) >> half)
