"""Direct sampling of percolation, the reference against which message passing is judged."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from bredge._checks import integer, is_site, probabilities
from bredge._jit import in_threads, stream, thread_count
from bredge.graphs.convert import as_network
from bredge.graphs.network import Network
from bredge.solvers.exact.locator import search
from bredge.solvers.results import Simulation, require_room
from bredge.solvers.sampling.levels import draw_levels, record

Counts = dict[str, np.ndarray]
IN_FLIGHT = 64  # batches handed to an executor at one time


def simulate(
    net: Any,
    p: ArrayLike,
    samples: int = 1000,
    seed: int = 0,
    *,
    percolation: str = "bond",
    break_off: bool = False,
    executor: Executor | None = None,
    batch_size: int = 250,
    progress: bool = False,
) -> Simulation:
    """Unbiased estimates of what `message_passing` approximates, on any graph, with standard errors.

    One sample serves every p, in near-linear time, so the errors at different p are correlated.
    `giant` is membership of the largest component, with ties drawn by lot.

    Parameters
    ----------
    net, p
        As for `message_passing`.
    samples, seed
        The result depends on these alone: not on threads, executor, batch size or the other p.
    percolation : {"bond", "site"}
        In bond percolation every sample counts for every edge. In site percolation a node counts
        when it is kept and an edge when both its ends are; one that never was gets NaN.
    break_off
        Also estimate `node_loss`, `edge_loss` and `rank`. This costs a search for each p and sample.
    executor
        Any `concurrent.futures.Executor`, to be sent batches of `batch_size` samples. By default
        the work is shared among this machine's cores.
    progress
        Show a progress bar.
    """
    net, p, site = as_network(net), probabilities(p), is_site(percolation)
    samples, seed = integer("samples", samples, least=1, most=2**31 - 1), integer("seed", seed)
    batch_size = integer("batch_size", batch_size, least=1)
    require_room(net, p, (16 + 4 * thread_count()) * (1 + site + 4 * break_off))
    levels, row_of = np.unique(p, return_inverse=True)
    task = partial(_batch, net.edges.astype(np.int32), net.n_nodes, levels, site, break_off, seed)
    with tqdm(total=samples, unit="sample", desc="sampling", disable=not progress, leave=False) as bar:
        if executor is None:
            parts = _on_threads(task, samples, bar.update)
        else:
            parts = _on_executor(executor, task, samples, batch_size, bar.update)
        counts = next(parts)
        for part in parts:
            for name, values in part.items():
                counts[name] += values
    estimates = _estimates(counts, levels, samples, row_of.ravel())
    fields = {name: values.reshape(*p.shape, values.shape[1]) for name, values in estimates.items()}
    return Simulation(network=net, p=p, percolation=percolation, samples=samples, **fields)


def _on_threads(task: Callable[..., Counts], samples: int, advance: Callable[[int], Any]) -> Iterator[Counts]:
    workers, stop, lock = min(thread_count(), samples), threading.Event(), threading.Lock()

    def share(worker: int) -> Iterator[int]:
        for sample in range(worker, samples, workers):
            if stop.is_set():
                return
            yield sample
            with lock:
                advance(1)

    with ThreadPoolExecutor(workers) as pool:
        try:
            yield from pool.map(task, map(share, range(workers)))
        finally:
            stop.set()  # so that an interrupt need not wait for the remaining samples


def _on_executor(
    executor: Executor, task: Callable[..., Counts], samples: int, size: int, advance: Callable[[int], Any]
) -> Iterator[Counts]:
    pending: deque[tuple[Future[Counts], int]] = deque()
    try:
        for first in range(0, samples, size):
            batch = range(first, min(first + size, samples))
            pending.append((executor.submit(task, batch), len(batch)))
            while pending and (len(pending) >= IN_FLIGHT or batch.stop == samples or pending[0][0].done()):
                yield {name: np.require(x, requirements="W") for name, x in pending[0][0].result().items()}
                advance(pending.popleft()[1])
    finally:
        for future, _ in pending:
            future.cancel()


def _batch(
    edges: np.ndarray, n: int, p: np.ndarray, site: bool, break_off: bool, seed: int, samples: Iterator[int]
) -> Counts:
    """Whole-number sums over some samples, which add up exactly in any order."""
    m, edges, p = len(edges), np.array(edges), np.array(p)
    sizes = {"giant": n, "articulation": n, "looped": m} | ({"nodes": n, "edges": m} if site else {})
    counts = {name: np.zeros((len(p) + 1, size), np.int32) for name, size in sizes.items()}
    if break_off:
        for name, size in {"node_loss": n, "edge_loss": m, "rank": n}.items():
            counts[name] = np.zeros((2, len(p), size), np.int64)
    for sample in samples:
        key = stream(seed, sample)
        node_level, edge_level = draw_levels(edges, n, p, site, key)
        record(
            edges,
            node_level,
            edge_level,
            key,
            counts["giant"],
            counts["articulation"],
            counts["looped"],
            site,
        )
        if site:
            counts["nodes"][node_level, np.arange(n)] += 1
            counts["edges"][edge_level, np.arange(m)] += 1
        for level in range(len(p) if break_off else 0):
            for name, values in direct_removal(n, edges, edge_level <= level, site).items():
                counts[name][0, level] += values
                counts[name][1, level] += values**2
    return counts


def direct_removal(n: int, edges: np.ndarray, kept: np.ndarray, site: bool = False) -> Counts:
    """In one realisation, how far each removal shrinks the largest component, and each node's rank.

    A removed node does not count itself. In bond percolation a lost edge is judged as if it were kept.
    """
    found = search(Network(np.arange(n), edges.compress(kept, axis=0)))
    own = found.size[found.root].astype(np.int64)
    second, largest = np.sort(np.append(found.size[found.root == np.arange(n)], [0, 0]))[-2:]
    elsewhere = np.where(own == largest, second, largest)
    node_loss = np.maximum(own - 1 - np.maximum(found.largest_piece, elsewhere), 0)
    u, v = edges.T
    whole, side = own[u[kept]], found.behind
    joins = (found.root[u] != found.root[v]) & (not site)
    edge_loss = (own[u] + own[v] - largest) * joins
    edge_loss[kept] = whole - np.maximum(np.maximum(side, whole - side), elsewhere[u[kept]])
    rank = np.maximum(found.pieces.astype(np.int64) - 1, 0)
    return {"node_loss": node_loss, "edge_loss": np.maximum(edge_loss, 0), "rank": rank}


def _estimates(counts: Counts, p: np.ndarray, samples: int, row_of: np.ndarray) -> Counts:
    """Means and standard errors, with one row for each p that was asked for."""
    for changes in (values for values in counts.values() if values.ndim == 2):
        for level in range(1, len(p)):
            changes[level] += changes[level - 1]
    sums = {
        "bredge" if name == "looped" else name: x
        for name, x in counts.items()
        if name not in ("nodes", "edges")
    }
    out = {
        name + end: np.empty((len(row_of), x.shape[-1])) for name, x in sums.items() for end in ("", "_error")
    }

    def fill(row: int) -> None:
        level = row_of[row]
        for name, total in sums.items():
            kept = counts.get("edges" if name in ("bredge", "edge_loss") else "nodes")
            everyone = kept is None or name == "giant" or p[level] == 0  # at p = 0 the limit is certain
            n = np.float64(samples) if everyone or kept is None else kept[level]
            with np.errstate(all="ignore"):
                if total.ndim == 3:
                    mean = total[0, level] / n
                    variance = np.maximum(total[1, level] / n - mean**2, 0)
                else:
                    mean = (n - total[level] if name == "bredge" else total[level]) / n
                    variance = mean * (1 - mean)
                out[name][row] = mean
                np.sqrt(variance / (n - 1), out=out[name + "_error"][row])

    in_threads(fill, range(len(row_of)))
    return out
