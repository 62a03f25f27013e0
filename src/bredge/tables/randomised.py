"""A network beside its randomised versions."""

from itertools import combinations

import numpy as np
import pandas as pd

from bredge._checks import integer
from bredge._threads import in_threads
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network
from bredge.solvers.messages.threshold import percolation_threshold
from bredge.solvers.results import Result
from bredge.solvers.rewiring import randomise
from bredge.tables import SYMBOLS, Tables, measurements, systems
from bredge.tables.cuts import cuts
from bredge.tables.histograms import bin_result, distances
from bredge.tables.methods import MESSAGES, Method

CDF_GRID = np.linspace(0, 1, 2001) + 1e-7  # clear of the δ-peaks at round values
CHUNK = 56  # values of p at a time


def mean_curves(net: Network, grid: np.ndarray, method: Method = MESSAGES) -> pd.DataFrame:
    """Mean a and b at each p."""
    results = (method(net, chunk) for chunk in np.split(grid, range(CHUNK, len(grid), CHUNK)))
    return pd.concat(
        pd.DataFrame({"p": x.p, "a": x.articulation.mean(axis=1), "b": x.bredge.mean(axis=1)})
        for x in results
    )


def cdfs(result: Result) -> dict[str, np.ndarray]:
    """The cumulative distributions of a and b at one p."""
    values = {symbol: np.sort(getattr(result, name)) for name, symbol in SYMBOLS.items()}
    return {symbol: np.searchsorted(x, CDF_GRID) / len(x) for symbol, x in values.items()}


def against_randomised(
    net: Network, grid: np.ndarray, p: float, bins: int, copies: int, seed: int, method: Method = MESSAGES
) -> Tables:
    """Means over the grid, distributions at p, and the distances between every two of the networks.

    Copy 0 is the network itself. The `control` keeps only its numbers of nodes and edges.
    """
    seeds = range(seed, seed + integer("copies", copies, least=2))
    networks = [net, *in_threads(lambda s: randomise(net, s), seeds)]
    means = [
        mean_curves(x, grid, method).assign(copy=copy)[["copy", "p", "a", "b"]]
        for copy, x in enumerate(networks)
    ]
    results = [method(x, p) for x in networks]
    shown = {
        (symbol, part): binned
        for part, result in zip(("original", "randomised"), results)
        for symbol, binned in bin_result(result, method.bins(bins))
    }
    cumulative = [cdfs(result) for result in results]
    gaps = [
        {"quantity": symbol, "copy": i, "other": j} | distances(cumulative[i][symbol], cumulative[j][symbol])
        for symbol in "ab"
        for i, j in combinations(range(len(networks)), 2)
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
    return cuts(shown) | method.table() | tables
