"""Directed message passing on street maps and a web, against the same networks without directions."""

import sys
import warnings
from pathlib import Path
from statistics import median

import numpy as np
from common import seconds

import bredge
from bredge.readers.gnutella import load_gnutella

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import awkward

GRID = np.arange(1, 21) / 20
SIZES, SEEDS = (10_000, 33_000, 100_000), range(3)
KINDS = {
    "3% one-way streets": lambda n, seed: awkward.street_map(n, 0.03, seed),
    "30% one-way streets": lambda n, seed: awkward.street_map(n, 0.3, seed),
    "web, 30% of the links returned": lambda n, seed: awkward.web(n, 0.3, seed),
}


def cost(net, p):
    return median(seconds(bredge.message_passing, net, p) for _ in range(3))


def spread(ratios):
    return f"{np.median(ratios):.1f} ({min(ratios):.1f} to {max(ratios):.1f})"


def with_triangle(net):
    """Add a separate triangle of two-way edges, on which messages settle slowly."""
    one_way = net.n_nodes + np.array([(0, 1), (1, 2), (2, 0)])
    edges = np.concatenate([net.edges, one_way, one_way[:, ::-1]])
    return bredge.Network(np.arange(net.n_nodes + 3), edges, directed=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", bredge.InputWarning)
    warnings.simplefilter("error", bredge.ConvergenceWarning)
    print(__doc__)
    for name, make in KINDS.items():
        print(name)
        costs = {}  # for each size and seed: over the grid, at p = 0.5 and at p = 0.55
        for n in SIZES:
            nets = [make(n, seed) for seed in SEEDS]
            costs[n] = np.array([[cost(net, p) for p in (GRID, 0.5, 0.55)] for net in nets])
            directed = costs[n][:, 0]
            ratios = directed / [cost(net.undirected(), GRID) for net in nets]
            print(f"  {n:,} nodes: {median(directed):.2f} s, {spread(ratios)} times the undirected cost")
        growth = [spread(ratios) for ratios in (costs[SIZES[-1]] / costs[SIZES[0]]).T]
        print(
            "  Ten times the nodes: {} over the grid, {} at p = 0.5, {} at 0.55".format(*growth), flush=True
        )
    print("Targets: at most 10 times the undirected cost, and at most 30 for ten times the nodes.")
    gnutella = load_gnutella(directed=True)
    alone, together = cost(gnutella, 0.5), cost(with_triangle(gnutella), 0.5)
    print(f"Gnutella at p = 0.5: {alone:.3f} s, and {together / alone:.1f} times that with a triangle")
