"""Share the samples among threads, or among the workers of an executor."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any

import numpy as np

from bredge.solvers.sampling.estimates import Counts

Task = Callable[[Iterable[int]], Counts]
IN_FLIGHT = 64  # batches handed to an executor at one time


def total(parts: Iterator[Counts]) -> Counts:
    counts = {name: np.require(x, requirements="W") for name, x in next(parts).items()}
    for part in parts:
        for name, values in part.items():
            counts[name] += values
    return counts


def on_threads(task: Task, samples: int, advance: Callable[[int], Any], threads: int) -> Iterator[Counts]:
    workers = min(threads, samples)
    stop = threading.Event()
    lock = threading.Lock()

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


def on_executor(
    executor: Executor, task: Task, samples: int, size: int, advance: Callable[[int], Any]
) -> Iterator[Counts]:
    pending: deque[tuple[Future[Counts], int]] = deque()
    try:
        for first in range(0, samples, size):
            batch = range(first, min(first + size, samples))
            pending.append((executor.submit(task, batch), len(batch)))
            all_sent = batch.stop == samples
            while pending and (all_sent or len(pending) >= IN_FLIGHT or pending[0][0].done()):
                yield pending[0][0].result()
                advance(pending.popleft()[1])
    finally:
        for future, _ in pending:
            future.cancel()
