"""Distributions of g, a and b in configuration-model ensembles (Eqs. 5, 6, 10, 11, 16, 18 and 19)."""

import warnings
from itertools import combinations_with_replacement, count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import betainc, xlog1py

from bredge._checks import ConvergenceWarning, integer, is_site, probabilities, require_memory
from bredge._jit import in_threads, random_bits, stream, thread_count
from bredge._lanes import LANES, blocks, rows
from bredge.graphs.degrees import DegreeLaw, degree_law
from bredge.solvers.ensembles import members
from bredge.solvers.ensembles.curves import finite_cluster_curve
from bredge.solvers.ensembles.distribution import Distribution, Ensemble, Parts, join, parts

MEMORY = 1e-3  # how much of its start a population may remember, relative to its mean
MAX_SWEEPS = 2000
FEWEST = 200  # samples of each kind of node or edge per sweep, however rare the kind


def population_dynamics(
    degrees: Any,
    p: ArrayLike,
    seed: int = 0,
    *,
    population: int = 100_000,
    samples: int = 1_000_000,
    bins: int = 200,
    split_up_to: int = 10,
    percolation: str = "bond",
) -> Ensemble:
    """π(g), π(a) and π(b) for infinite random networks with a given degree distribution.

    Eq. 5 is solved by renewing a population of cavity probabilities until a twin population, started
    elsewhere and given the same random draws, has become the same. Only the continuous parts are
    sampled. The δ-peaks, and everything at p ≤ p_c or p = 1, are computed exactly.

    Parameters
    ----------
    degrees
        `poisson(c)`, `power_law(…)`, a sequence or mapping of p_k, or a `Network`.
    p
        Probability of being kept: a number, or a sequence in any order.
    seed
        The result at one p depends on this, not on the other p or on the number of threads.
    population, samples, bins
        The population's size; about how many nodes and edges are drawn from it; the histograms' bins.
    split_up_to
        The highest degree that `Distribution.with_degree` can single out.
    percolation : {"bond", "site"}
        As for `message_passing`: a and b are conditional on being kept, and g is not.

    Warns
    -----
    ConvergenceWarning
        If for some p the population did not forget its start.
    """
    law, p, site = degree_law(degrees), probabilities(p), is_site(percolation)
    population, bins = integer("population", population, 100, 2**31 - 2), integer("bins", bins, least=1)
    samples, top = (
        integer("samples", samples, least=1),
        integer("split_up_to", split_up_to, least=2, most=1000),
    )
    needed = 8 * p.size * (3 * bins * (top + 2) ** 2 + 30 * len(law.pk)) + 320 * population * thread_count()
    require_memory(needed, "this ensemble", "lower population, bins, split_up_to or the number of p")
    kinds, flat, key = _Kinds(law, top), p.ravel(), stream(integer("seed", seed))
    mean = np.array([cavity_mean(law, q) for q in flat])
    # All live neighbours send the same message if they all have one degree, and when nothing is removed.
    regular = kinds.live == 1 and np.count_nonzero(law.neighbour) == 1
    smooth = (mean > 0) & (flat < 1) & (not regular)
    sweeps, converged, rounds = np.zeros(p.size, int), np.ones(p.size, bool), -(-samples // population)
    found = {name: _Tally.empty(len(weights), p.size, bins) for name, weights in kinds.weights.items()}

    def run(block: np.ndarray) -> None:
        chain = _Chain(kinds, flat[block], mean[block], population, key)
        sweeps[block], converged[block] = chain.equilibrate()
        for name, tally in chain.measure(rounds, bins, site).items():
            found[name].histogram[:, block], found[name].moments[..., block] = tally

    in_threads(run, blocks(np.flatnonzero(smooth)[np.argsort(flat[smooth], kind="stable")]))
    if not converged.all():
        message = (
            f"the population did not equilibrate at p = {', '.join(f'{q:.10g}' for q in flat[~converged])}"
        )
        warnings.warn(message, ConvergenceWarning, stacklevel=2)
    peaks = _peaks(kinds, flat[:, None], mean[:, None] / (kinds.live or 1), smooth[:, None], site)
    giant, articulation, bredge = (
        Distribution(p, peaks[name], *tally.pieces(name, kinds, smooth), top) for name, tally in found.items()
    )
    updates = population * int((2 * sweeps + rounds)[smooth].sum())
    converged, sweeps = converged.reshape(p.shape)[()], sweeps.reshape(p.shape)[()]
    return Ensemble(p, percolation, giant, articulation, bredge, converged, sweeps, updates)


def cavity_mean(law: DegreeLaw, p: float) -> float:
    """The mean of Eq. 5: the largest m with 1 − m = G₁(1 − p m)."""
    k = np.flatnonzero(weight := law.neighbour)

    def gain(m: float) -> float:
        return np.sum(weight[k] * -np.expm1(xlog1py(k - 1, -p * m))) / m - 1

    if p == 1 and len(k) and k[0] > 1:
        return 1.0
    if p <= law.threshold * (1 + 1e-14):
        return 0.0
    return 1.0 if gain(1) >= 0 else float(brentq(gain, 1e-200, 1, xtol=1e-30, rtol=1e-15, maxiter=500))


class _Kinds:
    """Nodes and ends of edges sorted by degree, the highest degrees pooled, and by their live neighbours."""

    def __init__(self, law: DegreeLaw, top: int) -> None:
        self.law, self.top, self.live = law, top, cavity_mean(law, 1.0)
        self.k = k = np.arange(len(law.pk))
        self.group = np.minimum(k, top + 1)
        # at_least[n, r]: the chance that n or more of r neighbours are live.
        self.at_least = np.ones((3, len(k)))
        for n in 1, 2:
            self.at_least[n] = (k >= n) * betainc(n, np.maximum(k - n + 1, 1), self.live)
        before = np.roll(self.at_least, 1, axis=1)[[0, 0, 1]]
        with np.errstate(all="ignore"):
            self.odds = np.round(
                2.0**32 * np.nan_to_num(self.live * before / self.at_least).clip(0, 1)
            ).astype(int)
        live_end = np.roll(law.neighbour, -1) * self.at_least[1]  # by the number of other neighbours
        self.renewal = np.cumsum(live_end)
        self.laws = {
            "giant": self._groups(law.pk * self.at_least[1], 0),
            "articulation": self._groups(law.pk * self.at_least[2], 0),
            "end": self._groups(live_end, 1),
        }
        self.ends = ends = {k: c[-1] for k, (c, _) in self.laws["end"].items()}
        self.pairs = list(combinations_with_replacement(ends, 2))
        self.weights = {
            name: [c[-1] for c, _ in self.laws[name].values()] for name in ("giant", "articulation")
        }
        self.weights["bredge"] = [ends[k] * ends[j] * (1 + (k != j)) for k, j in self.pairs]

    def _groups(self, weight: np.ndarray, hidden: int) -> dict[int, tuple[np.ndarray, int]]:
        """For each degree group: cumulative weights by neighbours drawn, and the fewest of those."""
        spans = {k: (k - hidden, k - hidden + 1 if k <= self.top else None) for k in range(1, self.top + 2)}
        return {k: (np.cumsum(weight[lo:hi]), lo) for k, (lo, hi) in spans.items() if weight[lo:hi].any()}


class _Tally(NamedTuple):
    """What `members.tally` fills, for each kind of node or edge."""

    histogram: np.ndarray  # (kinds, values of p, bins)
    moments: np.ndarray  # (kinds, 4, values of p)

    @classmethod
    def empty(cls, n_kinds: int, n_p: int, bins: int) -> "_Tally":
        return cls(np.zeros((n_kinds, n_p, bins)), np.zeros((n_kinds, 4, n_p)))

    def pieces(self, name: str, kinds: _Kinds, smooth: np.ndarray) -> tuple[Parts, np.ndarray]:
        """The continuous parts of a distribution, and their shapes."""
        n, pivot, total, squares = self.moments.transpose(1, 2, 0)
        n = np.maximum(n, 1)
        shape, weight = (
            self.histogram.swapaxes(0, 1) / n[..., None],
            smooth[:, None] * np.array(kinds.weights[name]),
        )
        columns = [weight, pivot + total / n, np.maximum(squares / n - (total / n) ** 2, 0)]
        if name == "bredge":  # each pair of degrees was sampled once, and stands for both of its orders
            k, j = np.array(kinds.pairs, int).reshape(-1, 2).T
            k, j, twice = np.append(k, j), np.append(j, k), np.tile(np.arange(len(k)), 2)
            shape, columns = shape[:, twice], [x[:, twice] for x in (weight / 2, *columns[1:])]
        else:
            k, j = np.array(list(kinds.laws[name]), int), np.array(-1)
        return parts(k, j, True, *columns), shape[:, columns[0].any(axis=0)]


class _Chain:
    """A population at eight values of p, all served by the same random draws."""

    def __init__(self, kinds: _Kinds, p: np.ndarray, mean: np.ndarray, size: int, key: np.uint64) -> None:
        self.kinds, self.size = kinds, size
        self.kept, self.target = p[None].copy(), np.minimum(mean[None] / kinds.live, 1)
        self.now, self.spare = rows(size + 1, self.kept), rows(size + 1, self.kept)
        self.burn_in = (np.uint64(random_bits(key, 2 * i)) for i in count())
        self.keys = (np.uint64(random_bits(key, 2 * i + 1)) for i in count())

    def renew(self, population: np.ndarray, key: np.uint64) -> np.ndarray:
        """One sweep of Eq. 5. The old population's memory is reused by the next sweep."""
        new, self.spare = self.spare, population
        members.draw(population, self.kept, self.kinds.renewal, 0, self.kinds.odds, 1, key, new[1:])
        members.pin_mean(new[1:], self.target)
        return new

    def equilibrate(self) -> tuple[np.ndarray, np.ndarray]:
        """Run a narrow and a broad start side by side; each lane stops when they have merged."""
        narrow, broad, gap = (
            rows(self.size + 1, self.kept),
            rows(self.size + 1, self.kept),
            rows(1, self.kept),
        )
        narrow[1:], spread = self.target, np.minimum(self.target, 1 - self.target)
        broad[1::2], broad[2::2] = self.target + spread, self.target - spread
        sweeps, done = np.zeros(LANES, int), np.zeros(LANES, bool)
        for sweep, key in zip(range(1, MAX_SWEEPS + 1), self.burn_in):
            narrow, broad = self.renew(narrow, key), self.renew(broad, key)
            members.distance(narrow, broad, gap)
            merged = gap[0] <= MEMORY * spread[0] + 1e-14
            stopping = ~done & (merged | (sweep == MAX_SWEEPS))
            if stopping.any():
                members.copy_lanes(narrow, self.now, stopping[None].astype(float))
            sweeps[stopping], done = sweep, done | merged
            if done.all():
                break
        return sweeps, done

    def measure(self, rounds: int, bins: int, site: bool) -> dict[str, _Tally]:
        """Each round renews the population, then draws nodes and edges of every kind from it."""
        kinds, values, cavities = self.kinds, rows(self.size + FEWEST, self.kept), {}
        found = {name: _Tally.empty(len(weights), LANES, bins) for name, weights in kinds.weights.items()}
        quota = {name: self._quota(weights) for name, weights in kinds.weights.items()}
        for k, n in zip(kinds.ends, self._quota(list(kinds.ends.values()))):
            cavities[k] = rows(n, self.kept)
        for _ in range(rounds):
            self.now = self.renew(self.now, next(self.keys))
            for k, law in kinds.laws["end"].items():
                members.draw(self.now, self.kept, *law, kinds.odds, 1, next(self.keys), cavities[k])
            for name, need in ("giant", 1), ("articulation", 2):
                for kind, law in enumerate(kinds.laws[name].values()):
                    out = values[: quota[name][kind]]
                    members.draw(self.now, self.kept, *law, kinds.odds, need, next(self.keys), out)
                    if site and name == "giant":
                        out *= self.kept
                    members.tally(out, found[name].histogram[kind], found[name].moments[kind])
            for kind, (k, j) in enumerate(kinds.pairs):
                out = values[: quota["bredge"][kind]]
                members.pair(cavities[k], cavities[j], next(self.keys), out)
                members.tally(out, found["bredge"].histogram[kind], found["bredge"].moments[kind])
        return found

    def _quota(self, weights: list[float]) -> np.ndarray:
        return FEWEST + (self.size * np.array(weights) / sum(weights)).astype(int)


def _peaks(kinds: _Kinds, p: np.ndarray, g: np.ndarray, smooth: np.ndarray, site: bool) -> dict[str, Parts]:
    """The δ-peaks, with p down the rows. Where p is not `smooth`, every live neighbour sends g."""
    pk, k, group, live = kinds.law.pk, kinds.k, kinds.group, kinds.live
    (_, one, two), sharp, everywhere = kinds.at_least, ~smooth, np.ones_like(p)
    finite = pk * (1 - live) ** k * everywhere
    # With a single live neighbour its g cancels from Eq. 9, which leaves the curve of Eq. 12.
    tree = finite_cluster_curve(p, k)
    all_live = (k > 1) * live**k
    a_all_live = (k > 1) * (
        1 - k * p * (1 - p) ** np.maximum(k - 1, 0) * (1 - g) - (1 - p + p * g) ** k
    ).clip(0, 1)
    # A sharp node with both kinds of neighbour has g = 0 or p = 1, and Eq. 12 holds for it too.
    mixed = (one - np.where(smooth, two, all_live)).clip(0)
    mixed[mixed < 1e-14 * one] = 0
    giant = join(
        parts(k, -1, False, finite, 0.0),
        parts(k, -1, True, pk * one * sharp, (1 - (1 - p * g) ** k) * (p if site else 1)),
    )
    articulation = join(
        parts(k, -1, False, finite, tree),
        parts(k, -1, True, pk * mixed, tree),
        parts(k, -1, True, pk * all_live * sharp, a_all_live),
    )
    on = np.bincount(group, kinds.law.neighbour * np.roll(one, 1))
    off = np.bincount(group, kinds.law.neighbour * (1 - live) ** np.maximum(k - 1, 0))
    i, j = np.indices((len(on),) * 2).reshape(2, -1)
    bredge = join(
        parts(i, j, False, off[i] * off[j] * everywhere, 1.0),
        parts(i, j, True, (on[i] * off[j] + off[i] * on[j]) * everywhere, 1.0),
        parts(i, j, True, on[i] * on[j] * sharp, 1 - g**2),
    )
    return {"giant": giant, "articulation": articulation, "bredge": bredge}
