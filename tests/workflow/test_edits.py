"""A saved edit, an unsaved one and `-p` are the same change."""

import shutil

import nbformat
import numpy as np
import pytest
from commands import ROOT, bredge, snapshot
from nbformat.v4 import new_code_cell
from samples import exhaustive

from bredge import square_lattice
from bredge.workflow import changes, experiments, store
from bredge.workflow.parameters import OURS, defaults_of
from notebooks import edited, executed, run_as_in_jupyter, shown, smaller, source

# Each notebook has one of these. The rest of SMALL only saves time.
SYSTEM = {"c": 3, "k_min": 3, "highest_degree": 4, "side": 8, "largest_sampled": 500, "network": "grid.txt"}
SMALL = {"n": 40, "n_p": 6, "samples": 200, "population": 2000, "effort": 20_000, "sizes": [100, 400]}
WITH_A_SYSTEM = [x for x in OURS if x != "your_network"]  # which is there to be changed
WITH_A_NETWORK = [x.name for x in experiments.select(ROOT / "notebooks", []) if "network" in x.defaults]
in_three_ways = pytest.mark.xdist_group("three ways")


def clone(folder):
    for part in "src", "data":
        shutil.copytree(ROOT / part, folder / part)
    shutil.copytree(ROOT / "notebooks" / "executed", folder / "notebooks" / "executed")
    (folder / "run_all.py").touch()
    return folder


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A clone, after one run with `-p` and one with the same values saved in its notebooks."""
    home = clone(tmp_path_factory.mktemp("clone"))
    names = WITH_A_SYSTEM
    streets = square_lattice(9).edges
    np.savetxt(home / "grid.txt", [*streets, *streets[:, ::-1]], "%d")
    known = {x for notebook in experiments.select(ROOT / "notebooks", list(names)) for x in notebook.defaults}
    given = [x for name, value in (SYSTEM | SMALL).items() if name in known for x in ("-p", name, value)]
    run = bredge("reproduce", "--quick", "--only", *names, *given, "--out", "given", cwd=home)
    assert run.returncode == 0, run.stderr
    for name in names:
        nbformat.write(smaller(source(name), SYSTEM | SMALL), home / "notebooks" / f"{name}.ipynb")
    saved = bredge("reproduce", "--quick", source=home, cwd=home)
    assert saved.returncode == 0, saved.stderr
    (home / "said.txt").write_text(saved.stdout, encoding="utf-8")
    return home


@exhaustive
@in_three_ways
@pytest.mark.parametrize("name", WITH_A_SYSTEM)
def test_the_three_ways_give_the_same(home, name):
    given, saved = home / "given", home / "runs" / "custom"
    quick = source(name).metadata.bredge.quick
    unsaved = smaller(source(name), quick | SYSTEM | SMALL)
    run_as_in_jupyter(unsaved, home)

    texts = shown(executed(given, name))
    assert texts == shown(executed(saved, name)) == shown(unsaved)
    assert "gets none of our verdicts" in executed(saved, name).cells[0].source
    tables = [store.read_tables(x / "data" / name) for x in (given, saved, home / "output")]
    assert not store.differences(tables[0], tables[1]) and not store.differences(tables[0], tables[2])
    assert name == "start_here" or tables[1]["claims"].verdict.tolist() == ["not tested"]
    entries = [store.read_manifest(x)[name] for x in (given, saved)]
    assert entries[0] == entries[1]  # which have the checksums of the figures


@exhaustive
@in_three_ways
def test_a_saved_edit_is_named_and_spares_the_reference(home):
    said = (home / "said.txt").read_text(encoding="utf-8")
    assert "fig06_erdos_renyi_cut: c is 3.0 and not 2.0;" in said and str(home / "runs" / "custom") in said
    assert "refresh" not in said and snapshot(home / "data") == snapshot(ROOT / "data")


@exhaustive
@in_three_ways
@pytest.mark.parametrize("name", WITH_A_NETWORK)
def test_every_notebook_checks_a_users_network(home, name):
    notebook, tables = executed(home / "given", name), store.read_tables(home / "given" / "data" / name)
    (answer,) = (x for x in shown(notebook) if "be trusted" in x)
    assert "** No, not at every p: " in answer
    if name in ("gnutella_locator", "beyond_attacks"):
        assert notebook.cells[1].source == answer and "Messages are the subject" in answer
        assert "sampled values" not in answer and "bredge analyze" in answer
    elif name == "beyond_break_off":
        assert set(tables["own_means"].method) == {"removal"} and "messages" not in tables["own_points"]
    elif name not in ("beyond_site", "beyond_sizes"):
        assert tables["method"].name[0].startswith("sampling") and "by sampling" in answer
        assert "threshold" not in tables or tables["threshold"].p_c[0] == np.inf


@exhaustive
def test_a_users_findings_outlast_a_change(tmp_path):
    """In an experiment of their own that has reference data, and in one of ours."""
    home, ours = clone(tmp_path), "fig05_curves"
    finding = (
        "from bredge.claims.verdicts import Claim\nmine = [Claim('Mine.', '', '', True, kind='finding')]"
    )
    notebook = source(ours)
    notebook.cells[-2].source = "run.conclude(judge(claims.families(seed) + mine))"
    notebook.cells.insert(-2, new_code_cell(finding))
    nbformat.write(notebook, home / "notebooks" / f"{ours}.ipynb")
    notebook.cells[2].source = notebook.cells[2].source.replace(ours, "beyond_mine")
    notebook.cells[-2].source = "run.conclude(judge(mine))"
    nbformat.write(notebook, home / "notebooks" / "beyond_mine.ipynb")
    bredge("reproduce", "--refresh", "--only", "mine", source=home)
    said = bredge("reproduce", source=home).stdout
    assert "beyond_mine" in store.read_manifest(home) and "refresh" not in said
    assert f"{ours}: was edited" in said and str(home / "runs" / "changed") in said
    bredge("reproduce", "-p", "highest_degree", 4, source=home)
    for name in ours, "beyond_mine":
        assert store.read_tables(home / "runs/custom/data" / name)["claims"].statement.tolist() == ["Mine."]
    assert "verdicts" not in executed(home / "runs/custom", "beyond_mine").cells[0].source


@pytest.mark.parametrize(
    ("name", "values", "said", "unsaid"),
    [
        ("fig06_erdos_renyi_cut", {"samples": 10**8}, "more effort", "less"),
        ("fig06_erdos_renyi_cut", {"samples": 10}, "do not change the system. With less effort", "more"),
        ("fig06_erdos_renyi_cut", {"samples": 10, "bins": 900}, "more effort in `bins`", "verdicts"),
        ("beyond_break_off", {"p": 0.4, "n": 3000}, "none of our verdicts", "do not change"),
        ("beyond_break_off", {"n": 3000}, "quick run", "do not change"),
        ("start_here", {"seed": 1}, "The seed picks the network", "do not change"),
        ("fig09_gnutella", {"method": "sampling"}, "default method", "another system"),
    ],
)
def test_the_banner_is_true(name, values, said, unsaid):
    text = " ".join(changes.consequences(name, changes.changes(name, values)))
    assert said in text and unsaid not in text


@pytest.mark.parametrize(("text", "value"), [("", []), ("[]", []), ("2, 5-6,7+", [2, "5-6", "7+"])])
def test_the_degrees_that_are_drawn_withhold_no_verdict(text, value):
    name, chosen = "fig07_scale_free_cut", experiments.select(ROOT / "notebooks", ["7"])
    assert experiments.settings(chosen, [["drawn_degrees", text]], False)[name] == {"drawn_degrees": value}
    found = changes.changes(name, {"drawn_degrees": value})
    assert found and not changes.voids_verdicts(name, found)


def test_a_saved_value_is_no_trap(tmp_path):
    """It outlasts --quick, does not turn c into a whole number, and may be a formula."""
    name = "fig06_erdos_renyi_cut"
    nbformat.write(edited(source(name), c=3, samples=5000), tmp_path / f"{name}.ipynb")
    chosen = experiments.select(tmp_path, [])
    assert experiments.settings(chosen, [["c", "2.5"]], quick=True)[name] == {"population": 20000, "c": 2.5}
    values = defaults_of("import math\np = 1 / math.e\nc, seed = 2, 0")
    assert changes.in_words(changes.changes(name, values)) == "p is 1 / math.e and not 0.75"


def test_we_know_our_notebooks():
    assert set(OURS) <= {path.stem for path in ROOT.glob("notebooks/*.ipynb")}
