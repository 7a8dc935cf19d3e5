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
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from localcc._core.names import name_array
from localcc._core.objectives import Convex, TopK
from localcc._core.statistics import Progress, SubsolverStats
from localcc._core.types import Array
from localcc._core.writing import write_atomically

READ_ERRORS = (ValueError, TypeError, LookupError, EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error)


class _TextForm(NamedTuple):
    kind: type
    write: Callable[[Any], str]
    read: Callable[[str], Any]


# By tag, the types of ids and labels that JSON lacks. Here and below, a subclass comes before its base.
_TEXT_FORMS = {
    "uuid": _TextForm(uuid.UUID, str, uuid.UUID),
    "decimal": _TextForm(decimal.Decimal, str, decimal.Decimal),
    "bytes": _TextForm(bytes, bytes.hex, bytes.fromhex),
    "datetime": _TextForm(datetime.datetime, datetime.datetime.isoformat, datetime.datetime.fromisoformat),
    "date": _TextForm(datetime.date, datetime.date.isoformat, datetime.date.fromisoformat),
}
_NAMED_TUPLES: dict[str, Any] = {"progress": Progress, "stats": SubsolverStats}
_SEQUENCES: dict[str, type[Iterable[Any]]] = _NAMED_TUPLES | {"objects": np.ndarray, "tuple": tuple, "list": list}
_BUILDERS: dict[str, Any] = {"dict": dict, "objects": name_array, "tuple": tuple, "list": list, "top": TopK}


def _encode(value: Any, arrays: dict[str, Array]) -> Any:
    """A value for JSON. What JSON lacks becomes ``{tag: contents}``, and an array of numbers is added to ``arrays``."""
    import pandas as pd

    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    if value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, np.ndarray) and value.dtype != object:
        name = f"array{len(arrays)}"
        arrays[name] = value
        return {"array": name}
    if isinstance(value, dict):
        return {"dict": [[key, _encode(item, arrays)] for key, item in value.items()]}
    if isinstance(value, TopK):
        return {"top": int(value.k)}
    if isinstance(value, Convex):
        return "convex"  # its functions cannot be saved, so an update asks for them again
    for tag, kind in _SEQUENCES.items():
        if isinstance(value, kind):
            return {tag: [_encode(item, arrays) for item in value]}
    for tag, form in _TEXT_FORMS.items():
        if isinstance(value, form.kind):
            return {tag: form.write(value)}
    raise TypeError(f"cannot save {value!r:.80} without pickle; use numbers, strings or tuples as ids and labels")


def _decode(tagged: dict[str, Any], arrays: Any) -> Any:
    """The reverse of _encode for one ``{tag: contents}``, whose contents are already decoded."""
    ((tag, contents),) = tagged.items()
    if tag == "array":
        return arrays[contents]
    if tag in _TEXT_FORMS:
        return _TEXT_FORMS[tag].read(contents)
    if tag in _NAMED_TUPLES:
        return _NAMED_TUPLES[tag](*contents)
    return _BUILDERS[tag](contents)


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
