"""The kinds of node and edge that are sampled, each with its exact weight.

A neighbour is *live* if, before any dilution, it reaches the giant component without us. That is the
paper's first replica. Other neighbours send g = 0 at every p, so a population holds the live ones only.
A node's g varies if it has one live neighbour or more, and its a if it has two or more.

Each degree is a kind of its own, up to `top`; the higher ones are pooled.
"""

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from bredge.graphs.degrees import DegreeLaw
from bredge.solvers.ensembles.moments import cavity_mean


class Kind(NamedTuple):
    """Nodes that hear from `fewest`, `fewest` + 1, … neighbours, of which `need` or more are live."""

    cumulative: np.ndarray  # their weights, summed up to each number of neighbours
    fewest: int
    need: int

    @property
    def weight(self) -> float:
        return self.cumulative[-1]


class Kinds:
    """All the kinds of one degree law."""

    def __init__(self, law: DegreeLaw, top: int) -> None:
        self.law = law
        self.top = top
        self.live = cavity_mean(law, 1.0)
        self.k = k = np.arange(len(law.pk))
        # at_least[n, r]: the chance that n or more of r neighbours are live.
        self.at_least = np.ones((3, len(k)))
        for n in 1, 2:
            self.at_least[n] = (k >= n) * betainc(n, np.maximum(k - n + 1, 1), self.live)

        live_end = np.roll(law.neighbour, -1) * self.at_least[1]  # by the number of other neighbours
        self.member = Kind(np.cumsum(live_end), fewest=0, need=1)
        self.ends = self._by_degree(live_end, need=1, unheard=1)
        self.nodes = {
            "giant": self._by_degree(law.pk * self.at_least[1], need=1),
            "articulation": self._by_degree(law.pk * self.at_least[2], need=2),
        }
        self.pairs = list(combinations_with_replacement(self.ends, 2))
        self.weights = {name: [x.weight for x in kinds.values()] for name, kinds in self.nodes.items()}
        self.weights["bredge"] = [
            self.ends[k].weight * self.ends[j].weight * (1 if k == j else 2) for k, j in self.pairs
        ]

    def _by_degree(self, weight: np.ndarray, need: int, unheard: int = 0) -> dict[int, Kind]:
        """`weight` goes by the neighbours that are heard; the end of an edge does not hear the other end."""
        kinds = {}
        for degree in range(1, self.top + 2):
            fewest = degree - unheard
            part = weight[fewest : fewest + 1] if degree <= self.top else weight[fewest:]
            if part.any():
                kinds[degree] = Kind(np.cumsum(part), fewest, need)
        return kinds
