"""Letters that matplotlib's own fonts lack, such as Chinese and Japanese ones."""

import re
from functools import cache

from matplotlib import font_manager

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


@cache
def families() -> list[str]:
    installed = set(font_manager.fontManager.get_font_names())
    return OWN + [name for name in FALLBACKS if name in installed]


@cache
def _has(letter: str) -> bool:
    files = (font_manager.findfont(font_manager.FontProperties(family=[name])) for name in families())
    return any(font_manager.get_font(file).get_char_index(ord(letter)) for file in files)


def can_draw(text: str) -> bool:
    return text.isascii() or all(_has(letter) for letter in text if letter != "\n")


def drawable(text: str) -> str:
    """With an ellipsis for the letters that no font has, which would be drawn as boxes."""
    return re.sub("\0+", "…", "".join(letter if can_draw(letter) else "\0" for letter in text))
