"""The common look of all figures."""

import io
import re
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from string import ascii_lowercase
from typing import Any, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from bredge._checks import legible
from bredge.plots.fonts import drawable, families
from bredge.tables import Tables

P = ParamSpec("P")
T = TypeVar("T")
STYLE = ["default", Path(__file__).with_name("bredge.mplstyle")]
BLUE, RED, GREEN, PURPLE, ORANGE, SKY = COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
)
DASHES = "-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (7, 2))  # so that colour is never the only cue
MARKERS = "os^Dv*"
SCREEN_DPI = 170
_PICTURES: WeakKeyDictionary[Figure, bytes] = WeakKeyDictionary()
P_LABEL = "retention probability $p$"
NAMES = {"a": "articulation probability", "b": "bredge probability", "g": "percolation probability"}


def paper_style() -> Any:
    """For ``with paper_style():`` around a figure of your own."""
    return matplotlib.style.context([*STYLE, {"font.family": families()}])  # type: ignore[list-item]


def styled(draw: Callable[P, T]) -> Callable[P, T]:
    """Draw in the project's style, leaving the caller's settings alone."""

    @wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        with paper_style():
            return draw(*args, **kwargs)

    return wrapper


def panels(
    rows: int, columns: int, title: str = "", height: float = 3.0, width: float = 7.1
) -> tuple[Figure, Any]:
    """A figure with lettered panels, in reading order. The title is plain text, whatever it holds."""
    figure = Figure(figsize=(width, height))
    axes = figure.subplots(rows, columns, squeeze=False).ravel()
    for letter, ax in zip(ascii_lowercase, axes if len(axes) > 1 else []):
        ax.set_title(f"({letter})", loc="left", fontweight="bold")
    if title:
        figure.suptitle(drawable(legible(title)), parse_math=False)
    return figure, axes


def line(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[(index + index // 6) % len(DASHES)]}


def dots(index: int) -> dict[str, Any]:
    return {
        "color": COLOURS[index % 6],
        "marker": MARKERS[index % 6],
        "markerfacecolor": "white",
        "markeredgewidth": 0.8,
    }


def shared_legend(figure: Any, ax: Any, columns: int = 7) -> None:
    """Of one panel or several, each label once."""
    entries = {label: handle for x in np.ravel(ax) for handle, label in zip(*x.get_legend_handles_labels())}
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def legend_below(ax: Any, title: str = "", columns: int = 2) -> None:
    """For curves that run too close together to be named where they are."""
    if ax.get_legend_handles_labels()[0]:
        below_the_label = ax.transAxes + ScaledTranslation(0, -0.42, ax.figure.dpi_scale_trans)
        ax.legend(
            title=title,
            ncols=columns,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below_the_label,
        )


def remark(ax: Any, text: str, width: int = 40) -> None:
    """Say why a panel shows nothing, or little: inside it if it is empty, and otherwise below it."""
    style: dict[str, Any] = {"color": "0.3", "fontsize": 8.5, "ha": "center"}
    if _shows_data(ax):
        text = _wrapped(text, width + width // 3)
        ax.annotate(text, (0.5, 0), (0, -4), ax.xaxis.label, "offset points", va="top", **style)
    else:
        ax.text(
            0.5, 0.55, _wrapped(text, width), va="center", transform=ax.transAxes, in_layout=False, **style
        )


def _shows_data(ax: Any) -> bool:
    has_curves = any(np.isfinite(np.asarray(x.get_ydata(), float)).any() for x in ax.lines)
    return bool(has_curves or ax.collections or any(x.get_array().any() for x in ax.images))


def _wrapped(text: str, width: int) -> str:
    """A formula that is broken over two lines would be shown as its source."""
    unbreakable = re.sub(r"\$.*?\$", lambda formula: formula[0].replace(" ", "\0"), text)
    lines = textwrap.fill(unbreakable, width, break_long_words=False, break_on_hyphens=False)
    return lines.replace("\0", " ")


def plain(text: object) -> str:
    """A user's text, in which matplotlib must see neither mathematics nor a hidden label."""
    return re.sub("^_", " _", drawable(str(text))).replace("$", r"\$")


def with_method(title: str, tables: Tables) -> str:
    """The title, and how the tables were computed if they say so and it does not."""
    is_another = "is_gnutella" in tables.get("system", ()) and not tables["system"].is_gnutella[0]
    if is_another:  # an edit in a cell has replaced the network, and left its name
        title = re.sub(r"^Gnutella\b(?= |$)", "Altered Gnutella", title)
    return f"{title}, by {tables['method'].name[0]}" if "method" in tables and ", by " not in title else title


def why_no_continuum(tables: Tables, p: float) -> str:
    """Why δ-peaks are all there is at this p, and what to change."""
    threshold = tables["threshold"].p_c[0] if "threshold" in tables else 0
    if p in (0, 1):
        return f"At $p = {p:g}$ nothing is left to chance, so there are only δ-peaks. Move $p$ inside (0, 1)."
    if threshold >= 1:
        return "No $p < 1$ gives a giant component, so there are only δ-peaks. It takes higher degrees."
    if p <= threshold:
        return f"Up to $p_c = {threshold:.3g}$ there is no giant component, and so only δ-peaks. Raise $p$."
    return "All nodes have alike surroundings, so there are only δ-peaks. Unequal degrees would spread them."


@styled
def save(figure: Figure, target: Any, kind: str, dpi: int = 300) -> None:
    """Write a PNG or PDF without dates or versions, so that the same figure gives the same bytes."""
    blank = ["CreationDate", "Creator", "Producer"] if kind == "pdf" else ["Software"]
    figure.savefig(target, format=kind, dpi=dpi, metadata=dict.fromkeys(blank))


@contextmanager
def layout_fixed(figure: Figure) -> Iterator[None]:
    """Keep the panels where the last drawing put them. Placing them takes as long as drawing."""
    engine = figure.get_layout_engine()
    figure.set_layout_engine("none")
    try:
        yield
    finally:
        figure.set_layout_engine(engine)


def picture(figure: Figure) -> bytes:
    """A PNG for the screen. It is drawn again only if the figure has changed."""
    if figure.stale or figure not in _PICTURES:
        save(figure, png := io.BytesIO(), "png", dpi=SCREEN_DPI)
        _PICTURES[figure] = png.getvalue()
        figure.stale = False
    return _PICTURES[figure]
