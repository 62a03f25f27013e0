"""How many nodes a bredge or an articulation point cuts from the giant component."""

from __future__ import annotations  # which keeps the signatures in help() short

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from bredge._checks import MOST_SAMPLES, Seed, integer, probability, whole_seed
from bredge._random import stream
from bredge._threads import thread_count
from bredge.graphs.network import Network
from bredge.graphs.search import Search
from bredge.readers.laws import degree_law, is_a_law
from bredge.solvers import network_of
from bredge.solvers.sampling.batches import on_threads, total
from bredge.solvers.sampling.by_search import realisation, record
from bredge.solvers.sampling.estimates import Counts, Plan, empty_counts
from bredge.solvers.sizes.generating import in_ensemble

MAX_LARGEST = 20_000  # the work in an ensemble grows as its square, or faster
LOSSES = {"bredge": "edge_loss", "articulation": "node_loss"}


@dataclass(frozen=True, eq=False)
class CutSizes:
    """The distribution of the number of nodes that a removal cuts from the giant component.

    Attributes
    ----------
    p : float
        The probability that an edge is kept.
    size : ndarray of int, shape (largest,)
        1, 2, … up to the largest that was asked for. A removed node does not count itself.
    bredge : ndarray, shape (largest,)
        The probability of each size, given that an edge cuts off anything. They sum to 1 but for the
        larger sizes, and are NaN if nothing is ever cut off, or so rarely that the chance underflows.
    articulation : ndarray, shape (largest,)
        The same for a node.
    bredge_share : float
        The probability that a kept edge does cut off something.
    articulation_share : float
        The same for a node.
    seed : int or None
        For a network, the one with which the same call gives this result again.
    """

    p: float
    size: np.ndarray
    bredge: np.ndarray
    articulation: np.ndarray
    bredge_share: float
    articulation_share: float
    seed: int | None = None

    def table(self) -> pd.DataFrame:
        """The two distributions side by side.

        Returns
        -------
        pandas.DataFrame
            A row for each size, with the columns `size`, `bredge` and `articulation`.
        """
        return pd.DataFrame({"size": self.size, "bredge": self.bredge, "articulation": self.articulation})


def cut_sizes(
    system: Any, p: float, largest: int = 100, *, samples: int = 100, seed: Seed = None
) -> CutSizes:
    """The sizes of the pieces that one removal breaks off the giant component, in bond percolation.

    Parameters
    ----------
    system : DegreeLaw or Network
        For a law, in any form that `degree_law` takes, the sizes are exact, by generating functions. For an
        undirected network, or anything that `as_network` takes, they are sampled and pooled over its nodes
        or edges, with the largest component as the giant one.
    p : float
        The probability that an edge is kept: one number in [0, 1].
    largest : int
        The largest size to list, from 1 to 20,000.
    samples : int
        For a network, how many times it is diluted, from 1 to 2³¹ − 1.
    seed : int or numpy.random.Generator, optional
        By default each call draws fresh numbers. A whole number from 0 up gives the same each time, and the
        result's `seed` is the one that repeats it. Any other seed of `numpy.random.default_rng` works too.

    Returns
    -------
    CutSizes
        The probability of each `size`, for a `bredge` and for an `articulation` point.

    See Also
    --------
    simulate : With ``break_off=True``, the mean loss for each node and edge.
    message_passing : The same means in the cavity approximation.

    References
    ----------
    - The generating functions for finite components: Newman, Phys. Rev. E 76, 045101 (2007).

    Examples
    --------
    One edge in four cuts anything off, and that is always one node:

    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> sizes = bredge.cut_sizes(net, 1, largest=2, seed=0)
    >>> sizes.bredge_share, sizes.bredge.tolist()
    (0.25, [1.0, 0.0])
    """
    p = probability("p", p)
    largest = integer("largest", largest, least=1, most=MAX_LARGEST)
    if is_a_law(system):
        found, seed = in_ensemble(degree_law(system), p, largest), None
    else:
        net = network_of(system).require_undirected("cut_sizes")
        samples = integer("samples", samples, least=1, most=MOST_SAMPLES)
        seed = whole_seed(seed)
        found = _in_network(net, p, largest, samples, seed)
    fields: dict[str, Any] = {}
    for name, (chances, share) in found.items():
        fields[name] = np.minimum(chances / share, 1) if share > 0 else np.full(largest, np.nan)
        fields[f"{name}_share"] = float(share)
    return CutSizes(p, np.arange(1, largest + 1), **fields, seed=seed)


def _in_network(
    net: Network, p: float, largest: int, samples: int, seed: int
) -> dict[str, tuple[np.ndarray, float]]:
    edges = net.edges.astype(np.int32)
    plan = Plan(net.n_nodes, edges, np.array([p]), site=False, break_off=True, seed=seed, samples=samples)
    counts = total(on_threads(partial(_count_sizes, plan, largest), samples, lambda _: None, thread_count()))
    shares = {name: x / max(x.sum(), 1) for name, x in counts.items()}
    return {name: (x[1:-1], x[1:].sum()) for name, x in shares.items()}


def _count_sizes(plan: Plan, largest: int, samples: Iterable[int]) -> Counts:
    """How many removals cut off 0, 1, … nodes, the last entry holding all above `largest`."""
    search = Search(plan.n, plan.edges)
    found = {name: np.zeros(largest + 2, np.int64) for name in LOSSES}
    for sample in samples:
        key = stream(plan.seed, sample)
        present, kept = realisation(plan, plan.p[0], key)
        counts = {name: x[0] for name, x in empty_counts(plan, 1).items()}
        record(search(kept), present, kept, plan.site, key, counts)
        for name, loss in LOSSES.items():
            found[name] += np.bincount(np.minimum(counts[loss][0], largest + 1), minlength=largest + 2)
    return found
