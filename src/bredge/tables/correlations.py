"""A ladder of randomised networks, each rung of which keeps more of the real one."""

from collections.abc import Callable
from itertools import product

import numpy as np
import pandas as pd
from scipy import sparse

from bredge._checks import integer
from bredge._threads import in_threads
from bredge.graphs.network import Network, simplify
from bredge.solvers.rewiring import randomise
from bredge.tables import Tables, systems
from bredge.tables.methods import MESSAGES, Method
from bredge.tables.randomised import cdfs, mean_curves

Rung = Callable[[int], Network]  # a copy for each seed
LADDER = "degrees", "joint degrees", "+ leaves", "+ neighbourhoods"
SIDE_STEPS = "joint + random edges", "joint + triangles"


def rungs(net: Network) -> dict[str, Rung]:
    """The ladder, and two steps to the side of it. Each after the first keeps the joint degrees."""
    to_leaf = (net.degrees[net.edges] == 1).any(axis=1)

    def as_many_at_random(seed: int) -> np.ndarray:
        return np.random.default_rng(seed).permutation(to_leaf)

    return {
        "degrees": lambda seed: randomise(net, seed),
        "joint degrees": lambda seed: randomise(net, seed, keep="joint"),
        "+ leaves": lambda seed: randomise_around(net, to_leaf, net.degrees, seed),
        "+ neighbourhoods": lambda seed: randomise_around(net, to_leaf, neighbourhood_classes(net), seed),
        "joint + random edges": lambda seed: randomise_around(
            net, as_many_at_random(seed), net.degrees, seed
        ),
        "joint + triangles": lambda seed: randomise_around(net, in_triangle(net), net.degrees, seed),
    }


def randomise_around(net: Network, fixed: np.ndarray, classes: np.ndarray, seed: int) -> Network:
    """Leave the `fixed` edges in place, and swap the others within classes. A rare repeat is dropped."""
    free = randomise(net.subgraph(~fixed), seed, keep=classes)
    return simplify(net.labels, np.concatenate([free.edges, net.edges[fixed]]))


def in_triangle(net: Network) -> np.ndarray:
    u, v = net.edges.T
    adjacency = sparse.csr_array(
        (np.ones(2 * len(u)), (np.append(u, v), np.append(v, u))), (net.n_nodes,) * 2
    )
    return adjacency[u].multiply(adjacency[v]).sum(axis=1) > 0


def neighbourhood_classes(net: Network) -> np.ndarray:
    """Split each degree in four, by the sum of the neighbours' degrees."""
    around = np.bincount(net.edges.ravel(), net.degrees[net.edges[:, ::-1]].ravel(), net.n_nodes)
    place = pd.Series(around).groupby(net.degrees).rank(method="min", pct=True).to_numpy()
    return 4 * net.degrees + np.minimum(4 * place, 3).astype(int)


def ladder(
    net: Network, grid: np.ndarray, p: float, copies: int, seed: int, method: Method = MESSAGES
) -> Tables:
    """The means of each copy, its gaps to the real network, and how many nodes carry the leaves."""
    makers = rungs(net)
    keys = list(product(makers, range(seed, seed + integer("copies", copies, least=2))))
    networks = in_threads(lambda key: makers[key[0]](key[1]), keys)
    real_means, real_cdfs = mean_curves(net, grid, method), cdfs(method(net, p))
    means, gaps = [real_means.assign(rung="real", copy=0)], []
    for (rung, copy), version in zip(keys, networks):
        curves, cumulative = mean_curves(version, grid, method), cdfs(method(version, p))
        means.append(curves.assign(rung=rung, copy=copy))
        row = {"rung": rung, "copy": copy, "p": p, "carriers": _carriers(version) / max(_carriers(net), 1)}
        row |= {f"mean_{s}": np.abs(curves[s] - real_means[s]).max() for s in "ab"}
        row |= {f"cdf_{s}": np.abs(cumulative[s] - real_cdfs[s]).max() for s in "ab"}
        gaps.append(row)
    tables = {"means": pd.concat(means), "gaps": pd.DataFrame(gaps), "system": systems.of_network(net)}
    return tables | method.table()


def _carriers(net: Network) -> int:
    """How many nodes have a leaf."""
    return len(np.unique(net.edges[:, ::-1][net.degrees[net.edges] == 1]))
