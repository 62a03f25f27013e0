"""The figures of the notebooks, drawn from the stored tables, and what is wrong with their texts."""

import io
from itertools import combinations

import numpy as np
from commands import ROOT
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.legend import Legend
from matplotlib.text import Annotation, Text

from bredge.plots import cuts, example, families, heat_maps, large_degree, randomised, ranking
from bredge.plots.colours import contrast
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


def drawn_texts(figure, target=None):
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
        figure.savefig(target or Nowhere(), format="rgba", dpi=figure.dpi)
    finally:
        Text.draw = draw
    return found


class Nowhere:
    def write(self, _): ...

    def seek(self, _): ...


def faults(figure, texts=None):
    """Texts that are cut off, that overlap, or that stand on a panel that is not theirs."""
    boxes = {text: box.padded(-1) for text, box in (texts or drawn_texts(figure)).items()}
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


def all_faults(figure):
    """Also texts and curves that lack contrast with the commonest colour of the saved picture around them."""
    texts = drawn_texts(figure, saved := io.BytesIO())
    pixels = np.frombuffer(saved.getvalue(), np.uint32).reshape(-1, int(figure.bbox.width + 1e-6))[::-1]

    def behind(box):
        x0, y0, x1, y1 = box.padded(2).extents.clip(0).astype(int)
        colours, counts = np.unique(pixels[y0:y1, x0:x1], return_counts=True)
        return colours[[counts.argmax()]].view(np.uint8)[:3] / 255

    found = [
        f"{x.get_text()!r} is faint" for x, box in texts.items() if contrast(x.get_color(), behind(box)) < 2.9
    ]
    for ax in (x for x in figure.axes if x.get_label() != "<colorbar>"):
        colours = {to_rgb(x.get_color()) for x in ax.lines}
        colours |= {
            to_rgb(y) for x in ax.collections if isinstance(x, LineCollection) for y in x.get_colors()
        }
        found += [f"a curve in {x} is faint" for x in colours if contrast(x, behind(ax.bbox)) < 1.95]
    return faults(figure, texts) + found
