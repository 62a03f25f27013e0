"""Figures to files and to the screen."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from matplotlib.figure import Figure

from bredge.plots.page import active_sheet, as_a_whole_file
from bredge.plots.palette import line
from bredge.plots.sheet import DPI, resolution
from bredge.plots.style import P_LABEL, panels, paper_style, styled

SCREEN_DPI = 170
_PICTURES: WeakKeyDictionary[Figure, bytes] = WeakKeyDictionary()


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
