"""Ink and paper, which come from the style sheet, and colours that can be seen on that paper."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import to_rgb, to_rgba

from bredge.plots.page import active_sheet

Colour = Any  # its red, green and blue
FOR_CURVES, FOR_TEXT = 2.0, 3.0  # the least contrast with the paper


def paper() -> Colour:
    """What lies behind the curves: the panel's colour, or else the page's."""
    settings: Any = matplotlib.rcParams
    layers = settings["axes.facecolor"], settings["savefig.facecolor"], settings["figure.facecolor"]
    opaque = (x for x in layers if x != "auto" and to_rgba(x)[3] > 0.5)
    return to_rgb(next(opaque, None) or _opposite(to_rgb(settings["text.color"])))


def ink() -> Colour:
    """The colour of the text, unless that cannot be seen within a panel."""
    text = to_rgb(matplotlib.rcParams["text.color"])
    return text if contrast(text, paper()) >= FOR_TEXT else _opposite(paper())


def shade(level: float) -> Colour:
    """From ink at 0 to paper at 1."""
    return _mixed(ink(), paper(), level)


def visible(colour: Any, least: float = FOR_CURVES) -> Any:
    """The colour, with as much ink mixed in as a sheet's paper calls for."""
    if not active_sheet() or contrast(colour, paper()) >= least:
        return colour
    deepened = (_mixed(to_rgb(colour), ink(), share) for share in np.linspace(0.05, 1, 20))
    return next(x for x in deepened if contrast(x, paper()) >= least)


def ramp(name: str, places: np.ndarray) -> np.ndarray:
    """Colours of a map that runs between dark and light. On dark paper it is read from its other end."""
    return np.asarray(matplotlib.colormaps[name](1 - places if is_dark(paper()) else places))


def contrast(one: Any, other: Any) -> float:
    """From 1 to 21, as the Web Content Accessibility Guidelines define it."""
    darker, lighter = sorted([_luminance(one), _luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


def is_dark(colour: Any) -> bool:
    return _luminance(colour) < 0.18  # the middle grey, which has the same contrast with both extremes


def _opposite(colour: Colour) -> Colour:
    return (float(is_dark(colour)),) * 3


def _mixed(one: Colour, other: Colour, share: float) -> Colour:
    return tuple(float(x + share * (y - x)) for x, y in zip(one, other))


def _luminance(colour: Any) -> float:
    rgb = np.array(to_rgb(colour))
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return float(linear @ [0.2126, 0.7152, 0.0722])
