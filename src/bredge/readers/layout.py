"""Decide what a table is: a list of edges, a matrix, or lists of neighbours.

The evidence is weighed in this order: the user's options, the extension, a header, and the shape.
Where it leaves the layout open, we refuse, and name the option that settles it.
"""

import re
from itertools import dropwhile

from bredge.graphs.draft import Doubt
from bredge.readers import LAYOUTS, flaws, matrices, two_mode
from bredge.readers.ends import CERTAIN, named_pairs
from bredge.readers.entries import is_no_edge
from bredge.readers.matrices import Matrix
from bredge.readers.options import Options, ignored
from bredge.readers.table import Row, Text, fields

BY_EXTENSION = {"sif": "sif", "adjlist": "adjlist"}
KONECT = re.compile(rb"\s*%\s*(sym|asym|bip)\b")
_NETWORKX_STAMP = re.compile(rb"#.*\n# GMT \w{3} ")  # above its adjacency lists
# A node and its degree; then a line for each neighbour, with its attributes.
_MULTILINE = re.compile(rb"(#.*\n)*+(.* 0\n)*+[^{\n]* \d+\n(\([^()]*\)|\S+) \{.*\}\n")


def decide(text: Text, head: list[Row], suffix: str, options: Options, notes: list[str]) -> Matrix | str:
    """The matrix, or the name of another layout."""
    kind = options.format if options.format in LAYOUTS else None
    kind = kind or ("edgelist" if options.columns is not None else BY_EXTENSION.get(suffix))
    rows = [row for row in head if not row.is_marked]
    if kind is None and _NETWORKX_STAMP.match(text.data):
        kind = "adjlist"
    if kind in (None, "adjlist") and _MULTILINE.match(text.data[:10_000]):
        raise ValueError("networkx's multiline adjacency lists are not read; use write_adjlist instead")
    if kind == "matrix" and (matrix := _matrix(text, True, options, notes)):
        return matrix
    if kind is not None:
        return kind
    has_header = any(named_pairs(row.fields, CERTAIN) for row in head[:3])
    if has_header or not rows or KONECT.match(text.data) or max(row.written for row in rows) < 3:
        return "edgelist"
    _refuse_metis(text, rows)
    if _may_be_a_matrix(rows) and (matrix := _matrix(text, False, options, notes)):
        return matrix
    is_headed = options.header and not text.comments(before=rows[0].line)
    if not is_headed and _lists_neighbours(text, rows, skip=0):
        return "adjlist"
    if options.header is not False and _lists_neighbours(text, rows, skip=1):
        if options.header:
            return "adjlist"
        if not {*rows[0].fields} & {x for row in rows[1:] for x in row.fields}:
            raise ValueError(
                "the rows seem to list neighbours under a header. If so, set the format option to adjlist, "
                "and the header option; if not, set the columns option"
            )
    return "edgelist"


def _all_rows(text: Text) -> list[list[str]]:
    return [row.fields for row in text.rows() if not row.is_marked]


def grid(text: Text, head: list[Row]) -> flaws.Grid | None:
    """The table below its titles, if it is short enough to be nearly square."""
    if not _may_be_a_matrix([row for row in head if not row.is_marked]):
        return None
    return flaws.grid_of_text(list(dropwhile(lambda row: len(row) == 1, _all_rows(text))))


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
    """A cheap test, which spares a long list of edges from being split whole."""
    width = max((row.written for row in rows), default=0)
    entries = [x for row in rows[1:] for x in row.fields[1:] + [""] * (row.written - len(row.fields))]
    zeros = sum(map(is_no_edge, entries))
    return len(rows) <= width + 3 or (width > 3 and 5 * zeros > len(entries))


def _matrix(text: Text, demanded: bool, options: Options, notes: list[str]) -> Matrix | None:
    rows = [row for row in text.rows() if options.comments is False or not row.is_marked]
    if not demanded:
        rows = list(dropwhile(lambda row: len(row.fields) == 1, rows))  # titles
    if rows and (demanded or not rows[0].fields[0]):
        rows = _without_strays(rows, options.bipartite, notes)
    cells = [row.fields for row in rows]
    found = matrices.readings(cells, options.header) if cells else []
    if options.header and cells and (names := _commented_names(text, len(cells[0]))):
        found = matrices.readings([names, *cells], header=True) + found
    if cells and options.header is not None:
        found = _unless_the_header_cannot_be(found, cells, demanded, options.bipartite, notes)
    if demanded:  # the largest block, but a blank corner speaks for names beside it
        found.sort(key=lambda x: (bool(cells[0][0]) or x.rows is not None, x.values.size), reverse=True)
    is_one_mode = demanded and options.bipartite is False and options.header is not False
    if is_one_mode and (matrix := flaws.in_order(found, flaws.grid_of_text(cells), notes)):
        return matrix
    guess = matrices.choose(found, demanded, options.bipartite, notes)
    if guess is None:
        return None
    labelled = [x for x in found if x.rows and x.columns]
    if labelled and not cells[0][0]:  # a blank corner leaves no doubt
        return labelled[0] if options.bipartite else guess
    return two_mode.settle(guess, found, options.header, options.bipartite, notes)


def _unless_the_header_cannot_be(
    found: list[Matrix], cells: list[list[str]], demanded: bool, bipartite: bool | None, notes: list[str]
) -> list[Matrix]:
    """An adjacency matrix has to be square. A two-mode one may have any shape, so the header option holds."""
    header_fits = bool(found) if bipartite else matrices.has_adjacency(found)
    if header_fits:
        return found
    regardless = matrices.readings(cells)
    if matrices.has_adjacency(regardless):
        notes.append(ignored("header", "a matrix that is square only without it"))
    elif regardless and demanded and bipartite:
        notes.append(ignored("header", "a table that is a matrix only without it"))
    else:
        return found
    return regardless


def _without_strays(rows: list[Row], bipartite: bool | None, notes: list[str]) -> list[Row]:
    """Lone cells below a matrix would make it two-mode. Beside no names, though, they may be true rows.

    So is a name alone, in a matrix that is said to be two-mode.
    """
    end = max((i + 1 for i, row in enumerate(rows) if sum(map(bool, row.fields)) > 1), default=0)
    if end in (0, len(rows)):
        return rows
    whole, block = (matrices.readings([row.fields for row in part]) for part in (rows, rows[:end]))
    if matrices.has_adjacency(whole):
        return rows
    is_square_without = matrices.has_adjacency([x for x in block if x.rows and x.columns])
    is_a_named_row = bipartite and any(x.rows and x.columns for x in whole)
    is_stray = not whole or (is_square_without and not is_a_named_row)
    fate = "was not read" if is_stray else "was read as a row of it"
    notes.append(Doubt(f"line {rows[end].line} has a lone cell below the matrix, which {fate}"))
    return rows[:end] if is_stray else rows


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
