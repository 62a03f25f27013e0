"""The files around the package agree with each other."""

import hashlib
import importlib.util
import os
import re
import runpy
import shutil
import subprocess
import sys
import tomllib

import nbformat
import pytest
import yaml
from commands import ROOT, snapshot
from samples import exhaustive

import bredge
from bredge.workflow import store
from bredge.workflow.parameters import OURS

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
NEEDED = PROJECT["dependencies"] + [x for extra in ("lab", "test") for x in EXTRAS[extra]]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.fixture
def launcher():
    spec = importlib.util.spec_from_file_location("run_all", ROOT / "run_all.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def test_the_conda_environment_agrees_with_pyproject():
    *listed, pip = yaml.safe_load(text("environment.yml"))["dependencies"]
    conda_names = {"igraph": "python-igraph", "matplotlib": "matplotlib-base"}
    expected = [re.sub(r"^\w+", lambda m: conda_names.get(m[0], m[0]), x) for x in NEEDED]
    assert sorted(listed) == sorted([*expected, f"python{PROJECT['requires-python']},<3.14", "pip"])
    assert pip == {"pip": ["-e ."]}


def test_every_requirement_is_pinned_to_a_version_that_meets_it(launcher):
    pins = dict(line.lower().split("==") for line in text("constraints.txt").splitlines() if "==" in line)
    for name, least in (x.split(">=") for x in NEEDED + EXTRAS["site"]):
        assert launcher.release(pins[name]) >= launcher.release(least)
    assert yaml.safe_load(text("CITATION.cff"))["version"] == bredge.__version__


def test_the_launcher_installs_only_into_its_own_environment(launcher, tmp_path, monkeypatch, capsys):
    python, calls = tmp_path / "python", []
    monkeypatch.setattr(launcher, "VENV", tmp_path)
    monkeypatch.setattr(launcher, "VENV_PYTHON", python)
    monkeypatch.setattr(subprocess, "call", lambda command, cwd: calls.append(command) or python.touch() or 0)
    assert launcher.interpreter(["numpy>=1.0"]) == sys.executable and not calls
    for _ in range(2):
        assert launcher.interpreter(["numpy>=999"]) == str(python)
    assert [call[:3] for call in calls] == [[sys.executable, "-m", "venv"], [str(python), "-m", "pip"]]
    assert capsys.readouterr().out.count("lacks numpy>=999") == 1


def test_the_launcher_falls_back_to_the_declared_ranges_and_says_so(launcher, tmp_path, monkeypatch, capsys):
    calls = []
    monkeypatch.setattr(launcher, "VENV", tmp_path)
    monkeypatch.setattr(
        subprocess, "call", lambda command, cwd: calls.append(command) or "--constraint" in command
    )
    launcher.install(["numba>=0.61"])
    assert "numba>=0.61" in calls[-1] and "--constraint" in calls[-2] and "--constraint" not in calls[-1]
    assert all("--only-binary=:all:" in call for call in calls[-2:])
    assert "pinned versions could not be installed" in capsys.readouterr().out
    monkeypatch.setattr(subprocess, "call", lambda command, cwd: "pip" in command)
    with pytest.raises(SystemExit, match="Pip gives the reason"):
        launcher.install(["numba>=0.61"])


def test_every_exported_name_loads():
    assert all(getattr(bredge, name) for name in bredge.__all__) and set(bredge.__all__) <= set(dir(bredge))
    assert not hasattr(bredge, "no_such_name")


def test_importing_loads_neither_plots_nor_notebooks():
    code = (
        "import sys; from bredge import *; print({'matplotlib', 'papermill', 'networkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "src", text=True) == "set()\n"


def test_kernels_give_the_same_as_plain_python():
    code = """import bredge
net, p = bredge.erdos_renyi(40, 3, 0), [0, 0.2, 0.5, 0.8, 1]
small = {"population": 200, "samples": 200, "seed": 0}
for result in bredge.message_passing(net, p), bredge.simulate(net, p, 20, 0), bredge.locate(net):
    print(*(1.0 * result.articulation).ravel(), *(1.0 * result.bredge).ravel())
print(bredge.population_dynamics(bredge.poisson(2), 0.75, **small).articulation.mean)"""
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", code]
    compiled, plain = (
        subprocess.check_output(
            command, cwd=ROOT / "src", env=os.environ | {"NUMBA_DISABLE_JIT": off}
        ).split()
        for off in "01"
    )
    assert list(map(float, plain)) == pytest.approx(list(map(float, compiled)), abs=1e-12)


@exhaustive
def test_kernels_compile_if_the_private_parts_of_numba_move(tmp_path):
    code = """import builtins
plain_import = builtins.__import__
def moved(name, scope=None, *rest, **options):
    if name.startswith("numba.core") and (scope or {}).get("__name__", "").startswith("bredge"):
        raise ImportError(name)
    return plain_import(name, scope, *rest, **options)
builtins.__import__ = moved
import bredge
print(bredge.message_passing(bredge.square_lattice(4), [0.5, 0.7, 0.9, 1]).bredge.sum())"""
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    found = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "src", env=env)
    expected = bredge.message_passing(bredge.square_lattice(4), [0.5, 0.7, 0.9, 1]).bredge.sum()
    assert float(found) == pytest.approx(expected) and not list(tmp_path.rglob("*.nbi"))


@exhaustive
def test_the_names_of_the_tests_depend_on_neither_time_folder_nor_hash_order(tmp_path):
    """Workers stop if they collect different ones. The second run is in a copy, and so also later."""
    shutil.copytree(ROOT, copy := tmp_path / "copy", ignore=shutil.ignore_patterns(".*", "runs", "site"))
    command = [sys.executable, "-m", "pytest", "--all", "--collect-only", "--quiet", "-p", "no:cacheprovider"]
    one, other = (
        subprocess.check_output(command, cwd=folder, env=os.environ | {"PYTHONHASHSEED": seed}).splitlines()
        for folder, seed in ((ROOT, "1"), (copy, "2"))
    )
    names = [x for x in one if b"::" in x]
    assert len(names) > 1000 and names == [x for x in other if b"::" in x]
    assert max(map(len, names)) < 1000  # Windows limits the variable that holds a test's name


@exhaustive
@pytest.mark.parametrize(
    ("module", "line", "broken"),
    [
        ("tables/cuts.py", "", None),
        ("tables/cuts.py", "from bredge import plots", "Data flows one way"),
        ("tables/cuts.py", "import bredge.workflow.notebook", "Data flows one way"),
        ("solvers/messages/sweep.py", "from bredge.solvers.sizes import cut_sizes", "The paper's solvers"),
        ("solvers/exact/locator.py", "import bredge.solvers.attacks.damage", "The paper's solvers"),
        ("graphs/draft.py", "from bredge.graphs import network", "No modules import each other"),
    ],
)
def test_a_wrong_import_breaks_its_contract(tmp_path, module, line, broken):
    pytest.importorskip("importlinter")
    shutil.copytree(
        ROOT / "src" / "bredge", tmp_path / "bredge", ignore=shutil.ignore_patterns("__pycache__")
    )
    with (tmp_path / "bredge" / module).open("a", encoding="utf-8") as file:
        file.write(f"{line}\n")
    code = "from importlinter.cli import lint_imports_command; lint_imports_command()"
    command = [sys.executable, "-X", "utf8", "-c", code, "--no-cache", ROOT / "pyproject.toml"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode == bool(broken), run.stdout + run.stderr
    assert not broken or re.search(f"{broken}.* BROKEN", run.stdout)


def test_solving_a_network_loads_no_reader_and_no_sparse_matrices():
    code = "import sys, bredge; bredge.message_passing(bredge.erdos_renyi(99, 3), 0.9); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "src", text=True)
    code = "import sys, scipy.linalg; print(*sys.modules)"  # which numba needs; an old one brings the other
    unavoidable = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert "bredge.readers" not in loaded and ("scipy.sparse" not in loaded or "scipy.sparse" in unavoidable)


def test_the_manifest_covers_every_stored_file():
    listed = {
        name: digest
        for entry in store.read_manifest(ROOT).values()
        for name, digest in entry["sha256"].items()
    }
    files = [*ROOT.glob("data/*/*.csv"), *ROOT.glob("figures/*.p*")]
    assert listed == {
        x.relative_to(ROOT).as_posix(): hashlib.sha256(x.read_bytes()).hexdigest() for x in files
    }


@pytest.mark.parametrize("name", sorted({*OURS, *store.read_manifest(ROOT)}))
def test_executed_notebooks_are_current_and_clean(name):
    path = ROOT / "notebooks" / f"{name}.ipynb"
    source, executed = (nbformat.read(x, 4) for x in (path, path.parent / "executed" / path.name))
    assert [cell.source for cell in source.cells] == [cell.source for cell in executed.cells]
    assert not any(cell.get("outputs") for cell in source.cells)
    outputs = [output.get("data", {}) for cell in executed.cells for output in cell.get("outputs", [])]
    pictures = [data.pop("image/png") for data in outputs if "image/png" in data]
    assert pictures
    assert not re.search(
        r"\d\d:\d\d:\d\d|/(home|root|tmp|Users|work)/|site-packages", nbformat.writes(executed)
    )


def test_every_figure_is_in_the_article_or_the_gallery():
    shown = text("docs/article.md") + text("docs/gallery.md")
    assert [x.name for x in ROOT.glob("figures/*.png") if f"figures/{x.name}" not in shown] == []


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("data/*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", text(page)):
            assert (page.parent / target).exists(), (page.name, target)


@exhaustive
def test_a_damaged_cache_is_written_anew(tmp_path):
    code = "import bredge; print(bredge.locate([(0, 1), (1, 2)]).articulation.sum())"
    options = {"cwd": ROOT / "src", "env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, "text": True}

    def compiles():
        run = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, **options)
        assert run.stdout == "1\n"
        return "compiling" in run.stderr

    assert compiles()
    for pattern, share in ("*.nbi", 0), ("*.nbc", 0.5):
        for path in tmp_path.rglob(pattern):
            path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
        assert compiles() and not compiles()


@exhaustive
def test_compiling_is_announced_once_and_only_when_it_happens(tmp_path):
    code = "import bredge; bredge.locate([(0, 1)]); bredge.locate([(0, 1)], method='messages')"
    options = {"cwd": ROOT / "src", "env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, "text": True}
    said = [
        subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, **options).stderr
        for _ in "12"
    ]
    assert [text.count("compiling") for text in said] == [1, 0]


def test_building_the_site_removes_only_what_a_build_wrote(tmp_path):
    pytest.importorskip("sphinx")
    publish = runpy.run_path(ROOT / "docs" / "site" / "build.py")["publish"]
    site = tmp_path / "clone" / "site"

    def build(number, *pages):
        (stage := tmp_path / str(number) / "site").mkdir(parents=True)
        for page in pages:
            (stage / page).write_text(f"{page} of build {number}")
        publish(stage.parent, site.parent)

    build(1, "index.html", "gone.html", "edited.html")
    (site / "CNAME").write_text("example.org")
    (site / "edited.html").write_text("mine")
    build(2, "index.html", "edited.html")
    assert sorted(x.name for x in site.glob("[!.]*")) == ["CNAME", "edited.html", "index.html"]
    assert (site / "index.html").read_text() == "index.html of build 2"
    assert snapshot(site.parent / "earlier") == {"site/1/site/edited.html": b"mine"}
