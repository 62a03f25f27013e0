"""Words in and around a panel."""

import re
from typing import Any

import numpy as np

from bredge.plots.colours import FOR_TEXT, shade, visible
from bredge.plots.fitting import wrapped
from bredge.plots.fonts import drawable
from bredge.plots.page import scaled


def aside(ax: Any, text: str) -> None:
    """A few words above a panel, opposite its letter."""
    ax.set_title(text, loc="right", fontsize=scaled(9), gid="aside")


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
