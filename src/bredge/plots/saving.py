"""Figures to files and to the screen."""

import io
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import PIL.Image
from matplotlib.figure import Figure

from bredge.plots.page import active_sheet, as_a_whole_file
from bredge.plots.palette import line
from bredge.plots.sheet import DPI, resolution
from bredge.plots.style import P_LABEL, panels, paper_style, styled


@dataclass
class _Drawn:
    pixels: PIL.Image.Image

    def write(self, path: str) -> None:
        self.pixels.save(path, "png", dpi=self.pixels.info["dpi"])

    @cached_property
    def halved(self) -> bytes:
        """A PNG, which is quicker made than by drawing the figure again."""
        self.pixels.convert("RGB").reduce(2).save(half := io.BytesIO(), "png")
        return half.getvalue()


_PICTURES: WeakKeyDictionary[Figure, _Drawn] = WeakKeyDictionary()


@styled
def save(figure: Figure, target: Any, kind: str, dpi: int = DPI, **options: Any) -> None:
    """Write a PNG or PDF without dates or versions, so that the same figure gives the same bytes."""
    blank = ["CreationDate", "Creator", "Producer"] if kind == "pdf" else ["Software"]
    sheet = getattr(figure, "sheet", None) or active_sheet()
    finer = resolution(sheet) if dpi == DPI else dpi
    with as_a_whole_file(sheet):
        figure.savefig(target, format=kind, dpi=finer, metadata=dict.fromkeys(blank), **options)


def save_png_and_pdf(figure: Figure, stem: Path) -> None:
    with ThreadPoolExecutor(1) as meanwhile:  # compressing leaves the interpreter free
        png = meanwhile.submit(_drawn(figure).write, f"{stem}.png")
        with layout_fixed(figure):
            save(figure, f"{stem}.pdf", "pdf")
    png.result()
    figure.stale = False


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
    """A PNG for the screen."""
    return _drawn(figure).halved


def _drawn(figure: Figure) -> _Drawn:
    """A figure is drawn again only if it has changed."""
    if figure.stale or figure not in _PICTURES:
        save(figure, png := io.BytesIO(), "png", pil_kwargs={"compress_level": 0})
        _PICTURES[figure] = _Drawn(PIL.Image.open(png).copy())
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
