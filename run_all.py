"""Regenerate everything (options as for `bredge reproduce`; see --help), or run the tests (--test).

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


def requirements(testing: bool) -> list[str]:
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["dependencies"] + project["optional-dependencies"]["test"] * testing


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
    print(f"This Python lacks {', '.join(unmet)}, so the project's own .venv is used.", flush=True)
    # The receipt is written last, so an interrupted or outdated install is done again.
    receipt, needs = (
        VENV / "installed.txt",
        {*wanted, *(ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()},
    )
    if not (
        VENV_PYTHON.exists()
        and receipt.exists()
        and needs <= set(receipt.read_text(encoding="utf-8").splitlines())
    ):
        print("Building .venv from the versions in constraints.txt; this takes a minute or two.", flush=True)
        install = [
            str(VENV_PYTHON),
            "-m",
            "pip",
            "install",
            "--quiet",
            "--constraint",
            "constraints.txt",
            *wanted,
        ]
        for command in [sys.executable, "-m", "venv", str(VENV)], install:
            if subprocess.call(command, cwd=ROOT):
                sys.exit("Could not build .venv (see above). It needs the venv module and a network.")
        receipt.write_text("\n".join(sorted(needs)), encoding="utf-8")
    return str(VENV_PYTHON)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("bredge needs Python 3.11 or newer.")
    testing = "--test" in arguments
    rest = [argument for argument in arguments if argument != "--test"]
    python = interpreter(requirements(testing))
    env = dict(os.environ)
    env["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT / "src"), env.get("PYTHONPATH")]))
    if env.get("BREDGE_DATA"):
        env["BREDGE_DATA"] = str(Path(env["BREDGE_DATA"]).expanduser().resolve())
    command = [python, "-P", "-m", *(["pytest"] if testing else ["bredge", "reproduce"]), *rest]
    if testing:
        os.chdir(ROOT)
    if os.name == "posix":
        os.execve(python, command, env)
    signal.signal(signal.SIGINT, lambda *_: None)  # the child gets it too, and tidies up
    return subprocess.call(command, env=env)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
