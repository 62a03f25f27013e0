"""Under a user's style sheet, every text takes its font and size, and none is cut off or covered."""

import io

import matplotlib
import pytest
from matplotlib import font_manager
from PIL import Image
from samples import sample

from bredge import InputWarning
from bredge.plots.saving import save
from bredge.plots.style import paper_style
from bredge.plots.sweep import sweep
from figures import PAPER, drawn_texts, faults, stored

COLUMN = "figure.figsize: 3.375, 2\nfont.size: 7\nfont.family: sans-serif\n"
SLIDE = "figure.figsize: 10, 2\nfont.size: 16\nfont.sans-serif: DejaVu Sans\n"


def swept(figure, values):
    runs = dict.fromkeys(map(str, values), stored(figure))
    return sweep("c", runs, None if isinstance(values[0], str) else values)


SWEEPS = {
    "two cuts": lambda: swept("fig08", [2, 200]),
    "twelve maps": lambda: swept("fig03", [1.25 + i for i in range(12)]),
    "twelve files": lambda: swept("fig10", [f"a rather long name for network {i}.csv" for i in range(12)]),
}
FIGURES = PAPER | SWEEPS


@pytest.fixture
def style(tmp_path):
    def under(text):
        (tmp_path / "own.mplstyle").write_text(text, encoding="utf-8")
        return paper_style(tmp_path / "own.mplstyle")

    return under


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    ("sheet", "width", "size"), [(COLUMN, 3.375, 7), (SLIDE, 10, 16)], ids=["column", "slide"]
)
@pytest.mark.parametrize("name", sample(FIGURES, "fig06", "fig10"))
def test_every_figure_fits(style, name, sheet, width, size):
    with style(sheet):
        figure = FIGURES[name]()
    assert faults(figure) == []
    assert figure.get_figwidth() == width
    for text in drawn_texts(figure):
        assert 0.69 * size < text.get_fontsize() < 1.06 * size
        assert text.get_fontfamily()[0] == "DejaVu Sans" and text.get_math_fontfamily() == "custom"
    columns = figure.axes[0].get_subplotspec().get_topmost_subplotspec().get_geometry()[1]
    assert (columns == 1) == (sheet == COLUMN or name in ("fig01", "fig06_giant"))


@pytest.mark.parametrize("name", SWEEPS)
def test_a_sweep_fits_in_our_own_style_too(name):
    assert faults(SWEEPS[name]()) == []


def test_the_check_of_the_texts_can_fail():
    figure = PAPER["fig08"]()
    assert faults(figure) == []
    figure.text(0.5, 0.98, "over the title", va="top")
    figure.text(0.97, 0.02, "off the page")
    figure.text(0.3, 0.5, "astray")
    assert all(x in " ".join(faults(figure)) for x in ("page' is cut", "astray' lies on a panel"))
    assert any("over the title" in x for x in faults(figure))


def test_the_sheet_has_the_last_word_and_leaves_nothing_behind(style):
    before = dict(matplotlib.rcParams)
    sheet = (
        '\ufefffont.family: serif  # ours\r\nlegend.fontsize: 5\naxes.prop_cycle: cycler(color=["#112233"])'
    )
    with style(sheet):
        figure = PAPER["fig08"]()
    assert figure.legends[0].get_texts()[0].get_fontsize() == 5
    assert figure.axes[0].lines[0].get_color() == "#112233"
    save(figure, pdf := io.BytesIO(), "pdf")
    assert b"DejaVuSerif-Italic" in pdf.getvalue() and b"STIX" not in pdf.getvalue()
    assert dict(matplotlib.rcParams) == before
    font = font_manager.findfont(PAPER["fig08"]().axes[0].xaxis.label.get_fontproperties())
    assert "STIX" in font


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("font.sise: 7", "line 2, 'font.sise: 7': matplotlib has no such setting"),
        ("font.size 7", "no such setting"),
        ("font.size: seven", "line 2.*seven"),
        ("figure.figsize: 3.375", "line 2"),
        ("figure.figsize: 0, 2", "above 0"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_line(style, line, cause):
    with pytest.raises(ValueError, match=cause):
        style(f"# mine\n{line}\n")


@pytest.mark.parametrize(
    ("line", "cause"), [("font.family: No Such", "installed"), ("text.usetex: True", "LaTeX")]
)
def test_what_cannot_be_honoured_gets_a_warning(style, line, cause):
    with pytest.warns(InputWarning, match=cause), style(line):
        assert faults(PAPER["fig08"]()) == []


def test_without_a_sheet_savefig_obeys_the_callers_settings():
    with matplotlib.rc_context({"savefig.dpi": 20}):
        PAPER["fig08"]().savefig(png := io.BytesIO(), format="png")
    assert Image.open(png).width == 7.1 * 20
