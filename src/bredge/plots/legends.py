"""Legends, which stand outside the panels and wrap to fit."""

from typing import Any

import numpy as np
from matplotlib.transforms import ScaledTranslation

from bredge.plots import fitting
from bredge.plots.page import active_sheet, panel_width, scaled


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
