"""Two real edges whose curves cross, and how little the order of all edges moves."""

from matplotlib.figure import Figure

from bredge.plots.style import NAMES, P_LABEL, dots, line, panels, styled
from bredge.tables import Tables


@styled
def crossing(tables: Tables, title: str) -> Figure:
    figure, (left, right) = panels(1, 2, title)
    for i, (edge, rows) in enumerate(tables["crossing"].groupby("edge", sort=False)):
        left.plot(rows.p, rows.b, label=f"edge {edge}, degrees {rows.degrees.iloc[0]}", **line(i))
        left.errorbar(rows.p, rows.sampled, rows.error, linestyle="", linewidth=0.8, **dots(i))
    left.set(xlim=(0, 0.82), ylim=(0, 1.28), xlabel=P_LABEL, ylabel=f"{NAMES['b']} $b$")
    left.set_yticks([0, 0.25, 0.5, 0.75, 1])
    left.set_title("lines: messages; markers: sampling", loc="right", fontsize=9)
    for text in left.legend(loc="upper right").get_texts():
        text.set_parse_math(False)
    order = tables["order"]
    right.plot(order.p, order.spearman, color="black", marker="o", markerfacecolor="white")
    right.set(xlim=(0, 0.82), xlabel=P_LABEL, ylabel=f"rank correlation with $p = {order.against[0]:g}$")
    right.set_title("all edges on cycles", loc="right", fontsize=9)
    return figure
