"""Figs. 3, 4 and 9: π(a) and π(b) over all p."""

import numpy as np
import pandas as pd

from bredge._checks import integer
from bredge._progress import bar
from bredge.graphs.degrees import DegreeLaw
from bredge.graphs.network import Network
from bredge.solvers.ensembles.distribution import Ensemble
from bredge.solvers.results import Result
from bredge.tables import SYMBOLS, Tables, measurements, neighbourhoods, systems
from bredge.tables.histograms import Binned, bin_result, merged_peaks, midpoints
from bredge.tables.methods import MESSAGES, Method

CHUNK = 32  # values of p
NO_THRESHOLD = np.inf  # sampling knows no sharp one, and that of messages may be far off


def result_heat_maps(result: Result, bins: int, threshold: float = NO_THRESHOLD) -> Tables:
    """From a result over an even grid of p, be it by messages or by sampling."""
    return _heat_maps(list(bin_result(result, bins)), threshold)


def ensemble_heat_maps(ensemble: Ensemble, law: DegreeLaw) -> Tables:
    pieces = [(symbol, Binned.of(getattr(ensemble, name))) for name, symbol in SYMBOLS.items()]
    measured = (row for p in measurements.AT for row in measurements.of_law(law, p))
    return _heat_maps(pieces, law.threshold) | {
        "measurements": measurements.table(measured),
        "system": systems.of_ensemble(ensemble.law, ensemble.percolation),
        "neighbourhoods": neighbourhoods.shares_in_ensemble(law),
    }


def network_heat_maps(
    net: Network,
    p: np.ndarray,
    bins: int,
    threshold: float,
    progress: bool = False,
    method: Method = MESSAGES,
) -> Tables:
    """Solves for some values of p at a time, so that memory does not grow with their number."""
    bins = method.bins(integer("bins", bins, least=2))
    threshold = NO_THRESHOLD if method.samples else threshold
    chunks = np.split(p, range(CHUNK, len(p), CHUNK))
    pieces: list[tuple[str, Binned]] = []
    with bar("solving for the heat maps", len(chunks), progress) as shown:
        for chunk in chunks:
            pieces += bin_result(method(net, chunk), bins)
            shown.update()
    tables = _heat_maps(pieces, threshold) | {"system": systems.of_network(net)} | method.table()
    measured = (row for at in measurements.AT for row in measurements.of_result(method(net, at)))
    tables["measurements"] = measurements.table(measured)
    if not net.directed:
        tables["neighbourhoods"] = neighbourhoods.shares_in_network(net)
    return tables


def _heat_maps(pieces: list[tuple[str, Binned]], threshold: float) -> Tables:
    density, peaks, means = [], [], []
    for symbol, x in sorted(pieces, key=lambda piece: piece[0]):
        names = [f"{centre:.6g}" for centre in midpoints(x.density.shape[1])]
        keys = pd.DataFrame({"quantity": symbol, "p": x.p})
        density.append(pd.concat([keys, pd.DataFrame(x.density, columns=names)], axis=1))
        means.append(keys.assign(mean=x.mean))
        curve = x.peaks.k.clip(lower=1).astype(int) if symbol == "a" else 0  # degrees 0 and 1 share a = 0
        peaks.append(x.peaks.assign(quantity=symbol, k=curve))
    return {
        "density": pd.concat(density),
        "peaks": merged_peaks(peaks, ["quantity", "k", "p", "position"]),
        "means": pd.concat(means),
    } | systems.threshold_table(threshold)
