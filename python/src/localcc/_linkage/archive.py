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

from .._engine import Progress
from .._log import SubsolverStats
from .._names import name_array
from .._objectives import Convex, TopK
from .._output import write_atomically
from .._stored import FORMAT, check_format, newer_format
from .._types import Array
from .result import Entities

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


def save(result: Entities, path: Any) -> None:
    arrays: dict[str, Any] = {}
    header = json.dumps(_encode(result.__getstate__(), arrays))
    contents = path if hasattr(path, "write") else io.BytesIO()
    np.savez(contents, localcc=np.frombuffer(header.encode(), np.uint8), **arrays)
    if contents is not path:
        write_atomically(Path(os.fsdecode(path)), contents.getbuffer())


def load(path: Any) -> Entities:
    """Open what :meth:`Entities.save` wrote, from a path or a binary file. It runs no code from the file."""
    try:
        with nullcontext(path) if hasattr(path, "read") else open(path, "rb") as file:
            arrays = np.load(file, allow_pickle=False)
            state = json.loads(arrays["localcc"].tobytes(), object_hook=lambda tagged: _decode(tagged, arrays))
        if state["_format"] <= FORMAT:
            return Entities(**check_format(state))
    except (ValueError, TypeError, LookupError, EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(f"{getattr(path, 'name', path)} is not a saved result of entities, or is damaged") from error
    raise newer_format(state["_format"])
