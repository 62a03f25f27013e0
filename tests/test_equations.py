"""The plain equations, against references that do not pass messages."""

import doctest
from itertools import product
from math import prod

import naive
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from shapes import clique, networks, of, path

import bredge
from bredge import equations


@given(networks())
def test_the_product_over_others_leaves_one_factor_out_even_a_zero(net):
    factors = np.random.default_rng(0).choice([0, 0.3, 0.7, 1], net.edges.shape)
    ends = list(np.ndindex(net.edges.shape))
    expected = [prod(factors[y] for y in ends if y != x and net.edges[y] == net.edges[x]) for x in ends]
    assert_allclose(equations.product_over_others(net, factors).ravel(), expected)


@pytest.mark.parametrize("seed", range(3))
def test_exact_on_trees(seed):
    net = bredge.as_network(nx.random_labeled_tree(7, seed=seed))
    g, exact = equations.cavity(net, 0.6), naive.enumeration(net, 0.6)
    assert_allclose(equations.articulation(net, 0.6, g), exact["articulation"], atol=1e-14)
    assert_allclose(equations.bredge(g), exact["bredge"])
    assert_allclose(equations.tree_edge_curve(0.6), exact["bredge"])


@given(networks())
def test_indicators_find_the_components_with_a_loop_and_the_cuts_of_their_trees(net):
    x = np.random.default_rng(0).random(net.n_edges) < 0.8
    graph, n = naive.graph(net, x), equations.indicators(net, x)
    core = set(nx.k_core(graph, 2))
    looped = [bool(nx.node_connected_component(graph, i) & core) for i in graph]
    assert_array_equal(equations.giant_indicator(net, x, n), looped)
    assert_array_equal(equations.bredge_indicator(n)[x], [not core >= set(e) for e in net.edges[x].tolist()])
    assert set(np.flatnonzero(equations.articulation_indicator(net, x, n))) <= set(
        nx.articulation_points(graph)
    )


def test_eq_9_is_the_mean_of_eq_7_over_independent_edges_and_messages():
    star, p, g = of([(0, 1), (0, 2), (0, 3)]), 0.6, np.array([[0, 0.2], [0, 0.5], [0, 0.9]])
    mean = 0
    for x, n in product(np.array(list(product([0, 1], repeat=3))), repeat=2):
        weight = np.prod(np.where(x, p, 1 - p) * np.where(n, g[:, 1], 1 - g[:, 1]))
        mean += weight * equations.articulation_indicator(star, x, np.column_stack([0 * n, n]))[0]
    assert equations.articulation(star, p, g)[0] == pytest.approx(mean)


def test_a_cubic_graph_has_a_closed_form():
    net, p = of(clique(4) + path([4, 5, 6])), 0.8
    g = equations.cavity(net, p)
    assert_allclose(g[:6], (2 * p - 1) / p**2)
    assert_allclose(equations.giant(net, p, g), [1 - ((1 - p) / p) ** 3] * 4 + [0] * 3)
    assert_allclose(equations.bredge_from_neighbours(net, p, g), equations.bredge(g))


def test_the_textbook_population_has_the_exact_moments():
    law, rng = bredge.power_law(2.5, 1, 20), np.random.default_rng(0)
    g = equations.population_dynamics(law.pk, 0.7, 200_000, 30, rng)
    # Four standard errors of 0.001, doubled as the mean wanders from sweep to sweep.
    assert_allclose([g.mean(), np.mean(g**2)], naive.cavity_moments(law.pk, 0.7), atol=0.008)


def test_messages_that_never_settle_are_an_error():
    with pytest.raises(ArithmeticError, match="did not settle"):
        equations.iterate(np.negative, np.ones(1))


def test_the_example_in_the_docstring_runs():
    assert doctest.testmod(equations) == (0, 5)
