from itertools import product

import naive
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import gammaln
from shapes import clique, of, path

import bredge


@pytest.mark.parametrize(("c", "p"), [(2, 0.75), (3, 0.34), (10, 0.6), (2, 1)])
def test_borel_s_law_far_into_the_tail(c, p):
    found, g = (
        bredge.cut_sizes(bredge.poisson(c), p, 40 if c == 10 else 400, seed=0),
        bredge.giant_fraction(c * p),
    )
    s, mu = found.size, c * p * (1 - g)
    assert_allclose(found.bredge, np.exp(-mu * s + (s - 1) * np.log(mu * s) - gammaln(s + 1)), rtol=1e-8)
    assert found.bredge_share == pytest.approx(2 * g * (1 - g))
    # In an ER network, a node's finite branches do not depend on its way to the giant component.
    with_itself = np.exp(-mu * (s + 1) + s * np.log(mu * (s + 1)) - gammaln(s + 2))
    assert_allclose(found.articulation * found.articulation_share, g * with_itself, rtol=1e-8)


@pytest.mark.parametrize(
    "law", [bredge.power_law(3), bredge.power_law(2.5, 1, 30), bredge.degree_law({3: 1})]
)
def test_an_ensemble_sums_to_one_and_agrees_with_a_large_network(law):
    exact = bredge.cut_sizes(law, 0.7, 600, seed=0)
    assert_allclose([exact.bredge.sum(), exact.articulation.sum()], 1, atol=1e-6)
    sampled = bredge.cut_sizes(bredge.configuration_model(law, 200_000, seed=0), 0.7, 600, samples=5, seed=0)
    for name in "bredge", "articulation", "bredge_share", "articulation_share":  # four times 0.5/√(N/4)
        assert_allclose(getattr(sampled, name), getattr(exact, name), atol=0.009)


def test_sampling_agrees_with_enumeration():
    net, p, exact = of([*clique(3), *path([2, 3, 4]), (3, 5), (0, 6)]), 0.7, {"edge_loss": 0, "node_loss": 0}
    for kept in map(np.array, product([False, True], repeat=net.n_edges)):
        found = naive.removal(naive.graph(net, kept), net.edges.tolist(), net.n_nodes)
        for name in exact:
            exact[name] += (
                np.prod(np.where(kept, p, 1 - p)) * np.bincount(found[name].astype(int), minlength=7) / 7
            )
    sampled = bredge.cut_sizes(net, p, 6, samples=4000, seed=0)
    bound = 4 * 0.5 / 4000**0.5
    assert_allclose(sampled.bredge * sampled.bredge_share, exact["edge_loss"][1:], atol=bound)
    assert_allclose(sampled.articulation * sampled.articulation_share, exact["node_loss"][1:], atol=bound)


def test_the_mean_is_that_of_simulate():
    net = bredge.erdos_renyi(500, 3, seed=0)
    sizes, means = (
        bredge.cut_sizes(net, 0.6, 500, samples=20, seed=0),
        bredge.simulate(net, 0.6, 20, break_off=True, seed=0),
    )
    assert sizes.bredge_share * sizes.size @ sizes.bredge == pytest.approx(means.edge_loss.mean())


@pytest.mark.parametrize(("law", "p"), [(bredge.poisson(2), 0.4), (bredge.power_law(3), 1)])
def test_where_nothing_is_cut_off(law, p):
    found = bredge.cut_sizes(law, p, 3, seed=0)
    assert found.bredge_share == found.articulation_share == 0 and found.table().bredge.isna().all()


@pytest.mark.parametrize("arguments", [{"p": [0.5]}, {"p": 2}, {"largest": 0}, {"samples": 0}])
def test_bad_arguments(arguments):
    with pytest.raises(ValueError, match=f"^{next(iter(arguments))} must"):
        bredge.cut_sizes(of(clique(3)), seed=0, **{"p": 0.5} | arguments)


def test_samples_that_would_never_end_are_refused():
    with pytest.raises(ValueError, match="samples must be at most 2,147,483,647"):
        bredge.cut_sizes(bredge.square_lattice(3), 0.5, samples=10**12, seed=0)
    with pytest.raises(ValueError, match="samples must be at most 100,000,000,000"):
        bredge.population_dynamics(bredge.poisson(2), 0.75, samples=10**12, seed=0)
    assert (
        bredge.cut_sizes(bredge.poisson(2), 0.75, samples=10**12, seed=0).bredge_share > 0
    )  # which takes none
