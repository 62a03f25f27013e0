"""A labelled square matrix with one flaw: the flaw is named, and nothing is repaired by a guess."""

import csv
import warnings
from itertools import product

import networkx as nx
import pandas as pd
import pytest

import bredge

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
SAME_NODES = {"format": "matrix", "bipartite": False}


def table_of(n, seed):
    graph = nx.connected_watts_strogatz_graph(n, 2, 0.5, seed=seed)
    names = [f"town {chr(97 + i)}" for i in range(n)]
    entries = nx.to_numpy_array(graph, dtype=int).tolist()
    return [["", *names], *([name, *row] for name, row in zip(names, entries))], graph


def changed(table, i, j, text):
    table[i][j] = text
    return table


# Each flaw, and what the message must say.
OF_NAMES = {
    "misspelt row": (lambda t: changed(t, 2, 0, "twon b"), "'twon b'"),
    "misspelt column": (lambda t: changed(t, 0, 3, "twon c"), "'twon c'"),
    "blank row": (lambda t: changed(t, 2, 0, ""), "a row has no name"),
    "blank column": (lambda t: changed(t, 0, 3, ""), "the row 'town c' has no column"),
    "numbered rows": (lambda t: [t[0], *([i, *row[1:]] for i, row in enumerate(t[1:], 1))], "numbered"),
}
OF_CELLS = {
    "totals": (lambda t: [[*t[0], "Total"], *([*row, sum(row[1:])] for row in t[1:])], "'Total'"),
    "remarks": (lambda t: [[*t[0], "Remark"], *([*row, "checked"] for row in t[1:])], "'Remark'"),
    "thousands": (
        lambda t: changed(t, 2, 3, "1 200"),
        "'1 200', in the row 'town b' and the column 'town c'",
    ),
}
READERS = {
    "file": bredge.read_network,
    "frame": lambda path, **options: bredge.as_network(pd.read_csv(path, index_col=0), **options),
}
SIZES = list(product((5, 9, 24), (0, 1)))


def saved(folder, table):
    with (folder / "m.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(table)
    return folder / "m.csv"


def said(read, path):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            read(path)
        except ValueError as error:
            return str(error)
    return " ".join(str(x.message) for x in caught)


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("flaw", OF_NAMES | OF_CELLS)
def test_the_flaw_is_named(tmp_path, flaw, reader):
    spoil, words = (OF_NAMES | OF_CELLS)[flaw]
    for n, seed in SIZES:
        table, graph = table_of(n, seed)
        path = saved(tmp_path, spoil(table))
        if (flaw, reader) == ("numbered rows", "frame") and not said(READERS[reader], path):
            assert READERS[reader](path).n_edges == len(graph.edges)  # pandas 3 makes them a RangeIndex
        else:
            assert words in said(READERS[reader], path)


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("flaw", OF_NAMES)
def test_the_options_settle_a_flaw_of_the_names(tmp_path, flaw, reader):
    for n, seed in SIZES:
        table, graph = table_of(n, seed)
        net = READERS[reader](saved(tmp_path, OF_NAMES[flaw][0](table)), **SAME_NODES)
        assert net.n_nodes == n
        assert set(map(frozenset, net.edges.tolist())) == set(map(frozenset, graph.edges))


@pytest.mark.parametrize("reader", READERS)
def test_a_sound_matrix_and_a_sound_list_have_no_flaw(tmp_path, reader):
    for n, seed in SIZES:
        assert said(READERS[reader], saved(tmp_path, table_of(n, seed)[0])) == ""
    edges = [["id", "source", "target", "kind"], *([i, f"n{i}", f"n{i + 1}", "road"] for i in range(3))]
    assert "square" not in said(READERS[reader], saved(tmp_path, edges))


def test_columns_in_another_order_are_still_matched_by_name(tmp_path):
    table, graph = table_of(6, 0)
    net = bredge.read_network(saved(tmp_path, [[row[0], *row[:0:-1]] for row in table]), **SAME_NODES)
    assert set(map(frozenset, net.edges.tolist())) == set(map(frozenset, graph.edges))
