import warnings
from itertools import product

import awkward
import naive
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from samples import exhaustive, sample
from scipy.optimize import brentq
from shapes import path

import bredge
from bredge import Network, equations
from bredge.readers.gnutella import load_gnutella
from bredge.solvers.directed import reach
from bredge.solvers.directed.messages import two_way_edges

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")


def directed(pairs, n=None):
    return Network.from_edges(pairs, None if n is None else range(n), directed=True, parallel=True)


@st.composite
def digraphs(draw, most=14):
    """With two-way and parallel edges, and several strong components."""
    n, rng = draw(st.integers(2, most)), np.random.default_rng(draw(st.integers(0, 2**32)))
    return directed(rng.integers(n, size=(int(draw(st.floats(0.8, 3)) * n), 2)), n)


def by_removal(net, kept, present=None):
    graph = nx.MultiDiGraph([(u, v, e, {}) for e, (u, v) in enumerate(net.edges.tolist()) if kept[e]])
    graph.add_nodes_from(range(net.n_nodes) if present is None else np.flatnonzero(present).tolist())
    parts = list(nx.strongly_connected_components(graph))

    def splits(nodes, edges):
        return nx.number_strongly_connected_components(nx.restricted_view(graph, nodes, edges)) > len(parts)

    largest = [x for x in parts if len(x) == max(map(len, parts))]
    return {
        "giant": np.array([sum(i in x for x in largest) / max(len(largest), 1) for i in range(net.n_nodes)]),
        "articulation": np.array([splits([i], []) for i in range(net.n_nodes)]),
        "bredge": np.array([splits([], [(u, v, e)]) for e, (u, v) in enumerate(net.edges.tolist())], bool),
    }


def plain(net, p):
    """The equations as written, with every product over a mask of the edges. An edge on no loop is lost."""
    p = p * naive.on_a_loop(net)
    (i, j), nodes = net.edges.T, np.arange(net.n_nodes)[:, None]
    other = ~np.eye(net.n_edges, dtype=bool)

    def over(mask, factors):
        return np.where(mask, factors, 1).prod(axis=1)

    u, _ = equations.iterate(lambda u: 1 - over(i == nodes, 1 - p * u[j]), np.ones(net.n_nodes))
    v, _ = equations.iterate(lambda v: 1 - over(j == nodes, 1 - p * v[i]), np.ones(net.n_nodes))
    u_without = 1 - over((i == i[:, None]) & other, 1 - p * u[j])
    v_without = 1 - over((j == j[:, None]) & other, 1 - p * v[i])
    behind = over(j == nodes, 1 - p * v[i] * (1 - u_without)) - (1 - v)
    ahead = over(i == nodes, 1 - p * u[j] * (1 - v_without)) - (1 - u)
    return u * v, u * v - behind * ahead, naive.on_a_loop(net) * v[i] * u[j] * (1 - u_without * v_without)


@pytest.fixture(scope="module")
def directed_gnutella(gnutella):
    return load_gnutella(offline=True, directed=True)


@given(digraphs(most=25))
def test_the_locator_equals_removal_by_brute_force(net):
    kept = np.random.default_rng(0).random(net.n_edges) < 0.9
    found, expected = bredge.locate(net, kept), by_removal(net, kept)
    assert_array_equal(found.articulation, expected["articulation"])
    assert_array_equal(found.bredge, expected["bredge"])
    assert found.rank is None


def test_a_ring_and_a_two_way_line_of_a_million_nodes():
    order = np.random.default_rng(0).permutation(10**6)
    steps = np.column_stack([order, np.roll(order, 1)])
    ring = directed(steps)
    assert bredge.locate(ring).articulation.all() and bredge.locate(ring).bredge.all()
    assert bredge.message_passing(ring, [0.5, 1]).bredge.mean(axis=1).tolist() == [0, 1]
    assert bredge.percolation_threshold(ring) == 1
    line = bredge.locate(directed(np.concatenate([steps[1:], steps[1:, ::-1]])))
    assert line.articulation.sum() == 10**6 - 2 and line.bredge.all()


@pytest.mark.parametrize("percolation", ["bond", "site"])
def test_sampling_agrees_with_enumeration(percolation):
    net, p = directed([(0, 1), (1, 2), (2, 0), (2, 3), (3, 2), (3, 4), (4, 1), (0, 3), (4, 5)]), 0.7
    site, sums = percolation == "site", dict.fromkeys(["giant", "articulation", "bredge"], 0)
    for there in map(np.array, product([False, True], repeat=net.n_nodes if site else net.n_edges)):
        found = by_removal(net, there[net.edges].all(axis=1), there) if site else by_removal(net, there)
        sums = {name: x + np.prod(np.where(there, p, 1 - p)) * found[name] for name, x in sums.items()}
    given_there = {"giant": 1, "articulation": p if site else 1, "bredge": p * p if site else p}
    sampled = bredge.simulate(net, [p, 0], 2000, percolation=percolation, seed=0)
    for name, total in sums.items():
        error = getattr(sampled, f"{name}_error")[0]
        assert (np.abs(getattr(sampled, name)[0] - total / given_there[name]) <= 4 * error + 1e-12).all(), (
            name
        )
    assert not sampled.bredge[1].any()


@given(digraphs())
def test_messages_match_the_equations_as_written(net):
    p = [0.93, 0, 0.21, 1, 0.57]
    eigenvalues = np.linalg.eigvals(nx.to_numpy_array(nx.MultiDiGraph([(-1, 0), *net.edges.tolist()])))
    together = bredge.message_passing(net, p)
    for row, q in enumerate(p):
        if q < 1 and np.abs(q * eigenvalues - 1).min() < 0.005:
            continue  # the reference would take for ever; the next test goes there
        alone = bredge.message_passing(net, q)
        for name, expected in zip(("giant", "articulation", "bredge"), plain(net, q)):
            assert_allclose(getattr(together, name)[row], expected, rtol=0, atol=1e-8)
            assert_allclose(getattr(alone, name), expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize("excess", [-1e-3, -1e-7, 0, 1e-6, 1e-3])
def test_a_second_component_at_its_own_threshold(excess):
    """With two edges in and two out at each node, u = v = (2p − 1)/p². Node 12 is in neither giant."""
    dense = [(i, j) for i in range(7) for j in range(7) if i != j]
    critical = [(7 + i, 7 + (i + step) % 5) for i in range(5) for step in (1, 2)]
    p = 0.5 + excess
    result = bredge.message_passing(directed([*dense, *critical, (0, 12), (12, 7)]), p)
    assert result.giant[7] ** 0.5 == pytest.approx(max(2 * p - 1, 0) / p**2, abs=1e-8)
    assert result.giant[0] ** 0.5 == pytest.approx(brentq(lambda v: 1 - (1 - p * v) ** 6 - v, 0.1, 1))
    assert result.giant[12] == 0


@given(digraphs())
def test_the_threshold_is_the_inverse_of_the_leading_eigenvalue(net):
    graph = nx.MultiDiGraph(net.edges.tolist())
    parts = [nx.to_numpy_array(graph.subgraph(x)) for x in nx.strongly_connected_components(graph)]
    leading = max((np.abs(np.linalg.eigvals(x)).max() for x in parts), default=0)
    assert bredge.percolation_threshold(net) == pytest.approx(1 / leading if leading else np.inf, abs=1e-9)


@pytest.mark.parametrize("seed", sample(range(2), 0))
@pytest.mark.parametrize("kind", sample(["mostly two-way", "often one-way", "web"], "web"))
def test_networks_with_many_slow_spots(kind, seed):
    one_way = 0.03 if kind == "mostly two-way" else 0.3
    net = awkward.web(5000, seed=seed) if kind == "web" else awkward.street_map(5000, one_way, seed)
    p = np.arange(1, 21) / 20
    found = bredge.message_passing(net, p)
    assert found.converged.all() and (np.diff(found.giant, axis=0) > -1e-7).all()
    for row in 6, 10, 11:  # at 0.3 and 0.5 some spot is so near its threshold that the reference gives up
        expected = naive.directed_giant(net, p[row])
        assert_allclose(found.giant[row], expected, rtol=0, atol=1e-8)
        assert_allclose(bredge.message_passing(net, p[row]).giant, expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize("p", [0.45, 0.5, 0.5001, 0.75])
@pytest.mark.parametrize("size", [100, 3000])
def test_large_components_that_share_a_region_keep_their_own_thresholds(size, p):
    """Each has k edges in and k out at every node, so that u = v = 1 − (1 − p u)^k."""
    steps = {0: (1, 2, 5), 1: (1, 7), 2: (1,), 3: (1, 3)}  # for each ring
    rings = [(r * size + i, r * size + (i + x) % size) for r in steps for i in range(size) for x in steps[r]]
    found = bredge.message_passing(directed(rings + path(range(0, 4 * size, size))), p)
    for r, giant in enumerate(found.giant.reshape(4, size)):
        k = len(steps[r])
        u = brentq(lambda u, k=k: 1 - (1 - p * u) ** k - u, 1e-6, 1) if k * p > 1 else 0
        assert_allclose(giant**0.5, u, rtol=0, atol=1e-8 if u else 0)


@pytest.mark.parametrize("length", [1, 2, 3, 4])
def test_critical_loops_that_feed_each_other(length):
    triangles = [(3 * t + i, 3 * t + j) for t in range(length) for i in range(3) for j in range(3) if i != j]
    found = bredge.message_passing(directed(triangles + path(range(0, 3 * length, 3))), 0.5)
    assert found.converged and not found.giant.any()


@exhaustive  # a larger one of the awkward networks
def test_a_critical_spot_converges_beside_many_nodes_that_vanish():
    assert bredge.message_passing(awkward.network(7, 5000, directed=True), 0.5).converged


def test_a_separate_slow_spot_leaves_the_rest_to_sweeps(monkeypatch):
    sizes, newton = [], reach._System.newton
    monkeypatch.setattr(reach._System, "newton", lambda x, *rest: sizes.append(x.n_nodes) or newton(x, *rest))
    triangle = [(5000 + i, 5000 + j) for i in range(3) for j in range(3) if i != j]
    net = directed(bredge.erdos_renyi(5000, 3, directed=True, seed=0).edges.tolist() + triangle)
    bredge.message_passing(net, 0.5 + 1e-9)
    assert sizes == [3, 3]


def test_two_way_edges_are_warned_of():
    with pytest.warns(bredge.InputWarning, match=r"the 2 two-way edges \(50% of all\).*simulate does not"):
        bredge.message_passing(directed([(0, 1), (1, 2), (2, 1), (2, 0)]), 0.5)
    with warnings.catch_warnings(action="error"):
        bredge.message_passing(directed([(0, 1), (1, 2), (2, 0)]), 0.5)


@given(digraphs())
def test_two_way_edges_are_counted(net):
    edges = net.edges.tolist()
    assert two_way_edges(net) == sum([v, u] in edges for u, v in edges)


def test_the_threshold_of_long_loops():
    """Two loops of length L through one node double a path every L steps."""
    net = directed(path([0, *range(1, 2000), 0]) + path([0, *range(2000, 3999), 0]))
    assert bredge.percolation_threshold(net) == pytest.approx(0.5 ** (1 / 2000), abs=1e-11)


@pytest.mark.parametrize("seed", range(2))
def test_a_random_network_meets_its_closed_forms(seed):
    net, rho = bredge.erdos_renyi(100_000, 3, seed, directed=True), 3 * 0.6
    u = bredge.giant_fraction(rho)
    expected = u**2, u**2 - (np.exp(-rho * u * (1 - u)) - (1 - u)) ** 2, u**2 * (1 - u**2)
    for result in bredge.message_passing(net, 0.6), bredge.simulate(net, 0.6, 20, seed=0):
        means = [np.nanmean(x) for x in (result.giant, result.articulation, result.bredge)]
        assert_allclose(means, expected, atol=2 / 100_000**0.5)


def test_gnutella(directed_gnutella):
    net = directed_gnutella
    exact, messages = bredge.locate(net), bredge.locate(net, method="messages")
    assert (exact.articulation.sum(), exact.bredge.sum()) == (5357, 6673)
    assert (messages.articulation.sum(), messages.bredge.sum()) == (5356, 6671)
    assert bredge.percolation_threshold(net) == pytest.approx(0.27327764, abs=5e-9)
    result = bredge.message_passing(net, [0.5, 0.75])
    means = np.transpose([x.mean(axis=1) for x in (result.giant, result.articulation, result.bredge)])
    assert_allclose(
        means, [(0.07087894, 0.05027612, 0.05527300), (0.16873530, 0.08482457, 0.06189181)], atol=1e-8
    )


@pytest.mark.parametrize("n", [0, 3])
def test_networks_without_edges(n):
    net = directed([], n)
    for result in (
        bredge.message_passing(net, [0.5] * 4),
        bredge.simulate(net, [0.5] * 4, 2, seed=0),
        bredge.locate(net),
    ):
        assert not result.articulation.any() and not result.bredge.size


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda net: bredge.attack(net, "degree", seed=0), "attack"),
        (bredge.randomise, "randomise"),
        (bredge.degree_law, "a degree law"),
        (lambda net: bredge.population_dynamics(net, 0.5, seed=0), "a degree law"),
        (lambda net: bredge.cut_sizes(net, 0.5, seed=0), "cut_sizes"),
        (lambda net: bredge.message_passing(net, 0.5, break_off=True), "break_off"),
        (lambda net: equations.cavity(net, 0.5), "bredge.equations"),
    ],
)
def test_what_has_no_directed_meaning_refuses_by_name(call, name):
    with pytest.raises(ValueError, match=f"^{name} has no meaning for a directed network"):
        call(bredge.erdos_renyi(20, 2, directed=True, seed=0))


def test_directions_are_kept_only_when_asked(tmp_path):
    pairs = [(1, 2), (2, 1), (2, 3)]
    (tmp_path / "net").write_text("to,from\n2,1\n1,2\n3,2\n")
    for net in (
        bredge.read_network(tmp_path / "net", directed=True),
        bredge.as_network(nx.DiGraph(pairs), directed=True),
    ):
        assert (
            net.directed and net.labels[net.edges].tolist() == list(map(list, pairs)) and not any(net.dropped)
        )
        assert net.subgraph([True, False, True]).directed and net.undirected().n_edges == 2
    assert not bredge.as_network(nx.DiGraph(pairs)).directed
    two_way = bredge.as_network(nx.path_graph(3), directed=True)
    assert two_way.n_edges == 4 and "two-way" in two_way.notes[0]
    with pytest.raises(ValueError, match="lost its directions"):
        bredge.as_network(Network.from_edges(pairs), directed=True)
