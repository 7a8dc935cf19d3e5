"""Any supported input as Entries. A library is only looked at if the user has imported it."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from ._columns import names_pairs, usual_ends
from ._frames import in_pandas
from ._graph import Graph
from ._matrices import Entries, matrix_entries
from ._names import check_unique, name_array
from ._networks import igraph_entries, networkx_entries


def _is(data: Any, library: str, name: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(library), name, ()))


def is_graph_object(data: Any) -> bool:
    return isinstance(data, Graph) or _is(data, "networkx", "Graph") or _is(data, "igraph", "Graph")


def entries_of(data: Any, bipartite: bool, memory_limit: int | None, distances: bool | None = None) -> Entries:
    if isinstance(data, Graph):
        if bipartite and not data.bipartite:
            raise ValueError("this graph has no rows and columns; pass bipartite=True to read or from_edges")
        return data._entries
    if _is(data, "pandas", "DataFrame"):
        return frame_entries(data, bipartite, memory_limit)
    if _is(data, "networkx", "Graph"):
        return networkx_entries(data, bipartite)
    if _is(data, "igraph", "Graph"):
        return igraph_entries(data, bipartite)
    if (frame := in_pandas(data)) is not data:
        return _foreign_matrix(frame, bipartite, memory_limit)
    return matrix_entries(data, bipartite, memory_limit, distances=distances)


def _not_a_matrix(columns: list[Any]) -> ValueError:
    return ValueError(f"a frame with the columns {columns} is a list of pairs; pass localcc.from_edges(frame)")


def _foreign_matrix(frame: Any, bipartite: bool, memory_limit: int | None) -> Entries:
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
