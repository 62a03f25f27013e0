"""The top of a table: titles, comments and the names of the columns, and where its body begins."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from bredge.graphs.draft import Doubt, Draft
from bredge.readers.ends import CERTAIN, LIKELY, has_end_names, named_pairs
from bredge.readers.table import WHITESPACE, Row, Text, fields, is_number

TITLES = 10  # at most, above the header
MOSTLY = 0.5  # where more of the edges stand apart, it means nothing that the first does
SAY_IF_A_HEADER = "set the header option to say whether it names the columns"


class Heading(NamedTuple):
    names: list[str]  # empty if nothing names the columns
    body: list[Row]  # its first rows
    is_plain: bool = False  # the names stand in a row of their own, and not in a comment


def read_heading(
    text: Text, head: list[Row], header: bool | None, columns: Sequence[int | str] | None, notes: list[str]
) -> Heading:
    """`head` holds the first rows of the table."""
    plain = [row for row in head if not row.is_marked]
    if header is False or not plain:
        return Heading([], head)
    wanted = {x.casefold() for x in columns or () if isinstance(x, str)}
    row = _named_row(plain, wanted, text.sep)
    if row is None and (found := _commented(text, plain, wanted, bool(header))):
        return Heading(found[1], [x for x in head if x.line > found[0]])
    if row is None:
        rest = plain if header else plain[len(_titles(plain)) :]
        if not (header or _stands_apart(rest, text.sep, notes)):
            return Heading([], _below(plain[: -len(rest)], head, notes))
        row = rest[0]
        if not header and row.fields[0] and _recurs(row.fields, rest[1:]):
            notes.append(
                Doubt(f"line {row.line} was read as a header, though its words recur; {SAY_IF_A_HEADER}")
            )
    body = [x for x in _below(plain[: plain.index(row)], head, notes) if x.line > row.line]
    return Heading(_names(text, row, body), body, is_plain=True)


def refuse_group_titles(text: Text, heading: Heading) -> None:
    """NodeXL writes titles such as "Visual Properties" above groups of columns, and none above the ends."""
    rows = heading.body
    if heading.names[:2] != ["", ""] or len(rows) < 2 or any(map(is_number, rows[0].fields)):
        return
    if _are_likely_names(rows[0].fields[:2], rows[1:]) and not _recurs(rows[0].fields, rows[1:]):
        text.refuse(
            rows[0].line,
            "this looks like the header, below a row of titles. If so, set the columns option to the names "
            f"{rows[0].fields[0]!r} and {rows[0].fields[1]!r}; if it is an edge, give those columns names",
        )


def _below(titles: list[Row], head: list[Row], notes: list[str]) -> list[Row]:
    """The rows below the titles. One whose first word recurs as a node may be none."""
    rest = [row for row in head if not titles or row.line > titles[-1].line]
    for row in titles:
        said = f"line {row.line} was taken for a title; set header=False if it is an edge"
        notes.append(Doubt(said) if any(row.fields[0] in x.fields[:2] for x in rest[1:]) else said)
    return rest


def _names(text: Text, row: Row, body: list[Row]) -> list[str]:
    """R quotes its header, and writes no name above its row names."""
    is_one_short = bool(body) and {x.written for x in body} == {row.written + 1}
    are_distinct = len({x.fields[0] for x in body}) == len(body) > 2
    has_row_names = is_one_short and (text.line(row.line).startswith('"') or are_distinct)
    return [""] * has_row_names + row.fields + [""] * (row.written - len(row.fields))


def _named_row(plain: list[Row], wanted: set[str], sep: str) -> Row | None:
    """The row that names the ends beyond doubt."""
    for place, row in enumerate(plain[:TITLES]):
        if wanted:
            if wanted <= {name.casefold() for name in row.fields}:
                return row
        elif _names_the_ends(row.fields, plain[place + 1 :], sep):
            return row
        if len(row.fields) > 1 and all(map(is_number, row.fields[:2])):
            break
    return None


def _names_the_ends(names: list[str], below: list[Row], sep: str) -> bool:
    if not named_pairs(names, CERTAIN):
        return False
    # Prose says "from … to" as well, but not in its first two words, nor in as many as there are columns.
    fits = bool(below) and 0 <= below[-1].written - len(names) <= 1
    if has_end_names(names):
        return sep != WHITESPACE or fits or has_end_names(names[:2])
    recurs = any(set(names) & set(row.fields) - {""} for row in below)
    return bool(below) and not recurs and (sep != WHITESPACE or fits)


def _commented(
    text: Text, plain: list[Row], wanted: set[str], demanded: bool
) -> tuple[int, list[str]] | None:
    """The line and the names of a header that is a comment, if the first row is not a header itself."""
    first = plain[0]
    for number, line in reversed(text.comments(before=first.line)):
        names = fields(line.lstrip("#%").lstrip(" "), text.sep)
        if wanted:
            fits = wanted <= {name.casefold() for name in names}
        else:
            as_wide = len(names) == first.written and not any(map(is_number, names))
            is_named = _are_likely_names(names, plain) or _words_over_numbers(names, plain[1:], line)
            fits = has_end_names(names[:2]) or (as_wide and (is_named or demanded))
        if fits and not _words_over_numbers(first.fields, plain[1:]):
            return number, names
    return None


def _words_over_numbers(names: list[str], below: list[Row], comment: str = "#") -> bool:
    """Whether some column holds numbers under a word. A comment after "# " is too often prose."""
    if comment[1:2].isspace():
        return False
    for j, name in enumerate(names):
        entries = [row.fields[j] for row in below if j < len(row.fields) and row.fields[j] not in ("", "NA")]
        if name not in ("", "NA") and not is_number(name) and entries and all(map(is_number, entries)):
            return j > 1 or not any(map(is_number, names[:2]))  # one word among numbered ends is a label
    return False


def _recurs(names: list[str], below: list[Row]) -> bool:
    return any(set(names[:2]) & set(row.fields) - {""} for row in below)


def _are_likely_names(names: list[str], below: list[Row]) -> bool:
    """Such as node1 and node2; but not above node3, nor a bare a and b."""
    stems = {re.sub(r"\d", "", x) for row in below for x in row.fields[:3]}
    return any(
        {names[i].lower(), names[j].lower()} not in ({"a", "b"}, {"f", "t"})
        and re.sub(r"\d", "", names[i]) not in stems
        for (i, j), _ in named_pairs(names, CERTAIN + LIKELY)
    )


def _titles(plain: list[Row]) -> list[Row]:
    """Leading rows of words that are not shaped like the body."""
    numbered = all(all(map(is_number, row.fields[:2])) for row in plain[TITLES:][:100] or plain[-1:])
    titles = []
    for row in plain[: min(TITLES, len(plain) - 1)]:
        is_odd = len(row.fields) == 1 or (numbered and len(row.fields) > plain[-1].written)
        if is_number(row.fields[0]) or not is_odd:
            break
        titles.append(row)
    return titles


def _stands_apart(rows: list[Row], sep: str, notes: list[str]) -> bool:
    """Whether the first row is plainly a header, though its names are unfamiliar."""
    names, below = rows[0].fields, rows[1:]
    if len(names) > 2 and not names[0] and below:  # above the index of a DataFrame
        return True
    if names == [str(j) for j in range(len(names))] and below:  # what pandas calls columns without names
        is_over_words = not any(is_number(row.fields[0]) for row in below)
        if sep == "," and not is_over_words:
            notes.append(f"line {rows[0].line} was read as an edge; set header=True if pandas wrote it")
        return is_over_words
    if any(map(is_number, names[:2])):
        return False
    if _recurs(names, below):
        return len(names) > 2 and _words_over_numbers(names, below)
    return _words_over_numbers(names, below) or _are_likely_names(names, below)


def on_first_row(line: int, frame: pd.DataFrame, draft: Draft) -> list[str]:
    """A header of unfamiliar names, read as an edge, stands apart from the rest and looks unlike them."""
    is_apart = (np.bincount(draft.edges.ravel())[draft.edges] == 1).all(axis=1)
    if not is_apart[0]:
        return []
    top = frame.head(1000).astype(str).to_numpy()
    has_a_number = any(map(is_number, top[0])) or all(re.search(r"\d", x) for x in top[:2, :2].ravel())
    has_one_length = len({len(x) for x in top[:, :2].ravel()}) == 1  # as have letters and codes
    shares_a_cell = ((top[1:] == top[0]) & (top[0] != "")).any()
    if has_a_number or has_one_length or shares_a_cell or len(top) == 1:
        return []
    said = f"line {line} was read as an edge, though its words do not recur; {SAY_IF_A_HEADER}"
    return [said if is_apart.mean() > MOSTLY and not draft.two_mode else Doubt(said)]
