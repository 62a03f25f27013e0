"""Read a network from any supported file."""

import io
import os
import re
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from bredge._checks import choice
from bredge._progress import say
from bredge.graphs.draft import Draft
from bredge.graphs.network import Network, announce, build
from bredge.readers import FORMATS, foreign
from bredge.readers.gml import read_gml
from bredge.readers.layout import BY_EXTENSION
from bredge.readers.left_out import on_node_lists
from bredge.readers.matrix_market import read_matrix_market
from bredge.readers.node_link import read_json
from bredge.readers.options import Options, ignored, on_meaningless
from bredge.readers.pajek import read_pajek
from bredge.readers.paths import find
from bredge.readers.tabular import read_table
from bredge.readers.text import to_utf8, unpack
from bredge.readers.workbook import is_workbook, sheet_as_csv
from bredge.readers.xml_graph import read_xml

_READERS: dict[str, Callable[[bytes, list[str]], Draft]] = {
    "mtx": read_matrix_market,
    "pajek": read_pajek,
    "gml": read_gml,
    "graphml": read_xml,
    "gexf": read_xml,
}
_DECLARING = *_READERS, "json"  # the formats that declare their own structure
_SIGNATURES = {
    "graphml": r"(?i)<(\?xml|!--|!doctype|html|(\w+:)?graphml|gexf)",
    "pajek": r"(?i)(.*\n){0,5}\*(vertices|network)\b",
    "gml": r'(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[',
    "json": r'[{\[]\s*["{\[]',
}


def read_network(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    directed: bool = False,
    parallel: bool | None = None,
    strict: bool = True,
    encoding: str | None = None,
    sep: str | None = None,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
    comments: bool | None = None,
    bipartite: bool | None = None,
    sheet: str | None = None,
    quiet: bool = False,
) -> Network:
    r"""Read a network from a file, compressed or not, and say what was read.

    The format and the layout are judged from the evidence. Where that leaves doubt, a `ValueError` names
    the cause and the option that settles it. An `InputWarning` tells what was dropped, such as weights and
    self-loops, what was taken as written, and which option has no meaning for the format.

    Parameters
    ----------
    path : str or path
        The file. A relative path starts from the working folder.
    format : str, optional
        For a table: "edgelist", "matrix", "adjlist" or "sif". Or "mtx", "pajek", "gml", "graphml",
        "gexf", "json" or "xlsx".
    directed : bool
        Keep the directions. An edge that the file declares to have none becomes two-way.
    parallel : bool, optional
        Whether to keep each of several edges between the same nodes, to fail on its own. By default they are
        kept if the file declares a multigraph. Otherwise they are merged; but if that would invent a bredge
        from rows that differ, we ask. In a directed file that is read as undirected, u→v and v→u are one.
    strict : bool
        If false, a reading that is in doubt is accepted, with a warning.
    encoding : str, optional
        Any that Python knows. By default it is what a byte-order mark says, or UTF-8, or Windows-1252.
    sep : str, optional
        What stands between the columns: one character, or "tab" or "space". This option and the next
        four are for tables, and are judged from the file if they are not given.
    header : bool, optional
        Whether the first row, or a comment above it, names the columns.
    columns : pair of int or str, optional
        The two columns with the ends of an edge, by name or by position from 0.
    comments : bool, optional
        Whether a line such as ``#a,b`` is a comment. ``# a,b`` always is.
    bipartite : bool, optional
        Whether the two ends are numbered separately. Labels get "left:" or "right:" in front. False, with
        ``format="matrix"``, says that rows and columns are the same nodes, in order, though their names
        differ.
    sheet : str, optional
        The name of a workbook's sheet.
    quiet : bool
        Do not print what was read. It is in the network's `read_as` either way.

    Returns
    -------
    Network
        With the file's own labels. Its `notes` keep what was assumed, and `dropped` what was lost.

    Examples
    --------
    >>> import bredge, pathlib
    >>> _ = pathlib.Path("roads.csv").write_text("from,to\nA,B\nB,C\nC,A\nC,D\n")
    >>> net = bredge.read_network("roads.csv", quiet=True)
    >>> net.labels.tolist(), net.degrees.tolist()
    (['A', 'B', 'C', 'D'], [2, 2, 3, 1])
    """
    options = Options(format, encoding, sheet, sep, header, columns, comments, bipartite)
    net = read_quietly(Path(path), directed, parallel, strict, **options._asdict())
    if not quiet:
        say(f"read {Path(path).name} as {net.read_as}")
    return announce(net)


def read_quietly(
    path: Path, directed: bool = False, parallel: bool | None = None, strict: bool = True, **options: Any
) -> Network:
    """`read_network` without a word, for callers that report `read_as`, `dropped` and `notes` themselves."""
    try:
        return build(_draft(find(path), Options(**options)), directed, parallel, strict)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    except RecursionError:
        raise ValueError(f"{path.name}: its brackets are nested too deeply for a network") from None


def _draft(path: Path, options: Options) -> Draft:
    if options.format is not None:
        choice("format", options.format, FORMATS)
    data, name, node_lists = unpack(path)
    suffix = Path(name).suffix.lower()[1:]
    notes: list[str] = []
    if options.format == "xlsx" or is_workbook(data):
        if options.format in _DECLARING:
            notes.append(ignored("format", "a workbook"))
        notes += on_meaningless(options, "a workbook")
        cells, title, node_lists = sheet_as_csv(data, options.sheet, notes)
        draft = read_table(cells, notes, suffix, options._replace(sep=","))
        draft.read_as = f"the sheet {title!r} of a workbook, {draft.read_as}"
    else:
        notes += on_meaningless(options, "a text file")
        foreign.refuse_binary(data)
        draft = _from_text(to_utf8(data, options.encoding, notes), suffix, options, notes)
    draft.notes += on_node_lists(node_lists, draft.labels)
    return draft


def _from_text(text: bytes, suffix: str, options: Options, notes: list[str]) -> Draft:
    format = options.format or _declared_format(text)
    if format or suffix not in (*_DECLARING, *BY_EXTENSION, *foreign.BY_EXTENSION):
        return _read_as(format, text, suffix, options, notes)
    try:
        return _read_as(suffix, text, suffix, options, notes)
    except ValueError as error:
        advice = "if it is a list of edges, set the format option to edgelist"
        raise ValueError(f"{error}. It was taken for {suffix} by its extension; {advice}") from None


def _read_as(format: str | None, text: bytes, suffix: str, options: Options, notes: list[str]) -> Draft:
    if format in foreign.BY_EXTENSION:
        raise ValueError(f"{foreign.BY_EXTENSION[format]} is not read; {foreign.ADVICE}")
    if format == "json":
        return read_json(text, notes, options)
    if format in _READERS:
        return _READERS[format](text, notes + on_meaningless(options, f"the format {format}"))
    return read_table(text, notes, suffix, options)


def _declared_format(text: bytes) -> str | None:
    """The format of a file that shows it by its content."""
    if re.match(rb"(?i)\s*%+\s*MatrixMarket", text):
        return "mtx"
    lines = (line.strip() for line in io.BytesIO(text))
    content = b"\n".join(islice((x[:1000] for x in lines if x and not x.startswith((b"#", b"%"))), 50))
    for format, signature in _SIGNATURES.items():
        if re.match(signature, content.decode(errors="replace")):
            return format
    foreign.refuse_text(text)
    return None
