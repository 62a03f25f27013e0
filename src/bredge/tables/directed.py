"""Directed networks: a real one, random ones against their closed forms, and the effect of two-way edges."""

import warnings

import numpy as np
import pandas as pd

from bredge._checks import InputWarning
from bredge.graphs.draft import Draft
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network, build
from bredge.solvers.ensembles.large_degree import giant_fraction
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.messages.threshold import percolation_threshold
from bredge.solvers.sampling.simulate import simulate
from bredge.tables import Tables, systems
from bredge.tables.analysis import sampled_heat_maps
from bredge.tables.heat_maps import network_heat_maps
from bredge.tables.histograms import midpoints
from bredge.tables.locator import locator_counts
from bredge.tables.methods import MESSAGES, Method
from bredge.tables.trust import compare


def real_network(
    net: Network, n_p: int, bins: int, samples: int, seed: int, method: Method = MESSAGES
) -> Tables:
    """Heat maps; the locator on the intact network; and messages against sampling at two p."""
    p = [0.5, 0.75]
    threshold = percolation_threshold(net)
    if method.samples:
        maps = sampled_heat_maps(net, method.samples, seed) | {"system": systems.of_network(net)}
    else:
        maps = network_heat_maps(net, midpoints(n_p), bins, threshold)
    return maps | {
        "counts": locator_counts(net, [1.0], seed),
        "errors": compare(message_passing(net, p), simulate(net, p, samples, seed)),
    }


def closed_forms(c: float, p: float) -> dict[str, float]:
    """Mean g, a and b in a directed ER network of mean out-degree c, where u and v are independent."""
    u = giant_fraction(p * c)
    return {"g": u**2, "a": u**2 - (np.exp(-p * c * u * (1 - u)) - (1 - u)) ** 2, "b": u**2 * (1 - u**2)}


def random_network(n: int, c: float, samples: int, seed: int) -> Tables:
    net, grid = erdos_renyi(n, c, seed, directed=True), np.arange(2, 11) / 10
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # chance makes a few edges two-way
        found = compare(message_passing(net, grid), simulate(net, grid, samples, seed))
    found["closed_form"] = [closed_forms(c, p)[quantity] for p, quantity in zip(found.p, found.quantity)]
    curves = pd.DataFrame({"p": p} | closed_forms(c, p) for p in np.linspace(0, 1, 201))
    return {"random": found, "closed_forms": curves}


def with_two_way_edges(n: int, c: float, share: float, seed: int) -> Network:
    """A random network of mean out-degree c in which this share of the edges have their reverse too."""
    edges = erdos_renyi(n, c * (1 - share / 2), seed, directed=True).edges
    doubled = edges[: round(n * c * share / 2)]
    return build(Draft(np.arange(n), np.concatenate([edges, doubled[:, ::-1]])), directed=True)


def two_way_errors(n: int, c: float, p: float, samples: int, seeds: range) -> pd.DataFrame:
    tables = []
    for share in 0.0, 0.1, 0.25, 0.5, 1.0:
        for seed in seeds:
            net = with_two_way_edges(n, c, share, seed)
            with warnings.catch_warnings(action="ignore", category=InputWarning):  # of what we are measuring
                errors = compare(message_passing(net, [p]), simulate(net, [p], samples, seed))
            tables.append(errors.assign(share=share, seed=seed))
    return pd.concat(tables)
