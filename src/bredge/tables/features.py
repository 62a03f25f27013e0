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
NEAR_ONE = 0.85, 0.9, 0.95, 0.97
BAND = 0.01  # the width in which weight counts as near a value
ROUNDING = 1e-9

CURVE = 0.25  # the width of one curve, in units of (1 − p)², by which the nearest curves differ
CREST = 0.2  # the width of a ridge's top, in units of 1 − p, by which whole ridges differ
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


def ridges(
    result: Result, width: float = CURVE, least_hub: int = LEAST_HUB, crest: float = CREST
) -> pd.DataFrame:
    """For each neighbourhood and p, counts of nodes or edges.

    Of the `total`, `members` have that neighbourhood, and `sheltered` are those with only hubs further out.
    A narrow band that starts at the curve holds `on`, among them `members_on` and `sheltered_on`.
    The ridge as a whole is wider: see `_cross_section`.
    """
    census, rows = Census(result.network, least_hub), []
    for kind in RIDGES:
        members, sheltered = census.members(kind), census.sheltered(kind)
        for p, values in zip(result.p, result.articulation if kind.quantity == "a" else result.bredge):
            on = within(values, kind.curve(p), min(width * (1 - p) ** 2, BAND))
            masks = {"members": members, "sheltered": sheltered, "on": on}
            masks |= {"members_on": members & on, "sheltered_on": sheltered & on}
            keys = {"quantity": kind.quantity, "name": kind.name, "p": p, "total": len(values)}
            counts = {name: mask.sum() for name, mask in masks.items()}
            rows.append(keys | counts | _cross_section(values, float(kind.curve(p)), p, crest))
    return pd.DataFrame(rows)


def _cross_section(values: np.ndarray, curve: float, p: float, crest: float) -> dict[str, int]:
    """Counts in equal bands: just `before` the curve, on the `crest`, and in the `valley` behind it.

    A ridge is a bundle of curves, of which ours is the lowest. So it rises abruptly and falls off slowly, and
    we take for the valley the emptiest band on the way to the next ridge, which is about 1 − p further on.
    """
    band = crest * (1 - p)
    before, top, *behind = (within(values, curve + x * band, band).sum() for x in range(-1, int(1 / crest)))
    return {"before": before, "crest": top, "valley": min(behind)}


def ridges_near_one(net: Network) -> pd.DataFrame:
    return ridges(message_passing(net, NEAR_ONE))
