from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import chisquare, poisson
from shapes import clique, of

import bredge


def edge_set(net):
    return frozenset(map(frozenset, net.edges.tolist()))


def assert_simple(net):
    assert len(edge_set(net)) == net.n_edges and all(len(edge) == 2 for edge in edge_set(net))


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: bredge.erdos_renyi(200, 3, seed),
        lambda seed: bredge.configuration_model(bredge.power_law(3, 2, 20), 200, seed),
        lambda seed: bredge.small_world(200, seed=seed),
        lambda seed: bredge.randomise(bredge.square_lattice(9), seed),
    ],
)
def test_seeded_and_simple(make):
    assert edge_set(make(1)) == edge_set(make(1)) != edge_set(make(2))
    assert_simple(make(1))


@pytest.mark.parametrize("n", [1, 6, 7])
def test_erdos_renyi_can_reach_every_pair(n):
    assert edge_set(bredge.erdos_renyi(n, n - 1, seed=0)) == edge_set(of(clique(n)))


def test_configuration_model_accounts_for_every_stub():
    net = bredge.configuration_model([4] * 500, seed=0)
    assert net.degrees.max() == 4 and net.n_edges + sum(net.dropped) == 1000


def test_lattice_and_ring():
    assert nx.is_isomorphic(nx.Graph(bredge.square_lattice(4).edges.tolist()), nx.grid_2d_graph(4, 4))
    assert edge_set(bredge.small_world(9, 4, 0, seed=0)) == edge_set(
        of(nx.watts_strogatz_graph(9, 4, 0).edges)
    )


def test_randomise_keeps_degrees_and_is_uniform():
    ring = of(nx.cycle_graph(6).edges)  # 70 labelled graphs have six nodes of degree 2
    counts = Counter(edge_set(bredge.randomise(ring, seed)) for seed in range(2000))
    assert len(counts) == 70 and chisquare(list(counts.values())).pvalue > 0.001
    net = bredge.configuration_model(bredge.power_law(2.2, 1, 200), 2000, seed=0)
    shuffled = bredge.randomise(net, seed=0)
    assert_simple(shuffled)
    assert (shuffled.degrees == net.degrees).all() and len(
        edge_set(net) & edge_set(shuffled)
    ) < 0.2 * net.n_edges


def test_a_rigid_graph_is_reported():
    with pytest.warns(bredge.InputWarning, match="unchanged"):
        bredge.randomise(of(clique(4)), seed=0)


def test_degree_laws():
    law = bredge.poisson(160)
    np.testing.assert_allclose(law.pk, poisson.pmf(np.arange(len(law.pk)), 160), atol=1e-13)
    for source in [0, 2, 1], {2: 1, 1: 2}, pd.Series([1, 1, 2]).value_counts(), of([(0, 1), (1, 2)]):
        np.testing.assert_allclose(bredge.degree_law(source).pk, [0, 2 / 3, 1 / 3])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: bredge.population_dynamics([0.5, -0.1], 0.5, seed=0), "non-negative"),
        (lambda: bredge.population_dynamics([0, 0], 0.5, seed=0), "all zero"),
        (lambda: bredge.population_dynamics([1, np.nan], 0.5, seed=0), "NaN"),
        (lambda: bredge.degree_law({-1: 1}), "at least 0"),
        (lambda: bredge.power_law(3, 5, 4), "k_min"),
        (lambda: bredge.power_law(np.nan), "exponent"),
        (lambda: bredge.poisson(-1), "c must"),
        (lambda: bredge.erdos_renyi(3, 5, seed=0), "at most"),
        (lambda: bredge.configuration_model([1, 1, 1], seed=0), "even"),
        (lambda: bredge.configuration_model(bredge.poisson(2), seed=0), "n must"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def joint_degrees(net):
    return Counter(map(tuple, np.sort(net.degrees[net.edges], axis=1).tolist()))


@pytest.mark.parametrize("seed", range(3))
def test_randomise_can_keep_the_joint_degrees_exactly(seed):
    net = bredge.as_network(nx.barabasi_albert_graph(2000, 2, seed=seed))
    shuffled = bredge.randomise(net, seed, keep="joint")
    assert_simple(shuffled)
    assert (shuffled.degrees == net.degrees).all() and len(
        edge_set(net) & edge_set(shuffled)
    ) < 0.2 * net.n_edges
    assert joint_degrees(shuffled) == joint_degrees(net) != joint_degrees(bredge.randomise(net, seed))


def test_it_is_uniform_over_the_graphs_with_those_joint_degrees():
    line = of(nx.path_graph(6).edges)  # 24 orders of the inner nodes, and 4 triangles beside a path of three
    counts = Counter(edge_set(bredge.randomise(line, seed, 30, keep="joint")) for seed in range(1500))
    assert len(counts) == 28 and chisquare(list(counts.values())).pvalue > 0.001


@pytest.mark.parametrize("keep", ["triangles", [1, 2]])
def test_other_things_cannot_be_kept(keep):
    with pytest.raises(ValueError, match=r"^keep must"):
        bredge.randomise(bredge.square_lattice(3), keep=keep, seed=0)
