"""A sweep over four values, against four runs with -p. Whole commands are timed."""

import subprocess
import sys
import tempfile

from common import compare, seconds

VALUES = "1.5", "2", "3", "4"


def reproduce(*arguments: str) -> float:
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "bredge", "reproduce", "--only", "6", "--out", out, *arguments]
        return seconds(subprocess.run, command, check=True, capture_output=True)


if __name__ == "__main__":
    reproduce("--quick")  # which compiles the kernels
    compare(
        "Fig. 6 for four values of c",
        lambda: sum(reproduce("-p", "c", value) for value in VALUES),
        lambda: reproduce("--sweep", "c", ",".join(VALUES)),
        target="at least 1",
    )
