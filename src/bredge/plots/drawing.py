"""A network coloured by a and b."""

from typing import Any
from unicodedata import east_asian_width

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap, LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from bredge.graphs.network import Network
from bredge.plots.colours import ink, paper, ramp, shade, visible
from bredge.plots.fonts import can_draw
from bredge.plots.layout import layout
from bredge.plots.page import scaled, stroke
from bredge.plots.style import panels, styled

LONGEST_NAME = 24  # characters
SMALL = 40  # nodes, up to which all are named
WIDTH = 7.1  # inches
WIDTH_OF_A_PAIR = 9.5  # inches, for two views of a larger network
KEY, TITLE = 0.8, 0.3  # inches, beside and above the panels
FLAT = 0.4  # the ratio of height to width below which views are stacked
RADIUS = 3.2  # of a node, in points
MARGIN = 0.06
BESIDE = {"textcoords": "offset points", "ha": "center", "va": "center"}  # where a label stands


def _fragility() -> Colormap:
    """From faint to strong, through colours that stay visible on the paper."""
    return LinearSegmentedColormap.from_list(
        "fragile", [shade(0.82), *ramp("magma_r", np.linspace(0.2, 0.85, 6))]
    )


@styled
def coloured(
    net: Network,
    views: dict[str, tuple[np.ndarray, np.ndarray]],
    places: np.ndarray | None = None,
    named: dict[int, Any] | None = None,
    height: float = 3.0,
    left_out: np.ndarray | None = None,
) -> Figure:
    """One panel for each view, which is a title with a for the nodes and b for the edges.

    `named` gives the nodes to label, by position; by default, all of a small network. `left_out` counts each
    node's edges that are not in `net`. A larger network gets a height that suits its shape. A name that no
    font can draw is replaced by a number, which the figure's label explains.
    """
    places = layout(net) if places is None else places
    span = np.ptp(places, axis=0) + 0.02 * np.ptp(places) + 1e-300
    rows, columns, panel = _arrangement(net.n_nodes, len(views), span[1] / span[0], height)
    figure, axes = panels(rows, columns, height=rows * (panel[1] + TITLE), width=columns * panel[0] + KEY)
    on_page = places * 72 * min(panel / span) / (1 + 2 * MARGIN)  # in points, roughly
    if named is None:
        named = dict(enumerate(net.labels)) if net.n_nodes <= SMALL else {}
    left_out = np.zeros(net.n_nodes, int) if left_out is None else left_out
    scale = min(1, (150 / net.n_nodes) ** 0.35)
    named, stand_ins = _with_stand_ins(named)
    figure.set_label(stand_ins)
    texts = {i: _name_and_spokes(name, left_out[i]) for i, name in named.items()}
    offsets = _clear_places(net, on_page, texts, RADIUS * scale)
    for ax, (title, (a, b)) in zip(axes, views.items()):
        _edges(ax, net, places, b, scale)
        _nodes(ax, places, a, left_out > 0, scale)
        for node, text in texts.items():
            _label(ax, text, places[node], offsets[node], has_line=len(texts) < net.n_nodes)
        ax.set_title(title, parse_math=False)
        ax.set_aspect("equal", adjustable="datalim")
        ax.margins(MARGIN)
        ax.set_axis_off()
    key = ScalarMappable(Normalize(0, 1), _fragility())
    shrink = min(0.8, 3.5 / figure.get_figheight())
    figure.colorbar(key, ax=axes, shrink=shrink, aspect=30, pad=0.01, label="$a$ of a node, $b$ of an edge")
    return figure


def _arrangement(
    n_nodes: int, n_views: int, tallness: float, height: float
) -> tuple[int, int, tuple[float, float]]:
    """Rows, columns and the size of a panel. The views stand side by side, unless the network is flat."""
    if n_nodes <= SMALL:
        return 1, n_views, ((WIDTH - KEY) / n_views, height - TITLE)
    if n_views == 1 or tallness < FLAT:
        rows, columns, width = n_views, 1, WIDTH - KEY
    else:
        rows, columns, width = 1, n_views, (WIDTH_OF_A_PAIR - KEY) / n_views
    return rows, columns, (width, float(np.clip(width * tallness, 2, 6)))


def _nodes(ax: Any, places: np.ndarray, a: np.ndarray, has_spokes: np.ndarray, scale: float) -> None:
    """The most fragile ones come on top."""
    diameter, eight_spokes = 2 * RADIUS * scale, (8, 2, 22)
    x, y = places[has_spokes].T
    ax.scatter(
        x, y, s=(2 * diameter) ** 2, marker=eight_spokes, color=visible(shade(0.45)), linewidths=0.5, zorder=1
    )
    on_top = np.argsort(a, kind="stable")
    ax.scatter(
        *places[on_top].T,
        s=diameter**2,
        c=a[on_top],
        cmap=_fragility(),
        vmin=0,
        vmax=1,
        edgecolors=visible(shade(0.15)),
        linewidths=0.5 * scale**2,
        zorder=2,
    )


def _edges(ax: Any, net: Network, places: np.ndarray, b: np.ndarray, scale: float) -> None:
    """The most fragile ones come on top. A direction is shown by an arrowhead just past the middle."""
    on_top = np.argsort(np.nan_to_num(b), kind="stable")
    look: dict[str, Any] = {"cmap": _fragility(), "norm": Normalize(0, 1), "zorder": 1}
    look["rasterized"] = net.n_edges > 2000
    ends = places[net.edges[on_top]]
    ax.add_collection(LineCollection(list(ends), array=b[on_top], linewidth=stroke(1.5) * scale, **look))
    if net.directed:
        along = ends[:, 1] - ends[:, 0]
        unit = along / (np.hypot(*along.T)[:, None] + 1e-300)
        size = 7 * scale / 72  # inches
        ax.quiver(
            *(ends[:, 0] + 0.6 * along).T,
            *unit.T,
            b[on_top],
            units="inches",
            scale_units="inches",
            scale=1 / size,
            width=size / 10,
            headwidth=7,
            headlength=10,
            headaxislength=9,
            pivot="middle",
            **look,
        )


def label_direction(net: Network, places: np.ndarray, node: int) -> float:
    """The angle in the middle of the widest gap between a node's edges."""
    neighbours = net.edges[:, ::-1][net.edges == node]
    if not len(neighbours):
        return np.pi / 2
    dx, dy = (places[neighbours] - places[node]).T
    angles = np.sort(np.arctan2(dy, dx))
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi).round(6)
    return float(angles[gaps.argmax()] + gaps.max() / 2)


def _with_stand_ins(named: dict[int, Any]) -> tuple[dict[int, Any], str]:
    lacking = [i for i, name in named.items() if not can_draw(str(name))]
    stand_ins = {i: f"[{number}]" for number, i in enumerate(lacking, 1)}
    key = ", ".join(f"{stand_in} is {named[i]}" for i, stand_in in stand_ins.items())
    return named | stand_ins, key and f"No font for the drawing has all the letters of these names: {key}."


def _name_and_spokes(name: object, left_out: int) -> str:
    text = str(name) if len(str(name)) <= LONGEST_NAME else f"{str(name)[: LONGEST_NAME - 1]}…"
    return f"{text} (+{left_out:,})" if left_out else text


def _clear_places(
    net: Network, on_page: np.ndarray, texts: dict[int, str], radius: float
) -> dict[int, np.ndarray]:
    """For each label, the nearest offset at which it covers no node, no other label, and few edges."""
    covered = [(on_page, np.full(2, radius))]  # centres, and half their width and height
    u, v = on_page[net.edges.T]
    along_edges = np.concatenate([u + share * (v - u) for share in np.linspace(0.1, 0.9, 5)])
    turns = np.radians([0, 25, -25, 50, -50, 80, -80, 115, -115, 150, -150, 180])
    offsets = {}
    for node, text in texts.items():
        letters = sum(2 if east_asian_width(x) in "WF" else 1 for x in text)
        half = np.array([2.2 * letters + 1, 4.5])
        angles = label_direction(net, on_page, node) + turns
        unit = np.column_stack([np.cos(angles), np.sin(angles)])
        to_the_side = 1 / np.abs(unit / (half + radius + 0.5)).max(axis=1, keepdims=True)
        tried = np.concatenate([unit * (to_the_side + gap) for gap in (0, 6, 13, 22, 35, 55)])
        centres = (on_page[node] + tried)[:, None]
        overlaps = sum(_within(centres, others, half + size) for others, size in covered)
        is_cluttered = _within(centres, along_edges, half) > 3
        offsets[node] = tried[np.argmin(2 * overlaps + is_cluttered)]
        covered.append((on_page[[node]] + offsets[node], half))
    return offsets


def _within(centres: np.ndarray, points: np.ndarray, reach: np.ndarray) -> np.ndarray:
    return (np.abs(centres - points) < reach).all(axis=2).sum(axis=1)


def _label(ax: Any, text: str, place: np.ndarray, offset: np.ndarray, has_line: bool) -> None:
    pointer = {"arrowstyle": "-", "color": ink(), "linewidth": stroke(0.5), "shrinkA": 0, "shrinkB": 0}
    label = ax.annotate(
        text, place, tuple(offset), arrowprops=pointer if has_line else None, parse_math=False, **BESIDE
    )
    label.set(fontsize=scaled(8), path_effects=[withStroke(linewidth=2, foreground=paper())])
    label.set_bbox({"pad": 0.5, "facecolor": "none", "edgecolor": "none"})
