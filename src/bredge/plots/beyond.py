"""Figures that set message passing against sampling, and attacks against each other."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from bredge.plots.style import (
    BLUE,
    GREEN,
    NAMES,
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

_LOSSES = {
    "edge_loss": "nodes lost with an edge",
    "node_loss": "nodes lost with a node",
    "rank": "articulation rank",
}


def _means(ax: Any, errors: pd.DataFrame) -> None:
    """Lines by messages and markers by sampling, from a table of `tables.analysis.compare`."""
    for i, symbol in enumerate("abg"):
        rows = errors[errors.quantity == symbol]
        ax.plot(rows.p, rows.messages, label=rf"$\langle {symbol} \rangle$, message passing", **line(i))
        ax.plot(rows.p, rows.sampled, label=rf"$\langle {symbol} \rangle$, sampling", linestyle="", **dots(i))
    ax.set(xlim=(0, 1.02), ylim=(-0.02, 1.02), xlabel=P_LABEL, ylabel="mean probability")


def _differences(ax: Any, rows: pd.DataFrame, index: int, label: str, noise: str | None) -> None:
    ax.plot(rows.p, rows.rms, label=label, **(line(index) | dots(index)))
    ax.fill_between(rows.p, rows.noise, color=line(index)["color"], alpha=0.18, linewidth=0, label=noise)
    ax.set(xlim=(0, 1.02), xlabel=P_LABEL)


@styled
def against_sampling(errors: pd.DataFrame, title: str) -> Figure:
    figure, axes = panels(1, 2, title, height=3.3)
    _means(axes[0], errors)
    for i, symbol in enumerate("ab"):
        _differences(
            axes[1], errors[errors.quantity == symbol], i, f"in ${symbol}$", f"sampling noise in ${symbol}$"
        )
    axes[1].set(
        ylim=(0, 1.35 * errors[errors.quantity != "g"].rms.max() or 1),
        ylabel="RMS difference",
    )
    axes[1].legend(ncols=2, loc="upper center")
    shared_legend(figure, axes[0], 3)
    return figure


@styled
def accuracy(tables: Tables, nodes: int) -> Figure:
    """Panels over p show the synthetic networks nearest to `nodes` in size, and Gnutella."""
    figure, axes = panels(3, 2, height=7.6)
    errors, scaling = tables["errors"], tables["scaling"]
    worst = errors.groupby(["network", "nodes"], sort=False, as_index=False)[["error", "clustering"]].max()
    for i, name in enumerate(errors.network.unique()):
        sizes, style = worst[worst.network == name], line(i) | dots(i)
        shown = sizes.nodes[(sizes.nodes - nodes).abs().idxmin()]
        rows, found = (t[(t.network == name) & (t.nodes == shown)] for t in (errors, tables["locator"]))
        for ax, symbol in zip(axes, "ab"):
            part = rows[rows.quantity == symbol]
            ax.semilogy(part.p, part.rms.where(part.rms > 0), label=name, **style)
            ax.semilogy(
                part.p, part.noise.where(part.noise > 0), color=style["color"], linewidth=2.5, alpha=0.2
            )
            ax.set(xlim=(0, 1), ylim=(1e-3, 1), xlabel=P_LABEL, ylabel=f"RMS difference in ${symbol}$")
        axes[2].loglog(sizes.nodes, sizes.error, **style)
        axes[3].semilogy(
            *sizes[sizes.nodes == shown][["clustering", "error"]].to_numpy().T,
            **dots(i) | {"markersize": 5.5},
        )
        total = found.groupby("p")[["false_negatives", "exact"]].sum()
        axes[4].plot(total.index, 100 * total.false_negatives / total.exact.clip(lower=1), **style)
        axes[5].semilogx(*scaling[scaling.network == name][["nodes", "sweeps"]].to_numpy().T, **style)
    rewired = tables["rewired"].groupby("rewiring")[["clustering", "error"]].max()
    axes[3].semilogy(
        rewired.clustering,
        rewired.error,
        ".-",
        color="0.35",
        linewidth=0.8,
        zorder=0,
        label="small-world, rewiring varied",
    )
    axes[3].legend(loc="lower right")
    axes[0].plot([], [], color="black", linewidth=2.5, alpha=0.2, label="sampling noise")
    axes[2].set(xlabel="nodes $N$", ylabel="largest error beyond the noise")
    axes[3].set(xlabel="clustering coefficient", ylabel="largest error beyond the noise")
    axes[4].set(xlim=(0, 1), xlabel=P_LABEL, ylabel="missed by the locator (%)")
    axes[5].set(
        ylim=(0, None), xlabel="nodes $N$", ylabel=f"sweeps of the locator at $p = {scaling.p.iloc[0]:g}$"
    )
    shared_legend(figure, axes[0])
    return figure


@styled
def break_off(tables: Tables) -> Figure:
    figure, axes = panels(2, 3, height=5.0)
    means, points = tables["means"], tables["points"]
    for ax, (quantity, label) in zip(axes, _LOSSES.items()):
        for i, (name, rows) in enumerate(means.groupby("network", sort=False)):
            theory, direct = rows[rows.method == "messages"], rows[rows.method == "removal"]
            ax.plot(theory.p, theory[quantity], label=f"{name}, messages", **line(i))
            ax.plot(direct.p, direct[quantity], label="direct removal", linestyle="", **dots(i))
        ax.set(xlim=(0, 1), ylim=(0, None), xlabel=P_LABEL, ylabel=f"mean {label}")
    cloud = {"s": 3, "linewidths": 0, "alpha": 0.6, "color": BLUE}
    for ax, quantity in zip(axes[3:5], _LOSSES):
        rows = points[points.quantity == quantity]
        ax.axline((0, 0), slope=1, color="0.5", linewidth=0.6, zorder=0)
        ax.scatter(rows.messages, rows.removal, **cloud)
        ax.set(xlabel=f"{_LOSSES[quantity]}, messages", ylabel="by direct removal")
    rows = points[points.quantity == "edge_loss"]
    axes[5].scatter(rows.probability, rows.messages, **cloud)
    axes[5].set(xlabel=f"{NAMES['b']} $b$", ylabel=_LOSSES["edge_loss"])
    for ax in axes[3:]:
        ax.set_title(f"{points.network.iloc[0]}, $p = {points.p.iloc[0]:g}$", loc="right", fontsize=9)
    shared_legend(figure, axes[0])
    return figure


@styled
def attacks(tables: Tables, target: str) -> Figure:
    curves, symbol = tables["curves"][tables["curves"].target == target], "a" if target == "nodes" else "b"
    networks, p = curves.network.unique(), tables["summary"].p.iloc[0]
    figure, axes = panels(2, len(networks), f"Attacks on {target}, ranked at p = {p:g}", height=5.2)
    styles: dict[str, dict[str, Any]] = {
        "random": {"color": "0.55", "linestyle": ":"},
        "degree": {"color": PURPLE, "linestyle": "-."},
        "CoreHD": {"color": GREEN, "linestyle": (0, (7, 1.5, 1, 1.5, 1, 1.5))},
        "lowest": {"color": BLUE, "linestyle": "--"},
        "lowest, staged": {"color": BLUE},
        "highest": {"color": RED, "linestyle": (0, (2, 1))},
        "highest, staged": {"color": RED, "linewidth": 1.7},
    }
    for column, name in enumerate(networks):
        for ax, (measure, label) in zip(
            axes[column :: len(networks)], {"largest": "largest component", "core": "2-core"}.items()
        ):
            for strategy, style in styles.items():
                rows = curves[(curves.network == name) & (curves.strategy == strategy)]
                text = strategy.replace("lowest", f"lowest ${symbol}$").replace(
                    "highest", f"highest ${symbol}$"
                )
                ax.plot(
                    rows.removed,
                    rows[measure],
                    label=text.replace("degree", "highest degree"),
                    **({"linewidth": 1.1} | style),
                )
            ax.set(
                xlim=(0, 1),
                ylim=(0, 1.02),
                xlabel=f"fraction of {target} removed",
                ylabel="" if column else f"{label} / $N$",
            )
            ax.set_title(name, loc="right", fontsize=9)
    shared_legend(figure, axes[0], 4)
    return figure


@styled
def site(tables: Tables) -> Figure:
    """Above, the means in site percolation; below, how far message passing is off in either kind."""
    errors = tables["errors"]
    networks = errors.network.unique()
    figure, axes = panels(2, len(networks), height=5.6)
    for column, name in enumerate(networks):
        top, bottom, rows = axes[column], axes[column + len(networks)], errors[errors.network == name]
        _means(top, rows[rows.percolation == "site"])
        top.set_title(f"{name}, site percolation", loc="right", fontsize=9)
        for i, kind in enumerate(("site", "bond"), 3):
            _differences(
                bottom,
                rows[(rows.percolation == kind) & (rows.quantity == "b")],
                i,
                kind,
                f"sampling noise, {kind}",
            )
        bottom.set(ylim=(0, None), ylabel="RMS difference in $b$")
    for i, symbol in enumerate("abg"):
        label = None if i else "population dynamics"
        axes[0].plot(
            tables["ensemble"].p,
            tables["ensemble"][symbol],
            color="black",
            alpha=0.15,
            linewidth=4,
            zorder=0,
            label=label,
        )
    axes[-1].legend(loc="upper right")
    shared_legend(figure, axes[0], 4)
    return figure
