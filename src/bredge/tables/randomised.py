"""A network beside its randomised versions."""

from itertools import combinations

import numpy as np
import pandas as pd

from bredge._checks import integer
from bredge._threads import in_threads
from bredge.graphs.network import Network
from bredge.graphs.rewiring import randomise
from bredge.solvers.messages.solve import message_passing
from bredge.tables import SYMBOLS, Tables
from bredge.tables.distributions import Binned, bin_result, cuts, distances


def against_randomised(net: Network, grid: np.ndarray, p: float, bins: int, copies: int, seed: int) -> Tables:
    """Means over the grid, distributions at p, and the distances between every two of the networks."""
    seeds = range(seed, seed + integer("copies", copies, least=2))
    networks = [net, *in_threads(lambda s: randomise(net, s), seeds)]
    parts: dict[tuple[str, str], Binned] = {}
    means, cdfs, x = [], {}, np.linspace(0, 1, 2001) + 1e-7  # clear of the δ-peaks at round values
    for copy, version in enumerate(networks):
        for chunk in np.split(grid, range(32, len(grid), 32)):
            result = message_passing(version, chunk)
            means.append(
                pd.DataFrame(
                    {"copy": copy, "p": chunk}
                    | {s: getattr(result, q).mean(axis=1) for q, s in SYMBOLS.items()}
                )
            )
        result = message_passing(version, p)
        if copy < 2:
            parts |= {
                (s, "randomised" if copy else "original"): binned for s, binned in bin_result(result, bins)
            }
        for name, symbol in SYMBOLS.items():
            values = np.sort(getattr(result, name))
            cdfs[symbol, copy] = np.searchsorted(values, x) / len(values)
    gaps = [
        {"quantity": s, "copy": i, "other": j} | distances(cdfs[s, i], cdfs[s, j])
        for s in SYMBOLS.values()
        for i, j in combinations(range(len(networks)), 2)
    ]
    return cuts(parts) | {"means": pd.concat(means), "distances": pd.DataFrame(gaps)}
