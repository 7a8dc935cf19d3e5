"""From a path or stream to bytes, and from bytes to text."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import sys
import unicodedata
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

from localcc._backend.memory import check_memory

_COMPRESSED: dict[bytes, Callable[[Any], Any]] = {b"\x1f\x8b": gzip.open, b"\xfd7zXZ": lzma.open}
_COMPRESSED |= {b"BZh%d1AY" % level: bz2.open for level in range(1, 10)}
_BINARY = {b"\x93NUMPY": "npy", b"PK\x03\x04": "zip", b"PAR1": "parquet"}
_BINARY |= dict.fromkeys([b"ARROW1\0\0", b"FEA1\0", b"\xff\xff\xff\xff"], "feather")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_DATA = re.compile(r"(?i)/$|^__MACOSX/|(^|/)(\.|readme|licen[cs]e)[^/]*$")
_CHUNK = 1 << 22
# Peak memory of parsing, for each byte of text.
TEXT_GROWTH = 25


def binary_format(data: bytes) -> str | None:
    return next((name for magic, name in _BINARY.items() if data.startswith(magic)), None)


def _drain(stream: Any, memory_limit: int | None) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk.encode() if isinstance(chunk, str) else chunk)
        size += len(chunk)
        growth = 3 if binary_format(chunks[0]) or chunks[0].startswith(tuple(_COMPRESSED)) else TEXT_GROWTH
        check_memory(size * growth, memory_limit, f"parsing its first {size:,} bytes", "use Parquet and localcc.dask")
    return b"".join(chunks)


def load(path: Any, memory_limit: int | None) -> bytes:
    """The contents, unpacked, and refused as soon as they are too large to parse."""
    if hasattr(path, "read"):
        data = _drain(path, memory_limit)
    elif path == "-":
        data = _drain(sys.stdin.buffer, memory_limit)
    else:
        with open(os.fspath(path), "rb") as file:
            data = _drain(file, memory_limit)
    return _decompressed(data, memory_limit)


def _decompressed(data: bytes, memory_limit: int | None) -> bytes:
    for magic, unpack in _COMPRESSED.items():
        if data.startswith(magic):
            try:
                return _drain(unpack(io.BytesIO(data)), memory_limit)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise ValueError(f"the compressed data is damaged or cut short: {error}") from None
    return data


def open_zip(data: bytes, member: str | None, memory_limit: int | None) -> tuple[bytes, str]:
    """The one file in a zip archive and its name. An archive that is a format of its own is named for that."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if not _NOT_DATA.search(name)]
            if member is None:
                if "xl/workbook.xml" in names:
                    return data, ".xlsx"
                if names and all(name.endswith(".npy") for name in names):
                    return data, ".npz"
                if "mimetype" in names or "[Content_Types].xml" in names:
                    raise ValueError("it is an office document that we do not read; save the table as xlsx or CSV")
                if len(names) != 1:
                    raise ValueError(f"it holds the files {names!r:.300}; choose one with member=")
            elif member not in archive.namelist():
                raise ValueError(f"member={member!r} is not among its files, which are {names!r:.300}")
            with archive.open(name := member or names[0]) as file:
                return _decompressed(_drain(file, memory_limit), memory_limit), name
    except (zipfile.BadZipFile, RuntimeError, OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(f"the zip archive is damaged, cut short or locked: {error}") from None


def _marked_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = (data[start:400:2].count(0) > min(len(data), 400) / 4 for start in (0, 1))
    return "utf-8" if even == odd else "utf-16-be" if even else "utf-16-le"


def skip_lines(text: str, count: int) -> str:
    """Empty the first lines, so that the others keep their numbers."""
    return "\n" * min(count, text.count("\n")) + "".join(text.split("\n", count)[count:])


def decode(data: bytes, encoding: str | None) -> str:
    """The text, with every line end as one newline."""
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise ValueError(f"encoding={encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        line = len((data[: error.start] + b".").splitlines())
        raise ValueError(
            f"line {line} is not {encoding} text (byte 0x{data[error.start]:02x}); "
            "if it is in a legacy code page, name that, such as encoding='cp1252'"
        ) from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise ValueError("it holds NUL bytes, so it is not text in a format that we read; if it is, set encoding=")
    return unicodedata.normalize("NFC", text)  # one spelling for each accented letter
