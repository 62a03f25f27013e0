"""Always take the highest degree, in the whole network or in its 2-core.

For an edge, degree means the product over its two ends. In a single heap, each cut at a hub would outdate
all its other edges. So an edge belongs to the larger of its ends, which keeps a heap of its edges by the
degree at their other ends. A second heap holds only the best of each owner. A node is its own owner.

The heaps hold places in `items`, which is shuffled, so that the earlier place wins a tie at random. Degrees
only fall, so an outdated entry is simply corrected when it comes to the top.
"""

from typing import NamedTuple

import numpy as np

from bredge._jit import helper, kernel
from bredge.graphs.arcs import Arcs, group_by
from bredge.graphs.network import Network
from bredge.solvers.attacks.remains import Remains, cut

OUTDATED = np.iinfo(np.int64).max


class _Heaps(NamedTuple):
    """Heap i is places[start[i]:start[i + 1]]. On top is the first place of the highest `listed` value."""

    start: np.ndarray
    places: np.ndarray
    listed: np.ndarray


def highest_degree_first(net: Network, remains: Remains, items: np.ndarray, on_nodes: bool) -> np.ndarray:
    """The victims, until no edge remains. Ties go to whoever comes first in `items`."""
    if not net.n_edges:
        return items[:0]
    u, v = (items, items) if on_nodes else net.edges[items].T
    owner = np.where(remains.degree[u] >= remains.degree[v], u, v)
    owned = _Heaps(*group_by(owner, net.n_nodes), np.full(len(items), OUTDATED))
    firsts = np.sort(owned.places[np.unique(owned.start)[:-1]])
    best = _Heaps(np.array([0, len(firsts)], np.int32), firsts, np.full(len(items), OUTDATED))
    victims = np.empty_like(items)
    arcs = Arcs.of(net.n_nodes, net.edges)
    other_end = u + v - owner
    count = _take_highest(remains, arcs, items, owner, other_end, on_nodes, owned, best, victims)
    return victims[:count]


@kernel
def _take_highest(
    remains: Remains,
    arcs: Arcs,
    items: np.ndarray,
    owner: np.ndarray,
    other_end: np.ndarray,
    on_nodes: bool,
    owned: _Heaps,
    best: _Heaps,
    victims: np.ndarray,
) -> int:
    count = 0
    while True:
        i = owner[best.places[0]]
        place = owned.places[owned.start[i]]
        item = items[place]
        factor = 1 if on_nodes else np.int64(remains.degree[other_end[place]]) * remains.is_left[item]
        degree = factor * remains.degree[i]
        if factor != owned.listed[place]:
            _correct_top(owned, i, place, factor)
        elif place != best.places[0] or degree != best.listed[place]:
            _correct_top(best, 0, place, degree)
        elif degree == 0:
            return count
        else:
            victims[count] = item
            count += 1
            if on_nodes:
                for s in range(arcs.start[item], arcs.start[item + 1]):
                    cut(remains, arcs.out[s] >> 1)
            else:
                cut(remains, item)


@helper
def _correct_top(heaps: _Heaps, i: int, place: int, value: int) -> None:
    """Put this place with this value in place of the top of heap i, and let it sink to where it belongs."""
    first, size = heaps.start[i], heaps.start[i + 1] - heaps.start[i]
    heaps.listed[place] = value
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and _goes_before(
            heaps, heaps.places[first + child + 1], heaps.places[first + child]
        ):
            child += 1
        if _goes_before(heaps, place, heaps.places[first + child]):
            break
        heaps.places[first + at] = heaps.places[first + child]
        at = child
    heaps.places[first + at] = place


@helper
def _goes_before(heaps: _Heaps, place: int, other: int) -> bool:
    return heaps.listed[place] > heaps.listed[other] or (
        heaps.listed[place] == heaps.listed[other] and place < other
    )
