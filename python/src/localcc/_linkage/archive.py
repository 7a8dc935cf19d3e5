"""Entities as a file: numpy's zip of arrays, with one of them a JSON header, and nothing pickled."""

from __future__ import annotations

import datetime
import decimal
import io
import json
import os
import uuid
import zipfile
import zlib
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from localcc._core.names import name_array
from localcc._core.objectives import Convex, TopK
from localcc._core.statistics import Progress, SubsolverStats
from localcc._core.types import Array
from localcc._core.writing import write_atomically

READ_ERRORS = (ValueError, TypeError, LookupError, EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error)

# The ids and labels that JSON lacks. A subclass comes before its base.
_AS_TEXT: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Any]]] = {
    "uuid": (uuid.UUID, str, uuid.UUID),
    "decimal": (decimal.Decimal, str, decimal.Decimal),
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "datetime": (datetime.datetime, datetime.datetime.isoformat, datetime.datetime.fromisoformat),
    "date": (datetime.date, datetime.date.isoformat, datetime.date.fromisoformat),
}
_ROWS: dict[str, Any] = {"progress": Progress, "stats": SubsolverStats}
_SEQUENCES = _ROWS | {"objects": np.ndarray, "tuple": tuple, "list": list}


def _encode(value: Any, arrays: dict[str, Array]) -> Any:
    """A value as JSON, in which an object is one tag and its contents. Arrays of numbers go to arrays."""
    import pandas as pd

    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    if value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, np.ndarray) and value.dtype != object:
        arrays[name := f"array{len(arrays)}"] = value
        return {"array": name}
    if isinstance(value, dict):
        return {"dict": [[key, _encode(item, arrays)] for key, item in value.items()]}
    if isinstance(value, TopK | Convex):
        return {"top": int(value.k)} if isinstance(value, TopK) else "convex"
    if tag := next((tag for tag, kind in _SEQUENCES.items() if isinstance(value, kind)), ""):
        return {tag: [_encode(item, arrays) for item in value]}
    for tag, (kind, write, _) in _AS_TEXT.items():
        if isinstance(value, kind):
            return {tag: write(value)}
    raise TypeError(f"cannot save {value!r:.80} without pickle; use numbers, strings or tuples as ids and labels")


def _decode(tagged: dict[str, Any], arrays: Any) -> Any:
    ((tag, contents),) = tagged.items()
    if tag == "array":
        return arrays[contents]
    if tag in _AS_TEXT:
        return _AS_TEXT[tag][2](contents)
    if tag in _ROWS:
        return _ROWS[tag](*contents)
    makers: dict[str, Any] = {"dict": dict, "objects": name_array, "tuple": tuple, "list": list, "top": TopK}
    return makers[tag](contents)


def write_state(state: dict[str, Any], path: Any) -> None:
    """Write the fields of a result to a path or a binary file."""
    arrays: dict[str, Any] = {}
    header = json.dumps(_encode(state, arrays))
    contents = path if hasattr(path, "write") else io.BytesIO()
    np.savez(contents, localcc=np.frombuffer(header.encode(), np.uint8), **arrays)
    if contents is not path:
        write_atomically(Path(os.fsdecode(path)), contents.getbuffer())


def read_state(path: Any) -> Any:
    """The reverse of write_state. Any other file raises one of READ_ERRORS."""
    with nullcontext(path) if hasattr(path, "read") else open(path, "rb") as file:
        arrays = np.load(file, allow_pickle=False)
        return json.loads(arrays["localcc"].tobytes(), object_hook=lambda tagged: _decode(tagged, arrays))
