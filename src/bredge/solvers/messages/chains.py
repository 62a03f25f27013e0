"""Chains: along a run of nodes with two neighbours in the 2-core, Eq. 4 only multiplies by p."""

import numpy as np

from bredge.solvers.exact.trees import Peeled


def follow_chains(tail: np.ndarray, core_arcs: np.ndarray, peeled: Peeled) -> tuple[np.ndarray, np.ndarray]:
    """For each arc, the `origin` at which its chain left a branch node, and the `hops` since.

    Each round jumps to the origin's origin, so a chain of length L takes log₂ L rounds. On a lone
    cycle there is no branch node, and the jumps end anywhere.
    """
    origin = np.arange(len(tail), dtype=np.int32)
    hops = np.zeros(len(tail), np.int32)
    moving = core_arcs[peeled.degree.take(tail.take(core_arcs)) == 2]
    other_way_out = peeled.arc_sum.take(tail.take(moving)) - moving
    origin[moving] = other_way_out ^ 1
    hops[moving] = 1
    for _ in range(len(moving).bit_length()):
        behind = origin.take(moving)
        hops[moving] += hops.take(behind)
        origin[moving] = origin.take(behind)
        moving = moving[hops.take(behind) > 0]
    return origin, hops
