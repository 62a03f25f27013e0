"""How the order of edges by b changes with p."""

import numpy as np
import pandas as pd

from bredge.graphs.network import Network
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables

LOW, HIGH = 0.15, 0.75
SOLVER_ERROR = 2e-8


def rank_swaps(
    net: Network, seed: int, p: tuple[float, float] = (LOW, HIGH), pairs: int = 200_000
) -> pd.DataFrame:
    """How often two random edges on cycles change their order of b between two values of p."""
    net.require_undirected("ranking the edges on cycles")
    b = message_passing(net, p).bredge[:, ~locate(net).bredge]
    swapped = np.mean(_reversals(b, pairs, seed)[2] > SOLVER_ERROR) if b.size else 0.0
    row = {"nodes": net.n_nodes, "edges": net.n_edges, "p_low": p[0], "p_high": p[1], "pairs": pairs}
    return pd.DataFrame([row | {"swapped": swapped}])


def _reversals(b: np.ndarray, pairs: int, seed: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Random pairs of edges, and the smaller of their two gaps; negative if the order is kept."""
    i, j = np.random.default_rng(seed).integers(b.shape[1], size=(2, pairs))
    gap = b[:, i] - b[:, j]
    return i, j, np.abs(gap).min(axis=0) * -np.sign(gap[0] * gap[1])


def crossing(net: Network, seed: int, samples: int = 100) -> Tables:
    """Two edges whose curves clearly cross, by messages and by sampling; and the `order` of all over p."""
    on_cycle = np.flatnonzero(~locate(net.require_undirected("ranking the edges on cycles")).bredge)
    if len(on_cycle) < 2:
        return {}
    grid = np.arange(1, 17) / 20
    b = message_passing(net, grid).bredge[:, on_cycle]
    low, high = np.searchsorted(grid, [LOW, HIGH])
    i, j, reversal = _reversals(b[[low, high]], 200_000, seed)
    best = reversal.round(6).argmax()
    sampled = {p: simulate(net, p, samples, seed) for p in (LOW, HIGH)}
    curves = []
    for place in {i[best]: None, j[best]: None}:
        e = on_cycle[place]
        u, v = net.edges[e]
        curve = pd.DataFrame({"edge": f"{net.labels[u]} – {net.labels[v]}", "p": grid, "b": b[:, place]})
        curve["degrees"] = f"{net.degrees[u]} and {net.degrees[v]}"
        curve["sampled"] = curve.p.map({p: x.bredge[e] for p, x in sampled.items()})
        curve["error"] = curve.p.map({p: x.bredge_error[e] for p, x in sampled.items()})
        curves.append(curve)
    return {"crossing": pd.concat(curves), "order": _order(b, grid, high)}


def _order(b: np.ndarray, grid: np.ndarray, reference: int) -> pd.DataFrame:
    """Spearman's correlation of the order at each p with that at one of them. Ties share their mean rank."""
    ranks = pd.DataFrame(b.T.round(7)).rank()
    with np.errstate(all="ignore"):  # below the threshold, all edges tie
        spearman = ranks.corrwith(ranks[reference]).to_numpy()
    return pd.DataFrame({"p": grid, "against": grid[reference], "spearman": spearman.round(4)})
