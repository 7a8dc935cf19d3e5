"""Formats that another library parses: GML, GraphML, npy, npz and Parquet."""

from __future__ import annotations

import io
import math
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from .._edges import from_edges
from .._engine import MemoryLimitError, afford
from .._extras import require
from .._inputs import frame_entries, networkx_entries
from .._matrices import Entries, check_size, matrix_entries
from .options import Options


@contextmanager
def _parsing(name: str) -> Iterator[None]:
    """Parsers raise all sorts of exceptions for a damaged file; ours is ValueError."""
    try:
        yield
    except MemoryLimitError:
        raise
    except Exception as error:
        raise ValueError(f"it is not a valid {name} file: {error}") from error


def _network(graph: Any, options: Options) -> Entries:
    attributes = {name for *_, data in graph.edges(data=True) for name in data}
    if options.weight not in (None, False) and options.weight not in attributes:
        raise ValueError(f"weight={options.weight!r} is not an edge attribute; those are {sorted(attributes)}")
    usual = next((name for name in ("weight", "Weight", "value", "sign") if name in attributes), "")
    return networkx_entries(graph, bool(options.bipartite), usual if options.weight is None else options.weight or "")


def read_gml(text: str, options: Options) -> Entries:
    nx = require("networkx", "reading GML")
    # networkx wants ASCII, and refuses a repeated edge unless told to expect it.
    text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", re.sub(r"\bmultigraph\s+\d", "", text), count=1)
    with _parsing("GML"):
        graph = nx.parse_gml(text.encode("ascii", "xmlcharrefreplace").decode(), label="id")
        labels = dict(graph.nodes(data="label"))
        if None not in labels.values() and len(set(labels.values())) == len(labels):
            graph = nx.relabel_nodes(graph, labels)
    return _network(graph, options)


def read_graphml(text: str, options: Options) -> Entries:
    nx = require("networkx", "reading GraphML")
    if "<!ENTITY" in text:
        raise ValueError("it defines XML entities, which can expand without limit; remove them")
    with _parsing("GraphML"):
        graph = nx.parse_graphml(re.sub(r"^\s*<\?xml.*?\?>", "", text), force_multigraph=True)
    for *_, data in graph.edges(data=True):
        data.update(graph.graph.get("edge_default", {}) | data)
    return _network(graph, options)


def _matrix(matrix: Any, options: Options) -> Entries:
    if matrix.ndim == 2 and options.format == "edges":
        return from_edges(
            matrix, options.source, options.target, options.weight, bipartite=bool(options.bipartite)
        )._entries
    rectangular = matrix.ndim == 2 and matrix.shape[0] != matrix.shape[1]
    if rectangular and options.bipartite is None and matrix.shape[1] in (2, 3) and isinstance(matrix, np.ndarray):
        raise ValueError(
            f"an array of shape {matrix.shape} may be pairs or a matrix; set format='edges' or bipartite=True"
        )
    return matrix_entries(matrix, rectangular if options.bipartite is None else options.bipartite, options.memory_limit)


def _array(data: bytes) -> Any:
    stream = io.BytesIO(data)
    version = np.lib.format.read_magic(stream)
    read_header = np.lib.format.read_array_header_1_0 if version == (1, 0) else np.lib.format.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if math.prod(shape) * dtype.itemsize > len(data):
        raise ValueError(f"its header states the shape {shape}, but it has only {len(data)} bytes")
    return np.load(io.BytesIO(data), allow_pickle=False)


def read_npy(data: bytes, options: Options) -> Entries:
    with _parsing("npy"):
        matrix = _array(data)
    return _matrix(matrix, options)


def read_npz(data: bytes, options: Options) -> Entries:
    from scipy.sparse import load_npz

    with _parsing("npz"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise ValueError("it is a spreadsheet or another zip archive; save the table as CSV")
        afford(4 * sum(member.file_size for member in members), options.memory_limit, "unpacking it", "split it")
        arrays = {member.filename[:-4]: _array(archive.read(member)) for member in members}
        if "format" in arrays:
            check_size(int(arrays["shape"].max()), options.memory_limit)
            matrix = load_npz(io.BytesIO(data))
            if hasattr(matrix, "check_format"):
                matrix.check_format()
        elif len(arrays) == 1:
            [matrix] = arrays.values()
        else:
            raise ValueError(f"it holds the arrays {list(arrays)}; save just one, or use scipy.sparse.save_npz")
    return _matrix(matrix, options)


def read_parquet(data: bytes, options: Options) -> Entries:
    parquet = require("pyarrow.parquet", "reading Parquet")
    with _parsing("Parquet"):
        file = parquet.ParquetFile(io.BytesIO(data))
        cells = file.metadata.num_rows * file.metadata.num_columns
        afford(60 * cells, options.memory_limit, f"a table of {file.metadata.num_rows:,} rows", "use localcc.dask")
        frame = file.read(use_threads=False).to_pandas()
    square = len(frame) > 0 and list(map(str, frame.columns)) == list(map(str, frame.index[: frame.shape[1] + 1]))
    if options.format == "matrix" or (
        options.format != "edges" and square and frame.shape[1] > 3 * (frame.index.dtype.kind == "i")
    ):
        return frame_entries(
            frame, not square if options.bipartite is None else options.bipartite, options.memory_limit
        )
    return from_edges(frame, options.source, options.target, options.weight, bipartite=bool(options.bipartite))._entries
