"""The brackets of Eqs. 5, 6, 11 and 16: new samples from the neighbours that were drawn for them."""

import numpy as np

from bredge._jit import helper, kernel, least
from bredge._lanes import AHEAD, Lanes, larger, prefetch


@kernel
def giant(
    batches: np.ndarray, picks: np.ndarray, enough: int, kept: Lanes, population: Lanes, out: Lanes
) -> None:
    """Eqs. 5 and 6: 1 − Π (1 − p g̃), in a form that keeps its precision when it is small.

    After `enough` neighbours the product is lost in rounding, so a hub need not hear the rest.
    """
    p = kept[0]
    i = first = 0
    for batch in range(len(batches)):
        samples, live = batches[batch, 0], batches[batch, 1]
        heard = least(live, enough)
        ahead = live * (AHEAD // heard) if heard < AHEAD else AHEAD  # to a pick that will be heard
        for _ in range(samples):
            g = 0.0 * p
            for s in range(first, first + heard):
                arriving = p * _member(population, picks, s, ahead)
                g = arriving + g * (1.0 - arriving)
            out[np.uint64(i)] = g
            i += 1
            first += live


@kernel
def articulation(batches: np.ndarray, picks: np.ndarray, kept: Lanes, population: Lanes, out: Lanes) -> None:
    """Eq. 11, one neighbour at a time. An edge is unsafe if it is kept and leads nowhere."""
    p = kept[0]
    zero = 0.0 * p
    i = first = 0
    for batch in range(len(batches)):
        samples, live, dead = batches[batch, 0], batches[batch, 1], batches[batch, 2]
        # Every kept edge to a dead neighbour is unsafe, and that is the same for the whole batch.
        one_dead_kept, no_dead_kept = zero, zero + 1.0
        for _ in range(dead):
            one_dead_kept = one_dead_kept * (1.0 - p) + no_dead_kept * p
            no_dead_kept = no_dead_kept * (1.0 - p)
        for _ in range(samples):
            one_unsafe = one_dead_kept  # and no other edge is kept
            all_safe = none_kept = no_dead_kept
            for s in range(first, first + live):
                unsafe = p * (1.0 - _member(population, picks, s, AHEAD))
                one_unsafe = one_unsafe * (1.0 - p) + none_kept * unsafe
                all_safe = all_safe * (1.0 - unsafe)
                none_kept = none_kept * (1.0 - p)
            out[np.uint64(i)] = larger(1.0 - one_unsafe - all_safe, zero)
            i += 1
            first += live


@helper
def _member(population: Lanes, picks: np.ndarray, s: int, ahead: int) -> Lanes:
    if s + ahead < picks.size:
        prefetch(population, picks[np.uint64(s + ahead)])
    return population[picks[np.uint64(s)]]


@kernel
def bredge(pairs: np.ndarray, ends: Lanes, out: Lanes) -> None:
    """Eq. 16."""
    for i in range(pairs.size // 2):
        if 2 * (i + AHEAD) < pairs.size:
            prefetch(ends, pairs[2 * (i + AHEAD)])
            prefetch(ends, pairs[2 * (i + AHEAD) + 1])
        out[i] = 1.0 - ends[pairs[2 * i]] * ends[pairs[2 * i + 1]]
