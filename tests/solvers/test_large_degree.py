from decimal import Decimal, localcontext

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

import bredge


@pytest.mark.parametrize("rho", [1 + 1e-13, 1 + 1e-8, 1.0001, 1.0999, 1.1001, 2, 30])
def test_giant_fraction_against_bisection_in_sixty_digits(rho):
    with localcontext(prec=60):
        low, high = Decimal(0), Decimal(1)
        for _ in range(120):
            g = (low + high) / 2
            low, high = (g, high) if 1 - (-Decimal(rho) * g).exp() > g else (low, g)
    assert bredge.giant_fraction(rho) == pytest.approx(float(low), rel=1e-13, abs=0)


def test_no_giant_up_to_rho_one():
    assert bredge.giant_fraction(1) == bredge.giant_fraction(0.3) == 0
    assert bredge.LargeDegree(10, 0.1).bredge_cdf([0.999, 1]).tolist() == [0, 1]
    with pytest.raises(ValueError, match="0 < p c"):
        bredge.LargeDegree(10, 0)


@pytest.mark.parametrize("c", [3, 10, 160])
def test_densities_are_normalised_and_integrate_to_their_cdfs(c):
    limit = bredge.LargeDegree(c, 2 / c)
    a, density = limit.articulation_parametric(np.geomspace(1e-7, 8, 200_000))
    assert np.trapezoid(density, a) == pytest.approx(1, abs=1e-6)
    assert np.trapezoid(density[a < 0.3], a[a < 0.3]) == pytest.approx(
        limit.articulation_cdf(a[a < 0.3][-1]), abs=1e-6
    )
    assert quad(limit.bredge_density, 0, 1, points=[0.36], limit=200)[0] == pytest.approx(1, abs=1e-7)
    assert quad(limit.bredge_density, 0, 0.4)[0] == pytest.approx(limit.bredge_cdf(0.4), abs=1e-7)


def test_bredge_density_is_eq_35_as_printed():
    c, p, b = 10, 0.2, 0.45
    q, pi = 1 - p * bredge.giant_fraction(2), norm(1, c**-0.5).pdf

    def integrand(x):
        y = np.log(1 - (1 - b) / (1 - q ** (c * x))) / (c * np.log(q))
        return pi(x) * pi(y) / (c * abs(np.log(q)) * (b - q ** (c * x)))

    expected = quad(integrand, np.log(b) / (c * np.log(q)), 6)[0] / norm.cdf(c**0.5) ** 2
    assert bredge.LargeDegree(c, p).bredge_density(b) == pytest.approx(expected, rel=1e-8)


def test_approaches_population_dynamics():
    x, gaps = np.linspace(0, 1, 2001), []
    for c in 10, 40, 160:
        e, limit = (
            bredge.population_dynamics(bredge.poisson(c), 2 / c, samples=200_000, bins=2000, seed=0),
            bredge.LargeDegree(c, 2 / c),
        )
        gaps.append(
            [
                np.abs(e.articulation.cdf(x) - limit.articulation_cdf(x)).mean(),
                np.abs(e.bredge.cdf(x) - limit.bredge_cdf(x)).mean(),
            ]
        )
    assert (np.array(gaps[1:]) < np.array(gaps[:-1]) / 2).all()  # faster than the widths, which halve
