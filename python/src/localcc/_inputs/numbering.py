"""Ids of any type as the numbers 0 to n - 1."""

from __future__ import annotations

from typing import Any

import numpy as np

from localcc._core.names import is_compact, name_array, sorted_order
from localcc._core.types import Array

from .ids import check_one_spelling, warn_of_lookalikes


def factorize_ids(ids: Any, ascending: bool = False) -> tuple[Array, Array]:
    """Integer ids go in ascending order, and any others in order of first appearance unless asked."""
    import pandas as pd

    codes, names = pd.factorize(ids, sort=ids.dtype.kind in "iu")
    if ids.dtype.kind in "iu":
        return codes, np.asarray(names)
    names = name_array(names)
    check_one_spelling(names)
    warn_of_lookalikes(names)
    if ascending:
        order = sorted_order(names)
        return np.argsort(order)[codes], names[order]
    return codes, names


def _number_compact(parts: list[Array], least: int, most: int) -> tuple[Array, list[Array]]:
    """Number integers through a table of their range, which is many times quicker than by hashing."""
    offsets = [part.astype(np.intp, copy=False) - least if least else part for part in parts]
    occurs = np.zeros(most - least + 1, bool)
    for part in offsets:
        occurs[part] = True
    if occurs.all():
        codes = [part.astype(np.int32) for part in offsets]
    else:
        rank = np.cumsum(occurs, dtype=np.int32) - np.int32(1)
        codes = [rank.take(part) for part in offsets]
    return (np.flatnonzero(occurs) + least).astype(parts[0].dtype), codes


def number_ids(
    sources: Array, targets: Array, extra: Any, ascending: bool = False
) -> tuple[Array, Array, Array, Array]:
    """The distinct ids, and the position among them of each source, target and extra id."""
    parts = [np.asarray(part) for part in (sources, targets, extra)]
    filled = [part for part in parts if len(part)] or parts[:1]
    same = all(part.dtype == filled[0].dtype for part in filled)
    integers = all(part.dtype.kind in "iu" for part in filled) and np.result_type(*filled).kind in "iu"
    kind = np.result_type(*filled) if same or integers else np.dtype(object)
    if integers and len(filled[0]):
        least, most = min(int(part.min()) for part in filled), max(int(part.max()) for part in filled)
        if is_compact(least, most, count := sum(map(len, filled))):
            least = 0 if least > 0 and is_compact(0, most, count) else least  # which saves a subtraction
            names, (u, v, first) = _number_compact([part.astype(kind, copy=False) for part in parts], least, most)
            return names, u, v, first
    ids = np.empty(len(extra) + 2 * len(sources), kind)
    ids[: len(extra)], ids[len(extra) :: 2], ids[len(extra) + 1 :: 2] = extra, sources, targets
    codes, names = factorize_ids(ids, ascending)
    first, u, v = codes[: len(extra)], codes[len(extra) :: 2], codes[len(extra) + 1 :: 2]
    return names, u.astype(np.int32), v.astype(np.int32), first
