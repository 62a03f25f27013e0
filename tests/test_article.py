"""The article and the README say what the stored tables say."""

import re

import pandas as pd
import pytest
from commands import ROOT
from quotes import IN_ARTICLE, IN_README

import bredge
from bredge.claims.verdicts import ERRATUM, REPRODUCED, RESULT
from bredge.tables import trust
from bredge.workflow import store

WHOLE = (ROOT / "docs" / "article.md").read_text(encoding="utf-8")
ARTICLE = WHOLE.partition("## References")[0]
README = (ROOT / "README.md").read_text(encoding="utf-8")
FINDINGS = README.partition("## What we find")[2].partition("\n## ")[0]
CLAIMS = pd.concat(pd.read_csv(x).assign(notebook=x.parent.name) for x in ROOT.glob("data/*/claims.csv"))
REAL_NETWORK = (  # tested on the files
    r"(?m)^\|.*\| `(.*)` \| ([\d,]+) \| ([\d.]+) in \*([ab])\*, at \*p\* = ([\d.]+) \| ([\d.]+) \|.*"
)
NOT_MEASURED = "|".join(
    [
        r"\$\$[^$]+\$\$",  # equations
        r"\]\([^)]*\)|\[[\d, ]+\]",  # links and references
        r"(Figs?|Eqs?)\.\s(\d+[a-d]?(\sto\s|\sand\s)?)+|(?m:^\| \d+ )",
        r"2-core|1 − effort|degree\s2(?=[ .,]\D|\n)(?<!mean degree 2)",  # names
    ]
)
TEXTS = pytest.mark.parametrize(
    ("text", "quotes"), [(ARTICLE, IN_ARTICLE), (FINDINGS, IN_README)], ids=["article", "README"]
)


def measured(text):
    """The text on one line, without emphasis and without the numbers that are only names."""
    text = re.sub(NOT_MEASURED, " ", re.sub(REAL_NETWORK, "", text))
    return " ".join(text.replace("*", "").split())


def faults(text, quotes):
    """The quotes that are not in the text, and the numbers that are in no quote."""
    missing = []
    for quote in quotes:
        text, count = re.subn(rf"(?<![\d.,]){re.escape(quote)}(?![.,]?\d)", "…", text, count=1)
        missing += [] if count else [quote]
    return missing + re.findall(r".{0,25}\d[\d.,]*", text)


@TEXTS
def test_every_number_is_the_stored_value_that_it_quotes(text, quotes):
    assert faults(measured(text), quotes) == []


@TEXTS
def test_a_wrong_last_digit_is_noticed_in_any_number(text, quotes):
    text = measured(text)
    for digit in re.finditer(r"\d(?![.,]?\d)", text):
        assert faults(f"{text[: digit.start()]}{(int(digit[0]) + 1) % 10}{text[digit.end() :]}", quotes)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("$p_c$ = 0.0871", "$p_c$ = 0.5"), ("all 28,759", "all 12,254"), ("by up to 37%", "by up to 5%")],
)
def test_so_is_a_number_that_is_stored_for_something_else(right, wrong):
    assert right in ARTICLE and faults(measured(ARTICLE.replace(right, wrong)), IN_ARTICLE)


@pytest.mark.filterwarnings("ignore::bredge.InputWarning")
@pytest.mark.parametrize(
    ("file", "nodes", "error", "symbol", "p", "at_half"), re.findall(REAL_NETWORK, ARTICLE)
)
def test_the_table_of_real_networks(collection, file, nodes, error, symbol, p, at_half):
    """As `bredge analyze` checks them."""
    net, given = (
        bredge.read_network(collection / file),
        store.read_manifest(ROOT)["your_network"]["parameters"],
    )
    errors = trust.check(net, given["samples"], given["seed"])
    errors = errors[errors.quantity != "g"]
    worst, by_p = errors.loc[errors.error.idxmax()], errors.groupby("p").error.max()
    assert (f"{net.n_nodes:,}", f"{worst.error:.2f}", worst.quantity) == (nodes, error, symbol)
    assert (f"{worst.p:g}", f"{by_p[0.5]:.3f}") == (p, at_half)
    fails_at = by_p.index[by_p >= trust.LARGE]
    assert fails_at.min() > 0.95 if file == "yeast.gexf" else {0.5, 0.99} <= set(fails_at)


def test_the_article_has_its_five_real_networks():
    assert len(re.findall(REAL_NETWORK, ARTICLE)) == 5


@pytest.mark.parametrize("figure", range(2, 11))
def test_the_table_gives_the_stored_verdicts(figure):
    (row,) = re.findall(rf"(?m)^\| {figure} \|.*", ARTICLE)
    about_it = CLAIMS[(CLAIMS.kind == RESULT) & CLAIMS["where"].str.contains(rf"Figs?\.[^,]* {figure}(?!\d)")]
    given, stored = set(re.findall(r"\*\*(.*?)\*\*", row)), set(about_it.verdict)
    assert given and stored - {REPRODUCED} <= given <= stored


def test_the_abstract_counts_rightly():
    verdicts = CLAIMS[CLAIMS.kind == RESULT].drop_duplicates("statement").verdict.value_counts()
    assert verdicts[["not reproduced", "partly", "not tested"]].tolist() == [1, 1, 1]
    assert (CLAIMS[CLAIMS.kind == ERRATUM].verdict == "a slip").sum() == 6 and "We found six" in ARTICLE


def test_the_references_are_numbered_as_they_are_cited():
    cited = [int(x) for group in re.findall(r"\[([\d, ]+)\]", ARTICLE) for x in group.split(",")]
    listed = [int(x) for x in re.findall(r"(?m)^(\d+)\. ", WHOLE)]
    assert list(dict.fromkeys(cited)) == listed == list(range(1, len(listed) + 1))
