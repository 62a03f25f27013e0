"""Our solvers on systems whose values are known from elsewhere."""

from math import isqrt

import numpy as np
import pandas as pd

from bredge.graphs.degrees import poisson
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network
from bredge.solvers.ensembles.large_degree import giant_fraction
from bredge.solvers.ensembles.population import population_dynamics
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.sampling.simulate import simulate


def torus(side: int) -> Network:
    """A square lattice whose opposite edges are joined."""
    node = np.arange(side**2).reshape(side, side)
    right, up = np.roll(node, 1, axis=1), np.roll(node, 1, axis=0)
    return Network(node.ravel(), np.column_stack([np.tile(node.ravel(), 2), np.append(right, up)]))


def duality(net: Network, samples: int, seed: int) -> pd.DataFrame:
    """Mean b on a grid of p that is symmetric about ½, by sampling and by messages."""
    p = np.arange(1, 20) / 20
    sampled, messages = simulate(net, p, samples, seed).bredge, message_passing(net, p).bredge
    means = {"sampled": sampled.mean(axis=1), "messages": messages.mean(axis=1)}
    is_torus = np.array_equal(net.edges, torus(isqrt(net.n_nodes)).edges)
    return pd.DataFrame({"p": p} | means | {"is_torus": is_torus})


def closed_form(c: float) -> float:
    """The share of articulation points in an intact ER network."""
    finite = 1 - giant_fraction(c)
    return float(1 - np.exp(-c * finite) - c * finite * np.exp(-c))


def closed_form_curve(highest: float) -> pd.DataFrame:
    return pd.DataFrame({"c": c, "closed_form": closed_form(c)} for c in np.linspace(0, highest, 251))


def intact_erdos_renyi(degrees: np.ndarray, n: int, seed: int) -> pd.DataFrame:
    """That share by the closed form, by the ensemble's solver, and by counting on one network."""
    rows = [
        {
            "c": c,
            "closed_form": closed_form(c),
            "ensemble": float(population_dynamics(poisson(c), 1.0, seed=0).articulation.mean),
            "counted": locate(erdos_renyi(n, c, seed)).articulation.mean(),
        }
        for c in degrees
    ]
    return pd.DataFrame(rows)


def most_articulated() -> pd.DataFrame:
    """The mean degree at which the ensemble's solver finds the most articulation points."""
    c = 1.4 + 0.01 * np.arange(5)
    means = [population_dynamics(poisson(x), 1.0, seed=0).articulation.mean for x in c]
    flat = np.polynomial.Polynomial.fit(c, means, 4).deriv().roots()
    return pd.DataFrame({"c": [round(flat[np.abs(flat - c.mean()).argmin()].real, 6)]})
