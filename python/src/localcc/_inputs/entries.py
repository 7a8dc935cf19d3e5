"""Entries: the one form that every input is brought to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from localcc._backend.memory import check_memory
from localcc._core.checks import as_floats, check_choice
from localcc._core.types import Array
from localcc._core.vertices import Vertices

SYMMETRIZE = (None, "sum", "mean", "max", "min")
NAN_POLICIES = (None, "raise", "omit")
MAX_VERTICES = 2**31 - 2
BYTES_PER_VERTEX = 400  # as in the engine


@dataclass(frozen=True, eq=False)
class Entries:
    """A graph as the engine reads it: a dense or CSR matrix, or a list of pairs."""

    vertices: Vertices
    buffers: dict[str, Array]
    directed: bool = True
    symmetrize: str | None = None
    columns: tuple[str, ...] = ()  # of a table: the names of the source, the target and the weight
    distances: bool | None = None  # None if nobody has said
    omit_nan: bool = False
    counts_zeros: bool = False  # whether the format takes a pair of weight 0 for an edge


def listed_entries(
    vertices: Vertices, sources: Array, targets: Array, weights: Array | None, directed: bool = False
) -> Entries:
    buffers: dict[str, Array] = {"sources": sources.astype(np.int32), "targets": targets.astype(np.int32)}
    if weights is not None:
        buffers["weights"] = as_floats(weights, "the weights")
    return Entries(vertices, buffers, directed)


def check_vertex_count(n_vertices: int, memory_limit: int | None) -> None:
    """Refuse a graph before anything is allocated for each of its vertices."""
    check_memory(
        n_vertices * BYTES_PER_VERTEX, memory_limit, f"a graph of {n_vertices} vertices", "number them without gaps"
    )
    if n_vertices > MAX_VERTICES:
        raise ValueError(f"a graph has at most {MAX_VERTICES} vertices, got {n_vertices}")


def omits_nan(nan_policy: str | None, *, default: bool = False) -> bool:
    check_choice(nan_policy, "nan_policy", NAN_POLICIES)
    return default if nan_policy is None else nan_policy == "omit"
