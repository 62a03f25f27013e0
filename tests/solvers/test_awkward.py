"""Every public function on the awkward families, against its reference and its promises."""

import warnings
from itertools import product

import awkward
import naive
import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve
from shapes import clique, of, path

import bredge
from bredge import equations
from bredge.solvers.attacks.attack import STRATEGIES

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
SEEDS = range(24)
QUANTITIES = "giant", "articulation", "bredge"


def network(seed, size=30, **options):
    return awkward.network(seed, size, **{"parallel": seed % 4 == 3} | options)


def are_probabilities(*arrays):
    return all(((np.asarray(x) >= 0) & (np.asarray(x) <= 1)).all() for x in arrays)


def graph(net):
    g = nx.empty_graph(net.n_nodes, nx.MultiDiGraph if net.directed else nx.MultiGraph)
    g.add_edges_from((u, v, e) for e, (u, v) in enumerate(net.edges.tolist()))
    return g


def by_removal(net):
    """The components gained, and the nodes cut from the largest, by removing each node and each edge."""
    g = graph(net)
    components = nx.strongly_connected_components if net.directed else nx.connected_components
    whole = [*map(len, components(g))]
    found = []
    for nodes, edges in [*(([i], []) for i in g), *(([], [x]) for x in sorted(g.edges, key=lambda x: x[2]))]:
        rest = g.copy()
        rest.remove_nodes_from(nodes)
        rest.remove_edges_from(edges)
        sizes = [*map(len, components(rest))]
        found.append((len(sizes) - len(whole), max(whole) - len(nodes) - max(sizes, default=0)))
    return np.split(np.maximum(found, 0), [net.n_nodes])


def exact_edge_loss(net, p, g):
    """The linear equations for the sizes as they are printed, on every arc, by elimination."""
    g, others = g.ravel(), naive.non_backtracking(net).T.tocoo()
    weights = (1 - g[others.row]) * p / (1 - p * g[others.col]) * others.data
    matrix = sparse.eye_array(len(g)) - sparse.coo_array((weights, others.coords), others.shape)
    s = spsolve(matrix.tocsc(), 1 - g).reshape(-1, 2)
    return (g.reshape(-1, 2) * s[:, ::-1]).sum(axis=1)


def leading(matrix):
    """By strong component, since the zero eigenvalues of a long path are ill-conditioned."""
    matrix = sparse.csr_array(matrix.toarray())
    count, part = sparse.csgraph.connected_components(matrix, connection="strong")
    blocks = (matrix[part == i][:, part == i].toarray() for i in range(count))
    return max(np.linalg.eigvals(block).real.max() for block in blocks)


@pytest.mark.parametrize(("seed", "directed"), list(product(SEEDS, [False, True])))
def test_thresholds_and_cuts(seed, directed):
    net = network(seed, directed=directed)
    matrix = nx.adjacency_matrix(graph(net)) if directed else naive.non_backtracking(net)
    assert 1 / bredge.percolation_threshold(net) == pytest.approx(leading(matrix), abs=1e-7)

    nodes, edges = by_removal(net)
    exact, guess = bredge.locate(net), bredge.locate(net, method="messages")
    assert_array_equal(exact.articulation, nodes[:, 0] > 0)
    assert_array_equal(exact.bredge, edges[:, 0] > 0)
    intact = bredge.simulate(net, 1, 2, break_off=True, seed=0)
    assert_array_equal(intact.node_loss, nodes[:, 1])
    assert_array_equal(intact.edge_loss, edges[:, 1])
    assert directed or (exact.rank == nodes[:, 0]).all()
    loops = [len(x) for x in nx.strongly_connected_components(graph(net)) if len(x) > 1] if directed else []
    if 2 not in loops:  # the promise of no false alarms
        assert (
            not (guess.articulation & ~exact.articulation).any() and not (guess.bredge & ~exact.bredge).any()
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_directed_losses_in_one_realisation(seed):
    """Sparse random networks have the crossed loops that the glued shapes lack."""
    net = bredge.erdos_renyi(40, 1.8 + seed / 10, seed, directed=True)
    found = bredge.simulate(net, 0.9, 1, seed, break_off=True)
    kept = ~np.isnan(found.bredge)
    nodes, edges = by_removal(net.subgraph(kept))
    assert_array_equal(found.node_loss, nodes[:, 1])
    assert_array_equal(found.edge_loss[kept], edges[:, 1])


def test_the_points_that_cut_most_from_directed_gnutella(gnutella):
    net = bredge.Network(gnutella.labels, gnutella.edges, directed=True)
    worst = bredge.simulate(net, 1, 1, break_off=True, seed=0).nodes().nlargest(3, "node_loss")
    assert dict(zip(worst.node, worst.node_loss)) == {62098: 44, 59267: 31, 59722: 26}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("size", [30, 600])
def test_messages(seed, size):
    net = network(seed, size)
    p = awkward.probabilities(bredge.percolation_threshold(net))
    found = bredge.message_passing(net, p, break_off=True)
    assert found.converged.all() and are_probabilities(*(getattr(found, x) for x in QUANTITIES))
    assert all(
        (x >= 0).all() and np.isfinite(x).all() for x in (found.node_loss, found.edge_loss, found.rank)
    )
    assert (np.diff(found.giant, axis=0) > -1e-7).all() and (np.diff(found.bredge, axis=0) < 1e-7).all()
    for q in 0.35, 0.9:
        row, g = np.searchsorted(p, q), equations.cavity(net, q)
        assert_allclose(found.giant[row], equations.giant(net, q, g), atol=1e-8)
        assert_allclose(found.articulation[row], equations.articulation(net, q, g), atol=1e-8)
        assert_allclose(found.bredge[row], equations.bredge(g), atol=1e-8)
        if size == 30:
            assert_allclose(found.edge_loss[row], exact_edge_loss(net, q, g), rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("size", [30, 600])
def test_directed_messages(seed, size):
    net = network(seed, size, directed=True)
    threshold = bredge.percolation_threshold(net)
    p = awkward.probabilities(threshold)
    found = bredge.message_passing(net, p)
    assert found.converged.all() and are_probabilities(*(getattr(found, x) for x in QUANTITIES))
    assert found.giant[p < threshold * (1 - 1e-10)].max() < 1e-8
    assert_allclose(found.giant[np.searchsorted(p, 0.9)], naive.directed_giant(net, 0.9), atol=1e-8)


@pytest.mark.parametrize("acyclic", ["deep", "wide", "path"])
@pytest.mark.parametrize(
    "plan",
    ["X", "X giant", "giant X", "giant X giant", "X cycle", "cycle X cycle", "triangle X triangle X giant"],
)
def test_an_acyclic_part_has_no_giant_and_changes_none(plan, acyclic):
    net, part = awkward.in_a_row(plan.replace("X", acyclic).split())
    p = [0.3, 0.49, 0.5, 0.75, 1]
    found, sampled = bredge.message_passing(net, p), bredge.simulate(net, 1, 1, seed=0)
    is_acyclic = part == acyclic
    assert found.converged.all() and not sampled.articulation[is_acyclic].any()
    assert not found.giant[:, is_acyclic].any() and not found.articulation[:, is_acyclic].any()
    assert not found.bredge[:, is_acyclic[net.edges].any(axis=1)].any()
    for name in set(part) - {acyclic}:
        alone = bredge.message_passing(awkward.in_a_row([name])[0], p).giant
        assert_allclose(found.giant[:, part == name].mean(axis=1), alone.mean(axis=1), atol=1e-8)


def test_clusters_at_their_threshold_do_not_raise_each_other():
    net, part = awkward.in_a_row(["giant", *["triangle"] * 10])
    found = bredge.message_passing(net, 0.5)
    assert found.converged and not found.giant[part == "triangle"].any() and found.giant[0] > 0.9


@pytest.mark.parametrize("way_back", ["short path", "path"])
def test_a_deep_part_on_a_loop(way_back):
    """At the threshold, the ways round the loop, each weighted by p to its length, add up to 1."""
    net, part = awkward.in_a_row(["deep", way_back], closed=True)

    def log_ways_round(p):
        total, last_three = (np.sum(part == way_back) + 1) * np.log(p), np.array([1.0, 0, 0])
        for _ in range(np.sum(part == "deep") - 1):
            ways = p * last_three.sum()
            total, last_three = total + np.log(ways), np.array([ways, *last_three[:2]]) / ways
        return total

    threshold = brentq(log_ways_round, 0.3, 1, xtol=1e-14)
    assert bredge.percolation_threshold(net) == pytest.approx(threshold, abs=1e-10)
    below, intact = bredge.message_passing(net, [threshold - 0.002, 1]).giant
    assert not below.any() and intact.all()
    if way_back == "short path":
        assert_allclose(bredge.message_passing(net, 0.6).giant, naive.directed_giant(net, 0.6), atol=1e-8)


@pytest.mark.parametrize("acyclic", ["deep", "wide"])
def test_without_directions_many_paths_do_not_multiply_the_floor(acyclic):
    """Paths that part and meet again are then loops, so the part has a threshold of its own."""
    net = awkward.in_a_row(["path", acyclic, "path"])[0].undirected()
    threshold = bredge.percolation_threshold(net)
    below, above = bredge.message_passing(net, [threshold - 0.002, 0.5]).giant
    assert not below.any()
    assert_allclose(above, equations.giant(net, 0.5, equations.cavity(net, 0.5)), atol=1e-8)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("percolation", ["bond", "site"])
def test_the_two_samplers_agree(seed, percolation):
    net, p = network(seed), awkward.probabilities(0.4)
    by_levels, by_search = (
        bredge.simulate(net, p, 10, seed, percolation=percolation, break_off=x) for x in (False, True)
    )
    for name in QUANTITIES:
        values = getattr(by_levels, name)
        assert_array_equal(values, getattr(by_search, name))
        assert are_probabilities(np.nan_to_num(values) if percolation == "site" else values)
    directed = bredge.simulate(network(seed, directed=True), p, 3, percolation=percolation, seed=0)
    assert are_probabilities(*(np.nan_to_num(getattr(directed, name)) for name in QUANTITIES))


@pytest.mark.parametrize("seed", SEEDS)
def test_attacks(seed):
    net = network(seed)
    for strategy, target in product(STRATEGIES, ["nodes", "edges"]):
        done = bredge.attack(net, strategy, target, stages=2, seed=seed)
        assert sorted(done.order) == list(range(net.n_nodes if target == "nodes" else net.n_edges))
        assert (np.diff(done.largest) <= 0).all() and (np.diff(done.core) <= 0).all() and done.core[-1] == 0
    left, degree = bredge.attack(net, "random", "edges", seed=seed).order.tolist(), net.degrees.copy()
    for e in bredge.attack(net, "degree", "edges", seed=seed).order:
        assert e == left.pop(degree[net.edges[left]].prod(axis=1).argmax())
        degree[net.edges[e]] -= 1


@pytest.mark.parametrize("seed", SEEDS)
def test_randomising_and_sampled_sizes(seed):
    net = network(seed, parallel=False)
    for keep in "degrees", "joint":
        copy = bredge.randomise(net, seed, keep=keep)
        assert (copy.degrees == net.degrees).all() and not copy.n_parallel and np.diff(copy.edges).all()
    losses = by_removal(net)[1][:, 1]
    found = bredge.cut_sizes(net, 1, net.n_nodes, samples=1, seed=0)
    assert found.bredge_share == pytest.approx(np.mean(losses > 0))
    if losses.any():
        assert found.bredge @ found.size == pytest.approx(losses[losses > 0].mean())


@pytest.mark.parametrize("seed", range(36))
def test_ensembles(seed):
    law = awkward.law(seed)
    p = awkward.probabilities(bredge.percolation_threshold(law))
    # If p_c is all but 1, each member copies a single other one, and the twins merge by luck or not at all.
    action = "ignore" if 0.999 < law.threshold < 1 else "error"
    with warnings.catch_warnings(action=action, category=bredge.ConvergenceWarning):
        found = bredge.population_dynamics(law, p, 0, population=300, samples=300, bins=20, split_up_to=3)
    for d in found.giant, found.articulation, found.bredge if law.mean else found.giant:
        assert_allclose(d.weight, 1, atol=1e-9)
        assert are_probabilities(d.mean.round(12), d.variance, d.peaks.position, d.cdf([0, 0.5, 1]).round(9))
    for q, giant in zip(p, found.giant.mean):
        sizes = bredge.cut_sizes(law, q, 30, seed=0)
        assert are_probabilities(sizes.bredge_share, sizes.articulation_share)
        for chances, share in (
            (sizes.bredge, sizes.bredge_share),
            (sizes.articulation, sizes.articulation_share),
        ):
            assert are_probabilities(chances, chances.sum().round(9)) if share else np.isnan(chances).all()
        assert sizes.bredge_share or giant == 0 or giant > 0.99 * (1 - law.pk[0]) or q < 0.9


@pytest.mark.parametrize(("c", "p"), [(35, 1), (60, 0.9), (60, 1), (300, 0.5), (2, 0.5 + 1e-9), (1.01, 1)])
def test_cut_sizes_follow_borels_law_however_dense(c, p):
    finite = np.exp(-c * p * bredge.giant_fraction(c * p))
    found, s = bredge.cut_sizes(bredge.poisson(c), p, 3, seed=0), np.arange(1, 4)
    mu = c * p * finite
    assert_allclose(found.bredge, np.exp(-mu * s) * (mu * s) ** (s - 1) / [1, 2, 6], rtol=1e-8)
    assert found.articulation_share == pytest.approx(-np.expm1(-mu) * (1 - finite), rel=1e-6, abs=0)


@pytest.mark.parametrize("rho", [1e-9, 0.5, 1, 1 + 1e-9, 1.001, 2, 29])
@pytest.mark.parametrize("c", [30, 1e4])
def test_closed_forms(c, rho):
    limit, x = bredge.LargeDegree(c, rho / c), np.linspace(0, 1, 101)
    for cdf in limit.articulation_cdf(x), limit.bredge_cdf(x):
        assert are_probabilities(cdf.round(9)) and (np.diff(cdf) > -1e-9).all() and cdf[-1] > 1 - 1e-6
    assert (limit.bredge_density(x) >= 0).all()
    p = awkward.probabilities(rho / c)
    for k in 1, 2, 3, int(c):
        assert are_probabilities(bredge.finite_cluster_curve(p, k), bredge.bredge_curve(p, k, np.inf))
        assert are_probabilities(bredge.articulation_curve(p, [k, 2, np.inf], trees=k % 2))


def test_the_losses_on_a_long_loop():
    net = of([*clique(4), *path([0, *range(4, 5004), 1])])
    found = bredge.message_passing(net, 0.9999, break_off=True)
    assert_allclose(found.edge_loss, exact_edge_loss(net, 0.9999, equations.cavity(net, 0.9999)), atol=1e-5)
    assert found.edge_loss.max() == pytest.approx(902.27, abs=0.5)


def test_a_ladder_on_its_threshold_converges():
    """Both the ladder and K4 have p_c = 1/2, and K9 feeds them through a chain."""
    ladder = (awkward.SHAPES["ladder"](509, None) + 100).tolist()
    chains = *path([0, *range(10, 30), 100]), *path([439, *range(30, 50), 50])
    net = of([*clique(9), *ladder, *clique(4, 50), *chains])
    below, at, above = bredge.message_passing(net, [0.5 - 1e-7, 0.5, 0.5 + 1e-7], break_off=True).giant
    assert (below <= at + 1e-9).all() and (at <= above + 1e-9).all() and at.min() < 1e-6


def test_a_lone_directed_cycle_percolates_at_one_only():
    ring = bredge.Network.from_edges(path([*range(5), 0]), directed=True)
    assert bredge.message_passing(ring, [1 - 1e-16, 1]).giant.tolist() == [[0] * 5, [1] * 5]


def test_a_long_path_does_not_drive_the_directed_threshold_to_elimination(monkeypatch):
    monkeypatch.delattr("bredge.solvers.directed.threshold._by_inverse_iteration")
    random = bredge.erdos_renyi(4000, 4, directed=True, seed=0)
    net = bredge.as_network([*random.edges.tolist(), *path([0, *range(4000, 4060), 1])], directed=True)
    assert bredge.percolation_threshold(net) == pytest.approx(bredge.percolation_threshold(random), abs=1e-9)


@pytest.mark.parametrize("bad", [7, -0.1, np.nan, "0.3", None, [0.2, 0.3]])
@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("rewiring", lambda x: bredge.small_world(10, rewiring=x, seed=0)),
        ("p", lambda x: bredge.attack(of(clique(4)), "low", p=x, seed=0)),
        ("p", lambda x: bredge.cut_sizes(bredge.poisson(2), x, seed=0)),
        ("p", lambda x: bredge.LargeDegree(10, x)),
    ],
)
def test_a_bad_probability_is_refused_by_name(name, call, bad):
    with pytest.raises(ValueError, match=f"^{name} must"):
        call(bad)
