"""GML, whose grammar is keys, values and brackets."""

import re
from typing import Any, NoReturn

import numpy as np

from bredge.graphs.draft import Draft
from bredge.readers.nodes import count_weighted, declared, details, on_groups

Block = dict[str, Any]  # a key that stands several times has the list of its values
DEEPEST = 200  # brackets within brackets
_NAMES = "id", "label", "source", "target"  # whose value may be a word without quotes

_GAP = r"(?>\s*(?:#.*\s*)*)"  # spaces and comments
_END = r'(?![^\s\[\]#"])'
_VALUES = (
    r"(?P<opening>\[)",
    rf"(?P<whole>[-+]?[0-9]+){_END}",
    r'"(?P<string>[^"]*)"',
    rf"(?P<real>[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:inf|nan))){_END}",
    r'(?P<word>[^\s\[\]"]+)',
)
_PAIR = rf"(?P<key>[A-Za-z_]\w*+){_GAP}(?:{'|'.join(_VALUES)})"
# Gephi writes one key to a line, and leaves the quotes off its own name and off ids that are text.
_WHOLE_LINE = r'(?P<name>id|source|target|Creator)[ \t]+(?P<line>[^"\s](?:.*\S)?)'
_TOKEN, _GEPHIS_TOKEN = (
    re.compile(rf"{_GAP}(?:(?P<closing>\])|{pair}|(?P<stray>\S+)|(?P<end>\Z))")
    for pair in (_PAIR, f"{_WHOLE_LINE}|{_PAIR}")
)


def read_gml(text: bytes, notes: list[str]) -> Draft:
    graphs = _blocks(_document(text.decode()), "graph")
    if len(graphs) != 1:
        raise ValueError(f"malformed GML: the file must hold one graph, but has {len(graphs)}")
    (graph,) = graphs
    nodes, edges = _by_id(_blocks(graph, "node")), _blocks(graph, "edge")
    ends = _take_the_ends(edges, nodes)
    notes += on_groups(sum(bool(node.get("isGroup")) for node in nodes.values()))
    draft = declared(nodes, ends, notes, "GML")
    is_directed = graph.get("directed", False)
    draft.one_way = np.array([bool(edge.get("directed", is_directed)) for edge in edges], bool)
    draft.weights, draft.details = count_weighted(edges), details(edges)
    draft.is_multigraph = graph.get("multigraph") == 1
    return draft


def _document(source: str) -> Block:
    try:
        return _parsed(source, _TOKEN)
    except ValueError as error:
        try:
            return _parsed(source, _GEPHIS_TOKEN)
        except ValueError:
            raise error from None


def _parsed(source: str, tokens: re.Pattern[str]) -> Block:
    """The stack holds the blocks whose brackets are open around the current one."""
    block: Block = {}
    stack: list[Block] = []
    value: Any
    for token in tokens.finditer(source):
        kind, key = token.lastgroup, token["key"]
        if kind == "whole" and key != "label":  # so that 007 survives
            value = int(token[kind])
        elif kind == "opening":
            value = {}
        elif kind == "closing" and stack:
            block = stack.pop()
            continue
        elif kind == "end" and not stack:
            break
        else:
            key, value = _rarer_pair(token)

        if key not in block:
            block[key] = value
        elif isinstance(block[key], list):
            block[key].append(value)
        else:
            block[key] = [block[key], value]
        if kind == "opening":
            stack.append(block)
            block = value
            if len(stack) > DEEPEST:
                _refuse(token, "its brackets are nested too deeply for a network")
    return block


def _rarer_pair(token: re.Match[str]) -> tuple[str, Any]:
    kind, key = token.lastgroup or "", token["key"]
    text = token[kind]
    if kind == "string":
        return key, _unescaped(text)
    if kind == "line":
        return token["name"], text
    if kind == "real" and key != "label" and not (key in _NAMES and text.isalpha()):
        return key, float(text)
    if key in _NAMES:
        return key, _unescaped(text)
    if kind == "word":
        _refuse(token, f"expected a number, a string or a bracket after {key!r}, but found {text[:30]!r}")
    if kind == "end":
        _refuse(token, "the file ends before all its brackets are closed")
    _refuse(token, f"expected a key and its value, but found {text[:30]!r}")


def _unescaped(text: str) -> str:
    if "\n" in text:
        text = re.sub(r"\s*\n\s*", " ", text)
    if "&" not in text:
        return text
    from networkx.readwrite.gml import unescape  # html's would also change "R&copy", and drop some codes

    return str(unescape(text))


def _refuse(token: re.Match[str], problem: str) -> NoReturn:
    line = token.string.count("\n", 0, token.start(token.lastgroup or 0)) + 1
    if '\\"' in token.string:
        problem += "; GML has no backslash before a quotation mark, so write &quot; in its place"
    raise ValueError(f"malformed GML on line {line}: {problem}")


def _blocks(outer: Block, key: str) -> list[Block]:
    found = outer.get(key, [])
    found = found if isinstance(found, list) else [found]
    if not all(isinstance(x, dict) for x in found):
        raise ValueError(f"malformed GML: each {key} needs its keys in brackets")
    return found


def _by_id(nodes: list[Block]) -> dict[Any, Block]:
    by_id: dict[Any, Block] = {}
    for number, node in enumerate(nodes, start=1):
        if not isinstance(node.get("id"), int | float | str) or node["id"] in by_id:
            raise ValueError(f"malformed GML: node {number:,} needs an id of its own")
        by_id[node["id"]] = node
    return by_id


def _take_the_ends(edges: list[Block], nodes: dict[Any, Block]) -> list[Any]:
    """Each source and its target. What is left of an edge tells it from its repeats."""
    ends = []
    for number, edge in enumerate(edges, start=1):
        edge.pop("key", None)  # by which networkx counts the repeats
        for key in "source", "target":
            end = edge.pop(key, None)
            if isinstance(end, (list, dict)) or end not in nodes:
                fault = f"no {key}" if end is None else f"the undefined {key} {end!r}"
                raise ValueError(f"malformed GML: edge {number:,} has {fault}")
            ends.append(end)
    return ends
