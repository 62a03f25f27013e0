"""How the order of edges by b changes with p."""

import numpy as np
import pandas as pd

from bredge.graphs.network import Network
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables
from bredge.tables.methods import MESSAGES, Method

LOW, HIGH = 0.15, 0.75
SOLVER_ERROR = 2e-8
MARGIN = 0.01  # as for the curves of a
VISIBLE = 0.02  # the least reversal of two curves that is worth a figure
GRID = np.arange(1, 17) / 20  # beyond it, b between hubs is too small to be ranked
_AT_HIGH = int(np.searchsorted(GRID, HIGH))


def rank_swaps(
    net: Network, seed: int, p: tuple[float, float] = (LOW, HIGH), pairs: int = 200_000
) -> pd.DataFrame:
    """How often two random edges on cycles change their order of b between two values of p.

    `swapped_clearly` counts the pairs that swap by more than the MARGIN at both. Of the pairs that swap,
    `apart_at_low` and `apart_at_high` are the shares that differ by that much at one p.
    `small_at_high` is the share of the edges whose b is itself below the MARGIN at the higher p.
    """
    net.require_undirected("ranking the edges on cycles")
    b = message_passing(net, p).bredge[:, ~locate(net).bredge]
    if not b.size:
        b = np.ones((2, 1))
    i, j, reversal = _reversals(b, pairs, seed)
    swapped = reversal > SOLVER_ERROR
    is_apart = np.abs(b[:, i] - b[:, j]) > MARGIN
    apart_at_low, apart_at_high = is_apart[:, swapped].mean(axis=1) if swapped.any() else (np.nan, np.nan)
    shares = {
        "swapped": swapped.mean(),
        "swapped_clearly": np.mean(reversal > MARGIN),
        "apart_at_low": apart_at_low,
        "apart_at_high": apart_at_high,
        "small_at_high": np.mean(b[1] < MARGIN),
    }
    row = {"nodes": net.n_nodes, "edges": net.n_edges, "p_low": p[0], "p_high": p[1], "pairs": pairs}
    return pd.DataFrame([row | shares])


def _reversals(b: np.ndarray, pairs: int, seed: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Random pairs of edges, and the smaller of their two gaps; negative if the order is kept."""
    i, j = np.random.default_rng(seed).integers(b.shape[1], size=(2, pairs))
    gap = b[:, i] - b[:, j]
    return i, j, np.abs(gap).min(axis=0) * -np.sign(gap[0] * gap[1])


def crossing(net: Network, seed: int, samples: int = 100, method: Method = MESSAGES) -> Tables:
    """The `order` of the edges on cycles over p; and two whose curves clearly cross, if there are such.

    They are compared at HIGH, and at the first p from LOW on at which the curves have left b = 1.
    """
    on_cycle, b = _on_cycles(net, method)
    if len(on_cycle) < 2 or b[_AT_HIGH].min() == 1:
        return {}
    low = int(np.argmax((GRID >= LOW) & (b.mean(axis=1) < 0.95)))
    i, j, reversal = _reversals(b[[low, _AT_HIGH]], 200_000, seed)
    best = reversal.round(6).argmax()
    noise = (2 * method.samples) ** -0.5 if method.samples else 0  # at most, of a difference in b
    if reversal[best] < max(VISIBLE, 3 * noise):
        return {"order": _order(b)}
    sampled = {p: simulate(net, p, samples, seed + bool(method.samples)) for p in (GRID[low], HIGH)}
    curves = []
    for place in {i[best]: None, j[best]: None}:
        e = on_cycle[place]
        u, v = net.edges[e]
        curve = pd.DataFrame({"edge": f"{net.labels[u]} – {net.labels[v]}", "p": GRID, "b": b[:, place]})
        curve["degrees"] = f"{net.degrees[u]} and {net.degrees[v]}"
        curve["sampled"] = curve.p.map({p: x.bredge[e] for p, x in sampled.items()})
        curve["error"] = curve.p.map({p: x.bredge_error[e] for p, x in sampled.items()})
        curves.append(curve)
    return {"crossing": pd.concat(curves), "order": _order(b)}


def order(net: Network) -> pd.DataFrame:
    return _order(_on_cycles(net, MESSAGES)[1])


def _on_cycles(net: Network, method: Method) -> tuple[np.ndarray, np.ndarray]:
    on_cycle = np.flatnonzero(~locate(net.require_undirected("ranking the edges on cycles")).bredge)
    return on_cycle, method(net, GRID).bredge[:, on_cycle]


def _order(b: np.ndarray) -> pd.DataFrame:
    """Spearman's correlation of the order at each p with that at HIGH. Ties share their mean rank."""
    ranks = pd.DataFrame(b.T.round(7)).rank()
    with np.errstate(all="ignore"):  # below the threshold, all edges tie
        spearman = ranks.corrwith(ranks[_AT_HIGH]).to_numpy()
    return pd.DataFrame({"p": GRID, "against": HIGH, "spearman": spearman.round(4)})
