"""The style sheet that is in force, and the sizes that follow from it."""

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
from bredge.plots.sheet import OUR_SIZE, Sheet, read_sheet, settings

STYLE = ["default", Path(__file__).with_name("bredge.mplstyle")]
MARGIN = 0.65  # inches at our font size, which the labels beside a panel take
ROOMY = 1.5  # times our height, so that the layout has room before the figure is fitted
_SHEET: ContextVar[Sheet | None] = ContextVar("sheet", default=None)


class StyledFigure(Figure):
    """It keeps the sheet that it was made under, since matplotlib looks some settings up only as it draws."""

    def __init__(self, width: float, height: float) -> None:
        self.sheet, self.is_fitted = active_sheet(), not active_sheet()
        super().__init__(figsize=(page_width(width), scaled(height) * (ROOMY if self.sheet else 1)))

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with under(self.sheet) if self.sheet else nullcontext():  # without one, the caller's settings hold
            self.fit()
            super().savefig(*args, **kwargs)

    def fit(self) -> None:
        if not self.is_fitted:
            self.is_fitted = True
            fitting.fit(self)


@contextmanager
def under(sheet: Sheet) -> Iterator[None]:
    token = _SHEET.set(sheet)
    try:
        with matplotlib.style.context(STYLE):  # type: ignore[arg-type]
            matplotlib.rcParams.update(settings(matplotlib.rcParams, sheet))  # type: ignore[arg-type]
            yield
    finally:
        _SHEET.reset(token)


def active_sheet() -> Sheet:
    """That of the enclosing `paper_style`, or of `--style`. Without either it is empty."""
    if _SHEET.get() is None and (path := os.environ.get(_variables.STYLE)):
        with warnings.catch_warnings(action="ignore"):  # the command has given them
            _SHEET.set(read_sheet(path))
    return _SHEET.get() or {}


def scaled(size: float) -> float:
    """One of our sizes, for the sheet's font.size."""
    return float(size * active_sheet().get("font.size", OUR_SIZE) / OUR_SIZE)


def page_width(ours: float) -> float:
    return float(active_sheet().get("figure.figsize", [ours])[0])


def panel_width(ax: Any) -> float:
    """In pixels, roughly, before the layout has placed it."""
    columns = ax.get_subplotspec().get_topmost_subplotspec().get_geometry()[1]
    return float(ax.figure.bbox.width / columns - scaled(MARGIN) * ax.figure.dpi)
