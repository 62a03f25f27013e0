"""A known network, written as a table of any shape and read with the options that describe it, comes back."""

import csv
import re
from itertools import product

import numpy as np
import pandas as pd
import pytest
import scipy.io
from doubts import as_leniently, doubts, read_leniently
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
SHAPES = [(rows, rows + more) for rows in range(2, 8) for more in (-2, -1, 0, 1, 2) if rows + more > 1]
WEIGHTS = {
    "ones": lambda rng, shape: np.full(shape, "1"),
    "truths": lambda rng, shape: np.full(shape, "TRUE"),
    "counts": lambda rng, shape: rng.integers(1, 10, shape).astype(str),
    "fractions": lambda rng, shape: (rng.integers(0, 90, shape) + 0.25).astype(str),
}
NAMES = {"words": lambda i: f"n{i}", "from 0": lambda i: i, "from 1": lambda i: i + 1}
# Whether there are names above and beside, and what stands in the corner. R writes no corner.
MARGINS = {
    "bare": (False, False, None),
    "above": (True, False, None),
    "beside": (False, True, None),
    "blank corner": (True, True, ""),
    "named corner": (True, True, "id"),
    "no corner": (True, True, None),
}
SETTLED = "blank corner", "no corner"  # whatever the names are
kinds = pytest.mark.parametrize(("weights", "names"), list(product(WEIGHTS, NAMES)))


def write(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def with_margins(cells, rows, columns, margins):
    has_top, has_side, corner = MARGINS[margins]
    body = [[name] * has_side + list(row) for name, row in zip(rows, cells)]
    return [[corner] * (corner is not None) + columns] * has_top + body


def as_cells(rng, joined, weights, nothing="0"):
    nothing = "FALSE" if weights == "truths" and nothing else nothing
    return np.where(joined, WEIGHTS[weights](rng, joined.shape), nothing)


def content(net):
    labels = net.labels.astype(str)
    return set(labels), {frozenset(pair) for pair in labels[net.edges].tolist()}


def known(joined, rows, columns):
    rows, columns = np.array(rows, str), np.array(columns, str)
    return {*rows, *columns}, {frozenset((rows[i], columns[j])) for i, j in np.argwhere(joined)}


def sides(rows, columns):
    return [f"left:{x}" for x in rows], [f"right:{x}" for x in columns]


def could_be_ids(column):
    return len(set(column)) == len(column) and all(re.fullmatch(r"[\d.]+", str(x)) for x in column)


@kinds
@pytest.mark.parametrize("margins", MARGINS)
def test_a_two_mode_matrix(tmp_path, margins, weights, names):
    rng, (has_top, has_side, corner) = np.random.default_rng(0), MARGINS[margins]
    for shape, last_row_is_empty in product(SHAPES, (False, True)):
        joined = rng.random(shape) < rng.choice([0.5, 0.95])
        joined[0, 0], joined[-1] = True, joined[-1] & (not last_row_is_empty)
        rows, columns = ([NAMES[names](i) for i in range(n)] for n in shape)
        nothing = rng.choice(["", "0"]) if corner == "" else "0"
        table = with_margins(as_cells(rng, joined, weights, nothing), rows, columns, margins)
        net = read_leniently(write(tmp_path / "m.csv", table), "matrix", header=has_top, bipartite=True)

        left, right = rows if has_side else range(shape[0]), columns if has_top else range(shape[1])
        meant = known(joined, *sides(left, right))
        if "lone cell" in doubts(net):  # a name without entries, below rows that have no blanks
            assert last_row_is_empty and not nothing and joined[:-1].all(), table
            continue
        is_open = could_be_ids([row[0] for row in table[has_top:]]) and margins not in SETTLED
        assert ("the first column" in doubts(net)) == is_open, table
        if not (is_open and has_side):
            assert content(net) == meant, table


@pytest.mark.parametrize("weights", ["ones", "counts", "fractions"])
def test_a_two_mode_array_or_frame(weights):
    rng = np.random.default_rng(1)
    for shape in SHAPES * 3:
        joined = rng.random(shape) < rng.choice([0.5, 0.95])
        joined[0, 0] = True
        values = as_cells(rng, joined, weights).astype(float)
        rows, columns = ([f"n{i}" for i in range(n)] for n in shape)
        frame = pd.DataFrame(values, rows, columns)
        for table in frame, frame.reset_index():
            net = as_leniently(table, format="matrix", bipartite=True)
            assert content(net) == known(joined, *sides(rows, columns)), table
        net = as_leniently(values, format="matrix", bipartite=True)
        assert content(net) == known(joined, *sides(*map(range, shape))), values


@kinds
@pytest.mark.parametrize("margins", MARGINS)
def test_an_adjacency_matrix(tmp_path, margins, weights, names):
    rng, (has_top, has_side, _) = np.random.default_rng(2), MARGINS[margins]
    for n, nothing in product(range(3, 9), ["0", "inf"]):
        upper = np.triu(rng.random((n, n)) < 0.5, 1) | np.eye(n, k=1, dtype=bool)
        cells = as_cells(rng, upper, weights, nothing)
        nodes = [NAMES[names](i) if has_top or has_side else i for i in range(n)]
        table = with_margins(np.where(upper, cells, cells.T), nodes, nodes, margins)
        net = read_leniently(write(tmp_path / "m.csv", table), "matrix", header=has_top, bipartite=False)
        assert content(net) == known(upper, nodes, nodes), table


@kinds
@pytest.mark.parametrize(("header", "bipartite"), list(product([False, True], repeat=2)))
def test_lists_of_edges_and_of_neighbours(tmp_path, header, bipartite, weights, names):
    """So few rows that the tables are nearly square."""
    rng = np.random.default_rng(3)
    for n in [2, 3, 4, 5] * 3:
        joined = np.triu(rng.random((n, n)) < 0.4, 1) | np.eye(n, k=1, dtype=bool)
        nodes, cells = [NAMES[names](i) for i in range(n)], as_cells(rng, joined, weights)
        _, edges = known(joined, *(sides(nodes, nodes) if bipartite else (nodes, nodes)))
        forms = {
            "edgelist": [[nodes[i], nodes[j], cells[i, j]] for i, j in np.argwhere(joined)],
            "adjlist": [[nodes[i], *np.array(nodes)[joined[i]]] for i in range(n)],
        }
        for form, table in forms.items():
            path = write(tmp_path / "list.csv", [["here", "there", "load"]] * header + table)
            columns = (0, 1) if form == "edgelist" else None
            net = read_leniently(path, form, header=header, bipartite=bipartite, columns=columns)
            assert content(net)[1] == edges, table


@pytest.mark.parametrize(
    ("text", "options", "counts", "said"),
    [
        ("5,0,2\n0,1,1\n1,0,1\n1,1,0\n", {"header": False, "bipartite": True}, (7, 8), ""),
        ("5,0,2\n0,1,1\n1,0,1\n1,1,0\n", {"header": False}, (7, 8), ""),
        ("5,0,2\n0,1,1\n1,0,1\n1,1,0\n", {"bipartite": True}, (7, 8), "first row .* set the header option"),
        (",1,2,3\n1,1,,1\n2,,1,1\n3,1,1,\n4,,,\n", {"bipartite": True}, (7, 6), ""),
        (",1,2,3\n1,,1,1\n2,1,,1\n3,1,1,\nSource: us\n", {}, (3, 3), "was not read"),
        ("1,0,1,1\n2,1,0,1\n3,1,1,1\n", {"header": False, "bipartite": True}, (7, 10), "first column"),
        ("1,0,1,1\n2,1,0,1\n", {"header": False}, (6, 6), "first column .* as entries"),
    ],
)
def test_being_square_counts_only_where_the_user_has_not_spoken(tmp_path, text, options, counts, said):
    (tmp_path / "m.csv").write_text(text)
    net = read_leniently(tmp_path / "m.csv", "matrix", **options)
    assert (net.n_nodes, net.n_edges) == counts
    assert re.search(said, doubts(net)) and bool(said) == bool(doubts(net))


PATH = np.diag([4.5, 2, 7, 1.5], 1) + np.diag([4.5, 2, 7, 1.5], -1)


def distances(nothing):
    return np.where((PATH > 0) | np.eye(5, dtype=bool), PATH, nothing)


def in_every_form(values, folder):
    """As objects, and as files of each format that has matrices."""
    frame = pd.DataFrame(values, list("abcde"), list("abcde"))
    yield from map(as_leniently, [values, values.tolist(), frame, sparse.csr_array(values)])
    frame.to_csv(folder / "m.csv")
    frame.to_excel(folder / "m.xlsx")
    np.savetxt(folder / "m.txt", values)
    np.savetxt(folder / "m.net", values, header="*Vertices 5\n*Matrix", comments="")
    scipy.io.mmwrite(folder / "dense.mtx", values)
    scipy.io.mmwrite(folder / "listed.mtx", sparse.coo_array(values))
    yield from map(read_leniently, sorted(folder.iterdir()))


@pytest.mark.parametrize("nothing", [0, np.inf, -np.inf])
def test_an_infinite_entry_is_no_edge(tmp_path, nothing):
    for net in in_every_form(distances(nothing), tmp_path):
        assert (net.n_nodes, net.n_edges) == (5, 4), net.read_as
        assert not doubts(net) or doubts(net).startswith("every pair has an entry")  # of a sparse matrix


@pytest.mark.parametrize("word", ["inf", "Inf", "INF", "+inf", "Infinity", "-Infinity", "∞", "−∞", "1.#INF"])
def test_infinity_in_any_spelling(tmp_path, word):
    path = write(tmp_path / "m.csv", np.where(PATH > 0, PATH.astype(str), word))
    assert read_leniently(path).n_edges == as_leniently(pd.read_csv(path, header=None)).n_edges == 4


def test_an_edge_that_is_listed_may_have_an_infinite_weight(tmp_path):
    rows = [(1, 2, "inf"), (2, 3, 1), (3, 4, "inf"), (1, 4, 2), (1, 3, 1)]
    assert read_leniently(write(tmp_path / "list.csv", rows)).n_edges == 5


@pytest.mark.parametrize("nothing", [99999, -1, 1e30, 0.1 + 0.2])
def test_another_mark_is_named_with_the_line_that_mends_it(tmp_path, nothing):
    for net in in_every_form(distances(nothing), tmp_path):
        assert net.n_edges == 10 and "removes the 6 pairs" in doubts(net), net.read_as
    line = re.search(r"`(.*?)`", doubts(read_leniently(tmp_path / "m.txt")))[1]
    for m in distances(nothing), pd.DataFrame(distances(nothing)):
        exec(line, {"m": m})
        assert as_leniently(m).n_edges == 4


def test_correlations_need_a_threshold_but_a_complete_graph_without_weights_is_meant():
    m = np.corrcoef(np.random.default_rng(0).random((5, 20)))
    (line,) = re.findall(r"`(.*?)`", doubts(as_leniently(m)))
    exec(line, {"m": m})
    assert 4 <= as_leniently(m).n_edges <= 6 and not doubts(as_leniently(m))
    assert not doubts(as_leniently(1 - np.eye(5)))
