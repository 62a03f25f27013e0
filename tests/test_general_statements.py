"""Sentences with "every", "all" or "none", each held against all the cases that it speaks of.

They stand in the article, the README and the notebooks. Those that are a verdict's criterion are not here.
"""

from itertools import product

import numpy as np
import pytest
from quotes import tables

import bredge
from bredge.claims.attacks import Contest
from bredge.solvers.attacks.remains import surviving_edges
from bredge.tables import features
from bredge.tables.attacks import AT_LOW_P, DEGREE_ONCE, IN_FEW, MEASURES, OF_LOOPS, READINGS
from bredge.tables.cuts import predicted_maxima

EDGES, NODES = (Contest(tables("attacks")["summary"], target) for target in ("edges", "nodes"))
STAGED = ", staged"


def won(contest, *comparison):
    return set(contest.rows.network.unique()[contest.ahead(*comparison)])


def test_ranked_once_low_b_leaves_fewer_loops_but_is_behind_by_the_area():
    for plan in READINGS:
        assert all(EDGES.ahead(plan, "2-core", "loops_left")) and all(EDGES.ahead("2-core", plan, "area"))
        assert not any(EDGES.ahead(plan, "2-core", "decycled"))
        is_later = dict(zip(EDGES.rows.network.unique(), EDGES.ahead("2-core", plan, "decycled")))
        assert is_later == {"ER": False, "scale-free": False, "Gnutella": True}


def test_the_number_of_stages_decides_the_winner():
    assert all(EDGES.ahead("lowest at p" + IN_FEW, "2-core" + IN_FEW, "loops_left"))
    for plan in READINGS:
        assert not any(EDGES.ahead(plan + IN_FEW, "2-core" + IN_FEW, "decycled", "area"))
        assert all(EDGES.ahead("2-core" + STAGED, plan + STAGED, *MEASURES))


def test_by_the_thin_tail_low_b_wins_on_the_scale_free_network_alone():
    low_b, control = "lowest at p" + STAGED, "2-core" + STAGED
    assert won(EDGES, low_b, control, "dismantled") == {"scale-free"}
    assert not any(EDGES.ahead(control, low_b, "dismantled"))


def test_what_is_left_of_high_a():
    assert all(NODES.ahead("highest", "2-core", *MEASURES))
    for rival in DEGREE_ONCE, "CoreHD":
        assert all(NODES.ahead(rival, "highest", *OF_LOOPS))
        assert won(NODES, rival, "highest", "area") == {"ER", "scale-free"}
        assert won(NODES, "highest", rival, "area") == {"Gnutella"}
    own, rival = (NODES.over_seeds(x, "area")["mean"] for x in (AT_LOW_P, DEGREE_ONCE))
    assert (own < rival).all()
    assert any(NODES.ahead(AT_LOW_P, DEGREE_ONCE)) and any(NODES.ahead(DEGREE_ONCE, AT_LOW_P))


def test_in_many_stages_the_two_readings_differ_as_the_notebook_says():
    effort, fixed = (plan + STAGED for plan in READINGS)
    assert all(EDGES.ahead(fixed, effort, "decycled", "area")) and all(
        EDGES.ahead(effort, fixed, "loops_left")
    )


def test_ranking_at_the_effort_wins_no_more_often():
    for staging, measure in product(["", IN_FEW, STAGED], MEASURES):
        effort, fixed = (sum(EDGES.ahead(plan + staging, "2-core" + staging, measure)) for plan in READINGS)
        assert effort <= fixed


def test_low_a_leads_the_control_in_no_measure():
    for plan, staging in product(READINGS, ["", STAGED]):
        assert not any(NODES.ahead(plan + staging, "2-core" + staging, *MEASURES))


def test_corehd_beats_both_on_loops_and_comes_near_the_optimum():
    for contest in EDGES, NODES:
        for plan in {x for x in contest.rows.strategy if x.startswith("lowest")}:
            assert all(contest.ahead("CoreHD", plan, *OF_LOOPS))
    corehd = EDGES.rows[EDGES.rows.strategy == "CoreHD"]
    assert (corehd.decycled - corehd.optimum).between(-1e-9, 0.001).all()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("law", [bredge.poisson(4), bredge.power_law(3, 2, 100)], ids=["ER", "scale-free"])
def test_at_the_fixed_p_every_b_becomes_one_partway(law, seed):
    net = bredge.configuration_model(law, 10_000, seed)
    order = bredge.attack(net, "low", "edges", p=0.8, stages=40, seed=seed).order
    early, late = (
        net.subgraph(surviving_edges(net, order[: int(x * len(order))], False)) for x in (0.3, 0.55)
    )
    assert (
        bredge.message_passing(early, 0.8).bredge.min() < 1 == bredge.message_passing(late, 0.8).bredge.min()
    )


@pytest.mark.parametrize("figure", ["fig03", "fig04", "fig09"])
def test_below_the_threshold_peaks_are_all_there_is(figure):
    density = tables(figure)["density"].set_index(["quantity", "p"]).sum(axis=1)
    is_below = density.index.get_level_values("p") < tables(figure)["threshold"].p_c[0]
    assert not density[is_below].any() and density[~is_below].any()


def test_without_trees_the_peak_at_one_has_all_the_weight_or_none():
    peaks, p_c = tables("fig04")["peaks"], tables("fig04")["threshold"].p_c[0]
    assert (peaks.p < p_c).all() and (peaks[peaks.quantity == "b"].weight == 1).all()


def test_the_rank_correlation_falls_all_the_way_to_the_end_of_the_grid():
    for name in "order", "order_scale_free":
        assert tables("fig09")[name].dropna().query("p <= against").spearman.is_monotonic_increasing


def test_more_nodes_do_not_help_where_loops_are_short():
    largest = tables("accuracy")["errors"].groupby(["network", "nodes"]).error.max()
    for name in "small-world", "lattice":
        assert (largest[name] > 0.9 * largest[name].iloc[0]).all()
    assert largest["ER"].iloc[-1] < 0.5 * largest["ER"].iloc[0]


def test_which_curves_of_fig_5_were_tested():
    drawn = tables("fig05")["curves"].query("equation != 12")[["equation", "k", "k_other"]].drop_duplicates()
    drawn = set(map(tuple, drawn.to_numpy().tolist()))
    of_nodes = [x.degrees for x in features.RIDGES if x.quantity == "a" and not x.trees]
    tested = {(13, len(x), x[0]) for x in of_nodes if len(set(x)) == 1}
    tested |= {(22, *x.degrees) for x in features.RIDGES if x.quantity == "b"}
    assert len(drawn) == 13 and drawn & tested == {(13, 2, 2), (22, 2, 2), (22, 2, np.inf)}


@pytest.mark.parametrize("seed", range(2))
def test_the_curve_4_2_is_no_ridge_on_the_scale_free_network(seed):
    p = 0.97
    a = bredge.message_passing(features.large_network(bredge.power_law(3), seed), p).articulation
    for degrees, is_ridge in ([2, 2, 2, 2], False), ([2, 2], True):
        found = features._cross_section(a, bredge.articulation_curve(p, degrees), p, features.CREST)
        assert (found["crest"] > max(found["before"], found["valley"])) == is_ridge


def test_the_dotted_lines_of_fig_6():
    marks = predicted_maxima(0.75, 2)
    assert marks["a"] == pytest.approx([bredge.articulation_curve(0.75, [2, k]) for k in (np.inf, 2)])
    assert marks["b"] == pytest.approx([bredge.bredge_curve(0.75, 2, k) for k in (np.inf, 2)])
    assert marks["a"][0] == pytest.approx(0.75**2 * (1 - 0.75))
    assert marks["a"][0] < marks["a"][1] and marks["b"][0] < marks["b"][1]
