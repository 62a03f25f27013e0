"""Stored tables stand in for Gnutella only where they are what was asked for."""

from types import SimpleNamespace

import pytest
from commands import ROOT, bredge, snapshot
from samples import exhaustive

from bredge.readers.gnutella import UnavailableError
from bredge.workflow import notebook, store

FIG_10 = "fig10_gnutella_randomised"


@pytest.fixture(autouse=True)
def no_gnutella(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, value in {"DATA": "", "CACHE": str(tmp_path / "cache"), "OFFLINE": "1"}.items():
        monkeypatch.setenv(f"BREDGE_{name}", value)


@pytest.fixture
def variables(monkeypatch):
    monkeypatch.setattr(notebook, "get_ipython", lambda: shell)
    shell = SimpleNamespace(user_ns={})
    return shell.user_ns


@pytest.mark.parametrize("values", [{}, {"p": 0.3}, {"copies": 2, "n_p": 17}], ids=str)
def test_the_defaults_and_a_quick_run_are_redrawn(variables, values):
    variables |= values
    assert "means" in notebook.Run(FIG_10).on_gnutella(None)


@pytest.mark.parametrize("is_edited_later", [False, True])
@pytest.mark.parametrize("values", [{"p": 0.8}, {"seed": 1}, {"copies": 20}, {"method": "sampling"}], ids=str)
def test_nothing_else_is(tmp_path, variables, values, is_edited_later):
    variables |= {} if is_edited_later else values
    run = notebook.Run(FIG_10)
    variables |= values
    with pytest.raises(UnavailableError, match=f"changed {next(iter(values))}.*BREDGE_DATA"):
        run.on_network("", None)
    assert run.on_network("", None, optional=True) == {} and not list(tmp_path.rglob("*.csv"))


@exhaustive
def test_everyone_is_told_and_a_changed_system_fails(tmp_path):
    run = bredge("reproduce", "--only", 10, "--quick", "--out", out := tmp_path / "out")
    entry, files = store.read_manifest(out)[FIG_10], snapshot(out)
    assert (
        run.returncode == 0 and not entry["recomputed"] and entry["stored_with"]["parameters"]["copies"] == 6
    )
    pages = (files[x].decode() for x in (store.executed(FIG_10), "docs/replication.md"))
    assert all(
        "not recomputed" in said and "BREDGE_DATA" in said for said in (run.stdout, entry["note"], *pages)
    )
    assert snapshot(out / "data" / FIG_10) == snapshot(ROOT / "data" / FIG_10)
    run = bredge("reproduce", "--only", 10, "-p", "p", 0.8, "--out", out)
    assert run.returncode == 1 and "BREDGE_DATA" in run.stderr and files.items() < snapshot(out).items()


def test_a_strict_run_never_takes_them(monkeypatch):
    monkeypatch.setenv("BREDGE_STRICT", "1")
    with pytest.raises(UnavailableError, match="BREDGE_DATA"):
        notebook.Run(FIG_10).on_gnutella(None, optional=True)


@exhaustive
def test_notebooks_with_other_systems_go_on_without_it(tmp_path):
    names = "accuracy", "attacks", "break_off", "directed", "sizes"
    run = bredge("reproduce", "--only", *names, "--quick", "-p", "seed", 1, "--out", tmp_path)
    assert run.returncode == 0 and run.stdout.count("Gnutella was left out") == 1, run.stderr
    assert ", ".join(f"beyond_{name}" for name in names) + ": " in run.stdout
    assert not list(tmp_path.glob("data/*/gnutella_*")) and len(list(tmp_path.glob("figures/*.png"))) == 7
