"""Each result's criterion is met by the paper's system, for several seeds, and fails on a wrong input."""

import ast
from dataclasses import replace
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from commands import ROOT
from samples import exhaustive
from shapes import clique, of, path

import bredge
from bredge import equations
from bredge.claims import (
    accuracy,
    attacks,
    checks,
    correlations,
    cuts,
    example,
    families,
    heat_maps,
    large_degree,
    locator,
    site,
)
from bredge.claims import randomised as copies
from bredge.claims import ranking as order
from bredge.claims import real_network as real
from bredge.claims import ridges as on_ridges
from bredge.claims.verdicts import NOT_REPRODUCED, PARTLY, RESULT
from bredge.solvers.ensembles.cumulative import Cumulative, distances
from bredge.tables import features, randomised, ranking, real_network, systems
from bredge.tables.combine import stacked
from bredge.tables.correlations import CONTROL, LADDER
from bredge.tables.cuts import predicted_maxima, split_by_origin
from bredge.tables.heat_maps import ensemble_heat_maps, network_heat_maps
from bredge.tables.histograms import midpoints
from bredge.tables.large_degree import approach
from bredge.workflow import store

ER, SCALE_FREE = bredge.poisson(2), bredge.power_law(3)
LAWS = {
    "ER": ER,
    "ER, c = 2.3": bredge.poisson(2.3),
    "ER, c = 1.7": bredge.poisson(1.7),
    "scale-free": SCALE_FREE,
    "scale-free with leaves": bredge.power_law(3, 1),
    "no hubs": bredge.power_law(3, 2, 6),
    "no degree 2": bredge.power_law(3, 3),
}
MARKS = predicted_maxima(0.5, 2)


@cache
def network(law):
    return features.large_network(LAWS[law], 0)


@cache
def solved(law, *p):
    return bredge.message_passing(network(law), p if len(p) > 1 else p[0])


@cache
def ensemble(law, p):
    return bredge.population_dynamics(LAWS[law], p, samples=200_000, seed=0)


def stored(name):
    return store.read_tables(ROOT / "data" / name)


def small():
    return bredge.erdos_renyi(3000, 2, seed=0)


def ridges(law, first=0.55):
    return features.ridges(solved(law, first, *features.NEAR_ONE))


def ridges_at_the_wrong_p():
    grid = np.array([0.55, *features.NEAR_ONE])
    return features.ridges(replace(solved("ER", *grid + 0.0002), p=grid))


def too_narrow_a_limit():
    """The limit, squeezed to half its width about its mean."""
    rows, x = [], np.linspace(0, 1, 2001)
    for c in 10, 40, 160:
        d = bredge.population_dynamics(
            bredge.poisson(c), 2 / c, population=10_000, samples=50_000, bins=2000, seed=0
        )
        for symbol, found, cdf in [
            ("a", d.articulation, bredge.LargeDegree(c, 2 / c).articulation_cdf),
            ("b", d.bredge, bredge.LargeDegree(c, 2 / c).bredge_cdf),
        ]:
            squeezed = cdf(np.clip(found.mean + 2 * (x - found.mean), 0, 1))
            keys = {"c": c, "quantity": symbol, "width": found.variance**0.5}
            rows.append(keys | distances(found._cumulative()[0], Cumulative.of([], [], np.diff(squeezed))))
    table = pd.DataFrame(rows)
    assert table[table.quantity == "a"].wasserstein.is_monotonic_decreasing  # so falling alone proves nothing
    return table


def fig_10_against(other):
    """Gnutella's means, with those of another network in place of its copies."""
    means = stored("fig10_gnutella_randomised")["means"].query("copy == 0")
    curves = randomised.mean_curves(other, means.p.to_numpy())
    return pd.concat([means, curves.assign(copy=1), curves.assign(copy=2)])


def with_real_network(net):
    table = stored("fig09_gnutella")["on_loops"].query("network != 'real'")
    return pd.concat([table, real_network.on_loops(net).assign(network="real")])


def whole_counts(quantity):
    return stored("gnutella_locator")["counts"].query("p == 1").set_index("quantity").loc[quantity]


def scaling():
    return stored("beyond_accuracy")["scaling"].query("network in ['ER', 'scale-free']")


RING = of(path([*range(7), 0]))
# Each gives a claim from an input that someone might plausibly have got wrong.
WRONG = [
    lambda: example.nodes_change_roles(
        bredge.simulate(bredge.erdos_renyi(3000, 6, seed=0), 0.95, 50, seed=0)
    ),
    lambda: example.edges_change_roles(small(), 0.75 * bredge.simulate(small(), 0.75, 50, seed=0).bredge),
    lambda: example.finite_clusters_follow_eq_12(bredge.simulate(small(), 0.75, 300, seed=0), 0.7),
    lambda: example.the_core_has_no_points(bredge.as_network(nx.barbell_graph(5, 3))),
    lambda: example.a_curves_cross(bredge.erdos_renyi(3000, 0.8, seed=0)),
    lambda: example.a_knee_marks_a_root(small(), 0.3),
    lambda: families.eq_13_is_the_limit(families.safe_surroundings(5)),
    lambda: families.eq_22_is_a_bound(small(), 0.75 * equations.bredge(equations.cavity(small(), 0.75))),
    lambda: heat_maps.er_threshold(network("ER, c = 2.3"), 0),
    lambda: heat_maps.er_threshold(network("ER, c = 1.7"), 0),
    lambda: heat_maps.lower_threshold(network("ER"), 0),
    lambda: heat_maps.weight_near_one("", solved("scale-free", 0.55, *features.NEAR_ONE), expected=True),
    lambda: heat_maps.weight_near_one("", solved("scale-free with leaves", 0.55, 0.97), expected=False),
    lambda: on_ridges.shared_ridges("", ridges_at_the_wrong_p())[0],
    lambda: on_ridges.shared_ridges("", ridges("no degree 2"))[1],
    lambda: on_ridges.shared_ridges("", ridges("ER", first=0.92))[2],
    lambda: on_ridges.roots_make_ridges(ridges("no hubs")),
    lambda: heat_maps.eq_12_emerges(solved("scale-free with leaves", 0.15, 0.3, 0.5, 0.93)),
    lambda: cuts.ensemble_is_the_limit("", ensemble("ER", 0.75), solved("ER", 0.73)),
    lambda: cuts.peaks_of_a(ensemble("ER", 0.75), solved("ER, c = 2.3", 0.75)),
    lambda: cuts.peak_of_b(ensemble("ER", 0.75), solved("ER, c = 2.3", 0.75)),
    lambda: cuts.already_blurred(solved("scale-free", 0.75)),
    lambda: cuts.b_falls_with_degree("", ensemble("ER", 0.75).articulation),
    lambda: cuts.a_rises_with_degree(ensemble("scale-free", 0.5).bredge),
    lambda: cuts.no_peaks(solved("scale-free with leaves", 0.5)),
    lambda: cuts.peaks_at("a", MARKS["a"], solved("scale-free", 0.52).articulation),
    lambda: cuts.peaks_at("b", MARKS["b"], solved("no hubs", 0.5).bredge),
    lambda: cuts.degree_two_dominates(ensemble("ER", 0.75).articulation),
    lambda: cuts.maxima_come_from_degree_two(
        solved("scale-free", 0.5).bredge,
        np.roll(network("scale-free").degrees[network("scale-free").edges], 2),
        [0.5],
    ),
    lambda: cuts.origins_of_the_parts(
        stored("two_replicas")["summary"], features.large_network(LAWS["ER, c = 2.3"], 0, 40_000)
    ),
    lambda: large_degree.good_already(too_narrow_a_limit()),
    lambda: large_degree.is_the_limit(too_narrow_a_limit()),
    lambda: real.threshold(bredge.percolation_threshold(bredge.erdos_renyi(3000, 4.7, seed=0))),
    lambda: on_ridges.same_ridges(ridges("no degree 2")),
    lambda: real.lower_than_synthetic("a", with_real_network(bredge.erdos_renyi(3000, 4.7, seed=0))),
    lambda: real.lower_than_synthetic("b", with_real_network(bredge.erdos_renyi(3000, 4.7, seed=0))),
    lambda: real.random_starts_work(real_network.random_start(RING, (1.0,), 0)),
    lambda: copies.mean_b_is_close(fig_10_against(bredge.erdos_renyi(3000, 4.7, seed=0))),
    lambda: copies.mean_a_is_less_close(
        fig_10_against(bredge.erdos_renyi(3000, 4.7, seed=0)), stored("fig10_gnutella_randomised")["control"]
    ),
    lambda: copies.distributions_differ(  # one of the copies in place of the original
        stored("fig10_gnutella_randomised")["distances"].query("copy > 0").eval("copy = copy - 1")
    ),
    lambda: locator.all_bredges(whole_counts("articulation")),
    lambda: locator.all_points_but_one(whole_counts("bredge")),
    lambda: accuracy.excellent_if_tree_like(accuracy.worst_errors(stacked(stored("beyond_accuracy")))),
    lambda: accuracy.work_grows_as_n_ln_n(scaling(), "queued_updates"),
]


def test_a_wrong_input_turns_the_verdict_of_every_result():
    claims = [make() for make in WRONG]
    assert [(x.statement, x.measured) for x in claims if x.verdict != NOT_REPRODUCED] == []
    rows = pd.concat(pd.read_csv(path) for path in ROOT.glob("data/*/claims.csv"))
    met = rows[(rows.kind == RESULT) & rows.verdict.str.startswith("reproduced")]
    assert set(met.statement) == {x.statement for x in claims}


def test_sweeps_that_follow_the_diameter_or_another_depth_would_be_noticed():
    rows = stored("beyond_accuracy")["scaling"]
    assert accuracy.not_the_diameter(rows).holds
    assert not accuracy.not_the_diameter(rows.assign(depth=rows.depth / 2)).holds
    assert not accuracy.not_the_diameter(rows.eval("sweeps = nodes**0.5").eval("depth = sweeps - 1.5")).holds


def test_the_result_that_fails_could_have_passed():
    assert families.closed_forms_do_not_cross((2, 2), (3, 3)).holds
    assert order.edges_keep_their_order({"swaps": ranking.rank_swaps(of(clique(12)), 0)}).holds


def same_verdicts(claims, name):
    assert [x.verdict for x in claims] == stored(name)["claims"].verdict.tolist()


@pytest.mark.parametrize(
    ("seed", "bins", "n_p"),
    [(1, 40, 7), pytest.param(2, 600, 30, marks=exhaustive), pytest.param(3, 300, 12, marks=exhaustive)],
)
def test_verdicts_survive_other_seeds_bins_and_grids(seed, bins, n_p):
    sizes = {"population": 20_000, "samples": 200_000, "bins": bins}
    grid = midpoints(n_p)
    same_verdicts(
        example.example(bredge.message_passing(bredge.erdos_renyi(30, 2, seed=0), grid), seed),
        "fig01_02_example",
    )
    same_verdicts(families.families(seed), "fig05_curves")
    for law, make, name in [
        (ER, heat_maps.erdos_renyi_map, "fig03_erdos_renyi"),
        (SCALE_FREE, heat_maps.scale_free_map, "fig04_scale_free"),
    ]:
        e = bredge.population_dynamics(law, grid, seed, population=1000, samples=1000, bins=bins)
        same_verdicts(make(ensemble_heat_maps(e, law), seed), name)
    e = bredge.population_dynamics(ER, 0.75, seed, **sizes)
    same_verdicts(cuts.erdos_renyi_cut(e, seed), "fig06_erdos_renyi_cut")
    same_verdicts(cuts.origins(split_by_origin(e), seed), "two_replicas")
    e = bredge.population_dynamics(SCALE_FREE, 0.5, seed, **sizes)
    same_verdicts(cuts.scale_free_cut(e, seed), "fig07_scale_free_cut")
    runs = {
        c: bredge.population_dynamics(bredge.poisson(c), 2 / c, seed, **sizes | {"bins": 2000})
        for c in (10, 160)
    }
    same_verdicts(
        large_degree.large_degree(bredge.LargeDegree(10, 0.2), approach(runs)),
        "fig08_large_degree",
    )


@pytest.mark.parametrize(("seed", "bins", "n_p"), [(1, 40, 9), pytest.param(20, 600, 14, marks=exhaustive)])
def test_gnutella_verdicts_survive_too(request, seed, bins, n_p):
    net = request.getfixturevalue("gnutella")
    tables = network_heat_maps(net, midpoints(n_p), bins, 0.0871)
    tables |= ranking.crossing(net, seed, 2) | {"swaps": ranking.rank_swaps(net, seed)}
    same_verdicts(real.real_network(tables | real_network.evidence(net, seed)), "fig09_gnutella")
    tables = randomised.against_randomised(net, np.linspace(0, 1, n_p), 0.3, bins, 2, seed)
    same_verdicts(copies.randomised(tables), "fig10_gnutella_randomised")


def test_another_system_has_no_claims():
    law = bredge.poisson(2.01)
    e, sites = (
        bredge.population_dynamics(law, 0.75, seed=0),
        bredge.population_dynamics(ER, 0.75, percolation="site", seed=0),
    )
    assert not cuts.erdos_renyi_cut(e) and not cuts.erdos_renyi_cut(sites)
    assert not cuts.scale_free_cut(e) and not cuts.origins(split_by_origin(e))
    assert not heat_maps.erdos_renyi_map({"system": systems.of_ensemble(law)})
    assert not heat_maps.scale_free_map({"system": systems.of_ensemble(bredge.power_law(3, 2, 2001))})
    other = {"system": systems.of_network(small())}
    for make, name in [
        (real.real_network, "fig09_gnutella"),
        (copies.randomised, "fig10_gnutella_randomised"),
        (locator.locator, "gnutella_locator"),
    ]:
        assert make(stored(name)) and not make(stored(name) | other)


def test_the_site_criterion_is_taken_at_each_p():
    tables = stored("beyond_site")
    errors = tables["errors"]
    assert site.site(tables)[0].holds
    quiet = errors.p == 0.9  # where even twice the difference is below the noise elsewhere
    assert not site.site(tables | {"errors": errors.assign(rms=errors.rms * (1 + quiet))})[0].holds


def test_the_attack_verdicts_weigh_every_measure():
    summary = pd.concat(stored("beyond_attacks")[name] for name in ("summary", "gnutella_summary"))

    def verdict(**shifts):
        """On low b, if the control did that much worse than it, and the other reading no better."""
        lowest = summary[summary.strategy == "lowest"]
        control = lowest.assign(strategy="2-core", **{x: lowest[x] + shift for x, shift in shifts.items()})
        others = summary[~summary.strategy.isin(["2-core", "lowest at p"])]
        changed = pd.concat([others, control, control.assign(strategy="lowest at p")])
        swapped = changed.replace({"strategy": {"lowest": "lowest at p", "lowest at p": "lowest"}})
        (found,) = {attacks.attacks({"summary": x})[0].verdict for x in (changed, swapped)}
        return found

    assert verdict(decycled=1, loops_left=1) == "borne out"
    assert verdict(decycled=1) == verdict(loops_left=1) == PARTLY
    assert verdict() == verdict(dismantled=1, area=1) == "not borne out"


def test_few_stages_could_have_favoured_the_control():
    summary = pd.concat(stored("beyond_attacks")[name] for name in ("summary", "gnutella_summary"))
    wrong = summary.assign(loops_left=1 - summary.loops_left)
    assert [attacks.attacks({"summary": x})[-1].holds for x in (summary, wrong)] == [True, False]
    swapped = summary.replace({"strategy": {"highest": "2-core", "2-core": "highest"}})
    found = [attacks.high_a_beats_the_control(attacks.Contest(x, "nodes")) for x in (summary, swapped)]
    assert [x.holds for x in found] == [True, False]


def test_a_ridge_must_stand_above_both_sides_and_hold_its_members():
    table = ridges("ER")
    assert on_ridges.shared_ridges("", table)[0].holds is True
    assert on_ridges.shared_ridges("", table.assign(valley=table.crest))[0].holds is PARTLY
    for wrong in table.assign(before=table.crest), table.assign(sheltered_on=0):
        assert on_ridges.shared_ridges("", wrong)[0].holds is False
    assert not on_ridges.who_makes_the_ridges("", table.assign(members_on=table.on)).holds


@pytest.mark.parametrize("least_hub", [4, 5, 6])
@pytest.mark.parametrize(("width", "crest"), [(0.2, 0.1), (0.25, 0.2), (0.3, 0.3)])
def test_the_ridges_survive_other_cut_offs(width, crest, least_hub):
    for law, near_threshold in ("ER", 0.55), ("scale-free", 0.15):
        table = features.ridges(solved(law, near_threshold, *features.NEAR_ONE), width, least_hub, crest)
        assert [x.holds for x in on_ridges.shared_ridges("", table)[:3]] == [True] * 3


def test_a_broad_ridge_is_a_peak_and_a_step_is_none():
    """At p = 0.9 the ridge along b = 1 − p is several curves wide."""
    row = ridges("ER").query("p == 0.9 and quantity == 'b' and name == 'degree 2 and a hub'").iloc[0]
    assert row.crest > 3 * max(row.before, row.valley)
    step = features._cross_section(np.linspace(0.1, 1, 90_000), 0.1, 0.9, features.CREST)
    assert step["before"] == 0 and step["valley"] == pytest.approx(step["crest"], abs=2)


def test_gnutella_has_one_node_between_two_of_degree_2():
    row = stored("fig09_gnutella")["ridges"].query("name == 'two of degree 2'")
    assert set(row.members) == {1} and on_ridges.stand_out(row)[1] is False


def test_the_leaf_classes_need_their_control():
    gaps = stored("beyond_correlations")["gaps"]
    swapped = gaps.replace({"rung": {CONTROL: LADDER[-1], LADDER[-1]: CONTROL}})
    assert correlations.leaves_carry_no_message(gaps).holds is True
    assert correlations.leaves_carry_no_message(swapped).holds is PARTLY


def bare_limits(code):
    """The numbers other than 0 and 1 that an inequality holds, where no words can share them."""

    def numbers(node):
        if isinstance(node, ast.Constant):
            return [node.value] if type(node.value) in (int, float) and node.value not in (0, 1) else []
        parts = [node.value] if isinstance(node, ast.Subscript) else ast.iter_child_nodes(node)
        return [x for part in parts for x in numbers(part)]

    inequalities = [x for x in ast.walk(ast.parse(code)) if isinstance(x, ast.Compare)]
    return [n for x in inequalities if not isinstance(x.ops[0], ast.Eq | ast.NotEq) for n in numbers(x)]


def test_every_limit_has_a_name():
    files = (ROOT / "src" / "bredge" / "claims").glob("*.py")
    assert {x.name: found for x in files if (found := bare_limits(x.read_text(encoding="utf-8")))} == {}
    assert bare_limits("share < 0.15") == [0.15]


def test_the_peak_at_one_is_judged_to_the_letter_and_kindly():
    grid = 0.15, 0.3, 0.5, 0.93
    assert heat_maps.peak_at_one_grows(solved("scale-free", *grid)).holds is PARTLY
    assert heat_maps.peak_at_one_grows(solved("no hubs", *grid)).holds is True  # it passes its threshold
    assert not heat_maps.peak_at_one_grows(bredge.message_passing(of(path(range(9))), grid)).holds


def test_message_passing_fails_the_checks_on_the_torus():
    assert not any(x.holds for x in checks.on_the_torus(stored("beyond_checks")["torus"], "messages"))
