"""One sweep of Eq. 4, g_j^(i) = 1 − Π_{ℓ ∈ ∂j∖i} (1 − p g_ℓ^(j)), over some nodes.

Messages are overwritten in place, so that later nodes already hear the new ones.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bredge._jit import helper, kernel
from bredge._lanes import AHEAD, Lanes, prefetch, rows

FLOOR = 1e-100  # keeps dying messages clear of subnormal numbers, which are slow


@dataclass(frozen=True, eq=False)
class Wiring:
    """Where messages are stored. Node i hears those in the slots start[i]:start[i + 1] of g."""

    regions: np.ndarray  # where each connected region starts among the nodes
    start: np.ndarray
    reverse: np.ndarray  # for each slot, the one that takes the answer
    length: np.ndarray  # and how many edges its message has to cross

    @property
    def n_nodes(self) -> int:
        return len(self.start) - 1

    def node_of_slots(self) -> np.ndarray:
        return np.repeat(np.arange(self.n_nodes), np.diff(self.start))

    def sending_slots(self) -> np.ndarray:
        """For each slot, the one at the other end of its link; or itself, if that end lies outside."""
        own = np.arange(len(self.reverse))
        return np.where(self.reverse < len(own), self.reverse, own)

    @cached_property
    def own_rows(self) -> tuple[np.ndarray, np.ndarray]:
        """For each slot, the row of g that is read and the one that is written."""
        return np.arange(len(self.reverse), dtype=np.int32), self.reverse

    @cached_property
    def shared_rows(self) -> tuple[np.ndarray, np.ndarray]:
        """The same in half the memory, if nodes are swept in rising order.

        The two ends of a link then take turns, and each reads the other's message before it answers.
        So the message to the later end can borrow the row of the message to the earlier one.
        """
        own, reverse = self.own_rows
        node = self.node_of_slots()
        is_inside = reverse < len(own)  # a patch has links to the outside
        takes_turns = is_inside & (node.take(reverse, mode="clip") != node)
        shared = np.minimum(own, reverse)
        return np.where(takes_turns, shared, own), np.where(takes_turns, shared, reverse)


def powers_of(p: np.ndarray, highest: int) -> np.ndarray:
    """Row L is p^L, the chance that a chain of L edges is kept."""
    powers = np.power.outer(p, np.arange(highest + 1)).T.copy()
    powers[powers < FLOOR] = 0
    return powers


class Sweeper:
    """Sweeps one wiring at given p, and keeps the `inflow` at each node and its last `change`."""

    def __init__(self, wiring: Wiring, powers: np.ndarray) -> None:
        self.wiring = wiring
        self.powers = powers
        self.inflow = rows(wiring.n_nodes, powers)
        self.change = rows(wiring.n_nodes, powers)
        widest = np.diff(wiring.start).max(initial=0)
        self._scratch = rows(widest, powers), rows(widest, powers)

    def __call__(self, g: np.ndarray, nodes: np.ndarray) -> None:
        self._run(g, nodes, *self.wiring.own_rows)

    def quickly(self, g: np.ndarray, nodes: np.ndarray) -> None:
        """A sweep on shared rows, which leaves half the rows of g stale until a plain one is made."""
        self._run(g, nodes, *self.wiring.shared_rows)

    def _run(self, g: np.ndarray, nodes: np.ndarray, read_from: np.ndarray, write_to: np.ndarray) -> None:
        # Unsigned indices spare the kernel a check for negative ones.
        wires = [
            x.view(np.uint32) for x in (nodes, self.wiring.start, read_from, write_to, self.wiring.length)
        ]
        _sweep(*wires, self.powers, g, self.inflow, self.change, *self._scratch)


@helper
def either(u: float, v: float) -> float:
    """1 − (1 − u)(1 − v), in a form that keeps its relative precision when both are small."""
    return v + u * (1.0 - v)


@kernel
def _sweep(
    nodes: np.ndarray,
    start: np.ndarray,
    read_from: np.ndarray,
    write_to: np.ndarray,
    length: np.ndarray,
    powers: Lanes,
    g: Lanes,
    inflow: Lanes,
    change: Lanes,
    arriving: Lanes,
    before: Lanes,
) -> None:
    """The product that leaves out one neighbour is built from the factors before it and those after it.

    That needs no division, so there is no 0/0 at p = 1, and it takes linear time at a hub.
    """
    zero = 0.0 * powers[0]
    for n in range(nodes.size):
        j = nodes[n]
        first = start[j]
        degree = np.int64(start[j + 1]) - first
        so_far = zero + FLOOR
        total = zero
        for k in range(degree):
            if first + k + AHEAD < write_to.size:
                prefetch(g, write_to[first + k + AHEAD])
            message = powers[length[first + k]] * g[read_from[first + k]]
            arriving[k] = message
            before[k] = so_far
            so_far = either(so_far, message)
            total = total + message
        after = zero
        for k in range(degree - 1, -1, -1):
            g[write_to[first + k]] = either(before[k], after)
            after = either(after, arriving[k])
        change[j] = total - inflow[j]
        inflow[j] = total
