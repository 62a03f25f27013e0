"""Tables whose columns pyarrow holds."""

import datetime

import numpy as np
import pandas as pd
import pytest

import bredge
from bredge.tables.spreadsheets import guarded

pyarrow = pytest.importorskip("pyarrow")
pytestmark = pytest.mark.filterwarnings("ignore::bredge.InputWarning")
COLUMNS = {
    "booleans": [True, False, True, True],
    "booleans with a gap": [True, None, True, False],
    "dates": [datetime.date(2020, 1, day) for day in (1, 2, 3, 4)],
    "times": [datetime.datetime(2020, 1, 1, hour) for hour in (1, 2, 3, 4)],
    "nothing": [None] * 4,
    "numbers": [0.5, None, 1.5, 2.0],
    "texts": ["w", "x", None, "z"],
}


def with_arrow(columns):
    return pyarrow.table(columns).to_pandas(types_mapper=pd.ArrowDtype)


@pytest.mark.parametrize("third", COLUMNS)
@pytest.mark.parametrize("names", [("source", "target"), ("u", "v")])
@pytest.mark.parametrize("labels", [list("abcd"), [10, 20, 30, 2**60 + 1]], ids=["words", "numbers"])
def test_any_further_column(labels, names, third):
    ends = [[labels[i] for i in end] for end in ([0, 1, 2, 2], [1, 2, 0, 3])]
    net = bredge.as_network(with_arrow(dict(zip(names, ends)) | {"more": COLUMNS[third]}))
    assert net.labels[net.edges].T.tolist() == ends


@pytest.mark.parametrize("kind", [bool, int, float])
def test_a_matrix(kind):
    ring = np.roll(np.eye(5), 1, axis=0).astype(kind)
    assert bredge.as_network(with_arrow(dict(zip("abcde", ring))).set_axis(list("abcde"))).n_edges == 5


def test_the_guard_against_formulas():
    assert guarded(with_arrow({"label": ["=1+1"]})).label[0] == "'=1+1"
