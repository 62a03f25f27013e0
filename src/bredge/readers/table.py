"""Split text into rows and fields, keeping line numbers and every label as written."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import NamedTuple, NoReturn

import numpy as np
import pandas as pd

WHITESPACE = " "
PIECE = 2**17  # bytes, which stay in the processor's cache
NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?")
COMMENT = re.compile(r"[ \t]*([#%])(\s|\1|$)")  # `#a,b` is not one for certain
QUOTED, TUPLE = r'"(?:[^"]|"")*"', r"\([^()]*,[^()]*\)"
_WORD = re.compile(rf"({QUOTED}|{TUPLE})(?=[ \t\n]|$)|[^ \t\n]+")
_MORE_THAN_WORDS = re.compile(r'["({#\r\v\f\x1c-\x1f]')  # or a sign at which only `str.split` would split


class Row(NamedTuple):
    line: int
    fields: list[str]  # without empty ones at the end
    written: int  # the number of fields with them
    is_marked: bool  # it starts with # or %, outside quotes, and may be a comment


@dataclass(frozen=True)
class Text:
    """UTF-8 whose lines end with a line feed, and the character between its fields."""

    data: bytes
    sep: str

    def _records(self, first_line: int = 1) -> Iterator[tuple[int, str, bool]]:
        """Each line with its number, and whether it starts with # or %. A quoted cell may span lines."""
        lines = enumerate(map(bytes.decode, islice(io.BytesIO(self.data), first_line - 1, None)), first_line)
        for number, line in lines:
            marked = line.lstrip(" \t").startswith(("#", "%"))
            while not marked and _has_open_quote(line, self.sep):
                line += next(lines, (0, None))[1] or self.refuse(number, "a quotation mark is not closed")
            yield number, line, marked

    def rows(self, first_line: int = 1) -> Iterator[Row]:
        """The rows that are neither blank nor comments."""
        for number, line, marked in self._records(first_line):
            if marked and COMMENT.match(line):
                continue
            try:
                found = fields(line, self.sep, strict=not marked)
            except csv.Error:
                self.refuse(number, "a quotation mark is not closed, or text follows it")
            written = len(found)
            while found and not found[-1]:
                found.pop()
            if found:
                yield Row(number, found, written, marked)

    def comments(self, before: int) -> list[tuple[int, str]]:
        """The lines above this one that start with # or %, with their numbers."""
        above = takewhile(lambda record: record[0] < before, self._records())
        return [(number, line.strip(" \n")) for number, line, marked in above if marked]

    def line(self, number: int) -> str:
        return next(islice(io.BytesIO(self.data), number - 1, None), b"").decode().rstrip("\n")

    def refuse(self, number: int, problem: str) -> NoReturn:
        raise ValueError(f"line {number}, {self.line(number)[:60]!r}: {problem}")

    def rectangle(self, first_line: int, width: int, numbers: bool) -> pd.DataFrame | None:
        """All from this line on, by pandas; or None unless every line is a plain row of this width.

        With `numbers`, they are converted if that loses nothing: there is nothing else, and no 007.
        """
        body = self.data.split(b"\n", first_line - 1)[-1]
        while body.endswith(b"\n\n"):
            body = body[:-1]
        sep, lines = self.sep.encode(), _count(body, b"\n")
        signs = b'#%{("' if self.sep == WHITESPACE else b"#%"
        if any(sign in body for sign in signs):
            return None
        if self.sep != WHITESPACE and (_count(body, sep) != lines * (width - 1) or _is_padded(body, sep)):
            return None
        only_digits = numbers and not body.translate(None, b"0123456789.eE+-\n\t " + sep)
        numbers = only_digits and not _has_leading_zero(body)
        try:
            with warnings.catch_warnings(action="error", category=pd.errors.DtypeWarning):
                frame = pd.read_csv(
                    io.BytesIO(body),
                    sep=r"\s+" if self.sep == WHITESPACE else self.sep,
                    header=None,
                    dtype=None if numbers else object,
                    na_filter=False,
                )
        except (pd.errors.ParserError, pd.errors.DtypeWarning):
            return None
        last = frame.iloc[:, -1].to_numpy()
        has_empty_field = last.dtype == object and not last.astype(bool).all()
        return frame if frame.shape == (lines, width) and not has_empty_field else None


def is_number(field: str) -> bool:
    return NUMBER.fullmatch(field) is not None


def fields(line: str, sep: str, strict: bool = False) -> list[str]:
    """One row's fields. Spaces around a field are dropped."""
    line = line.rstrip("\n")
    if sep == WHITESPACE:
        return _words(line, strict)
    if '"' not in line:
        return [field.strip() for field in line.split(sep)]
    tight = re.sub(rf"({QUOTED}) *", r"\1", line) if '" ' in line else line
    return [x.strip() for x in next(csv.reader([tight], delimiter=sep, skipinitialspace=True, strict=strict))]


def _words(line: str, strict: bool) -> list[str]:
    """A tuple is one word, as networkx writes it. After two words may follow {attributes} or a remark."""
    if line.isascii() and not _MORE_THAN_WORDS.search(line):
        return line.split()
    words: list[str] = []
    for match in _WORD.finditer(line):
        word = match[0]
        if word[0] == "{" and words and line.rstrip().endswith("}"):
            break
        if word[0] in "{#" and len(words) >= 2:
            break
        if word[0] == '"' and not match[1] and strict:
            raise csv.Error
        words.append(word[1:-1].replace('""', '"') if match[1] and word[0] == '"' else word)
    return words


def _has_open_quote(line: str, sep: str) -> bool:
    if '"' not in line:
        return False
    starts = rf"(?:^|[{re.escape(sep)}\t]) *"
    return re.search(rf'{starts}"', re.sub(rf'{starts}"(?:[^"]|"")*+"', "", line)) is not None


def _is_padded(body: bytes, sep: bytes) -> bool:
    blanks = [blank for blank in (b" ", b"\t") if blank != sep and blank in body]
    pads = [pad for blank in blanks for edge in (sep, b"\n") for pad in (blank + edge, edge + blank)]
    return any(pad in b"\n" + body for pad in pads)


def _count(data: bytes, character: bytes) -> int:
    """Several times as fast as `bytes.count`."""
    whole = np.frombuffer(data, np.uint8)
    return sum(
        int(np.count_nonzero(whole[i : i + PIECE] == character[0])) for i in range(0, len(data), PIECE)
    )


def _has_leading_zero(body: bytes) -> bool:
    """Whether a field begins with 0 or a plus, and a digit: as a number it would print otherwise."""
    whole = np.frombuffer(b"\n" + body, np.uint8)
    for start in range(0, len(whole), PIECE):
        byte = whole[start : start + PIECE + 2]
        before, first, second = byte[:-2], byte[1:-1], byte[2:]
        suspect = (first == ord("0")) | (first == ord("+"))
        suspect &= second - np.uint8(ord("0")) < 10
        suspect &= before - np.uint8(ord("0")) > 9
        if np.isin(before[suspect], list(b"\n\t ,;|")).any():
            return True
    return False
