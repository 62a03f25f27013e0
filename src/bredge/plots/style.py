"""The common look of all figures."""

import os
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from string import ascii_lowercase
from typing import Any, ParamSpec, TypeVar

from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from bredge.plots.fonts import keep_letters
from bredge.plots.page import StyledFigure, active_sheet, page_width, scaled, under
from bredge.plots.palette import cycle_colours
from bredge.plots.sheet import read_sheet
from bredge.plots.titles import entitle

P = ParamSpec("P")
T = TypeVar("T")
ONE_COLUMN = 4.5  # inches: on a narrower page, panels are stacked
NARROWEST_PANEL = 1.9  # inches at our font size, with its labels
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
                rcParams["axes.prop_cycle"] = cycler(color=cycle_colours())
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
