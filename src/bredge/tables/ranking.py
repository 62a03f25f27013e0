"""How the order of edges by b changes with p."""

import numpy as np
import pandas as pd

from bredge.graphs.network import Network
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing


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
