"""Statements about single nodes and edges.

The graph of Fig. 1 was picked for showing every kind, so it is no evidence. These are tested on a
larger ER network, taken as it comes, and mostly by direct sampling.
"""

import numpy as np

from bredge import equations
from bredge.claims.verdicts import ERRATUM, FINDING, Claim, our_reading, percent
from bredge.graphs.components import component_labels, two_core
from bredge.graphs.generators import erdos_renyi
from bredge.graphs.network import Network
from bredge.solvers.ensembles.curves import finite_cluster_curve
from bredge.solvers.exact.locator import locate
from bredge.solvers.messages.solve import message_passing
from bredge.solvers.results import Result, Simulation
from bredge.solvers.sampling.simulate import simulate

P = 0.75
CLEAR_CHANGE = 0.1
FEW = 0.01
TRIANGLE = [(0, 1), (1, 2), (2, 0)]
BOW_TIE = [*TRIANGLE, (2, 3), (3, 4), (4, 2)]
DUMBBELL = [*TRIANGLE, (2, 3), (3, 4), (4, 5), (5, 3)]


def example(result: Result, seed: int) -> list[Claim]:
    """`result` is that of Fig. 2, and only says whether the notebook still has the paper's system."""
    if (result.network.n_nodes, result.network.n_edges, result.percolation) != (30, 30, "bond"):
        return []
    net = erdos_renyi(5000, 2, seed)
    sampled = simulate(net, P, 300, seed)
    return [
        nodes_change_roles(sampled),
        edges_change_roles(net, sampled.bredge),
        the_core_has_no_points(net),
        finite_clusters_follow_eq_12(sampled, P),
        a_curves_cross(net),
        a_knee_marks_a_root(net, P),
        b_is_conditional(net, seed),
        points_without_bredges(Network.from_edges(BOW_TIE)),
        bredges_in_the_core(Network.from_edges(DUMBBELL)),
    ]


def nodes_change_roles(sampled: Simulation) -> Claim:
    net, a = sampled.network, sampled.articulation
    core, intact = two_core(net), locate(net).articulation
    safe, in_trees = a[core & ~intact], a[~core & intact]
    rises, falls = (np.sum(x) / max(len(x), 1) for x in (safe, in_trees))
    return Claim(
        "As p falls, nodes on loops may become articulation points, and inner nodes of trees may cease to "
        "be.",
        f"Sampled at p = {sampled.p}, mean a has risen from 0 to {rises:.2f} for the first, and fallen from "
        f"1 to {falls:.2f} for the second.",
        our_reading(f"Each must move by more than {CLEAR_CHANGE}."),
        rises > CLEAR_CHANGE and 0 < falls < 1 - CLEAR_CHANGE,
        where="Sec. I, Fig. 2a",
    )


def edges_change_roles(net: Network, b: np.ndarray) -> Claim:
    in_trees, on_cycles = b[~two_core(net)[net.edges].all(axis=1)], b[~locate(net).bredge]
    return Claim(
        "Edges in trees have b = 1 at every p, and edges on cycles may become bredges as p falls.",
        f"Sampled at p = {P} on {net.n_nodes:,} nodes, the least b in a tree is {in_trees.min():g}, and "
        f"mean b on cycles has risen from 0 to {on_cycles.mean():.2f}.",
        our_reading(f"The first must be 1, and the second above {CLEAR_CHANGE}."),
        in_trees.min() == 1 and on_cycles.mean() > CLEAR_CHANGE,
        where="Sec. I, Fig. 2b, Eq. 20",
    )


def the_core_has_no_points(net: Network) -> Claim:
    core, points = two_core(net), locate(net).articulation
    is_root = core & (net.subgraph(core[net.edges].all(axis=1)).degrees < net.degrees)
    others = core & ~is_root
    return Claim(
        "Nodes of the 2-core cannot be articulation points at p = 1.",
        f"In an ER network of {net.n_nodes:,} nodes, {np.sum(points & is_root):,} of the {core.sum():,} in "
        f"the 2-core are articulation points because they carry a tree. Of the {others.sum():,} that carry "
        f"none, {np.sum(points & others)} are.",
        f"Of those that carry no tree, under {FEW:.0%} may be articulation points.",
        np.mean(points[others]) < FEW,
        "it leaves out the nodes that carry a tree, as the paper does a few paragraphs earlier",
        where="Sec. I, on Fig. 2",
    )


def finite_clusters_follow_eq_12(sampled: Simulation, p: float) -> Claim:
    net = sampled.network
    component = component_labels(net)
    chosen = (component != np.bincount(component).argmax()) & (net.degrees > 1)
    factor = 1.5
    rms = np.mean((sampled.articulation - finite_cluster_curve(p, net.degrees))[chosen] ** 2) ** 0.5
    a = sampled.articulation[chosen]
    noise = np.mean(a * (1 - a) / (sampled.samples - 1)) ** 0.5
    return Claim(
        "In a finite cluster, a(p) depends on the degree alone, as Eq. 12.",
        f"For {chosen.sum()} such nodes, sampling differs from it by {rms:.3f}, as a root mean square; its "
        f"noise is {noise:.3f}.",
        f"The difference must be below {factor} times the noise.",
        rms < factor * noise,
        where="Sec. III A, Eq. 12",
    )


def a_curves_cross(net: Network) -> Claim:
    a = message_passing(net, [0.4, 0.6, 0.8, 1]).articulation
    gaps = np.diff(a[:, net.degrees > 1])  # between each node and the next
    margin = 0.01
    share = np.mean((gaps.max(axis=0) > margin) & (gaps.min(axis=0) < -margin))
    return Claim(
        "The curves a(p) of different nodes cross, so they give no ranking that is free of p.",
        f"In an ER network, the curves of {share:.0%} of the pairs of nodes cross, by more than {margin} "
        "each way.",
        f"More than {FEW:.0%} must cross.",
        share > FEW,
        where="Sec. VI",
    )


def a_knee_marks_a_root(net: Network, p: float) -> Claim:
    """The plain equations know nothing of a 2-core. Eq. 12 is the branch below the threshold."""
    a = equations.articulation(net, p, equations.cavity(net, p))
    solver_error = 1e-6
    has_knee = finite_cluster_curve(p, net.degrees) - a > solver_error
    points = locate(net).articulation
    right = np.mean((has_knee == two_core(net))[points])
    return Claim(
        "Of the curves with a(1) = 1, one that joins its branch below the threshold smoothly belongs to a "
        "tree, and one with a knee to a root on the 2-core.",
        f"We take a curve to have a knee if it has left Eq. 12 by p = {p}. That sorts {percent(right)} of "
        f"{points.sum():,} articulation points rightly.",
        our_reading(f"It must be right for over {1 - FEW:.0%}."),
        right > 1 - FEW,
        where="Sec. VI",
    )


def b_is_conditional(net: Network, seed: int) -> Claim:
    kept = np.random.default_rng(seed).random(net.n_edges) < P
    bredges, predicted = locate(net, kept).bredge, message_passing(net, P).bredge.mean()
    return Claim(
        "Eq. 15 is the probability of being a bredge given that the edge is kept. Without that condition "
        "it is p·b.",
        f"In one realisation, {bredges[kept].mean():.2f} of the kept edges are bredges, and "
        f"{bredges.mean():.2f} of all; Eq. 15 gives {predicted:.2f}.",
        "Eq. 15 must be nearer to the first.",
        abs(bredges[kept].mean() - predicted) < abs(bredges.mean() - predicted),
        where="Sec. III B, Eq. 15",
        kind=FINDING,
    )


def points_without_bredges(net: Network) -> Claim:
    found = locate(net)
    return Claim(
        "Every articulation point is said to have a bredge attached.",
        f"Two triangles that share a node have {found.articulation.sum()} articulation point and "
        f"{found.bredge.sum()} bredges. Large random networks have hardly any such points.",
        "It is a slip if there is a counterexample.",
        found.articulation.any() and not found.bredge.any(),
        where="Sec. V A",
        kind=ERRATUM,
    )


def bredges_in_the_core(net: Network) -> Claim:
    inside = np.sum(locate(net).bredge & two_core(net)[net.edges].all(axis=1))
    return Claim(
        "The edges that are not bredges are said to form the 2-core.",
        f"Two triangles joined by an edge have {inside} bredge inside the 2-core. Large random networks have "
        "hardly any such edges.",
        "It is a slip if there is a counterexample.",
        inside > 0,
        where="Sec. I, caption of Fig. 1",
        kind=ERRATUM,
    )
