"""Randomising a network while keeping its degrees."""

import warnings
from typing import Any

import numpy as np

from bredge._checks import InputWarning, integer
from bredge._jit import helper, kernel
from bredge._random import stream, uniform
from bredge.graphs.arcs import Arcs, inverse
from bredge.graphs.network import Network
from bredge.readers.objects import as_network


def randomise(net: Any, seed: int = 0, swaps_per_edge: int = 10) -> Network:
    """Rewire a network, keeping every node's degree and keeping the graph simple.

    Tries `swaps_per_edge` double-edge swaps for each edge. Refused swaps count as steps, which makes
    the chain's stationary law uniform over the simple graphs with these degrees.
    """
    net = as_network(net)
    if net.n_parallel:
        raise ValueError("randomise keeps a graph simple, and this one has parallel edges")
    key = stream(integer("seed", seed))
    attempts = integer("swaps_per_edge", swaps_per_edge) * net.n_edges
    start, out, tail = Arcs.of(net.n_nodes, net.edges)
    neighbour = tail.take(out ^ 1)
    slot = inverse(out, len(out))
    if attempts and not _swap(start, neighbour, slot, tail, attempts, key):
        warnings.warn("no edges could be swapped, so the network is unchanged", InputWarning, stacklevel=2)
    return Network(net.labels, tail.reshape(-1, 2))


@kernel
def _swap(
    start: np.ndarray,
    neighbour: np.ndarray,
    slot: np.ndarray,
    tail: np.ndarray,
    attempts: int,
    key: np.uint64,
) -> int:
    """Try to turn edges a–b and c–d into a–d and c–b. Returns how often that succeeded."""
    done = 0
    for step in range(attempts):
        at_a = 2 * int(uniform(key, 2 * step) * (tail.size // 2))
        at_c = int(uniform(key, 2 * step + 1) * tail.size)
        at_b, at_d = at_a ^ 1, at_c ^ 1
        a, b, c, d = tail[at_a], tail[at_b], tail[at_c], tail[at_d]
        if a == d or c == b or _are_joined(start, neighbour, a, d) or _are_joined(start, neighbour, c, b):
            continue
        neighbour[slot[at_a]], neighbour[slot[at_d]] = d, a
        neighbour[slot[at_c]], neighbour[slot[at_b]] = b, c
        tail[at_b], tail[at_d] = d, b
        slot[at_b], slot[at_d] = slot[at_d], slot[at_b]
        done += 1
    return done


@helper
def _are_joined(start: np.ndarray, neighbour: np.ndarray, i: int, j: int) -> bool:
    """Looks through the neighbours of whichever node has fewer."""
    if start[i + 1] - start[i] > start[j + 1] - start[j]:
        i, j = j, i
    found = False
    for s in range(start[i], start[i + 1]):
        found |= neighbour[s] == j
    return found
