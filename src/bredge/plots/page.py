"""The style sheet that is in force, and the sizes that follow from it."""

import json
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from bredge import _variables
from bredge.plots import fitting
from bredge.plots.fonts import keep_letters
from bredge.plots.sheet import OUR_SIZE, Sheet, read_sheet, settings

STYLE = ["default", Path(__file__).with_name("bredge.mplstyle")]
MARGIN = 0.65  # inches at our font size, which the labels beside a panel take
ROOMY = 1.5  # times our height, so that the layout has room before the figure is fitted
TRUE_TYPE = 42  # the type of font that journals ask for
OUR_LINE, OUR_MARKER = 1.2, 3.5  # points: lines.linewidth and lines.markersize in our style
_SHEET: ContextVar[Sheet | None] = ContextVar("sheet", default=None)


class StyledFigure(Figure):
    """It keeps the sheet that it was made under, since matplotlib looks some settings up only as it draws."""

    def __init__(self, width: float, height: float) -> None:
        self.sheet, self.is_fitted = active_sheet(), not active_sheet()
        super().__init__(figsize=(page_width(width), scaled(height) * (ROOMY if self.sheet else 1)))

    def savefig(self, fname: Any, **kwargs: Any) -> None:
        # A PdfPages writes its fonts when the user closes it, so its pages must use the user's settings.
        is_a_page = hasattr(fname, "get_pagecount")
        with under(self.sheet) if self.sheet else nullcontext():  # without one, the caller's settings hold
            self.fit()
            with nullcontext() if is_a_page else as_a_whole_file(self.sheet):
                super().savefig(fname, **kwargs)

    def fit(self) -> None:
        if not self.is_fitted:
            self.is_fitted = True
            keep_letters(self)
            fitting.fit(self)


def _of_pdfs(settings: Any) -> Sheet:
    return {key: settings[key] for key in settings if key.startswith("pdf.")}


def as_a_whole_file(sheet: Sheet) -> Any:
    """The settings for PDFs, which hold only while we write a file from its first byte to its last."""
    ours: Any = {"pdf.fonttype": TRUE_TYPE}
    defaults = _of_pdfs(matplotlib.rcParamsDefault)
    return matplotlib.rc_context(defaults | ours | _of_pdfs(sheet))


@contextmanager
def under(sheet: Sheet) -> Iterator[None]:
    token, is_interactive = _SHEET.set(sheet), matplotlib.is_interactive()
    users_own = _of_pdfs(matplotlib.rcParams)
    try:
        with matplotlib.style.context(STYLE):  # type: ignore[arg-type]
            matplotlib.rcParams.update(settings(matplotlib.rcParams, sheet) | users_own)  # type: ignore[arg-type]
            try:
                yield
            finally:
                is_interactive = matplotlib.is_interactive()  # as a notebook's first pyplot figure makes it
    finally:
        matplotlib.interactive(is_interactive)
        _SHEET.reset(token)


def active_sheet() -> Sheet:
    """That of the enclosing `paper_style`, or of `--style`. Without either it is empty."""
    if _SHEET.get() is None and (sheets := os.environ.get(_variables.STYLE)):
        with warnings.catch_warnings(action="ignore"):  # the command has given them
            _SHEET.set(read_sheet(*json.loads(sheets)))
    return _SHEET.get() or {}


def scaled(size: float) -> float:
    """One of our sizes, for the sheet's font.size."""
    return float(size * active_sheet().get("font.size", OUR_SIZE) / OUR_SIZE)


def stroke(width: float) -> float:
    """One of our line widths, as that multiple of the style's lines.linewidth which it is of ours."""
    return width * (matplotlib.rcParams["lines.linewidth"] / OUR_LINE)


def mark(size: float) -> float:
    """The same for a marker, and lines.markersize."""
    return size * (matplotlib.rcParams["lines.markersize"] / OUR_MARKER)


def page_width(ours: float) -> float:
    return float(active_sheet().get("figure.figsize", [ours])[0])


def panel_width(ax: Any) -> float:
    """In pixels, roughly, before the layout has placed it."""
    columns = ax.get_subplotspec().get_topmost_subplotspec().get_geometry()[1]
    return float(ax.figure.bbox.width / columns - scaled(MARGIN) * ax.figure.dpi)
