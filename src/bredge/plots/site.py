"""Site percolation beside bond percolation."""

from matplotlib.figure import Figure

from bredge.plots.colours import ink
from bredge.plots.comparison import draw_differences, draw_means
from bredge.plots.legends import shared_legend
from bredge.plots.page import stroke
from bredge.plots.style import panels, styled
from bredge.plots.texts import aside, plain
from bredge.tables import Tables


@styled
def site(tables: Tables) -> Figure:
    """Above, the means in site percolation; below, how far message passing is off in either kind."""
    errors = tables["errors"]
    networks = errors.network.unique()
    figure, axes = panels(2, len(networks), height=5.6)
    for column, name in enumerate(networks):
        top, bottom, rows = axes[column], axes[column + len(networks)], errors[errors.network == name]
        draw_means(top, rows[rows.percolation == "site"])
        aside(top, f"{plain(name)}, site percolation")
        for i, kind in enumerate(("site", "bond"), 3):
            of_b = rows[(rows.percolation == kind) & (rows.quantity == "b")]
            draw_differences(bottom, of_b, i, kind, f"sampling noise, {kind}")
        bottom.set(ylim=(0, None), ylabel="RMS difference in $b$")
        if top.get_gridspec().ncols < len(networks):  # stacked, so it no longer stands below its network
            aside(bottom, plain(name))
    ensemble = tables["ensemble"]
    bands = axes[0].plot(
        ensemble.p, ensemble[["a", "b", "g"]], color=ink(), alpha=0.15, linewidth=stroke(4), zorder=0
    )
    bands[0].set_label("population dynamics")
    axes[-1].set_ylim(top=1.5 * axes[-1].get_ylim()[1])  # room for the legend
    axes[-1].legend(loc="upper right")
    shared_legend(figure, axes[0], 4)
    return figure
