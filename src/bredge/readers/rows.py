"""Split text into rows and fields, fast, keeping line numbers and every label as written."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numba
import numpy as np
import pandas as pd

from bredge._lanes import AHEAD, prefetch
from bredge._random import random_bits
from bredge.graphs.network import index_labels, label_array

inline = kernel = numba.njit(cache=True)
WHITESPACE = " "
TEXT, OTHER_NUMBER, EMPTY = -1, -2, -3  # in place of a value, for a field that is no plain whole number
PLAIN, MARKED, COMMENT, BAD_QUOTE = range(4)  # a MARKED row starts with # or %, and may be data
LF, SPACE, TAB, QUOTE, HASH, PERCENT, BRACE = b'\n \t"#%{'


@dataclass(frozen=True)
class Rows:
    """The rows of a text that are not blank, and two chosen fields of each."""

    text: bytes
    line: np.ndarray
    kind: np.ndarray
    width: np.ndarray  # the number of fields, without empty ones at the end
    value: np.ndarray  # (rows, 2)
    extra: np.ndarray  # the value of the first other field
    span: np.ndarray  # (rows, 2, 2): where the two fields start and stop, if they are no whole numbers

    @classmethod
    def split(cls, text: bytes, sep: str, columns: tuple[int, int] = (0, 1)) -> "Rows":
        data = np.frombuffer(text, np.uint8)
        size = np.count_nonzero(data == LF)
        # Unlike numba's zeros, numpy's cost nothing until written, and numbered nodes need no spans.
        layout = (np.int32,), (np.int8,), (np.int32,), (np.int64, 2), (np.int8,), (np.int64, 2, 2)
        out = tuple(np.zeros((size, *shape), kind) for kind, *shape in layout)
        count = _split(data, ord(sep), *columns, out)
        return cls(text, *(x[:count] for x in out))

    def __len__(self) -> int:
        return len(self.line)

    def __getitem__(self, index: np.ndarray | slice) -> "Rows":
        if isinstance(index, np.ndarray) and len(index):
            first = int(index.argmax())
            index = slice(first, None) if index[first:].all() else index  # the usual case needs no copy
        return Rows(
            self.text,
            *(x[index] for x in (self.line, self.kind, self.width, self.value, self.extra, self.span)),
        )

    def refuse(self, bad: np.ndarray, problem: str) -> None:
        """Raise an error that shows the first bad row, if there is one."""
        if bad.any():
            number = int(self.line[bad.argmax()])
            shown = self.text.split(b"\n", number)[number - 1].decode()
            more = f" ({bad.sum() - 1:,} more like it)" if bad.sum() > 1 else ""
            raise ValueError(f"line {number}, {shown[:60]!r}{more}: {problem}")

    def labelled(self, side: slice = slice(None)) -> tuple[np.ndarray, np.ndarray]:
        """The distinct labels, and each field's position among them. Integers only if all are plain ones."""
        value, span = self.value[:, side], self.span[:, side]
        if value.shape[1] == 1:
            value, span = value.repeat(2, axis=1), span.repeat(2, axis=1)
        if not value.size or value.min() >= 0:
            return index_labels(value.ravel())
        text, value, span = np.frombuffer(self.text, np.uint8), value.ravel(), span.reshape(-1, 2)
        for salt in range(8):  # fields are grouped by a hash, and regrouped should two ever share one
            codes, hashes = pd.factorize(_hash(text, value, span, salt))
            pool, numbers, sound = _distinct(text, value, span, codes, len(hashes))
            if sound:
                break
        else:
            raise ValueError("the labels could not be told apart")
        names = pool.tobytes().decode().split("\0")[:-1]
        names = [_unquote(x) if number < 0 else str(number) for x, number in zip(names, numbers.tolist())]
        labels, position = index_labels(label_array(as_written(names)).repeat(2))  # "a" and a are one
        return labels, position[:, 0].take(codes).reshape(-1, 2)


def as_written(names: list[str]) -> list[str] | list[int]:
    """Integers if every name would print back the same, so that 007 stays text."""
    return [int(x) for x in names] if all(re.fullmatch(r"0|-?[1-9][0-9]{0,17}", x) for x in names) else names


def _unquote(field: str) -> str:
    return field[1:-1].replace('""', '"') if field.startswith('"') else field.strip()


def first_lines(text: bytes, count: int) -> Iterator[tuple[int, str]]:
    """The first lines that are not blank, with their numbers."""
    at, number = 0, 0
    while count and at < len(text):
        stop = text.index(b"\n", at)
        line, at, number = text[at:stop].decode(), stop + 1, number + 1
        if line.strip(" \t,;|"):
            count -= not line.lstrip().startswith(("# ", "% "))
            yield number, line


def fields(line: str, sep: str) -> list[str]:
    """One line's fields, for looking at headers."""
    line = line.replace("\t", " ").strip() if sep == WHITESPACE else line
    return [x.strip() for x in next(csv.reader([line[:100_000]], delimiter=sep, skipinitialspace=True), [])]


@inline
def _is_blank(byte: int, sep: int) -> bool:
    return byte == SPACE or (byte == TAB and sep != TAB)


@inline
def _whole_number(text: np.ndarray, start: int) -> tuple[int, int]:
    """The value of the digits from `start` on, or TEXT if they are no plain number; and where they stop."""
    number, at = 0, start
    while 48 <= text[at] <= 57:
        number, at = 10 * (number & 2**58 - 1) + int(text[at]) - 48, at + 1
    return (number if at == start + 1 or (1 < at - start <= 18 and text[start] != 48) else TEXT), at


@kernel
def _split(text: np.ndarray, sep: int, first: int, second: int, out: tuple[np.ndarray, ...]) -> int:
    """Fill the arrays of `Rows`, and return the number of rows."""
    lines, kinds, widths, value, extra, span = out
    at, row, line = 0, 0, 0
    while at < len(text):
        line += 1
        lines[row], value[row, 0], value[row, 1], extra[row] = line, EMPTY, EMPTY, EMPTY
        kind, column, width = PLAIN, 0, 0
        if first == 0 and second == 1:  # a short cut for the commonest row: two numbers and nothing else
            u, middle = _whole_number(text, at)
            if u >= 0 and (text[middle] == sep or (sep == SPACE and text[middle] == TAB)):
                v, stop = _whole_number(text, middle + 1)
                if v >= 0 and text[stop] == LF:
                    value[row, 0], value[row, 1], kinds[row], widths[row] = u, v, PLAIN, 2
                    at, row = stop + 1, row + 1
                    continue
        while True:
            while _is_blank(text[at], sep):
                at += 1
            start, byte = at, text[at]
            if column == 0 and (byte == HASH or byte == PERCENT):  # noqa: SIM109
                kind = COMMENT if text[at + 1] <= SPACE or text[at + 1] == byte else MARKED
            # After the two ends, a remark or networkx's {attributes} may follow.
            remark = sep == SPACE and column > max(first, second) and (byte == HASH or byte == BRACE)  # noqa: SIM109
            if kind == COMMENT or remark:
                while text[at] != LF:
                    at += 1
                break
            quoted = byte == QUOTE and kind == PLAIN
            if quoted:
                at += 1
                while at < len(text) - 1 and (text[at] != QUOTE or text[at + 1] == QUOTE):
                    line += text[at] == LF
                    at += 1 + (text[at] == QUOTE)
                closed = text[at] == QUOTE
                at += closed
                stop = at
                while sep != SPACE and _is_blank(text[at], sep):
                    at += 1
                if not closed or not (text[at] == LF or text[at] == sep or _is_blank(text[at], sep)):
                    kind = BAD_QUOTE
            number, digits = _whole_number(text, at)
            at = digits
            while text[at] != LF and text[at] != sep and not (sep == SPACE and text[at] == TAB):
                at += 1
            if not quoted:
                stop = at
                while stop > digits and _is_blank(text[stop - 1], sep):
                    stop -= 1
            if quoted or stop != digits or number < 0:
                number = _classify(text, min(start + quoted, len(text) - 1), stop - quoted)
            if column == first or column == second:  # noqa: SIM109
                side = int(column == second)
                value[row, side] = number
                if number < 0:
                    span[row, side, 0], span[row, side, 1] = start, stop
            elif extra[row] == EMPTY:
                extra[row] = min(number, 1)
            column += 1
            width = width if number == EMPTY else column
            if text[at] == LF:
                break
            at += 1
        at += 1
        kinds[row], widths[row] = kind, width
        row += width > 0 or kind != PLAIN
    return row


@inline
def _classify(text: np.ndarray, start: int, stop: int) -> int:
    """The value of a field that is a plain whole number, or what else it is."""
    number, end = _whole_number(text, start)
    if start >= stop or (number >= 0 and end == stop):
        return number if start < stop else EMPTY
    digits = 0
    for at in range(start, stop):
        digits += 48 <= text[at] <= 57
        if not (48 <= text[at] <= 57 or 43 <= text[at] <= 46 or (digits and text[at] | 32 == 101)):  # +,-.eE
            return TEXT
    return OTHER_NUMBER if digits else TEXT


@kernel
def _hash(text: np.ndarray, value: np.ndarray, span: np.ndarray, salt: int) -> np.ndarray:
    hashes = np.empty(len(value), np.uint64)
    for i in range(len(value)):
        h = random_bits(np.uint64(salt), value[i] + 8)
        for at in range(span[i, 0], span[i, 1]) if value[i] < 0 else range(0, 0):
            h = random_bits(h, text[at])
        hashes[i] = h
    return hashes


@kernel
def _distinct(
    text: np.ndarray, value: np.ndarray, span: np.ndarray, codes: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray, bool]:
    """The first field with each code, as text ended by a zero and as a value; and if all others equal it."""
    pool, known = np.zeros(len(text) + count + 1, np.uint8), np.zeros((count + 1, 2), np.int64)
    seen, sound = 0, True
    for i, code in enumerate(codes):
        prefetch(pool, known[codes[min(i + AHEAD // 2, len(codes) - 1)], 0])
        start, length = (span[i, 0], span[i, 1] - span[i, 0]) if value[i] < 0 else (0, 0)
        at = known[code, 0]
        if code == seen:
            for k in range(length):
                pool[at + k] = text[start + k]
            known[code, 1], known[code + 1, 0], seen = value[i], at + length + 1, seen + 1
        sound &= known[code, 1] == value[i] and known[code + 1, 0] == at + length + 1
        for k in range(length if sound else 0):
            sound &= pool[at + k] == text[start + k]
    return pool[: known[count, 0]], known[:count, 1], sound
