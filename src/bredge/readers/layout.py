"""Decide what a table is: a list of edges, a matrix, or lists of neighbours.

The evidence is weighed in this order: the user's options, the extension, a header, and the shape.
Where it leaves the layout open, we refuse, and name the option that settles it.
"""

import re
from itertools import dropwhile

import numpy as np

from bredge.graphs.draft import Doubt
from bredge.readers import LAYOUTS, flaws, matrices, two_mode
from bredge.readers.ends import CERTAIN, named_pairs
from bredge.readers.entries import is_no_edge
from bredge.readers.matrices import Matrix
from bredge.readers.options import Options
from bredge.readers.table import Row, Text, fields

BY_EXTENSION = {"sif": "sif", "adjlist": "adjlist"}
KONECT = re.compile(rb"\s*%\s*(sym|asym|bip)\b")
_NETWORKX_STAMP = re.compile(rb"#.*\n# GMT \w{3} ")  # above its adjacency lists
# A node and its degree; then a line for each neighbour, with its attributes.
_MULTILINE = re.compile(rb"(#.*\n)*+(.* 0\n)*+[^{\n]* \d+\n(\([^()]*\)|\S+) \{.*\}\n")


def decide(text: Text, head: list[Row], suffix: str, options: Options, notes: list[str]) -> Matrix | str:
    """The matrix, or the name of another layout."""
    stated = _stated(text, suffix, options)
    rows = [row for row in head if not row.is_marked]
    if stated in (None, "adjlist") and _MULTILINE.match(text.data[:10_000]):
        raise ValueError("networkx's multiline adjacency lists are not read; use write_adjlist instead")
    if stated == "matrix":
        return _matrix(text, options, notes) or stated
    if stated or _is_plainly_a_list(text, head, rows):
        return stated or "edgelist"
    _refuse_metis(text, rows)
    if _may_be_a_matrix(rows) and (matrix := _matrix(text, options, notes)):
        return matrix
    is_headed = options.header and not text.comments(before=rows[0].line)
    if _lists_neighbours(text, rows, skip=1 if is_headed else 0):
        return "adjlist"
    return "edgelist"


def _stated(text: Text, suffix: str, options: Options) -> str | None:
    """The layout that the user names, or else the file."""
    if options.format in LAYOUTS:
        return options.format
    if options.columns is not None:
        return "edgelist"
    return BY_EXTENSION.get(suffix, "adjlist" if _NETWORKX_STAMP.match(text.data) else None)


def _is_plainly_a_list(text: Text, head: list[Row], rows: list[Row]) -> bool:
    names_the_ends = any(named_pairs(row.fields, CERTAIN) for row in head[:3])
    has_two_columns = all(row.written < 3 for row in rows)
    has_pairs_under_a_header = len(rows) > 2 and all(len(row.fields) == 2 for row in rows[1:])
    return names_the_ends or has_two_columns or has_pairs_under_a_header or bool(KONECT.match(text.data))


def _all_rows(text: Text) -> list[list[str]]:
    return [row.fields for row in text.rows() if not row.is_marked]


def _refuse_metis(text: Text, rows: list[Row]) -> None:
    """The numbers of nodes and edges, and then a row of neighbours for each node, so every edge twice."""
    sizes = rows[0].fields
    if 2 <= len(sizes) <= 4 and all(map(str.isdecimal, sizes)):
        lines = text.data.count(b"\n") - rows[0].line
        if 0 <= lines - int(sizes[0]) <= 1 and sum(map(len, _all_rows(text)[1:])) == 2 * int(sizes[1]) > 0:
            raise ValueError(
                "METIS graphs are not read; if this is an edge list, set the format option to edgelist"
            )


def _may_be_a_matrix(rows: list[Row]) -> bool:
    """It is nearly square, or each column has gaps. This spares a long list from being split whole."""
    width = max(row.written for row in rows)
    if len(rows) <= width + 3:
        return True
    gaps = [[j >= len(row.fields) or is_no_edge(row.fields[j]) for j in range(1, width)] for row in rows[1:]]
    return width > 3 and np.mean(gaps, axis=0).min() > matrices.GAPS


def _matrix(text: Text, options: Options, notes: list[str]) -> Matrix | None:
    rows = [row for row in text.rows() if options.comments is False or not row.is_marked]
    if options.format != "matrix":
        rows = list(dropwhile(lambda row: len(row.fields) == 1, rows))  # titles
    has_blank_corner = bool(rows) and not rows[0].fields[0]
    if options.format == "matrix" or has_blank_corner:
        rows = _without_strays(rows, options.bipartite, notes)
    cells = [row.fields for row in rows]
    found = matrices.readings(cells, options.header) if cells else []
    if options.header and cells and (names := _commented_names(text, len(cells[0]))):
        found = matrices.readings([names, *cells], header=True) + found
    grid = None if options.header is False else flaws.grid_of_text(cells)
    return chosen_matrix(found, grid, options, has_blank_corner, notes)


def chosen_matrix(
    found: list[Matrix], grid: flaws.Grid | None, options: Options, has_certain_names: bool, notes: list[str]
) -> Matrix | None:
    """Of the readings that were `found`, the one to take; or None, if the table is no matrix."""
    demanded = options.format == "matrix"
    if has_certain_names:
        found = [x for x in found if x.rows and x.columns][:1] or found
    if demanded and options.bipartite is False and (matrix := flaws.in_order(found, grid, notes)):
        return matrix
    if not options.bipartite and not matrices.has_adjacency(found) and (flaw := flaws.flaw(grid)):
        raise ValueError(flaw)
    guess = matrices.choose(found, demanded, options.bipartite, notes)
    if guess is not None and (options.bipartite or not matrices.is_square(guess)):
        return two_mode.settle(found, options.header, notes)
    return guess


def _without_strays(rows: list[Row], bipartite: bool | None, notes: list[str]) -> list[Row]:
    """Lone cells below a matrix would make it two-mode. But where 0 is left blank, a name alone is a row."""
    end = max((i + 1 for i, row in enumerate(rows) if sum(map(bool, row.fields)) > 1), default=len(rows))
    has_blanks = any(len(row.fields) < len(rows[0].fields) or not all(row.fields) for row in rows[1:end])
    while has_blanks and end < len(rows) and rows[end].fields[0]:
        if not bipartite and rows[end].fields[0] not in rows[0].fields:
            break
        end += 1
    if end < len(rows):
        cause = f"line {rows[end].line} has a lone cell below the matrix, which was not read"
        notes.append(Doubt(f"{cause}; delete it, or fill its row with zeros"))
    return rows[:end]


def _commented_names(text: Text, width: int) -> list[str]:
    """Those of the columns, from the comment above the first row, as numpy.savetxt writes them."""
    first = next(row for row in text.rows() if not row.is_marked)
    comments = text.comments(before=first.line)
    names = fields(comments[-1][1].lstrip("#% "), text.sep) if comments else []
    return names if len(names) == width else []


def _lists_neighbours(text: Text, head: list[Row], skip: int) -> bool:
    """Whether each row after the first `skip` is a node of its own, followed by others."""
    rows = head[skip:]
    if rows and all(row.fields[0].endswith(":") for row in rows):
        return True
    if len({row.fields[0] for row in rows}) < len(rows) or len(rows) < 3:
        return False
    lists = {row[0]: row[1:] for row in _all_rows(text)[skip:]}
    if any(other not in lists for others in lists.values() for other in others):
        return False
    arcs = {(node, other) for node, others in lists.items() for other in others}
    is_mutual = all((other, node) in arcs and other != node for node, other in arcs)
    return (is_mutual and len(arcs) == sum(map(len, lists.values()))) or not all(lists.values())
