"""The errors of means over a network. One sample moves all nodes together, so theirs cannot be added up.

Sample s belongs to group s mod GROUPS, whichever thread drew it. Each group has a total of each event over
all nodes or edges, and the error follows from how far those totals stray from what the results predict.

A quantity that is given that its node or edge is kept has a total that also varies with *which* were kept.
That is no error of the mean. So the prediction sums the results over just those, which we draw again.
That fails if each was kept only once or twice, as its result then follows the samples that it is to predict.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import kernel
from bredge._random import stream, uniform
from bredge._threads import in_threads
from bredge.solvers.sampling.estimates import GROUPS, TOTALS, Counts, Plan
from bredge.solvers.sampling.unseen import Unseen

REDRAWN = GROUPS // 4  # groups, which give the error to 6%; all are drawn again if events are rare
FEWEST_TRIALS = 3  # samples that kept a node or edge, on average, from which they can tell the error
COMMON = 20  # the variance of its count, in at least one node or edge, from which an event is not rare


class Scatter(NamedTuple):
    """What a simulation keeps for the errors of its means. The rows are those of `plan.p`."""

    plan: Plan
    totals: np.ndarray  # by p, group and event
    trials: dict[str, np.ndarray]  # for conditional quantities, by p: the means of k and 1/k; see `_trials`
    counts_loops: bool  # whether the third total is of the edges that are no bredges
    uncertain: dict[str, int] | None = None  # how many nodes or edges are, for 0 < p < 1

    @classmethod
    def of(cls, plan: Plan, counts: Counts, unseen: Unseen) -> "Scatter":
        given = {"articulation": "nodes"} if plan.site else {}
        given |= {"bredge": "edges"} if "edges" in counts else {}
        trials = {name: np.array([_trials(k) for k in counts[kind]]) for name, kind in given.items()}
        uncertain = {name: int(unseen.is_open[name].sum()) for name in TOTALS}
        return cls(plan, counts["totals"], trials, "looped" in counts, uncertain)

    @np.errstate(all="ignore")  # one sample has no scatter
    def error(self, name: str, p: np.ndarray, values: np.ndarray) -> np.ndarray:
        """Of the mean of `values`, which have a row for each p."""
        rows, samples = np.searchsorted(self.plan.p, p), self.plan.samples
        totals = self.totals[rows, :, TOTALS.index(name)]
        if name in self.trials:
            chances = 1 - values if name == "bredge" and self.counts_loops else values
            k, inverse_k = self.trials[name][rows].T
            squares = self._squares_given_kept(name, p, np.nan_to_num(chances), totals, k)
        else:
            k, inverse_k = samples, 1 / samples
            sizes = np.bincount(np.arange(samples % GROUPS), minlength=totals.shape[1]) + samples // GROUPS
            predicted = np.outer(totals.sum(axis=1), sizes) / samples
            squares = np.sum((totals - predicted) ** 2, axis=1)
        of_the_total = squares * inverse_k / (k - 1) + (self._unseen(name, p, values) * inverse_k) ** 2
        variance = of_the_total / np.isfinite(values).sum(axis=1) ** 2
        if name not in self.trials:
            return np.sqrt(variance)
        error = np.where(k >= FEWEST_TRIALS, np.sqrt(variance + _of_leaving_out(values)), np.nan)
        return np.where(p == 0, 0, error)  # where the limit is known

    def _unseen(self, name: str, p: np.ndarray, values: np.ndarray) -> np.ndarray:
        """How far one event that no sample showed could move a total.

        If nothing at all varied, we have no hint of its size, and it may involve all that are uncertain.
        """
        uncertain = self.uncertain[name] if self.uncertain else 0
        has_varied = ((values > 0) & (values < 1)).any(axis=1)
        return np.where(has_varied, 1, uncertain) * ((p > 0) & (p < 1))

    def _squares_given_kept(
        self, name: str, p: np.ndarray, chances: np.ndarray, totals: np.ndarray, k: np.ndarray
    ) -> np.ndarray:
        """For each p, the sum over the groups of (total − prediction)²."""
        variance = k * np.max(chances * (1 - chances), axis=1, initial=0)
        squares = np.zeros(len(p))
        for chosen, most in (variance >= COMMON, REDRAWN), ((variance > 0) & (variance < COMMON), GROUPS):
            if chosen.any():
                groups = range(min(most, self.plan.samples))
                predicted = self._predicted(name, p[chosen], chances[chosen], groups)
                redrawn = sum(len(range(group, self.plan.samples, GROUPS)) for group in groups)
                strays = totals[chosen, : len(groups)] - predicted
                squares[chosen] = np.sum(strays**2, axis=1) * self.plan.samples / redrawn
        return squares

    def _predicted(self, name: str, p: np.ndarray, chances: np.ndarray, groups: range) -> np.ndarray:
        """For each p and group, the sum of the `chances` of whatever its samples kept."""
        plan, size = self.plan, chances.shape[1]
        needs_both_ends = plan.site and name == "bredge"
        # Each node or edge is kept if two numbers of the sample lie below p. Mostly they are the same one.
        places = plan.edges if needs_both_ends else np.arange(size, dtype=np.int32).repeat(2)
        places, by_item = places.ravel().view(np.uint32), np.ascontiguousarray(chances.T)

        def of_group(group: int) -> np.ndarray:
            sums = np.zeros(len(p))
            for sample in range(group, plan.samples, GROUPS):
                _add_the_kept(stream(plan.seed, sample), places, p, by_item, sums)
            return sums

        return np.transpose(in_threads(of_group, groups))


def _of_leaving_out(values: np.ndarray) -> np.ndarray:
    """The variance of a mean over those that were ever kept, as a draw without replacement from all."""
    known = np.isfinite(values).sum(axis=1)
    deviations = values - (np.nansum(values, axis=1) / known)[:, None]
    return np.asarray(np.nansum(deviations**2, axis=1) / known**2 * (1 - known / values.shape[1]))


def _trials(k: np.ndarray) -> tuple[float, float]:
    """Each node or edge was kept in k samples. Those that never were have no part in the mean."""
    k = k[k > 0]
    return (float(k.mean()), float(np.mean(1 / k))) if k.size else (np.nan, np.nan)


@kernel
def _add_the_kept(
    key: np.uint64, places: np.ndarray, p: np.ndarray, chances: np.ndarray, sums: np.ndarray
) -> None:
    for i in range(chances.shape[0]):
        u, v = uniform(key, places[2 * i]), uniform(key, places[2 * i + 1])
        for row in range(p.size):
            sums[row] += chances[i, row] * ((u < p[row]) & (v < p[row]))
