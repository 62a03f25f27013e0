import naive
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from shapes import networks

import bredge
from bredge.solvers.attacks.attack import STRATEGIES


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
    found = bredge.attack(net, strategy, target, p=0.8, stages=3)
    assert sorted(found.order) == list(range(net.n_nodes if target == "nodes" else net.n_edges))
    expected = [(naive.largest(g), len(nx.k_core(g, 2))) for g, _ in replay(net, found.order, target)]
    assert list(zip(found.largest, found.core)) == expected


@pytest.mark.parametrize("target", ["nodes", "edges"])
@pytest.mark.parametrize("strategy", ["degree", "corehd"])
def test_each_victim_has_the_highest_degree_at_its_time(strategy, target):
    net = bredge.erdos_renyi(80, 3.5)
    for graph, item in replay(net, bredge.attack(net, strategy, target).order, target):
        scene = (strategy == "corehd" and nx.k_core(graph, 2)) or graph
        if item is not None and target == "nodes":
            assert scene.degree[item] == max(k for _, k in scene.degree)
        elif item is not None:
            u, v = net.edges[item]
            assert scene.has_edge(u, v)
            assert scene.degree[u] * scene.degree[v] == max(
                scene.degree[i] * scene.degree[j] for i, j in scene.edges
            )


def test_each_stage_ranks_what_remains():
    net = bredge.erdos_renyi(200, 6)
    order = bredge.attack(net, "low", "edges", p=0.7, stages=3).order
    for done in 0, 200:
        kept = ~np.isin(np.arange(600), order[:done])
        b = np.full(600, np.nan)
        b[kept] = bredge.message_passing(net.subgraph(kept), 0.7).bredge
        np.testing.assert_allclose(b[order[done : done + 200]], np.sort(b)[:200], atol=1e-12)
    a = bredge.message_passing(net, 0.7).articulation
    assert (np.diff(a[bredge.attack(net, "high", p=0.7).order]) <= 1e-12).all()
