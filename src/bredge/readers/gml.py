"""GML, through networkx."""

import html
import re
from typing import Any

import numpy as np

from bredge.graphs.draft import Draft
from bredge.readers.ends import is_weight
from bredge.readers.nodes import declared, details, on_groups

# What networkx is stricter about than the programs that write GML, and what to put in its place.
_REPAIRS = {
    r'\blabel\s+([^\s"\[\]]+)': r'label "\2"',  # so that 007 survives
    r"\bmultigraph\s+\d": "",
    r"(\bgraph\s*\[)": r"\2 multigraph 1 ",  # so that repeats are not refused
    r"(?<=\w)[ \t]+([-+]?)(?i:inf)\b": r" \2INF",
    r"(?<=\w)[ \t]+[-+]?(?i:nan)\b": " NAN",
    r"\b_(?=\w*\s)": "x_",  # as in graph-tool's _pos
    # An undirected graph forgets which end is the source, so we keep a copy for edges that say `directed 1`.
    r'\bsource\s+("[^"]*"|[-+]?\d+(?=[\s\]]))': r"source \2 sourceCopy \2",
}
# Gephi writes one key to a line, and leaves the quotes off its own name and off ids that are text.
_BARE_TEXT = re.compile(r'(?m)^([ \t]*(?:id|source|target|Creator)[ \t]+)([^"\s].*?)[ \t]*$')


def read_gml(text: bytes, notes: list[str]) -> Draft:
    try:
        graph = _parsed(text.decode())
    except ValueError as error:
        try:
            graph = _parsed(_BARE_TEXT.sub(lambda line: f'{line[1]}"{html.escape(line[2])}"', text.decode()))
        except ValueError:
            raise error from None
    edges = [data for _, _, data in graph.edges(data=True)]
    one_way = [bool(data.get("directed", graph.is_directed())) for data in edges]
    pairs = [
        (v, u) if is_arc and data.get("sourceCopy") == v else (u, v)
        for (u, v), data, is_arc in zip(graph.edges(), edges, one_way)
    ]
    notes += on_groups(sum(bool(data.get("isGroup")) for data in graph.nodes.values()))
    draft = declared(graph.nodes, pairs, notes, "GML")
    draft.one_way = np.array(one_way, bool)
    draft.weights = sum(any(map(is_weight, data)) for data in edges)
    draft.details = details(data | {"sourceCopy": None} for data in edges)
    draft.is_multigraph = re.search(rb"(?m)(^|\[|\d)\s*multigraph\s+1\b", text) is not None
    return draft


def _parsed(source: str) -> Any:
    import networkx as nx

    source = re.sub(r'#.*|"[^"]*"', _on_one_line, source)
    for pattern, repair in _REPAIRS.items():
        source = _outside_strings(pattern, repair, source)
    try:
        return nx.parse_gml(source.split("\n"), label=None)
    except (nx.NetworkXError, TypeError, AttributeError, IndexError) as error:
        problem = re.sub(r"at \((\d+), \d+\)", r"on line \1", str(error))
        if '\\"' in source:
            problem += "; GML has no backslash before a quotation mark, so write &quot; in its place"
        raise ValueError(f"malformed GML: {problem}") from None


def _on_one_line(string: re.Match[str]) -> str:
    """The line breaks move behind the string, so that later errors still name the right line."""
    return re.sub(r"\s*\n\s*", " ", string[0]) + "\n" * string[0].count("\n")


def _outside_strings(pattern: str, repair: str, source: str) -> str:
    return re.sub(rf'("[^"]*"|#.*)|{pattern}', lambda match: match[1] or match.expand(repair), source)
