"""JSON Lines, and the tables and graphs that pandas, polars and networkx write as one JSON value."""

from __future__ import annotations

import json
from collections.abc import Collection
from typing import Any

import pandas as pd

from localcc._backend.memory import check_memory
from localcc._inputs.columns import names_pairs
from localcc._inputs.entries import Entries

from .delegated import parsing
from .frames import read_frame
from .networks import read_node_link
from .options import Options

_BYTES_PER_CELL = 16  # as an object, and again in its final type


def _values(text: str) -> list[Any]:
    """Each value in turn. Python's own parser keeps every digit of an id, which that of pandas does not."""
    decoder, text, values, at = json.JSONDecoder(), text.rstrip(), [], 0
    while at < len(text):
        if text[at].isspace():
            at += 1
        else:
            value, at = decoder.raw_decode(text, at)
            values.append(value)
    return values


def _afford(parts: Collection[Any], options: Options) -> None:
    """Objects that have few keys in common make a far larger table than they are."""
    keys = set().union(*(part for part in parts if isinstance(part, dict)))
    check_memory(
        _BYTES_PER_CELL * len(keys) * len(parts), options.memory_limit, "its table", "give all rows the same keys"
    )


def _rows_frame(rows: list[Any], options: Options, columns: Any = None) -> pd.DataFrame:
    forms = {len(row) if isinstance(row, list) else type(row) for row in rows}
    if len(forms) > 1:
        raise ValueError("its rows must be all objects, or all arrays of one length")
    _afford(rows, options)
    frame = pd.DataFrame(rows, columns=columns)
    for name in frame.columns[frame.dtypes == "object"]:  # an array within a row is an id of several parts
        frame[name] = [tuple(value) if isinstance(value, list) else value for value in frame[name]]
    return frame


def _frame(value: Any, options: Options) -> pd.DataFrame:
    """One JSON value, in any orientation of pandas."""
    if isinstance(value, list):
        return _rows_frame(value if all(isinstance(row, list | dict) for row in value) else [value], options)
    if not any(isinstance(part, list | dict) for part in value.values()):
        return _rows_frame([value], options)
    if "data" in value and ("columns" in value or "schema" in value):
        frame = _rows_frame(value["data"], options, value.get("columns"))
        return frame.set_axis(value["index"]) if "index" in value else frame
    first = next(iter(value.values()))
    _afford(value.values(), options)
    if names_pairs(list(value)) or options.source in list(value):
        return pd.DataFrame(value)
    if isinstance(first, dict) and (names_pairs(list(first)) or options.source in list(first)):
        return _rows_frame(list(value.values()), options)
    if all(isinstance(part, dict) and part.keys() == value.keys() for part in value.values()):
        return pd.DataFrame(value)  # a matrix
    raise ValueError(f"the keys {list(value)!r:.80} name no pairs; if they are columns, set source= and target=")


def read_json(text: str, options: Options) -> Entries:
    with parsing("JSON"):
        values = _values(text)
        if not values or not isinstance(values[0], list | dict):
            raise ValueError("it must hold arrays or objects")
    first, *later = values
    if not later and isinstance(first, dict) and "nodes" in first:
        return read_node_link(first, options)
    with parsing("JSON"):
        frame = _rows_frame(values, options) if later else _frame(first, options)
    return read_frame(frame, options)
