"""Which repeated rows are edges of their own, by the file's own word."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import bredge

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
ROWS = [(1, 2), (2, 3), (3, 1), (3, 4), (3, 4)]


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "net").write_text(text)
        return bredge.read_network(tmp_path / "net", quiet=True, **options)

    return read


@pytest.mark.parametrize("direction", ["sym", "asym", "bip"])
@pytest.mark.parametrize(
    ("kind", "edges"),
    [("positive", 5), ("multiweighted", 5), ("multisigned", 5), ("multiposweighted", 5), ("posweighted", 4)],
)
def test_konects_kinds(read, direction, kind, edges):
    text = f"% {direction} {kind}\n" + "".join(f"{u} {v} 1\n" for u, v in ROWS)
    assert (read(text).n_edges, read(text, parallel=False).n_edges) == (edges, 4)


def test_konect_may_count_the_parallel_edges_in_one_row(read):
    text = "% sym positive\n1 2 1\n2 3 1\n3 4 {}\n"
    assert read(text.format(3)).n_edges == 5 and read(text.format(3), parallel=False).n_edges == 3
    assert read(text.replace("positive", "multiweighted").format(3)).n_edges == 3
    with pytest.raises(MemoryError, match="parallel option"):
        read(text.format(10**13))


@pytest.mark.parametrize(
    ("kind", "multi", "edges"), [("undirected", True, 2), ("undirected", False, 1), ("directed", True, 1)]
)
def test_graphology(read, kind, multi, edges):
    links = [{"source": "a", "target": "b"}, {"source": "b", "target": "a"}]
    document = {
        "options": {"type": kind, "multi": multi},
        "nodes": [{"key": x} for x in "ab"],
        "edges": links,
    }
    assert read(json.dumps(document)).n_edges == edges


def test_pajek_rows_differ_by_relation_or_weight_however_they_are_written(read):
    top = "*Vertices 2\n*Edges\n"
    for rows in "1: 1 2\n2: 1 2\n", "1 2 1\n1 2 2\n", "1 2\n*Edges :2\n1 2\n", "1 2 1 c Red\n1 2 1 c Blue\n":
        with pytest.raises(ValueError, match="parallel option"):
            read(top + rows)
    for rows in "1: 1 2\n1: 1 2\n", "1 2 1\n1 2 1.0\n", "1 2 1\n*Edges\n% remark\n1 2 1\n":
        assert read(top + rows).n_edges == 1


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("weight", ["", " 2", " 0.5"])
def test_pajeks_table_is_read_as_its_lines_are(read, seed, weight):
    rows = [f"{u + 1} {v + 1}{weight}\n" for u, v in nx.gnm_random_graph(20, 40, seed, directed=True).edges]
    text = "*Vertices 20\n*Arcs\n" + "".join(rows[:25]) + "*Edges\n" + "".join(rows[25:])
    at_once, by_line = (read(x, directed=True) for x in (text, text.replace("s\n", "s\n% remark\n")))
    assert at_once.edges.tolist() == by_line.edges.tolist() and at_once.dropped == by_line.dropped


def test_row_numbers_make_no_difference_but_names_of_rows_do(read, tmp_path):
    frame = pd.DataFrame(ROWS, [3, 5, 8, 13, 21], ["source", "target"])
    assert read(frame.to_csv()).n_edges == bredge.as_network(pd.read_csv(tmp_path / "net")).n_edges == 4
    for text in frame.set_axis(list("vwxyz")).to_csv(), frame.to_csv(index_label="line"):
        with pytest.raises(ValueError, match="parallel option"):
            read(text)


@pytest.mark.parametrize("n", [3, 4, 7, 30])
@pytest.mark.parametrize("first", [1, 101])
def test_a_matrix_under_numbered_columns_of_which_one_stands_twice(read, n, first):
    names = np.arange(first, first + n)
    names[-1] = names[1]
    text = pd.DataFrame(nx.to_numpy_array(nx.path_graph(n), dtype=int), columns=names).to_csv(index=False)
    with pytest.raises(ValueError, match="header option"):
        read(text, format="matrix")
    net = read(text, format="matrix", header=True)
    assert (net.n_nodes, net.n_edges) == (n, n - 1)
    assert read(text, format="matrix", header=False, strict=False).n_nodes == 2 * n + 1


def test_a_row_of_titles_above_the_header_stops_once_however_the_columns_are_given(read):
    text = ",,Look\nVertex 1,Vertex 2,Colour\na,b,red\nb,c,red\nc,a,blue\n"
    for options in {}, {"columns": (0, 1)}, {"header": True}:
        with pytest.raises(ValueError, match="columns option to the names 'Vertex 1' and 'Vertex 2'"):
            read(text, **options)
    assert read(text, columns=("Vertex 1", "Vertex 2")).n_edges == 3
    assert read(",,kind\nx,y,red\na,b,red\nb,c,red\n", columns=(0, 1), header=True).n_edges == 3
