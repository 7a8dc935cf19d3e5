"""localcc.read."""

from __future__ import annotations

import csv
import os
import re
from collections.abc import Sequence
from typing import Any

from .._engine import MemoryLimitError
from .._graph import Graph, graph_of
from .._matrices import SYMMETRIZE, Entries
from .._request import checked_memory_limit
from .._types import choice, integer
from . import delegated, numbered
from .options import Options
from .source import binary_format, decode, load
from .tables import read_table

_BINARY = {"npy": delegated.read_npy, "npz": delegated.read_npz, "parquet": delegated.read_parquet}
# Each text format's reader, what marks its contents, and the endings that name it.
_TEXT = {
    "mtx": (numbered.read_matrix_market, r"(?im)^\s*%+MatrixMarket", (".mtx",)),
    "pace": (numbered.read_pace, r"\A(?:\s*(?:c\b|#|%).*\n)*\s*p\s+[a-z]+\s+\d+\s+\d+\s*$", (".gr",)),
    "konect": (numbered.read_konect, r"\A\s*%\s*(?:sym|asym|bip)\s", ()),
    "pajek": (numbered.read_pajek, r"(?i)^\s*\*vertices\s", (".paj",)),
    "graphml": (delegated.read_graphml, r"<graphml[\s>]", (".graphml",)),
    "gml": (delegated.read_gml, r"^\s*graph\s*\[", (".gml",)),
    "metis": (numbered.read_metis, r"(?!)", (".graph", ".metis")),
}
FORMATS = ("edges", "matrix", *_TEXT, *_BINARY)


def _text_format(text: str, name: str) -> str | None:
    start = "\n".join(line.strip() for line in text[:20_000].split("\n") if line.strip()) + "\n"
    for format, (_, mark, _) in _TEXT.items():
        if re.search(re.compile(mark, re.MULTILINE), start):
            return format
    stem = re.sub(r"\.(gz|bz2|xz)$", "", name.lower())
    return next((format for format, (_, _, endings) in _TEXT.items() if stem.endswith(endings)), None)


def _parse(data: bytes, name: str, encoding: str | None, skip_rows: int, options: Options) -> Entries:
    if format := options.format if options.format in _BINARY else binary_format(data):
        return _BINARY[format](data, options)
    declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", data)
    text = decode(data, encoding or (declared[1].decode() if declared and b"16" not in declared[1] else None))
    text = "\n" * min(skip_rows, text.count("\n")) + "".join(text.split("\n", skip_rows)[skip_rows:])
    format = options.format or _text_format(text, name)
    if format is None and re.match(r"\s*(?:<[!?a-z]|[\[{]\s*[\[{\"]|version https://git-lfs)", text):
        raise ValueError(f"it starts with {text.strip()[:30]!r}, which is none of the formats {', '.join(FORMATS)}")
    return (_TEXT[format][0] if format in _TEXT else read_table)(text, options)


def read(
    path: Any,
    format: str | None = None,
    *,
    bipartite: bool | None = None,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    symmetrize: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    comment: str | None = None,
    skip_rows: int = 0,
    drop: Sequence[Any] = (),
    true_values: Sequence[str] | None = None,
    memory_limit: float | None = None,
) -> Graph:
    """Read a graph from a file, which may be compressed with gzip, bzip2 or xz.

    Where a file can be read in two ways, the error names the option that settles it.

    Parameters
    ----------
    path : path, open file, or "-" for standard input
    format : str, optional
        "edges", "matrix", "mtx", "pace", "metis", "konect", "gml", "graphml", "pajek",
        "npy", "npz" or "parquet". By default the contents decide, and then the name.
    bipartite : bool, optional
        Whether the two ends of a pair, or the rows and columns, are different things.
    source, target, weight : column name or position from 0, optional
        As in :func:`from_edges`. ``weight=False`` reads no weights.
    symmetrize : {"sum", "mean", "max", "min"}, optional
        Combines entries that disagree about a pair. It can also be given when solving.
    header : bool, optional
        Whether the first line holds column names or counts, and not data.
    delimiter : str, optional
        One character; " " is any run of spaces and tabs.
    decimal : {".", ","}, optional
    encoding : str, optional
        Needed only for a legacy code page, such as "cp1252".
    comment : str, optional
        What starts a comment line; "" for nothing. By default #, % and //.
    skip_rows : int
        Lines to ignore at the top.
    drop : sequence of column names or positions
        Columns to leave out of a matrix.
    true_values : sequence of str, optional
        The cells of a matrix that mean 1, such as ``["y"]``; all others mean 0.
    memory_limit : float, optional
        In bytes; by default half of the machine's memory.
    """
    choice(format, "format", (None, *FORMATS))
    choice(symmetrize, "symmetrize", SYMMETRIZE)
    choice(decimal, "decimal", (None, ".", ","))
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '\n\r"' or not delimiter.isascii()):
        raise ValueError(f"delimiter must be one character, such as ';' or ' '; got {delimiter!r}")
    drop = [drop] if isinstance(drop, str | int) else drop
    true_values = [true_values] if isinstance(true_values, str) else true_values
    limit, skip_rows = checked_memory_limit(memory_limit), integer(skip_rows, "skip_rows", 0)
    options = Options(
        format, bipartite, source, target, weight, header, delimiter, decimal, comment, drop, true_values, limit
    )
    name = str(getattr(path, "name", "the input")) if hasattr(path, "read") else os.fsdecode(path)
    try:
        return graph_of(_parse(load(path, limit), name, encoding, skip_rows, options), symmetrize)
    except (ValueError, TypeError, csv.Error) as error:
        kind = MemoryLimitError if isinstance(error, MemoryLimitError) else ValueError
        raise kind(f"{'standard input' if name == '-' else name}: {error}") from None
