"""Eqs. 4, 9 and 15 as they are displayed, turned into Python and held against `bredge.equations`."""

import re
from math import prod

import numpy as np
import pytest
from commands import ROOT

import bredge
from bredge import equations
from notebooks import source

NET, P = bredge.erdos_renyi(12, 3, 1), 0.7
G = np.random.default_rng(0).random(NET.edges.shape)  # any messages will do
# From LaTeX to Python, in this order. A product or a sum runs over the bracket that follows it.
STEPS = {
    r"\\(left|right|bigl|bigr|tag\{\d+\})|[,.]\s*(?=\\tag|$)": "",
    r"\\thinspace|\\,": "",
    r"\\ell": "l",
    r"\s": "",
    r"g_(\w)\^\{\((\w)\)\}": r"g[\1,\2]",
    r"k_i": "len(near[i])",
    r"\^\{([^}]*)\}": r"**(\1)",
    r"\\(prod|sum)_\{(\w)\\in\\partial(\w)\\setminus(\w)\}\(([^()]*)\)": r"\1(\5 for \2 in near[\3] - {\4})",
    r"\\(prod|sum)_\{(\w)\\in\\partial(\w)\}\(([^()]*)\)": r"\1(\4 for \2 in near[\3])",
    r"(?<=[p\])])(?=g\[|\(\d|sum)": "*",
}
PAGES = {"article": (ROOT / "docs" / "article.md").read_text(encoding="utf-8")} | {
    name: "\n".join(cell.source for cell in source(name).cells) for name in ("start_here", "fig01_02_example")
}
FORMULAS = {
    f"{name}, {formula[0]}": formula
    for name, page in PAGES.items()
    for formula in re.findall(r"\$\$([^$]+)\$\$", page)
}


def is_right(formula):
    for pattern, replacement in STEPS.items():
        formula = re.sub(pattern, replacement, formula)
    left, right = formula.split("=")
    edges = NET.edges.tolist()
    g = {(u, v): x for (u, v), x in zip(edges, G[:, 0])} | {(v, u): x for (u, v), x in zip(edges, G[:, 1])}
    near = {i: {v for u, v in g if u == i} for i in range(NET.n_nodes)}
    cases, expected = {
        "g[j,i]": ([{"j": u, "i": v} for u, v in edges], equations.cavity_update(NET, P, G)[:, 0]),
        "b_{ij}": ([{"i": u, "j": v} for u, v in edges], equations.bredge(G)),
        "a_i": ([{"i": i} for i in near], equations.articulation(NET, P, G)),
    }[left]
    return np.allclose(
        [eval(right, {"g": g, "p": P, "near": near, "prod": prod} | x) for x in cases], expected
    )


def test_each_page_displays_the_three():
    assert len(FORMULAS) == 3 * len(PAGES)


@pytest.mark.parametrize("formula", FORMULAS.values(), ids=list(FORMULAS))
def test_a_formula_is_right_and_would_not_be_with_another_sign_or_digit(formula):
    assert is_right(formula)
    for found in re.finditer("[-+1]", formula.partition(r"\tag")[0]):
        other = {"-": "+", "+": "-", "1": "2"}[found[0]]
        assert not is_right(formula[: found.start()] + other + formula[found.end() :])
