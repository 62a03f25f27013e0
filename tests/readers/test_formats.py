import json
import runpy
import tracemalloc
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from samples import sample
from scipy import sparse
from scipy.io import mmwrite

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
            [[1, 0]],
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
        (
            "*Vector v\n*Vertices 2\n0.5\n1\n*Vertices 2\n*Edges\n2 1\n*Partition p\n*Vertices 2\n1\n2\n",
            [1, 2],
            [[1, 0]],
        ),
        ('*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Arcslist\n2: 2 3\n', [1, 2, 3], [[0, 1], [1, 2]]),
        (
            '{"nodes": [{"name": "b"}, {"name": "a"}], "links": [{"source": 1, "target": 0}]}',
            ["b", "a"],
            [[1, 0]],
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
        (MTX + "3 3 2\n1 2\n", "declares 2 edges, but there are 1"),
        (MTX + "3 3 1\n1 4\n", "line 4"),
        (MTX + "3 3\n", "line 3"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3.*from 1 to 2"),
        ("*Vertices 0\n*Edges\n1 2\n", "line 3.*no vertex is declared"),
        ("*Vertices 2\n*Edges\n1\n", "line 3.*two nodes"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "undefined target 2"),
        ("graph [\nnode [ id 1 ?\n]", "line 2"),
        ('graph [ name "a\nb" # c\nnode [ id 1 size large ] ]', "line 3.*'large'"),
        ("graph [\nnode [ id 1 ]\n", "ends before"),
        ("graph [ ] ]", "line 1.*found ']'"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "node 2 needs an id"),
        ("graph [ node [ id 1 ] edge [ source 1 ] ]", "edge 1 has no target"),
        ("graph [ ] graph [ ]", "one graph"),
        ('graph [ node [ id 1 label "a\\"b" ] ]', "&quot;"),
        (MTX + "3 3 1\n1 2.5\n", "line 4"),
        (MTX.replace("pattern", "real") + "3 3 2\n1 2 1\n2 3 0,5\n", "line 5"),
        (MTX.replace("pattern", "real") + "3 3 2\n1 2 1\n% remark\n2 3 x\n", "line 6"),
        ("*Vertices 2\n*Arcs\n1 2\n*Edges\n1 2\n2 3\n", "line 6.*from 1 to 2"),
        ('<gexf><graph><node id="1"/>\n<edge source="1" target="2"/></graph></gexf>', "line 2.*'2'"),
        ("<graphml>\n<graph>", "malformed XML.*line"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity"),
        ("graph [ " + "a [ " * 5000 + "]" * 5001, "nested too deeply"),
        ("[" * 100_000, "nested too deeply"),
        ('{"nodes": [{"id": "1"}, {"id": "0"}], "links": [{"source": 0, "target": 1}]}', "by id or by place"),
        ("<html></html>", "neither GraphML nor GEXF"),
    ],
    ids=lambda text: text[:40],
)
def test_faults_are_reported(tmp_path, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, content)


def test_each_graph_and_edge_of_graphml_may_have_its_own_direction(tmp_path):
    (tmp_path / "net").write_text(
        '<graphml><graph edgedefault="undirected"><node id="a"/><node id="b">'
        '<graph edgedefault="directed"><node id="c"/><node id="d"/><node id="e"/>'
        '<edge source="c" target="d"/><edge source="d" target="e" directed="0"/></graph></node>'
        '<edge source="a" target="b"/><edge source="b" target="c" directed="1"/></graph></graphml>'
    )
    net = bredge.read_network(tmp_path / "net", directed=True)
    assert {u + v for u, v in net.labels[net.edges]} == {"cd", "de", "ed", "ab", "ba", "bc"}


def test_igraph_keeps_the_labels_that_it_got_from_networkx():
    assert bredge.as_network(igraph.Graph.from_networkx(nx.path_graph("xyz"))).labels.tolist() == list("xyz")


def test_a_stored_nan_is_an_edge(tmp_path):
    mmwrite(tmp_path / "net.mtx", sparse.coo_array(([np.nan, 2.0], ([0, 1], [1, 2])), (3, 3)))
    net = bredge.read_network(tmp_path / "net.mtx")
    assert net.edges.tolist() == [[0, 1], [1, 2]] and "1 stored entries are NaN" in net.notes[0]


@pytest.mark.parametrize("nodes", [[], [{"id": "a"}, {"id": "b"}]])
@pytest.mark.parametrize(("directed", "edges"), [(True, 1), (False, 2)])
def test_json_may_give_its_direction_within_the_graph(tmp_path, nodes, directed, edges):
    graph = {"directed": directed, "nodes": nodes, "edges": [{"source": "a", "target": "b"}]}
    (tmp_path / "net").write_text(json.dumps({"graph": graph}))
    assert bredge.read_network(tmp_path / "net", directed=True).n_edges == edges
    assert bredge.read_network(tmp_path / "net").dropped.directions == directed


def test_the_user_is_told_of_what_was_skipped_or_not_found(tmp_path):
    assert "no edge was found" in read(tmp_path, "*Vertices 2\n1 a\n2 b\n").notes[0]
    network = "*Network x\n*Vertices 2\n*Edges\n1 2\n"
    assert "another network" in read(tmp_path, network * 2).notes[0]
    assert not read(tmp_path, network + "*Partition p\n*Vertices 2\n1\n1\n").notes


@pytest.mark.parametrize("stray", sample(["XFD1048576", "XFD2", "A5000"], "XFD2", "A5000"))
def test_a_stray_cell_costs_no_memory(tmp_path, stray):
    book = openpyxl.Workbook()
    for row in ("source", "target"), (1, 2), (2, 3):
        book.active.append(row)
    book.active[stray] = "x"
    book.save(tmp_path / "net.xlsx")
    tracemalloc.start()
    net = bredge.read_network(tmp_path / "net.xlsx")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert net.n_edges == 2 and stray in net.notes[0] and peak < 50e6


@pytest.mark.parametrize("seed", range(5))
def test_a_subgraph_that_networkx_writes_as_pajek_keeps_its_old_numbers(tmp_path, seed):
    whole = nx.parse_pajek(nx.generate_pajek(nx.gnm_random_graph(12, 30, seed)))
    part = whole.subgraph(np.random.default_rng(seed).choice(list(whole), 7, replace=False).tolist())
    net = read(tmp_path, "\n".join(nx.generate_pajek(part)))
    assert {frozenset(map(str, x)) for x in net.labels[net.edges]} == set(map(frozenset, part.edges()))
    assert net.n_nodes == 7
    with pytest.raises(ValueError, match="'5' is not a vertex number from 1 to 3"):
        read(tmp_path, "*Vertices 3\n5 e\n*Edges\n1 2\n")


@pytest.mark.parametrize("whole", ["", "directed 0", "directed 1"])
@pytest.mark.parametrize("ids", [("1", "2", "3"), ("New York", "C# [1] & co", "7"), ('"a"', '"b c"', '"d"')])
def test_gephis_gml_with_bare_ids_and_mixed_edges(tmp_path, ids, whole):
    a, b, c = ids
    nodes = [f"node\n[\nid {x}\n]" for x in ids]
    edges = [f"edge\n[\nsource {u}\ntarget {v}\ndirected {x}\n]" for u, v, x in [(b, a, 1), (b, c, 0)]]
    (tmp_path / "net").write_text("\n".join(["graph", "[", "Creator Gephi", whole, *nodes, *edges, "]"]))
    net = bredge.read_network(tmp_path / "net", directed=True)
    assert list(map(str, net.labels)) == [x.strip('"') for x in ids]
    assert sorted(net.edges.tolist()) == [[1, 0], [1, 2], [2, 1]]


@pytest.mark.parametrize(
    ("content", "word"),
    [
        ('<gexf><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></gexf>', ""),
        (
            '<gexf><graph><node id="a"/><node id="b"/><edge source="a" target="b" end="3"/></graph></gexf>',
            "times",
        ),
        (
            '<gexf><graph><node id="a"/><node id="b"/><edge source="a" target="b">'
            '<spells><spell start="1"/></spells></edge></graph></gexf>',
            "times",
        ),
        (
            '<graphml><graph><node id="g"><graph><node id="a"/><node id="b"/></graph></node>'
            '<edge source="a" target="b"/></graph></graphml>',
            "groups",
        ),
        (
            "graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
            "groups",
        ),
    ],
    ids=["neither", "times", "spells", "groups in GraphML", "groups in GML"],
)
def test_times_and_groups_are_flattened_with_a_note(tmp_path, content, word):
    net = read(tmp_path, content)
    assert net.n_edges == 1 and [word in x and "flattened" in x for x in net.notes] == [True] * bool(word)


def test_zstandard():
    runpy.run_path(Path(__file__).with_name("zstandard_files.py"))["check"]()
