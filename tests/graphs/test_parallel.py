"""Parallel edges, each of which fails on its own."""

from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from shapes import networks

import bredge
from bredge import Network, equations

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
CIRCUITS = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 2), (3, 4), (4, 5), (4, 5), (4, 5)]


def cuts(net, kept):
    """By removal in a networkx multigraph. A lost edge is judged as if it were kept."""
    graph = nx.MultiGraph([(u, v, e, {}) for e, (u, v) in enumerate(net.edges.tolist()) if kept[e]])
    graph.add_nodes_from(range(net.n_nodes))
    whole = nx.number_connected_components(graph)
    points = [
        nx.number_connected_components(nx.restricted_view(graph, [i], [])) > whole for i in range(net.n_nodes)
    ]
    bredges = [
        not nx.has_path(nx.restricted_view(graph, [], [(u, v, e)]), u, v)
        for e, (u, v) in enumerate(net.edges.tolist())
    ]
    return np.array(points), np.array(bredges, bool)


def doubled(net):
    again = net.edges[np.random.default_rng(0).random(net.n_edges) < 0.4]
    return Network(net.labels, np.concatenate([net.edges, again[:, ::-1]]))


def test_by_default_the_user_is_told_of_invented_bredges():
    net = Network.from_edges(CIRCUITS)
    assert net.n_edges == 6 and net.notes[0].startswith("1 of the 3 bredges stand more than once")
    kept = Network.from_edges(CIRCUITS, parallel=True)
    assert (kept.n_edges, kept.n_parallel, kept.notes, bredge.locate(kept).bredge.sum()) == (9, 3, (), 1)


def test_the_two_directions_of_a_directed_input_are_one_edge(tmp_path):
    graph = nx.MultiDiGraph([(0, 1), (1, 0), (1, 2), (1, 2), (2, 1)])
    assert bredge.as_network(graph, parallel=True).edges.tolist() == [[0, 1], [1, 2], [1, 2]]
    assert bredge.as_network(graph).n_edges == 3  # since it declares itself a multigraph
    assert bredge.as_network(graph, directed=True, parallel=False).n_edges == 4
    assert bredge.as_network(graph, directed=True, parallel=True).undirected().n_edges == 3
    (tmp_path / "net").write_text("1 2\n2 1\n2 3\n3 2\n")
    both_ways = bredge.read_network(tmp_path / "net", parallel=True)
    assert both_ways.n_edges == 2 and "both directions" in both_ways.notes[0]


@given(networks(most=8))
def test_the_locator_is_exact(net):
    net = doubled(net)
    kept = np.random.default_rng(1).random(net.n_edges) < 0.8
    found, (points, bredges) = bredge.locate(net, kept), cuts(net, kept)
    assert_array_equal(found.articulation, points)
    assert_array_equal(found.bredge, bredges & kept)


@pytest.mark.parametrize("p", [0.6, [0.6, 0.3]])
def test_sampling_agrees_with_enumeration(p):
    net, a, b = Network.from_edges(CIRCUITS, parallel=True), 0, 0
    for kept in map(np.array, product([False, True], repeat=net.n_edges)):
        points, bredges = cuts(net, kept)
        weight = np.prod(np.where(kept, 0.6, 0.4))
        a, b = a + weight * points, b + weight * bredges
    sampled = bredge.simulate(net, p, 4000, seed=0)
    for name, exact in ("articulation", a), ("bredge", b):
        found, error = (np.atleast_2d(getattr(sampled, name + end))[0] for end in ("", "_error"))
        assert (np.abs(found - exact) <= 4 * error + 1e-12).all()


def test_messages_take_them_for_short_loops_and_say_so():
    net = Network.from_edges(CIRCUITS, parallel=True)
    with pytest.warns(bredge.InputWarning, match="3 parallel edges.*loops"):
        result = bredge.message_passing(net, 0.8)
    assert_allclose(result.bredge, equations.bredge(equations.cavity(net, 0.8)), atol=1e-8)


def test_randomising_refuses_them():
    with pytest.raises(ValueError, match="parallel"):
        bredge.randomise(Network.from_edges(CIRCUITS, parallel=True), seed=0)
