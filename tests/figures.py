"""The figures of the notebooks, drawn from the stored tables, and what is wrong with their texts."""

from itertools import combinations

from commands import ROOT
from matplotlib.legend import Legend
from matplotlib.text import Annotation, Text

from bredge.plots import cuts, example, families, heat_maps, large_degree, randomised, ranking
from bredge.tables.cuts import predicted_maxima
from bredge.tables.families import ridge_curves
from bredge.workflow.store import read_tables

ER, SCALE_FREE = "Erdős–Rényi network, c = 2", "Scale-free network, exponent 3, 2 ≤ k ≤ 2000"
CURVES = "Nodes and edges of Fig. 1, by message passing (threshold 0.612)"
APPROACH = "Population dynamics against the limit, at ρ = 2"


def stored(start):
    (folder,) = (ROOT / "data").glob(f"{start}*")
    return read_tables(folder)


PAPER = {
    "fig01": lambda: example.network(stored("fig01"), "Erdős–Rényi network, N = 30, c = 2"),
    "fig02": lambda: example.node_and_edge_curves(stored("fig01")["curves"], CURVES),
    "fig03": lambda: heat_maps.heat_maps(stored("fig03"), ER),
    "fig03_with_curves": lambda: heat_maps.with_curves(stored("fig03"), ridge_curves(), ER),
    "fig04": lambda: heat_maps.heat_maps(stored("fig04"), SCALE_FREE),
    "fig05": lambda: families.families(stored("fig05")["curves"], stored("fig05")["rooted"]),
    "fig06": lambda: cuts.degree_cuts(stored("fig06"), f"{ER}, p = 0.75", predicted_maxima(0.75, 2)),
    "fig06_giant": lambda: cuts.giant_cut(stored("fig06"), f"{ER}, p = 0.75"),
    "fig07": lambda: cuts.degree_cuts(stored("fig07"), f"{SCALE_FREE}, p = 0.5", predicted_maxima(0.5, 2)),
    "fig08": lambda: cuts.two_cuts(stored("fig08"), "Erdős–Rényi network, c = 10, p = 0.2"),
    "fig08_approach": lambda: large_degree.approach(stored("fig08")["approach"], APPROACH),
    "fig09": lambda: heat_maps.heat_maps(stored("fig09"), "Gnutella network"),
    "fig09_crossing": lambda: ranking.crossing(stored("fig09"), "Gnutella network"),
    "fig10": lambda: randomised.randomised(stored("fig10"), "Gnutella"),
}


def drawn_texts(figure):
    """Each text that a saved picture shows, with its box in pixels at the figure's own resolution."""
    found, draw = {}, Text.draw

    def note(text, renderer):
        if text.get_visible() and text.get_text().strip():
            if isinstance(text, Annotation):
                text.update_positions(renderer)
            found[text] = Text.get_window_extent(text, renderer)
        draw(text, renderer)

    Text.draw = note
    try:
        figure.savefig(Nowhere(), format="rgba", dpi=figure.dpi)
    finally:
        Text.draw = draw
    return found


class Nowhere:
    def write(self, _): ...

    def seek(self, _): ...


def faults(figure):
    """Texts that are cut off, that overlap, or that stand on a panel that is not theirs."""
    boxes = {text: box.padded(-1) for text, box in drawn_texts(figure).items()}
    found = [f"{x.get_text()!r} is cut off" for x, box in boxes.items() if not inside(box, figure.bbox)]
    found += [
        f"{x.get_text()!r} lies on {y.get_text()!r}"
        for x, y in combinations(boxes, 2)
        if boxes[x].overlaps(boxes[y])
    ]
    in_legends = {x for legend in figure.findobj(Legend) for x in legend.findobj(Text)}
    for ax in (x for x in figure.axes if x.axison):
        strangers = [x for x in boxes if x not in ax.texts or x in in_legends]
        found += [f"{x.get_text()!r} lies on a panel" for x in strangers if boxes[x].overlaps(ax.bbox)]
        clipped = [x for x in ax.texts if x in boxes and x.get_clip_on()]
        found += [f"{x.get_text()!r} is cut off" for x in clipped if not inside(boxes[x], ax.bbox)]
    return found


def inside(box, frame):
    return frame.count_contains(box.corners()) == 4
