"""Statements about single nodes and edges, and about the families of curves."""

from itertools import combinations

import numpy as np
from scipy.optimize import brentq

from bredge.claims.verdicts import Claim
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network
from bredge.solvers.ensembles.curves import articulation_curve, bredge_curve, finite_cluster_curve
from bredge.solvers.exact.locator import locate
from bredge.solvers.exact.trees import two_core
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result
from bredge.tables.example import EDGE_KINDS, NODE_KINDS, classify


def example(result: Result, seed: int) -> list[Claim]:
    """`result` holds the example network over a grid of p from 0 to 1."""
    net, a, b = result.network, result.articulation, result.bredge
    nodes, edges = classify(net).values()
    counts = {
        kind: np.sum(table.kind == kind)
        for table, kinds in ((nodes, NODE_KINDS), (edges, EDGE_KINDS))
        for kind in kinds
    }
    in_trees = ~two_core(net)
    off_curve = np.abs(a - finite_cluster_curve(result.p[:, None], net.degrees))[:, in_trees].max(initial=0)
    tree_edges, on_loops = in_trees[net.edges].any(axis=1), (nodes.kind == NODE_KINDS[3]).to_numpy()
    crossing = sum(
        (a[:, i] - a[:, j]).min() < -1e-6 < 1e-6 < (a[:, i] - a[:, j]).max()
        for i, j in combinations(range(net.n_nodes), 2)
    )
    kept = np.random.default_rng(seed).random((1000, net.n_edges)) < 0.5
    bredges = np.array([locate(net, mask).bredge for mask in kept])[:, tree_edges]
    always, given_kept = bredges.mean(), bredges.sum() / kept[:, tree_edges].sum()
    return [
        Claim(
            "Fig. 1: an ER network with N = 30 and c = 2 shows each kind of node and edge.",
            f"Seed {seed}: " + ", ".join(f"{n} {kind}" for kind, n in counts.items()) + ".",
            "Each kind occurs.",
            min(counts.values()) > 0,
            "the paper's graph is not given, so we take a seeded one",
        ),
        Claim(
            "Nodes in trees follow Eq. 12, and edges in trees have b = 1 at every p.",
            f"Largest deviation {max(off_curve, np.abs(b[:, tree_edges] - 1).max(initial=0)):.10f}.",
            "Below 1e-8.",
            off_curve < 1e-8 and (b[:, tree_edges] == 1).all(),
        ),
        Claim(
            "Nodes of the 2-core that are no articulation points at p = 1 may become so as p falls.",
            f"a = {a[-1, on_loops].max(initial=0):g} at p = 1, and up to "
            f"{a[:, on_loops].max(initial=0):.2f} below.",
            "0, then above 0.",
            not a[-1, on_loops].any() and a[:, on_loops].any(),
        ),
        Claim(
            "The curves a(p) of different nodes cross.",
            f"{crossing} pairs cross.",
            "Any pair does.",
            crossing > 0,
        ),
        Claim(
            "Eq. 15 gives the probability that an edge is a bredge, which is 1 in a tree.",
            f"In {len(kept):,} realisations at p = 0.5, a tree edge is a bredge in {always:.1%} of all, and "
            f"in {given_kept:.0%} of those that keep it.",
            "One of the two is 100%.",
            given_kept == 1,
            "b is conditional on the edge being kept; the unconditional probability is p·b",
        ),
        *_counterexamples(seed),
    ]


def _counterexamples(seed: int) -> list[Claim]:
    triangle = [(0, 1), (1, 2), (2, 0)]
    bow_tie = locate([*triangle, (2, 3), (3, 4), (4, 2)])
    dumbbell = Network.from_edges([*triangle, (2, 3), (3, 4), (4, 5), (5, 3)])
    in_core = np.sum(locate(dumbbell).bredge & two_core(dumbbell)[dumbbell.edges].all(axis=1))
    g = np.random.default_rng(seed).random(7)
    for _ in range(1000):  # Eq. 4 at p = 1, in one direction round a ring
        g, before = 1 - (1 - np.roll(g, 1)), g
    step = np.abs(g - before).max()
    return [
        Claim(
            "Every articulation point has a bredge attached.",
            f"Two triangles that share a node have {bow_tie.articulation.sum()} articulation point and "
            f"{bow_tie.bredge.sum()} bredges.",
            "No counterexample.",
            bow_tie.bredge.any(),
        ),
        Claim(
            "The edges that are not bredges form the 2-core (caption of Fig. 1).",
            f"Two triangles joined by an edge have {in_core} bredge inside the 2-core. Such edges are rare "
            "in large random networks.",
            "No counterexample.",
            not in_core,
        ),
        Claim(
            "Eq. 4 can be solved by iterating from random messages.",
            "On a lone ring at p = 1 they circulate: after 1,000 synchronous sweeps a step is still "
            f"{step:.2f}. Starting from ones always converges, to the largest solution.",
            "The step falls below 1e-8.",
            step < 1e-8,
        ),
    ]


def families(seed: int) -> list[Claim]:
    p, net = 0.75, erdos_renyi(20_000, 3, seed)
    result, degrees = message_passing(net, p), net.degrees[net.edges]
    bound = np.array(
        [[bredge_curve(p, k, j) for j in range(1, degrees.max() + 1)] for k in range(1, degrees.max() + 1)]
    )
    above = np.mean(result.bredge >= bound[tuple(degrees.T - 1)] - 1e-8)
    # The message from a node j to a leaf is g_j itself.
    hubs = np.unique(net.edges[:, ::-1][degrees == 1])
    hubs = hubs[two_core(net)[hubs]]
    as_printed = np.mean(1 - result.giant[hubs] <= (1 - p) ** (net.degrees[hubs] - 1))
    around = [
        ("i", "j"),
        ("i", "k"),
        ("i", "leaf"),
        ("j", 0),
        ("k", 1),
        ("k", 2),
        *combinations(range(40), 2),
    ]
    deviation = abs(message_passing(around, p).articulation[0] - articulation_curve(p, [2, 3], trees=1))

    def gap(q: float) -> float:
        return float(bredge_curve(q, 2, np.inf) - bredge_curve(q, 3, 3))

    crosses = gap(0.1) * gap(0.9) < 0
    return [
        Claim(
            "Eq. 13 gives a(p) when the second neighbours are surely in the giant component.",
            f"With those in a large clique, message passing differs from it by {deviation:.10f} at p = {p}.",
            "Below 1e-8.",
            deviation < 1e-8,
        ),
        Claim(
            "Before Eq. 13: 1 − g is at most (1 − p)^(k − 1) for a neighbour of degree k.",
            f"True of {as_printed:.1%} of {len(hubs):,} messages on an ER network. It is at least that; Eq. "
            "13 is unaffected.",
            "True of all.",
            as_printed == 1,
        ),
        Claim(
            "Eq. 22 is a lower bound on b.",
            f"True of {above:.1%} of {net.n_edges:,} edges.",
            "True of all.",
            above == 1,
        ),
        Claim(
            "The curves b(p) of different edges never cross.",
            f"Those of Eq. 22 for degrees (2, ∞) and (3, 3) cross at p = {brentq(gap, 0.1, 0.9):.6f}; (3 − "
            f"√5)/2 = {(3 - 5**0.5) / 2:.6f}."
            if crosses
            else "No crossing.",
            "No counterexample.",
            not crosses,
        ),
    ]
