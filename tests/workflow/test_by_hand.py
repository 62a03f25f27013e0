"""The cells that compute by hand agree with the library, for other systems too."""

import ast

import numpy as np
import pandas as pd
import pytest

from notebooks import edited, smaller, source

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
    {"degrees": "geometric 3", "drawn_degrees": []},
    {"degrees": "regular 2", "p": 1.0},
    {"degrees": "0, 0.3, 0, 0.7"},
]


def first_table(notebook):
    """Run the cells in this process, up to the first that shows a table."""
    names = {}
    for cell in smaller(notebook, {"population": 20_000, "samples": 200_000}).cells:
        if cell.cell_type == "code":
            *lines, last = ast.parse(cell.source).body
            exec(compile(ast.Module(lines, []), "cell", "exec"), names)
            run = eval if isinstance(last, ast.Expr) else exec
            if isinstance(table := run(ast.unparse(last), names), pd.DataFrame):
                return table
    raise AssertionError("no table")


@pytest.mark.parametrize("values", SYSTEMS, ids=str)
@pytest.mark.parametrize("name", ["fig06_erdos_renyi_cut", "two_replicas", "fig08_large_degree"])
def test_by_hand_is_what_the_library_gives(name, values, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = first_table(smaller(source(name), values | {"seed": 0}))
    by_hand, library = table.filter(like="by hand"), table.filter(like="library")
    assert by_hand.size or (name, values) == ("two_replicas", {"c": 0.8})  # which has no giant component
    np.testing.assert_allclose(by_hand, library, atol=0.03)  # four standard errors of the least population


OF_ER = [{}, {"p": 0.4}, {"c": 0.8}, {"c": 5, "p": 0.3}]
OTHERS = {
    "fig03_erdos_renyi": OF_ER,
    "fig07_scale_free_cut": [
        {},
        {"p": 0.4},
        {"k_min": 1, "k_max": 20},
        {"exponent": 2.5, "k_max": 50, "p": 0.3},
    ],
    "beyond_sizes": OF_ER,
}


@pytest.mark.parametrize(("name", "values"), [(x, y) for x in OTHERS for y in OTHERS[x]], ids=str)
def test_so_it_is_in_the_other_notebooks(name, values, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook, values = source(name), dict(values)
    if name == "fig03_erdos_renyi" and "p" in values:  # which is set in the cell by hand
        (cell,) = (x for x in notebook.cells if "p, size = 0.75," in x.source)
        cell.source = cell.source.replace("p, size = 0.75,", f"p, size = {values.pop('p')},")
    table = first_table(edited(notebook, **values))
    by_hand, library = table.filter(like="by hand"), table.filter(like="library")
    assert by_hand.size
    np.testing.assert_allclose(by_hand, library, atol=0.03)
