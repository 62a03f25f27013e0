"""The documented names and the notebooks of the last release keep working, as do the results of every one."""

import inspect
import io
import pkgutil
import re
import shutil
import subprocess
import zipfile

import numpy as np
import pandas as pd
import pytest
from commands import ROOT, bredge, snapshot
from matplotlib.figure import Figure
from samples import exhaustive

from bredge.plots import attacks, correlations, cuts, families, sizes
from bredge.workflow import replication, store, sweeps
from bredge.workflow.cli import _parser
from bredge.workflow.jobs import folder_of
from bredge.workflow.notebook import Run

LAST_RELEASE = "905b201"
STORED = ROOT / "tests" / "release"
FOLDERS = ["1.0.0/results", "1.1.0/results", "1.6.0/sweep/c=3"]
NAMES = (STORED / "names.txt").read_text(encoding="utf-8").splitlines()[1:]


def holds(line):
    """Whether what a line of names.txt promises is still so."""
    name, *words = re.findall(r"[^\s(),]+", line)
    if words[:1] == ["takes"]:
        command = _parser()._subparsers._group_actions[0].choices[name]
        return set(words[1:]) <= command._option_string_actions.keys()
    found = pkgutil.resolve_name(name)
    if words[:1] == ["has"]:
        return set(words[1:]) <= {*dir(found), *found.__annotations__}
    if "(" not in line:
        return True
    now = [x for x in inspect.signature(found).parameters.values() if x.name != "self"]
    in_order = words[: words.index("*")] if "*" in words else words
    positional = [x.name for x in now if x.kind is x.POSITIONAL_OR_KEYWORD]
    required = {x.name for x in now if x.default is x.empty and not x.kind.name.startswith("VAR")}
    return positional[: len(in_order)] == in_order and required <= set(words) <= {"*", *(x.name for x in now)}


def test_every_documented_name_is_still_there():
    assert len(NAMES) > 90 and [line for line in NAMES if not holds(line)] == []


@pytest.mark.parametrize(
    "line",
    [
        "bredge:message_passing(p, net)",
        "bredge:message_passing(net)",
        "bredge:message_passing(net, p, *, gone)",
        "bredge:Network has gone",
        "analyze takes --gone",
    ],
)
def test_that_check_can_fail(line):
    assert not holds(line)


@exhaustive
@pytest.mark.usefixtures("gnutella")
def test_the_notebooks_of_the_last_release_run(tmp_path):
    """They call today's claims, so with another seed and grid they also try each verdict a second time."""
    command = ["git", "archive", "--format=zip", f"{LAST_RELEASE}:notebooks"]
    if not shutil.which("git") or (git := subprocess.run(command, cwd=ROOT, capture_output=True)).returncode:
        pytest.skip("needs git, and the history of the project")
    zipfile.ZipFile(io.BytesIO(git.stdout)).extractall(folder := tmp_path / "released")
    others = ["-p", "seed", 1, "-p", "n_p", 9]
    run = bredge("reproduce", "--quick", *others, "--notebooks", folder, "--out", tmp_path)
    assert run.returncode == 0, run.stdout + run.stderr
    by_chance = "beyond_directed: InputWarning: message passing takes the"  # few two-way edges of its example
    assert [x for x in run.stdout.splitlines() if "Warning" in x and not x.startswith(by_chance)] == []
    assert "\r" not in run.stderr and "it/s" not in run.stderr  # no progress bars in a log
    assert len(store.read_manifest(tmp_path)) == 21
    report = (tmp_path / "docs" / "replication.md").read_text(encoding="utf-8")
    assert report.count("**not reproduced**") == 1 and "not tested.\n" not in report  # the crossing


@pytest.mark.parametrize("folder", FOLDERS)
def test_stored_results_open_whole(folder):
    root = STORED / folder
    manifest = store.read_manifest(root)
    report = replication.text({name: store.tables_of(root, x) for name, x in manifest.items()}, manifest)
    for name, entry in manifest.items():
        tables = store.read_tables(root / "data" / name)
        assert {f"data/{name}/{x}.csv" for x in tables} == {x for x in entry["sha256"] if x.endswith(".csv")}
        tested = tables["claims"][tables["claims"].measured != "–"]
        assert name in report and all(x in report for x in [*tested.statement, *tested.measured])


def mean_a_of(means, rung):
    return means[means.rung == rung].groupby("p").a.mean()


def is_drawn(values, figure):
    """Whether some line of the figure has just these heights."""
    heights = (np.asarray(line.get_ydata(), float) for ax in figure.axes for line in ax.lines)
    return len(values) > 5 and any(len(y) == len(values) and np.allclose(y, values) for y in heights)


@pytest.mark.parametrize(
    ("folder", "draw", "curve_in"),
    [
        (
            "1.0.0/results/data/fig05_curves",
            lambda x: families.families(x["curves"]),
            lambda x: x["curves"].query("equation == 22 and k == 3 and k_other == 3").value,
        ),
        (
            "1.0.0/results/data/fig06_erdos_renyi_cut",
            lambda x: cuts.degree_cuts(x, "", {}),
            lambda x: x["density"].query("quantity == 'b' and part == 'all'").density,
        ),
        (
            "1.1.0/results/data/beyond_attacks",
            lambda x: attacks.attacks(x, "edges"),
            lambda x: (
                x["curves"]
                .query("network == 'ER' and target == 'edges' and strategy == 'random'")
                .groupby("removed")
                .largest.mean()
            ),
        ),
        (
            "1.1.0/results/data/beyond_correlations",
            lambda x: correlations.ladder(x, ""),
            lambda x: mean_a_of(x["means"], "degrees") - mean_a_of(x["means"], "real"),
        ),
        (
            "1.1.0/results/data/beyond_sizes",
            lambda x: sizes.sizes(x, ""),
            lambda x: x["erdos_renyi"].query("method == 'ensemble'").bredge,
        ),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_stored_tables_are_drawn_again_with_their_own_numbers(folder, draw, curve_in):
    stored = store.read_tables(STORED / folder)
    curve = curve_in(stored)
    assert is_drawn(curve, draw(stored)) and not is_drawn(1.01 * curve, draw(stored))


def test_a_stored_sweep_can_be_drawn_again():
    table = STORED / "1.6.0" / "sweep" / "fig06_erdos_renyi_cut_by_c.csv"
    mean_a = sweeps.figure(table).axes[2].lines[0]
    assert mean_a.get_xydata().tolist() == pd.read_csv(table)[["c", "mean a"]].to_numpy().tolist()


def test_a_stored_sweep_is_drawn_from_the_runs_that_its_table_lists(tmp_path):
    """Version 1.6.0 named folders after whole paths, so degrees=a.csv may not be the run of new/a.csv."""
    name = "fig06_erdos_renyi_cut"
    for file, source in ("a.csv", "c=2"), ("new/a.csv", "c=3"):
        shutil.copytree(STORED / "1.6.0" / "sweep" / source, folder := tmp_path / folder_of("degrees", file))
        manifest = store.read_manifest(folder)
        manifest[name]["parameters"]["degrees"] = file
        (folder / store.MANIFEST).write_text(store.manifest_text(manifest))
    expected = sweeps.figure(STORED / "1.6.0" / "sweep" / f"{name}_by_c.csv").axes[0].lines
    table = tmp_path / f"{name}_by_degrees.csv"
    for file, line in zip(["a.csv", "new/a.csv"], expected):
        table.write_text(f"degrees,mean a\n{file},0.3\n")
        assert sweeps.figure(table).axes[0].lines[0].get_xydata().tolist() == line.get_xydata().tolist()
    table.write_text("degrees,mean a\nother/a.csv,0.3\n")
    with pytest.raises(ValueError, match=r"no folder .* holds that run"):
        sweeps.figure(table)


def test_a_stored_folder_of_output_keeps_its_owners_and_its_earlier_results(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(STORED / "1.6.0" / "by_hand", output := tmp_path / "output")
    before = snapshot(output)
    Run("other").figure(Figure((1, 1)), "plot")
    assert before.items() < snapshot(output).items()
    Run("mine").store({"table": pd.DataFrame({"c": [4]})})
    kept = [store.read_tables(output / "earlier/mine" / x / "data/mine")["table"] for x in "12"]
    assert [x.to_numpy().tolist() for x in kept] == [[[2, "=x"]], [[3, "=x"]]]
    assert (output / "earlier/mine/2/figures/plot.png").read_bytes() == before["figures/plot.png"]


@exhaustive
@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_of_stored_results_takes_a_new_run(folder, tmp_path):
    shutil.copytree(STORED / folder, out := tmp_path / "out")
    before, entries = snapshot(out), store.read_manifest(out)
    run = bredge("reproduce", "--only", "5", "--out", out)
    assert run.returncode == 0, run.stderr
    after = snapshot(out)
    assert {x for file, x in before.items() if file.endswith(".csv")} <= set(after.values())
    for name in entries.keys() - {"fig05_curves"}:
        assert store.read_manifest(out)[name] == entries[name]
        assert name in after["docs/replication.md"].decode()
        assert all(after[path] == content for path, content in before.items() if name in path)
