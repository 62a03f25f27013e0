import numpy as np
import pytest
from scipy import ndimage

import bredge
from bredge.plots import distributions as plots
from bredge.plots import layout
from bredge.plots.ridges import PIXELS, between_columns
from bredge.tables import distributions as tables
from bredge.workflow.choices import choose_law


def test_steep_ridges_become_lines_and_keep_their_weight():
    density = np.zeros((10, 100))
    density[np.arange(10), 4 * np.arange(10)] = 60
    density[np.arange(10), 50 + 5 * np.arange(10)] = 0.1
    fine = between_columns(density)
    np.testing.assert_allclose(fine.sum(axis=1), np.repeat(density.sum(axis=1), PIXELS))
    touching = np.ones((3, 3))
    assert ndimage.label(density > 1e-4, touching)[1] == 20 and ndimage.label(fine > 1e-4, touching)[1] == 2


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
    ensemble = bredge.population_dynamics(bredge.poisson(c), 2 / c, population=1000, samples=1000)
    figure = plots.two_cuts(tables.large_degree(ensemble, bredge.LargeDegree(c, 2 / c)), "")
    assert len(figure.axes) == panels


def test_a_law_and_its_title_follow_the_parameter(tmp_path):
    (tmp_path / "path.txt").write_text("1 2\n2 3\n")
    default = bredge.poisson(2), "ER"
    assert choose_law("", *default) == default
    for degrees, pk, title in [
        ("regular 2", [0, 0, 1], "2-regular"),
        ("0, 1, 3", [0, 0.25, 0.75], "mean degree 1.75"),
        ([0, 1, 3], [0, 0.25, 0.75], "mean degree 1.75"),
        (str(tmp_path / "path.txt"), [0, 2 / 3, 1 / 3], "degrees of path.txt"),
    ]:
        law, name = choose_law(degrees, *default)
        assert law.pk.tolist() == pytest.approx(pk) and title in name
    for wrong in "missing.csv", "3":
        with pytest.raises(ValueError, match="none of these"):
            choose_law(wrong, *default)
