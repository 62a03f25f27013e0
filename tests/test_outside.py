"""Values that neither we nor the paper's authors made."""

import numpy as np
import pytest
from samples import exhaustive
from scipy.optimize import brentq

import bredge
from bredge.tables import checks


@pytest.mark.parametrize("seed", range(2))
def test_the_square_torus_is_self_dual(seed):
    b = bredge.simulate(checks.torus(500), [0.2, 0.35, 0.5, 0.65, 0.8], 30, seed).bredge.mean(axis=1)
    # At p = ½ a finite torus falls short of ½, by about 0.004 at side 200; so this one is larger.
    np.testing.assert_allclose(b + b[::-1], 1, atol=0.006)


@pytest.mark.parametrize("c", [0.5, 1.41868, 2, 4])
def test_the_closed_form_for_an_intact_erdos_renyi_network(c):
    g = brentq(lambda g: 1 - np.exp(-c * g) - g, 1e-6, 1) if c > 1 else 0
    expected = 1 - np.exp(-c * (1 - g)) - c * (1 - g) * np.exp(-c)
    assert bredge.population_dynamics(bredge.poisson(c), 1, seed=0).articulation.mean == pytest.approx(
        expected, abs=1e-10
    )
    counted = bredge.locate(bredge.erdos_renyi(200_000, c, seed=0)).articulation.mean()
    assert counted == pytest.approx(expected, abs=2 / 200_000**0.5)


def test_its_maximum():
    assert checks.most_articulated().c[0] == pytest.approx(1.41868, abs=5e-6)


@pytest.mark.parametrize("p", [0.4, 0.7])
@exhaustive
def test_sampling_gives_the_exact_b_of_graphillion_on_sixty_edges(p):
    graphillion = pytest.importorskip("graphillion", reason="needs the dev extra")
    net = bredge.square_lattice(6)
    edges, exact = [tuple(edge) for edge in net.edges.tolist()], []
    graphillion.Universe.set_universe(edges)
    for edge in edges:  # b is the chance that the ends are apart without the edge
        chances = dict.fromkeys(edges, p) | {edge: 0.0}
        exact.append(1 - graphillion.GraphSet.reliability(chances, list(edge)))
    sampled = bredge.simulate(net, p, 20_000, seed=0)
    assert len(edges) == 60 and (np.abs(sampled.bredge - exact) < 4 * sampled.bredge_error).all()
    assert np.abs(bredge.message_passing(net, p).bredge - exact).max() > 10 * sampled.bredge_error.max()
