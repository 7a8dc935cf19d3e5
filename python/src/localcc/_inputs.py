"""Any supported input as Entries. A library is only looked at if the user has imported it."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._columns import named_ends
from ._graph import Graph
from ._matrices import Entries, listed_entries, matrix_entries
from ._names import Vertices, name_array
from ._types import Array, floats


def _is(data: Any, library: str, name: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(library), name, ()))


def is_graph_object(data: Any) -> bool:
    return isinstance(data, Graph) or _is(data, "networkx", "Graph") or _is(data, "igraph", "Graph")


def entries_of(data: Any, bipartite: bool, memory_limit: int | None) -> Entries:
    if isinstance(data, Graph):
        if bipartite and not data.bipartite:
            raise ValueError("this graph has no rows and columns; pass bipartite=True to read or from_edges")
        return data._entries
    if _is(data, "pandas", "DataFrame"):
        return frame_entries(data, bipartite, memory_limit)
    if _is(data, "networkx", "Graph"):
        return networkx_entries(data, bipartite)
    if _is(data, "igraph", "Graph"):
        return _igraph_entries(data, bipartite)
    return matrix_entries(data, bipartite, memory_limit)


def _check_unique(names: Sequence[Any], what: str) -> None:
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise ValueError(f"{count} {what} are named {name!r}; names must be unique")


def frame_entries(frame: Any, bipartite: bool, memory_limit: int | None) -> Entries:
    rows, columns = list(frame.index), list(frame.columns)
    if named_ends(columns) and set(rows) != set(columns):
        raise ValueError(f"a frame with the columns {columns} is a list of pairs; pass localcc.from_edges(frame)")
    _check_unique(rows, "rows")
    _check_unique(columns, "columns")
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
    values = frame.sparse.to_coo() if sparse else frame.to_numpy()
    return matrix_entries(values, bipartite, memory_limit, name_array(rows + columns if bipartite else rows))


def networkx_entries(graph: Any, bipartite: bool, weight: str = "weight") -> Entries:
    position = {node: i for i, node in enumerate(graph)}
    edges = list(graph.edges(data=weight, default=1))
    pairs = np.array([(position[u], position[v]) for u, v, _ in edges], dtype=np.int32).reshape(-1, 2)
    weights = floats(name_array(w for _, _, w in edges), f"the edge attribute {weight!r}")
    sides = [side for _, side in graph.nodes(data="bipartite")] if bipartite else None
    return _from_pairs(name_array(graph), pairs, weights, graph.is_directed(), sides, "bipartite")


def _igraph_entries(graph: Any, bipartite: bool) -> Entries:
    attributes, n = graph.vs.attributes(), graph.vcount()
    names = name_array(graph.vs["name"]) if "name" in attributes else np.arange(n)
    _check_unique(names.tolist(), "vertices")
    weights = floats(graph.es["weight"], "the edge attribute 'weight'") if graph.is_weighted() else None
    sides = (graph.vs["type"] if "type" in attributes else [None] * n) if bipartite else None
    pairs = np.array(graph.get_edgelist(), dtype=np.int32).reshape(-1, 2)
    return _from_pairs(names, pairs, weights, graph.is_directed(), sides, "type")


def _from_pairs(
    names: Array, pairs: Array, weights: Array | None, directed: bool, sides: list[Any] | None, attribute: str
) -> Entries:
    if sides is None:
        return listed_entries(
            Vertices((len(names), len(names)), False, names), pairs[:, 0], pairs[:, 1], weights, directed
        )
    for name, side in zip(names.tolist(), sides, strict=True):
        if side not in (0, 1):
            raise ValueError(f"the vertex {name!r} has {attribute}={side!r}; set it to 0 for a row and 1 for a column")
    return two_sided(names, pairs, weights, np.array(sides, dtype=bool))


def two_sided(names: Array, pairs: Array, weights: Array | None, is_column: Array) -> Entries:
    """Split vertices that are numbered together into rows and columns."""
    if (same_side := is_column[pairs[:, 0]] == is_column[pairs[:, 1]]).any():
        u, v = names[pairs[same_side.argmax()]].tolist()
        raise ValueError(f"the edge ({u!r}, {v!r}) joins two vertices on one side, so the graph is not bipartite")
    order, n_columns = np.argsort(is_column, kind="stable"), int(is_column.sum())
    rows, columns = np.sort(np.argsort(order)[pairs], axis=1).T
    vertices = Vertices((len(names) - n_columns, n_columns), True, names[order])
    return listed_entries(vertices, rows, columns - vertices.shape[0], weights)
