"""Loads the bytes of a path or stream, and unpacks them within the memory limit."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zipfile
import zlib
from collections.abc import Callable
from typing import Any

from localcc._backend.memory import check_memory

# Both tables are keyed by the bytes with which a file starts.
_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {b"\x1f\x8b": gzip.open, b"\xfd7zXZ": lzma.open}
_DECOMPRESSORS |= {b"BZh%d1AY" % level: bz2.open for level in range(1, 10)}
_BINARY_FORMATS = {b"\x93NUMPY": "npy", b"PK\x03\x04": "zip", b"PAR1": "parquet"}
_BINARY_FORMATS |= dict.fromkeys([b"ARROW1\0\0", b"FEA1\0", b"\xff\xff\xff\xff"], "feather")


def binary_format(data: bytes) -> str | None:
    return next((name for magic, name in _BINARY_FORMATS.items() if data.startswith(magic)), None)


# The peak memory of parsing, for each byte of the file. Binary data is checked again once its contents are known.
BYTES_PER_TEXT_BYTE = 25
_BYTES_PER_BINARY_BYTE = 3
# The limit is checked after each chunk, so that a small archive cannot unpack to more than memory holds.
_CHUNK_BYTES = 1 << 22


def _read_all(stream: Any, memory_limit: int | None) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while True:
        chunk = stream.read(_CHUNK_BYTES)
        if not chunk:
            return b"".join(chunks)
        chunks.append(chunk.encode() if isinstance(chunk, str) else chunk)
        size += len(chunk)
        is_binary = binary_format(chunks[0]) or chunks[0].startswith(tuple(_DECOMPRESSORS))
        needed = size * (_BYTES_PER_BINARY_BYTE if is_binary else BYTES_PER_TEXT_BYTE)
        check_memory(needed, memory_limit, f"parsing its first {size:,} bytes", "use Parquet and localcc.dask")


def load(path: Any, memory_limit: int | None) -> bytes:
    """The decompressed contents. They are refused as soon as they are known to be too large to parse."""
    if hasattr(path, "read"):
        data = _read_all(path, memory_limit)
    elif path == "-":
        data = _read_all(sys.stdin.buffer, memory_limit)
    else:
        with open(os.fspath(path), "rb") as file:
            data = _read_all(file, memory_limit)
    return _decompressed(data, memory_limit)


def _decompressed(data: bytes, memory_limit: int | None) -> bytes:
    for magic, unpack in _DECOMPRESSORS.items():
        if data.startswith(magic):
            try:
                return _read_all(unpack(io.BytesIO(data)), memory_limit)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise ValueError(f"the compressed data is damaged or cut short: {error}") from None
    return data


# Folders, hidden files, READMEs and licences do not count among the files of an archive.
_NOT_DATA = re.compile(r"(?i)/$|^__MACOSX/|(^|/)(\.|readme|licen[cs]e)[^/]*$")


def open_zip(data: bytes, *, member: str | None, memory_limit: int | None) -> tuple[bytes, str]:
    """The contents and the name of the chosen or only file in a zip archive.

    Workbooks and numpy's archives are zip archives too. They are returned whole, with the name ".xlsx" or ".npz".
    """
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
            name = member or names[0]
            with archive.open(name) as file:
                return _decompressed(_read_all(file, memory_limit), memory_limit), name
    except (zipfile.BadZipFile, RuntimeError, OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(f"the zip archive is damaged, cut short or locked: {error}") from None
