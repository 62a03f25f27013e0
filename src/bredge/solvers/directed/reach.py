"""u_i = 1 − Π_{i→j} (1 − p u_j): the chance that i reaches the giant strong component.

On the reversed network, the same gives v_i, the chance of being reached from it. Without two-way edges
a path never turns straight back, so one number for each node does the work of the messages of Eq. 4.
The tricks are those of the undirected solver.
"""

from dataclasses import dataclass

import numpy as np

from bredge._jit import kernel
from bredge._lanes import Lanes, columns, rows
from bredge.graphs.arcs import group_by, inverse, members
from bredge.solvers.directed.components import Lists, strong_components
from bredge.solvers.messages.linear import slope, solve_sparse
from bredge.solvers.messages.newton import STEP_PRECISION, descend, strength
from bredge.solvers.messages.relax import largest_solution
from bredge.solvers.messages.sweep import FLOOR, either
from bredge.solvers.messages.system import Cutout

# Newton's method takes less than this for zero. A loop at its threshold turns a small input into its square
# root, so the loop that feeds it would otherwise be followed down to where its equations are singular.
NEGLIGIBLE = 1e-13


class Reach:
    """Sweeps against the edges, so that a chain or a tree is settled in one go.

    Only the `inner` nodes, which have edges both in and out, need iterating. `region` numbers their
    components, without regard to the directions.
    """

    def __init__(self, out: Lists, inner: np.ndarray, among_them: Lists, region: np.ndarray) -> None:
        root, finished = strong_components(among_them)
        unsorted = _System(np.array([0, len(inner)]), among_them.start, among_them.head)
        regions, by_region = group_by(region.take(finished), region.max(initial=-1) + 1)
        self.system, order = unsorted.cut_out(finished.take(by_region), regions)
        self.inner = inner.take(order)
        self.on_lone_cycle = _on_lone_cycle(root, *unsorted.links()).take(order)
        self.whole = _System(np.array([0, len(out.start) - 1]), out.start, out.head)
        has_way_out = np.diff(out.start) > 0
        has_way_out[inner] = False
        self.sources = np.flatnonzero(has_way_out).astype(np.int32)

    def __call__(self, powers: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """u for the p in powers[1]; and for each lane, whether it converged and after how many sweeps."""
        inner, spare = rows(len(self.inner), powers), rows(len(self.inner), powers)
        inner[:] = 1
        inner[self.on_lone_cycle] = powers[1] == 1  # going round it only multiplies by a power of p
        settled = np.zeros((len(self.system.regions) - 1, columns(powers).shape[1]), bool)
        converged, sweeps = largest_solution(self.system, powers, inner, spare, settled)
        u = rows(self.whole.n_nodes, powers)
        u[self.inner] = inner
        self.whole.sweeps(powers)(u, self.sources)
        u[u < FLOOR**0.5] = 0
        return u, converged, sweeps


def _on_lone_cycle(root: np.ndarray, tail: np.ndarray, head: np.ndarray) -> np.ndarray:
    """Whether a node's strong component has only as many edges as nodes."""
    is_within = root[tail] == root[head]
    nodes, edges = (np.bincount(x, minlength=len(root)) for x in (root, root[tail[is_within]]))
    return (nodes == edges)[root]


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
        reaches = 0.0 * p + FLOOR
        for s in range(start[i], start[i + 1]):
            reaches = either(reaches, p * u[head[s]])
        change[i] = reaches - u[i]
        u[i] = reaches
