"""Edge lists: SNAP, KONECT, Network Repository, and CSV or TSV with or without a header."""

import re
from collections.abc import Sequence

import numpy as np

from bredge._checks import require_size
from bredge.graphs.network import Network, simplify
from bredge.readers.objects import end_columns, is_weight, two_sides
from bredge.readers.rows import BAD_QUOTE, EMPTY, MARKED, PLAIN, TEXT, WHITESPACE, Rows, fields, first_lines

Lines = list[tuple[int, str]]
_SEPARATORS = "\t", ";", ",", "|", WHITESPACE
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?")
# Names that are often a header, but could be labels.
_LIKELY_HEADER = re.compile(
    r"(node|vertex|id|nodeid|name|protein|gene|user|author|person|col|column|var|interactor)(1|a|i|u|0)"
    r" \1(2|b|j|v|1)|u v|i j|head tail|start end|parent child|left right|ego alter|citing cited"
)


def read_edge_list(
    text: bytes,
    notes: list[str],
    sep: str | None = None,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
    comments: bool | None = None,
    bipartite: bool | None = None,
) -> Network:
    """See `read_network` for the options."""
    lines = list(first_lines(text, 200))
    if lines and (hint := re.fullmatch(r'"?sep=(.)"?', lines[0][1], re.I)):  # Excel's
        sep, text, lines = sep or hint[1], text.replace(hint[0].encode(), b"", 1), lines[1:]
    preamble = "\n".join(line for _, line in lines if line.lstrip().startswith(("#", "%")))
    konect = re.match(r"%\s*(sym|asym|bip)\b", preamble)
    sep = _choose_separator(lines) if sep is None else _check_separator(sep)
    named, names = _find_header(lines, sep, columns) if header is not False else (0, [])
    if header and not named and (plain := _uncommented(lines)):
        named, names = plain[0][0], fields(plain[0][1], sep)
    chosen = _choose_columns(names, columns)
    rows = Rows.split(text, sep, chosen)
    skipped = rows.line[(rows.line < named) & (rows.kind == PLAIN)].tolist()
    rows = rows[rows.line > named]
    rows.refuse(rows.kind == BAD_QUOTE, "a quotation mark is not closed, or text follows it")
    plain_header = bool(named) and not dict(lines)[named].lstrip().startswith(("#", "%"))
    rows = _without_comments(rows, comments, plain_header, notes)
    declared = _declared_edges(preamble, bool(konect))
    if header is None and not named:
        rows, above = _without_titles(rows, dict(lines), sep, bool(konect), notes)
        skipped += above
    if skipped:
        notes.append(
            f"line {', '.join(map(str, skipped))} was taken for a title or header; set header=False if it "
            "is an edge"
        )
    if not len(rows):
        raise ValueError("the file holds no edges")
    _check_rows(rows, sep, len(names) if plain_header else 0, free=bool(columns or named))
    if declared is not None and declared not in (len(rows), len(rows) / 2):
        notes.append(f"the header declares {declared:,} edges, but there are {len(rows):,} rows")

    if rows.value.min() < 0 and 0 < (wordy := (rows.value == TEXT).any(axis=1)).mean() <= 0.1:
        notes.append(
            f"line {rows.line[wordy.argmax()]} has a word among numbered nodes; it was read as a label"
        )

    if bipartite or (bipartite is None and konect and konect[1] == "bip"):
        (left, i), (right, j) = rows.labelled(slice(0, 1)), rows.labelled(slice(1, 2))
        labels, edges = two_sides(left, right), np.column_stack([i[:, 0], j[:, 0] + len(left)])
    else:
        labels, edges = rows.labelled()
    if named and labels.dtype == object and all(names[c] in labels for c in chosen):
        rows.refuse((labels[edges] == [names[c] for c in chosen]).all(axis=1), "the header is repeated")
    directed = len(rows) * bool(re.search(r"(?im)^%\s*asym|^#\s*directed", preamble))
    if "type" in (lower := [name.casefold() for name in names]):  # Gephi's column
        kinds, which = _column(text, sep, lower.index("type"), rows)
        directed = int(np.array([str(x).casefold() == "directed" for x in kinds])[which].sum())
    weighted = any(map(is_weight, names)) if len(names) > 2 else "unweighted" not in preamble
    weights = int(np.count_nonzero(rows.width > 2)) * (
        weighted and (len(names) > 2 or (rows.extra != TEXT).any())
    )
    return simplify(labels, edges, directed, int(weights), notes)


def _uncommented(lines: Lines) -> Lines:
    return [(number, line) for number, line in lines if not line.lstrip().startswith(("#", "%"))]


def _check_separator(sep: str) -> str:
    sep = {"\\t": "\t", "tab": "\t", "space": WHITESPACE, r"\s+": WHITESPACE}.get(sep, sep)
    if len(sep) != 1 or not sep.isascii() or sep.isalnum() or sep in '"\n':
        raise ValueError(f"sep must be one character such as ',' or ';', or 'tab' or 'space', not {sep!r}")
    return sep


def _choose_separator(lines: Lines) -> str:
    """The one that reveals a header, or else starts most rows with two numbers, or else splits most."""
    sample = [line for _, line in _uncommented(lines) or lines]
    scores = {}
    for sep in _SEPARATORS:
        split = [fields(line, sep) for line in sample]
        pairs = [row for row in split if len(row) > 1]
        numeric = sum(row[0].isdigit() and row[1].isdigit() for row in pairs)
        # Names may hold spaces, so among text any other separator that splits most rows goes first.
        usual = 2 * len(pairs) > len(sample) or (bool(pairs) and len(sample) < 3)
        by_numbers = 2 * numeric > len(sample)
        named = any(end_columns(row) for row in pairs[:10]) and (sep != WHITESPACE or by_numbers)
        scores[sep] = (named, by_numbers, usual and (sep != WHITESPACE or by_numbers), len(pairs))
    best = [sep for sep in _SEPARATORS if scores[sep] == max(scores.values())]
    rivals = [sep for sep in best if sep != WHITESPACE]
    if len(rivals) > 1 and "\t" not in best and scores[best[0]][3]:
        decimal_commas = all(
            all(map(_NUMBER.fullmatch, fields(x, ";")[2:] or [""])) for x in sample[1:] or sample
        )
        if not (rivals == [";", ","] and decimal_commas):
            raise ValueError(
                f"both {rivals[0]!r} and {rivals[1]!r} could separate the columns; set the sep option"
            )
    return best[0] if scores[best[0]][3] else WHITESPACE


def _find_header(lines: Lines, sep: str, columns: Sequence[int | str] | None) -> tuple[int, list[str]]:
    """The line that names the columns beyond doubt, comment or not, and the names; 0 if there is none."""
    wanted, found, seen = {c.casefold() for c in columns or () if isinstance(c, str)}, (0, list[str]()), 0
    for number, line in lines:
        names, commented = (
            fields(line.lstrip().lstrip("#%").lstrip(" "), sep),
            line.lstrip().startswith(("#", "%")),
        )
        ends = end_columns(names)
        if wanted:
            is_header = wanted <= {name.casefold() for name in names}
        else:  # prose says "from … to" as well, but not in its first two words
            is_header = ends is not None and (sorted(ends) == [0, 1] or (sep != WHITESPACE and not commented))
            is_header |= (
                number == 1
                and len(names) > 2
                and not names[0]
                and not any(map(_NUMBER.fullmatch, names[1:3]))
            )
        if is_header and not commented:
            return number, names
        if is_header and not seen:
            found = number, names
        seen += not commented
        if seen > 10 or (not commented and len(names) > 1 and all(map(_NUMBER.fullmatch, names[:2]))):
            break
    return found


def _choose_columns(names: list[str], columns: Sequence[int | str] | None) -> tuple[int, int]:
    if columns is None:
        return end_columns(names) or ((1, 2) if len(names) > 2 and not names[0] else (0, 1))  # pandas' index
    lower = [name.casefold() for name in names]
    for column in columns:
        if isinstance(column, str) and column.casefold() not in lower:
            raise ValueError(f"no header names the columns {list(columns)}")
    chosen = [lower.index(c.casefold()) if isinstance(c, str) else int(c) for c in columns]
    if len(chosen) != 2 or chosen[0] == chosen[1] or min(chosen) < 0:
        raise ValueError(f"columns must be two different names or positions (from 0), not {columns!r}")
    return chosen[0], chosen[1]


def _without_comments(rows: Rows, comments: bool | None, plain_header: bool, notes: list[str]) -> Rows:
    """`# remark` is always a comment. `#metoo,#blm` has the shape of the other rows, and may be an edge."""
    plain, marked = rows.kind == PLAIN, (rows.kind == MARKED) & (not comments)
    if plain.all():
        return rows
    if comments is None and marked.any():
        marked &= (rows.width > 1) & (rows.width <= rows.width[plain if plain.any() else marked].max())
        if plain.any() and (rows.value[plain] != TEXT).all():
            # Among numbered nodes `#3,4` is an edge taken out and `#nodes 9` a remark, but `#N/A,4` is a row.
            for i in np.flatnonzero(marked):
                name = rows.text[slice(*rows.span[i, 0])]
                below_head = plain_header or i > plain.argmax() or name.isupper()
                marked[i] = rows.value[i, 1] >= 0 and not name[1:].isdigit() and below_head
        if not plain_header:
            rows.refuse(marked, "a comment, or a label that starts with that sign? Set the comments option")
    keep = plain | marked
    first = 0 if plain_header else keep.argmax()
    if len(inside := rows.line[first:][~keep[first:]]) and keep.any():
        notes.append(f"{len(inside):,} comments among the edges were skipped, the first on line {inside[0]}")
    return rows[keep]


def _declared_edges(preamble: str, konect: bool) -> int | None:
    """The number of edges in a SNAP or KONECT header. Its count of nodes is checked, but makes none."""
    if found := re.search(r"(?i)nodes:\s*(?P<n>\d+)\s+edges:\s*(?P<m>\d+)", preamble) or (
        konect and re.search(r"(?m)^%\s*(?P<m>\d+)\s+(?P<n>\d+)\s+\d+\s*$", preamble)
    ):
        require_size(int(found["n"]), int(found["m"]))
        return int(found["m"])
    return None


def _without_titles(
    rows: Rows, lines: dict[int, str], sep: str, konect: bool, notes: list[str]
) -> tuple[Rows, list[int]]:
    """Drop titles, a header of unfamiliar names or a line of sizes, judging by the rows below them."""
    if len(rows) < 2:
        return rows, []
    wordy = ((rows.value[:10] == TEXT) | (rows.value[:10] == EMPTY)).all(axis=1) | (
        rows.value[:10, 0] == TEXT
    ) & (rows.width[:10] > rows.width[-1])
    lead = int(wordy.argmin())
    if not (lead and len(rows) >= 2 * lead and (rows.value[lead:] != TEXT).all()):
        lead = int((wordy & (rows.width[:10] == 1)).argmin())
        top, rest = rows[lead : lead + 1], rows[lead + 1 :]
        if len(rest) and (top.value == TEXT).all():
            edges = rows[lead:].labelled()[1]
            names = [
                re.sub(r"[\W_]", "", x.casefold()) for x in fields(lines.get(int(top.line[0]), ""), sep)[:2]
            ]
            over_numbers = top.extra[0] == TEXT and (rest.extra != TEXT).all() and (rest.extra != EMPTY).any()
            unique = not np.isin(edges[0], edges[1:]).any()
            if over_numbers or (unique and _LIKELY_HEADER.fullmatch(" ".join(names))):
                lead += 1
            elif unique:
                notes.append(
                    f"line {top.line[0]} was read as an edge; set header=True if it names the columns"
                )
    skipped, rows = rows.line[:lead].tolist(), rows[lead:]
    sizes = [int(x) if x.isdecimal() else -1 for x in fields(lines.get(int(rows.line[0]), ""), sep)]
    if len(sizes) == 3 and min(sizes) >= 0 and len(rows) > 1 and rows.value[1:].min() >= 0:
        stands_out, highest = bool((rows.width[1:] == 2).all()), rows.value[1:].max()
        for m, *n in sizes, sizes[::-1]:
            if m == len(rows) - 1 and max(n) >= highest and (stands_out or konect):
                require_size(max(n), m)
                notes.append(f"line {rows.line[0]} gives the network's size, and is not an edge")
                return rows[1:], skipped
        if stands_out and (len(rows) > 3 or max(sizes) > highest):
            require_size(max(sizes), 0)
            rows.refuse(
                np.array([True]), "an edge, or sizes that do not match the file? Set the header option"
            )
    return rows, skipped


def _check_rows(rows: Rows, sep: str, header_width: int, free: bool) -> None:
    """`free` says that the columns are known, so other fields may hold anything."""
    rows.refuse((rows.value[:, 0] == EMPTY) | (rows.value[:, 1] == EMPTY), "an edge needs two nodes")
    if header_width:
        rows.refuse(
            rows.width > header_width,
            f"more fields than the header's {header_width}; quote a label that holds a separator",
        )
        return
    if rows.width.min() != rows.width.max():
        usual = np.bincount(rows.width).argmax()
        weight = (rows.width <= 3) & (rows.extra != TEXT) & (rows.value != TEXT).all(axis=1) | (
            (rows.width <= 3) & (rows.extra != TEXT) & (usual == 2 or (rows.extra != TEXT).all())
        )
        rows.refuse(
            (rows.width != usual) & ~weight,
            f"most rows have {usual} fields; quote a label that holds a separator",
        )
    if sep == WHITESPACE and not free:
        spaced = (rows.extra == TEXT) & (rows.value == TEXT).any(axis=1)
        rows.refuse(spaced, "which words are the two nodes? Quote the labels, or set the columns option")


def _column(text: bytes, sep: str, column: int, rows: Rows) -> tuple[np.ndarray, np.ndarray]:
    """The distinct entries of another column, and which of them each row has."""
    other = Rows.split(text, sep, (column, column + 1))
    entries, which = other[np.isin(other.line, rows.line) & (other.value[:, 0] != EMPTY)].labelled(
        slice(0, 1)
    )
    return np.append(entries, ""), which[:, 0]
