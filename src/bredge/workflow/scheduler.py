"""Run as many notebooks at once as the cores and the free memory allow, the longest first.

Two may always run. Any further one needs a core, and as much free memory as we expect it to take. That is a
guess, so if memory runs short all the same, we stop the youngest, and run them again two at a time.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from bredge._threads import allow_threads, thread_count
from bredge.workflow.execute import NotebookError
from bredge.workflow.jobs import Job

ALWAYS = 2  # notebooks that may run together, whatever the memory
USUAL = 1e9  # bytes, of our largest notebook
PER_BYTE = 200  # of memory, for each byte of a user's network file
RESERVE = 0.1  # the share of the machine's memory that further notebooks must leave free
THREADS_PER_CORE = 2  # since a notebook draws for much of its time, and its threads then rest
PAUSE = 0.1  # seconds between two looks at the memory; on Windows a long wait would not hear Ctrl-C


@dataclass(eq=False)
class Attempt:
    """One run of a job. `kernels` gets its process, once that has started."""

    job: Job
    kernels: list[Any] = field(default_factory=list)
    memory: int = 0
    was_crowded: bool = False  # more than ALWAYS ran at some time
    was_stopped: bool = False

    def measure(self) -> int:
        for process in self.kernels:
            with suppress(psutil.Error):
                self.memory = psutil.Process(process.pid).memory_info().rss
        return self.memory

    def stop(self) -> None:
        self.was_stopped = True
        for process in self.kernels:
            if process.poll() is None:
                process.kill()


class Scheduler:
    """A `with` block, at whose end no notebook is left running. `shared` is a folder that all can see."""

    def __init__(self, jobs: list[Job], run: Callable[[Attempt], Any], shared: Path) -> None:
        self._waiting = deque(sorted(jobs, key=lambda job: job.experiment.seconds or math.inf, reverse=True))
        self._running: dict[Future[Any], Attempt] = {}
        self._run, self._shared = run, shared
        self._cores = self._most = thread_count()
        self._largest = USUAL
        self._pool = ThreadPoolExecutor(self._cores)

    def __enter__(self) -> "Scheduler":
        return self

    def __exit__(self, *_: object) -> None:
        """Kernels have sessions of their own, so Ctrl-C does not reach them."""
        while not all(future.done() for future in self._running):
            for attempt in self._running.values():
                attempt.stop()
            time.sleep(PAUSE)
        self._pool.shutdown()

    def __iter__(self) -> Iterator[tuple[Job, Future[Any]]]:
        """Each job once, as it finishes."""
        self._start_more()
        while self._running:
            done, _ = wait(self._running, PAUSE, FIRST_COMPLETED)
            finished = []
            for future in done:
                attempt = self._running.pop(future)
                if _lacked_memory(attempt, future.exception()):
                    self._most = ALWAYS
                    self._waiting.appendleft(attempt.job)
                else:
                    finished.append((attempt.job, future))
            self._watch_the_memory()
            self._start_more()
            yield from finished

    def _start_more(self) -> None:
        starting: list[Attempt] = []
        while self._waiting and self._has_room(self._waiting[0], [*self._running.values(), *starting]):
            starting.append(Attempt(self._waiting.popleft()))
        attempts = [*self._running.values(), *starting]
        for attempt in attempts:
            attempt.was_crowded |= len(attempts) > ALWAYS
        allow_threads(self._shared, min(self._cores, THREADS_PER_CORE * self._cores // max(len(attempts), 1)))
        for attempt in starting:
            self._running[self._pool.submit(self._run, attempt)] = attempt

    def _has_room(self, job: Job, others: list[Attempt]) -> bool:
        if len(others) >= self._most:
            return False
        still_to_take = sum(max(self._expected(x.job) - x.memory, 0) for x in others)
        return len(others) < ALWAYS or still_to_take + self._expected(job) <= _spare_memory()

    def _expected(self, job: Job) -> float:
        return max(self._largest, PER_BYTE * job.bytes_of_files())

    def _watch_the_memory(self) -> None:
        self._largest = max([self._largest, *(attempt.measure() for attempt in self._running.values())])
        if _spare_memory() < 0:
            for attempt in list(self._running.values())[ALWAYS:]:
                attempt.stop()


def _spare_memory() -> float:
    memory = psutil.virtual_memory()
    return float(memory.available - RESERVE * memory.total)


def _lacked_memory(attempt: Attempt, error: BaseException | None) -> bool:
    """Whether it failed in a way that it might not have in less company."""
    if not isinstance(error, NotebookError):
        return False
    ran_out = "SIGKILL" in error.cause or "MemoryError" in error.cause
    return attempt.was_stopped or (attempt.was_crowded and ran_out)
