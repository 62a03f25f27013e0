"""A notebook that is run by hand: no command tells it its name, or which variables are its parameters."""

import contextlib
import json
import os
import re
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from IPython import get_ipython

from bredge.workflow import changes, store
from bredge.workflow.folders import HOME

_computed: set[str] = set()  # the variables that first appeared while a Run was at work


def variables() -> dict[str, Any]:
    shell = get_ipython()
    names = shell.user_ns.keys() - shell.user_ns_hidden.keys() if shell else ()
    return {name: shell.user_ns[name] for name in names if shell and not name.startswith("_")}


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


def parameters(namespace: dict[str, Any], of_ours: set[str]) -> dict[str, Any]:
    """The plain values among the variables that stand before a Run.

    A user's own texts and lists may be long or private, so of those we keep only a checksum.
    """
    public = {name for entry in store.read_manifest(HOME).values() for name in entry["parameters"]}
    found = {}
    for name in sorted(namespace.keys() - (_computed - of_ours)):
        with contextlib.suppress(TypeError, ValueError):
            text = json.dumps(namespace[name], default=_plain, allow_nan=False)
            value = json.loads(text)
            is_shown = isinstance(value, int | float) or (name in public and len(text) < 200)
            found[name] = value if is_shown else {"checksum": zlib.crc32(text.encode())}
    return found


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic) and value.size <= 10_000:
        return value.tolist()
    if isinstance(value, range):
        return repr(value)
    return os.fspath(value)  # or a TypeError


def note_as_computed(names: set[str]) -> None:
    """They are still there when the notebook is run again, but they are not its parameters."""
    _computed.update(names)


def what_is_replaced(now: dict[str, Any], earlier: dict[str, Any]) -> str:
    """Such as "c = 2.0, another label". It is empty if the parameters are the same."""
    return ", ".join(
        f"another {name}" if isinstance(value, dict) and "checksum" in value else f"{name} = {value!r}"
        for name, value in changes.replaced(now, earlier).items()
    )
