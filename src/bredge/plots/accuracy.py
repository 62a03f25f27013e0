"""The errors of message passing and of the locator, over networks and sizes."""

from matplotlib.figure import Figure

from bredge.plots.colours import ink, shade, visible
from bredge.plots.legends import shared_legend
from bredge.plots.page import mark, stroke
from bredge.plots.palette import dots, line
from bredge.plots.style import P_LABEL, panels, styled
from bredge.tables import Tables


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
                part.p,
                part.noise.where(part.noise > 0),
                color=style["color"],
                linewidth=stroke(2.5),
                alpha=0.2,
            )
            ax.set(xlim=(0, 1), ylim=(1e-3, 1), xlabel=P_LABEL, ylabel=f"RMS difference in ${symbol}$")
        axes[2].loglog(sizes.nodes, sizes.error, **style)
        point = sizes[sizes.nodes == shown]
        axes[3].semilogy(point.clustering, point.error, **dots(i) | {"markersize": mark(5.5)})
        total = found.groupby("p")[["false_negatives", "exact"]].sum()
        axes[4].plot(total.index, 100 * total.false_negatives / total.exact.clip(lower=1), **style)
        axes[5].semilogx(*scaling[scaling.network == name][["nodes", "sweeps"]].to_numpy().T, **style)
    rewired = tables["rewired"].groupby("rewiring")[["clustering", "error"]].max()
    label = "small-world, rewiring varied"
    axes[3].semilogy(
        rewired.clustering,
        rewired.error,
        ".-",
        label=label,
        color=visible(shade(0.35)),
        linewidth=stroke(0.8),
        zorder=0,
    )
    axes[3].legend(loc="lower right")
    axes[0].plot([], [], color=ink(), linewidth=stroke(2.5), alpha=0.2, label="sampling noise")
    axes[2].set(xlabel="nodes $N$", ylabel="largest error beyond the noise")
    axes[3].set(xlabel="clustering coefficient", ylabel="largest error beyond the noise")
    axes[4].set(xlim=(0, 1), xlabel=P_LABEL, ylabel="missed by the locator (%)")
    axes[5].set(
        ylim=(0, None), xlabel="nodes $N$", ylabel=f"sweeps of the locator at $p = {scaling.p.iloc[0]:g}$"
    )
    shared_legend(figure, axes[0])
    return figure
