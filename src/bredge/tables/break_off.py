"""How much a removal cuts from the giant component."""

import numpy as np
import pandas as pd

from bredge.graphs.network import Network
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables

LOSSES = "edge_loss", "node_loss", "rank"


def mean_break_off(net: Network, grid: np.ndarray, checked: np.ndarray, samples: int, seed: int) -> Tables:
    """Means over the network: by messages on the grid, and by direct removal at the `checked` values of p."""
    results = {
        "messages": message_passing(net, grid, break_off=True),
        "removal": simulate(net, checked, samples, seed, break_off=True),
    }
    means = (
        pd.DataFrame({"method": m, "p": r.p} | {q: getattr(r, q).mean(axis=1) for q in LOSSES})
        for m, r in results.items()
    )
    return {"means": pd.concat(means)}


def single_break_off(net: Network, p: float, samples: int, seed: int, shown: int = 1000) -> Tables:
    """Messages beside direct removal at one p: some nodes and edges, and the agreement over all of them."""
    theory, sampled = message_passing(net, p, break_off=True), simulate(net, p, samples, seed, break_off=True)
    points, agreement = [], []
    for name in LOSSES:
        x, y, error = getattr(theory, name), getattr(sampled, name), getattr(sampled, f"{name}_error")
        probability = theory.bredge if name == "edge_loss" else theory.articulation
        table = pd.DataFrame(
            {"quantity": name, "p": p, "probability": probability, "messages": x, "removal": y}
        )
        points.append(table.iloc[:: max(len(table) // shown, 1)])
        agreement.append((name, p, np.mean((x - y) ** 2) ** 0.5, np.mean(error**2) ** 0.5, y.std()))
    return {
        "points": pd.concat(points),
        "agreement": pd.DataFrame(agreement, columns=["quantity", "p", "rms", "noise", "spread"]),
    }
