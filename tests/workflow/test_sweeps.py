"""A student sweeps a parameter, reads what changed, and takes the figure into a paper."""

import json
import os
import re
import shutil
import subprocess
import sys

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pandas as pd
import pytest
from commands import ROOT, bredge, snapshot, start
from PIL import Image
from samples import exhaustive

from bredge import _variables, poisson, square_lattice
from bredge.workflow import experiments, measurements, store, sweeps
from bredge.workflow.choices import choose_law, choose_method
from bredge.workflow.cli import main
from bredge.workflow.jobs import folders_of
from notebooks import executed, of_cells, shown, source

FIG_6 = "fig06_erdos_renyi_cut"
MANUAL = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
(SHEET,) = re.findall(r"(?s)```text\n(.*?)```", MANUAL)


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    folder = tmp_path_factory.mktemp("swept")
    given = ["--only", 6, "--quick", "-p", "seed", 1, "--sweep", "c", "2,10,1.2,3"]
    run = bredge("reproduce", *given, "--out", "runs/sweep", cwd=folder)
    assert run.returncode == 0, run.stderr
    (folder / "printed.txt").write_text(run.stdout, encoding="utf-8")
    return folder


@exhaustive
@pytest.mark.xdist_group("swept")
def test_a_sweep_gives_what_p_gives(swept):
    assert sorted(x.name for x in (swept / "runs" / "sweep").iterdir()) == [
        *(f"c={c}" for c in (1.2, 10, 2, 3)),
        *(f"{FIG_6}_by_c.{kind}" for kind in ("csv", "pdf", "png")),
    ]
    command = ["reproduce", "--only", 6, "--quick", "-p", "seed", 1, "--out", swept / "plain"]
    assert bredge(*command, "-p", "c", 3).returncode == 0
    assert snapshot(swept / "plain") == snapshot(swept / "runs" / "sweep" / "c=3")


@exhaustive
@pytest.mark.xdist_group("swept")
def test_the_manual_restyles_stored_tables(swept):
    (lines,) = re.findall(r"(?s)```python\n(.*?)```", MANUAL)
    (swept / "journal.mplstyle").write_text(SHEET)
    for name in "fig03_erdos_renyi", "fig10_gnutella_randomised":
        shutil.copytree(ROOT / "data" / name, swept / "data" / name)
    check = "import sys; assert 'bredge.solvers.ensembles.members' not in sys.modules"
    subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", lines + check], cwd=swept, check=True)
    for name in "fig10c.pdf", "sweep.pdf":
        pdf = (swept / name).read_bytes()
        assert b"/MediaBox [ 0 0 243 " in pdf and b"/FontFile2" in pdf and b"/Type3" not in pdf
    assert plt.imread(swept / "fig3.png").shape[1] == int(3.375 * 300)


@pytest.mark.parametrize(
    ("name", "values", "folders"),
    [
        ("network", ["../x/roads.csv", "y/grid.gml"], ["network=roads.csv", "network=grid.gml"]),
        ("network", ["x/edges.csv", "y/Edges.csv"], ["network=x_edges.csv", "network=y_Edges.csv"]),
        ("options", ["sep=/", "sep=;"], ["options=sep__", "options=sep__"]),
    ],
)
def test_the_folder_of_a_file_has_its_name_unless_that_is_ambiguous(name, values, folders):
    assert folders_of(name, values) == folders


@exhaustive
@pytest.mark.xdist_group("swept")
def test_a_sweep_ends_in_a_table_and_a_figure(swept):
    path = swept / "runs" / "sweep" / f"{FIG_6}_by_c.csv"
    table = pd.read_csv(path)
    c = table.iloc[:, 0]
    assert c.name == "c" and c.tolist() == [1.2, 2, 3, 10] and "status" not in table
    np.testing.assert_allclose(table.threshold, 1 / c, rtol=1e-9)
    np.testing.assert_allclose(table["weight of the δ-peak at a = 0"], (1 + c) * np.exp(-c), rtol=1e-9)
    assert re.search(r"1.2 +0.8333 +0.75 +0.2275", (swept / "printed.txt").read_text(encoding="utf-8"))

    *cuts, means = sweeps.figure(path).axes
    assert [x.get_label() for x in cuts[0].lines] == [r"1.2 ($p \leq p_c$)", "2", "3", "10"]
    for ax, curve, symbol in zip(cuts, means.lines, "ab"):
        assert curve.get_xydata().tolist() == table[["c", f"mean {symbol}"]].to_numpy().tolist()
        areas = [np.trapezoid(1 - x.get_ydata(), x.get_xdata()) for x in ax.lines]  # which are the means
        np.testing.assert_allclose(areas, table[f"mean {symbol}"], atol=2e-3)


@exhaustive
@pytest.mark.xdist_group("swept")
def test_a_changed_run_closes_with_measurements_beside_the_default(swept):
    (text,) = (x for x in shown(executed(swept / "runs/sweep/c=3", FIG_6)) if "Some measurements" in x)
    assert "| threshold | 0.333 | 0.5 |" in text
    assert "δ-peak at a = 0 | 0.199 | 0.406 |" in text  # (1 + c) e⁻ᶜ
    assert not any("| Verdict |" in x for x in shown(executed(swept / "runs/sweep/c=3", FIG_6)))
    assert any("| Verdict |" in x for x in shown(executed(swept / "runs/sweep/c=2", FIG_6)))
    assert not any("Some measurements" in x for x in shown(executed(swept / "runs/sweep/c=2", FIG_6)))


@pytest.mark.parametrize(
    ("name", "row", "value"),
    [
        ("fig03_erdos_renyi", "mean b at p = 0.75", "0.660"),
        ("fig03_erdos_renyi", "weight of the δ-peak at b = 1, at p = 0.75", "0.365"),
        ("fig03_erdos_renyi", "weight of the δ-peak at b = 1, at p = 0.3", "1.000"),
        ("fig04_scale_free", "threshold", "0.0986"),
        ("fig06_erdos_renyi_cut", "mean a", "0.326"),
        ("fig07_scale_free_cut", "weight of the δ-peak at b = 1", "0.000"),
        ("fig08_large_degree", "mean b (population dynamics)", "0.365"),
        ("fig09_gnutella", "mean a at p = 0.75", "0.190"),
        ("fig10_gnutella_randomised", "mean b (original)", "0.437"),
    ],
)
def test_the_measurements_are_the_reference_values(name, row, value):
    assert measurements.measure(measurements.tables(ROOT / "data" / name))[row] == value
    assert not measurements.measure(measurements.tables(ROOT / "data" / "beyond_attacks"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("6 --sweep c 2,two", "must be a number"),
        ("6 --sweep samples 1e11,1e12", "at most 100,000,000,000, but got 1,000,000,000,000"),
        ("9 --sweep samples 5,1e10", "at most 2,147,483,647"),
        ("6 --sweep c -1,2", "c must not be negative"),
        ("6 --sweep c 2,3 --style lost.mplstyle", "lost.mplstyle: No such file"),
        ("6 --sweep c 2,0", "above 0"),
        ("6 --sweep bins 50,1", "at least 2"),
        ("6 --sweep degrees regular3 0.5,x", "none of these"),
        ("9 --sweep network lost.txt,gone.txt", "looked in"),
        ("9 --sweep method auto,guess", "must be one of"),
        ("6 --sweep cc 2,3", "did you mean 'c'"),
        ("6 --sweep c 2,2", "share a folder"),
        ("6 --sweep c", "and its values"),
        ("6 --sweep c 2,3 -p c 4", "both -p and --sweep"),
        ("6 --sweep c 2,3 --sweep p 0.5,1", "one parameter"),
    ],
)
def test_names_types_and_simple_ranges_are_checked_before_any_work(tmp_path, capsys, arguments, cause):
    assert main(["reproduce", "--offline", "--out", str(tmp_path / "out"), "--only", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "out").exists()


@exhaustive
def test_a_value_that_fails_is_named_and_no_earlier_run_stands_in(tmp_path):
    command = ["reproduce", "--only", 7, "--quick", "--out", tmp_path]
    assert bredge(*command, "--sweep", "k_max", "3,50").returncode == 0
    run = bredge(*command, "-p", "k_min", 4, "--sweep", "k_max", "20,3,2e1")
    assert run.returncode == 1 and "fig07_scale_free_cut k_max=3 failed" in run.stderr
    assert "20 and 2e1 are one value" in run.stderr and (tmp_path / "k_max=3" / "failed").is_dir()
    table = pd.read_csv(path := tmp_path / "fig07_scale_free_cut_by_k_max.csv")
    assert table.k_max.tolist() == [3, 20, 50] and table.status.tolist() == ["failed", "done", sweeps.LEFT]
    assert table["mean a"].isna().tolist() == [True, False, True]

    before = path.read_bytes()
    assert bredge(*command, "--sweep", "k_max", "0,1").returncode == 1 and path.read_bytes() == before


@exhaustive
def test_a_styled_sweep_of_a_copy_over_names_that_stay_text(tmp_path):
    (tmp_path / "mine").mkdir()
    for name, copy in ("fig03_erdos_renyi", "maps"), ("fig05_curves", "curves"):
        nbformat.write(source(name), tmp_path / "mine" / f"{copy}.ipynb")
    (tmp_path / "=$x$.txt").write_text("1 2\n2 3\n3 1\n3 4\n")
    (tmp_path / "journal.mplstyle").write_text(SHEET)
    given = [
        "--notebooks",
        "mine",
        *("--style", "dark_background", "--no-titles", "--style", "journal.mplstyle"),
        "-p",
        "n_p",
        9,
        "-p",
        "c",
        3,
        "--out",
        "out",
    ]
    run = bredge("reproduce", "--quick", *given, "--sweep", "degrees", "=$x$.txt", "", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert "curves has no parameter degrees" in run.stderr and "curves: its results are in" in run.stdout
    assert run.stderr.count("c has no effect on maps, since degrees is set") == 1
    (path,) = (tmp_path / "out").glob("*.csv")
    assert pd.read_csv(path).degrees[0] == "'=$x$.txt"
    assert [x.get_label() for x in sweeps.figure(path).axes[0].lines] == [r"=\$x\$.txt", "the default"]
    assert {Image.open(x).width for x in (tmp_path / "out").rglob("*.png")} == {int(3.375 * 300)}
    assert {Image.open(x).getpixel((0, 0))[:3] for x in (tmp_path / "out").rglob("*.png")} == {(0, 0, 0)}


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ("9 -p options header=true", "options has no effect"),
        ("6 --sweep c 2,2.0", "2 and 2.0 are one value"),
        ("6 -p degrees regular3 --sweep p 0.6,0.8", None),
        ("3 6 9 -p c 3 -p method sampling -p seed 1", None),
    ],
)
def test_a_parameter_without_effect_gets_a_warning(capsys, arguments, warning):
    assert main(["reproduce", "--list", "--only", *arguments.split()]) == 0
    said = capsys.readouterr().err
    assert warning in said if warning else not said


@pytest.mark.parametrize(
    ("given", "degrees", "always", "ignored"),
    [
        ("c seed", "regular 3", "", ["c"]),
        ("k_max degrees", "0,0,0,1", "", ["k_max"]),
        ("c method", "", "", []),
        ("degrees p", "regular 3", "both", []),
    ],
)
def test_a_function_says_which_parameter_it_ignores(monkeypatch, capsys, given, degrees, always, ignored):
    monkeypatch.setenv(_variables.SET, given)
    monkeypatch.setenv(_variables.NAME, "mine")
    choose_law(degrees, poisson(2), "")
    choose_method(square_lattice(3), "sampling", 10, 0, always)
    assert re.findall(r"warning: (\w+) has no effect on mine", capsys.readouterr().err) == ignored


@exhaustive
@pytest.mark.xdist_group("swept")
def test_an_executed_notebook_runs_with_what_the_manifest_states(swept):
    folder = swept / "runs" / "sweep" / "c=3"
    (again,) = experiments.select(folder / "notebooks" / "executed", [])
    assert again.defaults == store.read_manifest(folder)[FIG_6]["parameters"] and again.defaults["c"] == 3
    assert again.title.startswith("Fig. 6") and len(again.notebook.cells) == len(source(FIG_6).cells)
    assert experiments.settings([again], [["c", "2"]], quick=True)[FIG_6] == {"c": 2}


@exhaustive
def test_redrawn_tables_give_no_numbers(tmp_path):
    (figure := tmp_path / "fig10_gnutella_randomised_by_p.png").touch()
    without = {"BREDGE_DATA": "", "BREDGE_CACHE": str(tmp_path / "cache")}
    run = bredge("reproduce", "--only", 10, "--sweep", "p", "0.3,0.7", "--out", tmp_path, **without)
    table = pd.read_csv(figure.with_suffix(".csv"))
    assert run.returncode == 1 and list(table) == ["p", "status"] and not figure.exists()
    assert table.status.tolist() == [sweeps.REDRAWN, sweeps.FAILED]
    assert (tmp_path / "earlier" / "fig10_gnutella_randomised" / "1" / figure.name).exists()


def test_a_sweep_that_is_cut_short_loses_nothing_and_leaves_no_old_table_beside_new_folders(tmp_path):
    code = """import time, pandas as pd
from bredge.workflow.notebook import Run
time.sleep(pause * (threshold - 1))
summary = pd.DataFrame({"quantity": ["a"], "part": "all", "p": 0.5, "mean": mean})
Run("mine").store({"summary": summary, "threshold": pd.DataFrame({"p_c": [0.25]})})"""
    nbformat.write(of_cells("threshold, mean, pause = 1, 0.125, 0", code), tmp_path / "mine.ipynb")
    out = tmp_path / "out"
    command = "reproduce", "--notebooks", tmp_path, "--sweep", "threshold", "1,2", "--out", out
    run = bredge(*command)
    table = pd.read_csv(path := out / "mine_by_threshold.csv")
    assert run.returncode == 0 and path.with_suffix(".png").exists(), run.stderr
    assert table[["threshold", "threshold of the run"]].to_numpy().tolist() == [[1, 0.25], [2, 0.25]]

    before = snapshot(out)
    assert bredge(*command).stderr == "" and snapshot(out) == before

    process = start(*command, "-p", "mean", 0.5, "-p", "pause", 600)
    while "done" not in process.stdout.readline():
        assert process.poll() is None
    assert not path.exists()  # from the moment at which a folder changed
    process.terminate()
    process.communicate()
    assert set(before.values()) <= set(snapshot(out).values())
    told = json.loads((out / "earlier/mine/1/parameters.json").read_text())
    assert told[path.name]["threshold=1"]["mean"] == 0.125
    kept = sweeps.figure(out / "earlier/mine/1" / path.name)  # with the folder that was not reached, too
    assert list(kept.axes[2].lines[0].get_ydata()) == [0.125, 0.125]
    if os.name == "posix":  # elsewhere the process is given no time to tidy up
        table = pd.read_csv(path)
        assert table["mean a"].fillna(-1).tolist() == [0.5, -1] and table.status[1] == sweeps.WAITING
        assert len(sweeps.figure(path).axes[2].lines[0].get_xdata()) == 1


@pytest.mark.parametrize("more", [["--out", str(ROOT)], ["--refresh"]])
@pytest.mark.parametrize("style", [["--style", "ggplot"], ["--no-titles"]])
def test_a_styled_run_never_lands_on_the_committed_figures(capsys, style, more):
    assert main(["reproduce", "--only", "5", *style, *more]) == 2
    assert "style" in capsys.readouterr().err


@exhaustive
def test_laws_are_swept_by_name_however_long_their_lists(tmp_path):
    long = ", ".join(str(0.5**k) for k in range(60))
    values = "geometric 3", long, f"mine: 0, {long}"
    given = ["--only", 6, "--quick", "-p", "drawn_degrees", "", "--sweep", "degrees", *values]
    run = bredge("reproduce", *given, "--out", tmp_path)
    assert run.returncode == 0, run.stderr
    table = pd.read_csv(path := tmp_path / f"{FIG_6}_by_degrees.csv")
    assert re.fullmatch(r"geometric \(c = 3\);list \w{8};mine", ";".join(table.law))
    assert table["mean a"][0] == pytest.approx(0.17633, abs=2e-3) and (tmp_path / "degrees=mine").is_dir()
    labels = [x.get_label() for x in sweeps.figure(path).axes[0].lines]
    assert labels == [f"{i}: {law}" for i, law in enumerate(table.law, 1)]
    stored = store.read_tables(tmp_path / "degrees=mine" / "data" / FIG_6)
    assert {*stored["summary"].part, *stored["giant_summary"].part} == {"all"}


def test_the_listing_shows_the_forms_of_a_law(capsys):
    assert main(["reproduce", "--list", "--only", "3"]) == 0
    assert '"geometric c"' in capsys.readouterr().out
