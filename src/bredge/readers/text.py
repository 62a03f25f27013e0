"""From a file to clean UTF-8: undo compression, archives, encodings and line endings."""

import io
import re
import tarfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from bs4 import UnicodeDammit
from xopen import xopen

from bredge._checks import require_memory
from bredge.graphs.draft import Doubt
from bredge.readers.left_out import NODE_LIST
from bredge.readers.workbook import is_workbook

ENCODINGS = ["utf-8", "cp1252"]  # which we try in turn, unless a byte-order mark names another
_COMPANIONS = re.compile(
    r"(?i)^(readme|licen[sc]e|meta\.|ent\.|rel\.|nodes\.|vertices\.|gprops\.|\.)|\.(html?|md|pdf|png|clu|vec|per|cls|nam)$"
)


class Unpacked(NamedTuple):
    data: bytes
    name: str
    node_lists: dict[str, bytes]  # that lay beside it in an archive


def unpack(path: Path) -> Unpacked:
    """The content of a file, and its name, both without their packing."""
    name, node_lists = path.name, dict[str, bytes]()
    with path.open("rb") as file:
        data = _read(file)
    if data.startswith(b"PK\3\4") and not is_workbook(data):
        with _unless_damaged(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            name, data, node_lists = _from_archive(archive.namelist(), archive.open)
    elif data[257:262] == b"ustar" and b"\0" in data[:100]:
        with _unless_damaged(), tarfile.open(fileobj=io.BytesIO(data)) as tar:
            name, data, node_lists = _from_archive([x.name for x in tar if x.isfile()], tar.extractfile)
    return Unpacked(data, re.sub(r"(?i)\.(gz|bz2|xz|zst)$", "", PurePosixPath(name).name), node_lists)


def _from_archive(names: list[str], member: Any) -> tuple[str, bytes, dict[str, bytes]]:
    name = _only_network([x for x in names if not x.endswith("/")])
    node_lists = {x: _read(member(x)) for x in names if NODE_LIST.match(PurePosixPath(x).name)}
    return name, _read(member(name)), node_lists


def _read(stream: Any) -> bytes:
    """Through any compression, which xopen knows by the content. We stop before the memory is full."""
    chunks: list[bytes] = []
    with _unless_damaged(), xopen(io.BytesIO(stream.read()), "rb", threads=0) as file:
        while chunk := file.read(1 << 24):
            chunks.append(chunk)
            require_memory(8 * sum(map(len, chunks)), "reading this file")
    return b"".join(chunks)


@contextmanager
def _unless_damaged() -> Iterator[None]:
    try:
        yield
    except (ValueError, MemoryError):
        raise
    except Exception as error:  # each library has errors of its own
        raise ValueError(f"the compressed file is damaged or cut short ({error})") from None


def _only_network(names: list[str]) -> str:
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise ValueError(
            "of spreadsheets and documents, only xlsx is read; save the sheet of edges as that, or as CSV"
        )
    candidates = [name for name in names if not _COMPANIONS.search(PurePosixPath(name).name)]
    if all(name.endswith(".npy") for name in names):
        raise ValueError("NumPy's format (npz) is not read; load it yourself, and use as_network")
    # SuiteSparse names its matrix after the folder, and puts other files beside it.
    main = [x for x in map(PurePosixPath, candidates) if x.name == f"{x.parent.name}.mtx"]
    candidates = [str(x) for x in main] or candidates
    if len(candidates) != 1:
        raise ValueError(
            f"the archive holds {len(candidates)} possible networks {candidates[:5]}; unpack the one to read"
        )
    return candidates[0]


def to_utf8(data: bytes, encoding: str | None, notes: list[str]) -> bytes:
    """UTF-8 without a byte-order mark, in which every line ends with a line feed."""
    if declared := re.match(rb"""(?i)\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", data):
        encoding = encoding or declared[1].decode()
    try:
        text = data.decode(encoding) if encoding else _decoded(data, notes)
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"line {line} is not valid {error.encoding}"
        raise ValueError(f"{cause}; if this is a text file at all, set the encoding option") from None
    if "\0" in text:
        raise ValueError(
            "this is not a text file; if it is, set the encoding option, as to utf-16-le or utf-16-be"
        )
    data = text.replace("\ufeff", "").removesuffix("\x1a").encode()  # the second ends a file in DOS
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data if data.endswith(b"\n") else data + b"\n"


def _decoded(data: bytes, notes: list[str]) -> str:
    found = UnicodeDammit(data or b"\n", user_encodings=ENCODINGS)
    is_a_guess = found.original_encoding not in (*ENCODINGS, found.detector.sniffed_encoding)
    if is_a_guess or found.contains_replacement_characters:
        return data.decode()  # which fails, and names the place
    if found.original_encoding == "cp1252":
        said = "the file is not valid UTF-8, so Windows-1252 was assumed; see the encoding option"
        is_mixed = not data.decode(errors="ignore").isascii()  # so that one name would make two nodes
        notes.append(Doubt(said) if is_mixed else said)
    return found.unicode_markup or ""
