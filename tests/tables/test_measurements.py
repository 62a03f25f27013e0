"""The numbers of a sweep and of a changed run are computed at the p that they name."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from commands import ROOT
from scipy.special import lambertw

import bredge
from bredge.plots.randomised import randomised
from bredge.plots.sweep import sweep
from bredge.tables.correlations import LADDER
from bredge.tables.heat_maps import ensemble_heat_maps, network_heat_maps
from bredge.tables.histograms import midpoints
from bredge.tables.measurements import (
    AT,
    labelled,
    of_copies,
    of_law,
    of_population,
    of_result,
    stored_in,
    table,
)
from bredge.tables.methods import Method, rewiring_seed
from bredge.tables.randomised import against_randomised
from bredge.tables.rounding import with_error
from bredge.tables.sweep import DONE, sweep_table
from bredge.workflow import store

PEAK = "weight of the δ-peak at b = 1"


def giant(c):
    return 1 + lambertw(-c * np.exp(-c)).real / c if c > 1 else 0


def chain_of_cliques(count):
    inside = [(4 * i + u, 4 * i + v) for i in range(count) for u, v in combinations(range(4), 2)]
    return bredge.as_network(inside + [(4 * i + 3, 4 * i + 4) for i in range(count - 1)])


@pytest.mark.parametrize("c", [0.8, 1.3, 1.333, 1.334, 1.4, 2, 3.2, 3.333, 3.34, 3.5, 12])
def test_an_ensemble_gives_the_closed_forms_on_both_sides_of_the_threshold(c):
    """The thresholds of 1.333 to 1.334 and of 3.333 to 3.34 lie within one step of any grid from p."""
    law = bredge.poisson(c)
    ensemble = bredge.population_dynamics(law, midpoints(3), population=200, samples=200, bins=4, seed=0)
    found = labelled(stored_in(ensemble_heat_maps(ensemble, law)))
    for p in AT:
        g, rho = giant(c * p), c * p
        expected = {
            f"mean a at p = {p}": 1 - rho * (1 - g) * np.exp(-rho) - np.exp(-rho * (1 - g)),
            f"mean b at p = {p}": 1 - g**2,
            f"weight of the δ-peak at a = 0, at p = {p}": (1 + c) * np.exp(-c),
            f"{PEAK}, at p = {p}": 1 - giant(c) ** 2 if g else 1,
        }
        assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("percolation", ["bond", "site"])
@pytest.mark.parametrize("pk", [{3: 1}, {2: 1}, {1: 0.3, 3: 0.7}, {0: 0.2, 1: 0.2, 2: 0.2, 9: 0.4}], ids=str)
def test_other_laws_give_what_population_dynamics_gives(pk, percolation):
    for p in AT:
        e = bredge.population_dynamics(
            pk, p, population=20_000, samples=200_000, percolation=percolation, seed=0
        )
        found = labelled(table(of_law(e.law, p)))
        assert [found["mean a"], found["mean b"]] == pytest.approx(
            [e.articulation.mean, e.bredge.mean], abs=3e-3
        )
        assert found[PEAK] == pytest.approx(e.bredge.peaks.query("position == 1").weight.sum(), abs=1e-12)


def test_a_network_is_solved_at_the_p_that_is_named():
    net = bredge.erdos_renyi(500, 3.5, 1)
    found = labelled(stored_in(network_heat_maps(net, midpoints(2), 10, 0.3)))
    for p in AT:
        b = bredge.message_passing(net, p).bredge
        assert found[f"mean b at p = {p}"] == pytest.approx(b.mean())
        assert found[f"{PEAK}, at p = {p}"] == pytest.approx(np.mean(b == 1))


def test_sampling_counts_the_bridges_between_loops_and_messages_do_not():
    net, method = chain_of_cliques(60), Method(samples=100)
    maps = labelled(stored_in(network_heat_maps(net, midpoints(4), 10, np.inf, method=method)))
    cut = labelled(stored_in(against_randomised(net, np.array([0.5]), 0.75, 10, 2, 0, method)))
    found = maps[f"{PEAK}, at p = 0.3"], maps[f"{PEAK}, at p = 0.75"], cut[f"{PEAK} (original)"]
    assert found == pytest.approx([59 / 419] * 3, abs=1e-12)
    assert labelled(table(of_result(bredge.message_passing(net, 0.75))))[PEAK] == 0


@pytest.mark.parametrize(("p", "weight"), [(0, 1), (0.01, 9 / 69), (1, 9 / 69)])
def test_an_edge_on_a_loop_that_no_sample_closed_is_not_in_the_peak(p, weight):
    found = labelled(table(of_result(bredge.simulate(chain_of_cliques(10), p, 20, seed=0))))
    assert found[PEAK] == pytest.approx(weight)


def test_the_power_grid_has_all_its_bridges_in_the_peak(collection):
    path = collection / "power_grid.gml"
    found = labelled(table(of_result(bredge.simulate(bredge.read_network(path), 0.75, 20, seed=0))))
    assert found[PEAK] == pytest.approx(1611 / 6594, abs=1e-12)


@pytest.mark.parametrize("name", ["fig03_erdos_renyi", "fig06_erdos_renyi_cut", "fig10_gnutella_randomised"])
def test_a_run_that_lacks_a_table_gives_what_it_can(name):
    tables = store.read_tables(ROOT / "data" / name)
    whole = labelled(stored_in(tables))
    main = {key: tables[key] for key in ("summary", "means") if key in tables}
    for some in main, main | {"peaks": tables["peaks"]}, {"measurements": tables["measurements"]}:
        found = labelled(stored_in(some))
        assert any(x.startswith("mean b") for x in found)
        assert any(x.startswith("weight") for x in found) == (some is not main)
        shared = found.keys() & whole.keys()
        if "summary" in some:
            assert {x: found[x] for x in shared if "random" not in x} == pytest.approx(
                {x: whole[x] for x in shared if "random" not in x}
            )
        elif "means" in some:  # whose grid has neither 0.3 nor 0.75
            assert not shared and "mean b at p = 0.74875" in found
        assert sweep("c", {"1": some, "2": some}, [1, 2]).axes[2].lines


@pytest.mark.parametrize(
    ("name", "values", "columns"),
    [
        ("threshold", ["1", "2"], ["threshold", "threshold of the run", "p"]),
        ("p", ["0.75"], ["p", "threshold", "mean a"]),
        ("p", ["3"], ["p", "threshold", "p of the run"]),
    ],
)
def test_a_parameter_hides_no_measurement_of_its_name(name, values, columns):
    rows = stored_in(store.read_tables(ROOT / "data" / "fig06_erdos_renyi_cut"))
    found = sweep_table(name, dict.fromkeys(values, DONE), dict.fromkeys(values, rows))
    assert list(found)[:3] == columns and found[name].tolist() == values


def test_our_own_labels_are_no_formulas_either(tmp_path):
    store.write_tables(tmp_path, {"t": pd.DataFrame({"rung": LADDER})})
    assert not pd.read_csv(tmp_path / "t.csv").rung.str.startswith("+").any()
    assert tuple(store.read_tables(tmp_path)["t"].rung) == LADDER


@pytest.mark.parametrize("samples", [0, 200])
def test_the_randomised_means_are_those_of_all_copies(samples):
    net, method = chain_of_cliques(30), Method(samples)
    tables = against_randomised(net, np.array([0.5, 1]), 0.6, 10, 4, 7, method)
    (row,) = sweep_table("network", {"x": DONE}, {"x": stored_in(tables)}).to_dict("records")
    results = [method.for_copy(i)(bredge.randomise(net, rewiring_seed(7, i)), 0.6) for i in range(1, 5)]
    copies = pd.concat(x.means() for x in results)
    original = method(net, 0.6).means().iloc[0]
    for symbol, name in {"a": "articulation", "b": "bredge", "g": "giant"}.items():
        assert row[f"mean {symbol} (original)"] == pytest.approx(original[name])
        assert row.get(f"mean {symbol} (original) error") == original.get(f"{name}_error")
        assert row[f"mean {symbol} (randomised)"] == pytest.approx(copies[name].mean())
        assert row[f"mean {symbol} (randomised) spread"] == pytest.approx(copies[name].std())
        assert row[f"mean {symbol} (randomised) error"] == pytest.approx(copies[name].std() / 2)
    summary = tables["summary"].set_index(["quantity", "part"])
    assert summary["mean"]["b", "randomised"] == pytest.approx(copies.bredge.mean())
    np.testing.assert_allclose(summary.continuous + summary.peaks, 1)
    assert row["method"] == ("sampling" if samples else "message passing")
    assert row["samples"] == samples if samples else pd.isna(row["samples"])

    curves = tables["means"].query("copy > 0").groupby("p").b
    ax = randomised(tables, "x").axes[1]
    np.testing.assert_allclose(ax.lines[1].get_ydata(), curves.mean())
    assert ax.collections[0].get_paths()[0].vertices[:, 1].max() == pytest.approx(
        (curves.mean() + curves.std()).max()
    )

    bars = sweep("network", {"x": tables, "y": tables}).axes[2].collections[-1].get_segments()
    assert np.ptp(bars[0][:, 1]) == pytest.approx(2 * copies.bredge.std())


def test_the_error_of_the_copies_mean_matches_its_scatter_over_seeds():
    """On a sparse network the copies hardly differ, so their sampling noise is nearly all of that error."""
    net = bredge.erdos_renyi(400, 2.4, seed=0)

    def ratio(method_of):
        rows = []
        for seed in range(60):
            copies = [
                method_of(seed, i)(bredge.randomise(net, rewiring_seed(seed, i)), 0.3) for i in range(4)
            ]
            rows.append(next(of_copies(copies, "randomised")))
        rows = table(rows)
        return np.sqrt(np.mean(rows.error**2)) / rows.value.std()

    assert ratio(lambda seed, i: Method(50, seed).for_copy(i)) == pytest.approx(1, abs=0.3)
    assert ratio(lambda seed, i: Method(50, seed)) < 0.6  # the control, in which the copies share samples


def test_neighbouring_seeds_share_no_stream():
    pairs = [(seed, copy) for seed in range(20) for copy in range(20)]
    streams = [rewiring_seed(*x) for x in pairs] + [Method(1, seed).for_copy(i).seed for seed, i in pairs]
    assert len(set(streams)) == 800


@pytest.mark.parametrize("only", [None, *"abcd"])
def test_fig_10_draws_one_panel_alone_and_names_only_a_band_that_shows(only):
    def legend(tables):
        figure = randomised(tables, "", only)
        assert sum(bool(ax.get_xlabel()) for ax in figure.axes) == (4 if only is None else 1)
        return [x.get_text() for x in figure.legends[0].get_texts()]

    tables = against_randomised(chain_of_cliques(5), np.array([0.3, 0.5, 1]), 0.6, 10, 4, 7, Method(100))
    assert legend(tables) == ["original", "randomised: mean of 4 copies", "± their standard deviation"]
    means = tables["means"]
    tables["means"] = means.assign(**means.groupby("p")[["a", "b"]].transform("mean"))
    tables["density"]["spread"] *= 1e-3
    assert len(legend(tables)) == 2


def test_the_error_of_a_population_is_its_distance_from_the_closed_form():
    ensemble = bredge.population_dynamics(bredge.poisson(2), 0.75, population=2000, samples=3000, seed=0)
    row = table(of_population(ensemble)).set_index("quantity").loc["b"]
    assert row.error == pytest.approx(abs(row.value - 1 + giant(1.5) ** 2), abs=1e-9) and row.samples == 3000


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (212.31, 13.53, "212 ± 14"),
        (1234.5, 133, "1,230 ± 130"),
        (0.98, 0.0044, "0.9800 ± 0.0044"),
        (12.3, 0.996, "12.3 ± 1.0"),
        (1, 0, "1.00"),
        (0.5, np.nan, "0.50 ± ?"),
    ],
)
def test_a_value_is_rounded_to_its_error(value, error, text):
    assert with_error(value, error) == text


def test_text_is_no_formula_in_a_stored_table_and_comes_back_whole(tmp_path):
    texts = ["=1+1.csv", " -x", "\tx", "@a", "'=x", "'quoted'", "plain", "-1"]
    tables = {"t": pd.DataFrame({"network": texts, "=kind": pd.Categorical(texts), "x": -1.5})}
    store.write_tables(tmp_path, tables)
    raw = pd.read_csv(tmp_path / "t.csv", dtype=str)
    assert list(raw) == ["network", "'=kind", "x"] and set(raw.x) == {"-1.5"}
    assert raw.network.tolist() == raw["'=kind"].tolist() == [*(f"'{x}" for x in texts[:5]), *texts[5:]]
    back = store.read_tables(tmp_path)["t"]
    assert back.network.tolist() == back["=kind"].tolist() == texts and set(back.x) == {-1.5}
