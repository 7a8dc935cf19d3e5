"""A table with one pair in each row."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import numpy as np

from .._columns import named_ends, pick_columns
from .._edges import edge_entries
from .._matrices import Entries, check_size
from .._tables import spanning_ids
from .._types import Array
from .cells import Cells, looks_numeric
from .options import Options

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_WHOLE_FLOAT = re.compile(r"(0|[1-9][0-9]*)\.0+|[0-9](\.[0-9]+)?[eE]\+[01][0-9]")
HEADER_WORD = re.compile(
    r"(?i)(.*[\W_])?(id|name|node|vertex|source|target|from|to|left|right|user|item)s?([\W_].*|\d)?|[uv]"
)
_NO_VALUE = {"", "na", "n/a", "nan", "null", "none", "inf", "-inf", "?", "-"}
_SETTLE = "set header=True to skip it, or header=False to read it as a pair"


def _is_header(cells: Cells, options: Options) -> bool:
    first, body = cells.row(0), cells.rows(slice(1, None))
    if options.header is not None:
        return options.header
    if any(isinstance(name, str) and name in first and not name.isdigit() for name in (options.source, options.weight)):
        return True
    if any(
        body.numeric_share(i) > 0.9 and not re.search(r"[0-9]", word) and word.lower() not in _NO_VALUE
        for i, word in enumerate(first[2:], 2)
    ):
        return True
    recurs = [(body.codes[:, :2] == code).any() for code in cells.codes[0, :2]]
    if named_ends(first):
        return bool(not any(recurs) or (body.codes == cells.codes[0]).all(axis=1).any())
    if any(recurs) or any(word[:1].isdigit() or looks_numeric(word) for word in first) or not len(body):
        return False
    if max(body.numeric_share(0), body.numeric_share(1)) > 0.9:
        return True
    forms = {re.sub(r"[0-9]+", "0", word) for word in cells.words[body.codes[:200, :2]].ravel()}
    if any(re.sub(r"[0-9]+", "0", word) in forms for word in first[:2]):
        return False
    twins = re.fullmatch(r"(?i)(\w{2,}\W?)(?:1\t\1(?:2)|a\t\1b|l\t\1r|x\t\1y)", "\t".join(sorted(first[:2])))
    if twins or all(map(HEADER_WORD.fullmatch, first[:2])):
        return True
    if (np.unique(body.codes[:, :2], return_counts=True)[1] > 1).mean() > 0.5:
        raise cells.fault(0, f"may be a header, as its ids are in no other pair; {_SETTLE}")
    return False


def _stated_size(cells: Cells, options: Options) -> int | None:
    """The number of vertices, if the first line counts them (and the pairs)."""
    first, body = cells.row(0), cells.rows(slice(1, None))
    if options.header is not None or not len(body) or len(first) > 3 or not all(map(INTEGER.fullmatch, first)):
        return None
    n, m, ids = int(first[0]), int(first[-1]), np.unique(body.codes[:, :2])
    counts_rows = m > 0 and len(body) in (m, 2 * m, m / 2)
    if len(first) != body.widths[-1]:
        return n if counts_rows or (len(first) == 1 and n >= len(ids)) else None
    if len(first) == 3:
        return n if first[0] == first[1] and len(body) == m > 1 and n >= len(ids) else None
    is_an_id = [code in ids for code in cells.codes[0, :2]]
    too_long_for_chance = 20
    if counts_rows and n == len(ids) and (len(body) >= too_long_for_chance or not is_an_id[1]):
        return n
    exact = len(body) == m and n >= len(ids)
    if exact and not is_an_id[1] and m > n:
        return n
    if exact or (n == len(ids) and not is_an_id[1] and m > n + 1):
        raise cells.fault(0, f"may be a pair, or the numbers of vertices and pairs; {_SETTLE}")
    return None


def _ids(words: Array, codes: Array) -> Array:
    """Ids as integers if that loses nothing, and otherwise as they are written."""
    used, inverse = np.unique(codes, return_inverse=True)
    names = words[used]
    if all(map(INTEGER.fullmatch, names)):
        names = names.astype(np.int64)
    elif all(_WHOLE_FLOAT.fullmatch(x) or INTEGER.fullmatch(x) for x in names):
        values = names.astype(float)
        if (values % 1 == 0).all() and abs(values).max() < 2**53:
            names = values.astype(np.int64)
    return np.asarray(names[inverse].reshape(codes.shape))


def _check_widths(cells: Cells, width: int) -> None:
    if (long := cells.widths > width).any():
        advice = "; quote ids that hold the delimiter, or set delimiter="
        raise cells.fault(long.argmax(), f"has {cells.widths[long.argmax()]} fields, not {width}{advice}")


def read_pairs(cells: Cells, names: list[str] | None, options: Options) -> Entries:
    size = _stated_size(cells, options)
    if size is not None:
        cells = cells.rows(slice(1, None))
    if _is_header(cells, options):
        header = cells.row(0)
        cells = cells.rows((cells.codes != cells.codes[0]).any(axis=1))  # files that were joined repeat it
        if not all(map(looks_numeric, header)):
            row_names = len(cells) and named_ends(header) and (cells.widths == len(header) + 1).all()
            numbered = row_names and len(np.unique(cells.codes[:, 0])) == len(cells) and cells.row(0)[0] == "1"
            names = ["", *header] if numbered else header  # R writes row numbers without a heading
    width = len(names) if names else max(2, int(np.bincount(cells.widths, minlength=1).argmax()))
    if not names and width == 2 and cells.widths.max(initial=0) == 3:
        width = 3  # so that the rows without a weight are the ones reported
    _check_widths(cells, width)
    numeric = [cells.numeric_share(i) > 0 for i in range(width)]
    titles: list[Any] = names or list(range(width))
    u, v, w = picked = pick_columns(titles, numeric, options.source, options.target, options.weight)
    if (empty := (cells.codes[:, [*u, *v]] == 0).any(axis=1)).any():
        raise cells.fault(empty.argmax(), "lacks one of its two ids; mend or remove it, or set skip_rows=")
    weights = None if w is None else cells.numbers(w, options.decimal, "; mend it, or choose the column with weight=")
    guessed = not names and options.weight is None and weights is not None
    split_decimals = width == 4 and cells.delimiter == "," and 2 * np.sum(weights == 0) > len(cells)
    if guessed and (width > 4 or split_decimals):
        raise cells.fault(0, f"has {width} fields; choose with weight=, or set format='matrix'")
    return replace(_entries(cells, u, v, weights, size, options), columns=picked.named(titles))


def _entries(
    cells: Cells, u: tuple[int, ...], v: tuple[int, ...], weights: Array | None, size: int | None, options: Options
) -> Entries:
    if options.bipartite:
        sources, targets = (spanning_ids([_ids(cells.words, cells.codes[:, i]) for i in end]) for end in (u, v))
        return edge_entries(sources, targets, weights, True)
    parts = [_ids(cells.words, cells.codes[:, [i, j]]) for i, j in zip(u, v, strict=True)]
    ids = np.column_stack([spanning_ids([part[:, end] for part in parts]) for end in (0, 1)])
    isolated: Array = np.arange(0)
    if size is not None and ids.dtype.kind == "i" and ids.size and size != len(cells):
        first = int(ids.min() > 0)
        if ids.min() >= 0 and ids.max() < first + size:
            check_size(size, options.memory_limit)
            isolated = np.arange(first, first + size)
    return edge_entries(ids[:, 0], ids[:, 1], weights, False, isolated)
