"""Which spellings are one node."""

import re
import unicodedata
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from bredge.graphs.draft import Doubt
from bredge.graphs.network import index_labels, label_array

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]*)?([eE][-+]?[0-9]{1,2})?")  # so not 007
_ERROR_CELL = re.compile(r"#(N/A|NV|(REF|BEZUG|VALUE|WERT|DIV/0|NUM|NULL|SPILL|CALC)!|NAME\?)")


def index_ends(
    u: np.ndarray, v: np.ndarray, notes: list[str], from_text: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The distinct labels in two columns, and the edges between their positions.

    `1`, `1.0` and `1e+00` are one node in a column of whole numbers. So are the two Unicode forms
    of a letter, and a name with and without spaces around it.
    """
    u, v = (x.astype(np.int64) if x.dtype.kind == "f" and is_whole(x) else x for x in (u, v))
    ends = np.empty((len(u), 2), u.dtype if u.dtype == v.dtype else object)
    ends[:, 0], ends[:, 1] = u, v
    labels, edges = index_labels(ends.ravel() if from_text else label_array(ends.ravel()))
    if labels.dtype != object:
        return labels, edges
    spelled = [x.strip() if isinstance(x, str) else x for x in labels.tolist()]
    if "" in spelled:
        raise ValueError(f"edge {np.argmax(edges == spelled.index('')) // 2 + 1:,} has a blank for a node")
    notes += _on_error_cells(spelled, edges)
    if from_text:
        spelled = [str(x) for x in spelled]
        is_padded = any(x.startswith("0") and x[1:2].isdigit() for x in spelled)  # then spelling matters
        for column in [] if is_padded else edges.T:
            _respell_numbers(spelled, np.flatnonzero(np.bincount(column)))
    spelled = [unicodedata.normalize("NFC", x) if isinstance(x, str) else x for x in spelled]
    respelled = as_written(spelled) if from_text else spelled
    if respelled != labels.tolist():
        labels, position = index_labels(label_array(respelled).repeat(2))
        edges = position[:, 0].take(edges)
    notes += on_near_spellings(labels)
    return labels, edges


def index_sides(
    u: np.ndarray, v: np.ndarray, notes: list[str], from_text: bool
) -> tuple[np.ndarray, np.ndarray]:
    """As `index_ends`, if the two columns number their nodes separately. `u` may end with unjoined nodes."""
    left, i = index_ends(u, u, notes, from_text)
    right, j = index_ends(v, v, notes, from_text)
    return two_sides(left, right), np.column_stack([i[: len(j), 0], j[:, 0] + len(left)])


def _on_error_cells(labels: list[object], edges: np.ndarray) -> Iterator[Doubt]:
    """As one node, the cells of failed formulas would close loops that do not exist."""
    for i, label in enumerate(labels):
        if isinstance(label, str) and label.startswith("#") and _ERROR_CELL.fullmatch(label):
            rows = np.flatnonzero((edges == i).any(axis=1))
            yield Doubt(
                f"{label} was read as one node, with {len(rows):,} edges from edge {rows[0] + 1:,} on; if it "
                "is a spreadsheet's error, mend or delete those rows"
            )


def is_whole(column: np.ndarray) -> bool:
    """Whether floats hold whole numbers, small enough to be exact."""
    return bool((np.abs(column) < 2**53).all() and (column % 1 == 0).all())


def _respell_numbers(spelled: list[str], column: np.ndarray) -> None:
    if not all(_PLAIN_NUMBER.fullmatch(spelled[i]) for i in column):
        return
    values = [Decimal(spelled[i]) for i in column]
    if all(x == x.to_integral_value() for x in values):
        for i, value in zip(column, values):
            spelled[i] = str(int(value))


def on_near_spellings(labels: np.ndarray) -> list[str]:
    """A note if two labels differ only in case, in a final full stop, or in the width of their letters."""
    first_spelling: dict[str, str] = {}
    for word in (x for x in labels.tolist() if isinstance(x, str)):
        plain = word if word.isascii() else unicodedata.normalize("NFKC", word)
        if (other := first_spelling.setdefault(plain.casefold().removesuffix("."), word)) != word:
            how = "case" if other.casefold() == word.casefold() else "a full stop or the form of a letter"
            return [
                f"some labels differ only in {how}, such as {other!r} and {word!r}; they are separate nodes"
            ]
    return []


def as_written(names: list[str]) -> list[str] | list[int]:
    """Integers if every name would print back the same, so that 007 stays text."""
    return [int(x) for x in names] if all(map(_INTEGER.fullmatch, names)) else names


def as_numbers(entries: np.ndarray) -> np.ndarray | None:
    """The entries as floats, with decimal commas or points; None if any is no number."""
    try:
        if entries.dtype == object:
            return np.array([float(x.replace(",", ".") if isinstance(x, str) else x) for x in entries])
        return entries.astype(float) if entries.dtype.kind in "biuf" else None
    except (TypeError, ValueError):
        return None


def two_sides(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Labels of a bipartite network whose two sides number their nodes separately."""
    return label_array([f"left:{x}" for x in left.tolist()] + [f"right:{x}" for x in right.tolist()])
