"""Means over a network, whose errors must match their scatter over seeds."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from samples import exhaustive

import bredge

NAMES = ["giant", "articulation", "bredge"]
ERRORS = [f"{name}_error" for name in NAMES]
LATTICE = bredge.square_lattice(9)
ONE_WAY = bredge.Network.from_edges(
    [(i, (i + step) % 40) for i in range(40) for step in (1, 7, 18)[: 2 + i % 2]], directed=True
)
KINDS = {
    "bond": (LATTICE, "bond"),
    "site": (LATTICE, "site"),
    "directed": (ONE_WAY, "bond"),
    "directed site": (ONE_WAY, "site"),
}
kinds = pytest.mark.parametrize(("net", "percolation"), KINDS.values(), ids=KINDS)


def test_messages_give_means_without_errors():
    result = bredge.message_passing(LATTICE, [0.7, 0.4])
    means = result.means()
    assert list(means) == ["p", *NAMES] and means.p.tolist() == [0.7, 0.4]
    np.testing.assert_allclose(means[NAMES].T, [getattr(result, x).mean(axis=1) for x in NAMES], rtol=1e-14)
    pd.testing.assert_frame_equal(bredge.message_passing(LATTICE, 0.7).means(), means[:1], atol=1e-7)


@kinds
def test_the_errors_match_the_scatter_over_seeds(net, percolation):
    """Over 100 seeds the scatter is itself known to 7%, so we allow three times that."""
    runs = [bredge.simulate(net, [0.55, 0.8], 30, seed, percolation=percolation) for seed in range(100)]
    means = pd.concat(x.means() for x in runs).groupby("p")
    stated = means[ERRORS].agg(lambda x: np.sqrt(np.mean(x**2))).to_numpy()
    np.testing.assert_allclose(stated / means[NAMES].std().to_numpy(), 1, atol=0.21)

    in_quadrature = np.linalg.norm(runs[0].giant_error[0]) / net.n_nodes  # the control
    assert in_quadrature < 0.5 * means.giant.std()[0.55]


@kinds
def test_groups_of_samples_give_what_single_samples_give(net, percolation):
    few, many = (bredge.simulate(net, 0.7, n, percolation=percolation, seed=0).means() for n in (500, 2000))
    np.testing.assert_allclose(many[ERRORS], few[ERRORS] / 2, rtol=0.21)


def test_the_error_has_its_closed_form_for_one_edge():
    """The largest component is both nodes or one, with equal chances."""
    pair = bredge.simulate(bredge.Network.from_edges([(0, 1)]), 0.5, 300, seed=0)
    assert pair.means().giant_error[0] == pytest.approx(np.sqrt(0.25 / 4 / 300), rel=0.02)


@kinds
def test_neither_the_way_of_counting_nor_the_workers_matter(net, percolation, monkeypatch):
    def means(p, **options):
        return bredge.simulate(net, p, 60, 3, percolation=percolation, **options).means()

    p = [0.8, 0, 0.5, 1, 0.8]
    expected = means(p)
    assert list(expected) == ["p", *NAMES, *ERRORS] and (expected.loc[[0, 2], ERRORS] > 0).all(axis=None)
    with ThreadPoolExecutor(3) as executor:
        others = [means(p, executor=executor, batch_size=7), means(p, break_off=True)]
    monkeypatch.setenv("NUMBA_NUM_THREADS", "3")
    monkeypatch.setattr("bredge.solvers.sampling.simulate.WORTH_THREADS", 0)
    for found in *others, means(p), pd.concat(map(means, p), ignore_index=True):
        pd.testing.assert_frame_equal(found, expected, check_exact=True)


def test_what_is_certain_has_no_error_and_one_sample_has_none_to_state():
    tree = bredge.simulate([(0, 1), (1, 2), (1, 3)], [0, 0.5, 1], 50, percolation="site", seed=0).means()
    assert tree.bredge.tolist() == [1, 1, 1] and not tree.bredge_error.any()
    assert not tree.loc[[0, 2], ERRORS].any(axis=None)
    assert bredge.simulate(LATTICE, 0.5, 1, seed=0).means()[ERRORS].isna().all(axis=None)


def test_a_rare_event_has_an_error_of_its_own_size():
    """The ring closes in one sample of 700, and seldom in the groups that are always drawn again."""
    ring = [(i, (i + 1) % 7) for i in range(7)]
    for seed in range(4):
        means = bredge.simulate(ring, 0.39, 1500, seed, percolation="site").means()
        assert 0.3 * (1 - means.bredge[0]) <= means.bredge_error[0] <= 1.2 * (1 - means.bredge[0])


def over_seeds(net, p, samples, seeds=150, **options):
    return [bredge.simulate(net, p, samples, seed, **options) for seed in range(seeds)]


@pytest.mark.parametrize(
    ("n", "c", "p", "samples", "told"),
    [
        (2000, 10, 0.15, 20, ["giant", "articulation"]),
        pytest.param(300, 40, 0.03, 1000, ["giant", "articulation"], marks=exhaustive),
        (300, 10, 0.15, 150, NAMES),
        (300, 10, 0.3, 40, NAMES),
    ],
)
def test_where_few_samples_keep_an_edge_its_error_is_right_or_absent(n, c, p, samples, told):
    """The last two keep an edge in just over three samples, the fewest for which we state an error."""
    runs = over_seeds(bredge.erdos_renyi(n, c, 1), p, samples, percolation="site")
    means = pd.concat(x.means() for x in runs)
    assert [name for name in NAMES if means[f"{name}_error"].notna().all()] == told
    for name in NAMES:
        stated = np.sqrt(np.mean(means[f"{name}_error"].to_numpy() ** 2))
        assert 0.8 < stated / means[name].std() < 1.25 if name in told else np.isnan(stated)


@pytest.mark.parametrize(("p", "percolation"), [(0.5, "bond"), (0.97, "bond"), (0.6, "site")])
def test_the_noise_of_single_nodes_and_edges_matches_their_scatter(p, percolation):
    """At the lattice's threshold the losses have their longest tails, and near 1 all events are rare."""
    runs = over_seeds(LATTICE, p, 30, percolation=percolation, break_off=True)
    for name in *NAMES, "node_loss", "edge_loss", "rank":
        values, errors = (np.array([getattr(x, y) for x in runs]) for y in (name, f"{name}_error"))
        noise = np.mean([x._noise[name] ** 2 for x in runs])
        assert np.sqrt(noise / np.nanvar(values, axis=0).mean()) == pytest.approx(1, abs=0.05)
        assert np.nanmean(errors**2) >= noise
