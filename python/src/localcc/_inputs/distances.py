"""Distances: their condensed form, and how to tell that weights are some."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from localcc._backend.memory import check_memory
from localcc._core.checks import as_floats
from localcc._core.types import Array

from .columns import names_distances

# Three similarities often keep the triangle inequality by chance, and those of forty points hardly ever.
_FEWEST_POINTS, _POINTS_CHECKED = 4, 40
_ROUNDING = 1e-6  # of single precision


def condensed_size(vector: Array) -> int | None:
    """The number of points that have so many pairs, if this is a vector."""
    n = (1 + math.isqrt(1 + 8 * vector.size)) // 2
    return n if vector.ndim == 1 and n * (n - 1) == 2 * vector.size > 0 else None


def square_form(vector: Array, n: int, memory_limit: int | None) -> Array:
    from scipy.spatial.distance import squareform

    check_memory(
        8 * n * n, memory_limit, f"the square form of the distances of {n} points", "pass the near pairs alone"
    )
    return np.asarray(squareform(as_floats(vector, "the distances")))


def look_like_distances(buffers: Mapping[str, Array], n_vertices: int, columns: Sequence[str]) -> bool:
    """By the name of their column, or as a dense square matrix that keeps the triangle inequality."""
    if (weights := buffers.get("weights")) is None:
        return False
    if columns:
        return names_distances(columns[2]) and not (weights < 0).any()
    if "targets" in buffers or n_vertices < _FEWEST_POINTS or weights.size != n_vertices**2:
        return False
    chosen = np.unique(np.linspace(0, n_vertices - 1, _POINTS_CHECKED, dtype=int))
    sample = weights.reshape(n_vertices, n_vertices)[np.ix_(chosen, chosen)]
    sample = np.maximum(sample, sample.T) / 2  # so that no sum overflows
    apart = sample[np.triu_indices(len(chosen), 1)]
    # Numbers within a factor of two of each other keep the inequality whatever they are, and so can marks of 0 and 1.
    if sample.diagonal().any() or not apart.max() > 2 * apart.min() >= 0 or len(np.unique(apart)) < 3:
        return False
    return bool((sample / (1 + _ROUNDING) <= (sample[:, :, None] + sample).min(axis=1)).all())
