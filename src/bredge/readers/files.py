"""Read a network from any supported file."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bredge._checks import choice
from bredge.graphs.network import Network, announce
from bredge.readers import FORMATS
from bredge.readers.edge_list import read_edge_list
from bredge.readers.formats import read_gml, read_matrix_market, read_pajek, read_xml
from bredge.readers.rows import first_lines
from bredge.readers.text import to_utf8, unpack

_READERS = {
    "mtx": read_matrix_market,
    "pajek": read_pajek,
    "gml": read_gml,
    "graphml": read_xml,
    "gexf": read_xml,
}


def read_network(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    encoding: str | None = None,
    sep: str | None = None,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
    comments: bool | None = None,
    bipartite: bool | None = None,
) -> Network:
    """Read an edge list, Matrix Market, Pajek, GML, GraphML or GEXF file, compressed or not.

    Everything is detected from the content; the options are for files that are ambiguous, and an
    error or warning then names the one to set. Directions, weights, self-loops and repeats are dropped
    with an `InputWarning`, and counted in the network's `dropped`.

    Parameters
    ----------
    format : {"edgelist", "mtx", "pajek", "gml", "graphml", "gexf"}
    encoding
        Any that Python knows.
    sep
        For edge lists, like the options below: one character, or "tab" or "space".
    header
        Whether the first row that is no comment names the columns.
    columns
        The two columns with the ends of an edge, by name or by position from 0.
    comments
        Whether a line such as ``#a,b`` is a comment. ``# a,b`` always is.
    bipartite
        Whether the two columns number their nodes separately. Labels get "left:" or "right:" in front.
    """
    options = {"sep": sep, "header": header, "columns": columns, "comments": comments, "bipartite": bipartite}
    return announce(read_quietly(Path(path), format, encoding, **options))


def read_quietly(
    path: Path, format: str | None = None, encoding: str | None = None, **options: Any
) -> Network:
    """`read_network` without warnings, for callers that report `dropped` and `notes` themselves."""
    if format is not None:
        choice("format", format, FORMATS)
    notes: list[str] = []
    try:
        data, name = unpack(path.expanduser())
        text = to_utf8(data, encoding, notes)
        format = format or _detect(text, name)
        if format == "edgelist":
            return read_edge_list(text, notes, **options)
        if given := [option for option, value in options.items() if value is not None]:
            raise ValueError(f"the {given[0]} option is for edge lists, but this is {format}")
        return _READERS[format](text, notes)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None


def _detect(text: bytes, name: str) -> str:
    lines = [line.strip() for _, line in first_lines(text, 50)] or [""]
    content = "\n".join(line for line in lines if not line.startswith(("#", "%")))
    if re.match(r"(?i)%+\s*MatrixMarket", lines[0]):
        return "mtx"
    if re.match(r"(?i)<(\?xml|!--|!doctype|html|(\w+:)?graphml|gexf)", content):
        return "graphml"
    if re.match(r"(?i)\*(vertices|network)\b", content):
        return "pajek"
    if re.match(r'(\w+\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[', content):
        return "gml"
    if re.match(r'[{\[]\s*["{\[]', content):
        raise ValueError("JSON is not supported; save the network as an edge list, GraphML or GML")
    suffix = Path(name).suffix.lower()[1:]
    return suffix if suffix in _READERS else "edgelist"
