"""A table that is a matrix, with or without labels."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from localcc._core.types import Floats
from localcc._inputs.columns import (
    SAMPLE_ROWS,
    WIDEST_SCORED_LIST,
    may_name_ends,
    names_pairs,
    names_weights,
    position_of,
    usual_ends,
)
from localcc._inputs.entries import Entries
from localcc._inputs.matrix_frames import frame_entries

from .cells import Cells, looks_numeric
from .options import Options

WIDEST_PAIR_LIST = 4  # source, target, weight and time
TOTALS = ("total", "totals", "grand total", "sum", "all")
_SETTLE = "may start a matrix or a list of pairs; set format='matrix' or format='edges'"


def _symmetric(cells: Cells) -> bool:
    return bool((cells.codes == cells.codes.T).all())


def _has_ids_then_weights(body: Cells, is_named: bool) -> bool:
    """After the row labels: two columns of integers that are not just marks, and fitting names or then fractions."""
    ids, rest = (body.words[np.unique(body.codes[:SAMPLE_ROWS, part])] for part in (slice(1, 3), slice(3, None)))
    return len(ids) > 2 and all(map(str.isdigit, ids)) and (is_named or not all(map(str.isdigit, rest)))


def is_matrix(cells: Cells, options: Options) -> bool:
    first, (height, width) = cells.row(0), cells.codes.shape
    if options.true_values is not None or options.drop:
        return True
    if usual_ends(first) or options.source is not None or options.weight is not None or height < 2:
        return False
    body = cells.rows(slice(1, None))
    labels = cells.words[body.codes[:, 0]]
    same_labels = height == width > 2 and sorted(labels) == sorted(first[-len(labels) :]) == sorted(set(labels))
    if same_labels and (width > WIDEST_PAIR_LIST or not all(map(looks_numeric, first))):
        return True
    numbers = all(body.numeric_share(i) > 0.5 for i in range(1, min(width, 20)))
    if numbers and height - 1 == width > 2 and not looks_numeric(first[-1]) and _symmetric(body):
        return True  # names above the columns, and none beside the rows
    is_numbered = all(map(looks_numeric, labels[:SAMPLE_ROWS]))
    if names_pairs(first) and (is_numbered or first[0] or _has_ids_then_weights(body, True)):
        return False
    is_scored = width <= WIDEST_SCORED_LIST and any(map(names_weights, first))
    if not first[0] and numbers and width > 2:
        if is_numbered and (width <= WIDEST_PAIR_LIST or is_scored):  # or a saved index
            if _has_ids_then_weights(body, is_scored or may_name_ends(first)):
                return False
            raise cells.fault(0, _SETTLE)
        return True
    if width > WIDEST_PAIR_LIST:
        is_named = is_scored or (
            width <= WIDEST_SCORED_LIST and may_name_ends(first) and _has_ids_then_weights(body, True)
        )
        if is_numbered and is_named:
            raise cells.fault(0, _SETTLE)
        if body.numeric_share(0) == body.numeric_share(1) == 0 and len(np.unique(body.codes[:, 1])) > 3:
            return False
        binary = set(cells.words[np.unique(body.codes)]) <= {"0", "1"}
        if numbers and (
            height == width or binary or (len(set(labels)) == len(labels) and not looks_numeric(first[-1]))
        ):
            return True
        raise cells.fault(0, f"{_SETTLE}; a table of attributes may also need drop= or true_values=")
    if width > 2 and ((height == width and _symmetric(cells)) or set(cells.words) <= {"", "0", "1"}):
        raise cells.fault(0, _SETTLE)
    return False


def _is_value(cell: str) -> bool:
    return looks_numeric(cell) or cell.lower() in ("", "nan", "na")


def _labels(words: list[str]) -> list[Any]:
    """Number repeats as pandas does, and read plain integers as such."""
    seen: Counter[str] = Counter()
    unique = []
    for word in words:
        unique.append(f"{word}.{seen[word]}" if seen[word] else word)
        seen[word] += 1
    return [int(x) for x in unique] if all(x.isascii() and x.isdigit() and str(int(x)) == x for x in unique) else unique


def _without_totals(values: Floats, names: list[Any]) -> tuple[Floats, list[Any]]:
    """Drop a last row that is named as the sum of the others, and is."""
    named = len(names) > 1 and str(names[-1]).lower() in TOTALS
    return (values[:-1], names[:-1]) if named and np.allclose(values[:-1].sum(axis=0), values[-1]) else (values, names)


def read_matrix(cells: Cells, options: Options) -> Entries:
    first, (height, width) = cells.row(0), cells.codes.shape
    body = cells.rows(slice(1, None))
    short_header = height > 1 and len(first) == width - 1 and bool((body.widths == width).all())
    header = options.header
    if header is None:
        marked = options.true_values is not None and not set(first) & set(options.true_values)
        words = options.true_values is None and not all(map(_is_value, first[1:]))
        labelled_square = (
            height == width > 2 and first[1:] == list(cells.words[body.codes[:, 0]]) and not looks_numeric(first[0])
        )
        header = not first[0] or short_header or marked or words or labelled_square
    names = [*[""] * short_header, *first] if header else [str(i) for i in range(width)]
    cells = body if header else cells
    if not len(cells):
        raise ValueError("the matrix has a header but no rows")
    if (long := cells.widths > len(names)).any():
        raise cells.fault(long.argmax(), f"has more fields than the header's {len(names)}")
    dropped = {position_of(column, names, "drop") for column in options.drop}
    corner = cells.words[cells.codes[:, 0]]
    text = not all(map(_is_value, corner)) and not set(corner) & set(options.true_values or ())
    labelled = 0 not in dropped and (text or not names[0] or (header and set(corner) == set(names[1:])))
    kept = [i for i in range(labelled, len(names)) if i not in dropped]
    if options.true_values is None:
        values = cells.weights(kept, options, "; fill it with 0, or set true_values= or drop=")
    else:
        values = np.isin(cells.words, list(options.true_values))[cells.codes[:, kept]].astype(float)
    rows = _labels(list(corner)) if labelled else list(range(len(values)))
    columns = _labels([names[i] for i in kept]) if header else list(range(len(kept)))
    values, rows = _without_totals(values, rows)
    values, columns = _without_totals(values.T, columns)
    values, bipartite = values.T, options.bipartite
    if bipartite is None:
        shared = len({str(name).casefold() for name in rows} & {str(name).casefold() for name in columns})
        bipartite = len(rows) != len(columns) or (labelled and header and set(rows) != set(columns))
        if bipartite and labelled and header and isinstance(rows[0], str) and shared > max(len(rows), len(columns)) / 2:
            odd = next(iter(sorted(set(rows) ^ set(columns))))
            raise ValueError(f"rows and columns share most names, but not {odd!r}; mend that, or set bipartite=True")
    if not bipartite and labelled and not header:
        columns = rows[: len(columns)] + columns[len(rows) :]
    return frame_entries(pd.DataFrame(values, rows, columns), bipartite, options.memory_limit)
