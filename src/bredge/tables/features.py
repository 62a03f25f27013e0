"""Features of π(a) and π(b), counted on the nodes and edges of one large network.

Population dynamics is told its threshold and its δ-peaks, and a histogram depends on its bins. These
measurements are told nothing and have no bins, so the report's verdicts rest on them.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from bredge.graphs.components import component_labels
from bredge.graphs.degrees import DegreeLaw
from bredge.graphs.network import Network
from bredge.solvers.configuration import configuration_model
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result
from bredge.tables.neighbourhoods import LEAST_HUB, SIMPLEST, Census

LARGE = 150_000  # nodes
NEAR_ONE = 0.93, 0.95, 0.97
BAND = 0.01  # the width in which weight counts as near a value
ROUNDING = 1e-9

RIDGE = 0.25  # the width of a ridge, in units of (1 − p)², by which the nearest curves differ
# The simplest members of each family.
RIDGES = [x for x in SIMPLEST if x.degrees in ((2, 2), (2, np.inf)) or x.trees == 1]


def large_network(law: DegreeLaw, seed: int, n: int = LARGE) -> Network:
    return configuration_model(law, n, seed)


def largest_share(net: Network, p: Sequence[float], seed: int) -> np.ndarray:
    """The share of the nodes in the largest component of one realisation, at each p."""
    drawn = np.random.default_rng(seed).random(net.n_edges)
    return np.array([np.bincount(component_labels(net.subgraph(drawn < q))).max() for q in p]) / net.n_nodes


def within(values: np.ndarray, low: float | np.ndarray, width: float) -> np.ndarray:
    """The mask of the values in a band. Its lower edge counts, since the curves are lower bounds."""
    return (values >= low - ROUNDING) & (values < low + width - ROUNDING)


def ridges(result: Result, width: float = RIDGE, least_hub: int = LEAST_HUB) -> pd.DataFrame:
    """For each neighbourhood and p, counts of nodes or edges.

    Of the `total`, `members` have that neighbourhood, and `sheltered` are those with only hubs further out.
    A band that starts at the curve holds `on`, among them `members_on` and `sheltered_on`. The bands beside
    it hold `below` and `above`.
    """
    census, rows = Census(result.network, least_hub), []
    for kind in RIDGES:
        members, sheltered = census.members(kind), census.sheltered(kind)
        for p, values in zip(result.p, result.articulation if kind.quantity == "a" else result.bredge):
            band = min(width * (1 - p) ** 2, BAND)
            below, on, above = (within(values, kind.curve(p) + step * band, band) for step in (-1, 0, 1))
            masks = {"members": members, "sheltered": sheltered, "on": on, "below": below, "above": above}
            masks |= {"members_on": members & on, "sheltered_on": sheltered & on}
            keys = {"quantity": kind.quantity, "name": kind.name, "p": p, "total": len(values)}
            rows.append(keys | {name: mask.sum() for name, mask in masks.items()})
    return pd.DataFrame(rows)


def ridges_near_one(net: Network) -> pd.DataFrame:
    return ridges(message_passing(net, NEAR_ONE))
