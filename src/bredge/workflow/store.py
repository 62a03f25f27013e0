"""Tables and the manifest on disk."""

import errno
import json
import platform
import re
from decimal import Decimal
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import bredge
from bredge._checks import EXACT_IN_A_FLOAT
from bredge.tables import Tables
from bredge.tables.spreadsheets import guarded, unguarded
from bredge.workflow.folders import checksum

FORMAT = 1  # of the manifest
MANIFEST = "data/manifest.json"
REPORTS = "reports"  # for the files that are neither tables nor figures, in a folder for each notebook
STATUS = "status.json"  # what a notebook has to add to its entry
OPENING = "bredge_opening"  # marks an output that belongs at the top of the executed notebook, and its cell
LONGEST_EXACT = 10**15  # from here on, pandas may read a whole number wrongly as a float
_NUMBER = re.compile(r"[-−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?%?")


def write_tables(folder: Path, tables: Tables) -> None:
    """Into a stage. Densities keep four digits, which is below their counting error; all else keeps ten."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        as_text = partial(_as_text, digits=4 if name.endswith("density") else 10)
        path = folder / f"{name}.csv"
        if path.exists():
            raise ValueError(f"this disk cannot tell the table {name} from another; they differ only in case")
        guarded(table).to_csv(path, index=False, float_format=as_text, lineterminator="\n")


def _as_text(number: float, digits: int) -> str:
    """A whole number, such as a seed in a column with a gap, keeps all its digits."""
    is_long_and_whole = 10**digits <= abs(number) < EXACT_IN_A_FLOAT and number % 1 == 0
    return f"{number:.0f}" if is_long_and_whole else f"{number:.{digits}g}"


def read_tables(folder: str | Path, names: list[str] | None = None) -> Tables:
    """The stored tables of one notebook, from which its figures are drawn.

    Parameters
    ----------
    folder : str or Path
        Such as ``data/fig03_erdos_renyi``.
    names : list of str, optional
        Which tables to read, without ".csv". By default, all.

    Returns
    -------
    dict of pandas.DataFrame
        By name.
    """
    folder = Path(folder)
    if not folder.is_dir():
        raise FileNotFoundError(errno.ENOENT, "No such folder of tables", str(folder))
    names = sorted(path.stem for path in folder.glob("*.csv")) if names is None else names
    return {name: read_table(folder / f"{name}.csv") for name in names}


def read_table(path: Path) -> pd.DataFrame:
    """A label such as NA, or a network named 007, stays as it was written."""
    read = partial(pd.read_csv, path, keep_default_na=False, na_values=[""])
    table = read(dtype={"network": str})
    floats = table.select_dtypes(float)
    for column in floats.columns[(floats.abs() >= LONGEST_EXACT).any()]:  # a gap turns seeds into floats
        texts = read(dtype=str)[column]
        if texts.dropna().str.fullmatch(r"-?\d+").all():
            table[column] = pd.array([None if pd.isna(x) else int(x) for x in texts])
    return unguarded(table)


def differences(new: Tables, old: Tables) -> list[str]:
    """Where two sets of tables from the same seeds differ by more than rounding on another machine could.

    Numbers may differ by 2e-8, as each is within 1e-8 of the fixed point, and by 1e-6 of their size,
    which covers cluster sizes near p_c. Densities may differ by 1e-3 of their size, which is one unit
    of the last stored digit, and by 0.01: two or three of Gnutella's nodes crossing the edge of a bin.
    Text must agree; but in a claim, a rounded number may differ by one in its last digit.
    """
    found = [f"{name}: present in only one" for name in sorted(new.keys() ^ old.keys())]
    for name in sorted(new.keys() & old.keys()):
        a, b = new[name], old[name]
        if a.shape != b.shape or list(a) != list(b):
            found.append(f"{name}: other rows or columns")
            continue
        rtol, atol = (1e-3, 0.01) if name.endswith("density") else (1e-6, 2e-8)
        for column in a:
            if all(pd.api.types.is_numeric_dtype(x[column]) for x in (a, b)):
                same = np.allclose(a[column], b[column], rtol=rtol, atol=atol, equal_nan=True)
            elif name.endswith("claims") and column == "measured":
                same = all(map(_says_the_same, a[column], b[column]))
            else:
                same = a[column].equals(b[column])
            if not same:
                found.append(f"{name}: column {column}")
                break
    return found


def _says_the_same(one: str, other: str) -> bool:
    """Whole numbers are counts, and must be equal, unless they are percentages."""
    if _NUMBER.sub("#", one) != _NUMBER.sub("#", other):
        return False
    for pair in zip(_NUMBER.findall(one), _NUMBER.findall(other)):
        x, y = (Decimal(text.replace(",", "").replace("−", "-").rstrip("%")) for text in pair)
        last_digit = Decimal(1).scaleb(min(int(x.as_tuple().exponent), int(y.as_tuple().exponent)))
        is_count = last_digit == 1 and not pair[0].endswith("%")
        if abs(x - y) > (0 if is_count else last_digit):
            return False
    return True


def read_manifest(root: Path) -> dict[str, Any]:
    """The manifest's entries, by experiment."""
    path = root / MANIFEST
    if not path.exists():
        return {}
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        if manifest["format"] > FORMAT:
            raise ValueError(f"{path} has format {manifest['format']}, which needs a newer bredge")
        return dict(manifest["experiments"])
    except (json.JSONDecodeError, KeyError, TypeError):
        raise ValueError(f"{path} is not a bredge manifest; move it, or choose another folder") from None


def describe(stage: Path, parameters: dict[str, Any]) -> dict[str, Any]:
    """The manifest entry for what a notebook left in its staging folder."""
    paths = sorted(path for folder in ("data", "figures") for path in (stage / folder).rglob("*.*"))
    packages = "matplotlib", "networkx", "numba", "numpy", "pandas", "scipy"
    versions = {"python": platform.python_version(), "bredge": bredge.__version__}
    return {
        "parameters": parameters,
        "recomputed": True,
        "versions": versions | {name: version(name) for name in packages},
        "sha256": checksums(stage, [path.relative_to(stage).as_posix() for path in paths]),
    }


def checksums(root: Path, names: list[str]) -> dict[str, str]:
    return {name: checksum(root / name) for name in names}


def manifest_text(entries: dict[str, Any]) -> str:
    return json.dumps({"format": FORMAT, "experiments": dict(sorted(entries.items()))}, indent=1) + "\n"


def tables_of(root: Path, entry: dict[str, Any]) -> list[Path]:
    """The files of all the Runs of one notebook, each of which has a folder of its own."""
    listed = (root / file for file in entry["sha256"] if file.startswith("data/") and file.endswith(".csv"))
    return [path for path in listed if path.is_file()]


def executed(name: str) -> str:
    return f"notebooks/executed/{name}.ipynb"
