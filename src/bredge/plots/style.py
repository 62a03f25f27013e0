"""The common look of all figures."""

import io
import math
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from string import ascii_lowercase
from typing import Any, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib import rcParams
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.transforms import ScaledTranslation

from bredge import _variables
from bredge._checks import legible
from bredge.plots import fitting
from bredge.plots.colours import FOR_TEXT, ink, paper, shade, visible
from bredge.plots.fitting import wrapped
from bredge.plots.fonts import drawable, keep_letters
from bredge.plots.page import (
    StyledFigure,
    active_sheet,
    as_a_whole_file,
    mark,
    page_width,
    panel_width,
    scaled,
    under,
)
from bredge.plots.sheet import DPI, read_sheet, resolution
from bredge.tables import Tables

P = ParamSpec("P")
T = TypeVar("T")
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
SCREEN_DPI = 170
ONE_COLUMN = 4.5  # inches: on a narrower page, panels are stacked
NARROWEST_PANEL = 1.9  # inches at our font size, with its labels
_PICTURES: WeakKeyDictionary[Figure, bytes] = WeakKeyDictionary()
P_LABEL = "retention probability $p$"
NAMES = {"a": "articulation probability", "b": "bredge probability", "g": "percolation probability"}


def paper_style(sheet: str | Path | Sequence[str | Path] | None = None, *more: str | Path) -> Any:
    """Draw in our style, with any matplotlib style sheets laid over it.

    It holds within a ``with`` block, for our figures and for yours. Ours keep it when they are saved later.

    Parameters
    ----------
    sheet : str, path, or a list of them, optional
        A file, or one of matplotlib's names such as "ggplot". By default, whichever is in force stays so.
    *more : str or path
        Further sheets, each laid over the last.

    Returns
    -------
    context manager
        It leaves matplotlib's settings as it found them.

    Examples
    --------
    >>> import matplotlib
    >>> from bredge.plots.style import paper_style
    >>> with paper_style("ggplot", "dark_background"):
    ...     print(matplotlib.rcParams["text.color"])
    white
    """
    sheets = [sheet, *more] if isinstance(sheet, str | os.PathLike) else [*(sheet or []), *more]
    return under(read_sheet(*sheets) if sheets else active_sheet())


def styled(draw: Callable[P, T]) -> Callable[P, T]:
    """Draw in the project's style, leaving the caller's settings alone."""

    @wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        with paper_style():
            if active_sheet():  # our dashes and markers have meanings, so a cycle gives its colours alone
                rcParams["axes.prop_cycle"] = cycler(color=_colours())
            figure = draw(*args, **kwargs)
            if isinstance(figure, StyledFigure):
                keep_letters(figure)
                figure.fit()
            return figure

    return wrapper


def panels(
    rows: int, columns: int, title: str = "", height: float = 3.0, width: float = 7.1
) -> tuple[Figure, Any]:
    """A figure with lettered panels, in reading order. The title is plain text, whatever it holds.

    The panels are stacked if a style sheet leaves too little room for them side by side.
    """
    is_narrow = page_width(width) < ONE_COLUMN or page_width(width) / columns < scaled(NARROWEST_PANEL)
    if active_sheet() and is_narrow:
        rows, columns, height = rows * columns, 1, height * columns
    figure = StyledFigure(width, height)
    axes = figure.subplots(rows, columns, squeeze=False).ravel()
    for letter, ax in zip(ascii_lowercase, axes if len(axes) > 1 else []):
        ax.set_title(f"({letter})", loc="left", fontweight="bold")
    entitle(figure, title)
    return figure, axes


def entitle(figure: Any, title: str, has_math: bool = False) -> None:
    """Unless the command was given --no-titles."""
    if title and _variables.NO_TITLES not in os.environ:
        figure.suptitle(drawable(legible(title)), parse_math=has_math)


def _colours() -> list[Any]:
    """The distinct ones of the sheet's cycle, or ours."""
    cycle = active_sheet().get("axes.prop_cycle")
    colours = cycle.by_key().get("color", COLOURS) if cycle else COLOURS
    return list({to_hex(x): x for x in map(visible, colours)}.values())


def line(index: int, beside_ink: bool = False) -> dict[str, Any]:
    """Colours and dashes advance together, and slip by one whenever they would repeat.

    `beside_ink` says that the panel also has a solid curve in ink, which this one must not resemble.
    """
    colours = _colours()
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


def aside(ax: Any, text: str) -> None:
    """A few words above a panel, opposite its letter."""
    ax.set_title(text, loc="right", fontsize=scaled(9), gid="aside")


def shared_legend(figure: Any, ax: Any, columns: int = 7, **options: Any) -> None:
    """Of one panel or several, each label once."""
    entries = {label: handle for x in np.ravel(ax) for handle, label in zip(*x.get_legend_handles_labels())}
    if entries:
        key(figure, entries.values(), columns, labels=list(entries), **options)


def key(
    figure: Any, handles: Any, columns: int, side: str = "center", share: float = 0.98, **options: Any
) -> None:
    """A legend below the whole figure, on at most this share of its width."""

    def make(count: int) -> Any:
        return figure.legend(handles=list(handles), loc=f"outside lower {side}", ncols=count, **options)

    fitting.fitted_legend(make, columns, share * figure.bbox.width)


def legend_below(ax: Any, title: str = "", columns: int = 2) -> None:
    """For curves that run too close together to be named where they are."""
    if not ax.get_legend_handles_labels()[0]:
        return
    below_the_label = ax.transAxes + ScaledTranslation(0, -scaled(0.42), ax.figure.dpi_scale_trans)

    def make(count: int) -> Any:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below_the_label}
        return ax.legend(title=title, ncols=count, **place)

    fitting.fitted_legend(make, columns, panel_width(ax) if active_sheet() else np.inf)


def remark(ax: Any, text: str, width: int = 40) -> None:
    """Say why a panel shows nothing, or little: inside it if it is empty, and otherwise below it."""
    style: dict[str, Any] = {"color": faint(0.3), "fontsize": scaled(8.5), "ha": "center", "gid": "remark"}
    if _shows_data(ax):
        text = wrapped(text, width + width // 3)
        ax.annotate(text, (0.5, 0), (0, -4), ax.xaxis.label, "offset points", va="top", **style)
    else:
        ax.text(
            0.5, 0.55, wrapped(text, width), va="center", transform=ax.transAxes, in_layout=False, **style
        )


def faint(level: float) -> Any:
    """A `shade` for text."""
    return visible(shade(level), FOR_TEXT)


def _shows_data(ax: Any) -> bool:
    has_curves = any(np.isfinite(np.asarray(x.get_ydata(), float)).any() for x in ax.lines)
    return bool(has_curves or ax.collections or any(x.get_array().any() for x in ax.images))


def plain(text: object) -> str:
    """A user's text, in which matplotlib must see neither mathematics nor a hidden label."""
    return re.sub("^_", " _", drawable(str(text))).replace("$", r"\$")


def with_method(title: str, tables: Tables) -> str:
    """The title, and how the tables were computed if they say so and it does not."""
    is_another = "is_gnutella" in tables.get("system", ()) and not tables["system"].is_gnutella[0]
    if is_another:  # an edit in a cell has replaced the network, and left its name
        title = re.sub(r"^Gnutella\b(?= |$)", "Altered Gnutella", title)
    is_unsaid = title and "method" in tables and ", by " not in title
    return f"{title}, by {tables['method'].name[0]}" if is_unsaid else title


def are_sampled(tables: Tables) -> bool:
    return "method" in tables and tables["method"].name[0].startswith("sampling")


def why_no_continuum(tables: Tables, p: float) -> str:
    """Why δ-peaks are all there is at this p, and what to change."""
    threshold = tables["threshold"].p_c[0] if "threshold" in tables and not are_sampled(tables) else 0
    if p in (0, 1):
        return f"At $p = {p:g}$ nothing is left to chance, so there are only δ-peaks. Move $p$ inside (0, 1)."
    if threshold >= 1:
        return "No $p < 1$ gives a giant component, so there are only δ-peaks. It takes higher degrees."
    if p <= threshold:
        return f"Up to $p_c = {threshold:.3g}$ there is no giant component, and so only δ-peaks. Raise $p$."
    return "A few values hold all the weight, so there are only δ-peaks, as in a regular network or a tree."


@styled
def save(figure: Figure, target: Any, kind: str, dpi: int = DPI) -> None:
    """Write a PNG or PDF without dates or versions, so that the same figure gives the same bytes."""
    blank = ["CreationDate", "Creator", "Producer"] if kind == "pdf" else ["Software"]
    sheet = getattr(figure, "sheet", None) or active_sheet()
    finer = resolution(sheet) if dpi == DPI else dpi
    with as_a_whole_file(sheet):
        figure.savefig(target, format=kind, dpi=finer, metadata=dict.fromkeys(blank))


def save_png_and_pdf(figure: Figure, stem: Path) -> None:
    save(figure, f"{stem}.png", "png")
    with layout_fixed(figure):
        save(figure, f"{stem}.pdf", "pdf")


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


def try_out(sheets: Sequence[str]) -> None:
    """Draw a small figure, since matplotlib finds some faults of a sheet only as it draws."""
    with paper_style(sheets):
        try:
            figure, (ax,) = panels(1, 1, "title", height=1)
            ax.plot([0, 1], label=P_LABEL, **line(0))
            ax.legend()
            save(figure, io.BytesIO(), "png", dpi=30)
        except Exception as error:
            raise ValueError(f"the style sheet {' + '.join(sheets)} cannot be drawn: {error}") from None
