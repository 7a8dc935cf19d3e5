"""Any supported input as Entries. A library is only looked at if the user has imported it."""

from __future__ import annotations

import sys
from typing import Any

from .entries import Entries
from .frames import in_pandas
from .graph import Graph
from .matrices import matrix_entries
from .matrix_frames import frame_entries, unindexed_frame_entries
from .networks import igraph_entries, networkx_entries


def _is(data: Any, library: str, name: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(library), name, ()))


def is_graph_object(data: Any) -> bool:
    return isinstance(data, Graph) or _is(data, "networkx", "Graph") or _is(data, "igraph", "Graph")


def entries_of(
    data: Any, *, bipartite: bool, memory_limit: int | None = None, distances: bool | None = None
) -> Entries:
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
        return unindexed_frame_entries(frame, bipartite, memory_limit)
    return matrix_entries(data, bipartite, memory_limit, distances=distances)
