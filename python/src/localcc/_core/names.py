"""Arrays of the user's names for vertices, which may be of any hashable type."""

from __future__ import annotations

import numbers
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .types import Array


def name_array(names: Iterable[Any]) -> Array:
    """One entry per name. ``np.array`` would make a matrix of tuples, and text of mixed types."""
    return np.fromiter(names, dtype=object)


def sorted_order(names: Array) -> Array:
    """The positions of the names in ascending order. Those of different types go by type."""
    if names.dtype != object:
        return np.argsort(names, kind="stable")
    keys: list[Any] = names.tolist()
    if not all(type(name) is str for name in keys):
        keys = [_sort_key(name) for name in keys]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.intp)


def _sort_key(name: Any) -> tuple[int, Any]:
    """Numbers, then text, then tuples, then anything else."""
    if isinstance(name, str):
        return 1, name
    if isinstance(name, tuple):
        return 2, tuple(map(_sort_key, name))
    if isinstance(name, numbers.Real):
        return 0, name
    return 3, repr(name)


def positions_in(names: Array, wanted: Array) -> Array:
    """The position of each wanted name among distinct names, or -1."""
    if not len(names) or not len(wanted):
        return np.full(len(wanted), -1)
    if names.dtype == wanted.dtype:
        if names.dtype != object and np.array_equal(names[: len(wanted)], wanted):
            return np.arange(len(wanted))  # the usual case in an update, and it needs no hashing
    elif names.dtype.kind != wanted.dtype.kind:  # numpy would compare signed and unsigned integers as floats
        names, wanted = name_array(names.tolist()), name_array(wanted.tolist())

    pandas = sys.modules.get("pandas")  # it is quicker on many names, but importing it takes a third of a second
    if pandas is None:
        position_of = dict(zip(names.tolist(), range(len(names)), strict=True))
        return np.array([position_of.get(name, -1) for name in wanted.tolist()])

    def as_index(array: Array) -> Any:
        dtype = object if array.dtype.kind == "U" else array.dtype
        return pandas.Index(array, dtype=dtype, tupleize_cols=False)

    return np.asarray(as_index(names).get_indexer(as_index(wanted)))


def take_or(values: Array, positions: Array, default: Any) -> Array:
    """``values[positions]``, but the default where a position is -1, as from positions_in."""
    return np.append(values, default)[positions]


def check_unique(names: Sequence[Any], what: str) -> None:
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise ValueError(f"{count} {what} are named {name!r}; names must be unique")


def is_series(values: Any) -> bool:
    """Whether this is a pandas Series or the like, without importing pandas."""
    return hasattr(values, "index") and hasattr(values, "items")
