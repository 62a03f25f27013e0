import naive
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal
from samples import sample
from scipy.optimize import brentq
from shapes import BOW_TIE, clique, geometric, long_path, networks, of, path

import bredge
from bredge import equations
from bredge.solvers.messages import newton, relax
from bredge.solvers.messages.patches import into_patches


def close(actual, expected, atol=1e-8):
    assert_allclose(actual, expected, rtol=0, atol=atol)


def plain(net, p):
    g = equations.cavity(net, p)
    return equations.giant(net, p, g), equations.articulation(net, p, g), equations.bredge(g)


def regular_message(k, p):
    """Eq. 4 on a k-regular graph is one equation."""
    if p * (k - 1) <= 1:
        return 0.0
    return brentq(lambda g: -np.expm1((k - 1) * np.log1p(-p * g)) / g - 1, 1e-30, 1, xtol=1e-16)


@given(networks())
def test_matches_the_equations_as_printed(net):
    p = [0.93, 0, 0.21, 1, 0.62, 0.43]
    together = bredge.message_passing(net, p)
    for row, q in enumerate(p):
        alone = bredge.message_passing(net, q)
        for name, expected in zip(("giant", "articulation", "bredge"), plain(net, q)):
            close(getattr(together, name)[row], expected)
            close(getattr(alone, name), expected)


@pytest.mark.parametrize("percolation", ["bond", "site"])
@pytest.mark.parametrize("seed", range(3))
def test_exact_on_trees(seed, percolation):
    net = bredge.as_network(nx.random_labeled_tree(7, seed=seed))
    result = bredge.message_passing(net, 0.6, percolation=percolation, break_off=True)
    exact = naive.enumeration(net, 0.6, percolation)
    for name in "articulation", "bredge", "rank":
        close(getattr(result, name), exact[name], 1e-13)
    assert not result.giant.any()


@pytest.mark.parametrize("percolation", ["bond", "site"])
def test_agrees_with_sampling_on_a_large_random_network(percolation):
    net = bredge.erdos_renyi(20_000, 3, seed=0)
    theory = bredge.message_passing(net, 0.6, percolation=percolation, break_off=True)
    sampled = bredge.simulate(net, 0.6, 500, percolation=percolation, break_off=True, seed=0)
    for name in "giant", "articulation", "bredge", "node_loss", "edge_loss", "rank":
        difference, error = getattr(theory, name) - getattr(sampled, name), getattr(sampled, name + "_error")
        # The mean of 20,000 squared errors is known to a few per cent.
        assert np.mean(difference**2) / np.mean(error**2) == pytest.approx(1, abs=0.1), name


@given(networks(most=8))
def test_edge_loss_matches_the_size_messages_as_printed(net):
    close(bredge.message_passing(net, 0.97, break_off=True).edge_loss, naive.edge_loss(net, 0.97), 1e-7)


def test_break_off_tells_a_leaf_from_a_province():
    net = of([*clique(4), (0, 4), *path([1, 5, 6, 7, 8]), (9, 10)])
    result = bredge.message_passing(net, [1, 0, 0.3, 0.5], break_off=True)
    close(result.edge_loss[0], [0] * 6 + [1, 4, 3, 2, 1, 0])
    close(result.node_loss[0], [1, 4, 0, 0, 0, 3, 2, 1, 0, 0, 0])
    close(result.rank[0], bredge.locate(net).rank)
    assert not result.edge_loss[1:].any()
    assert {"node_loss", "rank"} < set(result.nodes()) and "edge_loss" in result.edges()


@pytest.mark.parametrize(
    ("p", "means"),
    [
        (0.1, (0.04067565, 0.10550402, 0.98957169)),
        (0.3, (0.52664332, 0.17616068, 0.43727992)),
        (0.75, (0.87329563, 0.19009034, 0.23275924)),
    ],
)
def test_gnutella_means(gnutella, p, means):
    result = bredge.message_passing(gnutella, p)
    close([result.giant.mean(), result.articulation.mean(), result.bredge.mean()], means)


def test_gnutella_just_above_the_threshold(gnutella):
    result = bredge.message_passing(gnutella, [0.086, 0.0882, 0.2, 0.9])
    assert (result.bredge[0] == 1).all()
    close(result.bredge[1], plain(gnutella, 0.0882)[2])


@pytest.mark.parametrize("excess", [-1e-3, -1e-7, 0, 1e-9, 1e-6, 1e-4, 1.1e-3, 1e-2])
def test_a_second_component_at_its_own_threshold(excess):
    """Steps are tiny there long before the messages are right."""
    p = 0.5 + excess
    result = bredge.message_passing(of(clique(7) + clique(4, first=7)), p)
    close(result.giant[0], 1 - (1 - p * regular_message(6, p)) ** 6)
    close(result.giant[7], 1 - (1 - p * regular_message(3, p)) ** 3)


@pytest.mark.parametrize("excess", [-1e-3, -1e-6, 0, 1e-6, 1e-3])
def test_an_irregular_component_at_its_threshold(excess):
    """In K(3, 5), messages obey x = 1 − (1 − p y)⁴ and y = 1 − (1 − p x)², so p_c² = 1/8."""
    p = 8**-0.5 + excess

    def gain(x):
        return -np.expm1(4 * np.log1p(-p * p * x * (2 - p * x))) / x - 1

    x = brentq(gain, 1e-30, 1, xtol=1e-16) if excess > 0 else 0
    result = bredge.message_passing(nx.complete_bipartite_graph(3, 5), [p, 0.1, 0.7, 0.9])
    close(result.giant[0, -1], 1 - (1 - p * x) ** 3)


def test_a_critical_region_fed_through_a_long_chain():
    """A faint input h makes messages of order √h, here about 1e-5, that plain sweeps would never reach."""
    net = of(clique(8) + clique(4, first=8) + path([0, *range(12, 42), 8]))
    h = 0.5**31 * (1 - (1 - 0.5 * regular_message(7, 0.5)) ** 7)
    # Averaged over the twelve arcs of the clique, g = g − g²/4 + h/4, to leading order.
    close(bredge.message_passing(net, 0.5).giant[8:12], 1.5 * h**0.5)


def test_lattice_with_many_slow_modes():
    net = bredge.square_lattice(20)
    p = bredge.percolation_threshold(net) + np.array([0.0011, 0.01, 0.1, -0.0011])
    result = bredge.message_passing(net, p)
    for row in range(4):
        close(result.bredge[row], plain(net, p[row])[2])


@pytest.mark.parametrize("seed", sample(range(3), 0))
def test_dense_spots_near_their_own_thresholds_get_sweeps_of_their_own(seed, monkeypatch):
    net, p = geometric(6000, seed), [0.12, 0.16, 0.2, 0.27]
    expected = [plain(net, q)[2] for q in p]
    patched = []
    monkeypatch.setattr(relax, "into_patches", lambda *given: patched.append(1) or into_patches(*given))
    close(bredge.message_passing(net, p).bredge, expected)
    close(bredge.message_passing(net, p[1]).bredge, expected[1])
    assert patched


@pytest.mark.parametrize("excess", [-1e-4, 1e-5, 1e-3])
def test_a_critical_spot_inside_a_large_quiet_component(excess):
    """A stretched ladder percolates much later than the clique, whose messages hardly reach it."""
    ladder = nx.circular_ladder_graph(1500)
    sparse = [e for n, (u, v) in enumerate(ladder.edges) for e in path([u, 3000 + n, v])]
    net = of([*sparse, *clique(4, first=7500), *path([0, *range(7504, 7564), 7500])])
    p = 0.5 + excess
    close(bredge.message_passing(net, p).giant[7501], 1 - (1 - p * regular_message(3, p)) ** 3)


def test_warns_and_says_which_p_did_not_converge(monkeypatch):
    monkeypatch.setattr(newton, "MAX_STEPS", 2)
    with pytest.warns(bredge.ConvergenceWarning, match="p = 0.5000001$"):
        result = bredge.message_passing(of(clique(4)), [0.9, 0.5000001])
    assert result.converged.tolist() == [True, False]


@pytest.mark.parametrize("n", [0, 3])
@pytest.mark.parametrize("p", [0.5, [], [0, 0.2, 0.5, 1]])
def test_networks_without_edges(n, p):
    for result in (
        bredge.message_passing(of([], n), p, break_off=True),
        bredge.simulate(of([], n), p, 2, break_off=True, seed=0),
    ):
        assert result.articulation.shape == (*np.shape(p), n) and not result.articulation.any()
        assert result.bredge.shape == (*np.shape(p), 0)
        assert len(result.nodes()) == n * np.size(p) and result.edges().empty


@pytest.mark.parametrize("closed", [False, True])
def test_a_million_nodes_in_a_line_or_ring(closed):
    net, p = long_path(10**6, closed), np.array([0, 0.5, 0.9999, 1])
    result, looped = bredge.message_passing(net, p), (p == 1) & closed
    assert (result.giant == looped[:, None]).all() and (result.bredge != looped[:, None]).all()
    close(result.articulation[:, net.degrees == 2].T - p**2 * ~looped, 0, 1e-15)


def test_long_chains_between_branch_nodes():
    length = 100_000
    net = of([e for k in range(3) for e in path([0, *range(2 + k * length, 1 + (k + 1) * length), 1])])
    p = 0.9 ** (1 / length)
    g = regular_message(3, p**length)
    close(bredge.message_passing(net, p).bredge, 1 - g * g * p ** (length - 1))
    assert bredge.percolation_threshold(net) == pytest.approx(0.5 ** (1 / length), abs=1e-13)


def test_a_hub_of_degree_100_000():
    """In a windmill the hub sends x, and gets p x back along each of its arcs."""
    k = 100_000
    net = of([(0, i) for i in range(1, k + 1)] + [(i, i + 1) for i in range(1, k, 2)])
    p = [0.01, 0.023, 0.5, 1]
    result = bredge.message_passing(net, p)
    for row, q in enumerate(p):
        x = regular_message(k, q**3) if q < 1 else 1
        close(result.bredge[row], 1 - q * q * x * x)
        close(result.articulation[row, 0], 1 - (1 - q + q**3 * x) ** k)


@pytest.mark.parametrize("p", [-0.1, 1.01, np.nan, np.inf, [0.5, 2], "0.5", None, [[0.5]], 1j])
@pytest.mark.parametrize("solver", [bredge.message_passing, bredge.simulate, bredge.population_dynamics])
def test_bad_p(solver, p):
    with pytest.raises(ValueError, match=r"^p must"):
        solver(BOW_TIE, p)


@pytest.mark.parametrize("solver", [bredge.message_passing, bredge.simulate])
def test_a_result_too_large_for_memory_is_refused(solver):
    with pytest.raises(MemoryError, match="GB"):
        solver(long_path(10**6), np.linspace(0, 1, 10**6))


def test_tables_go_by_label():
    result = bredge.message_passing([("NA", "007"), ("007", "x")], [0.5, 0.1])
    assert result.nodes().query("node == '007'")[["p", "articulation"]].round(12).to_numpy().tolist() == [
        [0.5, 0.25],
        [0.1, 0.01],
    ]
    assert result.edges().iloc[1].tolist() == ["007", "x", 0.5, 1]


def test_the_number_of_threads_changes_nothing(monkeypatch):
    net, p, runs = bredge.erdos_renyi(2000, 3, seed=0), np.linspace(0, 1, 30), []
    for threads in 1, 3:
        monkeypatch.setenv("NUMBA_NUM_THREADS", str(threads))
        ensemble = bredge.population_dynamics(net, p, population=1000, samples=1000, seed=0)
        runs.append(
            [
                bredge.message_passing(net, p).bredge,
                bredge.simulate(net, p, 20, seed=0).giant,
                ensemble.bredge.density,
            ]
        )
    for one, other in zip(*runs):
        assert_array_equal(one, other)


def cover(net, clones, seed):
    """Each edge joins the clones of its two ends by a random permutation. Its copies are consecutive."""
    rng = np.random.default_rng(seed)
    pairs = [(i * clones + np.arange(clones), j * clones + rng.permutation(clones)) for i, j in net.edges]
    return bredge.Network(
        np.arange(net.n_nodes * clones), np.concatenate([np.column_stack(x) for x in pairs])
    )


@pytest.mark.parametrize("seed", sample(range(3), 1))
def test_on_any_graph_messages_are_exact_for_its_many_shuffled_clones(seed):
    """Allard and Hébert-Dufresne, arXiv:1906.10377. The karate club is full of triangles."""
    net, clones, p = bredge.as_network(list(nx.karate_club_graph().edges)), 3000, [0.1, 0.3, 0.5, 0.7, 0.9]
    messages = bredge.message_passing(net, p)
    on_cover = bredge.simulate(cover(net, clones, seed), p, 60, seed)
    on_itself = bredge.simulate(net, p, 20_000, seed)
    for name in "giant", "articulation", "bredge":
        over_clones = np.nanmean(getattr(on_cover, name).reshape(len(p), -1, clones), axis=2)
        close(over_clones, getattr(messages, name), atol=0.01)
        assert np.abs(getattr(on_itself, name) - getattr(messages, name)).max() > 0.05  # the control
