"""Measurements on a real network, for the statements that the paper makes about Gnutella."""

import numpy as np
import pandas as pd

from bredge import equations
from bredge.graphs.components import two_core
from bredge.graphs.degrees import poisson, power_law
from bredge.graphs.network import Network
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing
from bredge.tables import Tables, features, ranking, systems

AWAY_FROM_THRESHOLD = 0.3, 0.45, 0.6, 0.75, 0.9
MAX_SWEEPS = 60
SETTLED = 1e-6


def evidence(net: Network, seed: int) -> Tables:
    if not systems.has_gnutellas_edges(net):
        return {}
    synthetic = {"ER": poisson(2), "scale-free": power_law(3)}
    networks = {"real": net} | {
        name: features.large_network(law, seed, 30_000) for name, law in synthetic.items()
    }
    return {
        "ridges": features.ridges_near_one(net),
        "on_loops": pd.concat(on_loops(x).assign(network=name) for name, x in networks.items()),
        "order_scale_free": ranking.order(networks["scale-free"]),
        "random_start": random_start(net, (0.3, 0.75, 1.0), seed),
    }


def on_loops(net: Network) -> pd.DataFrame:
    """Mean a and b of the nodes and edges of the 2-core that are no cuts in the intact network."""
    result, found = message_passing(net, AWAY_FROM_THRESHOLD), locate(net)
    a = pd.DataFrame(result.articulation[:, two_core(net) & ~found.articulation])
    b = pd.DataFrame(result.bredge[:, ~found.bredge])
    return pd.DataFrame({"p": result.p, "a": a.mean(axis=1), "b": b.mean(axis=1)})


def random_start(net: Network, p: tuple[float, ...], seed: int) -> pd.DataFrame:
    """Sweeps of Eq. 4 from random messages until b has SETTLED on the solver's; NaN if it never is."""
    rows = []
    for q in p:
        expected = message_passing(net, q).bredge
        g = np.random.default_rng(seed).random(net.edges.shape)
        needed = np.nan
        for sweep in range(1, MAX_SWEEPS + 1):
            g = equations.cavity_update(net, q, g)
            if np.abs(equations.bredge(g) - expected).max(initial=0) < SETTLED:
                needed = sweep
                break
        rows.append((q, needed))
    return pd.DataFrame(rows, columns=["p", "sweeps"])
