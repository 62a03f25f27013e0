"""Distributions of g, a and b in configuration-model ensembles (Eqs. 5, 6, 10, 11, 16, 18 and 19)."""

from __future__ import annotations  # which keeps the signatures in help() short

import math
import warnings
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bredge._checks import (
    MOST_DRAWS,
    ConvergenceWarning,
    Seed,
    integer,
    is_site,
    probabilities,
    require_memory,
    whole_seed,
)
from bredge._lanes import blocks
from bredge._random import stream
from bredge._threads import in_threads, thread_count
from bredge.graphs.degrees import DegreeLaw
from bredge.readers.laws import degree_law
from bredge.solvers.ensembles.chain import Chain, enough_neighbours, equilibrate
from bredge.solvers.ensembles.distribution import NO_DEGREE, Distribution, Ensemble, Parts, parts
from bredge.solvers.ensembles.kinds import Kinds
from bredge.solvers.ensembles.measure import measure
from bredge.solvers.ensembles.moments import cavity_mean
from bredge.solvers.ensembles.peaks import articulation_peaks, bredge_peaks, giant_peaks
from bredge.solvers.ensembles.tally import Tally

TOGETHER = 1_200_000  # rows of population that one thread holds, in order to use each draw on them all
RAREST = 1e-20
LONG_RUN = 25  # rounds, beside which equilibrating usually costs little
EQUILIBRATING, MEASURING = range(2)  # the random streams
BYTES_PER_ROW = 320  # eight lanes, for the population and its twins, and for the samples
BYTES_PER_PICK = 16  # two sets are held at a time, and those of the last round with them


def population_dynamics(
    degrees: Any,
    p: ArrayLike,
    seed: Seed = None,
    *,
    population: int = 100_000,
    samples: int = 1_000_000,
    bins: int = 200,
    split_up_to: int = 10,
    percolation: str = "bond",
    giant: bool = True,
) -> Ensemble:
    """π(g), π(a) and π(b) for infinite random networks with a given degree distribution.

    Eq. 5 is solved by renewing a population of cavity probabilities until a twin population, started
    elsewhere and given the same random draws, has become the same. Only the continuous parts are
    sampled. The δ-peaks, and everything at p ≤ p_c or p = 1, are computed exactly.

    Parameters
    ----------
    degrees : DegreeLaw
        From `poisson` or `power_law`; or anything that `degree_law` takes.
    p : float or sequence of float
        The probability of being kept, in [0, 1]. A sequence may have any order.
    seed : int or numpy.random.Generator, optional
        By default each call draws fresh numbers. A whole number from 0 up gives the same each time, and the
        result's `seed` is the one that repeats it. Any other seed of `numpy.random.default_rng` works too.
        The other p and the number of threads do not change the result.
    population : int
        How many cavity probabilities are followed, at least 100.
    samples : int
        About how many nodes and edges are drawn from them for each p, from 1 to 10¹¹.
    bins : int
        How many equal bins the densities have on [0, 1].
    split_up_to : int
        The highest degree that `Distribution.with_degree` can single out, from 2 to 1000.
    percolation : {"bond", "site"}
        Whether edges or nodes are removed.
    giant : bool
        False leaves out π(g), which saves a sixth of the time and changes nothing else.

    Returns
    -------
    Ensemble
        Its `giant`, `articulation` and `bredge` are distributions, each with a `mean`, a `density` and
        `peaks`, and with a first axis over p if that is a sequence.

    Warns
    -----
    ConvergenceWarning
        If for some p the population did not forget its start.

    See Also
    --------
    message_passing : The values of each node and edge in one network.
    LargeDegree : The closed forms for a large mean degree.

    References
    ----------
    - The distributions of a and b: Bonneau, Tishby, Biham, Katzav and Kühn, Phys. Rev. E 103, 042302
      (2021).
    - Population dynamics: Mézard and Parisi, Eur. Phys. J. B 20, 217 (2001).
    - Its use for percolation: Kühn and Rogers, EPL 118, 68003 (2017).

    Examples
    --------
    If every node has degree 3, each message is 8/9 at p = 3/4, and so b = 1 − (8/9)² = 17/81:

    >>> import bredge
    >>> print(bredge.population_dynamics({3: 1}, 0.75, seed=0).bredge.mean.round(4))
    0.2099
    """
    law = degree_law(degrees)
    p = probabilities(p)
    site = is_site(percolation)
    size = integer("population", population, least=100, most=2**31 - 2)
    runs, rounds = _runs_and_rounds(integer("samples", samples, least=1, most=MOST_DRAWS) / size)
    bins = integer("bins", bins, least=1)
    top = integer("split_up_to", split_up_to, least=2, most=1000)
    seed = whole_seed(seed)
    for_results = 8 * p.size * ((2 + runs) * bins * (top + 2) ** 2 + 30 * len(law.pk))
    require_memory(for_results, "this ensemble", "lower bins, split_up_to or the number of p")

    kinds = Kinds(_without_rarest(law), top)
    flat = p.ravel()
    live_mean = np.minimum(np.array([cavity_mean(kinds.law, q) for q in flat]) / (kinds.live or 1), 1)
    regular = kinds.live == 1 and np.count_nonzero(law.neighbour) == 1
    sharp = (live_mean == 0) | (flat == 1) | regular
    sweeps = np.zeros((runs, p.size), int)
    have_merged = np.ones((runs, p.size), bool)
    sampled = {name: _Sampled(runs, p.size, len(weights), bins) for name, weights in kinds.weights.items()}
    if not giant:
        del sampled["giant"]

    def carry_out(task: tuple[int, list[Any]]) -> None:
        run, group = task
        chains = [Chain(flat[block], live_mean[block], kinds.live, size) for block in group]
        equilibrate(chains, kinds, stream(seed, run, EQUILIBRATING))
        tallies = measure(chains, kinds, stream(seed, run, MEASURING), rounds, bins, site, giant)
        for i, (block, chain) in enumerate(zip(group, chains)):
            where = run, np.atleast_1d(block)
            sweeps[where] = chain.sweeps
            have_merged[where] = chain.converged
            for name in sampled:
                sampled[name].take(where, tallies[name][i])

    smooth = np.flatnonzero(~sharp)
    groups = _groups(blocks(smooth[np.argsort(flat[smooth], kind="stable")]), size)
    if groups:
        lowest = np.min((flat * live_mean)[smooth]) * kinds.live
        for_work = min(thread_count(), runs * len(groups)) * _bytes_for_a_thread(law, size, lowest)
        require_memory(for_results + for_work, "this ensemble", "lower population, or the largest degree")
    in_threads(carry_out, product(range(runs), groups))
    converged = np.logical_and.reduce(have_merged)
    if not converged.all():
        failed = ", ".join(f"{q:.10g}" for q in flat[~converged])
        warnings.warn(f"the population did not equilibrate at p = {failed}", ConvergenceWarning, stacklevel=2)

    q, g, is_sharp = flat[:, None], live_mean[:, None], sharp[:, None]
    peaks = {
        "giant": giant_peaks(kinds, q, g, is_sharp, site),
        "articulation": articulation_peaks(kinds, q, g, is_sharp),
        "bredge": bredge_peaks(kinds, g, is_sharp),
    }
    found = {
        name: Distribution(p, peaks[name], *x.parts(name, kinds, sharp), top) for name, x in sampled.items()
    }
    return Ensemble(
        p=p,
        percolation=percolation,
        giant=found.get("giant"),
        articulation=found["articulation"],
        bredge=found["bredge"],
        converged=converged.reshape(p.shape)[()],
        sweeps=sweeps.max(axis=0).reshape(p.shape)[()],
        updates=size * int(np.sum(2 * sweeps[:, smooth] + rounds)),
        law=law,
        samples=samples,
        seed=seed,
    )


def _bytes_for_a_thread(law: DegreeLaw, size: int, arriving: float) -> float:
    """A member of the population is a *neighbour*, and under a heavy tail has far more edges than a node."""
    heard = np.sum(law.neighbour * np.minimum(np.arange(len(law.pk)), enough_neighbours(arriving)))
    return BYTES_PER_ROW * max(size, TOGETHER) + BYTES_PER_PICK * size * (law.mean + heard + 1)


def _runs_and_rounds(in_all: float) -> tuple[int, int]:
    """Many rounds are shared among independent runs, so that one p alone can use several threads."""
    runs = max(n for n in (1, 2, 4) if n == 1 or in_all >= n * LONG_RUN)
    return runs, math.ceil(in_all / runs)


def _without_rarest(law: DegreeLaw) -> DegreeLaw:
    """Each low degree is sampled apart, so those of a dense law that all but never occur are left out."""
    occurs = np.maximum.accumulate(law.pk) > RAREST
    return DegreeLaw(law.pk * occurs) if law.pk[~occurs].any() else law


def _groups(all_blocks: list[Any], size: int) -> list[list[Any]]:
    """Blocks of p in as few groups as memory allows, and the same number for each thread."""
    per_thread = math.ceil(len(all_blocks) * size / TOGETHER / thread_count())
    number = min(per_thread * thread_count(), len(all_blocks))
    return [all_blocks[first::number] for first in range(number)]


class _Sampled:
    """The continuous part of one distribution, by run, p and kind."""

    def __init__(self, runs: int, n_p: int, n_kinds: int, bins: int) -> None:
        self.shape = np.zeros((runs, n_p, n_kinds, bins))
        self.mean = np.zeros((runs, n_p, n_kinds))
        self.variance = np.zeros((runs, n_p, n_kinds))

    def take(self, where: tuple[int, np.ndarray], tally: Tally) -> None:
        self.shape[where], self.mean[where], self.variance[where] = tally.summary()

    def parts(self, name: str, kinds: Kinds, sharp: np.ndarray) -> tuple[Parts, np.ndarray]:
        """Over all runs: the parts with their exact weights, and their shapes."""
        shape, mean = self.shape.mean(axis=0), self.mean.mean(axis=0)
        variance = self.variance.mean(axis=0) + self.mean.var(axis=0)
        weight = np.outer(~sharp, kinds.weights[name])
        kind = np.arange(weight.shape[1])
        if name == "bredge":  # each pair of degrees was sampled once, and stands for both of its orders
            low, high = np.array(kinds.pairs, int).reshape(-1, 2).T
            k, k_other = np.append(low, high), np.append(high, low)
            kind = np.tile(kind, 2)
            weight = weight[:, kind] / 2
        else:
            k, k_other = np.array(list(kinds.nodes[name]), int), np.array(NO_DEGREE)
        found = parts(k, k_other, True, weight, mean[:, kind], variance[:, kind])
        return found, shape[:, kind[weight.any(axis=0)]]
