"""Randomising a network while keeping its degrees."""

from __future__ import annotations  # which keeps the signatures in help() short

import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bredge._checks import InputWarning, Seed, choice, integer, whole_seed
from bredge._jit import helper, kernel
from bredge._random import stream, uniform
from bredge.graphs.arcs import Arcs, group_by, inverse
from bredge.graphs.network import Network
from bredge.solvers import network_of


def randomise(
    net: Any, seed: Seed = None, swaps_per_edge: int = 10, *, keep: str | ArrayLike = "degrees"
) -> Network:
    """Rewire a network by swapping the ends of its edges, keeping every degree and a simple graph.

    Refused swaps count as steps, which makes the chain's stationary law uniform over the simple graphs that
    it can reach.

    Parameters
    ----------
    net : Network
        Or anything that `as_network` takes, but undirected and without parallel edges.
    seed : int or numpy.random.Generator, optional
        By default each call draws fresh numbers. A whole number from 0 up gives the same each time, and the
        result's `seed` is the one that repeats it. Any other seed of `numpy.random.default_rng` works too.
    swaps_per_edge : int
        How many swaps are tried, for each edge.
    keep : {"degrees", "joint"} or array, shape (n,)
        With "joint", ends are swapped only between nodes of equal degree, which also keeps how many edges
        join each pair of degrees. An array gives each node a class, and does the same for the classes.

    Returns
    -------
    Network
        With the same labels, and without positions.

    Warns
    -----
    InputWarning
        If no swap was possible, as in a star, so that the network is unchanged.

    See Also
    --------
    configuration_model : A new network from a law of degrees.

    References
    ----------
    - Swaps that keep degrees, or joint degrees: Orsini et al., Nat. Commun. 6, 8627 (2015).

    Examples
    --------
    The edges change, and every degree stays:

    >>> import bredge
    >>> net = bredge.square_lattice(10)
    >>> copy = bredge.randomise(net, seed=1)
    >>> print((copy.degrees == net.degrees).all(), (copy.edges == net.edges).all())
    True False
    """
    net = network_of(net).require_undirected("randomise")
    if net.n_parallel:
        raise ValueError("randomise keeps a graph simple, and this one has parallel edges")
    seed = whole_seed(seed)
    key = stream(seed)
    attempts = integer("swaps_per_edge", swaps_per_edge) * net.n_edges
    start, out, tail = Arcs.of(net.n_nodes, net.edges)
    node_class = _classes(net, keep)
    classes = group_by(node_class.take(tail), node_class.max(initial=0) + 1)
    lists = _Lists(start, tail.take(out ^ 1), *_hubs(net)), inverse(out, len(out))
    if attempts and not _swap(*lists, tail, node_class, *classes, attempts, key):
        warnings.warn("no edges could be swapped, so the network is unchanged", InputWarning, stacklevel=2)
    return Network(net.labels, tail.reshape(-1, 2), seed=seed)


class _Lists(NamedTuple):
    start: np.ndarray
    neighbour: np.ndarray
    hub: np.ndarray  # each hub's number from 1, and 0 for the other nodes
    hubs_joined: np.ndarray


def _hubs(net: Network) -> tuple[np.ndarray, np.ndarray]:
    """With degrees above √M / 2, they are so few that a table of their pairs has 16 M entries at most."""
    is_hub = net.degrees > net.n_edges**0.5 / 2
    hub = np.cumsum(is_hub, dtype=np.int32) * is_hub
    joined = np.zeros((is_hub.sum() + 1,) * 2, bool)
    joined[tuple(hub[net.edges].T)] = True
    return hub, joined | joined.T


def _classes(net: Network, keep: str | ArrayLike) -> np.ndarray:
    if isinstance(keep, str):
        choice("keep", keep, ("degrees", "joint"))
        keep = net.degrees if keep == "joint" else np.zeros(net.n_nodes)
    if np.shape(keep) != (net.n_nodes,):
        raise ValueError(f"keep must be 'degrees', 'joint', or a class for each of the {net.n_nodes:,} nodes")
    return np.unique(keep, return_inverse=True)[1]


@kernel
def _swap(
    lists: _Lists,
    slot: np.ndarray,
    tail: np.ndarray,
    node_class: np.ndarray,
    class_start: np.ndarray,
    class_ends: np.ndarray,
    attempts: int,
    key: np.uint64,
) -> int:
    """Try to turn edges a–b and c–d into a–d and c–b, with b and d of one class. Counts the successes."""
    _, neighbour, hub, hubs_joined = lists
    done = 0
    for step in range(attempts):
        first, second = uniform(key, 2 * step), uniform(key, 2 * step + 1)
        if class_start.size == 2:  # with one class, it does not matter which end of the first edge moves
            at_b = 2 * int(first * (tail.size // 2)) + 1
            at_d = int(second * tail.size) ^ 1
        else:
            at_b = int(first * tail.size)
            own = node_class[tail[at_b]]
            at_d = class_ends[class_start[own] + int(second * (class_start[own + 1] - class_start[own]))]
        at_a, at_c = at_b ^ 1, at_d ^ 1
        a, b, c, d = tail[at_a], tail[at_b], tail[at_c], tail[at_d]
        if a == d or c == b or _are_joined(lists, a, d) or _are_joined(lists, c, b):
            continue
        neighbour[slot[at_a]], neighbour[slot[at_d]] = d, a
        neighbour[slot[at_c]], neighbour[slot[at_b]] = b, c
        hubs_joined[hub[a], hub[b]] = hubs_joined[hub[b], hub[a]] = False
        hubs_joined[hub[c], hub[d]] = hubs_joined[hub[d], hub[c]] = False
        hubs_joined[hub[a], hub[d]] = hubs_joined[hub[d], hub[a]] = True
        hubs_joined[hub[c], hub[b]] = hubs_joined[hub[b], hub[c]] = True
        tail[at_b], tail[at_d] = d, b
        slot[at_b], slot[at_d] = slot[at_d], slot[at_b]
        done += 1
    return done


@helper
def _are_joined(lists: _Lists, i: int, j: int) -> bool:
    """Two hubs are looked up in a table. Otherwise we go through the neighbours of the node with fewer."""
    start, neighbour, hub, hubs_joined = lists
    if hub[i] and hub[j]:
        return hubs_joined[hub[i], hub[j]]
    if start[i + 1] - start[i] > start[j + 1] - start[j]:
        i, j = j, i
    found = False
    for s in range(np.uint64(start[i]), np.uint64(start[i + 1])):  # unsigned indices spare a check
        found |= neighbour[s] == j
    return found
