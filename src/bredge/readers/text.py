"""From a file to clean UTF-8: undo compression, archives, encodings and line endings."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from bredge._checks import require_memory
from bredge.readers.left_out import NODE_LIST
from bredge.readers.workbook import is_workbook

_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\0": lzma.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
}
_DAMAGE = OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_COMPANIONS = re.compile(
    r"(?i)^(readme|licen[sc]e|meta\.|ent\.|rel\.|nodes\.|vertices\.|gprops\.|\.)|\.(html?|md|pdf|png|clu|vec|per|cls|nam)$"
)


class Unpacked(NamedTuple):
    data: bytes
    name: str
    node_lists: dict[str, bytes]  # that lay beside it in an archive


def unpack(path: Path) -> Unpacked:
    """The content of a file, and its name, both without any layers of packing."""
    node_lists = {}
    name = path.name
    with path.open("rb") as file:
        data = _read(file)
    try:
        for _ in range(4):
            if opener := next((f for magic, f in _COMPRESSED.items() if data.startswith(magic)), None):
                data, name = _read(opener(io.BytesIO(data))), re.sub(r"(?i)\.(gz|bz2|xz)$", "", name)
            elif data.startswith(b"PK\3\4") and not is_workbook(data):
                with zipfile.ZipFile(io.BytesIO(data)) as archive:
                    names = [x for x in archive.namelist() if not x.endswith("/")]
                    name = _only_network(names)
                    node_lists = {x: _read(archive.open(x)) for x in names if _lists_nodes(x)}
                    data = _read(archive.open(name))
            elif data[257:262] == b"ustar" and b"\0" in data[:100]:
                with tarfile.open(fileobj=io.BytesIO(data)) as tar:
                    names = [x.name for x in tar if x.isfile()]
                    name = _only_network(names)
                    node_lists = {x: _read(tar.extractfile(x)) for x in names if _lists_nodes(x)}
                    data = _read(tar.extractfile(name))
    except _DAMAGE as error:
        raise ValueError(f"the compressed file is damaged or cut short ({error})") from None
    if data.startswith(b"\x28\xb5\x2f\xfd"):
        raise ValueError("Zstandard compression is not supported; unpack the file with `zstd -d` first")
    return Unpacked(data, PurePosixPath(name).name, node_lists)


def _lists_nodes(name: str) -> bool:
    return bool(NODE_LIST.match(PurePosixPath(name).name))


def _read(stream: Any) -> bytes:
    chunks: list[bytes] = []
    while chunk := stream.read(1 << 24):
        chunks.append(chunk)
        require_memory(8 * sum(map(len, chunks)), "reading this file")
    return b"".join(chunks)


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
    encoding = encoding or _marked_encoding(data)
    if encoding or not data.isascii():
        try:
            text = data.decode(encoding or "utf-8")
        except LookupError:
            raise ValueError(f"unknown encoding {encoding!r}") from None
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            # Valid accents elsewhere point to damaged UTF-8, which no code page would repair.
            is_damaged = not data.decode(errors="ignore").isascii()
            if encoding or is_damaged or re.search(rb"[\x81\x8d\x8f\x90\x9d]", data):
                expected = encoding or "UTF-8"
                raise ValueError(f"line {line} is not valid {expected}; set the encoding option") from None
            text = data.decode("cp1252")
            notes.append(f"line {line} is not UTF-8, so Windows-1252 was assumed; see the encoding option")
        data = text.replace("\ufeff", "").encode()
    if b"\0" in data:
        raise ValueError("this is not a text file; if it is, set the encoding option")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    return data if data.endswith(b"\n") else data + b"\n"


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and max(even, odd) * 8 > len(data[:400]):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data)
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None
