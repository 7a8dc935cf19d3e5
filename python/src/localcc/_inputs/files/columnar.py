"""Parquet and Feather, through pyarrow."""

from __future__ import annotations

import io
from typing import Any

from localcc._backend.memory import check_memory
from localcc._core.extras import require
from localcc._inputs.entries import Entries

from .delegated import parsing
from .frames import read_frame
from .options import Options

_BYTES_PER_CELL = 60  # in Arrow, in pandas and as a numbered id together


def _afford(rows: int, columns: int, options: Options) -> None:
    check_memory(
        _BYTES_PER_CELL * rows * columns, options.memory_limit, f"a table of {rows:,} rows", "use localcc.dask"
    )


def _frame(table: Any) -> Any:
    table.validate(full=True)  # damaged offsets would be followed out of bounds
    return table.to_pandas(integer_object_nulls=True, use_threads=False)


def read_parquet(data: bytes, options: Options) -> Entries:
    parquet = require("pyarrow.parquet", "reading Parquet")
    with parsing("Parquet"):
        file = parquet.ParquetFile(io.BytesIO(data))
        _afford(file.metadata.num_rows, file.metadata.num_columns, options)
        frame = _frame(file.read(use_threads=False))
    return read_frame(frame, options)


def read_feather(data: bytes, options: Options) -> Entries:
    arrow, feather = (require(module, "reading Feather") for module in ("pyarrow", "pyarrow.feather"))
    with parsing("Feather"):
        if data.startswith(b"FEA1"):  # the first version, which is never compressed
            table = feather.read_table(arrow.BufferReader(data), use_threads=False)
        else:
            stream = arrow.ipc.open_stream(data) if data.startswith(b"\xff") else arrow.ipc.open_file(data)
            parts = stream if data.startswith(b"\xff") else map(stream.get_batch, range(stream.num_record_batches))
            batches, rows = [], 0
            for batch in parts:
                batches.append(batch)
                _afford(rows := rows + batch.num_rows, batch.num_columns, options)
            table = arrow.Table.from_batches(batches, stream.schema)
        frame = _frame(table)
    return read_frame(frame, options)
