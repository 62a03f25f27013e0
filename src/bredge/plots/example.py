"""Figs. 1, 2 and 5."""

from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bredge.plots.style import (
    BLUE,
    GREEN,
    NAMES,
    ORANGE,
    P_LABEL,
    PURPLE,
    RED,
    dots,
    line,
    panels,
    shared_legend,
    styled,
)
from bredge.tables import Tables
from bredge.tables.example import EDGE_KINDS, NODE_KINDS

_EDGES: dict[str, dict[str, Any]] = dict(
    zip(
        EDGE_KINDS,
        (
            {"color": RED, "linestyle": (0, (6, 2))},
            {"color": GREEN, "linestyle": (0, (1.8, 1.5))},
            {"color": "black", "linestyle": "-"},
        ),
    )
)
_RADIUS = 4.0  # in points, for each unit of rank


def _layout(graph: nx.Graph) -> dict[int, np.ndarray]:
    """The largest component with edges of about unit length, and the others in rows beneath it."""
    places: dict[int, np.ndarray] = {}
    x = y = width = depth = 0.0
    for nodes in sorted(nx.connected_components(graph), key=lambda nodes: (-len(nodes), min(nodes))):
        part = nx.Graph(sorted(graph.subgraph(nodes).edges)) if len(nodes) > 1 else graph.subgraph(nodes)
        found = nx.kamada_kawai_layout(part) if len(nodes) > 1 else dict.fromkeys(nodes, np.zeros(2))
        points = np.array(list(found.values()))
        points /= np.median([np.linalg.norm(found[u] - found[v]) for u, v in part.edges] or np.ones(1))
        points = (points - points.mean(axis=0)) @ np.linalg.eigh(np.cov(points.T, bias=True))[1][
            :, ::-1
        ]  # lay it flat
        size = np.ptp(points, axis=0)
        if places and x + size[0] > width:
            x, y, depth = 0.0, y - depth - 0.7, 0.0
        places |= dict(zip(found, points - [points[:, 0].min() - x, points[:, 1].max() - y]))
        x, width, depth = x + size[0] + 0.9, max(width, size[0]), max(depth, size[1])
    return places


@styled
def network(tables: Tables, title: str) -> Figure:
    figure, (ax,) = panels(1, 1, title, height=4.3, width=5.6)
    nodes, edges = tables["nodes"], tables["edges"]
    graph = nx.Graph(zip(edges.source, edges.target))
    graph.add_nodes_from(nodes.node)
    places = _layout(graph)
    for edge in edges.itertuples():
        ax.plot(*np.transpose([places[edge.source], places[edge.target]]), linewidth=1.1, **_EDGES[edge.kind])
    ring: dict[str, Any] = {"marker": "o", "markerfacecolor": "#dcecf6", "color": BLUE, "linestyle": ""}
    dot: dict[str, Any] = {"marker": "o", "color": "black", "markersize": 3.5, "linestyle": ""}
    for node, rank in zip(nodes.node, nodes["rank"]):
        ax.plot(*places[node], **(ring | {"markersize": 2 * _RADIUS * rank} if rank else dot))
        # The label goes in the middle of the widest gap between the node's edges.
        angles = np.sort(
            [np.arctan2(*(places[other] - places[node])[::-1]) for other in graph[node]] or [-np.pi / 2]
        )
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        angle, reach = angles[gaps.argmax()] + gaps.max() / 2, 7 + max(_RADIUS * rank, 1)
        offset = reach * np.cos(angle), reach * np.sin(angle)
        ax.annotate(
            str(node),
            places[node],
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=8.5,
        )
    ax.set_aspect("equal")
    ax.margins(0.06)
    ax.set_axis_off()
    key = [Line2D([], [], label=kind, **style) for kind, style in _EDGES.items()]
    key += [
        Line2D([], [], label="articulation point (radius ∝ rank)", markersize=2 * _RADIUS, **ring),
        Line2D([], [], label="other node", **dot),
    ]
    figure.legend(handles=key, loc="outside lower center", ncols=3, handlelength=3)
    return figure


def _label_curves(ax: Any, curves: dict[str, tuple[pd.DataFrame, dict[str, Any]]]) -> None:
    """Draw curves, and write each name on its curve where that is clearest of other curves and names."""
    taken: list[tuple[float, float]] = []
    values = np.array([rows.value for rows, _ in curves.values()])
    for index, (name, (rows, style)) in enumerate(curves.items()):
        p, y = rows.p.to_numpy(), values[index]
        ax.plot(p, y, **style)
        apart = np.abs(values - y)
        room = np.min(apart[apart.max(axis=1) > 1e-6], axis=0, initial=0.2) / np.hypot(1, np.gradient(y, p))
        room[(p < 0.08) | (p > 0.93) | (y < 0.04)] = -2
        for x_taken, y_taken in taken:
            room[(np.abs(p - x_taken) < 0.17) & (np.abs(y - y_taken) < 0.07)] = -1
        taken.append((p[room.argmax()], y[room.argmax()]))
        if name.strip():
            box = {"facecolor": "white", "edgecolor": "none", "pad": 0.8}
            ax.text(
                *taken[-1],
                name,
                color=style["color"],
                ha="center",
                va="center",
                fontsize=8,
                bbox=box,
                zorder=5,
            )


@styled
def node_and_edge_curves(table: pd.DataFrame, title: str) -> Figure:
    figure, axes = panels(1, 2, title, height=3.6)
    for ax, symbol, kinds, index in zip(axes, "ab", (NODE_KINDS, EDGE_KINDS), ("i", "{ij}")):
        styles = _EDGES if symbol == "b" else {kind: line(i) for i, kind in enumerate(kinds)}
        groups = table[table.quantity == symbol].groupby("name", sort=False)
        curves = {f"${symbol}_{{{name}}}$": (rows, styles[rows.kind.iloc[0]]) for name, rows in groups}
        on_cycles = [name for name, (rows, _) in curves.items() if rows.kind.iloc[0] == EDGE_KINDS[-1]]
        for name, colour in zip(on_cycles, (BLUE, PURPLE, "black", ORANGE)):  # these run close together
            curves[name] = curves[name][0], {"color": colour}
        _label_curves(ax, curves)
        ax.set(xlim=(0, 1), ylim=(-0.02, 1.05), xlabel=P_LABEL, ylabel=f"{NAMES[symbol]} ${symbol}_{index}$")
        ax.legend(
            handles=[Line2D([], [], label=kind, **styles[kind]) for kind in kinds],
            loc="upper left" if symbol == "a" else "lower left",
        )
    return figure


@styled
def families(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, height=3.5)
    curves: list[dict[str, Any]] = [{}, {}]
    for (equation, k, other), rows in table.groupby(["equation", "k", "k_other"], dropna=False):
        panel = curves[int(equation == 22)]
        if equation == 12:
            panel[" " * k] = rows, {"color": "black", "linewidth": 0.8}
        else:
            panel[f"({k}, {other:g})".replace("inf", "∞")] = rows, line(sum(map(bool, map(str.strip, panel))))
    for ax, symbol, panel in zip(axes, "ab", curves):
        _label_curves(ax, panel)
        ax.set(xlim=(0, 1), ylim=(0, 1.01), xlabel=P_LABEL, ylabel=f"{NAMES[symbol]} ${symbol}$")
    axes[0].set_title(
        f"black: Eq. 12, $k$ = 2 to {table[table.equation == 12].k.max()}; $(k, k')$: Eq. 13",
        loc="right",
        fontsize=9,
    )
    axes[1].set_title("$(k, k')$: Eq. 22", loc="right", fontsize=9)
    return figure


@styled
def locator(table: pd.DataFrame, title: str) -> Figure:
    """Counts by the exact search and by messages, and the differences between them."""
    figure, axes = panels(1, 2, title)
    for i, (quantity, name) in enumerate(
        {"articulation": "articulation points", "bredge": "bredges"}.items()
    ):
        rows = table[table.quantity == quantity]
        axes[0].plot(rows.p, rows.exact, label=f"{name}, exact", **line(i))
        axes[0].plot(
            rows.p,
            rows.messages,
            label="by messages",
            linestyle="",
            markevery=slice(None, None, -3),
            **dots(i),
        )
        axes[1].plot(rows.p, rows.false_negatives, **(line(i) | dots(i)), clip_on=False)
    axes[0].set(xlim=(0, 1.02), ylim=(0, None), xlabel=P_LABEL, ylabel="number found")
    axes[1].set(xlim=(0, 1.02), ylim=(0, None), xlabel=P_LABEL, ylabel="number missed by messages")
    axes[1].set_title(f"false positives: {table.false_positives.sum()}", loc="right", fontsize=9)
    axes[1].yaxis.get_major_locator().set_params(integer=True)
    shared_legend(figure, axes[0])
    return figure
