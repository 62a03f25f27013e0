"""A network beside its randomised versions."""

from itertools import combinations

import numpy as np
import pandas as pd

from bredge._checks import integer
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network
from bredge.solvers.ensembles.cumulative import Cumulative, distances
from bredge.solvers.messages.threshold import percolation_threshold
from bredge.solvers.results import Result
from bredge.solvers.rewiring import randomise
from bredge.tables import SYMBOLS, Tables, measurements, systems
from bredge.tables.cuts import cuts
from bredge.tables.histograms import Binned, bin_result
from bredge.tables.methods import MESSAGES, Method, rewiring_seed

CHUNK = 56  # values of p at a time


def mean_curves(net: Network, grid: np.ndarray, method: Method = MESSAGES) -> pd.DataFrame:
    """Mean a and b at each p."""
    results = (method(net, chunk) for chunk in np.split(grid, range(CHUNK, len(grid), CHUNK)))
    return pd.concat(
        pd.DataFrame({"p": x.p, "a": x.articulation.mean(axis=1), "b": x.bredge.mean(axis=1)})
        for x in results
    )


def cdfs(result: Result) -> dict[str, Cumulative]:
    """The cumulative distributions of a and b at one p."""
    return {symbol: Cumulative.of_values(getattr(result, name)) for name, symbol in SYMBOLS.items()}


def against_randomised(
    net: Network, grid: np.ndarray, p: float, bins: int, copies: int, seed: int, method: Method = MESSAGES
) -> Tables:
    """The whole experiment of Fig. 10 in one call. Its notebook shows the same loop."""
    means, results = [mean_curves(net, grid, method)], [method(net, p)]
    for copy in range(1, integer("copies", copies, least=2) + 1):
        shuffled, solve = randomise(net, rewiring_seed(seed, copy)), method.for_copy(copy)
        means.append(mean_curves(shuffled, grid, solve))
        results.append(solve(shuffled, p))
    return side_by_side(means, results, bins=bins, seed=seed, method=method)


def side_by_side(
    means: list[pd.DataFrame], results: list[Result], *, bins: int, seed: int, method: Method
) -> Tables:
    """Means over a grid, distributions at one p, and the distances between every two of the networks.

    Both lists begin with the network itself, which is copy 0, and "randomised" is the mean over the others.
    The `control` keeps only the network's numbers of nodes and edges.
    """
    integer("copies", len(results) - 1, least=2)
    net = results[0].network
    means = [curves.assign(copy=copy)[["copy", "p", "a", "b"]] for copy, curves in enumerate(means)]
    cumulative = [cdfs(result) for result in results]
    gaps = [
        {"quantity": symbol, "copy": i, "other": j} | distances(cumulative[i][symbol], cumulative[j][symbol])
        for symbol in "ab"
        for i, j in combinations(range(len(results)), 2)
    ]
    control = erdos_renyi(net.n_nodes, 2 * net.n_edges / net.n_nodes, seed)
    tables = {"means": pd.concat(means), "distances": pd.DataFrame(gaps), "system": systems.of_network(net)}
    tables["control"] = mean_curves(control, np.arange(1, 9) / 8, method)
    measured = (
        *measurements.of_result(results[0], "original"),
        *measurements.of_copies(results[1:], "randomised"),
    )
    tables["measurements"] = measurements.table(measured)
    if not method.samples:
        tables |= systems.threshold_table(percolation_threshold(net))
    return _distributions(results, method.bins(bins)) | method.table() | tables


def _distributions(results: list[Result], bins: int) -> Tables:
    """Those of the original, and the mean of the copies'. That density has their standard deviation too."""
    original, *copies = (dict(bin_result(result, bins)) for result in results)
    parts = {(symbol, "original"): original[symbol] for symbol in "ab"}
    parts |= {(symbol, "randomised"): _mean_of([copy[symbol] for copy in copies]) for symbol in "ab"}
    tables = cuts(parts)
    spread = [np.std([copy[symbol].density[0] for copy in copies], axis=0, ddof=1) for symbol in "ab"]
    tables["density"]["spread"] = np.concatenate([np.full(2 * bins, np.nan), *spread])
    return tables


def _mean_of(copies: list[Binned]) -> Binned:
    """A δ-peak belongs to a degree. Sampling puts it at a slightly different place in each copy."""
    peaks = pd.concat(copy.peaks for copy in copies)
    side = peaks.position.round() * (peaks.p == 1)  # where one degree has peaks at both 0 and 1
    sums = peaks.assign(position=peaks.position * peaks.weight, side=side).groupby(["p", "k", "side"]).sum()
    mean_peaks = sums.assign(position=sums.position / sums.weight, weight=sums.weight / len(copies))
    density, mean = (np.mean([getattr(copy, x) for copy in copies], axis=0) for x in ("density", "mean"))
    return Binned(copies[0].p, density, mean_peaks.reset_index().drop(columns="side"), mean)
