"""Whatever one function takes, another reads rightly or refuses."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bredge

CLUB = nx.Graph(nx.karate_club_graph().edges)
NET = bredge.as_network(CLUB)
DEGREES = NET.degrees.tolist()
LAW = bredge.DegreeLaw(np.bincount(DEGREES))
GRAPHS = {"Network": NET, "networkx": CLUB, "igraph": igraph.Graph.Famous("Zachary")}
OBJECTS = GRAPHS | {
    "pairs": list(CLUB.edges),
    "array of pairs": np.array(CLUB.edges),
    "view of edges": CLUB.edges,
    "frame": nx.to_pandas_edgelist(CLUB),
    "dense": nx.to_numpy_array(CLUB),
    "sparse": nx.to_scipy_sparse_array(CLUB),
    "law": LAW,
    "p_k": LAW.pk,
    "mapping": dict(enumerate(LAW.pk)),
    "series": pd.Series(DEGREES).value_counts(normalize=True),
    "degrees": DEGREES,
    "degrees by node": dict(CLUB.degree),
    "series of degrees": pd.Series(DEGREES),
    "view of degrees": CLUB.degree,
}
SMALL = {"population": 500, "samples": 500, "seed": 0}
CALLS = {
    "degree_law": lambda x: bredge.degree_law(x).pk,
    "population_dynamics": lambda x: bredge.population_dynamics(x, 0.5, **SMALL).bredge.mean,
    "configuration_model": lambda x: sum(2 * n for n in with_erased(bredge.configuration_model(x, seed=0))),
    "configuration_model of n": lambda x: bredge.configuration_model(x, 200, seed=0).degrees,
    "as_network": lambda x: np.sort(bredge.as_network(x).degrees),
    "message_passing": lambda x: np.sort(bredge.message_passing(x, 0.5).bredge),
    "simulate": lambda x: np.sort(bredge.simulate(x, 1, 2, 0).articulation),
    "locate": lambda x: np.sort(bredge.locate(x).rank),
    "randomise": lambda x: np.sort(bredge.randomise(x, 0).degrees),
    "attack": lambda x: bredge.attack(x, "degree", seed=0).largest[:3],
}


def with_erased(net):
    return net.n_edges, net.dropped.self_loops, net.dropped.repeats


@pytest.mark.parametrize("call", CALLS)
def test_each_function_is_right_or_raises(call):
    expected = CALLS[call](NET)
    for name, given in OBJECTS.items():
        try:
            found = CALLS[call](given)
        except (TypeError, ValueError):
            assert name not in GRAPHS
        else:
            np.testing.assert_allclose(found, expected, rtol=1e-7, err_msg=name)


def test_the_functions_that_take_both_tell_a_network_from_a_law():
    exact = bredge.cut_sizes(LAW, 1).bredge_share
    for name, given in OBJECTS.items():
        if name.startswith(("degrees", "series of")):
            with pytest.raises(ValueError, match="could be the degrees"):
                bredge.cut_sizes(given, 1)
        else:
            is_a_law = name in ("law", "p_k", "mapping", "series", "view of degrees")
            share = bredge.cut_sizes(given, 1, samples=1, seed=0).bredge_share
            assert share == pytest.approx(exact if is_a_law else 1 / 78), name
            p_c = LAW.threshold if is_a_law else bredge.percolation_threshold(NET)
            assert bredge.percolation_threshold(given) == pytest.approx(p_c), name


def test_the_karate_club_has_its_own_degrees():
    assert bredge.degree_law(CLUB).mean == pytest.approx(156 / 34)
    assert bredge.population_dynamics(CLUB, 0.5, seed=0).bredge.mean == pytest.approx(0.328, abs=1e-3)


@pytest.mark.parametrize(
    "call",
    [
        bredge.DegreeLaw,
        bredge.Network.from_edges,
        lambda x: bredge.finite_cluster_curve(0.5, x),
        lambda x: bredge.articulation_curve(0.5, x),
        lambda x: bredge.attack(NET, x),
        lambda x: bredge.simulate(NET, x),
    ],
)
def test_a_graph_never_passes_for_its_labels(call):
    for graph in nx.path_graph(2), nx.path_graph([1, 2]), nx.grid_2d_graph(2, 2), CLUB.degree:
        with pytest.raises(TypeError, match="cannot be a"):
            call(graph)


@pytest.mark.parametrize("n", [8, 20, 300])
def test_degrees_or_counts_must_be_stated_and_the_advice_is_right(n):
    degrees = [k for _, k in nx.barabasi_albert_graph(n, 2, seed=n).degree]
    for form in list, np.array, pd.Series, lambda x: np.array(x, float), lambda x: dict(enumerate(x)):
        with pytest.raises(ValueError, match=r"np\.bincount\(degrees\) / len\(degrees\).*by their sum"):
            bredge.degree_law(form(degrees))
    assert bredge.degree_law(np.bincount(degrees) / len(degrees)).mean == pytest.approx(np.mean(degrees))


@pytest.mark.parametrize(
    ("weights", "mean"),
    [
        ([0, 1, 1], 1.5),
        ({3: 1}, 3),
        ([0] * 20 + [1], 20),
        (dict.fromkeys(range(1, 10), 1), 5),
        ([0, 100, 200, 400, 200, 100], 3),
        ([0.1] * 10, 4.5),
    ],
)
def test_plain_weights_keep_working(weights, mean):
    assert bredge.degree_law(weights).mean == pytest.approx(mean)


@pytest.mark.parametrize(
    ("text", "expected", "name"),
    [
        ("poisson 3", stats.poisson(3), "Poisson (c = 3)"),
        (" Poisson=2.5 ", stats.poisson(2.5), "Poisson (c = 2.5)"),
        ("regular3", stats.randint(3, 4), "regular (k = 3)"),
        ("geometric 3", stats.geom(0.25, loc=-1), "geometric (c = 3)"),
        ("exponential 40", stats.nbinom(1, 1 / 41), "geometric (c = 40)"),
        ("power-law 2.5 1 50", stats.zipfian(2.5, 50), "power law (γ = 2.5, 1 ≤ k ≤ 50)"),
        ("mine: 0.25, 0.5, 0.25", stats.binom(2, 0.5), "mine"),
    ],
)
def test_a_text_gives_the_law_that_scipy_does(text, expected, name):
    law, frozen = bredge.degree_law(text), bredge.degree_law(expected)
    np.testing.assert_allclose(law.pk, expected.pmf(np.arange(len(law.pk))), atol=1e-12)
    assert law.name == name and frozen.threshold == pytest.approx(law.threshold, rel=1e-9)
    assert bredge.percolation_threshold(text) == law.threshold


def test_the_geometric_law_has_its_known_values():
    ensemble = bredge.population_dynamics("geometric 3", 0.75, **SMALL)
    assert ensemble.law.threshold == pytest.approx(1 / 6)
    assert ensemble.means().iloc[0, 2:].tolist() == pytest.approx([0.17633, 0.20988], abs=5e-6)
    assert bredge.degree_law("power law 3").pk.tolist() == bredge.power_law(3).pk.tolist()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("poisson", "none of these"),
        ("poisson 2 3", "none of these"),
        ("power law 2,5", "none of these"),
        ("edges.csv", "none of these"),
        ("regular 2.5", "whole number"),
        ("geometric 1e300", "at most"),
        ("power law 2 9 3", "must not exceed"),
        (stats.zipf(2.5), "State the largest degree"),
        (stats.zipf(3), "State the largest degree"),
        (stats.norm(3), "discrete"),
        (stats.poisson, "frozen"),
        (stats.skellam(2, 3), "from 0 up"),
        (stats.poisson(3, loc=0.5), "from 0 up"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_what_is_no_law(source, cause):
    with pytest.raises(ValueError, match=cause):
        bredge.degree_law(source)


def test_a_heavy_tail_is_taken_if_its_second_moment_settles():
    heavy = stats.zipf(4.5)
    expected = heavy.mean() / (heavy.moment(2) - heavy.mean())
    assert bredge.degree_law(heavy).threshold == pytest.approx(expected, rel=1e-6)
    assert len(bredge.degree_law(stats.zipf(2.5).pmf(np.arange(100 + 1))).pk) == 101  # as we advise
