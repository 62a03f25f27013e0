"""The simplest surroundings of a node or an edge, their curves by Eqs. 13 and 22, and who has them.

A tree passes on no message. So a neighbour's degree counts only its edges within the 2-core.
"""

from collections import Counter
from math import factorial, prod
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bredge.graphs.components import two_core
from bredge.graphs.degrees import DegreeLaw
from bredge.graphs.network import Network
from bredge.solvers.ensembles.curves import articulation_curve, bredge_curve
from bredge.solvers.ensembles.moments import cavity_mean

HUB = np.inf  # a neighbour that is surely in the giant component
LEAST_HUB = 4  # the lowest degree that we take for a hub


class Neighbourhood(NamedTuple):
    """For a, the `degrees` of a node's neighbours on loops, and its `trees`. For b, those of the two ends."""

    quantity: str
    name: str
    degrees: tuple[float, ...]
    trees: int = 0

    def curve(self, p: ArrayLike) -> np.ndarray:
        if self.quantity == "a":
            return articulation_curve(p, self.degrees, trees=self.trees)
        return bredge_curve(p, self.degrees[0], self.degrees[1])


SIMPLEST = (
    Neighbourhood("a", "degree 2 and a hub", (2, HUB)),
    Neighbourhood("a", "two of degree 2", (2, 2)),
    Neighbourhood("a", "three of degree 2", (2, 2, 2)),
    Neighbourhood("a", "two hubs and a tree", (HUB, HUB), trees=1),
    Neighbourhood("a", "two hubs and two trees", (HUB, HUB), trees=2),
    Neighbourhood("b", "degrees 2 and 2", (2, 2)),
    Neighbourhood("b", "degree 2 and a hub", (2, HUB)),
    Neighbourhood("b", "degrees 3 and 3", (3, 3)),
    Neighbourhood("b", "degree 3 and a hub", (3, HUB)),
)


class Census:
    """Finds the nodes and edges of one network that have a neighbourhood."""

    def __init__(self, net: Network, least_hub: int = LEAST_HUB) -> None:
        self.net = net
        self.in_core = two_core(net)[net.edges].all(axis=1)
        self.core_degree = net.subgraph(self.in_core).degrees
        self.degree_class = np.where(self.core_degree >= least_hub, HUB, self.core_degree)

    def members(self, kind: Neighbourhood) -> np.ndarray:
        """A mask over the nodes for a, and over the edges for b."""
        if kind.quantity == "b":
            ends = np.sort(self.degree_class[self.net.edges], axis=1)
            return self.in_core & (ends == kind.degrees).all(axis=1)
        fits = (self.core_degree == len(kind.degrees)) & (self.net.degrees - self.core_degree == kind.trees)
        for degree, count in Counter(kind.degrees).items():
            fits &= self._neighbours(self.degree_class == degree) == count
        return fits

    def sheltered(self, kind: Neighbourhood) -> np.ndarray:
        """The members that meet the condition of the curves: all the nodes further out are hubs."""
        is_low = self.degree_class != HUB
        low_neighbours = self._neighbours(is_low)
        if kind.quantity == "b":
            ends = self.net.edges
            further_out = low_neighbours[ends] - is_low[ends[:, ::-1]]
            return self.members(kind) & ~(is_low[ends] & (further_out > 0)).any(axis=1)
        is_exposed = is_low & (low_neighbours > 1)  # one of them is the member itself
        return self.members(kind) & (self._neighbours(is_exposed) == 0)

    def _neighbours(self, chosen: np.ndarray) -> np.ndarray:
        """For each node, how many of its neighbours in the 2-core are chosen."""
        ends = self.net.edges[self.in_core]
        return np.bincount(ends[chosen[ends[:, ::-1]]], minlength=self.net.n_nodes)


def shares_in_network(net: Network) -> pd.DataFrame:
    members = map(Census(net).members, SIMPLEST)
    return _table([mask.sum() / max(len(mask), 1) for mask in members])


def shares_in_ensemble(law: DegreeLaw) -> pd.DataFrame:
    """Each further edge of a neighbour leads to the 2-core independently, with the chance `live`."""
    live = cavity_mean(law, 1.0)
    dead, further = 1 - live, np.arange(len(law.pk)) - 1
    one = further * live * dead ** np.maximum(further - 1, 0)
    two = further * (further - 1) / 2 * live**2 * dead ** np.maximum(further - 2, 0)
    chance: dict[float, float] = {2: float(law.neighbour @ one), 3: float(law.neighbour @ two)}
    chance[HUB] = max(live - chance[2] - chance[3], 0)

    def share(kind: Neighbourhood) -> float:
        k = len(kind.degrees) + kind.trees
        orders = factorial(k) / prod(map(factorial, [kind.trees, *Counter(kind.degrees).values()]))
        found = orders * dead**kind.trees * prod(chance[degree] for degree in kind.degrees)
        return found * law.pk[k : k + 1].sum() if kind.quantity == "a" else found

    return _table([round(share(kind), 10) for kind in SIMPLEST])


def _table(shares: list[float]) -> pd.DataFrame:
    rows = [(kind.quantity, kind.name, share) for kind, share in zip(SIMPLEST, shares)]
    return pd.DataFrame(rows, columns=["quantity", "name", "share"])
