import igraph
import naive
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_array_equal
from shapes import BOW_TIE, long_path, networks, of

import bredge
from bredge import equations
from bredge.solvers.exact.indicators import indicator_messages


@given(networks())
def test_exact_matches_removal_in_networkx(net):
    kept = np.random.default_rng(0).random(net.n_edges) < 0.85
    found, graph = bredge.locate(net, kept), naive.graph(net, kept)
    expected = naive.removal(graph, net.edges.tolist(), net.n_nodes)
    assert_array_equal(found.rank, expected["rank"])
    assert_array_equal(found.bredge, expected["bredge"] * kept)
    assert set(np.flatnonzero(found.articulation)) == set(nx.articulation_points(graph))


@pytest.mark.parametrize("c", [0.8, 1.5, 4])
def test_exact_matches_igraph(c):
    net = bredge.erdos_renyi(5000, c, seed=0)
    found, graph = bredge.locate(net), igraph.Graph(net.n_nodes, net.edges)
    assert np.flatnonzero(found.bredge).tolist() == sorted(graph.bridges())
    assert np.flatnonzero(found.articulation).tolist() == sorted(graph.articulation_points())


@given(networks())
def test_messages_are_the_indicator_equations_and_raise_no_false_alarm(net):
    kept = np.random.default_rng(0).random(net.n_edges) < 0.85
    found, exact = bredge.locate(net, kept, method="messages"), bredge.locate(net, kept)
    n = equations.indicators(net, kept)
    assert_array_equal(found.articulation, equations.articulation_indicator(net, kept, n))
    assert_array_equal(found.bredge, equations.bredge_indicator(n) * kept)
    assert (found.rank <= exact.rank).all() and (found.bredge <= exact.bredge).all()


def test_the_middle_of_a_bow_tie():
    assert bredge.locate(BOW_TIE).rank.tolist() == [0, 0, 1, 0, 0]
    assert not bredge.locate(BOW_TIE, method="messages").articulation.any()


def test_a_zero_travels_one_step_in_each_sweep():
    assert indicator_messages(long_path(50))[1] == 49
    assert indicator_messages(long_path(50, closed=True))[1] == 0


@pytest.mark.parametrize("method", ["exact", "messages"])
def test_extreme_shapes(method):
    line = bredge.locate(long_path(10**6), method=method)
    assert line.bredge.all() and line.articulation.sum() == 10**6 - 2
    assert bredge.locate(of([(0, i) for i in range(1, 100_001)]), method=method).rank[0] == 99_999
    assert bredge.locate(of([], 2), [], method).rank.tolist() == [0, 0]


def test_gnutella(gnutella):
    exact, messages = bredge.locate(gnutella), bredge.locate(gnutella, method="messages")
    assert (exact.bredge.sum(), exact.articulation.sum(), messages.articulation.sum()) == (
        28_759,
        12_254,
        12_253,
    )
    assert_array_equal(exact.bredge, messages.bredge)
    assert gnutella.labels[exact.articulation != messages.articulation].tolist() == [24219]


@pytest.mark.parametrize("arguments", [{"kept": [True]}, {"kept": [0, 1, 2, 3, 4, 5]}, {"method": "fast"}])
def test_bad_arguments(arguments):
    with pytest.raises(ValueError, match=f"^{next(iter(arguments))} must"):
        bredge.locate(BOW_TIE, **arguments)
