from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from types import SimpleNamespace

import igraph
import naive
import numpy as np
import psutil
import pytest
from hypothesis import given
from numpy.testing import assert_array_equal
from samples import exhaustive
from shapes import BOW_TIE, long_path, networks, of

import bredge
from bredge._random import stream, uniform

QUANTITIES = "giant", "articulation", "bredge", "node_loss", "edge_loss", "rank"
LOOPY = of([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2), (4, 5), (1, 3)], 7)


def check_one_realisation(net, p, seed, site):
    result = bredge.simulate(net, p, samples=1, seed=seed, percolation="site" if site else "bond")
    drawn = uniform(stream(seed, 0), np.arange(net.n_nodes if site else net.n_edges))
    for level in np.flatnonzero(p > 0):
        present = drawn < p[level] if site else np.ones(net.n_nodes, bool)
        kept = present[net.edges].all(axis=1) if site else drawn < p[level]
        graph = igraph.Graph(net.n_nodes, net.edges[kept])
        assert np.flatnonzero(result.articulation[level] == 1).tolist() == sorted(graph.articulation_points())
        assert_array_equal(np.isnan(result.articulation[level]), ~present)
        assert np.flatnonzero(result.bredge[level, kept]).tolist() == sorted(graph.bridges())
        component = np.array(graph.connected_components().membership)
        apart = component[net.edges[:, 0]] != component[net.edges[:, 1]]
        assert_array_equal(result.bredge[level, ~kept], np.nan if site else apart[~kept])
        members = component[result.giant[level] == 1]
        assert len(members) == np.bincount(component[present]).max(initial=0) and len(set(members)) <= 1


@pytest.mark.parametrize("site", [False, True])
@given(networks(most=25))
def test_each_realisation_equals_igraph_at_every_level(site, net):
    for seed, levels in enumerate([3, 30]):
        check_one_realisation(net, np.linspace(0, 1, levels), seed, site)


@pytest.mark.parametrize(
    "net",
    [bredge.erdos_renyi(3000, 4, seed=0), bredge.square_lattice(50), bredge.small_world(2000, seed=0)],
    ids=repr,
)
def test_realisations_of_larger_networks(net):
    check_one_realisation(net, np.linspace(0, 0.9, 40), 1, False)


def test_a_realisation_of_gnutella(gnutella):
    check_one_realisation(gnutella, np.linspace(0, 1, 11), 1, False)


@given(networks(most=9))
def test_direct_removal_equals_removing_each_in_turn(net):
    kept = uniform(stream(0, 0), np.arange(net.n_edges)) < 0.7
    expected = naive.removal(naive.graph(net, kept), net.edges.tolist(), net.n_nodes)
    found = bredge.simulate(net, 0.7, samples=1, break_off=True, seed=0)
    for name in QUANTITIES[1:]:
        assert_array_equal(getattr(found, name), expected[name], name)


@pytest.mark.parametrize("percolation", ["bond", "site"])
@given(networks(most=25))
def test_a_search_for_each_p_counts_the_same_as_one_pass_for_all_ties_included(percolation, net):
    p = [0.1, 0.25, 0.5, 0.9]
    together = bredge.simulate(net, p, 10, percolation=percolation, seed=0)
    for row, q in enumerate(p):
        alone = bredge.simulate(net, q, 10, percolation=percolation, seed=0)
        for name in QUANTITIES[:3]:
            assert_array_equal(getattr(together, name)[row], getattr(alone, name), name)


@pytest.mark.parametrize("percolation", ["bond", "site"])
def test_means_agree_with_enumeration(percolation):
    p = [0.7, 0.35]
    result = bredge.simulate(LOOPY, p, 5000, percolation=percolation, break_off=True, seed=0)
    for row, q in enumerate(p):
        for name, exact in naive.enumeration(LOOPY, q, percolation).items():
            error = getattr(result, name + "_error")[row]
            assert (np.abs(getattr(result, name)[row] - exact) <= 4 * error + 1e-12).all(), name


@pytest.mark.parametrize("percolation", ["bond", "site"])
def test_two_standard_errors_cover_95_per_cent(percolation):
    exact = naive.enumeration(BOW_TIE, 0.6, percolation)
    runs = [bredge.simulate(BOW_TIE, 0.6, 250, seed, percolation=percolation) for seed in range(300)]
    for name, item in ("articulation", 2), ("bredge", 0), ("giant", 4):
        off = [
            abs(getattr(r, name)[item] - exact[name][item]) / getattr(r, name + "_error")[item] for r in runs
        ]
        assert np.mean(np.array(off) < 1.96) == pytest.approx(0.95, abs=3 * (0.95 * 0.05 / 300) ** 0.5)


def test_the_ends_are_certain():
    result, exact = bredge.simulate(LOOPY, [1, 0], 10, seed=0), bredge.locate(LOOPY)
    assert_array_equal(result.bredge, [exact.bredge, np.ones(8)])
    assert_array_equal(result.articulation, [exact.articulation, np.zeros(7)])
    assert not result.bredge_error.any()


def test_a_ring_of_a_million_nodes():
    result = bredge.simulate(long_path(10**6, closed=True), [0.5, 1], 2, seed=0)
    assert result.bredge.mean(axis=1).tolist() == [1, 0]


def test_one_p_does_not_depend_on_the_others():
    alone, among = (
        bredge.simulate(LOOPY, 0.5, 50, seed=0),
        bredge.simulate(LOOPY, [0.9, 0.5, 0.1, 0.5], 50, seed=0),
    )
    for name in QUANTITIES[:3]:
        assert_array_equal(getattr(among, name)[[1, 3]], [getattr(alone, name)] * 2)


def check_executor(executor):
    net, options = bredge.erdos_renyi(300, 2.5, seed=0), {"p": [0.3, 0.8], "samples": 200, "break_off": True}
    here, there = (
        bredge.simulate(net, seed=0, **options),
        bredge.simulate(net, executor=executor, batch_size=3, seed=0, **options),
    )
    assert here.nodes().equals(there.nodes()) and here.edges().equals(there.edges())


def test_thread_and_process_executors():
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(2, get_context("spawn")) as processes:
        check_executor(threads)
        check_executor(processes)


@exhaustive
def test_a_dask_cluster():
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        check_executor(client.get_executor())


@pytest.mark.parametrize(
    "arguments", [{"samples": 0}, {"samples": 2.5}, {"seed": -1}, {"percolation": "edge"}]
)
def test_bad_arguments(arguments):
    with pytest.raises(ValueError, match=f"^{next(iter(arguments))} must"):
        bredge.simulate(BOW_TIE, 0.5, **arguments)


@pytest.mark.parametrize("options", [{}, {"percolation": "site"}, {"break_off": True}], ids=str)
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("p", [[0.5], [0.3, 0.5]], ids=str)
@pytest.mark.parametrize("n", [0, 1, 3])
def test_a_network_without_edges_or_nodes(n, p, directed, options):
    net = bredge.Network(np.arange(n), np.zeros((0, 2), int), directed=directed)
    found = bredge.simulate(net, p, 10, seed=0, **options)
    assert found.articulation.shape == (len(p), n) and found.bredge.shape == (len(p), 0)
    assert not np.nansum(found.articulation) and found.means().bredge.isna().all()


def test_the_totals_of_the_groups_count_towards_the_memory(monkeypatch):
    net, p = bredge.as_network([(0, 1)]), np.linspace(0, 1, 1000)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=10**7))
    assert bredge.simulate(net, p, 2, seed=0).bredge.all()
    with pytest.raises(MemoryError, match="1,000 values of p"):
        bredge.simulate(net, p, 512, seed=0)
