"""Ids of any type as the numbers 0 to n - 1."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from localcc._core.names import name_array, sorted_order
from localcc._core.types import Array

from .ids import check_one_spelling, warn_of_lookalikes


class NumberedIds(NamedTuple):
    """The distinct ids, and the position among them of each source, target and extra id."""

    names: Array
    sources: Array
    targets: Array
    extra: Array


def factorize_ids(ids: Any, *, ascending: bool = False) -> tuple[Array, Array]:
    """A code for each id, and the distinct ids.

    Integers are always in ascending order, and other ids by default in order of first appearance.
    """
    import pandas as pd

    are_integers = ids.dtype.kind in "iu"
    codes, names = pd.factorize(ids, sort=are_integers)
    if are_integers:
        return codes, np.asarray(names)
    names = name_array(names)
    check_one_spelling(names)
    warn_of_lookalikes(names)
    if ascending:
        order = sorted_order(names)
        return np.argsort(order)[codes], names[order]
    return codes, names


def number_ids(sources: Array, targets: Array, extra: Any, *, ascending: bool = False) -> NumberedIds:
    """Number the ends of some pairs together with extra ids, which count as appearing first."""
    parts = [np.asarray(part) for part in (sources, targets, extra)]
    filled = [part for part in parts if len(part)] or parts[:1]  # the type of an empty part means nothing
    dtype = _common_dtype(filled)
    if dtype.kind in "iu" and len(filled[0]):
        least = min(int(part.min()) for part in filled)
        most = max(int(part.max()) for part in filled)
        count = sum(map(len, filled))
        if _is_compact(least, most, count):
            if least > 0 and _is_compact(0, most, count):
                least = 0  # which saves a subtraction
            return _number_compact([part.astype(dtype, copy=False) for part in parts], least, most)

    # Each source is next to its target, so that ids first appear in the order of the rows.
    at_extra = slice(len(extra))
    at_sources = slice(len(extra), None, 2)
    at_targets = slice(len(extra) + 1, None, 2)
    ids = np.empty(len(extra) + 2 * len(sources), dtype)
    ids[at_extra] = extra
    ids[at_sources] = sources
    ids[at_targets] = targets
    codes, names = factorize_ids(ids, ascending=ascending)
    return NumberedIds(names, codes[at_sources].astype(np.int32), codes[at_targets].astype(np.int32), codes[at_extra])


def _common_dtype(parts: list[Array]) -> np.dtype[Any]:
    """A type that changes no id. numpy's own choice would make floats of int64 with uint64, or text of numbers."""
    are_alike = all(part.dtype == parts[0].dtype for part in parts)
    are_integers = all(part.dtype.kind in "iu" for part in parts) and np.result_type(*parts).kind in "iu"
    return np.result_type(*parts) if are_alike or are_integers else np.dtype(object)


def _is_compact(least: int, most: int, count: int) -> bool:
    """Whether a table over the range from least to most takes no more memory than the ``count`` ids themselves."""
    return most - least < min(2 * count, 2**31 - 1) and most < 2**63


def _number_compact(parts: list[Array], least: int, most: int) -> NumberedIds:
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
    names = (np.flatnonzero(occurs) + least).astype(parts[0].dtype)
    return NumberedIds(names, *codes)
