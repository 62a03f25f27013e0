"""Make the texts and legends of a figure fit a width and a font that were not ours to choose."""

import re
import textwrap
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.text import Text

from bredge.plots.fonts import keep_letters

SIDE_BY_SIDE, STACKED, TALL_STACK = 0.85, 0.62, 0.5  # the height of a panel, over its width
# Heights, in font sizes.
LOWEST, HIGHEST = 12, 19  # of a panel
DRAWING = 27  # of a panel without axes
STRIP = 3.8  # of the least axes, which has three labels
ROUNDS = 3  # wrapping a label moves the panels, which may leave another too long


def wrapped(text: str, width: int) -> str:
    """A formula that is broken over two lines would be shown as its source."""
    unbreakable = re.sub(r"\$.*?\$", lambda formula: formula[0].replace(" ", "\0"), text)
    lines = textwrap.fill(unbreakable, width, break_long_words=False, break_on_hyphens=False)
    return lines.replace("\0", " ")


def wrap(text: Text, room: float) -> None:
    """Break a text into even lines of at most `room` pixels, as far as its words allow."""
    whole, is_upright = text.get_text(), text.get_rotation() == 90
    for lines in range(2, len(whole.split()) + 1):
        box = text.get_window_extent()
        if (box.height if is_upright else box.width) <= room:
            return
        narrow_to_wide = (wrapped(whole, width) for width in range(1, len(whole) + 1))
        text.set_text(next(x for x in narrow_to_wide if x.count("\n") < lines))


def fitted_legend(make: Callable[[int], Any], columns: int, room: float) -> Any:
    """With as many of the columns as fit into `room` pixels. `make` takes their number."""
    for count in range(columns, 0, -1):
        keep_letters(legend := make(count))
        wrap(legend.get_title(), room - _em(legend.get_texts()[0]))
        if legend.get_window_extent().width <= room or count == 1:
            break
        legend.remove()
    for label in legend.get_texts():
        wrap(label, room - (legend.handlelength + 2) * _em(label))
    return legend


def fit(figure: Any) -> None:
    """Wrap what is too long for its panel, and make the figure as high as its panels and texts need."""
    panels = [ax for ax in figure.axes if ax.get_label() != "<colorbar>" and ax.get_subplotspec()]
    if not panels:
        return
    em = _em(panels[0].xaxis.label)
    for title in (x for part in (figure, *figure.subfigs) for x in part.texts):
        wrap(title, figure.bbox.width - em)
    for has_its_height in range(ROUNDS):
        figure.get_layout_engine().execute(figure)
        for ax in figure.axes:
            _wrap_across(ax, em)
            if has_its_height:
                wrap(ax.yaxis.label, ax.bbox.height + em)
        figure.set_figheight((figure.bbox.height + _missing_height(panels, em)) / figure.dpi)


def _missing_height(panels: list[Any], em: float) -> float:
    """In pixels: what the first column needs for its first panel to have a good shape."""
    boxes = [ax.get_position(original=True).transformed(ax.figure.transSubfigure) for ax in panels]
    first = boxes[0]
    rows, columns = panels[0].get_subplotspec().get_topmost_subplotspec().get_geometry()[:2]
    shape = SIDE_BY_SIDE if rows == 1 < columns else STACKED if rows < 3 else TALL_STACK
    wanted = np.clip(shape * first.width, LOWEST * em, HIGHEST * em) if panels[0].axison else DRAWING * em
    growth = max(wanted / first.height, STRIP * em / min(box.height for box in boxes))
    return float((growth - 1) * sum(box.height for box in boxes if box.x0 < first.x1))


def _wrap_across(ax: Any, em: float) -> None:
    wrap(ax.xaxis.label, ax.bbox.width + 4 * em)
    for text in (x for x in ax.get_children() if isinstance(x, Text)):
        if text.get_gid() == "aside":
            wrap(text, ax.bbox.width - 2.4 * em)  # clear of the panel's letter
        elif text.get_gid() == "remark":
            wrap(text, ax.bbox.width)


def _em(text: Any) -> float:
    """Its font size, in pixels."""
    return float(text.get_fontsize() * text.figure.dpi / 72)
