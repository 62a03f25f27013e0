import numpy as np
import pandas as pd
import pytest
from commands import ROOT

import bredge
from bredge.claims.checks import checks as check_claims
from bredge.plots import correlations, fonts, layout, palette, sizes, style, texts
from bredge.plots import heat_maps as plots
from bredge.plots.attacks import scores
from bredge.plots.checks import checks
from bredge.plots.cuts import two_cuts
from bredge.plots.drawing import coloured
from bredge.plots.randomised import randomised
from bredge.plots.saving import picture
from bredge.plots.style import panels
from bredge.plots.titles import with_method
from bredge.tables import checks as check_tables
from bredge.tables import heat_maps as tables
from bredge.tables import sizes as size_tables
from bredge.tables.attacks import attacks
from bredge.tables.combine import named
from bredge.tables.correlations import ladder
from bredge.tables.families import ridge_curves
from bredge.tables.histograms import midpoints
from bredge.tables.large_degree import large_degree
from bredge.workflow import store
from bredge.workflow.choices import choose_law


def painted(figure):
    """The density that the images of π(a) and π(b) stand for, with a row for each p."""
    shades = [np.asarray(ax.images[0].get_array()).T for ax in figure.axes[:2]]
    assert all(ax.images[0].get_interpolation() == "none" for ax in figure.axes[:2])
    return [(0.4 * shade / (1 - shade)) ** 2 for shade in shades]


@pytest.mark.parametrize(
    "name", ["fig03_erdos_renyi", "fig04_scale_free", "fig09_gnutella", "beyond_directed"]
)
def test_a_heat_map_paints_the_stored_table_and_nothing_else(name):
    stored = store.read_tables(ROOT / "data" / name)
    for shown, (_, rows) in zip(painted(plots.heat_maps(stored, "")), stored["density"].groupby("quantity")):
        np.testing.assert_allclose(shown, rows.iloc[:, 2:], rtol=1e-9)


@pytest.mark.parametrize("name", ["fig03_erdos_renyi", "fig04_scale_free", "fig09_gnutella"])
def test_below_the_threshold_a_heat_map_draws_all_but_a_trace_of_the_nodes(name):
    stored = store.read_tables(ROOT / "data" / name)
    peaks = stored["peaks"].query("quantity == 'a'")
    column = peaks[peaks.p == peaks.p[peaks.p < 0.05].max()]
    (lines,) = plots.heat_maps(stored, "").axes[0].collections
    drawn = {tuple(point) for line in lines.get_segments() for point in line}
    is_drawn = [(x.p, x.position) in drawn for x in column.itertuples()]
    assert all(is_drawn) and column.weight.sum() > 0.995 and len(column) > 6


@pytest.mark.parametrize("name", ["fig03_erdos_renyi", "fig04_scale_free", "fig09_gnutella"])
def test_a_heat_map_agrees_with_a_direct_computation_between_its_columns(name, request):
    p = (
        np.array([0.3, 0.55, 0.7, 0.9, 0.99]) + 0.0003
    )  # near the edge of a column, whose centre is 0.00095 on
    if "gnutella" in name:
        found = tables.network_heat_maps(request.getfixturevalue("gnutella"), p, 300, 0)
    else:
        law = bredge.poisson(2) if "03" in name else bredge.power_law(3)
        found = tables.ensemble_heat_maps(
            bredge.population_dynamics(law, p, 1, bins=300, samples=200_000), law
        )
    figure = plots.heat_maps(store.read_tables(ROOT / "data" / name), "")

    def gap(shown, direct):
        """How much weight would have to move further than two bins, which is as far as a ridge can."""
        shown, direct = (np.cumsum(x, axis=1) / 300 for x in (shown, direct))
        return max((shown[:, :-2] - direct[:, 2:]).max(), (direct[:, :-2] - shown[:, 2:]).max())

    for shown, (_, rows) in zip(painted(figure), found["density"].groupby("quantity")):
        column = (p * len(shown)).astype(int)
        assert gap(shown[column], rows.iloc[:, 2:].to_numpy()) < 0.005
        assert gap(shown[column - 12], rows.iloc[:, 2:].to_numpy()) > 0.02


@pytest.mark.parametrize("seed", [69, 1, 2])
def test_the_layout_does_not_hang_on_rounding(seed, monkeypatch):
    net = bredge.erdos_renyi(30, 2, seed)
    places, invert = layout.layout(net), np.linalg.inv
    noise = np.random.default_rng(0)
    monkeypatch.setattr(np.linalg, "inv", lambda x: invert(x) * (1 + 1e-14 * noise.standard_normal(x.shape)))
    assert (layout.layout(net) == places).all()
    lengths = np.linalg.norm(np.diff(places[net.edges], axis=1), axis=2)
    assert lengths.min() > 0.5 and lengths.max() < 2


@pytest.mark.parametrize(("c", "panels"), [(10, 2), (4, 4)])
def test_a_strip_of_peaks_is_drawn_only_if_they_weigh_something(c, panels):
    ensemble = bredge.population_dynamics(bredge.poisson(c), 2 / c, population=1000, samples=1000, seed=0)
    figure = two_cuts(large_degree(ensemble, bredge.LargeDegree(c, 2 / c)), "")
    assert len(figure.axes) == panels


def test_a_heat_map_is_labelled_as_it_is_painted():
    left, right, bar = plots.heat_maps(store.read_tables(ROOT / "data" / "fig03_erdos_renyi"), "").axes
    assert [ax.get_ylabel() for ax in (left, right)] == [
        "articulation probability $a$",
        "bredge probability $b$",
    ]
    densities = np.array([float(x.get_text()) for x in bar.get_yticklabels()])
    np.testing.assert_allclose(bar.get_yticks(), densities**0.5 / (0.4 + densities**0.5))


def test_fig_10_draws_the_original_solid_and_labels_the_peak_that_differs_most():
    stored = store.read_tables(ROOT / "data" / "fig10_gnutella_randomised")
    figure = randomised(stored, "")
    originals = [
        *(stored["means"].query("copy == 0")[symbol] for symbol in "ab"),
        *(
            stored["density"].query(f"part == 'original' and quantity == '{symbol}'").density
            for symbol in "ab"
        ),
    ]
    for ax, original in zip(figure.axes, originals):
        solid = next(x for x in ax.lines if x.get_linestyle() == "-")
        assert solid.get_color() == palette.BLUE and np.array_equal(solid.get_ydata(), original)
    assert [x.get_label() for x in figure.axes[2].lines if x.get_linestyle() == "-"] == ["original"] * 2
    of_degree_two = stored["peaks"].query("quantity == 'a' and position == 0.09").weight
    assert {f"{x:#.2g}" for x in of_degree_two} < {x.get_text() for x in figure.axes[4].texts}
    assert len(of_degree_two) == 2


@pytest.mark.parametrize(("name", "has_trees"), [("fig03_erdos_renyi", True), ("fig04_scale_free", False)])
def test_only_curves_whose_neighbourhood_occurs_are_drawn(name, has_trees):
    figure = plots.with_curves(store.read_tables(ROOT / "data" / name), ridge_curves(), "")
    assert any("tree" in x.get_label() for x in figure.axes[0].lines) == has_trees


def covered(figure):
    """The notes and legends that lie on a curve or a marker."""
    with style.paper_style():
        figure.draw_without_rendering()
    found = []
    for ax in figure.axes:
        points = [x.get_transform().transform(x.get_xydata()) for x in ax.lines]
        points += [ax.transData.transform(x.vertices) for lines in ax.collections for x in lines.get_paths()]
        points = np.concatenate([np.empty((0, 2)), *points])
        points = points[[ax.bbox.contains(*x) for x in points]]
        notes = filter(None, [*ax.texts, ax.get_legend()])
        found += [x for x in notes if x.get_window_extent().count_contains(points)]
    return found


def test_notes_and_legends_keep_off_the_data():
    law, ring = bredge.degree_law({3: 1}), bredge.small_world(60, 6, seed=0)
    regular = tables.ensemble_heat_maps(bredge.population_dynamics(law, midpoints(48), seed=0), law)
    figures = [plots.heat_maps(regular, ""), correlations.ladder(ladder(ring, midpoints(20), 0.3, 2, 0), "")]
    for p in 0.1, 0.4, 0.55:
        found = {
            "erdos_renyi": size_tables.erdos_renyi_sizes(3000, 2, p, 20, 0),
            "tails": size_tables.tails(2),
        }
        figures.append(sizes.sizes(found | size_tables.beside_its_ensemble(ring, p, 20, 0), ""))
    assert [x for figure in figures for x in covered(figure)] == []
    figures[0].axes[1].text(0.5, 0.55, "a note across the curve\n" * 3)
    assert covered(figures[0])


@pytest.mark.parametrize("width", range(10, 50, 3))
def test_a_note_keeps_its_formulas_whole(width):
    _, (ax,) = style.panels(1, 1)
    texts.remark(ax, "There is no giant component. Raise $p$ above $p_c = 0.5$, or until $pc > 1$.", width)
    assert all(line.count("$") % 2 == 0 for line in ax.texts[0].get_text().splitlines())


@pytest.mark.parametrize(("bins", "advised"), [(250, True), (4000, False)])
def test_too_few_bins_are_named_and_the_advice_works(bins, advised):
    ensemble = bredge.population_dynamics(
        bredge.poisson(30), 0.2, population=1000, samples=20_000, bins=bins, seed=0
    )
    figure = two_cuts(large_degree(ensemble, bredge.LargeDegree(30, 0.2)), "")
    assert [any("Only" in x.get_text() for x in ax.texts) for ax in figure.axes] == [advised] * 2


def test_a_law_and_its_title_follow_the_parameter(tmp_path):
    (tmp_path / "path.txt").write_text("1 2\n2 3\n")
    (tmp_path / "regular_net").write_text("1 2\n3 4\n")
    default = bredge.poisson(2), "ER"
    assert choose_law("", *default) == default
    for degrees, pk, title in [
        ("regular 2", [0, 0, 1], "regular (k = 2)"),
        ("two: 0, 0, 1", [0, 0, 1], "model: two"),
        (str(tmp_path / "regular_net"), [0, 1], "degrees of regular_net"),
        ("0, 1, 3", [0, 0.25, 0.75], "mean degree 1.75"),
        ([0, 1, 3], [0, 0.25, 0.75], "mean degree 1.75"),
        (str(tmp_path / "path.txt"), [0, 2 / 3, 1 / 3], "degrees of path.txt"),
    ]:
        law, name = choose_law(degrees, *default)
        assert law.pk.tolist() == pytest.approx(pk) and title in name
    for wrong in "missing.csv", "3":
        with pytest.raises(ValueError, match="none of these"):
            choose_law(wrong, *default)


@pytest.mark.parametrize(("stretch", "grid"), [(1, (1, 2)), (0.2, (1, 2)), (5, (2, 1))])
def test_two_views_stand_side_by_side_unless_the_network_is_flat(stretch, grid):
    net = bredge.square_lattice(8)
    places = np.column_stack(np.divmod(np.arange(net.n_nodes), 8)) * [stretch, 1.0]
    view = np.zeros(net.n_nodes), np.zeros(net.n_edges)
    figure = coloured(net, {"one": view, "other": view}, places)
    assert figure.axes[0].get_subplotspec().get_geometry()[:2] == grid
    assert figure.get_figheight() < 7


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")  # matplotlib 3.9 causes some
@pytest.mark.parametrize(("name", "is_drawn"), [("Zoë Ω", True), ("東京", False)], ids=["Greek", "Japanese"])
def test_a_name_that_no_font_has_is_never_drawn_as_boxes(monkeypatch, name, is_drawn):
    monkeypatch.setattr(fonts, "families", lambda: fonts.OWN)
    monkeypatch.setattr(fonts, "_has", fonts._has.__wrapped__)
    net = bredge.as_network([(name, "b"), ("b", "c")])
    figure = coloured(net, {"intact": (np.zeros(3), np.ones(2))})
    assert picture(figure) and picture(panels(1, 1, f"{name}.csv")[0])
    assert (name in [x.get_text() for x in figure.axes[0].texts]) == is_drawn
    assert (f"[1] is {name}" in figure.get_label()) != is_drawn


def test_another_network_is_titled_neither_gnutella_nor_torus():
    for is_gnutella, title in (True, "Gnutella network"), (False, "Altered Gnutella network"):
        assert (
            with_method("Gnutella network", {"system": pd.DataFrame({"is_gnutella": [is_gnutella]})}) == title
        )
    stored, torus = store.read_tables(ROOT / "data" / "beyond_checks"), check_tables.torus(10)
    for net, is_torus in (torus, True), (bredge.randomise(torus, seed=0), False):
        tables = stored | {"torus": check_tables.duality(net, 5, 0)}
        assert (checks(tables).axes[0].get_title("right") == "square torus") == is_torus
        assert (check_claims(tables)[0].verdict != "not tested") == is_torus


def test_a_note_on_absent_curves_is_true_of_the_law():
    law = bredge.degree_law({3: 0.9, 10: 0.1})
    ensemble = bredge.population_dynamics(law, midpoints(10), population=1000, samples=1000, seed=0)
    left, right, _ = plots.with_curves(tables.ensemble_heat_maps(ensemble, law), ridge_curves(), "").axes
    assert "Hardly any nodes" in left.texts[0].get_text() and "degree" not in left.texts[0].get_text()
    assert right.lines and not right.texts  # edges between degrees 3 and 3 are common


@pytest.mark.parametrize(("stages", "words"), [(1, "1 stage"), (2, "2 stages"), (5, "5 stages")])
def test_the_attacks_are_labelled_with_their_stages(stages, words):
    found = named(attacks(bredge.erdos_renyi(60, 3, seed=0), 0.7, stages, 0), network="ER")
    labels = [x.get_text() for x in scores(found).axes[0].get_yticklabels()]
    assert labels == ["ER, once", "ER, 3 stages", f"ER, {words}"]
