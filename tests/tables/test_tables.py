import re

import awkward
import naive
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import bredge
from bredge.claims.verdicts import Claim, judge
from bredge.tables import accuracy, analysis, fragile, neighbourhoods, trust
from bredge.tables.cuts import degree_groups, highest_split, predicted_maxima
from bredge.tables.heat_maps import network_heat_maps
from bredge.tables.histograms import midpoints
from bredge.workflow import store


def errors(net, p, samples):
    return trust.compare(bredge.message_passing(net, p), bredge.simulate(net, p, samples, seed=0))


def test_heat_maps_hold_every_node_and_edge_once():
    net, p = bredge.erdos_renyi(2000, 2.5, seed=0), np.linspace(0, 1, 21)
    tables, result = network_heat_maps(net, p, 50, 0.4), bredge.message_passing(net, p)
    density, peaks = tables["density"].set_index(["quantity", "p"]), tables["peaks"]
    np.testing.assert_allclose(density.mean(axis=1) + peaks.groupby(["quantity", "p"]).weight.sum(), 1)
    moment = (peaks.weight * peaks.position).groupby([peaks.quantity, peaks.p]).sum()
    binned = moment + (density * midpoints(50)).mean(axis=1)
    np.testing.assert_allclose(binned["a"], result.articulation.mean(axis=1), atol=0.5 / 50)
    np.testing.assert_allclose(binned["b"], result.bredge.mean(axis=1), atol=0.5 / 50)


@pytest.mark.parametrize(
    ("net", "samples", "answer"),
    [
        (bredge.erdos_renyi(20_000, 4, seed=0), 500, "Yes"),
        (bredge.erdos_renyi(20_000, 4, seed=0), 10, "Undecided"),
        (bredge.erdos_renyi(300, 4, seed=0), 5000, "Only roughly"),
        (bredge.small_world(1000, seed=0), 500, "No"),
    ],
    ids=str,
)
def test_the_statement_of_trust(net, samples, answer):
    table = errors(net, trust.GRID, samples)
    assert trust.answer(table) is trust.Answer(answer) and trust.trust(table).startswith(answer)


def test_the_report_says_where_the_largest_component_has_halved():
    """On a star the largest component has 1 + 400 p nodes; the square lattice holds together until ½."""
    for net, low, high, has_threshold in [
        (bredge.as_network([(0, i) for i in range(1, 401)]), 0.49, 0.51, True),
        (bredge.square_lattice(60), 0.5, 0.53, False),  # which messages put near ⅓
    ]:
        facts = analysis.analyse(net, 0.77, 200, 0, bredge.percolation_threshold(net))["facts"]
        assert low <= float(facts.iloc[-1, 1].removeprefix("about ")) <= high
        assert facts.iloc[:, 0].str.contains("threshold").any() == has_threshold


@pytest.mark.filterwarnings("ignore::bredge.InputWarning")
def test_the_verdict_on_yeast_names_the_p_at_which_messages_fail(collection):
    table = trust.check(bredge.read_network(collection / "yeast.gexf"), 1000, 0)
    verdicts = trust.where_it_holds(table, [0.3, 0.75, 1])["Message passing"]
    assert verdicts[-3:].tolist() == ["holds, as far as we can tell", "holds only roughly", "fails"]
    assert re.match(
        r"No, not at every p: message passing fails (at|from) p = [.\d to]*1, ", trust.trust(table)
    )


def test_the_verdict_gives_ranges_of_p_and_the_threshold_if_that_is_off():
    p = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6]
    off = {"a": [0, 0.02, 0.06, 0.07, 0.03, 0], "b": [0] * 6, "g": [0] * 6}
    table = pd.concat(pd.DataFrame({"quantity": x, "p": p, "error": off[x]}) for x in off)
    table = table.assign(rms=table.error, noise=0.0, samples=9, messages=0.2, sampled=0.2).reset_index()
    words = trust.trust(table, asked=[0.1])
    assert words.startswith("No, not at every p: message passing fails from p = 0.3 to 0.4, which means that")
    assert len(re.findall(r"\d\.\d+", words)) == 3 and "threshold" not in words
    assert trust.where_it_holds(table, [0.1]).iloc[:, :3].to_numpy().tolist() == [
        ["0.1", "holds", "0.000"],
        ["0.2", "holds only roughly", "0.020"],
        ["0.3 to 0.4", "fails", "0.070"],
        ["0.5", "holds only roughly", "0.030"],
        ["0.6", "holds", "0.000"],
        ["0.1 (yours)", "holds", "0.000"],
    ]
    assert "Its threshold is too low" in trust.trust(table.assign(sampled=0.01))


@pytest.mark.filterwarnings("ignore::bredge.InputWarning")
@pytest.mark.parametrize(
    ("file", "symbol", "expected"),
    [("power_grid.gml", "b", (0.059, 0.086, 0.068)), ("CA-GrQc.txt", "a", (0.035, 0.065, 0.131))],
)
def test_known_failures_of_message_passing(collection, file, symbol, expected):
    table = errors(bredge.read_network(collection / file), [0.3, 0.5, 0.75], 4000)
    # The references have three decimals, and include the noise of their own samples.
    np.testing.assert_allclose(table.rms[table.quantity == symbol], expected, atol=0.002)


@pytest.mark.parametrize("seed", [0, 1])
def test_the_census_agrees_with_a_look_at_each_node(seed):
    net = bredge.erdos_renyi(3000, 2.2, seed)
    graph = naive.graph(net)
    core = nx.k_core(graph, 2)
    census = neighbourhoods.Census(net)

    def degree(i):
        return core.degree[i] if core.degree[i] < neighbourhoods.LEAST_HUB else np.inf

    def look(inner, near, trees):
        beyond = [k for j in near if degree(j) < np.inf for k in core[j] if k not in inner]
        return tuple(sorted(map(degree, near))), trees, all(degree(k) == np.inf for k in beyond)

    seen = {
        "a": [look([i], core[i], graph.degree[i] - core.degree[i]) if i in core else () for i in range(3000)],
        "b": [look(edge, edge, 0) if core.has_edge(*edge) else () for edge in net.edges.tolist()],
    }
    for kind in neighbourhoods.SIMPLEST:
        found = seen[kind.quantity]
        assert census.members(kind).tolist() == [x[:2] == (kind.degrees, kind.trees) for x in found]
        assert census.sheltered(kind).tolist() == [x == (kind.degrees, kind.trees, True) for x in found]


@pytest.mark.parametrize("law", [bredge.poisson(2), bredge.power_law(3), bredge.degree_law([0, 1, 0, 3])])
def test_an_ensembles_neighbourhoods_are_those_of_a_large_network(law):
    counted = neighbourhoods.shares_in_network(bredge.configuration_model(law, 200_000, seed=0))
    np.testing.assert_allclose(neighbourhoods.shares_in_ensemble(law).share, counted.share, 0.05, 3e-4)


def test_the_errors_include_the_threshold():
    net = bredge.erdos_renyi(500, 3, seed=0)
    found = accuracy.accuracy(net, np.array([0.2, 0.6]), 50, 0)["errors"].query("at_threshold")
    assert found.p.tolist() == pytest.approx([bredge.percolation_threshold(net)] * 2, abs=1e-4)
    np.testing.assert_allclose(found.rms, errors(net, found.p[:1], 50).rms[1:], atol=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_the_locators_sweeps_count_the_depth_of_the_deepest_tree(seed):
    graph = nx.gnm_random_graph(200, 130 + 15 * seed, seed)
    giant = nx.Graph(graph.subgraph(max(nx.connected_components(graph), key=len)))
    depth = max(nx.multi_source_dijkstra_path_length(giant, set(nx.k_core(giant, 2))).values())
    found = accuracy.scaling(bredge.as_network(giant), 1, 1, 0)["scaling"].iloc[0]
    assert (found.depth, found.sweeps) == (depth, depth + 1)


def test_clustering_equals_networkx():
    net = bredge.small_world(300, 6, 0.2, seed=0)
    assert accuracy.clustering(net) == pytest.approx(nx.transitivity(naive.graph(net)))


def test_verdicts_follow_from_the_measurements():
    claims = [Claim("", "", "", True), Claim("", "", "", True, "if"), Claim("", "", "", np.False_, "if")]
    assert judge(claims).verdict.tolist() == [
        "reproduced",
        "reproduced given an assumption",
        "not reproduced",
    ]


@pytest.mark.parametrize("k", [2, 3])
def test_the_first_mark_is_on_a_peak_whatever_the_lowest_degree(k):
    ensemble = bredge.population_dynamics(
        bredge.power_law(2.5, k, 200), 0.5, samples=300_000, bins=640, seed=0
    )
    for symbol, d in ("a", ensemble.articulation), ("b", ensemble.bredge):
        at = round(640 * predicted_maxima(0.5, k)[symbol][0])
        assert d.density[at - 8 : at + 8].argmax() == 8


def test_a_large_network_is_drawn_around_its_most_fragile_parts():
    province = [(0, 2000), *((2000, i) for i in range(2001, 2020))]
    net = bredge.as_network([*bredge.randomise(bredge.square_lattice(44), seed=0).edges.tolist(), *province])
    tables = analysis.analyse(net, [0.9], 20, 0, 0.3)
    scene = fragile.scene(net, tables)
    assert set(range(2000, 2020)) < set(scene.net.labels) and scene.net.n_nodes < 250
    assert {0, 2000} <= set(scene.named.values()) and "surroundings" in scene.caption
    assert "The worst edge is 0 — 2000, which would cut off 20 nodes." in fragile.in_words(net, tables)


def test_a_directed_analysis_has_the_samples_for_its_heat_maps():
    net = awkward.street_map(200, 0.1)
    analysed = analysis.analyse(net, 0.5, 30, 0, 0.3)
    kept, anew = (analysis.sampled_heat_maps(net, 30, 0, analysed=x) for x in (analysed, None))
    assert not store.differences(kept, anew) and kept["density"].p.unique().tolist() == list(midpoints(20))


def test_sampled_heat_maps_hold_every_node_and_edge_once():
    tables = analysis.sampled_heat_maps(bredge.erdos_renyi(200, 3, seed=0), 200, 0)
    assert tables["threshold"].p_c[0] == np.inf
    density = tables["density"].set_index(["quantity", "p"]).mean(axis=1)
    np.testing.assert_allclose(density + tables["peaks"].groupby(["quantity", "p"]).weight.sum(), 1)


def test_places_say_which_the_samples_cannot_tell_apart():
    loss, error = [212, 103, 100, 92, 40, 40, 5], [13, 10, 9, 9, 0, 0, 1]
    columns = {"articulation": 0.5, "articulation_error": 0.0, "node_loss": loss, "node_loss_error": error}
    table = pd.DataFrame({"node": range(7), "p": 0.5} | columns)
    places = ["1", "2 (2–4)", "3 (2–4)", "4 (2–4)", "5 (tied)", "5 (tied)", "7"]
    assert fragile.most_fragile(table, 0.5).Place.tolist() == places


def test_exact_losses_need_no_errors_to_be_placed():
    table = pd.DataFrame({"node": range(3), "p": 1, "articulation": 1, "node_loss": [2, 1, 1]})
    assert fragile.most_fragile(table, 1).Place.tolist() == ["1", "2 (tied)", "2 (tied)"]


@pytest.mark.parametrize(("tail", "has_numbers"), [(0, True), (200, False)])
def test_the_caption_speaks_of_numbers_after_names_only_if_there_are_any(tail, has_numbers):
    star = [(0, leaf) for leaf in range(1, 300)]
    net = bredge.as_network([(i, i + 1) for i in range(300 + tail)] if tail else star)
    found = analysis.analyse(net, 1, 2, 0, 1)
    assert ("stands after its name" in fragile.scene(net, found).caption) == has_numbers
    assert f"holds {net.n_nodes} nodes (100%)" in fragile.largest_component(net, found, 1)


def test_the_parts_of_a_cut_are_those_that_are_asked_for():
    law = bredge.poisson(30)
    groups = degree_groups(law, [2, "3", "5-6", "7-9", "12+"])
    assert list(groups) == ["k = 2", "k = 3", "k = 5, 6", "k = 7 to 9", "k > 11"]
    assert [highest_split(x, 4) for x in (groups, degree_groups(law, [20]), degree_groups(law, []))] == [
        11,
        20,
        4,
    ]
    assert list(degree_groups(law, ["auto"])) == ["k = 12", "k = 13", "k = 14", "k = 15", "k > 15"]
    for wrong in [0], ["6-5"], [2.5], 3, "23":
        with pytest.raises(ValueError, match="to draw"):
            degree_groups(law, wrong)
