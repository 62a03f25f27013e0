"""Which character stands between the fields of a table."""

import io
import re
from itertools import islice
from typing import NamedTuple

from bredge.readers.ends import has_end_names
from bredge.readers.table import QUOTED, TUPLE, WHITESPACE, Text, fields, is_number

CANDIDATES = "\t", ";", ",", "|", WHITESPACE
UNUSUAL = "#~^$:"  # which we never choose, since labels hold them too
SAMPLE = 200  # lines
_QUOTED_CELL = re.compile(rf"(?<![^\s,;|]){QUOTED}(?=[\s,;|])")  # which may span lines


class Fit(NamedTuple):
    """How well a separator fits. Each field counts for more than all that follow."""

    shows_header: bool
    shows_numbers: bool  # most rows start with two whole numbers
    splits_most: bool
    rows_split: int


def separated(data: bytes, sep: str | None) -> Text:
    if hint := re.match(rb'(?i)\s*"?sep=(.)"?\n', data):  # Excel's
        data = data.replace(hint[0], b"\n" * hint[0].count(b"\n"), 1)
        sep = sep or hint[1].decode()
    return Text(data, _guess(data) if sep is None else _checked(sep))


def _checked(sep: str) -> str:
    sep = {"\\t": "\t", "tab": "\t", "space": WHITESPACE, r"\s+": WHITESPACE}.get(sep, sep)
    if len(sep) != 1 or not sep.isascii() or sep.isalnum() or sep in '"\n':
        raise ValueError(f"sep must be one character such as ',' or ';', or 'tab' or 'space', not {sep!r}")
    return sep


def _guess(data: bytes) -> str:
    lines = (line.decode() for line in io.BytesIO(data) if line.strip(b" \t\n,;|"))
    sample = list(islice((line for line in lines if not line.lstrip().startswith(("# ", "% "))), SAMPLE))
    sample = [line for line in sample if not line.lstrip().startswith(("#", "%"))] or sample
    sample = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), "".join(sample)).split("\n")[:-1]
    # The commas within tuples, attributes and quotes separate nothing.
    enclosed = re.compile(rf"{QUOTED}|{TUPLE}|\{{.*\}}\s*$")
    sample = [enclosed.sub(lambda match: re.sub(r"[,;|\t]", "_", match[0]), line) for line in sample]
    fits = {sep: _fit(sample, sep) for sep in CANDIDATES}
    best = [sep for sep in CANDIDATES if fits[sep] == max(fits.values())]
    _ask_about_unusual(sample, best[0])
    if not fits[best[0]].rows_split:
        return WHITESPACE
    rivals = [sep for sep in best if sep != WHITESPACE]
    if len(rivals) > 1 and "\t" not in rivals and not (rivals == [";", ","] and _has_decimal_commas(sample)):
        raise ValueError(
            f"both {rivals[0]!r} and {rivals[1]!r} could separate the columns; set the sep option"
        )
    return best[0]


def _ask_about_unusual(sample: list[str], usual: str) -> None:
    """If one of them stands equally often in every line, while the usual separator leaves lines whole."""
    is_whole = [len(fields(line[:100_000], usual)) == 1 for line in sample]
    for sep in UNUSUAL:
        count, *other_counts = {line.count(sep) for line in sample} or {0}
        if count and not other_counts and (all(is_whole) or (count > 1 and any(is_whole))):
            raise ValueError(f"{sep!r} may separate the columns; if so, set the sep option to it")


def _fit(sample: list[str], sep: str) -> Fit:
    split = [row for line in sample if len(row := fields(line[:100_000], sep)) > 1]
    numbers = 2 * sum(row[0].isdigit() and row[1].isdigit() for row in split) > len(sample)
    most = 2 * len(split) > len(sample) or (bool(split) and len(sample) < 3)
    credible = sep != WHITESPACE or numbers  # names may hold spaces, so among text any other goes first
    return Fit(credible and any(map(has_end_names, split[:10])), numbers, credible and most, len(split))


def _has_decimal_commas(sample: list[str]) -> bool:
    return all(all(map(is_number, fields(line, ";")[2:] or [""])) for line in sample[1:] or sample)
