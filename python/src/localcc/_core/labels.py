"""The user's labels, of any type, as the engine's numbers."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .names import is_series, name_array, positions_in, take_or
from .types import Array
from .vertices import Vertices

NO_LABEL = np.iinfo(np.int32).min  # the engine's NoLabel


def is_side_pair(value: Any) -> bool:
    """Whether this is (values for the rows, values for the columns)."""
    return isinstance(value, tuple) and len(value) == 2 and all(np.ndim(part) == 1 for part in value)


def for_all_vertices(values: Any, vertices: Vertices, option: str, **rules: Any) -> Any:
    """One value for each vertex.

    A bipartite graph's values may come as (for the rows, for the columns). Any other form goes to
    ``Vertices.in_order``, with ``rules`` as its keywords.
    """
    if not (vertices.bipartite and is_side_pair(values)):
        return vertices.in_order(values, range(len(vertices)), option, **rules)
    lengths = tuple(map(len, values))
    if lengths != vertices.shape:
        raise ValueError(f"{option} has {lengths} row and column labels, but the shape is {vertices.shape}")
    rows, columns = map(_as_array, values)
    return np.concatenate([rows, columns], dtype=None if rows.dtype.kind == columns.dtype.kind else object)


def _as_array(labels: Any) -> Array:
    # numpy would turn a NaN among words into the word "nan", and 1 into "1".
    if isinstance(labels, list | tuple) and any(isinstance(label, str | tuple) for label in labels):
        return name_array(labels)
    if isinstance(labels, np.ma.MaskedArray) and labels.ndim == 1:
        return name_array(labels.tolist())
    return np.asarray(labels)


def label_codes(labels: Any, option: str) -> NDArray[np.int32]:
    """Number labels, so that equal labels get equal numbers. Every vertex needs one."""
    array = np.asarray(labels)
    _check_flat(array, option)
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        position = int(np.argmin(np.isfinite(array)))
        raise ValueError(f"{option} is {array[position]} at position {position}; every vertex needs a label")
    if array.dtype.kind == "O":
        codes: dict[Any, int] = {}
        return np.array([codes.setdefault(label, len(codes)) for label in array], dtype=np.int32)
    return np.unique(array, return_inverse=True)[1].astype(np.int32)


def partial_label_codes(labels: Any, option: str) -> NDArray[np.int32]:
    """Like label_codes, but None and NaN get NO_LABEL."""
    array = _as_array(labels)
    _check_flat(array, option)
    codes, _ = factorize_labels(array, option)
    return with_no_label(codes)


def factorize_labels(labels: Array, option: str) -> tuple[Array, Array]:
    """A code for each label, which is -1 for None and NaN, and the distinct labels in order of first appearance."""
    pandas = sys.modules.get("pandas")  # it is quicker on many labels, but importing it takes a third of a second
    try:
        codes, distinct = pandas.factorize(labels) if pandas else _factorize(labels.tolist())
    except TypeError as error:
        raise TypeError(f"{option} must hold labels such as numbers or words: {error}") from None
    return codes, distinct


def _factorize(labels: list[Any]) -> tuple[Array, Array]:
    code_of: dict[Any, int] = {}
    is_missing = (label is None or label != label for label in labels)  # only NaN differs from itself
    pairs = zip(labels, is_missing, strict=True)
    codes = [-1 if missing else code_of.setdefault(label, len(code_of)) for label, missing in pairs]
    return np.array(codes, dtype=np.intp), name_array(code_of)


def with_no_label(codes: Array) -> NDArray[np.int32]:
    """Replace the -1 by which pandas marks a missing label."""
    return np.where(codes < 0, NO_LABEL, codes).astype(np.int32)


def _check_flat(labels: Array, option: str) -> None:
    if labels.ndim != 1:
        raise ValueError(f"{option} must be one label per vertex, got shape {labels.shape}")


def start_labels(init: Any, vertices: Vertices) -> Any:
    """The labels of ``init``, if it is a result, and otherwise ``init`` itself.

    A result for other vertices is matched to these by name, and a new vertex gets NaN. If that makes no sense,
    its labels are returned as they are, and the engine refuses them unless their number fits.
    """
    if not hasattr(init, "labels") or isinstance(init, Mapping) or is_series(init):
        return init
    earlier = getattr(init, "_vertices", None)
    if earlier is None or earlier.bipartite != vertices.bipartite:
        return init.labels
    both_named = earlier.names is not None and vertices.names is not None
    if earlier.shape == vertices.shape and not both_named:
        return init.labels
    if earlier.names is None and any(np.greater(earlier.shape, vertices.shape)):
        return init.labels  # a matrix has shrunk, and nothing says which vertices it lost
    labels = np.full(len(vertices), np.nan)
    for side in vertices.sides:
        before = earlier.slice_of(side)
        now = vertices.slice_of(side)
        positions = positions_in(earlier.shown[before], vertices.shown[now])
        labels[now] = take_or(init.labels[before], positions, np.nan)
    return init.labels if np.isnan(labels).all() else labels
