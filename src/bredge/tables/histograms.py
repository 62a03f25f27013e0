"""Distributions of a and b as histograms, with their δ-peaks kept apart."""

from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from bredge._checks import integer
from bredge._threads import in_threads
from bredge.graphs.components import two_core
from bredge.solvers.ensembles.distribution import Distribution
from bredge.solvers.exact.locator import locate
from bredge.solvers.results import Result, Simulation
from bredge.tables import SYMBOLS

FAINTEST = 1e-4  # lighter δ-peaks are left out of the tables


class Binned(NamedTuple):
    """A distribution at one or more p. `peaks` has the columns p, k, position and weight."""

    p: np.ndarray
    density: np.ndarray
    peaks: pd.DataFrame
    mean: np.ndarray

    @classmethod
    def of(cls, d: Distribution) -> "Binned":
        return cls(d.p.ravel(), np.atleast_2d(d.density), d.peaks_by_degree, np.atleast_1d(d.mean))


def midpoints(n: int) -> np.ndarray:
    """The centres of n equal cells of [0, 1]."""
    return (np.arange(integer("n_p", n, least=2)) + 0.5) / n


def bin_result(result: Result, bins: int) -> Iterator[tuple[str, Binned]]:
    """Histograms over the nodes and over the edges, with the δ-peaks kept apart."""
    p = result.p.ravel()
    for name, (varies, k) in _what_varies(result).items():
        rows = zip(p, np.atleast_2d(getattr(result, name)), varies, repeat(k), repeat(bins))
        density, peaks, means = zip(*in_threads(lambda row: _histogram(*row), rows))
        table = pd.DataFrame(chain(*peaks), columns=["p", "k", "position", "weight"], dtype=float)
        yield SYMBOLS[name], Binned(p, np.array(density), table, np.array(means))


def _histogram(p: float, x: np.ndarray, varies: np.ndarray, k: np.ndarray, bins: int) -> tuple[Any, ...]:
    """The density, the δ-peaks and the mean of the values x at one p."""
    if np.isnan(x.sum()):  # sampling knows nothing of an edge that it never kept
        x, varies, k = (array[~np.isnan(x)] for array in (x, varies, k))
    size = max(len(x), 1)
    counts = np.bincount((x.compress(varies) * bins).astype(int), minlength=bins + 1)
    counts[bins - 1] += counts[bins]  # the last bin includes 1
    on_peak = np.flatnonzero(~varies)
    values = x.take(on_peak)
    group = 2 * k.take(on_peak)  # one degree has one value
    if p == 1:  # or two, which are 0 and 1
        group += values > 0.5
    count, total = np.bincount(group), np.bincount(group, values)
    peaks = [(p, g // 2, round(total[g] / count[g], 10), count[g] / size) for g in np.flatnonzero(count)]
    return counts[:bins] * bins / size, peaks, x.mean() if len(x) else np.nan


def _what_varies(result: Result) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """For a and b: where they are part of the continuum at each p, and the degree that names a δ-peak.

    At p = 1 there are only peaks. By messages, the others lie outside the 2-core, or below the threshold.
    Sampling knows that a bridge between two loops is a bredge too, so its continuum is what lies on a loop.
    In a directed network, the peaks are the zeros.
    """
    net, diluted = result.network, result.p.reshape(-1, 1) < 1
    no_degree = np.zeros(net.n_edges, int)
    if net.directed:
        a, b = ((np.atleast_2d(x) > 1e-9) & diluted for x in (result.articulation, result.bredge))
        return {"articulation": (a, np.zeros(net.n_nodes, int)), "bredge": (b, no_degree)}
    if isinstance(result, Simulation):
        by_chance = diluted & (result.p.reshape(-1, 1) > 0)
        on_a_loop = ~locate(net).bredge
        nodes = np.isin(np.arange(net.n_nodes), net.edges[on_a_loop]) & by_chance
        edges = on_a_loop & by_chance
    else:
        nodes = two_core(net) & diluted & (np.atleast_2d(result.giant) > 0)
        edges = nodes.take(net.edges[:, 0], axis=1) & nodes.take(net.edges[:, 1], axis=1)
    return {"articulation": (nodes, net.degrees), "bredge": (edges, no_degree)}


def merged_peaks(peaks: list[pd.DataFrame], keys: list[str]) -> pd.DataFrame:
    table = pd.concat(peaks).groupby(keys, as_index=False)[["weight"]].sum()
    return table[table.weight >= FAINTEST]
