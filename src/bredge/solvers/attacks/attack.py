"""Attacks on nodes or edges, and the damage that they do."""

import heapq
from dataclasses import dataclass
from typing import Any

import numpy as np

from bredge._checks import choice, integer, probabilities
from bredge._jit import kernel
from bredge.graphs.convert import as_network
from bredge.graphs.network import Arcs, Network
from bredge.solvers.messages.skeleton import two_core
from bredge.solvers.messages.solve import message_passing

STRATEGIES = ("random", "degree", "corehd", "low", "high")


@dataclass(frozen=True, eq=False)
class Attack:
    """The `order` of removal, and the sizes of the `largest` component and 2-`core` after 0, 1, … steps."""

    order: np.ndarray
    largest: np.ndarray
    core: np.ndarray


def attack(
    net: Any, strategy: str, target: str = "nodes", *, p: float = 0.5, stages: int = 1, seed: int = 0
) -> Attack:
    """Remove all the nodes or all the edges, one at a time. Ties are broken at random.

    Parameters
    ----------
    strategy
        ``"random"``; ``"degree"``, the highest current degree; ``"corehd"``, the highest degree within
        the 2-core (Zdeborová, Zhang and Zhou, Sci. Rep. 6, 37954, 2016), then by degree once that is
        gone; ``"low"``, the lowest a_i(p) or b_ij(p), within the 2-core first, which is the paper's
        proposal; ``"high"``, the highest. For an edge, degree means the product over its two ends.
    target : {"nodes", "edges"}
    p, stages
        For "low" and "high": the p of the ranking, and the number of equal batches, before each of
        which it is recomputed on what remains.
    """
    net, p = as_network(net), float(probabilities(p))
    choice("strategy", strategy, STRATEGIES)
    choice("target", target, ("nodes", "edges"))
    stages, on_nodes = integer("stages", stages, least=1), target == "nodes"
    order = np.random.default_rng(integer("seed", seed)).permutation(net.n_nodes if on_nodes else net.n_edges)
    arcs = Arcs.of(net.n_nodes, net.edges)
    if strategy in ("low", "high"):
        order = _by_probability(net, order, on_nodes, strategy == "low", p, stages)
    elif strategy != "random":
        order = order.copy()
        done = _by_degree(*arcs, order, 0, on_nodes, True) if strategy == "corehd" else 0
        _by_degree(*arcs, order, done, on_nodes, False)
    return Attack(order, _largest(*arcs, order, on_nodes), _core_sizes(*arcs, order, on_nodes))


def _by_probability(
    net: Network, order: np.ndarray, on_nodes: bool, low: bool, p: float, stages: int
) -> np.ndarray:
    removed, lot = np.zeros(len(order), bool), np.argsort(order)
    for done in np.unique(np.arange(stages) * len(order) // stages):
        removed[order[:done]] = True
        kept = ~(removed[net.edges[:, 0]] | removed[net.edges[:, 1]] if on_nodes else removed)
        rest, left = net.subgraph(kept), np.flatnonzero(~removed)
        result, core = message_passing(rest, p), two_core(rest)
        if on_nodes:  # a leaf has a = 0, but removing it breaks no loop
            score, outside = result.articulation[left], ~core[left]
        else:
            score, outside = result.bredge, ~(core[rest.edges[:, 0]] & core[rest.edges[:, 1]])
        score = score.round(12)
        order[done:] = left[np.lexsort((lot[left], score + 2 * outside if low else -score))]
    return order


@kernel
def _remove(
    item: int, on_nodes: bool, start: np.ndarray, out: np.ndarray, tail: np.ndarray,
    alive: np.ndarray, degree: np.ndarray, stack: np.ndarray, peel: bool,
) -> int:  # fmt: skip
    """Cut an edge, or a node's edges, and if `peel` the new leaves. Counts the nodes left bare."""
    size = bare = 0
    for s in range(start[item], start[item + 1]) if on_nodes else range(1):
        stack[size] = out[s] // 2 if on_nodes else item
        size += 1
    while size:
        size -= 1
        e = stack[size]
        if not alive[e]:
            continue
        alive[e] = False
        for i in tail[2 * e : 2 * e + 2]:
            degree[i] -= 1
            bare += degree[i] == 0
            for s in range(start[i], start[i + 1] if peel and degree[i] == 1 else 0):
                if alive[out[s] // 2]:
                    stack[size] = out[s] // 2
                    size += 1
    return bare


@kernel
def _intact(start: np.ndarray, out: np.ndarray, tail: np.ndarray, peel: bool) -> tuple[np.ndarray, ...]:
    """The state for `_remove`: of the whole network, or if `peel` of its 2-core."""
    alive, degree = np.ones(len(tail) // 2, np.bool_), start[1:] - start[:-1]
    stack = np.empty(len(tail) + len(degree), np.int32)
    for i in range(len(degree)):
        if peel and degree[i] == 1:
            _remove(i, peel, start, out, tail, alive, degree, stack, peel)
    return alive, degree, stack


@kernel
def _by_degree(
    start: np.ndarray,
    out: np.ndarray,
    tail: np.ndarray,
    order: np.ndarray,
    done: int,
    on_nodes: bool,
    peel: bool,
) -> int:
    """Rearrange order[done:], highest current degree first. Returns where the degrees reach 0."""
    alive, degree, stack = _intact(start, out, tail, peel)
    for item in order[:done]:
        _remove(item, on_nodes, start, out, tail, alive, degree, stack, peel)

    def score(item: int) -> int:
        return degree[item] if on_nodes else alive[item] * degree[tail[2 * item]] * degree[tail[2 * item + 1]]

    # Scores only fall, so a stale entry is simply put back when it comes to the top.
    waiting, heap = order[done:].copy(), [(-score(item), lot) for lot, item in enumerate(order[done:])]
    heapq.heapify(heap)
    while heap and heap[0][0]:
        stale, lot = heapq.heappop(heap)
        item = waiting[lot]
        if -stale > score(item):
            heapq.heappush(heap, (-score(item), lot))
        else:
            order[done], waiting[lot] = item, -1
            done += 1
            _remove(item, on_nodes, start, out, tail, alive, degree, stack, peel)
    at = done
    for item in waiting:
        if item >= 0:
            order[at] = item
            at += 1
    return done


@kernel
def _core_sizes(
    start: np.ndarray, out: np.ndarray, tail: np.ndarray, order: np.ndarray, on_nodes: bool
) -> np.ndarray:
    peel = len(start) > 0  # true, but not a literal, for which numba would compile the callees again
    alive, degree, stack = _intact(start, out, tail, peel)
    sizes = np.full(len(order) + 1, np.count_nonzero(degree))
    for step, item in enumerate(order):
        sizes[step + 1] = sizes[step] - _remove(item, on_nodes, start, out, tail, alive, degree, stack, peel)
    return sizes


@kernel
def _largest(
    start: np.ndarray, out: np.ndarray, tail: np.ndarray, order: np.ndarray, on_nodes: bool
) -> np.ndarray:
    """Put everything back in reverse order, with a union-find whose roots hold minus their size."""
    parent, present = np.full(len(start) - 1, -1), np.full(len(start) - 1, not on_nodes)
    sizes = np.full(len(order) + 1, int(present.any()))
    for step in range(len(order) - 1, -1, -1):
        item, sizes[step] = order[step], max(sizes[step + 1], 1)
        if on_nodes:
            present[item] = True
        for s in range(start[item], start[item + 1]) if on_nodes else range(1):
            arc = out[s] if on_nodes else 2 * item
            u, v = tail[arc], tail[arc ^ 1]
            if not present[v]:
                continue
            while parent[u] >= 0:
                u = parent[u]
            while parent[v] >= 0:
                v = parent[v]
            if u != v:
                u, v = (u, v) if parent[u] < parent[v] else (v, u)
                parent[u] += parent[v]
                parent[v], sizes[step] = u, max(sizes[step], -parent[u])
    return sizes
