"""Recompute the data of every figure with today's code, and compare it with the committed tables.

`bredge.workflow.store.differences` states the tolerances, and the reason for each.
"""

import re

import matplotlib
import pandas as pd
import pytest
from commands import ROOT, bredge
from samples import exhaustive, sample

from bredge.plots.heat_maps import heat_maps
from bredge.plots.saving import save
from bredge.workflow import experiments, store
from bredge.workflow.reference import looks_alike
from notebooks import executed

MANIFEST = store.read_manifest(ROOT)
PAPER = [x.name for x in experiments.select(ROOT / "notebooks", ["paper"])]
WITH_TABLES = sample([name for name in MANIFEST if name != "your_network"], *PAPER)  # which leaves a report
in_one_run = pytest.mark.xdist_group("regenerated")


@pytest.fixture(scope="module")
def regenerated(tmp_path_factory, request):
    """The notebooks of all the selected tests in one run, since starting one costs seconds."""
    out = tmp_path_factory.mktemp("regenerated")
    names = {x.callspec.params["name"] for x in request.session.items if "regenerated" in x.fixturenames}
    return out, bredge("reproduce", "--out", out, "--only", *names)


@in_one_run
@pytest.mark.parametrize("name", WITH_TABLES)
def test_figure_data(name, regenerated, request):
    if "gnutella_tables" in MANIFEST[name]:
        request.getfixturevalue("gnutella")  # redrawn tables would equal themselves
    out, run = regenerated
    assert f"{name} failed" not in run.stderr and name in store.read_manifest(out), run.stderr
    assert store.read_manifest(out)[name]["parameters"] == MANIFEST[name]["parameters"]
    new, old = (store.read_tables(root / "data" / name) for root in (out, ROOT))
    assert old and not store.differences(new, old)


@in_one_run
@exhaustive
@pytest.mark.parametrize("name", ["your_network"])
def test_the_example_of_a_report_prints_the_same_numbers(name, regenerated):
    def printed(root):
        outputs = (x for cell in executed(root, name).cells for x in cell.get("outputs", []))
        lines = "".join(x.get("text", "") for x in outputs).splitlines()
        return {"claims": pd.DataFrame({"measured": lines})}  # which may differ in a rounded last digit

    assert len(printed(ROOT)["claims"]) > 20 and not store.differences(printed(regenerated[0]), printed(ROOT))
    assert len(pd.read_csv(regenerated[0] / "reports" / name / "nodes.csv")) == 3 * 2000


@in_one_run
@pytest.mark.parametrize("name", WITH_TABLES)
def test_figure_pictures(name, regenerated):
    if matplotlib.__version__ != MANIFEST[name]["versions"]["matplotlib"]:
        pytest.skip("the committed pictures were drawn by another version of matplotlib")
    pictures = [x for x in MANIFEST[name]["sha256"] if x.endswith(".png")]
    assert pictures and [x for x in pictures if not looks_alike(regenerated[0] / x, ROOT / x)] == []


def test_the_comparison_of_pictures_notices_one_letter(tmp_path):
    name = "fig03_erdos_renyi"
    figure = heat_maps(store.read_tables(ROOT / "data" / name), "")
    for file, label in ("right", "a"), ("again", "a"), ("wrong", "b"):
        figure.axes[0].set_ylabel(f"articulation probability ${label}$")
        save(figure, tmp_path / f"{file}.png", "png")
        figure.set_layout_engine("none")
    assert looks_alike(tmp_path / "right.png", tmp_path / "again.png")
    assert not looks_alike(tmp_path / "right.png", tmp_path / "wrong.png")


def test_the_stored_tables_hold_the_reference_values():
    """A refresh cannot quietly move these, which come from an independent implementation."""
    means = (
        store.read_tables(ROOT / "data" / "fig10_gnutella_randomised")["means"]
        .set_index(["copy", "p"])
        .loc[0]
    )
    for p, expected in {
        0.1: (0.10550402, 0.98957169),
        0.3: (0.17616068, 0.43727992),
        0.75: (0.19009034, 0.23275924),
    }.items():
        assert tuple(means.loc[p]) == pytest.approx(expected, abs=1e-8)
    for name, expected in {
        "fig06_erdos_renyi_cut": (0.32552631, 0.66033059),
        "fig07_scale_free_cut": (0.30687244, 0.68687405),
        "fig08_large_degree": (0.27894317, 0.36509043),
    }.items():
        summary = store.read_tables(ROOT / "data" / name)["summary"]
        whole = summary[summary.part.isin(["all", "population dynamics"])]
        # Four standard errors of ten million samples whose spread is at most 0.3.
        assert tuple(whole["mean"]) == pytest.approx(expected, abs=4 * 0.3 / 1e7**0.5)


@pytest.mark.parametrize(("name", "table"), [("fig01_02_example", "curves"), ("fig09_gnutella", "density")])
def test_the_comparison_notices_one_per_cent(name, table):
    old = store.read_tables(ROOT / "data" / name)
    new = old | {table: old[table].copy()}
    assert not store.differences(new, old)
    new[table].iloc[:, -1] *= 1.01
    assert store.differences(new, old)


@pytest.mark.parametrize("name", [x for x in MANIFEST if (ROOT / "data" / x / "claims.csv").exists()])
def test_the_comparison_notices_any_number_in_a_claim(name):
    for row in store.read_tables(ROOT / "data" / name, ["claims"])["claims"].groupby(level=0):
        old, text = {"claims": row[1]}, row[1].measured.item()
        for digit in re.finditer(r"\d(?!\d)", text):
            other = f"{text[: digit.start()]}{(int(digit[0]) + 5) % 10}{text[digit.end() :]}"
            assert store.differences({"claims": row[1].assign(measured=other)}, old), other


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("0.125, 7%", "0.126, 8%", True),
        ("0.65", "0.651", True),
        ("12,253", "12,254", False),
        ("a 1", "b 1", False),
    ],
)
def test_only_the_last_rounded_digit_of_a_claim_is_free(one, other, same):
    new, old = ({"claims": pd.DataFrame({"measured": [x]})} for x in (one, other))
    assert (not store.differences(new, old)) == same
