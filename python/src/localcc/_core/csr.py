"""Sparse matrices as plain arrays in compressed sparse row form, so that results need no scipy."""

from __future__ import annotations

import itertools

import numpy as np

from .types import Array

# The offsets, columns and values of a symmetric matrix above its diagonal. The engine leaves out the values
# if all are 1, and the columns if the matrix is dense, as each row then ends with the last vertex and has no gaps.
Triangle = tuple[Array, Array, Array]


def as_sparse(triangle: Triangle) -> Triangle:
    """Give a dense triangle its columns, and drop its zeros. A sparse one is returned as it is."""
    offsets, columns, values = triangle
    if len(columns) == len(values) or not len(values):
        return triangle
    n = len(offsets) - 1
    columns_by_row = []
    for start, end in itertools.pairwise(offsets):
        first_column = n - (end - start)
        columns_by_row.append(np.flatnonzero(values[start:end]) + first_column)
    sparse_offsets = np.cumsum([0, *map(len, columns_by_row)])
    return sparse_offsets, np.concatenate(columns_by_row, dtype=np.int32), values[values != 0]


def row_indices(offsets: Array) -> Array:
    """The row of each entry."""
    return np.repeat(np.arange(len(offsets) - 1, dtype=np.int32), np.diff(offsets))
