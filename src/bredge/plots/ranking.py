"""Two real edges whose curves cross, and how little the order of all edges moves."""

from matplotlib.figure import Figure

from bredge.plots.colours import ink
from bredge.plots.legends import legend_below
from bredge.plots.page import stroke
from bredge.plots.palette import dots, line
from bredge.plots.style import NAMES, P_LABEL, panels, styled
from bredge.plots.texts import aside, plain, remark
from bredge.plots.titles import with_method
from bredge.tables import Tables


@styled
def crossing(tables: Tables, title: str) -> Figure:
    name = plain(title) or "this network"
    if title and "order_scale_free" in tables:
        title += ", and in (b) a scale-free one"
    figure, (left, right) = panels(1, 2, with_method(title, tables), height=3.5)
    if "crossing" in tables:
        for i, (edge, rows) in enumerate(tables["crossing"].groupby("edge", sort=False)):
            left.plot(rows.p, rows.b, label=f"edge {plain(edge)}, degrees {rows.degrees.iloc[0]}", **line(i))
            left.errorbar(rows.p, rows.sampled, rows.error, linestyle="", linewidth=stroke(0.8), **dots(i))
        aside(left, "markers: an independent sampling")
    else:
        remark(left, "No two of the edges that were compared clearly change their order.")
    left.set(xlim=(0, 0.82), ylim=(0, 1.03), xlabel=P_LABEL, ylabel=f"{NAMES['b']} $b$")
    order = tables["order"]
    right.plot(order.p, order.spearman, label=name, **dots(0) | {"color": ink()})
    if (other := tables.get("order_scale_free")) is not None:
        right.plot(other.p, other.spearman, label="a scale-free network", **line(2) | dots(2))
    if order.spearman.isna().all():
        remark(right, "All this network's edges on cycles have the same $b$, so they have no order.")
    right.set(xlim=(0, 0.82), xlabel=P_LABEL, ylabel=f"rank correlation with $p = {order.against[0]:g}$")
    aside(right, "all edges on cycles")
    legend_below(left, name if title else "", columns=1)
    legend_below(right, columns=1)
    return figure
