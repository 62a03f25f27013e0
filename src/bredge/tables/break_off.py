"""How much a removal cuts from the giant component."""

import numpy as np
import pandas as pd

from bredge.graphs.network import Network
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables
from bredge.tables.methods import MESSAGES, Method

LOSSES = "edge_loss", "node_loss", "rank"


def mean_break_off(
    net: Network, grid: np.ndarray, checked: np.ndarray, samples: int, seed: int, method: Method = MESSAGES
) -> Tables:
    """Means over the network: by messages on the grid, and by direct removal at the `checked` values of p.

    If the method is sampling, there is only direct removal, on the grid.
    """
    if method.samples:
        results: dict[str, Result] = {"removal": simulate(net, grid, samples, seed, break_off=True)}
    else:
        results = {
            "messages": message_passing(net, grid, break_off=True),
            "removal": simulate(net, checked, samples, seed, break_off=True),
        }
    means = (
        pd.DataFrame({"method": m, "p": r.p} | {q: getattr(r, q).mean(axis=1) for q in LOSSES})
        for m, r in results.items()
    )
    return {"means": pd.concat(means)}


def single_break_off(
    net: Network, p: float, samples: int, seed: int, shown: int = 1000, method: Method = MESSAGES
) -> Tables:
    """Messages beside direct removal at one p: some nodes and edges, and the agreement over all of them.

    If the method is sampling, there is only direct removal, and the points include the one that cuts most.
    """
    sampled = simulate(net, p, samples, seed, break_off=True)
    if method.samples:
        tables = (_points(name, sampled, removal=sampled) for name in LOSSES)
        return {
            "points": pd.concat(_thinned(x.sort_values("removal", ascending=False), shown) for x in tables)
        }
    theory = message_passing(net, p, break_off=True)
    points, agreement = [], []
    for name in LOSSES:
        x, y = getattr(theory, name), getattr(sampled, name)
        points.append(_thinned(_points(name, theory, messages=theory, removal=sampled), shown))
        agreement.append((name, p, np.mean((x - y) ** 2) ** 0.5, sampled._noise[name].item(), y.std()))
    return {
        "points": pd.concat(points),
        "agreement": pd.DataFrame(agreement, columns=["quantity", "p", "rms", "noise", "spread"]),
    }


def _points(name: str, chances: Result, **losses: Result) -> pd.DataFrame:
    """For each node or edge, its a or b from one result, and its loss from each of the others."""
    probability = chances.bredge if name == "edge_loss" else chances.articulation
    table = pd.DataFrame({"quantity": name, "p": float(chances.p), "probability": probability})
    return table.assign(**{column: getattr(result, name) for column, result in losses.items()})


def _thinned(table: pd.DataFrame, shown: int) -> pd.DataFrame:
    return table.iloc[:: max(len(table) // shown, 1)]
