import networkx as nx
import pandas as pd
import pytest

import bredge

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
MTX = "%%MatrixMarket matrix coordinate pattern symmetric\n% remark\n"


def read(tmp_path, content, encoding="utf-8"):
    (tmp_path / "net").write_bytes(content.encode(encoding))
    return bredge.read_network(tmp_path / "net")


def test_every_file_of_the_collection_gives_its_counts(collection):
    index = pd.read_csv(collection / "INDEX.tsv", sep="\t")
    for row in index.itertuples():
        net = bredge.read_network(collection / row.file)
        found = bredge.locate(net)
        counts = net.n_nodes, net.n_edges, found.bredge.sum(), found.articulation.sum()
        assert counts == (row.nodes, row.edges, row.bridges, row.articulation_points), row.file


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "generate", [nx.generate_gml, nx.generate_graphml, nx.generate_gexf, nx.generate_pajek]
)
def test_what_networkx_writes(tmp_path, generate, encoding):
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(
        [("NA", "007", 2), ("007", "NA", 3), ("Doe, Zoë", "C# <&>", 2), ("NA", "NA", 2)]
    )
    graph.add_node("alone")
    net = read(tmp_path, "\r\n".join(generate(graph)), encoding)
    assert net.labels.tolist() == list(graph) and net.edges.tolist() == [[0, 1], [2, 3]]
    assert net.dropped == (4, 4, 1, 1)


@pytest.mark.parametrize(
    ("content", "labels", "edges"),
    [
        (MTX + "3 3 1\n2 1\n", [1, 2, 3], [[1, 0]]),
        ("%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.0\n3 1 -1e3\n", [1, 2, 3], [[2, 0]]),
        (
            "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n",
            ["left:1", "right:1", "right:2"],
            [[0, 1]],
        ),
        ("%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n", [1, 2], [[0, 1]]),
        ("% remark\n*Network x\n*vertices 3\n*Edgeslist\n1 2 3\n", [1, 2, 3], [[0, 1], [0, 2]]),
        ('*Vertices 2\n1 "a b" 0.1\n2 "a b"\n*Matrix\n0 1\n0 0\n', ["a b (1)", "a b (2)"], [[0, 1]]),
        (
            "graph [ node [ id 5 label 007 ] node [ id 9 ] edge [ source 9 target 5 ] ]",
            ["007", "9"],
            [[0, 1]],
        ),
        (
            'graph [ node [ id 1 label "é" ] node [ id 2 ]' + " edge [ source 1 target 2 ]" * 2 + "]",
            ["é", "2"],
            [[0, 1]],
        ),
        (
            '<graphml><key id="d" attr.name="name"/><graph><node id="n0"><data key="d">Ann</data></node>'
            '<node id="n1"/><edge source="n0" target="n1"><data key="d">tie</data></edge></graph></graphml>',
            ["Ann", "n1"],
            [[0, 1]],
        ),
    ],
)
def test_dialects(tmp_path, content, labels, edges):
    net = read(tmp_path, content)
    assert (net.labels.tolist(), net.edges.tolist()) == (labels, edges)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (MTX + f"{10**12} {10**12} 1\n1 2\n", "limit"),
        (f"*Vertices {10**12}\n", "limit"),
        (MTX + "3 3 2\n1 2\n", "declares 2 entries, but there are 1"),
        (MTX + "3 3 1\n1 4\n", "line 4"),
        (MTX + "3 3\n", "line 3"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3.*from 1 to 2"),
        ("*Vertices 2\n*Edges\n1\n", "line 3.*two nodes"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "undefined target 2"),
        ("graph [\nnode [ id 1 ?\n]", "line 2"),
        ('<gexf><graph><node id="1"/>\n<edge source="1" target="2"/></graph></gexf>', "line 2.*'2'"),
        ("<graphml>\n<graph>", "malformed XML.*line"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity"),
        ("<html></html>", "neither GraphML nor GEXF"),
    ],
)
def test_faults_are_reported(tmp_path, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, content)
