"""What was left out, and could change the network, is named."""

import re
import shutil
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from doubts import as_leniently, read_leniently

import bredge

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
LISTINGS = {
    "once": lambda n: combinations(range(n), 2),
    "both ways": lambda n: permutations(range(n), 2),
    "with loops": lambda n: product(range(n), repeat=2),
    "two kinds": lambda n: product(range(n), range(100, 100 + n)),
}


@pytest.mark.parametrize("answers", [(0, 1), (False, True), ("no", "Yes"), (0, 2.5)], ids=str)
@pytest.mark.parametrize("names", [("ego", "alter"), ("from", "to")], ids=str)
@pytest.mark.parametrize("listing", LISTINGS)
def test_a_table_of_all_pairs_is_warned_of_and_the_line_of_pandas_works(tmp_path, listing, names, answers):
    table = pd.DataFrame(LISTINGS[listing](12), columns=names)
    is_tie = table.sum(axis=1) % 3 == 1
    table.assign(age=30, tie=[answers[x] for x in is_tie]).to_csv(tmp_path / "all.csv", index=False)
    with pytest.warns(bredge.InputWarning, match="the column 'tie'"):
        whole = read_leniently(tmp_path / "all.csv")
    line = re.search("`(.*)`", " ".join(whole.notes))[1]
    net = as_leniently(eval(line, {"table": pd.read_csv(tmp_path / "all.csv")}))
    ties = {frozenset(x) for x in table[is_tie].to_numpy() if x[0] != x[1]}
    assert set(map(frozenset, net.labels[net.edges])) == ties
    assert "the column 'tie'" in " ".join(read_leniently(tmp_path / "all.csv", columns=names).notes)


def test_distances_between_all_pairs_and_a_flag_on_some_edges_are_left_alone():
    distances = pd.DataFrame(LISTINGS["with loops"](6), columns=["from", "to"])
    assert not as_leniently(distances.assign(km=(distances["from"] - distances.to).abs())).notes
    sparse = nx.to_pandas_edgelist(nx.cycle_graph(9))
    assert not as_leniently(sparse.assign(toll=sparse.source % 2)).notes


@pytest.mark.parametrize("kind", ["zip", "gztar", "xlsx"])
@pytest.mark.parametrize("alone", [[], ["d"]])
def test_a_list_of_nodes_is_named_if_it_holds_more(tmp_path, kind, alone):
    tables = {
        "edges": pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]}),
        "nodes": pd.DataFrame({"size": 1, "id": ["a", "b", "c", *alone]}),
    }
    if kind == "xlsx":
        with pd.ExcelWriter(path := tmp_path / "net.xlsx") as book:
            for name, table in tables.items():
                table.to_excel(book, sheet_name=name, index=False)
    else:
        (tmp_path / "net").mkdir()
        for name, table in tables.items():
            table.to_csv(tmp_path / "net" / f"{name}.csv", index=False)
        path = shutil.make_archive(tmp_path / "packed", kind, tmp_path / "net")
    notes = read_leniently(path).notes
    assert len(notes) == len(alone) and all("nodes" in x and "was not read" in x for x in notes)


@pytest.mark.parametrize("cell", ["#N/A", "#REF!", "#VALUE!", "#NAME?"])
@pytest.mark.parametrize("write", ["to_csv", "to_excel"])
def test_a_spreadsheets_errors_are_warned_of(tmp_path, write, cell):
    table = pd.DataFrame({"source": ["a", "b", cell], "target": ["b", cell, "a"]})
    getattr(table, write)(path := tmp_path / ("net.csv" if write == "to_csv" else "net.xlsx"), index=False)
    with pytest.warns(
        bredge.InputWarning, match=rf"{re.escape(cell)} .* 2 edges from edge 2 .*sheet's error"
    ):
        read_leniently(path)


@pytest.mark.parametrize(
    ("fine", "coarse"),
    [
        ("from_bus to_bus", "from_region to_region"),
        ("source_gene target_gene", "source target"),
        ("bus1 bus2", "from_zone to_zone"),
        ("station partner", "from_zone to_zone"),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_the_ends_are_not_taken_for_the_regions_that_they_lie_in(fine, coarse, seed):
    ends = np.array(nx.gnm_random_graph(34, 50, seed).edges)
    table = pd.DataFrame(
        np.char.add("n", np.hstack([ends, ends % 3]).astype(str)), columns=f"{fine} {coarse}".split()
    )
    net = as_leniently(table)
    assert net.n_edges == 50 or re.search(f"{fine.split()[0]}.*columns option", net.notes[0])
    assert as_leniently(table, columns=fine.split()).n_edges == 50


@pytest.mark.parametrize("times", ["from_date to_date", "start end", "valid_from valid_to"])
def test_repeated_calls_with_their_times_are_no_collapse(times):
    calls = pd.DataFrame(list(nx.cycle_graph(5).edges) * 6, columns=["source", "target"])
    days = pd.date_range("2020-01-01", periods=60).astype(str)
    net = as_leniently(calls.assign(**dict(zip(times.split(), (days[::2], days[1::2])))))
    assert net.n_edges == 5 and not any("columns option" in x for x in net.notes)
