"""numpy and scipy.sparse matrices as buffers for the engine."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._distances import condensed_size, square_form
from ._engine import afford
from ._names import Vertices
from ._types import Array, choice, floats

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
        buffers["weights"] = floats(weights, "the weights")
    return Entries(vertices, buffers, directed)


def check_size(n_vertices: int, memory_limit: int | None) -> None:
    """Refuse a graph before anything is allocated for each of its vertices."""
    afford(n_vertices * BYTES_PER_VERTEX, memory_limit, f"a graph of {n_vertices} vertices", "number them without gaps")
    if n_vertices > MAX_VERTICES:
        raise ValueError(f"a graph has at most {MAX_VERTICES} vertices, got {n_vertices}")


def is_sparse(data: Any) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(data))


def omits_nan(nan_policy: str | None, otherwise: bool = False) -> bool:
    return nan_policy == "omit" if choice(nan_policy, "nan_policy", NAN_POLICIES) else otherwise


def matrix_entries(
    data: Any, bipartite: bool, memory_limit: int | None, names: Array | None = None, distances: bool | None = None
) -> Entries:
    """A vector is taken for the upper triangle, as pdist returns it, once `distances` says what it holds."""
    if not is_sparse(data) and not isinstance(data, np.ndarray):
        if isinstance(data, str | bytes) or hasattr(data, "__fspath__"):
            raise TypeError(f"expected a matrix or a graph, got {data!r:.80}; read a file with localcc.read(path)")
        data = floats(data, "the matrix")
    n = None if bipartite or is_sparse(data) else condensed_size(data)
    if n and distances is not None:
        data = square_form(data, n, memory_limit)
    if data.ndim != 2:
        advice = "; for condensed distances, as from pdist, set distances=True and threshold=" if n else ""
        raise ValueError(f"the matrix must have 2 dimensions, got shape {data.shape}{advice}")
    rows, columns = map(int, data.shape)
    if rows != columns and not bipartite:
        raise ValueError(
            f"the matrix must be square, got {rows} x {columns}; "
            "use bicluster for a rectangular matrix, or from_edges for a list of pairs"
        )
    check_size(rows + bipartite * columns, memory_limit)
    vertices = Vertices((rows, columns), bipartite, names)
    if is_sparse(data):
        return Entries(vertices, _csr_buffers(data))
    if data.dtype != np.float64 or not data.flags.c_contiguous:
        afford(8 * rows * columns, memory_limit, f"a copy of this {rows} x {columns} matrix", "pass a sparse matrix")
    return Entries(vertices, {"weights": floats(data, "the matrix").ravel()})


def _csr_buffers(matrix: Any) -> dict[str, Array]:
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"the matrix must hold real numbers, got dtype {matrix.dtype}")
    csr = matrix.tocsr()
    if not csr.has_canonical_format:
        csr = csr.copy()
        csr.sum_duplicates()  # scipy's meaning of a repeated entry
    indices, data = csr.indices[: csr.nnz], csr.data[: csr.nnz]
    buffers = {
        "offsets": np.require(csr.indptr, np.int64, ["C", "A"]),
        "targets": np.require(indices, np.int32, ["C", "A"]),
    }
    if not (data == 1).all():
        buffers["weights"] = floats(data, "the matrix")
    return buffers
