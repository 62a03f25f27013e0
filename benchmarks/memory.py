"""Peak memory of a fresh process, with the interpreter and the network included (Linux and macOS)."""

import resource
import sys
from multiprocessing import get_context

import numpy as np

import bredge


def peak(task, size):
    if task == "edges":
        bredge.message_passing(bredge.erdos_renyi(size // 2, 4, seed=0), 0.5)
    else:
        bredge.simulate(bredge.erdos_renyi(20_000, 4, seed=0), np.arange(100) / 100, samples=size, seed=0)
    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    )


if __name__ == "__main__":
    for title, task, sizes in (
        (
            "message_passing at one p; target: linear growth, and under 3 GB",
            "edges",
            (10**6, 3 * 10**6, 10**7),
        ),
        ("simulate at 100 values of p; target: no growth", "samples", (20, 200, 2000)),
    ):
        print(title)
        with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            pool.apply(peak, (task, 100))  # compile
            peaks = [pool.apply(peak, (task, size)) for size in sizes]
        for size, gigabytes in zip(sizes, peaks):
            print(f"  {size:>10,} {task}: {gigabytes:.2f} GB, {gigabytes / peaks[0]:.2f} times the first")
