"""The displayed Eqs. 4, 9, 13, 15 and 22, turned into Python and held against `bredge.equations`."""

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
CURVE_STEPS = {  # for Eqs. 13 and 22, which speak of degrees and not of a network
    r"\\(left|right)|[.\s]": "",
    r"k'": "k_other",
    r"\^\{([^}]*)\}": r"**(\1)",
    r"\\sum_\{j\}([^\]]*)": r"sum(\1 for k_j in degrees)",
    r"\\prod_\{j\}\[(.*)\]": r"*prod(\1 for k_j in degrees)",
    r"\[": "(",
    r"\]": ")",
    r"(?<=[p)])(?=\()": "*",
}
PAGES = {"article": (ROOT / "docs" / "article.md").read_text(encoding="utf-8")} | {
    name: "\n".join(cell.source for cell in source(name).cells) for name in ("start_here", "fig01_02_example")
}
FORMULAS = {
    f"{name}, {i}": formula
    for name, page in PAGES.items()
    for i, formula in enumerate(re.findall(r"\$\$([^$]+)\$\$", page))
}


def sides(formula, steps):
    for pattern, replacement in steps.items():
        formula = re.sub(pattern, replacement, formula)
    return formula.split("=")


def is_right(formula):
    return is_right_on_a_network(formula) if "g_" in formula else is_right_as_a_curve(formula)


def is_right_as_a_curve(formula):
    left, right = sides(formula, CURVE_STEPS)
    given = {"p": P, "k": 5, "k_t": 2, "degrees": [2, 3, 6], "k_other": 3, "prod": prod}
    expected = {"a": equations.articulation_curve(P, 2, [2, 3, 6]), "b": equations.bredge_curve(P, 5, 3)}
    return np.isclose(eval(right, given), expected[left])


def is_right_on_a_network(formula):
    left, right = sides(formula, STEPS)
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


def test_each_page_displays_three_and_the_article_two_curves_as_well():
    assert len(FORMULAS) == 3 * len(PAGES) + 2


@pytest.mark.parametrize("formula", FORMULAS.values(), ids=list(FORMULAS))
def test_a_formula_is_right_and_would_not_be_with_another_sign_or_digit(formula):
    assert is_right(formula)
    for found in re.finditer("[-+1]", formula.partition(r"\tag")[0]):
        other = {"-": "+", "+": "-", "1": "2"}[found[0]]
        assert not is_right(formula[: found.start()] + other + formula[found.end() :])
