"""Telling a waiting user what is going on, without filling logs with progress bars."""

import os
import sys
from typing import Any

from bredge import _variables

PREFIX = "bredge: "


def say(message: str) -> None:
    if sys.stderr is not None:
        sys.stderr.write(f"{PREFIX}{message}\n")
        sys.stderr.flush()


def mention(message: str) -> None:
    """As `say`, but a notebook that is run by hand prints it, since Jupyter shows stderr as an error."""
    if "ipykernel" in sys.modules and _variables.STAGE not in os.environ:
        print(f"{PREFIX}{message}")
    else:
        say(message)


def is_watched() -> bool:
    """Whether stderr is a screen. A notebook that our commands execute is told so by them."""
    if _variables.STAGE in os.environ:
        return _variables.TERMINAL in os.environ
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def bar(task: str, total: int, wanted: bool) -> Any:
    """A progress bar on a screen; in a log, one line."""
    from tqdm import tqdm

    if wanted and not is_watched():
        say(task)
    return tqdm(desc=task, total=total, leave=False, disable=not (wanted and is_watched()))
