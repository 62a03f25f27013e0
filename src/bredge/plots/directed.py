"""Directed random networks: against their closed forms, and with two-way edges."""

from matplotlib.figure import Figure

from bredge.plots.palette import dots, line
from bredge.plots.style import P_LABEL, panels, styled
from bredge.plots.texts import aside
from bredge.tables import Tables


@styled
def random_networks(tables: Tables, title: str) -> Figure:
    figure, (left, right) = panels(1, 2, title, height=3.2)
    curves, found, two_way = tables["closed_forms"], tables["random"], tables["two_way"]
    for i, symbol in enumerate("abg"):
        rows = found[found.quantity == symbol]
        left.plot(curves.p, curves[symbol], label=rf"$\langle {symbol} \rangle$", **line(i))
        left.plot(rows.p, rows.sampled, linestyle="", **dots(i))
        errors = two_way[two_way.quantity == symbol].groupby("share").error
        right.errorbar(
            errors.mean().index, errors.mean(), errors.std(), label=f"in ${symbol}$", **line(i) | dots(i)
        )
    left.set(xlim=(0, 1.02), ylim=(-0.02, 1), xlabel=P_LABEL, ylabel="mean probability")
    aside(left, "lines: closed forms; markers: sampling")
    right.set(ylim=(0, None), xlabel="share of edges that are two-way", ylabel="RMS error beyond the noise")
    aside(right, f"message passing at $p = {two_way.p.iloc[0]:g}$")
    left.legend()
    right.legend()
    return figure
