"""Articulation points and bredges of one realisation, exactly or by indicator messages."""

from __future__ import annotations  # which keeps the signatures in help() short

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bredge import equations
from bredge._checks import choice
from bredge.graphs.network import Network
from bredge.graphs.search import Search
from bredge.solvers import network_of
from bredge.solvers.directed.locator import strong_cuts
from bredge.solvers.directed.messages import DirectedSolver
from bredge.solvers.exact.indicators import indicator_messages


@dataclass(frozen=True, eq=False)
class Location:
    """The result of `locate`, in the order of the network's `labels` and `edges`.

    Attributes
    ----------
    articulation : ndarray of bool, shape (n,)
        Whether removing the node would split its component.
    bredge : ndarray of bool, shape (m,)
        The same for each edge of the whole network. One that is not kept is no bredge.
    rank : ndarray of int, shape (n,), or None
        The components gained by removing the node; 0 if it is isolated. A directed network has none.
    """

    articulation: np.ndarray
    bredge: np.ndarray
    rank: np.ndarray | None


def locate(net: Any, kept: ArrayLike | None = None, method: str = "exact") -> Location:
    """Find the articulation points and bredges of one network, in near-linear time.

    In a directed network they are the strong articulation points and strong bridges, whose removal raises
    the number of strong components.

    Parameters
    ----------
    net : Network
        Or anything that `as_network` takes.
    kept : array of bool, shape (m,), optional
        True at the edges that remain in one realisation. By default all do.
    method : {"exact", "messages"}
        The first reads the cuts off a breadth-first forest, or with directions uses dominator trees.
        The second is the paper's (Eqs. 1, 2, 7 and 14). It takes every loop for the giant component, and so
        misses a cut that has loops on both sides. It raises no false alarm, but for the nodes of a strong
        component that is only a two-way edge.

    Returns
    -------
    Location
        The masks `articulation` and `bredge`, and each node's `rank`.

    See Also
    --------
    simulate : How often each is a cut, over many realisations.
    message_passing : The same probabilities in the cavity approximation.

    References
    ----------
    - Cuts from a spanning forest: Tarjan and Vishkin, SIAM J. Comput. 14, 862 (1985).
    - Strong cuts: Italiano, Laura and Santaroni, Theor. Comput. Sci. 447, 74 (2012), from the dominators of
      Lengauer and Tarjan, ACM Trans. Program. Lang. Syst. 1, 121 (1979).
    - The locator by messages: Bonneau, Tishby, Biham, Katzav and Kühn, Phys. Rev. E 103, 042302 (2021).

    Examples
    --------
    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> found = bredge.locate(net)
    >>> net.labels[found.articulation].tolist(), net.labels[net.edges[found.bredge]].tolist()
    ([2], [[2, 3]])
    """
    net = network_of(net)
    choice("method", method, ("exact", "messages"))
    part = net if kept is None else net.subgraph(kept)
    bredge = np.zeros(net.n_edges, bool)
    is_kept = slice(None) if kept is None else np.asarray(kept, bool)
    if net.directed:
        articulation, bredge[is_kept] = _directed(part, method)
        return Location(articulation, bredge, rank=None)
    pieces, bredge[is_kept] = _by_search(part) if method == "exact" else _by_messages(part)
    return Location(articulation=pieces > 1, bredge=bredge, rank=np.maximum(pieces - 1, 0).astype(np.int64))


def _by_search(net: Network) -> tuple[np.ndarray, np.ndarray]:
    """The pieces that each node's removal leaves of its component, and the mask of the bredges."""
    found = Search(net.n_nodes, net.edges)(np.ones(net.n_edges, bool))
    return found.pieces, found.behind > 0


def _by_messages(net: Network) -> tuple[np.ndarray, np.ndarray]:
    n = indicator_messages(net)[0].reshape(-1, 2)
    attached = equations.sum_over_neighbours(net, equations.heard(n))
    # Each neighbour that says no is a piece, and those that say yes share one. Two pieces make Eq. 7.
    pieces = net.degrees - attached + (attached > 0)
    return pieces, equations.bredge_indicator(n) == 1


def _directed(net: Network, method: str) -> tuple[np.ndarray, np.ndarray]:
    if method == "exact":
        return strong_cuts(net.n_nodes, *np.array(net.edges.T, np.int32, order="C"))[:2]
    found, _, _ = DirectedSolver(net)(1.0)  # where every probability is 0 or 1
    return found["articulation"] > 0.5, found["bredge"] > 0.5
