"""Reads the npy and npz files of numpy and scipy.sparse."""

from __future__ import annotations

import io
import math
import zipfile
from typing import Any

import numpy as np

from localcc._backend.memory import check_memory
from localcc._inputs.entries import Entries, check_vertex_count
from localcc._inputs.matrices import matrix_entries

from .frames import read_typed_pairs
from .options import Options
from .parser_errors import parser_errors


def _entries(matrix: Any, options: Options) -> Entries:
    if matrix.dtype.names or (matrix.ndim == 2 and options.format == "edges"):
        return read_typed_pairs(matrix, options)
    is_rectangular = matrix.ndim == 2 and matrix.shape[0] != matrix.shape[1]
    if is_rectangular and options.bipartite is None and matrix.shape[1] in (2, 3) and isinstance(matrix, np.ndarray):
        raise ValueError(
            f"an array of shape {matrix.shape} may be pairs or a matrix; set format='edges' or bipartite=True"
        )
    bipartite = is_rectangular if options.bipartite is None else options.bipartite
    return matrix_entries(matrix, bipartite=bipartite, memory_limit=options.memory_limit, distances=options.distances)


def _load_array(data: bytes) -> Any:
    """Check the stated shape first, as numpy would allocate it however short the file is."""
    stream = io.BytesIO(data)
    version = np.lib.format.read_magic(stream)
    read_header = np.lib.format.read_array_header_1_0 if version == (1, 0) else np.lib.format.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if math.prod(shape) * dtype.itemsize > len(data):
        raise ValueError(f"its header states the shape {shape}, but it has only {len(data)} bytes")
    return np.load(io.BytesIO(data), allow_pickle=False)


def read_npy(data: bytes, options: Options) -> Entries:
    with parser_errors("npy"):
        matrix = _load_array(data)
    return _entries(matrix, options)


# The arrays are held as bytes, as arrays, and again as the matrix that is built from them.
_BYTES_PER_UNPACKED_BYTE = 4


def read_npz(data: bytes, options: Options) -> Entries:
    from scipy.sparse import load_npz

    with parser_errors("npz"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise ValueError("it holds other files than arrays")
        needed = _BYTES_PER_UNPACKED_BYTE * sum(member.file_size for member in members)
        check_memory(needed, options.memory_limit, "unpacking it", "split it")
        arrays = {member.filename.removesuffix(".npy"): _load_array(archive.read(member)) for member in members}
        if "format" in arrays:  # It was written by scipy.sparse.save_npz.
            check_vertex_count(int(arrays["shape"].max()), options.memory_limit)
            matrix = load_npz(io.BytesIO(data))
            if hasattr(matrix, "check_format"):
                matrix.check_format()
        elif len(arrays) == 1:
            [matrix] = arrays.values()
        else:
            raise ValueError(f"it holds the arrays {list(arrays)}; save just one, or use scipy.sparse.save_npz")
    return _entries(matrix, options)
