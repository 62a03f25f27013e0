"""Regenerate everything (options as for `bredge reproduce`; see --help), or do one of these:

--lab    open the notebooks in JupyterLab
--site   build the manual, the executed notebooks and the API reference into site/
--test   run the tests; with --all, also those of the other notebooks and of every command

Needs only Python. It uses the current environment if that has what pyproject.toml asks for, and otherwise
builds .venv with the versions in constraints.txt. It never installs into the interpreter that runs it.
"""

import os
import re
import signal
import subprocess
import sys
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
VENV_PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# For each extra in pyproject.toml, what Python is asked to run.
TASKS = {
    "lab": ["-m", "jupyterlab", f"--ServerApp.root_dir={ROOT}", str(ROOT / "notebooks" / "start_here.ipynb")],
    "site": [str(ROOT / "docs" / "site" / "build.py")],
    "test": ["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4"],
    "": ["-m", "bredge", "reproduce"],
}


def requirements(extra: str) -> list[str]:
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["dependencies"] + project["optional-dependencies"].get(extra, [])


def release(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)[:3]]


def missing(wanted: list[str]) -> list[str]:
    """The requirements, each of the form name>=version, that this interpreter does not meet."""
    unmet = []
    for requirement in wanted:
        name, _, least = requirement.partition(">=")
        try:
            if release(metadata.version(name)) < release(least):
                unmet.append(requirement)
        except metadata.PackageNotFoundError:
            unmet.append(requirement)
    return unmet


def interpreter(wanted: list[str]) -> str:
    """A Python that meets the requirements."""
    unmet = missing(wanted)
    if not unmet:
        return sys.executable
    # The receipt is written last, so an interrupted or outdated install is done again.
    receipt = VENV / "installed.txt"
    pins = lines(ROOT / "constraints.txt")
    installed = lines(receipt) if VENV_PYTHON.exists() and receipt.exists() else set()
    if not pins | set(wanted) <= installed:
        print(f"This Python lacks {', '.join(unmet)}, so the project's own .venv is used.", flush=True)
        install(wanted)
        still_good = installed if pins <= installed else pins
        receipt.write_text("\n".join(sorted(still_good | set(wanted))), encoding="utf-8")
    return str(VENV_PYTHON)


def lines(path: Path) -> set[str]:
    return set(path.read_text(encoding="utf-8").splitlines())


def install(wanted: list[str]) -> None:
    print("Installing into .venv the versions in constraints.txt; this takes a minute or two.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)], cwd=ROOT):
        sys.exit("Could not make .venv (see above). It needs Python's venv module.")
    # Where a pin has no wheel, pip would quietly build it from source, and fail after a long wait.
    pip = [str(VENV_PYTHON), "-m", "pip", "install", "--quiet", "--only-binary=:all:", *wanted]
    if subprocess.call([*pip, "--constraint", "constraints.txt"], cwd=ROOT) == 0:
        return
    print(
        "The pinned versions could not be installed; they have no build for a newer Python, nor numba for "
        "Intel Macs. Trying any versions that pyproject.toml allows. Figures may then differ slightly.",
        flush=True,
    )
    if subprocess.call(pip, cwd=ROOT):
        sys.exit("Those could not be installed either. Pip gives the reason above.")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("bredge needs Python 3.11 or newer.")
    chosen = [task for task in TASKS if task and f"--{task}" in arguments]
    if len(chosen) > 1:
        sys.exit(f"Choose one of --{', --'.join(chosen)}.")
    task = chosen[0] if chosen else ""
    rest = [argument for argument in arguments if not (task and argument == f"--{task}")]
    if not task and {"-h", "--help"} & set(rest):
        print(__doc__, flush=True)
    python = interpreter(requirements(task))
    env = dict(os.environ)
    env["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT / "src"), env.get("PYTHONPATH")]))
    if env.get("BREDGE_DATA"):
        env["BREDGE_DATA"] = str(Path(env["BREDGE_DATA"]).expanduser().resolve())
    command = [python, "-P", *TASKS[task], *rest]  # -P: nothing is imported from the working folder
    if task == "test":
        os.chdir(ROOT)
        env.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cores are busy with other tests
    if os.name == "posix":
        os.execve(python, command, env)
    signal.signal(signal.SIGINT, lambda *_: None)  # the child gets it too, and tidies up
    return subprocess.call(command, env=env)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
