"""Message passing on a single network: Eqs. 3, 9 and 15 from one solution of Eq. 4."""

from __future__ import annotations  # which keeps the signatures in help() short

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bredge._checks import ConvergenceWarning, InputWarning, is_site, probabilities
from bredge._jit import kernel
from bredge._lanes import Workspace, blocks, columns
from bredge._threads import in_threads
from bredge.graphs.network import Network
from bredge.solvers import network_of
from bredge.solvers.directed.messages import DirectedSolver, two_way_edges
from bredge.solvers.messages.break_off import BreakOff
from bredge.solvers.messages.cavity import solve_cavity
from bredge.solvers.messages.observables import Observer
from bredge.solvers.messages.skeleton import Skeleton
from bredge.solvers.messages.sweep import powers_of
from bredge.solvers.results import MessagePassing, require_room

TILE = 256  # rows of lanes that fit into the cache while they are turned into columns


def message_passing(
    net: Any, p: ArrayLike, *, percolation: str = "bond", break_off: bool = False
) -> MessagePassing:
    r"""Giant-component, articulation and bredge probabilities in the cavity approximation.

    With :math:`g_j^{(i)}` the largest solution of Eq. 4,

    .. math::
        g_i &= 1 - \prod_{j \in \partial i} (1 - p g_j^{(i)}) & \text{(Eq. 3)} \\
        a_i &= 1 - p (1-p)^{k_i-1} \sum_{j \in \partial i} (1 - g_j^{(i)})
                 - \prod_{j \in \partial i} (1 - p + p g_j^{(i)}) & \text{(Eq. 9)} \\
        b_{ij} &= 1 - g_i^{(j)} g_j^{(i)} & \text{(Eq. 15)}

    These are exact on trees and good on large networks with few short loops; `simulate` needs no
    such assumption. For a directed network, g is the chance of being in the giant strong component,
    and a and b are those of being a strong articulation point and a strong bridge.

    Parameters
    ----------
    net : Network
        Or anything that `as_network` takes.
    p : float or sequence of float
        The probability of being kept, in [0, 1]. A sequence may have any order.
    percolation : {"bond", "site"}
        Whether edges or nodes are removed. Seen from a kept node, a lost neighbour and a lost edge
        are alike, so the conditional a and b obey the same equations, and only g gains a factor p.
    break_off : bool
        Also compute `node_loss`, `edge_loss` and `rank`, which only an undirected network allows.

    Returns
    -------
    MessagePassing
        With `giant` and `articulation` for each node and `bredge` for each edge, and a first axis over p
        if that is a sequence. Its `nodes()` and `edges()` give them as tables, by label.

    Warns
    -----
    ConvergenceWarning
        If for some p the result may be further than 1e-8 from the fixed point.
    InputWarning
        If there are parallel edges, or two-way edges in a directed network.

    See Also
    --------
    simulate : The same quantities by sampling, on any network.
    population_dynamics : Their distributions in an infinite random network.
    percolation_threshold : The p below which all messages vanish.

    References
    ----------
    - The cavity method for a and b: Bonneau, Tishby, Biham, Katzav and Kühn, Phys. Rev. E 103, 042302
      (2021).
    - The messages of Eq. 4: Karrer, Newman and Zdeborová, Phys. Rev. Lett. 113, 208702 (2014).

    Examples
    --------
    One loop makes no giant component below p = 1. So a is the chance of keeping two edges or more:

    >>> import bredge
    >>> net = bredge.as_network([(0, 1), (1, 2), (2, 0), (2, 3)])  # a triangle with a tail
    >>> print(bredge.message_passing(net, 0.5).articulation.round(3))
    [0.25 0.25 0.5  0.  ]
    >>> print(bredge.message_passing(net, 1).bredge)
    [0. 0. 0. 1.]
    """
    net = network_of(net)
    p = probabilities(p)
    site = is_site(percolation)
    if break_off:
        net.require_undirected("break_off")
    require_room(net, p, 16 if break_off else 8)
    _warn_of_the_shortest_loops(net)
    found = _solve(net, p.ravel(), break_off)
    if site:
        found["giant"] *= p.reshape(-1, 1)
    if not found["converged"].all():
        failed = ", ".join(f"{q:.10g}" for q in p.ravel()[~found["converged"]])
        warnings.warn(f"message passing did not converge at p = {failed}", ConvergenceWarning, stacklevel=2)
    fields = {name: values.reshape(p.shape + values.shape[1:])[()] for name, values in found.items()}
    return MessagePassing(network=net, p=p, percolation=percolation, **fields)


def _warn_of_the_shortest_loops(net: Network) -> None:
    loops = []
    if net.n_parallel:
        loops.append(f"the {net.n_parallel:,} parallel edges")
    if net.directed and (count := two_way_edges(net)):
        loops.append(f"the {count:,} two-way edges ({100 * count / net.n_edges:.3g}% of all)")
    for edges in loops:
        remark = f"message passing takes {edges} for loops, and errs near them; simulate does not"
        warnings.warn(remark, InputWarning, stacklevel=3)


def _solve(net: Network, p: np.ndarray, break_off: bool) -> dict[str, np.ndarray]:
    """The fields of the result, with a row for each p."""
    sizes = {"giant": net.n_nodes, "articulation": net.n_nodes, "bredge": net.n_edges}
    if break_off:
        sizes |= {"node_loss": net.n_nodes, "edge_loss": net.n_edges, "rank": net.n_nodes}
    found = {name: np.empty((len(p), size)) for name, size in sizes.items()}
    converged = np.ones(len(p), bool)
    sweeps = np.zeros(len(p), int)
    solver = DirectedSolver(net) if net.directed else _UndirectedSolver(net, break_off)

    def solve(block: Any) -> None:
        where = np.atleast_1d(block)
        quantities, converged[where], sweeps[where] = solver(p[block])
        for name, values in quantities.items():
            if len(where) == 1:
                found[name][where] = values.T
            else:
                _lanes_to_rows(values, where, found[name])

    in_threads(solve, blocks(np.argsort(p, kind="stable")))  # neighbouring p need about as many sweeps
    return found | {"converged": converged, "sweeps": sweeps}


@kernel
def _lanes_to_rows(values: np.ndarray, where: np.ndarray, out: np.ndarray) -> None:
    size = values.shape[0]
    for first in range(0, size, TILE):
        last = first + TILE if first + TILE < size else size
        for lane in range(where.size):
            row = where[lane]
            for i in range(np.uint32(first), np.uint32(last)):
                out[row, i] = values[i, lane]


class _UndirectedSolver:
    def __init__(self, net: Network, break_off: bool) -> None:
        self.skeleton = Skeleton(net)
        self.workspace = Workspace()
        self.observe = Observer(self.skeleton, self.workspace)
        self.losses = BreakOff(net, self.skeleton) if break_off else None

    def __call__(self, p: Any) -> tuple[dict[str, np.ndarray], np.ndarray, np.ndarray]:
        """For one p or eight: the quantities, whether they converged, and the sweeps."""
        skeleton = self.skeleton
        powers = powers_of(p, skeleton.wiring.length.max(initial=1))
        g = self.workspace.rows("messages", skeleton.cycle_row + 1, powers)
        links = skeleton.first_node_row
        spare = self.workspace.rows("spare", max(links, len(skeleton.source) // 2), powers)
        g[skeleton.cycle_row] = p == 1  # going round a lone cycle only multiplies by a power of p
        converged, sweeps = solve_cavity(skeleton.wiring, powers, g[:links], spare[:links])
        found = self.observe(powers, g, spare)
        if self.losses is None:
            return found, converged, sweeps
        by_p = {}  # the last block repeats a p
        for lane, q in enumerate(np.atleast_1d(p)):
            if q not in by_p:
                messages = columns(powers)[skeleton.hops, lane] * columns(g)[skeleton.source, lane]
                by_p[q] = self.losses(q, messages, columns(found["giant"])[:, lane])
        losses, solved = zip(*(by_p[q] for q in np.atleast_1d(p)))
        found |= {name: np.column_stack([x[name] for x in losses]) for name in losses[0]}
        return found, converged & solved, sweeps
