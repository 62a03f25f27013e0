"""Eq. 4 on a skeleton, as a system that `relax` can solve."""

import numpy as np

from bredge._lanes import columns
from bredge.graphs.arcs import inverse, members
from bredge.solvers.messages.newton import newton
from bredge.solvers.messages.relax import largest_solution
from bredge.solvers.messages.sweep import Sweeper, Wiring
from bredge.solvers.messages.system import Cutout


def solve_cavity(
    wiring: Wiring, powers: np.ndarray, g: np.ndarray, before: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Fill g with the solution, starting from ones. The rest is as in `largest_solution`."""
    system = Cavity(wiring)
    widest = np.diff(wiring.start).take(wiring.regions[:-1])  # a region lists its widest node first
    # Nothing percolates where even the widest node passes on one message or fewer.
    may_percolate = np.outer(widest - 1, powers[1]) > 1
    g.fill(1)
    if not may_percolate.all():
        columns(g)[:] = np.repeat(may_percolate, np.diff(system.first_rows), axis=0)
    return largest_solution(system, powers, g, before, settled=~may_percolate)


class Cavity:
    """A `System` with a row of g for each slot of a wiring."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self.regions = wiring.regions
        self.first_rows = wiring.start.take(wiring.regions)

    def sweeps(self, powers: np.ndarray) -> Sweeper:
        return Sweeper(self.wiring, powers)

    def links(self) -> tuple[np.ndarray, np.ndarray]:
        owner, reverse = self.wiring.node_of_slots(), self.wiring.reverse
        is_inside = reverse < len(owner)
        return owner[is_inside], owner[reverse[is_inside]]

    def cut_out(self, nodes: np.ndarray, regions: np.ndarray) -> Cutout:
        """The messages to the outside go into extra slots at the end."""
        start, inside = members(self.wiring.start, nodes)
        replies = self.wiring.reverse.take(inside)
        reverse = inverse(inside, max(inside.max(), replies.max()) + 1).take(replies)
        goes_outside = reverse < 0
        reverse[goes_outside] = len(inside) + np.arange(goes_outside.sum())
        wiring = Wiring(regions, start, reverse, self.wiring.length.take(inside))
        return Cutout(Cavity(wiring), np.append(inside, replies[goes_outside]))

    def newton(self, powers: np.ndarray, g: np.ndarray) -> tuple[bool, int]:
        return newton(self.wiring, powers, g)
