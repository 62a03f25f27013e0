"""Run the command line as a user would."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def start(*arguments, source=ROOT, cwd=None, **variables):
    """Never downloads: the cache is whatever the machine has, and `reproduce` is run --offline."""
    env = os.environ | {"PYTHONPATH": str(source / "src"), "PYTHONUTF8": "1"} | variables
    command = [
        sys.executable,
        "-m",
        "bredge",
        *map(str, arguments),
        *["--offline"] * (arguments[0] == "reproduce"),
    ]
    return subprocess.Popen(
        command, env=env, cwd=cwd, encoding="utf-8", stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )


def bredge(*arguments, **options):
    process = start(*arguments, **options)
    out, err = process.communicate(timeout=1800)
    return subprocess.CompletedProcess(arguments, process.returncode, out, err)


def snapshot(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }
