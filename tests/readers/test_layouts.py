"""Read the network that the user meant, or ask."""

import csv
import json
import re
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from doubts import doubts

import bredge

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
INPUTS = Path(__file__).with_name("inputs")
with (INPUTS / "INDEX.tsv").open(encoding="utf-8") as index:
    CASES = list(csv.DictReader(index, delimiter="\t", quoting=csv.QUOTE_NONE))


def edge_set(net):
    return {frozenset(map(str, pair)) for pair in net.labels[net.edges].tolist()}


def expected(graph):
    return {frozenset(map(str, pair)) for pair in graph.edges}


@pytest.mark.parametrize("case", [x for x in CASES if x["options"]], ids=lambda case: case["file"])
def test_files_with_their_options(case):
    net = bredge.read_network(INPUTS / case["file"], **{"parallel": False} | json.loads(case["options"]))
    assert [str(net.n_nodes), str(net.n_edges)] == [case["nodes"], case["all_edges"] or case["edges"]]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_files_as_programs_and_people_write_them(case):
    """`ask` may also raise the message, and `warn` raise or note it. `quiet` must not note it."""
    try:
        net = bredge.read_network(INPUTS / case["file"])
    except ValueError as error:
        assert case["expect"] in ("ask", "warn")
        assert re.search(case["message"], str(error).replace(case["file"], ""), re.I)
        return
    is_noted = re.search(case["message"], " ".join(net.notes), re.I)
    if [str(net.n_nodes), str(net.n_edges)] == [case["nodes"], case["all_edges"] or case["edges"]]:
        assert case["label"] in ("", *map(str, net.labels))
        assert case["hub"] in ("", None, str(net.labels[net.degrees.argmax()]))
        assert not (case["expect"] == "quiet" and is_noted)
    else:
        assert case["expect"] == "warn" and is_noted


def frame_of(graph):
    return nx.to_pandas_edgelist(graph)[["source", "target"]]


def with_columns(graph, *names):
    rng, ends = np.random.default_rng(0), frame_of(graph)
    m = len(ends)
    columns = {"uid": [f"A{i}" for i in range(m)], "id": range(1, m + 1), "year": rng.integers(1990, 1995, m)}
    columns |= {"km": rng.random(m), "kind": rng.choice(["road", "rail"], m), "lanes": rng.integers(1, 4, m)}
    columns |= {
        "x1": rng.random(m),
        "x2": rng.random(m),
        "from_date": 20240101 + np.arange(m),
        "to_date": 20250101,
    }
    return pd.DataFrame(
        {x.strip("<>"): ends.source if "<" in x else ends.target if ">" in x else columns[x] for x in names}
    )


WRITERS = {
    "edgelist.txt": nx.write_edgelist,
    "weighted.txt": nx.write_weighted_edgelist,
    "lists.adjlist": nx.write_adjlist,
    "lists.txt": nx.write_adjlist,
    "node_link.json": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g, edges="links"))),
    "cytoscape.cyjs": lambda g, path: path.write_text(json.dumps(nx.cytoscape_data(g))),
    "records.json": lambda g, path: frame_of(g).to_json(path, orient="records"),
    "indexed.csv": lambda g, path: frame_of(g).to_csv(path),
    "unnamed.csv": lambda g, path: pd.DataFrame(list(g.edges)).to_csv(path),
    "matrix.csv": lambda g, path: nx.to_pandas_adjacency(g).to_csv(path),
    "weights.tsv": lambda g, path: nx.to_pandas_adjacency(g, weight=None).astype(int).to_csv(path, sep="\t"),
    "blanks.csv": lambda g, path: nx.to_pandas_adjacency(g, nonedge=np.nan).to_csv(path),
    "shuffled.csv": lambda g, path: nx.to_pandas_adjacency(g).iloc[:, ::-1].to_csv(path),
    "r.txt": lambda g, path: nx.to_pandas_adjacency(g).to_csv(path, sep=" ", index_label=False),
    "edges.xlsx": lambda g, path: frame_of(g).to_excel(path, startrow=2, startcol=1, index=False),
    "matrix.xlsx": lambda g, path: nx.to_pandas_adjacency(g).to_excel(path),
    "grid.csv": lambda g, path: with_columns(g, "uid", "<From Bus", ">To Bus", "km").to_csv(
        path, index=False
    ),
    "late.csv": lambda g, path: with_columns(g, "year", "x1", "x2", "<proteinA", ">proteinB").to_csv(path),
    "dates.csv": lambda g, path: with_columns(g, "from_date", "to_date", "<fromStop", ">toStop").to_csv(path),
    "numbered.csv": lambda g, path: with_columns(g, "id", "<here", ">there", "lanes").to_csv(
        path, index=False
    ),
    "strange.csv": lambda g, path: with_columns(g, "<here", ">there", "lanes", "km").to_csv(
        path, index=False
    ),
    "bare.csv": lambda g, path: with_columns(g, "<a", ">b", "kind", "lanes").to_csv(
        path, index=False, header=False
    ),
}


@pytest.mark.parametrize("size", [12, 150])
@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize("name", WRITERS)
def test_what_libraries_write(tmp_path, name, named, size):
    graph = nx.connected_watts_strogatz_graph(
        size, 4 if size < 100 else 16, 0.3, seed=size
    )  # the second is long
    graph = nx.relabel_nodes(graph, (lambda i: f"n{i}") if named else int)
    nx.set_edge_attributes(graph, 2.5, "weight")
    WRITERS[name](graph, tmp_path / name)
    net = bredge.read_network(tmp_path / name)
    assert edge_set(net) == expected(graph)
    assert not net.notes


def read(tmp_path, content, **options):
    (tmp_path / "net").write_text(content, encoding="utf-8")
    return bredge.read_network(tmp_path / "net", **options)


@pytest.mark.parametrize("header", ["# source, target", "#von,nach", "% von,nach", "# Roads\n# von,nach"])
def test_header_true_costs_no_edge_under_a_commented_header(tmp_path, header):
    assert read(tmp_path, f"{header}\n1,2\n2,3\n", header=True).n_edges == 2
    assert read(tmp_path, "# two,words\nvon,nach\n1,2\n2,3\n", header=True).n_nodes == 3


def test_which_spellings_are_one_node(tmp_path):
    assert read(tmp_path, "1,2.0\n2,3e+00\n3.0,1\n").labels.tolist() == [1, 2, 3]
    assert read(tmp_path, "007,7\n7,8\n").n_nodes == 3
    assert read(tmp_path, "1.1,1.10\n1.10,2.5\n").labels.tolist() == ["1.1", "1.10", "2.5"]
    assert read(tmp_path, "K\u00f6ln,Bonn\nBonn,Ko\u0308ln\n").n_nodes == 2
    for other in "ash", "Ash.", "Ａｓｈ":
        assert f"'Ash' and '{other}'" in read(tmp_path, f"Ash,Elm\nElm,{other}\n{other},Ash\n").notes[0]


def test_uneven_trailing_fields(tmp_path):
    for content in "a,b,toll\nb,c\nc,a\n", "1 2 0.5 9\n1 3\n2 3 7\n", "1,2,,\n2,3,x,\n3,1,,y\n":
        assert read(tmp_path, content).n_edges == 3


def test_the_user_is_told_what_was_read(tmp_path, capsys):
    net = read(tmp_path, "UID,From Bus,To Bus\nA1,101,102\nA2,101,103\n")
    assert (
        net.read_as == "a list of edges in the columns 'From Bus' and 'To Bus'; the first edge is 101 – 102"
    )
    assert capsys.readouterr().err == f"bredge: read net as {net.read_as}\n"
    read(tmp_path, "1 2\n", quiet=True)
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "name"), [(b"PAR1\0\1", "Parquet"), (b"\x80\x04\x95", "pickle"), (b"\xd0\xcf\x11\xe0", "xls")]
)
def test_binary_formats_are_refused_by_name(tmp_path, content, name):
    (tmp_path / "net").write_bytes(content)
    with pytest.raises(ValueError, match=f"{name}.*not read"):
        bredge.read_network(tmp_path / "net")
    assert read(tmp_path, "PAR1 TP53\nTP53 MDM2\n").n_edges == 2


def test_a_workbook_of_several_sheets_asks_which(tmp_path):
    book = openpyxl.Workbook()
    for title, rows in {"Old": [(1, 2)], "New": [(1, 2), (2, 3)]}.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(tmp_path / "net.xlsx")
    with pytest.raises(ValueError, match=r"\['Old', 'New'\].*sheet option"):
        bredge.read_network(tmp_path / "net.xlsx")
    assert bredge.read_network(tmp_path / "net.xlsx", sheet="New").n_edges == 2


def test_objects_obey_the_same_rules():
    graph = nx.karate_club_graph()
    table = with_columns(graph, "uid", "<From Bus", ">To Bus", "km")
    for obj in (
        table,
        table.to_dict("records"),
        with_columns(graph, "<a", ">b", "km").to_numpy(),
        list(graph.edges(data="weight")),
        nx.to_numpy_array(graph),
        nx.to_numpy_array(graph).tolist(),
        nx.to_pandas_adjacency(graph).iloc[:, ::-1],
        nx.to_pandas_adjacency(graph).rename_axis("name").reset_index(),
        frame_of(graph).astype({"target": float}),
    ):
        assert edge_set(bredge.as_network(obj)) == expected(graph)
    doubtful = with_columns(graph, "year", "<x", ">y")
    with pytest.raises(ValueError, match=r"0 'year'.*columns option"):
        bredge.as_network(doubtful)
    assert edge_set(bredge.as_network(doubtful, columns=("x", "y"))) == expected(graph)
    with pytest.raises(ValueError, match="transpose"):
        bredge.as_network(np.array(graph.edges).T)


@pytest.mark.parametrize(
    "write", [nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek, WRITERS["node_link.json"]]
)
def test_coordinates_are_kept(tmp_path, write):
    graph = nx.path_graph(3)
    for i in graph:
        graph.nodes[i].update(x=1.0 + i, y=2.0 * i)
    write(graph, tmp_path / "net")
    np.testing.assert_array_equal(
        np.abs(bredge.read_network(tmp_path / "net").positions), [[1, 0], [2, 2], [3, 4]]
    )
    del graph.nodes[0]["x"]
    assert bredge.as_network(graph).positions is None


@pytest.mark.parametrize("names", [True, False], ids=["words", "numbers"])
@pytest.mark.parametrize("stray", [",,,,, -", ",,total", "Source: a survey", ",3"])
@pytest.mark.parametrize("options", [{}, {"format": "matrix"}], ids=["guessed", "demanded"])
def test_a_stray_cell_below_a_matrix_is_named(tmp_path, names, stray, options):
    graph = nx.path_graph("vwxyz" if names else 5)
    matrix = nx.to_pandas_adjacency(graph).to_csv(lineterminator="\n")  # or Windows would write two CRs
    net = read(tmp_path, f"{matrix},,\n{stray}\n", strict=False, **options)
    assert edge_set(net) == expected(graph) and "line 8 has a lone cell" in doubts(net)


def test_a_last_row_with_one_cell_may_belong_to_its_matrix(tmp_path):
    net = read(tmp_path, ",a,b,c\na,,1,\nb,1,,\nc,,,\n", format="matrix")
    assert (net.n_nodes, net.n_edges, net.notes) == (3, 1, ())
    assert read(tmp_path, ",x,y,z\na,1,,1\nb,,1,1\nc,,,\n", format="matrix", bipartite=True).n_nodes == 6


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("% bip\n1 1\n2 1\n", {}),
        ("1 2\n2 3\n", {"bipartite": True}),
        ("1 2 3\n2 3\n", {"bipartite": True, "format": "adjlist"}),
        (",x,y,z\na,1,0,1\nb,0,1,1\n", {"format": "matrix"}),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n", {}),
        ("%%MatrixMarket matrix array real general\n1 2\n1\n1\n", {}),
        ("*Vertices 3 1\n*Edges\n1 2\n1 3\n", {}),
        ('[{"source": 1, "target": 1}]', {"bipartite": True}),
    ],
)
def test_the_line_on_what_was_read_says_two_mode(tmp_path, content, options):
    assert read(tmp_path, content, **options).read_as.count("two-mode") == 1
    assert "two-mode" not in read(tmp_path, "1 2\n2 3\n").read_as


def test_a_line_within_a_quoted_cell_is_no_comment(tmp_path):
    rows = 'from,to,text\na,b,"one\n#two\n% three\n# four"\n', "b,c,x\n"
    assert read(tmp_path, "".join(rows)).notes == ()
    assert "the first on line 6" in read(tmp_path, "# remark\n".join(rows)).notes[0]
