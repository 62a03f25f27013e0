"""Whether a standard run in a clone has given the reference data again."""

from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from PIL import Image

from bredge.workflow import destinations, store

SAME_SHADE = 8  # of 255: how far a pixel may move when an edge is rounded another way


def why_set_aside(name: str, moved: str, stage: Path, out: Path) -> str:
    where = f"Its results are in {out / destinations.CHANGED}, and the committed ones are as they were."
    if (out / store.executed(name)).exists() and _cells(name, stage) != _cells(name, out):
        return f"was edited, and now differs from the reference data ({moved}). {where}"
    return f"differs from the reference data ({moved}). {where} If that is meant, use --refresh."


def _cells(name: str, root: Path) -> list[str]:
    return [cell.source for cell in nbformat.read(root / store.executed(name), 4).cells]


def departure(entry: dict[str, Any], earlier: dict[str, Any], stage: Path, out: Path) -> str:
    """The first way in which a run differs from the reference data, if there is one."""
    for folder in dict.fromkeys(path.parent.relative_to(out) for path in store.tables_of(out, earlier)):
        if not (stage / folder).is_dir():
            return f"{folder.name}: no tables"
        tables, reference = store.read_tables(stage / folder), store.read_tables(out / folder)
        if moved := store.differences({key: tables[key] for key in tables if key in reference}, reference):
            return moved[0]
    return "other defaults" if entry["parameters"] != earlier["parameters"] else ""


def shows_the_same(name: str, entry: dict[str, Any], earlier: dict[str, Any], stage: Path, out: Path) -> bool:
    """Whether only the last digits have moved, as they do on another processor."""
    files = [*entry["sha256"], store.executed(name)]
    if entry["sha256"].keys() != earlier["sha256"].keys() or not all((out / x).exists() for x in files):
        return False
    if entry["recomputed"] != earlier["recomputed"] or store.checksums(out, files[:-1]) != earlier["sha256"]:
        return False
    if _cells(name, stage) != _cells(name, out):
        return False
    differing = [x for x, digest in entry["sha256"].items() if digest != earlier["sha256"][x]]
    return all(looks_alike(stage / x, out / x) for x in differing if x.endswith(".png"))


def looks_alike(one: Path, other: Path) -> bool:
    with Image.open(one) as a, Image.open(other) as b:
        return a.size == b.size and np.abs(np.array(a, int) - np.array(b, int)).max() <= SAME_SHADE
