"""Message passing at 20 values of p on random geometric graphs, against a square lattice of the same size."""

from statistics import median

import numpy as np
from common import seconds
from scipy.spatial import KDTree

import bredge


def geometric(n, seed, c=6):
    points = np.random.default_rng(seed).random((n, 2))
    return bredge.Network(
        np.arange(n), KDTree(points).query_pairs((c / np.pi / n) ** 0.5, output_type="ndarray")
    )


if __name__ == "__main__":
    p, lattice = np.arange(1, 21) / 20, bredge.square_lattice(200)
    bredge.message_passing(geometric(40_000, 9), p)  # compile
    print(__doc__)
    for seed in range(5):
        unit = median(seconds(bredge.message_passing, lattice, p) for _ in range(3))
        taken = seconds(bredge.message_passing, geometric(40_000, seed), p)
        print(
            f"  seed {seed}: {taken:.2f} s, {taken / unit:.1f} times the lattice's {unit:.2f} s; target: at "
            "most 15"
        )
    print(f"  400,000 nodes: {seconds(bredge.message_passing, geometric(400_000, 0), p):.0f} s")
