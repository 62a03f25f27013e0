"""Programs, notebooks and results from every release keep working."""

import json
import shutil

import interface
import nbformat
import pytest
from commands import ROOT, snapshot
from commands import bredge as command
from samples import exhaustive, sample

import bredge
from bredge.workflow import experiments, store
from bredge.workflow.cli import main

RELEASES = {path.parent.name: path.parent for path in sorted(ROOT.glob("tests/release/*/interface.json"))}
OFFERED = {
    name: json.loads((x / "interface.json").read_text(encoding="utf-8")) for name, x in RELEASES.items()
}
every_release = pytest.mark.parametrize("release", RELEASES)
WITH_RESULTS = [x for x in RELEASES if (RELEASES[x] / "results").exists()]
WITH_NOTEBOOKS = [x for x in RELEASES if (RELEASES[x] / "notebooks").exists()]


@every_release
def test_every_call_still_fits(release):
    faults = {
        x: interface.breaks(old, interface.parameters(x)) for x, old in OFFERED[release]["calls"].items()
    }
    assert {name: found for name, found in faults.items() if found} == {}


def test_the_comparison_of_signatures_can_fail():
    net, p, *options = old = OFFERED["1.0.0"]["calls"]["bredge:message_passing"]
    required, other_default = ["extra", "KEYWORD_ONLY", None], [*options[0][:2], "'site'"]
    for new in [p, net, *options], [net, p], [*old, required], [net, p, other_default, options[1]]:
        assert interface.breaks(old, new)


@every_release
def test_results_keep_their_attributes(release):
    net, ensemble = bredge.erdos_renyi(20, 3), bredge.population_dynamics(bredge.poisson(2), 0.3)
    made = {
        "network": net,
        "law": bredge.poisson(2),
        "message_passing": bredge.message_passing(net, 0.5),
        "simulate": bredge.simulate(net, 0.5, 2),
        "locate": bredge.locate(net),
        "attack": bredge.attack(net, "random"),
        "ensemble": ensemble,
        "distribution": ensemble.bredge,
        "cut_sizes": bredge.cut_sizes(bredge.poisson(2), 0.75),
    }
    for name, offered in OFFERED[release]["attributes"].items():
        assert set(offered) <= set(interface.attributes(type(made[name]))), name


@every_release
def test_commands_keep_their_flags(release, capsys):
    for name, flags in OFFERED[release]["flags"].items():
        with pytest.raises(SystemExit):
            main([name, "--help"])
        assert set(flags) <= set(capsys.readouterr().out.replace(",", " ").split())


@pytest.mark.parametrize("release", WITH_NOTEBOOKS)
def test_notebooks_keep_their_names_and_parameters(release):
    today = {x.name: x.defaults for x in experiments.select(ROOT / "notebooks", [])}
    for old in experiments.select(RELEASES[release] / "notebooks", []):
        for name, value in old.defaults.items():
            assert type(today[old.name][name]) is type(value), (old.name, name)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("release", "which"),
    [("1.0.0", "fig0[367]*"), *(pytest.param(x, "*", marks=exhaustive) for x in WITH_NOTEBOOKS)],
)
def test_copies_of_the_released_notebooks_run(release, which, tmp_path):
    """They call today's claims, so with another seed and grid they also try each verdict a second time."""
    folder, others = RELEASES[release] / "notebooks", ["-p", "seed", 1, "-p", "n_p", 9]
    names = {path.stem for path in folder.glob(f"{which}.ipynb")}
    run = command("reproduce", "--quick", *others, "--notebooks", folder, "--only", *names, "--out", tmp_path)
    assert run.returncode == 0, run.stdout + run.stderr
    by_chance = "beyond_directed: InputWarning: message passing takes the"  # few two-way edges of its example
    assert [x for x in run.stdout.splitlines() if "Warning" in x and not x.startswith(by_chance)] == []
    assert "\r" not in run.stderr and "it/s" not in run.stderr  # no progress bars in a log
    assert store.read_manifest(tmp_path).keys() == names
    report = (tmp_path / "docs" / "replication.md").read_text(encoding="utf-8")
    assert report.count("**not reproduced**") == ("fig09_gnutella" in names)  # the crossing
    assert "not tested.\n" not in report


@pytest.mark.slow
def test_a_parameters_name_may_be_used_again(tmp_path):
    name, uses = "fig06_erdos_renyi_cut", ["p = np.linspace(0, 1, 11)", "for p in (0.5, 0.9): c = 'text'"]
    for number, line in enumerate(uses):
        notebook = nbformat.read(RELEASES["1.1.0"] / "notebooks" / f"{name}.ipynb", 4)
        notebook.cells.insert(-2, nbformat.v4.new_code_cell(line))
        assert "run.conclude" in notebook.cells[-2].source
        nbformat.write(notebook, tmp_path / f"{number}.ipynb")
    run = command("reproduce", "--quick", "--notebooks", tmp_path, "--out", tmp_path / "out")
    assert run.returncode == 0, run.stderr
    verdicts = store.read_tables(ROOT / "data" / name)["claims"].verdict
    for number in "01":
        assert store.read_tables(tmp_path / "out" / "data" / number)["claims"].verdict.equals(verdicts)


@pytest.mark.slow
@pytest.mark.parametrize("release", sample(WITH_RESULTS, "1.0.0"))
def test_a_folder_of_released_results_takes_a_new_run(release, tmp_path):
    shutil.copytree(RELEASES[release] / "results", out := tmp_path / "out")
    before, entries = snapshot(out), store.read_manifest(out)
    run = command("reproduce", "--only", "5", "--out", out)
    assert run.returncode == 0, run.stderr
    after, report = snapshot(out), (out / "docs" / "replication.md").read_text(encoding="utf-8")
    for name in entries.keys() - {"fig05_curves"}:
        assert store.read_manifest(out)[name] == entries[name]
        assert all(after[path] == content for path, content in before.items() if name in path)
        for row in store.read_tables(out / "data" / name)["claims"].itertuples():
            assert row.statement in report and row.measured in report
