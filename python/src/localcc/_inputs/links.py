"""The pairs of vertices in must_link and cannot_link."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from localcc._core.types import Array
from localcc._core.vertices import Vertices

from .frames import in_pandas


def link_positions(pairs: Any, vertices: Vertices, option: str) -> Array:
    """Pairs of names, in a list or a table, as an int32 array with the two positions in each row."""
    pairs = in_pandas(pairs)
    if hasattr(pairs, "itertuples"):
        pairs = pairs.itertuples(index=False)
    if not isinstance(pairs, Iterable):
        raise TypeError(f"{option} must be pairs of vertices, got {pairs!r}")
    positions = []
    for pair in pairs:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise ValueError(f"{option} must be pairs of vertices, such as [(0, 1)]; it has {pair!r}")
        positions.append([vertices.find(name, option) for name in pair])
    return np.array(positions, dtype=np.int32).reshape(-1, 2)
