"""The title of a figure, which must be true of its tables."""

import os
import re
from typing import Any

from bredge import _variables
from bredge._checks import legible
from bredge.plots.fonts import drawable
from bredge.tables import Tables


def entitle(figure: Any, title: str, has_math: bool = False) -> None:
    """Unless the command was given --no-titles."""
    if title and _variables.NO_TITLES not in os.environ:
        figure.suptitle(drawable(legible(title)), parse_math=has_math)


def with_method(title: str, tables: Tables) -> str:
    """The title, and how the tables were computed if they say so and it does not."""
    is_another = "is_gnutella" in tables.get("system", ()) and not tables["system"].is_gnutella[0]
    if is_another:  # an edit in a cell has replaced the network, and left its name
        title = re.sub(r"^Gnutella\b(?= |$)", "Altered Gnutella", title)
    is_unsaid = title and "method" in tables and ", by " not in title
    return f"{title}, by {tables['method'].name[0]}" if is_unsaid else title


def are_sampled(tables: Tables) -> bool:
    return "method" in tables and tables["method"].name[0].startswith("sampling")
