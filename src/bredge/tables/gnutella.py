"""Studies of a real network: its randomised versions, the order of its edges, and the locator."""

from itertools import combinations

import numpy as np
import pandas as pd

from bredge._checks import integer
from bredge._threads import in_threads
from bredge.graphs.network import Network
from bredge.graphs.rewiring import randomise
from bredge.solvers.exact.components import component_labels
from bredge.solvers.exact.locator import locate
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


def rank_swaps(
    net: Network, seed: int, p: tuple[float, float] = (0.15, 0.75), pairs: int = 200_000
) -> pd.DataFrame:
    """How often two random edges on cycles change their order of b between two values of p."""
    b = message_passing(net, p).bredge[:, ~locate(net).bredge]
    i, j = np.random.default_rng(seed).integers(b.shape[1], size=(2, pairs))
    gap = b[:, i] - b[:, j]
    swapped = (gap[0] * gap[1] < 0) & (np.abs(gap) > 2e-8).all(axis=0)  # beyond the solver's error
    row = {"nodes": net.n_nodes, "edges": net.n_edges, "p_low": p[0], "p_high": p[1], "pairs": pairs}
    return pd.DataFrame([row | {"swapped": swapped.mean()}])


def locator_counts(net: Network, p: list[float], seed: int) -> pd.DataFrame:
    """Messages against the exact search, on one realisation at each p."""
    level, rows = np.random.default_rng(seed).random(net.n_edges), []
    for q in p:
        exact, found = locate(net, level < q), locate(net, level < q, method="messages")
        for name in SYMBOLS:
            truth, guess = getattr(exact, name), getattr(found, name)
            counts = {
                "exact": truth,
                "messages": guess,
                "false_positives": guess & ~truth,
                "false_negatives": truth & ~guess,
            }
            rows.append({"p": q, "quantity": name} | {key: mask.sum() for key, mask in counts.items()})
    return pd.DataFrame(rows)


def missed_points(net: Network) -> pd.DataFrame:
    """For each articulation point that messages miss, the pieces that its removal leaves."""
    rows = []
    for i in np.flatnonzero(locate(net).articulation & ~locate(net, method="messages").articulation):
        touches = (net.edges == i).any(axis=1)
        piece = component_labels(net.subgraph(~touches))
        neighbours = net.edges[touches].sum(axis=1) - i
        for which, links in zip(*np.unique(piece[neighbours], return_counts=True)):
            nodes, edges = np.sum(piece == which), np.sum(piece[net.edges[~touches, 0]] == which)
            rows.append((net.labels[i], nodes, edges, links))
    return pd.DataFrame(rows, columns=["node", "piece_nodes", "piece_edges", "links_to_piece"])
