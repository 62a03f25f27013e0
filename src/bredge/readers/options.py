"""The options of `read_network`, and which of them each format honours. The rest get a warning."""

from collections.abc import Sequence
from typing import NamedTuple


class Options(NamedTuple):
    """See `read_network`."""

    format: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    sep: str | None = None
    header: bool | None = None
    columns: Sequence[int | str] | None = None
    comments: bool | None = None
    bipartite: bool | None = None


_OF_TABLES = "sep", "header", "columns", "comments", "bipartite"
# What can have no meaning for each kind of input.
_MEANINGLESS = {
    "a text file": ("sheet",),
    "a workbook": ("encoding", "sep"),
    "a matrix": ("columns",),
    "lists of neighbours": ("columns",),
    "JSON records": ("sep", "header", "comments"),
    "a graph object": ("format", "columns", "bipartite"),
}


def on_meaningless(options: Options, kind: str) -> list[str]:
    """`kind` is one of those above, or a format that declares its own structure."""
    given = [name for name in _MEANINGLESS.get(kind, _OF_TABLES) if getattr(options, name) is not None]
    return [ignored(name, kind) for name in given]


def ignored(option: str, kind: str) -> str:
    return f"the {option} option has no meaning for {kind}, and was ignored"
