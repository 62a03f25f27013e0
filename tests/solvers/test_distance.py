"""The means of an ensemble, and the distances from its distributions."""

import re

import numpy as np
import pytest
from commands import ROOT
from scipy import stats

import bredge
from bredge.solvers.ensembles.cumulative import Cumulative, distances

SIZES = {"population": 20_000, "samples": 400_000, "seed": 0}


@pytest.mark.parametrize("percolation", ["bond", "site"])
@pytest.mark.parametrize("law", ["poisson 2", "regular 3", "regular 2", "power law 3 2 50"])
def test_the_exact_means_are_those_of_the_distributions(law, percolation):
    p = [0.8, 0, 0.3, 1]
    ensemble = bredge.population_dynamics(law, p, percolation=percolation, **SIZES)
    means = ensemble.means()
    assert list(means) == list(bredge.message_passing([(0, 1)], p).means()) and means.p.tolist() == p
    for name in means.columns[1:]:
        np.testing.assert_allclose(means[name], getattr(ensemble, name).mean, atol=2e-3)


@pytest.mark.parametrize("seed", range(10))
def test_between_values_they_are_scipys(seed):
    rng = np.random.default_rng(seed)
    one, other = (rng.random(rng.integers(1, 200)).round(seed % 4 + 1) ** x for x in (1, 2))
    one, other = one.round(6), other.round(6)
    expected = stats.wasserstein_distance(one, other), stats.ks_2samp(one, other, method="asymp").statistic
    found = distances(Cumulative.of_values(one), Cumulative.of_values(other))
    assert (found["wasserstein"], found["kolmogorov"]) == pytest.approx(expected, abs=1e-12)


def test_between_distributions_they_are_those_of_a_fine_grid():
    one, other = (
        bredge.population_dynamics(x, [0.7, 0.9], bins=20, **SIZES) for x in ("poisson 2", "poisson 3")
    )
    x = np.linspace(0, 1, 400_001)
    gap = np.abs(one.articulation.cdf(x) - other.articulation.cdf(x))
    found = one.articulation.distance(other.articulation)
    np.testing.assert_allclose(found, np.transpose([gap.mean(axis=1), gap.max(axis=1)]), atol=2e-5)
    np.testing.assert_allclose(other.articulation.distance(one.articulation), found)
    assert found.index.tolist() == [0.7, 0.9] and not one.bredge.distance(one.bredge).any(axis=None)


@pytest.mark.parametrize("rounding", [0, 1e-16, -1e-16, 2e-8, -2e-8])
def test_a_peak_counts_in_full_though_the_values_reach_it_only_to_rounding(rounding):
    regular = bredge.population_dynamics("regular 3", 0.75, **SIZES).bredge
    wasserstein, kolmogorov = regular.distance(np.full(50, 17 / 81 + rounding))
    assert wasserstein < 1e-7 and kolmogorov < 1e-12
    missed = regular.distance([17 / 81 + 1e-4, np.nan])
    assert (missed.wasserstein, missed["kolmogorov"]) == pytest.approx((1e-4, 1))


def test_what_has_no_distance():
    b = bredge.population_dynamics("poisson 2", [0.7, 0.9], **SIZES).bredge
    for other, cause in (
        ([0.5], "2 values of p"),
        ([[0.5], [2]], "probabilities"),
        (b.with_degree(2), "given_"),
    ):
        with pytest.raises(ValueError, match=cause):
            b.distance(other)


@pytest.mark.filterwarnings("ignore::bredge.InputWarning")
def test_the_manuals_examples_run_and_a_network_approaches_its_ensemble(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    part = manual[manual.index("## Ensembles") : manual.index("## Methods and")]
    exec("".join(re.findall(r"(?s)```python\n(.*?)```", part)), {})
    n, distance = np.array([x.split() for x in capsys.readouterr().out.splitlines()[-4:]], float).T
    assert np.polyfit(np.log(n), np.log(distance), 1)[0] == pytest.approx(-0.5, abs=0.15)
    assert bredge.read_network("karate.graphml").n_edges == 78
