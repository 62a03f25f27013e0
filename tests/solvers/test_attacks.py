import naive
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from shapes import networks

import bredge
from bredge.solvers.attacks.attack import STRATEGIES
from bredge.solvers.attacks.staged import loop_share


def replay(net, order, target):
    graph = naive.graph(net)
    for item in order.tolist():
        yield graph, item
        graph.remove_node(item) if target == "nodes" else graph.remove_edge(*net.edges[item])
    yield graph, None


@pytest.mark.parametrize("target", ["nodes", "edges"])
@pytest.mark.parametrize("strategy", STRATEGIES)
@settings(max_examples=15)
@given(networks())
def test_damage_equals_networkx(strategy, target, net):
    found = bredge.attack(net, strategy, target, p=0.8, stages=3, seed=0)
    assert sorted(found.order) == list(range(net.n_nodes if target == "nodes" else net.n_edges))
    expected = [(naive.largest(g), len(nx.k_core(g, 2))) for g, _ in replay(net, found.order, target)]
    assert list(zip(found.largest, found.core)) == expected


@pytest.mark.parametrize("target", ["nodes", "edges"])
@pytest.mark.parametrize("strategy", ["degree", "corehd"])
def test_each_victim_has_the_highest_degree_at_its_time(strategy, target):
    net = bredge.erdos_renyi(80, 3.5, seed=0)
    for graph, item in replay(net, bredge.attack(net, strategy, target, seed=0).order, target):
        scene = nx.k_core(graph, 2) if strategy == "corehd" else graph
        if not scene:
            break
        if item is not None and target == "nodes":
            assert scene.degree[item] == max(k for _, k in scene.degree)
        elif item is not None:
            u, v = net.edges[item]
            assert scene.has_edge(u, v)
            assert scene.degree[u] * scene.degree[v] == max(
                scene.degree[i] * scene.degree[j] for i, j in scene.edges
            )


def test_each_stage_ranks_what_remains():
    net = bredge.erdos_renyi(200, 6, seed=0)
    order = bredge.attack(net, "low", "edges", p=0.7, stages=3, seed=0).order
    for done in 0, 200:
        kept = ~np.isin(np.arange(600), order[:done])
        b = np.full(600, np.nan)
        b[kept] = bredge.message_passing(net.subgraph(kept), 0.7).bredge
        np.testing.assert_allclose(b[order[done : done + 200]], np.sort(b)[:200], atol=1e-12)
    a = bredge.message_passing(net, 0.7).articulation
    assert (np.diff(a[bredge.attack(net, "high", p=0.7, seed=0).order]) <= 1e-12).all()


@pytest.mark.parametrize("target", ["nodes", "edges"])
def test_once_the_loops_are_gone_corehd_splits_the_largest_tree(target):
    net = bredge.erdos_renyi(120, 2.5, seed=0)
    for graph, item in replay(net, bredge.attack(net, "corehd", target, seed=0).order, target):
        if graph.size() and nx.is_forest(graph):
            tree = nx.node_connected_component(graph, item if target == "nodes" else net.edges[item, 0])
            assert len(tree) == naive.largest(graph)
            if target == "nodes":
                assert naive.largest(graph.subgraph(tree - {item})) <= len(tree) / 2


@pytest.mark.parametrize("seed", range(3))
def test_corehd_dismantles_soon_after_it_has_decycled(seed):
    found = bredge.attack(bredge.erdos_renyi(50_000, 3.5, seed), "corehd", seed=seed)
    decycled, dismantled = np.mean(found.core > 0), np.mean(found.largest > 500)
    assert decycled == pytest.approx(0.18, abs=0.01) and dismantled - decycled < 0.008


@given(networks())
def test_no_attack_on_edges_beats_the_count_of_loops(net):
    loops = len(nx.cycle_basis(naive.graph(net)))
    assert loop_share(net) == loops / max(net.n_edges, 1)
    for strategy in "core", "low":
        assert (
            np.count_nonzero(bredge.attack(net, strategy, "edges", p="effort", stages=3, seed=0).core)
            >= loops
        )


def test_the_control_stays_within_the_current_core():
    net = bredge.erdos_renyi(60, 3, seed=0)
    for graph, item in replay(net, bredge.attack(net, "core", stages=60, seed=0).order, "nodes"):
        assert item in nx.k_core(graph, 2) or not nx.k_core(graph, 2)


def test_ties_are_broken_anew_in_each_stage():
    """One order for all stages would leave a remnant, and need 0.70 of the edges."""
    for seed in range(3):
        found = bredge.attack(bredge.erdos_renyi(10_000, 4, seed), "core", "edges", stages=40, seed=seed)
        assert 0.57 < np.mean(found.largest > 100) < 0.66


@pytest.mark.parametrize("target", ["nodes", "edges"])
def test_the_greedy_attack_loses_nothing_by_its_one_order_of_ties(target):
    def degree(rest):
        return rest.degrees if target == "nodes" else rest.degrees[rest.edges].prod(axis=1)

    gaps = []
    for seed in range(4):
        net = bredge.erdos_renyi(1000, 4, seed)
        once = bredge.attack(net, "degree", target, seed=seed)
        anew = bredge.attack(net, degree, target, stages=len(once.order), seed=seed)
        gaps.append(np.mean(once.largest > 10) - np.mean(anew.largest > 10))
    assert abs(np.mean(gaps)) < 0.02


def test_an_own_score_or_order():
    net = bredge.erdos_renyi(80, 3.5, seed=0)
    own = bredge.attack(net, lambda rest: rest.degrees, stages=80, seed=0)
    for graph, item in replay(net, own.order, "nodes"):
        assert item is None or graph.degree[item] == max(k for _, k in graph.degree)
    assert bredge.attack(net, own.order, seed=0).largest.tolist() == own.largest.tolist()
    partial = bredge.attack(net, [5, 2], "edges", seed=0).order
    assert partial[:2].tolist() == [5, 2] and sorted(partial) == list(range(net.n_edges))


@pytest.mark.parametrize(
    ("strategy", "cause"),
    [
        ("lowest", "must be one of"),
        ([1, 1], "once only"),
        ([80], "from 0 to 79"),
        (["a"], "not their labels"),
        (lambda rest: [1, 2], "one number for each node"),
        (lambda rest: np.full(80, np.nan), "no NaN"),
    ],
)
def test_bad_strategies(strategy, cause):
    with pytest.raises(ValueError, match=cause):
        bredge.attack(bredge.erdos_renyi(80, 3.5, seed=0), strategy, seed=0)
