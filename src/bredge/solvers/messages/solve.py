"""Message passing on a single network: Eqs. 3, 9 and 15 from one solution of Eq. 4."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bredge._checks import ConvergenceWarning, is_site, probabilities
from bredge._jit import in_threads, kernel
from bredge._lanes import AHEAD, blocks, larger, load, prefetch, rows, store
from bredge.graphs.convert import as_network
from bredge.solvers.messages.break_off import expected_break_off
from bredge.solvers.messages.cavity import Cavity, Wiring
from bredge.solvers.results import MessagePassing, require_room

TILE = 256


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
    such assumption.

    Parameters
    ----------
    net
        A `Network`, or anything that `as_network` takes.
    p
        Probability of being kept: a number, or a sequence in any order.
    percolation : {"bond", "site"}
        Whether edges or nodes are removed. Seen from a kept node, a lost neighbour and a lost edge
        are alike, so the conditional a and b obey the same equations, and only g gains a factor p.
    break_off
        Also compute `node_loss`, `edge_loss` and `rank`.

    Warns
    -----
    ConvergenceWarning
        If for some p the result may be further than 1e-8 from the fixed point.
    """
    net, p, site = as_network(net), probabilities(p), is_site(percolation)
    require_room(net, p, 16 if break_off else 8)
    sizes = {"giant": net.n_nodes, "articulation": net.n_nodes, "bredge": net.n_edges}
    if break_off:
        sizes |= {"node_loss": net.n_nodes, "edge_loss": net.n_edges, "rank": net.n_nodes}
    out = {name: np.empty((p.size, size)) for name, size in sizes.items()}
    converged, sweeps = np.ones(p.size, bool), np.zeros(p.size, int)
    cavity, flat = Cavity(net), p.ravel()

    def solve(index: np.ndarray) -> None:
        where, q = np.atleast_1d(index), np.asarray(flat[index])
        g, kept, converged[where], sweeps[where] = cavity.solve(q)
        g_i, a_i = g[cavity.node_rows : -2], rows(net.n_nodes, g)
        _observe_nodes(cavity.order, cavity.arriving, kept, g, g_i, a_i)
        _write(g_i.reshape(net.n_nodes, q.size), out["giant"], where, 0)
        _write(a_i.reshape(net.n_nodes, q.size), out["articulation"], where, 0)
        _observe_edges(cavity.source, cavity.hops, kept, g, where, out["bredge"])
        for i, lane in {i: lane for lane, i in enumerate(where) if break_off}.items():
            one = kept.reshape(-1, q.size)[cavity.hops, lane] * g.reshape(-1, q.size)[cavity.source, lane]
            *values, solved = expected_break_off(net, cavity.skeleton, flat[i], one, out["giant"][i])
            out["node_loss"][i], out["edge_loss"][i], out["rank"][i] = values
            converged[i] &= solved

    order = np.argsort(flat, kind="stable")  # neighbouring p need about as many sweeps
    in_threads(solve, blocks(order) if p.size > 3 else order)
    if site:
        out["giant"] *= flat[:, None]
    if not converged.all():
        message = (
            f"message passing did not converge at p = {', '.join(f'{q:.10g}' for q in flat[~converged])}"
        )
        warnings.warn(message, ConvergenceWarning, stacklevel=2)
    return MessagePassing(
        network=net,
        p=p,
        percolation=percolation,
        converged=converged.reshape(p.shape)[()],
        sweeps=sweeps.reshape(p.shape)[()],
        **{name: values.reshape(*p.shape, sizes[name]) for name, values in out.items()},
    )


@kernel
def _observe_nodes(
    order: np.ndarray,
    wiring: Wiring,
    kept: np.ndarray,
    g: np.ndarray,
    giant: np.ndarray,
    articulation: np.ndarray,
) -> None:
    """Eqs. 3 and 9."""
    start, inbox, _, hops = wiring
    p = load(kept, 1)
    zero = 0.0 * p
    for k, i in enumerate(order):
        g_i, alone, none_finite, none_kept = zero, zero, zero + 1.0, zero + 1.0
        prefetch(giant, order[min(k + 4, len(order) - 1)])
        prefetch(articulation, order[min(k + 4, len(order) - 1)])
        for s in range(start[k], start[k + 1]):
            prefetch(g, load(inbox, min(s + AHEAD, len(inbox) - 1)))
            arriving = load(kept, load(hops, s)) * load(g, load(inbox, s)) * p
            g_i = arriving + g_i * (1.0 - arriving)
            alone = alone * (1.0 - p) + none_kept * (p - arriving)  # the middle term of Eq. 9
            none_finite, none_kept = none_finite * (1.0 - (p - arriving)), none_kept * (1.0 - p)
        store(giant, i, g_i)
        store(
            articulation, i, larger(1.0 - alone - none_finite, zero) if start[k + 1] - start[k] > 1 else zero
        )


@kernel
def _observe_edges(
    source: np.ndarray,
    hops: np.ndarray,
    kept: np.ndarray,
    g: np.ndarray,
    where: np.ndarray,
    bredge: np.ndarray,
) -> None:
    """Eq. 15."""
    tile = np.empty((TILE, *g.shape[1:]))
    for first in range(0, len(source) // 2, TILE):
        count = min(TILE, len(source) // 2 - first)
        for n in range(count):
            arc = 2 * (first + n)
            ahead = min(arc + AHEAD, len(source) - 2)
            prefetch(g, load(source, ahead))
            prefetch(g, load(source, ahead + 1))
            g_ij = load(kept, load(hops, arc)) * load(g, load(source, arc))
            g_ji = load(kept, load(hops, arc + 1)) * load(g, load(source, arc + 1))
            store(tile, n, 1.0 - g_ij * g_ji)
        _write(tile.reshape(TILE, -1)[:count], bredge, where, first)


@kernel
def _write(values: np.ndarray, result: np.ndarray, where: np.ndarray, first: int) -> None:
    """Copy each lane into its row of the result, from column `first` on, in runs that stay in the cache."""
    for lo in range(0, len(values), TILE):
        for lane, row in enumerate(where):
            run, tile = result[row, first + lo :], values[lo : lo + TILE]
            for n in range(len(tile)):
                run[n] = tile[n, lane]
