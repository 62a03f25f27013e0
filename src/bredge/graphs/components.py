"""Connected components, and the 2-core."""

import numpy as np

from bredge.graphs.network import Network
from bredge.graphs.trees import peel


def component_labels(net: Network) -> np.ndarray:
    """The number of each node's connected component, counted in the order of their lowest nodes."""
    net.require_undirected("a connected component")
    return label_components(net.n_nodes, *net.edges.T)


def label_components(n: int, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """The same for n nodes with edges between u[e] and v[e], by hooking and pointer jumping.

    Scipy's search is rarely quicker, and takes longer to import than a small network to solve.
    """
    lowest = np.arange(n)  # the lowest node to which each is known to be connected
    while len(u):
        np.minimum.at(lowest, np.maximum(u, v), np.minimum(u, v).astype(lowest.dtype))
        while not np.array_equal(jumped := lowest[lowest], lowest):
            lowest = jumped
        u, v = lowest[u], lowest[v]
        is_apart = u != v
        u, v = u[is_apart], v[is_apart]
    is_first = lowest == np.arange(n)
    return (np.cumsum(is_first, dtype=np.int32) - 1)[lowest]


def two_core(net: Network) -> np.ndarray:
    """Mask of the nodes that remain when leaves are removed until there are none."""
    net.require_undirected("the 2-core")
    return peel(net.n_nodes, net.edges.ravel().astype(np.int32)).degree > 0
