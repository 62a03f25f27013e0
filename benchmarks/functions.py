"""Each exported function on a small and a large input, beside igraph wherever that does the same job.

The kernels are compiled first. Give some functions' names as arguments to time only those.
"""

import inspect
import sys
import tempfile
import timeit
from pathlib import Path
from statistics import median

import igraph
import numpy as np
from igraph import Graph

import bredge

SIZES = 1_000, 250_000  # nodes, with twice as many edges
GRID = np.arange(100) / 100
SAMPLES = 20


def bredges_and_points(graph):
    return graph.bridges(), graph.articulation_points()


def strong_points(graph):
    """Those of the largest strong component; without the bridges, or a test of the root."""
    giant = graph.connected_components("strong").giant()
    return np.union1d(giant.dominator(0, "out")[1:], giant.dominator(0, "in")[1:])


def sample(graph, ps, samples):
    for level in np.random.default_rng(0).random((samples, graph.ecount())):
        for p in ps:
            bredges_and_points(
                graph.subgraph_edges(np.flatnonzero(level < p).tolist(), delete_vertices=False)
            )


def tasks(n, folder):
    """By name: our call, and igraph's or None."""
    net, arrows = bredge.erdos_renyi(n, 4, seed=0), bredge.erdos_renyi(n, 2, seed=0, directed=True)
    graph, digraph = Graph(n, net.edges), Graph(n, arrows.edges, directed=True)
    degrees, side, law, ps = graph.degree(), round(n**0.5), bredge.poisson(4), np.linspace(0, 1, n)
    np.savetxt(file := str(folder / "edges.txt"), net.edges, "%d")
    return {
        "erdos_renyi": (lambda: bredge.erdos_renyi(n, 4), lambda: Graph.Erdos_Renyi(n, 4 / n)),
        "small_world": (lambda: bredge.small_world(n), lambda: Graph.Watts_Strogatz(1, n, 2, 0.1)),
        "square_lattice": (lambda: bredge.square_lattice(side), lambda: Graph.Lattice([side, side])),
        "configuration_model": (
            lambda: bredge.configuration_model(degrees),
            lambda: Graph.Degree_Sequence(degrees, method="fast_heur_simple"),
        ),
        "randomise": (lambda: bredge.randomise(net), lambda: graph.copy().rewire(10 * net.n_edges)),
        "as_network": (lambda: bredge.as_network(net.edges), lambda: Graph(n, net.edges).simplify()),
        "read_network": (
            lambda: bredge.read_network(file, quiet=True),
            lambda: Graph.Read_Edgelist(file, directed=False).simplify(),
        ),
        "degree_law": (lambda: bredge.degree_law(net), graph.degree_distribution),
        "locate": (lambda: bredge.locate(net), lambda: bredges_and_points(graph)),
        "locate, directed": (lambda: bredge.locate(arrows), lambda: strong_points(digraph)),
        "simulate": (lambda: bredge.simulate(net, 0.5, SAMPLES), lambda: sample(graph, [0.5], SAMPLES)),
        "simulate, ten p": (
            lambda: bredge.simulate(net, GRID[::10], 2),
            lambda: sample(graph, GRID[::10], 2),
        ),
        "message_passing": (lambda: bredge.message_passing(net, 0.5), None),
        "percolation_threshold": (lambda: bredge.percolation_threshold(net), None),
        "cut_sizes": (lambda: bredge.cut_sizes(net, 0.5, samples=SAMPLES), None),
        "attack": (lambda: bredge.attack(net, "corehd"), None),
        "population_dynamics": (
            lambda: bredge.population_dynamics(law, 0.5, population=n, samples=10 * n),
            None,
        ),
        "poisson": (lambda: bredge.poisson(n / 1000), None),
        "power_law": (lambda: bredge.power_law(3, 2, n), None),
        "articulation_curve": (lambda: bredge.articulation_curve(ps, [2, 3, 4]), None),
        "bredge_curve": (lambda: bredge.bredge_curve(ps, 2, 3), None),
        "finite_cluster_curve": (lambda: bredge.finite_cluster_curve(ps, 3), None),
        "giant_fraction": (lambda: bredge.giant_fraction(n / 500), None),
    }


def seconds(call):
    """Of one call; a quick one is repeated."""
    once = timeit.timeit(call, number=1)
    repeats = int(0.05 / once)
    return timeit.timeit(call, number=repeats) / repeats if repeats > 1 else once


def row(ours, theirs):
    ours()
    if theirs is None:
        return f"{1000 * median(seconds(ours) for _ in range(3)):10.3g}" + " " * 19
    rounds = np.array([(seconds(ours), seconds(theirs)) for _ in range(3)])
    mine, peer = 1000 * np.median(rounds, axis=0)
    return f"{mine:10.3g}{peer:10.3g}{np.median(rounds[:, 1] / rounds[:, 0]):9.2g}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
        both = tasks(SIZES[0], Path(small)), tasks(SIZES[1], Path(large))
        functions = {x for x in bredge.__all__ if inspect.isfunction(getattr(bredge, x))}
        assert functions <= both[0].keys(), f"not timed: {functions - both[0].keys()}"
        print(
            f"Milliseconds for bredge and for igraph {igraph.__version__}, and their ratio, at {SIZES} nodes"
        )
        for name in (x for x in both[0] if x.startswith(tuple(sys.argv[1:] or [""]))):
            print(f"{name:<22}" + " |".join(row(*each[name]) for each in both), flush=True)
