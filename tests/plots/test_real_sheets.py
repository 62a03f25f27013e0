"""Style sheets as people have them: matplotlib's own, dark ones, and odd cycles, widths and fonts."""

import io
import re

import matplotlib.style
import pytest
from fontTools.ttLib import TTFont
from matplotlib import font_manager
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from PIL import Image
from samples import exhaustive, sample

from bredge import _variables
from bredge.plots import attacks, cuts
from bredge.plots.saving import save
from bredge.plots.style import paper_style
from bredge.plots.texts import plain
from bredge.workflow.cli import main
from figures import PAPER, all_faults, drawn_texts, faults, stored

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
COLUMN = "figure.figsize: 3.375, 2.5\nfont.family: sans-serif\nfont.size: 7\n"
OTHERS = sorted(PAPER.keys() - {"fig03", "fig06", "fig10", "fig03_with_curves"})
SHIPPED = matplotlib.style.available


@pytest.fixture
def sheet(tmp_path):
    def written(text, name="own"):
        (path := tmp_path / f"{name}.mplstyle").write_text(text, encoding="utf-8")
        return path

    return written


def drawn(name, *sheets):
    with paper_style(*sheets):
        return PAPER[name]()


@pytest.mark.filterwarnings("ignore:no font that")
@pytest.mark.parametrize("name", ["fig03", "fig06", "fig10"])
@pytest.mark.parametrize("style", sample(SHIPPED, "dark_background"))
def test_all_can_be_seen_under_the_sheets_of_matplotlib(style, name):
    assert all_faults(drawn(name, style)) == []


@pytest.mark.parametrize("name", sample(OTHERS, "fig01", "fig05"))
def test_the_other_figures_can_be_seen_on_dark_paper(name):
    assert all_faults(drawn(name, "dark_background")) == []


def test_the_check_of_contrast_can_fail():
    figure = drawn("fig06", "dark_background")
    figure.axes[0].lines[0].set_color("black")
    figure.axes[0].xaxis.label.set_color("0.1")
    assert len(all_faults(figure)) == 2


@pytest.mark.parametrize("dpi", [72, 300])
def test_a_title_that_fits_does_so_at_any_resolution(sheet, dpi):
    figure = drawn("fig02", sheet(COLUMN))
    figure.dpi = dpi
    assert faults(figure) == []


def test_sheets_are_laid_over_each_other_in_order(sheet):
    red, small = sheet("text.color: red\nfont.size: 12", "red"), sheet("font.size: 7", "small")
    for given in (red, small), ([red, small],), ("ggplot", str(red), small):
        label = drawn("fig08", *given).legends[0].get_texts()[0]
        assert label.get_color() == "red" and label.get_fontsize() < 7
    assert drawn("fig08", red, "default").legends[0].get_texts()[0].get_color() == "black"


@pytest.mark.parametrize(("dpi", "used"), [(100, 300), (400, 400)])
def test_the_sheet_says_how_a_figure_is_saved(sheet, dpi, used):
    figure = drawn("fig01", sheet(f"savefig.facecolor: ivory\nsavefig.dpi: {dpi}\nfigure.figsize: 4, 2"))
    save(figure, png := io.BytesIO(), "png")
    assert Image.open(png).width == 4 * used and Image.open(png).getpixel((0, 0))[:3] == (255, 255, 240)


@pytest.mark.parametrize(
    "cycle",
    sample(
        [
            "cycler(color='krb')",
            "cycler(color=['r', 'b'])",
            "cycler(color='k') * cycler(linestyle=['-', '--', ':'])",
            "cycler(color='rgb') + cycler(marker=['o', 's', '^'])",
            "cycler(marker=['o', 's', '^'])",
        ],
        "cycler(color='krb')",
    ),
)
def test_curves_stay_distinct_under_any_cycle(sheet, cycle):
    for name in "fig06", "fig06_giant":
        curves = drawn(name, sheet(f"axes.prop_cycle: {cycle}")).axes[0].lines
        curves = [x for x in curves if len(x.get_xdata()) > 2]
        looks = {(to_hex(x.get_color()), str(x._unscaled_dash_pattern)) for x in curves}
        assert len(looks) == len(curves) > 5 and {x.get_marker() for x in curves} == {"None"}


@pytest.mark.parametrize(
    ("text", "factor"), [("lines.linewidth: 3", 2.5), pytest.param("font.size: 5", 0.5, marks=exhaustive)]
)
def test_every_line_follows_the_width_of_the_sheet(sheet, text, factor):
    for name in "fig03", "fig06":
        ours, theirs = (
            [x.get_linewidth() for ax in f.axes for x in ax.lines]
            for f in (drawn(name), drawn(name, sheet(text)))
        )
        assert theirs == pytest.approx([factor * x for x in ours])


def test_a_font_of_tex_does_not_turn_greater_than_into_a_question(sheet):
    texts = drawn_texts(drawn("fig06", sheet("font.family: cmr10")))
    fonts = {x.get_text(): x.get_fontfamily()[0] for x in texts}
    assert fonts["$k$ > 5"] == "STIXGeneral" and fonts["$k$ = 2"] == "cmr10"


def test_a_font_of_the_sheet_supplies_the_letters_that_it_has(sheet, tmp_path, monkeypatch):
    font = TTFont(font_manager.findfont("DejaVu Sans Mono"))  # which we teach one rare Chinese sign
    for table in (x for x in font["cmap"].tables if x.format == 12):
        table.cmap[ord(sign := "\U00030000")] = "A"
    for record in (x for x in font["name"].names if x.nameID in (1, 4, 6, 16)):
        record.string = "Taught"
    font.save(path := tmp_path / "taught.ttf")
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    font_manager.fontManager.addfont(path)
    assert plain(sign) == "…"
    tables = stored("fig08")
    for name in "density", "peaks", "summary":
        tables[name] = tables[name].replace("large-c limit", f"large-c {sign}")
    with paper_style(sheet("font.family: DejaVu Sans, Taught")):
        assert plain(sign) == sign
        texts = drawn_texts(cuts.two_cuts(tables, sign))
    fonts = {x.get_text(): x.get_fontfamily()[0] for x in texts if sign in x.get_text()}
    assert fonts == {sign: "DejaVu Sans", f"large-$c$ {sign}": "Taught"}


@pytest.mark.parametrize("inside", [False, True])
@pytest.mark.parametrize("font_type", [3, 42])
def test_pages_of_a_pdf_agree_with_their_fonts(sheet, inside, font_type):
    """Text for TrueType fonts has two bytes for each letter, and for Type 3 one."""
    (own := Figure()).text(0, 0, "0")
    users = {"pdf.compression": 0, "pdf.fonttype": font_type}
    with matplotlib.rc_context(users), PdfPages(pdf := io.BytesIO()) as pages:
        with paper_style(sheet(COLUMN + "pdf.fonttype: 42")):
            figure = PAPER["fig08"]()
            if inside:
                pages.savefig(figure)
                pages.savefig(own)
        pages.savefig(figure)
        pages.savefig(own)
        assert "close" not in vars(pages)
    widths = {len(x) for x in re.findall(rb"\(\x00?0", pdf.getvalue())}
    assert widths == {2 if font_type == 3 else 3} and (b"/Type3" in pdf.getvalue()) == (font_type == 3)
    figure.savefig(whole := io.BytesIO(), format="pdf")
    assert b"/FontFile2" in whole.getvalue() and b"/Type3" not in whole.getvalue()


def test_a_first_pyplot_figure_in_a_block_leaves_a_notebook_interactive():
    with matplotlib.rc_context({"interactive": False}):
        with paper_style():
            assert not matplotlib.is_interactive()
            matplotlib.interactive(True)  # as the inline backend does when it is loaded
        assert matplotlib.is_interactive()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("figure.figsize: 246, 180", "in inches"),
        ("figure.figsize: 0.3, 2", "no room"),
        ("savefig.dpi: 20000", "too large"),
        ("image.cmap: viridiss", "'viridiss'"),
        ("path.effects: patheffects.nothing()", "cannot be drawn"),
        ("axes.titleweight: heavyish", "titleweight"),
    ],
)
def test_a_sheet_that_cannot_be_drawn_is_refused_before_any_work(sheet, tmp_path, capsys, text, cause):
    assert (
        main(["reproduce", "--only", "5", "--style", str(sheet(text)), "--out", str(tmp_path / "out")]) == 2
    )
    assert cause in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_without_titles_only_the_titles_go(monkeypatch):
    def texts():
        figures = PAPER["fig10"](), attacks.scores(stored("beyond_attacks"))
        return {x.get_text() for figure in figures for x in drawn_texts(figure)}

    before = texts()
    monkeypatch.setenv(_variables.NO_TITLES, "1")
    assert sorted(x[:8] for x in before - texts()) == ["Attacks ", "Gnutella"]
