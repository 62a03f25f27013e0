"""A model of the wait on more cores than this machine has. Only its inputs are measured.

Each notebook runs alone, with one thread and with two. By Amdahl's law, that splits its time into a serial
part and a parallel one. The model then plays a command through: notebooks that together ask for more cores
than there are slow down alike. It assumes equal cores, enough memory, and no contest for its bandwidth.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from bredge.workflow.scheduler import THREADS_PER_CORE

CORES = 2, 4, 8, 16
COMMANDS = {
    "python run_all.py": [],
    "A sweep of eight": ["--only", "6", "--sweep", "c", "1.5,2,2.5,3,3.5,4,5,6"],
}
ONE_AT_A_TIME = """
import json, sys, time
from bredge.workflow import cli, reproduce, scheduler
scheduler.Scheduler._has_room = lambda self, job, others: not others
spent = {}
def timed(function, step):
    def call(first, *rest):
        begun = time.perf_counter()
        result = function(first, *rest)
        job = getattr(first, "job", first)
        spent.setdefault(step, []).append((job.label, begun, time.perf_counter()))
        return result
    return call
enter = scheduler.Scheduler.__init__
scheduler.Scheduler.__init__ = lambda self, jobs, run, shared: enter(self, jobs, timed(run, "run"), shared)
reproduce.finish = timed(reproduce.finish, "store")
status = cli.main()
print(json.dumps(spent))
sys.exit(status)"""


class Measured(NamedTuple):
    """Seconds: of each notebook, in the order in which they start; of storing each; and of all the rest."""

    run: dict[str, float]
    store: dict[str, float]
    rest: float


class Notebook(NamedTuple):
    name: str
    serial: float
    parallel: float
    store: float

    def seconds(self, threads):
        return self.serial + self.parallel / threads


def measure(arguments, threads, cache):
    env = os.environ | {"NUMBA_NUM_THREADS": str(threads), "NUMBA_CACHE_DIR": cache}
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-c", ONE_AT_A_TIME, "reproduce", "--offline", "--strict", "--out", out]
        begun = time.perf_counter()
        spent = json.loads(subprocess.check_output(command + arguments, env=env).splitlines()[-1])
        total = time.perf_counter() - begun
    run, store = ({name: end - start for name, start, end in spent[step]} for step in ("run", "store"))
    first_start, last_end = spent["run"][0][1], spent["store"][-1][2]
    return Measured(run, store, total - (last_end - first_start))


def split(one, two):
    for name, alone in one.run.items():
        parallel = min(max(2 * (alone - two.run[name]), 0), alone)
        yield Notebook(name, alone - parallel, parallel, one.store[name])


def wait(notebooks, cores, at_once, threads_for):
    """Seconds until all are stored, which the command does for one at a time."""
    waiting, left, now, stored = list(notebooks), {}, 0.0, 0.0  # `left` has the share of each that is to do
    while waiting or left:
        while waiting and len(left) < at_once:
            left[waiting.pop(0)] = 1.0
        threads = threads_for(len(left))
        cores_wanted = sum(x.seconds(1) / x.seconds(threads) for x in left)
        whole = {x: x.seconds(threads) * max(cores_wanted / cores, 1) for x in left}
        next_done = min(left, key=lambda x: left[x] * whole[x])
        step = left[next_done] * whole[next_done]
        now += step
        left = {x: share - step / whole[x] for x, share in left.items() if x != next_done}
        stored = max(stored, now) + next_done.store
    return stored


def two_at_a_time(notebooks, cores):
    """In the order of their names, and each with all the threads."""
    return wait(sorted(notebooks), cores, 2, lambda running: cores)


def as_scheduled(notebooks, cores):
    return wait(notebooks, cores, cores, lambda running: min(cores, THREADS_PER_CORE * cores // running))


def report(title, arguments, cache):
    cold = measure(arguments, 1, cache) if not any(Path(cache).iterdir()) else None
    one, two = measure(arguments, 1, cache), measure(arguments, 2, cache)
    warm = list(split(one, two))
    compiling = {x.name: max(cold.run[x.name] - one.run[x.name], 0) if cold else 0 for x in warm}
    notebooks = [x._replace(serial=x.serial + compiling[x.name]) for x in warm]
    print(f"{title}: {one.rest:.1f} s outside the notebooks. Measured seconds: serial, parallel, compiling")
    for x in warm:
        print(f"  {x.name:<32}{x.serial:6.1f}{x.parallel:6.1f}{compiling[x.name]:6.1f}")
    print("  Modelled seconds: two at a time; as scheduled; the same if all had to wait for all compiling")
    for cores in CORES:
        before, after = (one.rest + model(notebooks, cores) for model in (two_at_a_time, as_scheduled))
        at_worst = one.rest + sum(compiling.values()) + as_scheduled(warm, cores)
        gains = f"{before / after:.2f} and {before / at_worst:.2f} times as fast"
        print(f"  {cores:2} cores {before:6.1f}{after:6.1f}{at_worst:6.1f}   {gains}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:  # empty for the first command, and full for the sweep
        for title, arguments in COMMANDS.items():
            report(title, arguments, cache)
