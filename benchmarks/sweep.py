"""A sweep over four values: against four runs with -p, and against itself without its table and figure.

Whole commands are timed.
"""

import subprocess
import sys
import tempfile

from common import compare, seconds

VALUES = "1.5", "2", "3", "4"
SWEEP = "--sweep", "c", ",".join(VALUES)
COMMAND = "from bredge.workflow.cli import main; main()"
WITHOUT_ENDING = f"""
import sys, types
idle = types.SimpleNamespace(in_place=dict, conclude=lambda _: "")
sys.modules["bredge.workflow.sweeps"] = types.SimpleNamespace(Sweep=lambda *_: idle)
{COMMAND}"""


def reproduce(*arguments: str, program: str = COMMAND) -> float:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-c", program, "reproduce", "--only", "6", "--out", out, *arguments]
        return seconds(subprocess.run, command, check=True, capture_output=True)


if __name__ == "__main__":
    reproduce("--quick")  # which compiles the kernels
    compare(
        "Fig. 6 for four values of c",
        lambda: sum(reproduce("-p", "c", value) for value in VALUES),
        lambda: reproduce(*SWEEP),
        target="at least 1",
    )
    compare(
        "The same sweep without its table and figure",
        lambda: reproduce(*SWEEP, program=WITHOUT_ENDING),
        lambda: reproduce(*SWEEP),
        target="at least 0.91",
    )
