"""Always take the highest degree, in the whole network or in its 2-core.

For an edge, degree means the product over its two ends.
"""

import heapq

import numpy as np

from bredge._jit import allocating_kernel, helper
from bredge.graphs.arcs import Arcs
from bredge.graphs.network import Network
from bredge.solvers.attacks.remains import Remains, cut


def highest_degree_first(net: Network, remains: Remains, lots: np.ndarray, on_nodes: bool) -> np.ndarray:
    """The victims, until no edge remains. Ties go to whoever comes first in `lots`."""
    start, out, _ = Arcs.of(net.n_nodes, net.edges)
    victims = np.empty_like(lots)
    return victims[: _take_highest(remains, start, out, lots, on_nodes, victims)]


@helper
def _degree(remains: Remains, item: int, on_nodes: bool) -> int:
    if on_nodes:
        return int(remains.degree[item])
    u, v = remains.tail[2 * item], remains.tail[2 * item + 1]
    return int(remains.alive[item]) * int(remains.degree[u]) * int(remains.degree[v])


@allocating_kernel
def _take_highest(
    remains: Remains,
    start: np.ndarray,
    out: np.ndarray,
    lots: np.ndarray,
    on_nodes: bool,
    victims: np.ndarray,
) -> int:
    """Degrees only fall, so a stale entry of the heap is simply put back when it comes to the top."""
    heap = [(-_degree(remains, lots[lot], on_nodes), lot) for lot in range(lots.size)]
    heapq.heapify(heap)
    count = 0
    while heap and heap[0][0] < 0:
        listed, lot = heapq.heappop(heap)
        item = lots[lot]
        if _degree(remains, item, on_nodes) < -listed:
            heapq.heappush(heap, (-_degree(remains, item, on_nodes), lot))
            continue
        victims[count] = item
        count += 1
        if on_nodes:
            for s in range(start[item], start[item + 1]):
                cut(remains, out[s] >> 1)
        else:
            cut(remains, item)
    return count
