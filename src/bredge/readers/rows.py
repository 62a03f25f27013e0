"""Split text into rows and fields, fast, keeping line numbers and every label as written."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bredge._jit import inline, kernel
from bredge.graphs.network import index_labels, label_array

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
        return cls(text, *_split(np.frombuffer(text, np.uint8), ord(sep), *columns))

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
        value, span = value.ravel(), span.reshape(-1, 2)
        codes, first = _intern(np.frombuffer(self.text, np.uint8), value, span)
        names = [
            str(number) if number >= 0 else _unquote(self.text[start:stop].decode())
            for number, (start, stop) in zip(value[first].tolist(), span[first].tolist())
        ]
        labels, position = index_labels(
            label_array(as_written(names)).repeat(2)
        )  # merges spellings in quotes
        return labels, position[:, 0][codes].reshape(-1, 2)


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


@kernel
def _split(text: np.ndarray, sep: int, first: int, second: int) -> tuple[np.ndarray, ...]:
    size = 0
    for byte in text:
        size += byte == LF
    lines, kinds, widths = np.empty(size, np.int32), np.empty(size, np.int8), np.empty(size, np.int32)
    value, extra, span = (
        np.empty((size, 2), np.int64),
        np.empty(size, np.int8),
        np.empty((size, 2, 2), np.int64),
    )
    at, row, line = 0, 0, 0
    while at < len(text):
        line += 1
        lines[row], value[row, 0], value[row, 1], extra[row] = line, EMPTY, EMPTY, EMPTY
        kind, column, width = PLAIN, 0, 0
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
            number, digits = 0, at
            while 48 <= text[at] <= 57:
                number = 10 * number + (text[at] - 48) if at - digits < 18 else OTHER_NUMBER
                at += 1
            digits = at
            while text[at] != LF and text[at] != sep and not (sep == SPACE and text[at] == TAB):
                at += 1
            if not quoted:
                stop = at
                while stop > digits and _is_blank(text[stop - 1], sep):
                    stop -= 1
            if quoted or stop != digits or stop == start or (byte == 48 and stop > start + 1):
                number = _classify(text[start + quoted : stop - quoted])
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
    return lines[:row], kinds[:row], widths[:row], value[:row], extra[:row], span[:row]


@kernel
def _classify(field: np.ndarray) -> int:
    """The value of a plain whole number, or what else the field is."""
    number, digits = 0, 0
    for byte in field:
        if 48 <= byte <= 57:
            number, digits = 10 * number + (byte - 48) if digits < 18 else 0, digits + 1
        elif not (43 <= byte <= 46 or byte | 32 == 101):  # + , - . e E
            return TEXT
    if digits == len(field) and 0 < digits <= 18 and (digits == 1 or field[0] != 48):
        return number
    return EMPTY if len(field) == 0 else OTHER_NUMBER if digits and field[0] | 32 != 101 else TEXT


@kernel
def _intern(text: np.ndarray, value: np.ndarray, span: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Number the distinct fields in order of appearance: each field's number, and each number's first field."""
    mask = 1023
    while mask < 2 * len(value):
        mask = 2 * mask + 1
    table, codes, first = (
        np.zeros(mask + 1, np.int32),
        np.empty(len(value), np.int32),
        np.empty(len(value), np.int64),
    )
    hashes, count = np.empty(len(value), np.uint64), 0
    for i in range(len(value)):
        start, stop = (span[i, 0], span[i, 1]) if value[i] < 0 else (0, 0)
        h = np.uint64(abs(value[i]) + 1) * np.uint64(0x9E3779B97F4A7C15)
        for at in range(start, stop):
            h = (h ^ np.uint64(text[at])) * np.uint64(0x9E3779B97F4A7C15)
        hashes[i] = h
    for i in range(len(value)):
        slot = np.int64(hashes[i] >> np.uint64(32)) & mask
        while table[slot]:
            j = first[table[slot] - 1]
            same = hashes[j] == hashes[i] and value[j] == value[i]
            if same and value[i] < 0:
                same = span[j, 1] - span[j, 0] == span[i, 1] - span[i, 0]
                for at in range(span[i, 1] - span[i, 0] if same else 0):
                    same &= text[span[i, 0] + at] == text[span[j, 0] + at]
            if same:
                break
            slot = (slot + 1) & mask
        if not table[slot]:
            first[count], table[slot] = i, count + 1
            count += 1
        codes[i] = table[slot] - 1
    return codes, first[:count]
