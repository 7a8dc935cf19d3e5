"""The user's names for vertices, and the options that refer to them."""

from __future__ import annotations

import numbers
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .types import Array


def name_array(names: Iterable[Any]) -> Array:
    """One entry per name, even if the names are tuples."""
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
    if isinstance(name, str):
        return 1, name
    if isinstance(name, tuple):
        return 2, tuple(map(_sort_key, name))
    return (0, name) if isinstance(name, numbers.Real) else (3, repr(name))


def is_compact(least: int, most: int, count: int) -> bool:
    """Whether a table over a range of integers takes no more memory than so many of them do."""
    return most - least < min(2 * count, 2**31 - 1) and most < 2**63


def positions_in(names: Array, wanted: Array) -> Array:
    """The position of each wanted id among distinct names, or -1."""
    import pandas as pd

    if not len(names) or not len(wanted):
        return np.full(len(wanted), -1)
    if names.dtype == wanted.dtype:
        if names.dtype != object and np.array_equal(names[: len(wanted)], wanted):
            return np.arange(len(wanted))
    elif names.dtype.kind != wanted.dtype.kind:  # numpy would compare signed and unsigned integers as floats
        names, wanted = name_array(names.tolist()), name_array(wanted.tolist())
    known, sought = (
        pd.Index(ids, dtype=ids.dtype if ids.dtype.kind != "U" else object, tupleize_cols=False)
        for ids in (names, wanted)
    )
    return np.asarray(known.get_indexer(sought))


def check_unique(names: Sequence[Any], what: str) -> None:
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise ValueError(f"{count} {what} are named {name!r}; names must be unique")


def is_series(values: Any) -> bool:
    return hasattr(values, "index") and hasattr(values, "items")
