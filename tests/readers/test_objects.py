"""Objects mean what their libraries say they mean."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from doubts import as_leniently
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
STAR = nx.to_numpy_array(nx.star_graph(4), dtype=int)
NAMES = list("abcde")


def pairs(net):
    return {frozenset(pair) for pair in net.labels[net.edges].tolist()}


def star(centre, *leaves):
    return {frozenset((centre, leaf)) for leaf in leaves}


@pytest.mark.parametrize("ids", [pd.RangeIndex(5), pd.RangeIndex(5, 30, 5), pd.RangeIndex(4, -1, -1)])
def test_a_range_of_ids_names_the_nodes(ids):
    assert pairs(as_leniently(pd.DataFrame(STAR, ids, ids))) == star(*ids)


def test_ids_say_which_column_belongs_to_which_row():
    frame = pd.DataFrame(STAR, pd.RangeIndex(1, 6), list("12345"))[list("34512")]
    assert pairs(as_leniently(frame)) == star(1, 2, 3, 4, 5)


def test_a_slice_of_a_list_is_still_a_list():
    frame = pd.DataFrame([(0, i, 7) for i in range(1, 6)], columns=["x", "y", "z"])
    assert pairs(as_leniently(frame.iloc[1:4])) == star(0, 2, 3, 4)


@pytest.mark.parametrize(("least", "edges"), [(0, 78), (3, 48)])
def test_a_masked_entry_is_no_edge(least, edges):
    weights = np.ma.masked_less(nx.to_numpy_array(nx.karate_club_graph()), least)
    assert as_leniently(weights).n_edges == edges
    assert np.count_nonzero(weights.filled(0)) == 2 * edges


@pytest.mark.parametrize("dtype", [object, "float16", "Int64", "Float64", "boolean"])
def test_a_matrix_of_any_type_of_number(dtype):
    assert pairs(as_leniently(pd.DataFrame(STAR, NAMES, NAMES).astype(dtype))) == star(*NAMES)


def test_a_matrix_that_was_filled_cell_by_cell():
    frame = pd.DataFrame(index=NAMES, columns=NAMES).fillna(0)
    frame.loc["a", "b":] = frame.loc["b":, "a"] = 1
    assert pairs(as_leniently(frame)) == star(*NAMES)


@pytest.mark.parametrize("dtype", [float, "Float64", "Int64"])
def test_na_is_refused_as_nan_is(dtype):
    frame = pd.DataFrame(STAR, NAMES, NAMES, dtype=float)
    frame.loc["b", "c"] = frame.loc["c", "b"] = np.nan
    with pytest.raises(ValueError, match=r"holds NaN|'<NA>', in the row 'b'"):
        as_leniently(frame.astype(dtype))


@pytest.mark.parametrize("width", [1, 2, 3])
def test_after_groupby_the_advice_is_to_reset_the_index(width):
    calls = pd.DataFrame(
        [("a", x, 1 + i, 9 - i, 20 + i) for i, x in enumerate("bcdeb")], columns=["source", "target", *"xyz"]
    )
    summed = calls.iloc[:, : 2 + width].groupby(["source", "target"]).sum()
    try:
        said = " ".join(as_leniently(summed).notes)
    except ValueError as error:
        said = str(error)
    assert "reset_index()" in said
    assert pairs(as_leniently(summed.reset_index())) == star(*NAMES)


def test_infinity_is_a_gap_only_in_a_sparse_matrix_that_stores_every_pair():
    with_a_capacity = sparse.csr_array(STAR * [1, 1, 1, 1, 9.0])
    with_a_capacity[0, 4] = np.inf
    assert pairs(as_leniently(with_a_capacity)) == star(*range(5))
    assert pairs(as_leniently(sparse.csr_array(np.where(STAR, 1, np.inf)))) == star(*range(5))


def test_a_category_may_be_called_inf():
    frame = pd.DataFrame({"x": ["INF"] * 3, "y": list("abc")}, dtype="category")
    assert pairs(as_leniently(frame)) == star("INF", *"abc")
