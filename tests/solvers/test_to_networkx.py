"""Results go back onto a graph, and from there into files."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import bredge
from bredge.tables.analysis import analyse
from bredge.tables.spreadsheets import write_csv

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
PAIRS = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("c", "d"), ("d", "c")]


@pytest.mark.parametrize("format", ["gexf", "graphml"])
@pytest.mark.parametrize("parallel", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_everything_survives(tmp_path, directed, parallel, format):
    net = bredge.Network.from_edges(PAIRS, "abcde", directed=directed, parallel=parallel)
    net = replace(net, positions=np.arange(10.0).reshape(5, 2))
    result = bredge.simulate(net, [0.3, 0.8], 200, seed=0, break_off=True)
    graph = result.to_networkx(0.1 + 0.7)
    assert (graph.is_directed(), graph.is_multigraph(), graph.size()) == (directed, parallel, net.n_edges)

    getattr(nx, f"write_{format}")(graph, tmp_path / "net")
    read = getattr(nx, f"read_{format}")(tmp_path / "net")
    expected = result.nodes().query("p == 0.8").set_index("node").drop(columns=["p", "degree"])
    found = pd.DataFrame.from_dict(dict(read.nodes), orient="index")
    np.testing.assert_allclose(found[expected.columns], expected)
    np.testing.assert_allclose(found[["x", "y"]], net.positions)
    for name in "bredge", "bredge_error", "edge_loss", "edge_loss_error":
        assert sorted(x for *_, x in read.edges(data=name)) == sorted(getattr(result, name)[1])


def test_p_is_needed_only_if_there_are_several():
    assert bredge.message_passing(PAIRS, 0.5).to_networkx().edges["d", "c"] == {"bredge": 1}
    assert bredge.message_passing(PAIRS, [0.5]).to_networkx().graph["p"] == 0.5
    for p in None, 0.6:
        with pytest.raises(ValueError, match=r"0\.5, 0\.7"):
            bredge.message_passing(PAIRS, [0.5, 0.7]).to_networkx(p)


def test_the_tables_match_the_graph_that_networkx_reads(collection, tmp_path):
    graph, net = nx.read_gexf(collection / "yeast.gexf"), bredge.read_network(collection / "yeast.gexf")
    tables = analyse(net, 0.5, 5, 0, 0.1)
    write_csv(tables["edges"], tmp_path / "edges.csv")
    edges = pd.read_csv(tmp_path / "edges.csv", dtype=str)
    assert len(edges) == 6646 and all(map(graph.has_edge, edges.source_id, edges.target_id))
    assert [graph.nodes[x]["label"] for x in tables["nodes"].id] == tables["nodes"].node.tolist()
    result = bredge.message_passing(net, 0.5).to_networkx()
    assert set(nx.relabel_nodes(result, dict(result.nodes(data="id")))) == set(graph)
    nx.write_gexf(result, tmp_path / "again.gexf")
    assert set(nx.read_gexf(tmp_path / "again.gexf")) == set(graph)


def test_ids_that_are_the_labels_get_no_column(tmp_path):
    nx.write_gexf(nx.path_graph(3), tmp_path / "net")
    assert "id" not in bredge.message_passing(bredge.read_network(tmp_path / "net"), 0.5).nodes()
