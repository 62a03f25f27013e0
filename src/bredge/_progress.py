"""Telling a waiting user what is going on, without filling logs with progress bars."""

import os
import sys
from typing import Any

from bredge import _variables

PREFIX = "bredge: "


def _stream() -> Any:
    """Stderr; but not in a notebook that is run by hand, since Jupyter shows that as an error."""
    is_in_jupyter = type(sys.stderr).__module__.startswith("ipykernel") and _variables.STAGE not in os.environ
    return sys.stdout if is_in_jupyter else sys.stderr


def say(message: str) -> None:
    if (stream := _stream()) is not None:
        stream.write(f"{PREFIX}{message}\n")
        stream.flush()


def is_watched() -> bool:
    """Whether stderr is a screen. A notebook that our commands execute is told so by them."""
    if _variables.STAGE in os.environ:
        return _variables.TERMINAL in os.environ
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def bar(task: str, total: int, wanted: bool | str) -> Any:
    """A progress bar on a screen; in a log, one line. If `wanted` is a text, it says what the task is."""
    from tqdm import tqdm

    task = wanted if isinstance(wanted, str) else task
    if wanted and not is_watched():
        say(task)
    return tqdm(desc=task, total=total, file=_stream(), leave=False, disable=not (wanted and is_watched()))
