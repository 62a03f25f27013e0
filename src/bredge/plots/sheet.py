"""A user's matplotlib style sheet, and the settings that come of laying it over ours."""

import re
import warnings
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import font_manager

from bredge._checks import InputWarning
from bredge.plots.fonts import families

Sheet = dict[str, Any]
OUR_SIZE = 10  # points: the font.size at which all our sizes are stated
# The settings that grow with it.
_SIZES = r"(title|label|font|major\.)size$|(major\.|label|title)pad$|(axes\.line|major\.|minor\.)width$"
# Our legends lie outside the panels, which only one layout allows; and our labels are not LaTeX.
_FIXED = {"figure.constrained_layout.use": True, "figure.autolayout": False, "text.usetex": False}
_GENERIC = "sans-serif", "serif", "monospace", "cursive", "fantasy"
_UP_TO_A_COMMENT = re.compile(r'("[^"]*"|[^#])*')


def read_sheet(path: str | Path) -> Sheet:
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
    if min(sheet.get("font.size", 1), sheet.get("figure.figsize", [1])[0]) <= 0:
        raise ValueError(f"the style sheet {path} needs a font.size and a width above 0")
    if sheet.get("text.usetex"):
        warnings.warn(f"text.usetex in {path} is ignored, as our labels are not LaTeX", InputWarning, 2)
    if _named_fonts(dict(sheet)) and not _installed_fonts(dict(sheet)):
        warnings.warn(f"no font that {path} names is installed, so DejaVu Sans stands in", InputWarning, 2)
    return dict(sheet)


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
    return implied | sheet | _FIXED | {"font.family": list(dict.fromkeys(fonts))}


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
