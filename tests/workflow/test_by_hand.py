"""The cells that compute by hand agree with the library, for other systems too."""

import ast

import numpy as np
import pandas as pd
import pytest

from notebooks import edited, source

SYSTEMS = [
    {},
    {"p": 0.4},
    {"p": 0.5},
    {"p": 0.52},
    {"p": 0.01},
    {"p": 1.0},
    {"c": 0.8},
    {"c": 1.2, "p": 0.95},
    {"c": 8, "p": 0.3},
    {"degrees": "regular 3"},
    {"degrees": "regular 3", "p": 0.4},
    {"degrees": "regular 2", "p": 1.0},
    {"degrees": "0, 0.3, 0, 0.7"},
]


def first_table(name, values):
    """Run the cells in this process, up to the first that shows a table."""
    names = {}
    for cell in edited(source(name), population=20_000, samples=200_000, **values).cells:
        if cell.cell_type == "code":
            *lines, last = ast.parse(cell.source).body
            exec(compile(ast.Module(lines, []), name, "exec"), names)
            run = eval if isinstance(last, ast.Expr) else exec
            if isinstance(table := run(ast.unparse(last), names), pd.DataFrame):
                return table
    raise AssertionError("no table")


@pytest.mark.parametrize("values", SYSTEMS, ids=str)
@pytest.mark.parametrize("name", ["fig06_erdos_renyi_cut", "two_replicas", "fig08_large_degree"])
def test_by_hand_is_what_the_library_gives(name, values, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = first_table(name, values)
    by_hand, library = table.filter(like="by hand"), table.filter(like="library")
    assert by_hand.size or (name, values) == ("two_replicas", {"c": 0.8})  # which has no giant component
    np.testing.assert_allclose(by_hand, library, atol=0.03)  # four standard errors of the least population


@pytest.mark.parametrize("values", [{}, {"p": 0.4}, {"c": 0.8}, {"c": 5, "p": 0.3}], ids=str)
@pytest.mark.parametrize("name", ["fig03_erdos_renyi", "fig07_scale_free_cut", "beyond_sizes"])
def test_so_it_is_in_the_other_notebooks(name, values, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = first_table(name, values)
    by_hand, library = table.filter(like="by hand"), table.filter(like="library")
    assert by_hand.size
    np.testing.assert_allclose(by_hand, library, atol=0.03)
