"""Letters that a font lacks, such as Chinese and Japanese ones, or that it would draw as others."""

import re
from functools import cache

from matplotlib import font_manager, rcParams
from matplotlib.artist import Artist
from matplotlib.text import Text

OWN = ["STIXGeneral", "DejaVu Sans"]
# Those that systems bring along. Whichever are installed supply what ours lack.
FALLBACKS = [
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Hiragino Sans GB",
    "Arial Unicode MS",
    "WenQuanYi Zen Hei",
]
MISPLACED_IN_TEX = set('<>|{}"\\_')  # TeX's fonts have other signs in their places, such as ¿ for >


@cache
def families() -> list[str]:
    installed = set(font_manager.fontManager.get_font_names())
    return OWN + [name for name in FALLBACKS if name in installed]


def is_from_tex(family: str) -> bool:
    return bool(re.fullmatch(r"cm[a-z]+\d+", family))


@cache
def _has(family: str, letter: str) -> bool:
    file = font_manager.findfont(font_manager.FontProperties(family=[family]))
    return letter == "\n" or bool(font_manager.get_font(file).get_char_index(ord(letter)))


def can_draw(text: str) -> bool:
    """With our fonts, or those of the style that is in force."""
    fonts = [*families(), *rcParams["font.family"]]
    return text.isascii() or all(any(_has(font, letter) for font in fonts) for letter in text)


def keep_letters(artist: Artist) -> None:
    """Put another font first in each text that would lose a letter in its own.

    Matplotlib passes to the next font for a missing letter, but not for a misplaced one; and in a text with
    a formula, only to STIX.
    """
    for text in artist.findobj(Text):
        fonts, whole = text.get_fontfamily(), text.get_text()
        has_math = text.get_parse_math() and "$" in whole.replace(r"\$", "")
        letters = set(re.sub(r"(?<!\\)\$.*?\$", "", whole) if has_math else whole)
        if is_from_tex(fonts[0]) and letters & MISPLACED_IN_TEX:
            fonts = [OWN[0], *fonts[1:]]
        if has_math and (lost := [x for x in letters if not (_has(fonts[0], x) or _has(OWN[0], x))]):
            fonts = sorted(fonts, key=lambda font: not all(_has(font, x) for x in lost))
        if fonts != text.get_fontfamily():
            text.set_fontfamily(fonts)


def drawable(text: str) -> str:
    """With an ellipsis for the letters that no font has, which would be drawn as boxes."""
    return re.sub("\0+", "…", "".join(letter if can_draw(letter) else "\0" for letter in text))
