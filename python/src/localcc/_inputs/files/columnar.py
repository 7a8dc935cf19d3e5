"""Reads Parquet and Feather, through pyarrow."""

from __future__ import annotations

import io
from typing import Any

from localcc._backend.memory import check_memory
from localcc._core.extras import require
from localcc._inputs.entries import Entries

from .frames import read_frame
from .options import Options
from .parser_errors import parser_errors

_BYTES_PER_CELL = 60  # A cell is held in Arrow, in pandas, and as a numbered id.


def _check_size(n_rows: int, n_columns: int, options: Options) -> None:
    needed = _BYTES_PER_CELL * n_rows * n_columns
    check_memory(needed, options.memory_limit, f"a table of {n_rows:,} rows", "use localcc.dask")


def _to_pandas(table: Any) -> Any:
    table.validate(full=True)  # Arrow would otherwise follow damaged offsets out of bounds.
    return table.to_pandas(integer_object_nulls=True, use_threads=False)


def read_parquet(data: bytes, options: Options) -> Entries:
    parquet = require("pyarrow.parquet", "reading Parquet")
    with parser_errors("Parquet"):
        file = parquet.ParquetFile(io.BytesIO(data))
        _check_size(file.metadata.num_rows, file.metadata.num_columns, options)
        frame = _to_pandas(file.read(use_threads=False))
    return read_frame(frame, options)


def read_feather(data: bytes, options: Options) -> Entries:
    arrow = require("pyarrow", "reading Feather")
    feather = require("pyarrow.feather", "reading Feather")
    with parser_errors("Feather"):
        if data.startswith(b"FEA1"):  # Version 1 is never compressed, so its size has been checked already.
            table = feather.read_table(arrow.BufferReader(data), use_threads=False)
        else:
            table = _read_batches(arrow, data, options)
        frame = _to_pandas(table)
    return read_frame(frame, options)


def _read_batches(arrow: Any, data: bytes, options: Options) -> Any:
    """Read an Arrow stream or file a batch at a time, as it may be compressed and does not state its size."""
    if data.startswith(b"\xff"):
        reader = arrow.ipc.open_stream(data)
        unread = reader
    else:
        reader = arrow.ipc.open_file(data)
        unread = map(reader.get_batch, range(reader.num_record_batches))
    batches = []
    n_rows = 0
    for batch in unread:
        batches.append(batch)
        n_rows += batch.num_rows
        _check_size(n_rows, batch.num_columns, options)
    return arrow.Table.from_batches(batches, reader.schema)
