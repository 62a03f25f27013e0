"""An error allows for an event that no sample showed, and is 0 only where the value is certain."""

import networkx as nx
import numpy as np
import pytest

import bredge
from bredge.solvers.sampling.unseen import Unseen

NAMES = "giant", "articulation", "bredge", "node_loss", "edge_loss"
CLIQUE_WITH_A_TAIL = bredge.as_network(nx.lollipop_graph(12, 2))


def with_clumps(directed):
    """Cliques that hang on a ring by three edges each, so that a rare break-off is large."""
    graph = nx.circulant_graph(30, [1, 2])
    for first in range(30, 78, 8):
        graph.update(nx.complete_graph(range(first, first + 8)))
        graph.add_edges_from((first + i, (first + 7 * i) % 30) for i in range(4))
    return bredge.as_network(graph.to_directed() if directed else graph, directed=directed)


@pytest.mark.parametrize(("percolation", "directed"), [("bond", False), ("site", False), ("bond", True)])
def test_few_values_lie_beyond_four_errors(percolation, directed, monkeypatch):
    def run(samples, seed):
        return bredge.simulate(net, 0.8, samples, seed, percolation=percolation, break_off=True)

    def share_beyond():
        runs = [run(100, seed) for seed in range(8)]
        off = [
            abs(getattr(x, y) - getattr(long, y)) > 4 * getattr(x, f"{y}_error") for x in runs for y in NAMES
        ]
        return np.concatenate(off).mean()

    net = with_clumps(directed)
    long = run(4000, 99)
    assert share_beyond() < 0.005
    monkeypatch.setattr(Unseen, "sizes", lambda self, p, losses: dict.fromkeys(self.is_open, 0.0))
    assert share_beyond() > 0.05  # the control: plain errors


def test_a_bredge_that_was_never_seen_has_an_error_and_so_has_its_mean():
    clique = bredge.simulate(nx.complete_graph(12), 0.9, 100, seed=0)
    assert not clique.bredge.any() and (clique.bredge_error == 0.01).all()
    assert clique.means().bredge_error[0] == pytest.approx(0.01)
    assert clique._noise["bredge"] == 0  # which is what we subtract in measuring message passing


def test_only_what_is_certain_has_no_error():
    found = bredge.simulate(CLIQUE_WITH_A_TAIL, [0.9, 1], 100, seed=0, break_off=True)
    for name in "articulation", "node_loss", "rank":
        assert np.flatnonzero(getattr(found, f"{name}_error")[0] == 0).tolist() == [13]  # the leaf
    assert ((found.bredge_error[0] == 0) == bredge.locate(CLIQUE_WITH_A_TAIL).bredge).all()
    assert found.giant_error[0].all() and found.edge_loss_error[0].all()
    assert not any(getattr(found, f"{name}_error")[1].any() for name in NAMES)


def test_a_tie_for_the_largest_component_is_left_to_chance_even_at_p_1():
    pairs = [(i, i + 1) for i in range(0, 40, 2)]
    found = bredge.simulate(bredge.Network.from_edges(pairs, range(41)), 1, 5, seed=0)
    assert found.giant_error[:40].all() and not found.giant_error[40]


def test_what_lies_on_no_directed_loop_is_certain():
    net = bredge.Network.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)], directed=True)
    found = bredge.simulate(net, 0.1, 200, seed=0)
    assert (found.bredge_error > 0).tolist() == (found.articulation_error > 0).tolist() == [1, 1, 1, 0, 0]
