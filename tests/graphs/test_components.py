import awkward
import networkx as nx
import numpy as np
import pytest

import bredge
from bredge.graphs.components import component_labels


@pytest.mark.parametrize("seed", range(12))
def test_components_are_those_of_networkx_in_the_order_of_their_lowest_nodes(seed):
    rng = np.random.default_rng(seed)
    whole = awkward.network(seed, 300)
    edges = rng.permutation(whole.n_nodes)[whole.edges][rng.random(whole.n_edges) < seed / 11]
    graph = nx.empty_graph(whole.n_nodes)
    graph.add_edges_from(edges.tolist())
    labels = component_labels(bredge.Network(np.arange(whole.n_nodes), edges))
    found = [set(np.flatnonzero(labels == label)) for label in range(labels.max() + 1)]
    assert found == sorted(nx.connected_components(graph), key=min)
