"""A notebook that is run by hand: no command tells it its name."""

import os
import re
from pathlib import Path

from IPython import get_ipython


def supposed_file() -> Path:
    """Only a hint: child kernels inherit it, and it goes stale when the notebook is renamed."""
    shell = get_ipython()
    in_vs_code = shell.user_ns.get("__vsc_ipynb_file__") if shell else None
    return Path(in_vs_code or os.environ.get("JPY_SESSION_NAME", ""))


def name_of(given: str) -> str:
    """A copy that lies beside its original, with `Run` left as it was, goes by the name of its own file."""
    own = supposed_file()
    if own.suffix != ".ipynb" or not Path(f"{given}.ipynb").is_file():
        return given
    try:
        text = Path(own.name).read_text(encoding="utf-8", errors="replace")
    except OSError:  # it was renamed, or lies elsewhere and has started us
        return given if own.is_file() else own.stem
    makes_this_run = re.search(rf"""Run\(\s*(name\s*=\s*)?\\?["']{re.escape(given)}\\?["']""", text)
    return own.stem if makes_this_run else given
