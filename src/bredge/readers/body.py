"""The body of a list of edges as a DataFrame, without its comments."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from bredge._checks import require_memory
from bredge.readers.header import Heading
from bredge.readers.table import Row, Text, is_number


class Body(NamedTuple):
    text: Text
    frame: pd.DataFrame  # short rows are filled up with empty fields
    line: np.ndarray
    width: np.ndarray  # of each row, without empty fields at its end
    written: np.ndarray  # and with them

    def refuse(self, bad: np.ndarray, problem: str) -> None:
        """Raise an error that shows the first bad row, if there is one."""
        if bad.any():
            more = f" ({bad.sum() - 1:,} more like it)" if bad.sum() > 1 else ""
            self.text.refuse(int(self.line[bad.argmax()]), problem + more)


def read_body(
    text: Text, heading: Heading, comments: bool | None, notes: list[str], numbers: bool = True
) -> Body:
    if not heading.body:
        raise ValueError("the file holds no edges")
    first = heading.body[0]
    frame = text.rectangle(first.line, first.written, numbers)
    if frame is not None:
        width = np.full(len(frame), first.written)
        return Body(text, frame, first.line + np.arange(len(frame)), width, width)
    rows = _without_comments(text, list(text.rows(first.line)), comments, heading.is_plain, notes)
    if not rows:
        raise ValueError("the file holds no edges")
    line, width, written = np.array([(row.line, len(row.fields), row.written) for row in rows]).T
    require_memory(16 * len(rows) * int(width.max()), "a table with such long rows")
    filler = [""] * width.max()
    frame = pd.DataFrame([row.fields + filler[len(row.fields) :] for row in rows], dtype=object)
    return Body(text, frame, line, width, written)


def _without_comments(
    text: Text, rows: list[Row], comments: bool | None, under_header: bool, notes: list[str]
) -> list[Row]:
    """`# remark` is always a comment. `#metoo,#blm` has the shape of the other rows, and may be an edge."""
    plain = [row for row in rows if not row.is_marked]
    widest = max((len(row.fields) for row in plain or rows), default=0)
    numbered = bool(plain) and all(all(map(is_number, row.fields[:2])) for row in plain)

    def is_edge(row: Row) -> bool:
        if comments is not None:
            return not comments
        name = row.fields[0]
        if not 1 < len(row.fields) <= widest:
            return False
        # Among numbered nodes `#3,4` is an edge taken out and `#nodes 9` a remark, but `#N/A,4` is a row.
        if numbered and (name[1:].isdigit() or not row.fields[1].isdigit()):
            return False
        if numbered and row.line < plain[0].line and not (under_header or name.isupper()):
            return False
        if not under_header:
            text.refuse(row.line, "a comment, or a label that starts with that sign? Set the comments option")
        return True

    kept = [row for row in rows if not row.is_marked or is_edge(row)]
    if kept:
        lines = {row.line for row in kept}
        skipped = [n for n, _ in text.comments(before=kept[-1].line) if n > kept[0].line and n not in lines]
        if skipped:
            notes.append(
                f"{len(skipped):,} comments among the edges were skipped, the first on line {skipped[0]}"
            )
    return kept
