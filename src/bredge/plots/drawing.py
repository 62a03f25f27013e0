"""A network coloured by a and b."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from bredge.graphs.network import Network
from bredge.plots.layout import layout
from bredge.plots.style import panels, styled

# From grey to dark, through colours that stay visible on white.
_FRAGILE = LinearSegmentedColormap.from_list(
    "fragile", ["0.82", *colormaps["magma_r"](np.linspace(0.2, 0.85, 6))]
)
LONGEST_NAME = 24  # characters


@styled
def coloured(
    net: Network,
    views: dict[str, tuple[np.ndarray, np.ndarray]],
    places: np.ndarray | None = None,
    named: dict[int, Any] | None = None,
    height: float = 3.0,
) -> Figure:
    """One panel for each view, which is a title with a for the nodes and b for the edges.

    `named` gives the nodes to label, by position; by default, all of a small network.
    """
    figure, axes = panels(1, len(views), height=height)
    places = layout(net) if places is None else places
    if named is None:
        named = dict(enumerate(net.labels)) if net.n_nodes <= 40 else {}
    scale = min(1, (50 / net.n_nodes) ** 0.35)
    for ax, (title, (a, b)) in zip(axes, views.items()):
        on_top = np.argsort(np.nan_to_num(b), kind="stable")
        lines = LineCollection(list(places[net.edges[on_top]]), cmap=_FRAGILE, norm=Normalize(0, 1))
        lines.set(array=b[on_top], linewidth=1.8 * scale, zorder=1, rasterized=net.n_edges > 2000)
        ax.add_collection(lines)
        shown: dict[str, Any] = {
            "s": 42 * scale**2,
            "edgecolors": "0.15",
            "linewidths": 0.5 * scale,
            "zorder": 2,
        }
        on_top = np.argsort(a, kind="stable")
        ax.scatter(*places[on_top].T, c=a[on_top], cmap=_FRAGILE, vmin=0, vmax=1, **shown)
        _label(ax, net, places, named)
        ax.set_title(title, parse_math=False)
        ax.set_aspect("equal", adjustable="datalim")
        ax.margins(0.07)
        ax.set_axis_off()
    key = ScalarMappable(Normalize(0, 1), _FRAGILE)
    figure.colorbar(key, ax=axes, shrink=0.8, aspect=30, pad=0.01, label="$a$ of a node, $b$ of an edge")
    return figure


def label_direction(net: Network, places: np.ndarray, node: int) -> float:
    """The angle in the middle of the widest gap between a node's edges."""
    neighbours = net.edges[:, ::-1][net.edges == node]
    if not len(neighbours):
        return np.pi / 2
    dx, dy = (places[neighbours] - places[node]).T
    angles = np.sort(np.arctan2(dy, dx))
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi).round(6)
    return float(angles[gaps.argmax()] + gaps.max() / 2)


def _label(ax: Any, net: Network, places: np.ndarray, named: dict[int, Any]) -> None:
    halo = [withStroke(linewidth=2, foreground="white")]
    for node, name in named.items():
        angle = label_direction(net, places, node)
        dx, dy = np.cos(angle), np.sin(angle)
        text = str(name) if len(str(name)) <= LONGEST_NAME else f"{str(name)[: LONGEST_NAME - 1]}…"
        ax.annotate(
            text,
            places[node],
            (4.5 * dx, 4.5 * dy),
            textcoords="offset points",
            ha="left" if dx > 0.4 else "right" if dx < -0.4 else "center",
            va="bottom" if dy > 0.4 else "top" if dy < -0.4 else "center",
            fontsize=8,
            parse_math=False,
            path_effects=halo,
        )
