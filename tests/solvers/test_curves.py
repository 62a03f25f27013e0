import numpy as np
import pytest
from scipy.stats import binom

import bredge

P = np.linspace(0, 1, 21)


@pytest.mark.parametrize("k", range(6))
def test_a_finite_cluster_node_needs_two_edges(k):
    np.testing.assert_allclose(bredge.finite_cluster_curve(P, k), binom.sf(1, k, P), atol=1e-15)
    np.testing.assert_allclose(bredge.articulation_curve(P, [], trees=k), binom.sf(1, k, P), atol=1e-15)


def test_the_peaks_that_the_paper_predicts():
    assert bredge.articulation_curve(0.5, [2, 2]) == 0.1875
    assert bredge.articulation_curve(0.5, [2, np.inf]) == 0.125
    assert bredge.bredge_curve(0.5, 2, 2) == 0.75
    assert bredge.bredge_curve(0.5, 2, np.inf) == 0.5


def test_curves_are_reached_when_the_second_neighbours_are_safe():
    clique = [(i, j) for i in range(60) for j in range(i)]
    local = [("i", "j"), ("i", "k"), ("i", "leaf"), ("j", 0), ("k", 1), ("k", 2)]
    result = bredge.message_passing(local + clique, 0.6)
    assert result.articulation[0] == pytest.approx(bredge.articulation_curve(0.6, [2, 3], trees=1))
    assert result.bredge[3] == pytest.approx(1 - 0.6 * 0.6 * (1 - 0.4**2))


def test_bad_degrees():
    with pytest.raises(ValueError, match="whole numbers"):
        bredge.finite_cluster_curve(0.5, -1)
    with pytest.raises(ValueError, match="at least 1"):
        bredge.bredge_curve(0.5, 0, 2)
