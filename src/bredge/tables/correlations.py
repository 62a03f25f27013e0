"""A ladder of randomised networks, each rung of which keeps more of the real one."""

from collections.abc import Callable
from itertools import product

import numpy as np
import pandas as pd
from scipy import sparse

from bredge._checks import integer
from bredge._threads import in_threads
from bredge.graphs.network import Network, simplify
from bredge.solvers.ensembles.cumulative import distances
from bredge.solvers.rewiring import randomise
from bredge.tables import Tables, systems
from bredge.tables.methods import MESSAGES, Method, rewiring_seed
from bredge.tables.randomised import cdfs, mean_curves

Rung = Callable[[int], Network]  # a copy for each seed
LADDER = "degrees", "joint degrees", "+ leaves", "+ leaf classes"
SIDE_STEPS = "joint + random edges", "joint + triangles"
CONTROL = "last rung, on a random copy"


def rungs(net: Network) -> dict[str, Rung]:
    """The ladder, and two steps to the side of it. Each after the first keeps the joint degrees."""
    to_leaf = (net.degrees[net.edges] == 1).any(axis=1)

    def as_many_at_random(seed: int) -> np.ndarray:
        return np.random.default_rng(seed).permutation(to_leaf)

    return {
        "degrees": lambda seed: randomise(net, seed),
        "joint degrees": lambda seed: randomise(net, seed, keep="joint"),
        "+ leaves": lambda seed: randomise_around(net, to_leaf, net.degrees, seed),
        "+ leaf classes": lambda seed: randomise_around(net, to_leaf, leaf_classes(net), seed),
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


def leaf_counts(net: Network) -> np.ndarray:
    """How many leaves hang on each node."""
    return np.bincount(net.edges[:, ::-1][net.degrees[net.edges] == 1], minlength=net.n_nodes)


def leaf_classes(net: Network) -> np.ndarray:
    """A number for each pair of a degree and a count of leaves. Leaves carry no message."""
    return net.degrees * (net.degrees.max() + 1) + leaf_counts(net)


def ladder(
    net: Network, grid: np.ndarray, p: float, copies: int, seed: int, method: Method = MESSAGES
) -> Tables:
    """The means of each copy, its gaps to the real network, and how many nodes carry the leaves.

    The CONTROL takes the last rung from a network that has no correlations, and has the gaps to that one.
    """
    copies = integer("copies", copies, least=2)
    tables = _climb(net, rungs(net), copies, seed, grid, p, method)
    random_copy = randomise(net, rewiring_seed(seed, 0))
    last_rung = {CONTROL: rungs(random_copy)[LADDER[-1]]}
    control = _climb(random_copy, last_rung, copies, seed, grid, p, method.for_copy(0))
    tables["gaps"] = pd.concat([tables["gaps"], control["gaps"]], ignore_index=True)
    return tables | {"system": systems.of_network(net)} | method.table()


def _climb(
    net: Network, makers: dict[str, Rung], copies: int, seed: int, grid: np.ndarray, p: float, method: Method
) -> Tables:
    def stream_of(rung: str, copy: int) -> tuple[int, int]:
        return (*LADDER, *SIDE_STEPS, CONTROL).index(rung), copy

    keys = list(product(makers, range(copies)))
    networks = in_threads(lambda key: makers[key[0]](rewiring_seed(seed, *stream_of(*key))), keys)
    real_means, real_cdfs = mean_curves(net, grid, method), cdfs(method(net, p))
    real_carriers = int(np.count_nonzero(leaf_counts(net))) or 1
    means, gaps = [real_means.assign(rung="real", copy=0)], []
    for (rung, copy), version in zip(keys, networks):
        solve = method.for_copy(*stream_of(rung, copy))
        curves, cumulative = mean_curves(version, grid, solve), cdfs(solve(version, p))
        means.append(curves.assign(rung=rung, copy=copy))
        carriers = np.count_nonzero(leaf_counts(version)) / real_carriers
        row = {"rung": rung, "copy": copy, "p": p, "carriers": carriers}
        row |= {f"mean_{s}": np.abs(curves[s] - real_means[s]).max() for s in "ab"}
        row |= {f"cdf_{s}": distances(cumulative[s], real_cdfs[s])["kolmogorov"] for s in "ab"}
        gaps.append(row)
    return {"means": pd.concat(means), "gaps": pd.DataFrame(gaps)}
