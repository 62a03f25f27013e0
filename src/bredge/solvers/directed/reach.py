"""u_i = 1 − Π_{i→j} (1 − p u_j): the chance that i reaches the giant strong component.

On the reversed network, the same gives v_i, the chance of being reached from it. Without two-way edges
a path never turns straight back, so one number for each node does the work of the messages of Eq. 4.
The tricks are those of the undirected solver.
"""

from dataclasses import dataclass

import numpy as np

from bredge._jit import kernel
from bredge._lanes import Lanes, columns, larger, rows
from bredge.graphs.arcs import group_by, inverse, members
from bredge.solvers.directed.components import Lists, strong_components
from bredge.solvers.messages.linear import slope, solve_sparse
from bredge.solvers.messages.newton import STEP_PRECISION, descend, strength
from bredge.solvers.messages.relax import clear_below_threshold, largest_solution
from bredge.solvers.messages.sweep import FLOOR, either
from bredge.solvers.messages.system import Cutout

# A sweep takes this from each u, so that a dying one becomes 0 and not a subnormal number, which is slow.
# Adding a floor, as the undirected sweep does, would be wrong here: parallel paths would multiply it.
TOLL = 1e-280
# Newton's method takes less than this for zero. A loop at its threshold turns a small input into its square
# root, so the loop that feeds it would otherwise be followed down to where its equations are singular.
# Like the toll, this can only lower u, and so makes no giant.
NEGLIGIBLE = 1e-13


class Reach:
    """u and v, on a network whose edges each lie within a strong component. `region` joins some of those.

    The network and its mirror image, with every edge reversed, are swept side by side, which halves the
    bookkeeping. The sweeps go against the edges, so that a chain is settled in one go.
    """

    def __init__(self, tail: np.ndarray, head: np.ndarray, region: np.ndarray) -> None:
        n, count = len(region), region.max(initial=-1) + 1
        mirrored = Lists.of(2 * n, np.append(tail, n + head), np.append(head, n + tail))
        root, finished = strong_components(mirrored)  # one component after the other, as no edge joins two
        regions, by_region = group_by(np.append(region, count + region).take(finished), 2 * count)
        unsorted = _System(np.array([0, 2 * n]), mirrored.start, mirrored.head)
        self.system, self.order = unsorted.cut_out(finished.take(by_region), regions)
        # Where each strong component starts, and its largest out-degree.
        self.components = np.flatnonzero(np.diff(root.take(self.order), prepend=-1, append=-2))
        self.widest = np.maximum.reduceat(np.diff(mirrored.start).take(self.order), self.components[:-1])

    def __call__(self, powers: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """u and v at p = powers[1]; and for each lane, whether they converged and after how many sweeps."""
        p = columns(powers)[1]
        # Nothing percolates where even the widest node keeps one edge or fewer; but for an intact cycle.
        may_percolate = (np.outer(self.widest, p) > 1) | (p == 1)
        first_of_region = np.searchsorted(self.components, self.system.regions[:-1])
        settled = ~np.logical_or.reduceat(may_percolate, first_of_region)
        in_order, spare = rows(len(self.order), powers), rows(len(self.order), powers)
        columns(in_order)[:] = np.repeat(may_percolate, np.diff(self.components), axis=0)
        converged, sweeps = largest_solution(self.system, powers, in_order, spare, settled)
        clear_below_threshold(in_order, self.components)  # each has a threshold of its own
        spare[self.order] = in_order
        u, v = np.split(spare, 2)
        return u, v, converged, sweeps


@dataclass(frozen=True, eq=False)
class _System:
    """A `System` with a row of g for each node, which holds its u.

    Node i hears the rows head[start[i]:start[i + 1]].
    """

    regions: np.ndarray
    start: np.ndarray
    head: np.ndarray

    @property
    def first_rows(self) -> np.ndarray:
        return self.regions

    @property
    def n_nodes(self) -> int:
        return len(self.start) - 1

    @property
    def tail(self) -> np.ndarray:
        return np.repeat(np.arange(self.n_nodes), np.diff(self.start))

    def sweeps(self, powers: np.ndarray) -> "_Sweeper":
        return _Sweeper(self, powers)

    def links(self) -> tuple[np.ndarray, np.ndarray]:
        is_inside = self.head < self.n_nodes
        return self.tail[is_inside], self.head[is_inside]

    def cut_out(self, nodes: np.ndarray, regions: np.ndarray) -> Cutout:
        """What the nodes hear from outside gets extra rows at the end."""
        start, edges = members(self.start, nodes)
        heard = self.head.take(edges)
        head = inverse(nodes, max(self.n_nodes, heard.max(initial=0) + 1)).take(heard)
        is_outside = head < 0
        head[is_outside] = len(nodes) + np.arange(is_outside.sum())
        return Cutout(_System(regions, start, head), np.append(nodes, heard[is_outside]))

    def newton(self, powers: np.ndarray, g: np.ndarray) -> tuple[bool, int]:
        """Here h belongs to a node: it is the sum of the strengths of the edges that leave it."""
        n, p = self.n_nodes, powers[1]
        tail, head = self.links()
        from_outside = np.bincount(self.tail, np.where(self.head >= n, strength(p, g[self.head]), 0), n)

        def total(inside: np.ndarray) -> np.ndarray:
            return from_outside + np.bincount(tail, strength(p, inside)[head], n)

        def step(h: np.ndarray, inside: np.ndarray) -> tuple[np.ndarray, bool]:
            slopes = np.where(inside > 0, slope(p, inside), 0)
            weights = slopes[head], (tail, head)
            wanted = total(inside)
            # What is negligible and stays so is left alone, or its relative error would drown all others.
            excess = np.where(np.maximum(wanted, h) > NEGLIGIBLE, wanted - h, 0)
            return solve_sparse(weights, excess, h + FLOOR, STEP_PRECISION)

        def chances(h: np.ndarray) -> np.ndarray:
            return np.where(h > NEGLIGIBLE, -np.expm1(-h), 0)

        g[:n], converged, steps = descend(total(np.ones(n)), chances, step)
        return converged, steps


class _Sweeper:
    def __init__(self, system: _System, powers: np.ndarray) -> None:
        self.system = system
        self.powers = powers
        self.change = rows(system.n_nodes, powers)

    def __call__(self, g: np.ndarray, nodes: np.ndarray) -> None:
        _sweep(nodes, self.system.start, self.system.head, self.powers, g, self.change)

    def quickly(self, g: np.ndarray, nodes: np.ndarray) -> None:
        self(g, nodes)


@kernel
def _sweep(
    nodes: np.ndarray, start: np.ndarray, head: np.ndarray, powers: Lanes, u: Lanes, change: Lanes
) -> None:
    p = powers[1]
    for n in range(nodes.size):
        i = nodes[n]
        reaches = 0.0 * p
        for s in range(start[i], start[i + 1]):
            reaches = either(reaches, p * u[head[s]])
        reaches = larger(reaches - TOLL, 0.0)
        change[i] = reaches - u[i]
        u[i] = reaches
