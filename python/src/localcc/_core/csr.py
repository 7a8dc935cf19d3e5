"""Sparse matrices as three plain arrays, in compressed sparse row form."""

from __future__ import annotations

import itertools

import numpy as np

from .types import Array

Triangle = tuple[Array, Array, Array]


def as_listed(pairs: Triangle) -> Triangle:
    """A dense graph comes without targets, as each row has the last so many vertices. Its zeros are no pairs."""
    offsets, targets, values = pairs
    if len(targets) == len(values) or not len(values):
        return pairs
    n = len(offsets) - 1
    rows = [np.flatnonzero(values[start:end]) + (n - (end - start)) for start, end in itertools.pairwise(offsets)]
    return np.cumsum([0, *map(len, rows)]), np.concatenate(rows, dtype=np.int32), values[values != 0]


def row_indices(offsets: Array) -> Array:
    return np.repeat(np.arange(len(offsets) - 1, dtype=np.int32), np.diff(offsets))
