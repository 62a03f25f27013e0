"""What users wait for, as whole processes, in units of the plain numba solver on Gnutella in the same run.

Name some of the waits as arguments to time only those.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
from common import seconds
from message_passing import plain

import bredge
from bredge.graphs.arcs import Arcs
from bredge.readers.gnutella import load_gnutella

README = (Path(__file__).parents[1] / "README.md").read_text(encoding="utf-8")
EXAMPLE = ["-c", re.findall(r"```python\n(.*?)```", README, re.S)[0]]
REPRODUCE = ["-m", "bredge", "reproduce", "--offline", "--strict", "--out", "out", "--only"]
ANALYZE = ["-m", "bredge", "analyze", "--out", "out"]
# The command; whether numba's cache starts empty; how often it is timed; the most that it should take.
WAITS = {
    "example": (EXAMPLE, True, 3, 0.7),
    "fig5": ([*REPRODUCE, "5"], False, 3, 0.7),
    "paper": ([*REPRODUCE, "paper"], True, 1, 11),
    "open-problems": ([*REPRODUCE, "directed", "sizes", "correlations"], False, 1, 6),
    "analyze-first": ([*ANALYZE, "small.txt"], True, 3, 1.8),
    "analyze-again": ([*ANALYZE, "small.txt"], False, 3, 0.7),
    "analyze-gnutella": ([*ANALYZE, "gnutella.txt"], False, 1, 4),
}


def wait(arguments, folder, cache):
    env = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    if "BREDGE_DATA" in env:
        env["BREDGE_DATA"] = str(Path(env["BREDGE_DATA"]).resolve())
    return seconds(
        subprocess.run, [sys.executable, *arguments], cwd=folder, env=env, capture_output=True, check=True
    )


if __name__ == "__main__":
    net, p = load_gnutella(), np.arange(100) / 100
    start, out, _ = Arcs.of(net.n_nodes, net.edges)
    plain(start, out, p[:1])
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(Path(folder, "gnutella.txt"), net.edges, "%d")
        np.savetxt(Path(folder, "small.txt"), bredge.small_world(62, 6, 0.2).edges, "%d")
        for name in sys.argv[1:] or WAITS:
            arguments, cold, rounds, most = WAITS[name]
            if not cold:
                wait(arguments, folder, Path(folder, "warm"))
            caches = [tempfile.mkdtemp(dir=folder) if cold else Path(folder, "warm") for _ in range(rounds)]
            before = seconds(plain, start, out, p)
            taken = median(wait(arguments, folder, cache) for cache in caches)
            unit = (before + seconds(plain, start, out, p)) / 2
            print(
                f"{name:<18}{taken:6.1f} s = {taken / unit:5.2f} units of {unit:.1f} s; target: at most "
                f"{most}",
                flush=True,
            )
