"""Count cuts with one search for each sample and p."""

from collections.abc import Iterable
from itertools import islice, product

import numpy as np

from bredge._jit import kernel, most
from bredge._random import stream, uniform
from bredge.graphs.search import Search
from bredge.solvers.sampling.estimates import GROUPS, Counts, Plan, empty_counts
from bredge.solvers.sampling.levels import size_then_chance

TOGETHER = 16  # samples that are taken at one p before the next, so that its counts stay in the cache


def count_by_search(plan: Plan, samples: Iterable[int]) -> Counts:
    counts = empty_counts(plan, len(plan.p))
    search, samples = Search(plan.n, plan.edges), iter(samples)
    while keys := [(sample, stream(plan.seed, sample)) for sample in islice(samples, TOGETHER)]:
        for (row, p), (sample, key) in product(enumerate(plan.p), keys):
            present, kept = realisation(plan, p, key)
            at_p = {name: x[row] for name, x in counts.items()}
            at_p["totals"][sample % GROUPS] += record(search(kept), present, kept, plan.site, key, at_p)
    return counts


def realisation(plan: Plan, p: float, key: np.uint64) -> tuple[np.ndarray, np.ndarray]:
    """The masks of the nodes that are present, and of the edges that are kept."""
    drawn = np.empty(plan.n if plan.site else len(plan.edges), bool)
    _draw(key, p, drawn)
    if plan.site:
        return drawn, drawn[plan.edges[:, 0]] & drawn[plan.edges[:, 1]]
    return np.ones(plan.n, bool), drawn


@kernel
def _draw(key: np.uint64, p: float, kept: np.ndarray) -> None:
    for i in range(kept.size):
        kept[i] = uniform(key, i) < p


def record(
    found: Search, present: np.ndarray, kept: np.ndarray, site: bool, key: np.uint64, counts: Counts
) -> tuple[int, int, int]:
    """Add one realisation to the counts, and return its totals.

    In bond percolation, a lost edge is judged as if it were kept.
    """
    tail, root, size = found.tail, found.root, found.size
    best, largest, runner_up = _two_largest(present, root, size, key)
    counts["giant"] += root == best
    is_articulation = found.pieces > 1
    counts["articulation"] += is_articulation
    looped = _count_loops(tail, kept, site, root, found.behind, counts["looped"])
    if site:
        counts["nodes"] += present
        counts["edges"] += kept
    if "rank" in counts and best >= 0:
        sizes = root, best, largest, runner_up
        cuts = found.pieces, *found.below()
        _node_losses(*sizes, *cuts, *counts["node_loss"], *counts["rank"])
        _edge_losses(*sizes, size, tail, kept, site, found.behind, *counts["edge_loss"])
    return largest, int(np.count_nonzero(is_articulation)), looped


def _two_largest(
    present: np.ndarray, root: np.ndarray, size: np.ndarray, key: np.uint64
) -> tuple[int, int, int]:
    """The name of the largest component, or −1; its size; and the size of the next."""
    if not present.any():
        return -1, 0, 0
    size = size * present
    largest, best = size.max(), root[size.argmax()]
    runner_up = (size * (root != best)).max()
    if runner_up == largest:
        tied = np.flatnonzero(size == runner_up)
        equals, lowest = np.unique(root[tied], return_index=True)
        best = equals[size_then_chance(runner_up, tied[lowest], key).argmax()]
    return int(best), int(largest), int(runner_up)


@kernel
def _count_loops(
    tail: np.ndarray, kept: np.ndarray, site: bool, root: np.ndarray, behind: np.ndarray, looped: np.ndarray
) -> int:
    """An edge is no bredge if its ends are joined without it. Returns how many such there are."""
    total = 0
    for e in range(kept.size):
        joined = root[tail[2 * e]] == root[tail[2 * e + 1]]
        is_looped = joined & (behind[e] == 0) & (kept[e] | (not site))
        looped[e] += is_looped
        total += is_looped
    return total


@kernel
def _node_losses(
    root: np.ndarray,
    best: int,
    largest: int,
    runner_up: int,
    pieces: np.ndarray,
    cut_off: np.ndarray,
    largest_below: np.ndarray,
    loss_sum: np.ndarray,
    loss_squares: np.ndarray,
    rank_sum: np.ndarray,
    rank_squares: np.ndarray,
) -> None:
    """How far each removal shrinks the largest component. A removed node does not count itself."""
    others = largest - 1
    for i in range(root.size):
        rank = most(np.int64(pieces[i]) - 1, 0)
        rank_sum[i] += rank
        rank_squares[i] += rank * rank
        largest_piece = most(np.int64(largest_below[i]), others - cut_off[i])
        loss = most(others - most(largest_piece, runner_up), 0) * (root[i] == best)
        loss_sum[i] += loss
        loss_squares[i] += loss * loss


@kernel
def _edge_losses(
    root: np.ndarray,
    best: int,
    largest: int,
    runner_up: int,
    size: np.ndarray,
    tail: np.ndarray,
    kept: np.ndarray,
    site: bool,
    behind: np.ndarray,
    loss_sum: np.ndarray,
    loss_squares: np.ndarray,
) -> None:
    """The size of the largest component with each edge, less its size without."""
    for e in range(kept.size):
        u, v = tail[2 * e], tail[2 * e + 1]
        larger_side = most(np.int64(behind[e]), largest - behind[e])
        if_removed = (largest - most(larger_side, runner_up)) * (kept[e] & (root[u] == best))
        if_added = most(np.int64(size[u]) + size[v] - largest, 0) * ((root[u] != root[v]) & (not site))
        loss = if_removed + if_added
        loss_sum[e] += loss
        loss_squares[e] += loss * loss
