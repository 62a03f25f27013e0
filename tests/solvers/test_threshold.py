import naive
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy import sparse
from scipy.sparse.linalg import eigs, eigsh
from shapes import clique, long_path, networks, of

import bredge


@given(networks())
def test_is_the_inverse_of_the_leading_non_backtracking_eigenvalue(net):
    if nx.is_forest(naive.graph(net)):
        assert bredge.percolation_threshold(net) == np.inf
    else:
        leading = np.abs(np.linalg.eigvals(naive.non_backtracking(net).toarray())).max()
        assert bredge.percolation_threshold(net) == pytest.approx(1 / leading, abs=1e-9)


@pytest.mark.parametrize(
    "net",
    [bredge.erdos_renyi(3000, 1.5, seed=0), bredge.square_lattice(30), bredge.small_world(2000, seed=0)],
    ids=repr,
)
def test_larger_networks(net):
    leading = eigs(naive.non_backtracking(net), 1, which="LR", v0=np.ones(2 * net.n_edges), ncv=60)[0][0].real
    assert bredge.percolation_threshold(net) == pytest.approx(1 / leading, abs=1e-10)


def test_a_small_dense_component_decides():
    net = of([*bredge.erdos_renyi(5000, 3, seed=0).edges.tolist(), *clique(6, first=5000)])
    assert bredge.percolation_threshold(net) == pytest.approx(1 / 4, abs=1e-10)


def test_special_cases():
    assert bredge.percolation_threshold(of([])) == bredge.percolation_threshold(long_path(1000)) == np.inf
    assert bredge.percolation_threshold(long_path(1000, closed=True)) == 1
    assert bredge.percolation_threshold(nx.random_regular_graph(4, 500, seed=0)) == pytest.approx(
        1 / 3, abs=1e-12
    )


def test_gnutella(gnutella):
    assert bredge.percolation_threshold(gnutella) == pytest.approx(0.08711367, abs=5e-9)


def test_degree_laws():
    assert bredge.percolation_threshold(bredge.poisson(2)) == pytest.approx(0.5, abs=1e-14)
    assert bredge.power_law(3).threshold == pytest.approx(0.0986, abs=5e-5)
    assert bredge.power_law(3, k_max=1000).threshold == pytest.approx(0.1102, abs=5e-5)


@pytest.mark.parametrize("shape", [(2, 1000), (40, 40), (7, 150)])
def test_networks_with_a_small_spectral_gap(shape):
    """By the Ihara–Bass identity, 1 − pA + p²(D − 1) becomes singular at the threshold."""
    grid = nx.grid_2d_graph(*shape)
    adjacency = nx.to_scipy_sparse_array(grid, dtype=float)
    p = bredge.percolation_threshold(grid)

    def lowest(p):
        matrix = sparse.diags_array(1 + p * p * (adjacency.sum(axis=1) - 1)) - p * adjacency
        return eigsh(matrix.tocsc(), 1, sigma=-1e-3)[0][0]

    assert lowest(p + 1e-10) < 0 < lowest(p - 1e-10)
