"""A user's matplotlib style sheet, and the settings that come of laying it over ours."""

import errno
import re
import warnings
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib import font_manager

from bredge._checks import InputWarning
from bredge.plots.fonts import families, is_from_tex

Sheet = dict[str, Any]
OUR_SIZE = 10  # points: the font.size at which all our sizes are stated
# The settings that grow with it.
_SIZES = (
    r"(title|label|font|major\.|marker)size$|(major\.|label|title)pad$"
    r"|((axes|lines)\.line|major\.|minor\.)width$"
)
DPI = 300  # of our PNGs, unless a sheet asks for more
WIDEST_PAGE, MOST_PIXELS = 200, 2**16  # in inches, for a PDF; and across a PNG
NARROWEST_PAGE = 6  # in font sizes
# Our legends lie outside the panels, which only one layout allows; and our labels are not LaTeX.
_FIXED: Sheet = {"figure.constrained_layout.use": True, "figure.autolayout": False, "text.usetex": False}
_UNHINTED = {"text.hinting": "no_hinting"}  # so that a text which was fitted at one resolution fits at all
_GENERIC = "sans-serif", "serif", "monospace", "cursive", "fantasy"
_OF_THE_LOOK = (
    "axes",
    "figure.f",
    "font",
    "grid",
    "legend",
    "lines",
    "mathtext",
    "savefig.f",
    "text",
    "xtick",
    "ytick",
)
_UP_TO_A_COMMENT = re.compile(r'("[^"]*"|[^#])*')


def read_sheet(*sources: str | Path) -> Sheet:
    """Files or matplotlib's own names, each laid over the last. A file goes before a name."""
    sheet: Sheet = {}
    for source in sources:
        sheet |= _read_file(source) if Path(source).expanduser().is_file() else _by_name(str(source))
    _check(sheet, " + ".join(map(str, sources)))
    return sheet


def _by_name(name: str) -> Sheet:
    if name == "default":
        defaults: Any = matplotlib.rcParamsDefault
        return {key: defaults[key] for key in defaults if key.startswith(_OF_THE_LOOK)}
    library: Any = matplotlib.style.library
    if name not in library:
        cause = f"No such file, nor one of matplotlib's styles ({', '.join(matplotlib.style.available)})"
        raise FileNotFoundError(errno.ENOENT, cause, name)
    return dict(library[name])


def _read_file(path: str | Path) -> Sheet:
    """Matplotlib would pass over a faulty line, and draw the figure without it."""
    sheet: Any = matplotlib.RcParams()
    lines = Path(path).expanduser().read_text(encoding="utf-8-sig", errors="replace").splitlines()
    for number, line in enumerate(lines, 1):
        setting = _UP_TO_A_COMMENT.match(line)[0]  # type: ignore[index]
        key, _, value = (part.strip() for part in setting.partition(":"))
        try:
            if key not in ("", "backend"):
                sheet[key] = re.sub(r'^"([^"]*)"$', r"\1", value)
        except (KeyError, ValueError) as error:
            cause = "matplotlib has no such setting" if isinstance(error, KeyError) else error
            raise ValueError(f"the style sheet {path}, line {number}, {line[:60]!r}: {cause}") from None
    return dict(sheet)


def _check(sheet: Sheet, name: str) -> None:
    """Refuse what cannot be drawn, and warn of what cannot be honoured."""
    size, width = sheet.get("font.size", OUR_SIZE), sheet.get("figure.figsize", [7])[0]
    if min(size, width) <= 0:
        raise ValueError(f"the style sheet {name} needs a font.size and a width above 0")
    if width > WIDEST_PAGE or width * resolution(sheet) >= MOST_PIXELS:
        raise ValueError(
            f"the style sheet {name} asks for a width of {width:g} inches at {resolution(sheet):g} dpi, "
            "which is too large to draw; figure.figsize is in inches, of 72 points each"
        )
    if 72 * width < NARROWEST_PAGE * size:
        raise ValueError(
            f"the style sheet {name} leaves no room: {size:g} points on a width of {width:g} inches"
        )
    if isinstance(colours := sheet.get("image.cmap"), str) and colours not in matplotlib.colormaps:
        raise ValueError(f"the style sheet {name} has the image.cmap {colours!r}, which matplotlib lacks")
    if sheet.get("text.usetex"):
        warnings.warn(f"text.usetex in {name} is ignored, as our labels are not LaTeX", InputWarning, 3)
    if _named_fonts(sheet) and not _installed_fonts(sheet):
        warnings.warn(f"no font that {name} names is installed, so DejaVu Sans stands in", InputWarning, 3)


def resolution(sheet: Sheet) -> float:
    dpi = sheet.get("savefig.dpi", DPI)
    return float(max(DPI, sheet.get("figure.dpi", DPI) if dpi == "figure" else dpi))


def settings(ours: Any, sheet: Sheet) -> Sheet:
    """What goes over our settings: the sheet itself, and what follows from its font and size."""
    scale = sheet.get("font.size", OUR_SIZE) / OUR_SIZE
    sizes = {key: ours[key] for key in ours if re.search(_SIZES, key)}
    implied: Sheet = {key: size * scale for key, size in sizes.items() if isinstance(size, float)}
    fonts = families()
    if _named_fonts(sheet):
        fonts = [*_installed_fonts(sheet), "DejaVu Sans", *fonts]
        font = fonts[0].replace("-", r"\-")  # as fontconfig writes it
        faces = {"rm": font, "cal": font, "it": f"{font}:italic", "bf": f"{font}:bold"}
        implied |= {f"mathtext.{name}": face for name, face in faces.items()}
        implied |= {"mathtext.fontset": "custom", "mathtext.fallback": "stix"}
        if is_from_tex(fonts[0]):  # which spreads its signs over several fonts
            implied |= {"mathtext.fontset": "cm", "axes.formatter.use_mathtext": True}
    return (
        implied
        | sheet
        | (_FIXED | _UNHINTED if sheet else _FIXED)
        | {"font.family": list(dict.fromkeys(fonts))}
    )


def _named_fonts(sheet: Sheet) -> list[str]:
    """A family such as "serif" stands for a list of fonts, which the sheet may give too."""
    defaults: Any = matplotlib.rcParamsDefault
    listed = [family for family in _GENERIC[:2] if f"font.{family}" in sheet]
    named: list[str] = []
    for family in sheet.get("font.family", listed):
        key = "font.sans-serif" if family in ("sans", "sans serif") else f"font.{family}"
        is_generic = key.removeprefix("font.") in _GENERIC
        named += sheet.get(key, defaults.get(key)) if is_generic else [family]
    return named


def _installed_fonts(sheet: Sheet) -> list[str]:
    installed = {name.casefold(): name for name in font_manager.fontManager.get_font_names()}
    return [installed[x.casefold()] for x in _named_fonts(sheet) if x.casefold() in installed]
