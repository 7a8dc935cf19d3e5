"""The user's labels, of any type, as the engine's numbers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .names import is_series, name_array, positions_in
from .vertices import Vertices

NO_LABEL = np.iinfo(np.int32).min  # the engine's NoLabel


def is_side_pair(value: Any) -> bool:
    """Whether this is (values for the rows, values for the columns)."""
    return isinstance(value, tuple) and len(value) == 2 and all(np.ndim(part) == 1 for part in value)


def for_all_vertices(values: Any, vertices: Vertices, option: str, **how: Any) -> Any:
    """One value for each vertex, from a pair of sequences for two sides or as Vertices.in_order takes them."""
    if vertices.bipartite and is_side_pair(values):
        if (lengths := tuple(map(len, values))) != vertices.shape:
            raise ValueError(f"{option} has {lengths} row and column labels, but the shape is {vertices.shape}")
        rows, columns = map(_as_array, values)
        return np.concatenate([rows, columns], dtype=None if rows.dtype.kind == columns.dtype.kind else object)
    return vertices.in_order(values, range(len(vertices)), option, **how)


def _as_array(labels: Any) -> NDArray[Any]:
    # numpy would turn a NaN among words into the word "nan", and 1 into "1".
    if isinstance(labels, list | tuple) and any(isinstance(label, str | tuple) for label in labels):
        return name_array(labels)
    if isinstance(labels, np.ma.MaskedArray) and labels.ndim == 1:
        return name_array(labels.tolist())
    return np.asarray(labels)


def label_codes(labels: Any, option: str, *, partial: bool = False) -> NDArray[np.int32]:
    """Number labels, so that equal labels get equal numbers. If partial, None and NaN get NO_LABEL."""
    array = _as_array(labels) if partial else np.asarray(labels)
    if array.ndim != 1:
        raise ValueError(f"{option} must be one label per vertex, got shape {array.shape}")
    if partial:
        import pandas as pd

        try:
            codes = pd.factorize(array)[0]
        except TypeError as error:
            raise TypeError(f"{option} must hold labels such as numbers or words: {error}") from None
        return np.where(codes < 0, NO_LABEL, codes).astype(np.int32)
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        position = int(np.argmin(np.isfinite(array)))
        raise ValueError(f"{option} is {array[position]} at position {position}; every vertex needs a label")
    if array.dtype.kind == "O":
        numbers: dict[Any, int] = {}
        return np.array([numbers.setdefault(label, len(numbers)) for label in array], dtype=np.int32)
    return np.unique(array, return_inverse=True)[1].astype(np.int32)


def start_labels(init: Any, vertices: Vertices) -> Any:
    """The labels of init. A result for other vertices goes by name, and leaves the new ones out."""
    if not hasattr(init, "labels") or isinstance(init, Mapping) or is_series(init):
        return init
    earlier = getattr(init, "_vertices", None)
    if earlier is None or earlier.bipartite != vertices.bipartite:
        return init.labels
    is_as_large, both_named = earlier.shape == vertices.shape, earlier.names is not None and vertices.names is not None
    if is_as_large and not both_named:
        return init.labels
    labels = np.full(len(vertices), np.nan)
    for side in ("rows", "columns")[: 1 + vertices.bipartite]:
        before, now = (slice(span.start, span.stop) for span in (earlier.span(side), vertices.span(side)))
        labels[now] = np.append(init.labels[before], np.nan)[positions_in(earlier.shown[before], vertices.shown[now])]
    is_shrunk_matrix = earlier.names is None and any(np.greater(earlier.shape, vertices.shape))
    return init.labels if is_shrunk_matrix or np.isnan(labels).all() else labels
