"""A frame that holds a matrix, whose index and columns name the vertices."""

from __future__ import annotations

from typing import Any

import numpy as np

from localcc._core.names import check_unique, name_array

from .columns import names_pairs, usual_ends
from .entries import Entries
from .matrices import matrix_entries


def _not_a_matrix(columns: list[Any]) -> ValueError:
    return ValueError(f"a frame with the columns {columns} is a list of pairs; pass localcc.from_edges(frame)")


def unindexed_frame_entries(frame: Any, bipartite: bool, memory_limit: int | None) -> Entries:
    """Such a table has no index, so a first column of text names its rows, and otherwise they go by position."""
    import pandas as pd

    if names_pairs(columns := list(frame.columns)):
        raise _not_a_matrix(columns)
    if columns and pd.api.types.infer_dtype(frame.iloc[:, 0]) == "string":
        return frame_entries(frame.set_index(columns[0]), bipartite, memory_limit)
    return matrix_entries(_values(frame), bipartite, memory_limit)


def _values(frame: Any) -> Any:
    """With NaN for every way in which a frame marks a gap."""
    values = frame.to_numpy()
    return np.where(frame.isna().to_numpy(), np.nan, values) if values.dtype == object else values


def frame_entries(frame: Any, bipartite: bool, memory_limit: int | None) -> Entries:
    rows, columns = list(frame.index), list(frame.columns)
    is_numbered = all(isinstance(row, int) for row in rows)  # named rows are more likely a matrix's
    if set(rows) != set(columns) and (names_pairs(columns) if is_numbered else usual_ends(columns)):
        raise _not_a_matrix(columns)
    check_unique(rows, "rows")
    check_unique(columns, "columns")
    if not bipartite and len(rows) == len(columns) and rows != columns:
        by_text = {str(name): name for name in columns}  # read_csv leaves a header of numbers as text
        if stray := [name for name in rows if str(name) not in by_text]:
            if rows != list(range(len(rows))):
                raise ValueError(
                    f"the row {stray[0]!r} is not among the columns; use bicluster if they are different things"
                )
            rows = columns
        else:
            frame = frame[[by_text[str(name)] for name in rows]]
    sparse = len(columns) > 0 and all(getattr(kind, "fill_value", None) == 0 for kind in frame.dtypes)
    values = frame.sparse.to_coo() if sparse else _values(frame)
    return matrix_entries(values, bipartite, memory_limit, name_array(rows + columns if bipartite else rows))
