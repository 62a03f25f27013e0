"""The mean cavity probability is imposed, and with it the means of g, a and b: those check only the
measuring. The dynamics itself is checked by variances and by whole distributions."""

import threading
import time
import tracemalloc

import naive
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import binom

import bredge
from bredge import equations
from bredge._threads import in_threads, stop_if_interrupted
from bredge.graphs.components import component_labels
from bredge.solvers.ensembles import chain
from bredge.solvers.ensembles.kinds import Kinds
from bredge.solvers.ensembles.neighbours import draw_neighbours

ER, SCALE_FREE, X = bredge.poisson(2), bredge.power_law(3), np.linspace(0, 1, 201)
SMALL = {"population": 20_000, "samples": 100_000}


def within_sampling_error(estimates, exact):
    """Four standard errors of the mean over seeds, and the rounding of an eight-digit reference."""
    estimates = np.array(estimates)
    error = estimates.std(axis=0, ddof=1) / len(estimates) ** 0.5
    assert (np.abs(estimates.mean(axis=0) - exact) <= 4 * error + 5e-9 * np.abs(exact)).all()
    assert (error < 0.02 * np.abs(exact)).all()


def runs(law, p):
    return [bredge.population_dynamics(law, p, seed, **SMALL) for seed in range(12)]


def largest_gap(distribution, values):
    below = np.searchsorted(np.sort(values), X + 1e-12) / len(values)
    return np.abs(distribution.cdf(X) - below).max()


@pytest.mark.parametrize(
    ("law", "p", "means"),
    [
        (ER, 0.75, (0.58281164, 0.32552631, 0.66033059)),
        (bredge.poisson(10), 0.2, (0.79681213, 0.27894317, 0.36509043)),
        (SCALE_FREE, 0.5, (0.57603404, 0.30687244, 0.68687405)),
    ],
)
def test_means_and_variances(law, p, means):
    found, (m1, m2) = runs(law, p), naive.cavity_moments(law.pk, p)
    within_sampling_error([(e.giant.mean, e.articulation.mean, e.bredge.mean) for e in found], means)
    within_sampling_error([e.bredge.variance for e in found], m2**2 - m1**4)
    second = np.polyval(law.pk[::-1], 1 - 2 * p * m1 + p * p * m2)
    within_sampling_error([e.giant.variance for e in found], second - (1 - means[0]) ** 2)


def test_the_reference_variance():
    within_sampling_error([e.bredge.variance for e in runs(ER, 0.75)], 0.09301036)


@pytest.mark.parametrize("c", [2, 1.2])
def test_equilibrium_holds_near_the_threshold(c):
    """As p → p_c, m₂/m₁² → 1/(1 − p_c) for Poisson degrees; the start has a value far from that."""
    found = runs(bredge.poisson(c), 1 / c + 1e-6)
    assert all(e.converged for e in found)
    within_sampling_error([e.giant.variance / e.giant.mean**2 + 1 for e in found], c / (c - 1))


def test_slow_ensembles_get_more_sweeps_and_a_warning_when_those_run_out(monkeypatch):
    law = bredge.poisson(1.1)
    assert (
        bredge.population_dynamics(law, 0.92, seed=0, **SMALL).sweeps
        > 5 * bredge.population_dynamics(ER, 0.9, seed=0, **SMALL).sweeps
    )
    monkeypatch.setattr(chain, "MAX_SWEEPS", 10)
    with pytest.warns(bredge.ConvergenceWarning, match="p = 0.92$"):
        assert bredge.population_dynamics(law, [0.5, 0.92], seed=0, **SMALL).converged.tolist() == [
            True,
            False,
        ]


def test_peak_weights():
    e = bredge.population_dynamics(ER, 0.75, seed=0, **SMALL)
    a, b = (d.peaks.set_index("position").weight for d in (e.articulation, e.bredge))
    assert_allclose([a[0], a[0.75**2], b[1]], [0.406006, 0.098819, 0.365090], atol=5e-7)


def test_agrees_with_the_textbook_algorithm():
    rng = np.random.default_rng(0)
    g = equations.population_dynamics(ER.pk, 0.75, 400_000, 60, rng)
    e = bredge.population_dynamics(ER, 0.75, seed=0)
    # Kolmogorov's 99.9% point is 1.95/√n; the textbook population's wandering mean doubles it.
    for distribution, values in [
        (e.giant, equations.giant_samples(ER.pk, 0.75, g, rng)),
        (e.articulation, equations.articulation_samples(ER.pk, 0.75, g, rng)),
        (e.bredge, equations.bredge_samples(g, rng)),
        (e.bredge, equations.bredge_samples_by_degree(ER.pk, 0.75, g, rng)),
    ]:
        assert largest_gap(distribution, values) < 2 * 1.95 / len(g) ** 0.5


@pytest.mark.parametrize(
    ("law", "p"), [(ER, 0.75), (bredge.power_law(2.5, 1, 30), 0.63), (bredge.power_law(3, 2, 50), 0.57)]
)
def test_whole_distributions_agree_with_message_passing_on_a_large_network(law, p):
    net = bredge.configuration_model(law, 500_000, seed=0)
    e, r = bredge.population_dynamics(net, p, seed=0), bredge.message_passing(net, p)
    component, (k, j) = component_labels(net), net.degrees[net.edges.T]
    on_giant = component == np.bincount(component).argmax()
    cases = [
        (e.giant, r.giant),
        (e.articulation, r.articulation),
        (e.bredge, r.bredge),
        (e.articulation.given_degree(3), r.articulation[net.degrees == 3]),
        (e.bredge.given_degree(2, 3), r.bredge[(k * j == 6) & (k + j == 5)]),
        (e.bredge.given_degree(slice(5, None)), np.append(r.bredge[k >= 5], r.bredge[j >= 5])),
    ]
    for origin in [True, False] if law.pk[1] else [True]:
        cases.append((e.articulation.given_origin(origin), r.articulation[on_giant == origin]))
        cases.append((e.bredge.given_origin(origin), r.bredge[on_giant[net.edges[:, 0]] == origin]))
    for distribution, values in cases:  # Kolmogorov's 99.9% point, doubled as neighbours are correlated
        assert largest_gap(distribution, values) < 2 * 1.95 / len(values) ** 0.5


@pytest.mark.parametrize(
    "law", [ER, SCALE_FREE, bredge.poisson(0.5), [1], [0, 1], {2: 1}, {1: 1, 2: 1}, {1: 3, 3: 2, 40: 0.01}]
)
def test_parts_sum_to_the_whole_and_the_whole_to_one(law):
    p = [0.6, 0, 1, 0.05, 0.97]
    e = bredge.population_dynamics(law, p, population=1000, samples=1000, seed=0)
    for d in [e.giant, e.articulation, e.bredge][: 2 if law == [1] else 3]:
        assert_allclose(
            d.density.mean(axis=1) + d.peaks.groupby("p").weight.sum().reindex(p, fill_value=0), 1
        )
        assert_allclose(
            sum(d.with_degree(k).cdf(X) for k in (range(3), 3, slice(4, None))), d.cdf(X), atol=1e-14
        )
    assert_allclose(e.bredge.with_degree(2, 3).cdf(X), e.bredge.with_degree(3, 2).cdf(X))


def test_below_the_threshold_the_result_is_eq_12():
    e, k = bredge.population_dynamics(ER, 0.4, seed=0), np.arange(2, 8)
    peaks = e.articulation.peaks[1:7]
    assert_allclose(peaks.position, bredge.finite_cluster_curve(0.4, k))
    assert_allclose(peaks.weight, ER.pk[k])
    assert not e.articulation.density.any() and e.bredge.mean == 1 and e.giant.mean == 0 and e.updates == 0


def test_at_p_one_everything_is_zero_or_one():
    e, g = bredge.population_dynamics(ER, 1, seed=0), bredge.giant_fraction(2)
    assert e.articulation.peaks.position.tolist() == [0, 1]
    assert_allclose([e.giant.mean, e.bredge.mean], [g, 1 - g * g])
    assert e.articulation.mean == pytest.approx(1 - 2 * np.exp(-2) * (1 - g) - np.exp(-2 * (1 - g)))


def test_a_regular_graph_gives_one_peak():
    e = bredge.population_dynamics({3: 1}, 0.8, seed=0)
    r = bredge.message_passing([(i, j) for i in range(4) for j in range(i)], 0.8)
    for name in "giant", "articulation", "bredge":
        assert_allclose(getattr(e, name).peaks.to_numpy(), [[0.8, getattr(r, name)[0], 1]], atol=1e-8)


def test_site_percolation_agrees_with_sampling():
    e = bredge.population_dynamics(bredge.poisson(3), 0.6, percolation="site", seed=0)
    s = bredge.simulate(bredge.erdos_renyi(200_000, 3, seed=0), 0.6, 60, percolation="site", seed=0)
    for name in "giant", "articulation", "bredge":  # four times 0.5/√n, the most that one network can scatter
        assert getattr(e, name).mean == pytest.approx(np.nanmean(getattr(s, name)), abs=2 / 200_000**0.5)


def test_one_p_does_not_depend_on_the_others():
    alone, among = (bredge.population_dynamics(ER, p, seed=0, **SMALL) for p in (0.9, [0.51, 0.9, 0.2]))
    assert_array_equal(alone.articulation.density, among.articulation.density[1])


def test_leaving_out_the_giant_changes_nothing_else():
    whole, part = (
        bredge.population_dynamics(ER, 0.9, **SMALL, giant=giant, seed=0) for giant in (True, False)
    )
    assert part.giant is None
    assert_array_equal(whole.articulation.density, part.articulation.density)
    assert_array_equal(whole.bredge.density, part.bredge.density)


def test_impossible_splits():
    e = bredge.population_dynamics(SCALE_FREE, 0.05, seed=0)
    with pytest.raises(ValueError, match="split_up_to=11"):
        e.articulation.with_degree(11)
    with pytest.raises(ValueError, match="probability zero"):
        e.articulation.given_origin(on_giant=False)
    with pytest.raises(ValueError, match="second degree"):
        e.articulation.with_degree(2, 2)


@pytest.mark.parametrize(
    ("law", "need"),
    [
        (bredge.poisson(1.3), 1),
        (bredge.power_law(2.5, 1, 300), 2),
        (bredge.degree_law({1: 4000, 1500: 1}), 2),
    ],
)
def test_live_and_dead_neighbours_are_binomial(law, need):
    kinds, count = Kinds(law, top=3), 1_000_000
    pooled = kinds.nodes["giant" if need == 1 else "articulation"][4]
    batches = draw_neighbours([pooled], np.array([count]), kinds, 100, np.uint64(5)).batches
    found = np.zeros((len(law.pk), len(law.pk)))
    np.add.at(found, (batches[:, 1] + batches[:, 2], batches[:, 1]), batches[:, 0])
    k, live = np.indices(found.shape)
    chance = law.pk[:, None] * binom.pmf(live, k, kinds.live) * (k >= 4) * (live >= need)
    assert found.sum() == count
    assert np.abs(found - count * chance / chance.sum()).max() < 2  # degree and number are each rounded once


def test_independent_runs_pool_all_their_samples_on_any_number_of_threads(monkeypatch):
    def variance(seed, samples, threads="2"):
        monkeypatch.setenv("NUMBA_NUM_THREADS", threads)
        return bredge.population_dynamics(ER, 0.75, seed, population=5000, samples=samples).bredge.variance

    assert variance(0, 500_000, threads="1") == variance(0, 500_000, threads="3")
    one_run, four_runs = ([variance(seed, samples) for seed in range(30)] for samples in (125_000, 500_000))
    within_sampling_error(four_runs, 0.09301036)
    assert np.std(four_runs) < 0.75 * np.std(one_run)  # a half is expected, and 1 if all runs drew the same


def test_a_task_that_fails_stops_the_long_ones(monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "2")
    started, ran_out = threading.Event(), []

    def task(is_long):
        if not is_long:
            started.wait()
            raise KeyboardInterrupt
        started.set()
        for _ in range(2000):
            stop_if_interrupted()
            time.sleep(0.01)
        ran_out.append(True)

    with pytest.raises(KeyboardInterrupt):
        in_threads(task, [False, True])
    assert not ran_out


def test_hubs_that_draw_only_the_neighbours_they_hear_give_the_same(monkeypatch):
    def densities():
        found = bredge.population_dynamics(law, [0.3, 0.9], 0, population=2000, samples=4000)
        return [x.density.tolist() for x in (found.giant, found.articulation, found.bredge)]

    law = bredge.power_law(2, 2, 3000)
    expected = densities()
    for module in "chain", "measure":
        monkeypatch.setattr(
            f"bredge.solvers.ensembles.{module}.draw_neighbours", lambda *given: draw_neighbours(*given[:5])
        )
    assert densities() == expected


def test_a_heavy_tail_needs_little_memory_or_is_refused_at_once():
    law = bredge.power_law(2, 2, 50_000)
    tracemalloc.start()
    bredge.population_dynamics(law, 0.5, 0, population=20_000, samples=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100e6  # the draws of all its neighbours would take 400 MB for each sweep
    with pytest.raises(MemoryError, match="largest degree"):
        bredge.population_dynamics(law, 1.5 * law.threshold, 0, population=10**7, samples=1)
