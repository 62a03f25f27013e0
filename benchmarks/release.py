"""Today's code against the last release, which is taken from git. They take turns, to meet the same load.

Give the beginnings of some tasks' names as arguments to time only those.
"""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import bredge
from bredge.readers.gnutella import load_gnutella

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import awkward

RELEASE = "905b201"
ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.S)[0]
REPRODUCE = ["-m", "bredge", "reproduce", "--offline", "--strict", "--out", "out", "--only"]
ANALYZE = ["-m", "bredge", "analyze", "--out", "report"]
CALL = """import timeit, numpy as np, bredge
from bredge import message_passing, simulate
net = {net}
{call}  # which loads the kernels
print(min(timeit.repeat(lambda: {call}, number=1, repeat={repeat})))"""
GNUTELLA = 'bredge.read_network("../gnutella.txt")'
LARGE = "bredge.erdos_renyi(750_000, 4, seed=0)"  # 1.5 million edges
LARGE_DIRECTED = "bredge.erdos_renyi(500_000, 3, directed=True, seed=0)"
LATTICE = "bredge.square_lattice(270)"  # with as many edges as Gnutella
SAMPLINGS = {"one p": "0.6", "break_off": "0.6, break_off=True", "ten p": "np.arange(1, 11) / 10"}
FIRST_SAMPLES = "import bredge\nnet = bredge.square_lattice(9)\n" + "\n".join(
    f"bredge.simulate(net, {x}, samples=2)" for x in ("0.6, break_off=True", "[0.3, 0.6]")
)


class Task(NamedTuple):
    arguments: list[str]
    is_cold: bool = False  # numba's cache starts empty
    rounds: int = 3
    is_call: bool = False  # it prints the time of one call; the others are timed as whole processes
    target: float = 1


def call(net, text, repeat=1, **options):
    return Task(["-c", CALL.format(net=net, call=text, repeat=repeat)], is_call=True, **options)


def samplings(name, net, samples, **options):
    return {
        f"{name}, {kind}": call(net, f"simulate(net, {given}, samples={samples}, seed=0)", **options)
        for kind, given in SAMPLINGS.items()
    }


TASKS = {
    "population": call(
        "bredge.poisson(2)",
        "bredge.population_dynamics(net, 0.75, 0, samples=30_000_000)",
        rounds=5,
    ),
    "threshold": call("bredge.square_lattice(316)", "bredge.percolation_threshold(net)", rounds=5),
    "sweep": Task([*REPRODUCE, "6", "--sweep", "c", "1.5,2,3,4"]),
    "everything": Task(REPRODUCE[:-1], is_cold=True),
    "analyze": Task([*ANALYZE, "../gnutella.txt"]),
    "simulate": call(GNUTELLA, "simulate(net, 0.5, seed=0)"),
    "messages": call(GNUTELLA, "message_passing(net, np.arange(100) / 100)", repeat=5, rounds=9),
    **samplings("large", LARGE, 50),
    **samplings("gnutella", GNUTELLA, 50, repeat=4, rounds=5),
    **samplings("lattice", LATTICE, 50, repeat=4, rounds=5),
    "large, directed": call(LARGE_DIRECTED, "simulate(net, 0.6, samples=10, seed=0)"),
    "compiling": Task(["-c", FIRST_SAMPLES], is_cold=True, rounds=7),
    "paper": Task([*REPRODUCE, "paper"], is_cold=True),
    "example": Task(["-c", EXAMPLE], is_cold=True),
    "undirected": Task([*ANALYZE, "../small.txt"], rounds=9, target=1.25),
    "directed": Task([*ANALYZE, "../small.txt", "--directed"]),
    "map": Task([*ANALYZE, "../map.txt", "--directed"]),
}


def measure(task, source, folder):
    """Seconds, and the most memory that any of its processes was seen to hold, in GB."""
    cache = tempfile.mkdtemp(dir=folder) if task.is_cold else folder / f"cache of {source.name}"
    env = os.environ | {"PYTHONPATH": str(source / "src"), "NUMBA_CACHE_DIR": str(cache)}
    if "BREDGE_DATA" in env:
        env["BREDGE_DATA"] = str(Path(env["BREDGE_DATA"]).resolve())
    with tempfile.TemporaryDirectory(dir=folder) as here, Path(here, "log").open("w") as log:
        start, peak = time.perf_counter(), 0
        process = psutil.Popen([sys.executable, *task.arguments], cwd=here, env=env, stdout=log, stderr=log)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):  # a process may end while we look at it
                peak = max(peak, *(x.memory_info().rss for x in [process, *process.children(recursive=True)]))
            time.sleep(0.1)
        seconds, said = time.perf_counter() - start, Path(here, "log").read_text()
    if process.returncode:
        sys.exit(said)
    return float(said.split()[-1]) if task.is_call else seconds, peak / 1e9


def compare(name, sources, folder):
    task = TASKS[name]
    briefly = ["--samples", "10"] if "analyze" in task.arguments else []
    for source in [] if task.is_cold else sources:  # fill the cache
        measure(task._replace(arguments=task.arguments + briefly), source, folder)
    rounds = np.array([[measure(task, source, folder) for source in sources] for _ in range(task.rounds)])
    (then, memory_then), (now, memory_now) = np.median(rounds, axis=0)
    lowest, middle, highest = np.quantile(rounds[:, 0, 0] / rounds[:, 1, 0], [0, 0.5, 1])
    print(f"{name}: {then:.3g} s and {memory_then:.2f} GB then, {now:.3g} s and {memory_now:.2f} GB now")
    print(f"  {middle:.2f} times as fast ({lowest:.2f} to {highest:.2f}); target: {task.target}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (released := folder / RELEASE).mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=released, check=True)
        np.savetxt(folder / "gnutella.txt", load_gnutella().edges, "%d")
        np.savetxt(folder / "small.txt", bredge.erdos_renyi(2000, 3, directed=True, seed=0).edges, "%d")
        np.savetxt(folder / "map.txt", awkward.street_map(13_000, 0.03).edges, "%d")
        for name in (x for x in TASKS if x.startswith(tuple(sys.argv[1:] or [""]))):
            compare(name, [released, ROOT], folder)
