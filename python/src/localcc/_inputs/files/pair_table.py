"""A table with one pair in each row."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from localcc._core.types import Array
from localcc._inputs.columns import SAMPLE_ROWS, Columns, Table, pick_columns, usual_ends
from localcc._inputs.edges import edge_entries
from localcc._inputs.entries import Entries, check_vertex_count
from localcc._inputs.signs import apply_signs
from localcc._inputs.tables import composite_ids

from .cells import Cells, looks_numeric
from .first_line import INTEGER, is_header, stated_size
from .matrix_table import TOTALS
from .options import Options

_WHOLE_FLOAT = re.compile(r"(0|[1-9][0-9]*)\.0+|[0-9](\.[0-9]+)?[eE]\+[01][0-9]")


def typed_ids(words: Array, codes: Array) -> Array:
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


def _has_row_names(header: list[str], cells: Cells) -> bool:
    """R and pandas may write row numbers without a heading, so that the header is one short."""
    if not len(cells) or (cells.widths != len(header) + 1).any() or len(np.unique(cells.codes[:, 0])) < len(cells):
        return False
    if cells.delimiter == ",":  # or the extra field is half of a number with a decimal comma
        return bool(usual_ends(header)) and cells.row(0)[0] == "1"
    return all(map(INTEGER.fullmatch, cells.words[cells.codes[:SAMPLE_ROWS, 0]]))


def _without_total(cells: Cells, options: Options) -> Cells:
    """Drop a last row that is named as the sum of the others, and is in its last column."""
    if len(cells) < 3 or cells.row(-1)[0].lower() not in TOTALS:
        return cells
    with suppress(ValueError):
        *values, total = cells.numbers(int(cells.widths[-1]) - 1, options.decimal)
        if np.isclose(sum(values), total):
            return cells.rows(slice(-1))
    return cells


def _table(cells: Cells, titles: list[Any]) -> Table:
    def column(codes: Array) -> pd.Series:
        return pd.Series(cells.words[codes], dtype=object).where(codes > 0)

    return Table(
        titles, lambda i: column(cells.codes[:SAMPLE_ROWS, i]), lambda i: column(cells.codes[:, i]), looks_numeric
    )


def read_pairs(cells: Cells, names: list[str] | None, options: Options) -> Entries:
    size = stated_size(cells, options)
    if size is not None:
        cells = cells.rows(slice(1, None))
    if is_header(cells, options):
        header = cells.row(0)
        if all(looks_numeric(word) for word in header if word) and header[0]:  # counts, or the columns' numbers
            cells = cells.rows(slice(1, None))
        else:
            cells = cells.rows((cells.codes != cells.codes[0]).any(axis=1))  # files that were joined repeat it
            names = ["", *header] if _has_row_names(header, cells) else header
    cells = _without_total(cells, options)
    width = len(names) if names else max(2, int(np.bincount(cells.widths, minlength=1).argmax()))
    if not names and width == 2 and cells.widths.max(initial=0) == 3:
        width = 3  # so that the rows without a weight are the ones reported
    _check_widths(cells, width)
    table = _table(cells, names or list(range(width)))
    given = options.source, options.target, options.weight
    picked = pick_columns(table, *given, bipartite=options.bipartite, distances=options.distances)
    if (empty := (cells.codes[:, [*picked.source, *picked.target]] == 0).any(axis=1)).any():
        raise cells.fault(empty.argmax(), "lacks one of its two ids; mend or remove it, or set skip_rows=")
    weights = _weights(cells, picked, options)
    guessed = not names and options.weight is None and picked.weight == 2
    split_decimals = width == 4 and cells.delimiter == "," and 2 * np.sum(weights == 0) > len(cells)
    if guessed and (width > 4 or split_decimals):
        raise cells.fault(0, f"has {width} fields; choose with weight=, or set format='matrix'")
    entries = _entries(cells, picked.source, picked.target, weights, size, options)
    return replace(entries, columns=picked.named(table.names), distances=picked.distances or None)


def _weights(cells: Cells, picked: Columns, options: Options) -> Array | None:
    advice = "; mend it, or choose the column with weight="
    weights = None if picked.weight is None else cells.weights(picked.weight, options, advice)
    return weights if picked.sign is None else apply_signs(weights, cells.words[cells.codes[:, picked.sign]], "it")


def _entries(
    cells: Cells, u: tuple[int, ...], v: tuple[int, ...], weights: Array | None, size: int | None, options: Options
) -> Entries:
    if options.bipartite:
        sources, targets = (composite_ids([typed_ids(cells.words, cells.codes[:, i]) for i in end]) for end in (u, v))
        return edge_entries(sources, targets, weights, True)
    parts = [typed_ids(cells.words, cells.codes[:, [i, j]]) for i, j in zip(u, v, strict=True)]
    ids = np.column_stack([composite_ids([part[:, end] for part in parts]) for end in (0, 1)])
    isolated: Array = np.arange(0)
    if size is not None and ids.dtype.kind == "i" and ids.size and size != len(cells):
        first = int(ids.min() > 0)
        if ids.min() >= 0 and ids.max() < first + size:
            check_vertex_count(size, options.memory_limit)
            isolated = np.arange(first, first + size)
    return edge_entries(ids[:, 0], ids[:, 1], weights, False, isolated)
