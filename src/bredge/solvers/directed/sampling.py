"""Count strong cuts, with one search for each sample and p.

Whether a lost edge would be a strong bridge takes a search of its own. So unlike in an undirected
network, an edge counts only in the samples that keep it.
"""

from collections.abc import Iterable
from functools import cache

import numpy as np

from bredge._random import stream
from bredge.graphs.arcs import inverse
from bredge.solvers.directed.locator import StrongCuts, strong_cuts
from bredge.solvers.directed.losses import largest_left
from bredge.solvers.sampling.by_search import realisation
from bredge.solvers.sampling.estimates import GROUPS, Counts, Plan, empty_totals
from bredge.solvers.sampling.levels import size_then_chance


def count_strong_cuts(plan: Plan, samples: Iterable[int]) -> Counts:
    n, m = plan.n, len(plan.edges)
    sizes = {"giant": n, "articulation": n, "nodes": n, "bredge": m, "edges": m}
    counts = {name: np.zeros((len(plan.p), size), np.int32) for name, size in sizes.items()}
    if plan.break_off:
        losses = {"node_loss": n, "edge_loss": m}
        counts |= {name: np.zeros((len(plan.p), 2, size), np.int64) for name, size in losses.items()}
    counts |= empty_totals(plan, len(plan.p))
    ends = np.array(plan.edges.T, np.int32, order="C")
    intact = cache(lambda: strong_cuts(n, *ends))  # the costliest search, and the same each time
    for sample in samples:
        key = stream(plan.seed, sample)
        for row, p in enumerate(plan.p):
            present, kept = realisation(plan, p, key)
            found = intact() if kept.all() else strong_cuts(n, *ends.compress(kept, axis=1))
            at_p = {name: x[row] for name, x in counts.items()}
            largest = _record(plan, ends, present, kept, found, key, at_p)
            cuts = np.count_nonzero(found.articulation), np.count_nonzero(found.bredge)
            at_p["totals"][sample % GROUPS] += largest, *cuts
    return counts


def _record(
    plan: Plan,
    ends: np.ndarray,
    present: np.ndarray,
    kept: np.ndarray,
    found: StrongCuts,
    key: np.uint64,
    counts: Counts,
) -> int:
    """Add one realisation to the counts, and return the size of its largest component."""
    chosen = np.flatnonzero(kept)
    counts["articulation"] += found.articulation
    counts["bredge"][chosen.compress(found.bredge)] += 1
    counts["nodes"] += present
    counts["edges"] += kept
    if not present.any():
        return 0
    size = np.bincount(found.root[present] if plan.site else found.root, minlength=plan.n)
    equals = np.flatnonzero(size == size.max())
    best = equals[size_then_chance(1, equals, key).argmax()]
    in_largest = found.root == best
    counts["giant"] += in_largest
    if not plan.break_off:
        return size[best]
    runner_up = np.delete(size, best).max(initial=0)
    if size[best] > max(runner_up, 1):
        tail, head = ends.take(chosen, axis=1)
        nodes = np.flatnonzero(in_largest)
        inner = np.flatnonzero(in_largest.take(tail) & in_largest.take(head))
        place = inverse(nodes, plan.n)
        without_node, without_edge = largest_left(len(nodes), place[tail[inner]], place[head[inner]])
        _add(counts["node_loss"], nodes, size[best] - 1 - np.maximum(without_node, runner_up))
        _add(counts["edge_loss"], chosen[inner], size[best] - np.maximum(without_edge, runner_up))
    return size[best]


def _add(sums: np.ndarray, where: np.ndarray, loss: np.ndarray) -> None:
    sums[0, where] += loss
    sums[1, where] += loss**2
