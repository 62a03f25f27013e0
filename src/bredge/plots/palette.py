"""The colours, dashes and markers that tell curves apart."""

import math
from typing import Any

from matplotlib.colors import to_hex, to_rgb

from bredge.plots.colours import ink, paper, visible
from bredge.plots.page import active_sheet, mark

BLUE, RED, GREEN, PURPLE, ORANGE, SKY = COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
)
DASHES = "-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (7, 2))  # so that colour is never the only cue
SPARE_DASHES = (0, (4, 1, 4, 1, 1, 1))
ALIKE = 0.35  # a distance between colours, in RGB
MARKERS = "os^Dv*"


def cycle_colours() -> list[Any]:
    """The distinct ones of the sheet's cycle, or ours."""
    cycle = active_sheet().get("axes.prop_cycle")
    colours = cycle.by_key().get("color", COLOURS) if cycle else COLOURS
    return list({to_hex(x): x for x in map(visible, colours)}.values())


def line(index: int, beside_ink: bool = False) -> dict[str, Any]:
    """Colours and dashes advance together, and slip by one whenever they would repeat.

    `beside_ink` says that the panel also has a solid curve in ink, which this one must not resemble.
    """
    colours = cycle_colours()
    colour = colours[index % len(colours)]
    dashes = DASHES[(index + index // math.lcm(len(colours), len(DASHES))) % len(DASHES)]
    is_like_ink = dashes == "-" and math.dist(to_rgb(colour), ink()) < ALIKE
    return {"color": colour, "linestyle": SPARE_DASHES if beside_ink and is_like_ink else dashes}


def dots(index: int) -> dict[str, Any]:
    return {
        "color": line(index)["color"],
        "marker": MARKERS[index % 6],
        "markerfacecolor": paper(),
        "markeredgewidth": mark(0.8),
    }
