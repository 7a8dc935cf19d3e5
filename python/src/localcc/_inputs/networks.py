"""Graphs of networkx and igraph as Entries, whether they come from memory or from a file."""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import chain
from typing import Any

import numpy as np

from localcc._core.checks import as_floats
from localcc._core.names import check_unique, name_array
from localcc._core.types import Array, Floats
from localcc._core.vertices import Vertices

from .entries import Entries, listed_entries
from .signs import apply_signs, are_signs

_USUAL_WEIGHTS = ("weight", "Weight", "value", "sign")


def edge_weights(attributes: Collection[Any], values: Callable[[Any], list[Any]], weight: Any) -> Floats | None:
    """The attribute that was asked for, or else the first usual one, with the signs of any attribute `sign`."""
    if weight is False:
        return None
    if weight is not None and weight not in attributes:
        raise ValueError(f"weight={weight!r} is not an edge attribute; those are {sorted(map(str, attributes))}")
    if weight is not None:
        return as_floats(name_array(values(weight)), f"the edge attribute {weight!r}")
    signs = values("sign") if "sign" in attributes else []
    has_signs, weights = are_signs(signs), None
    for name in _USUAL_WEIGHTS[: len(_USUAL_WEIGHTS) - has_signs]:
        if name in attributes and weights is None:
            weights = edge_weights(attributes, values, name) if name == "weight" else _if_numbers(values(name))
    return apply_signs(weights, name_array(signs), "the edge attribute 'sign'") if has_signs else weights


def weights_of_edges(edges: list[dict[Any, Any]], weight: Any) -> Floats | None:
    """The same, where each edge has a dict of its attributes."""
    return edge_weights(set(chain.from_iterable(edges)), lambda name: [data.get(name, 1) for data in edges], weight)


def _if_numbers(values: list[Any]) -> Floats | None:
    """An attribute such as `value` may hold anything."""
    try:
        return np.array([float(value) for value in values])
    except (TypeError, ValueError):
        return None


def networkx_entries(graph: Any, bipartite: bool, weight: Any = None) -> Entries:
    position = {node: i for i, node in enumerate(graph)}
    ends: list[int] = []
    edges = []
    for u, v, data in graph.edges(data=True):
        ends += position[u], position[v]
        edges.append(data)
    pairs, weights = np.array(ends, dtype=np.int32).reshape(-1, 2), weights_of_edges(edges, weight)
    sides = [side for _, side in graph.nodes(data="bipartite")] if bipartite else None
    weights = np.ones(len(pairs)) if weights is None else weights
    return _from_pairs(name_array(graph), pairs, weights, graph.is_directed(), sides, "bipartite")


def igraph_entries(graph: Any, bipartite: bool) -> Entries:
    attributes, n = graph.vs.attributes(), graph.vcount()
    names = name_array(graph.vs["name"]) if "name" in attributes else np.arange(n)
    check_unique(names.tolist(), "vertices")
    weights = edge_weights(graph.es.attributes(), lambda name: [1 if x is None else x for x in graph.es[name]], None)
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
    return bipartite_entries(names, pairs, weights, np.array(sides, dtype=bool))


def bipartite_entries(names: Array, pairs: Array, weights: Array | None, is_column: Array) -> Entries:
    """Split vertices that are numbered together into rows and columns."""
    if (same_side := is_column[pairs[:, 0]] == is_column[pairs[:, 1]]).any():
        u, v = names[pairs[same_side.argmax()]].tolist()
        raise ValueError(f"the edge ({u!r}, {v!r}) joins two vertices on one side, so the graph is not bipartite")
    order, n_columns = np.argsort(is_column, kind="stable"), int(is_column.sum())
    rows, columns = np.sort(np.argsort(order)[pairs], axis=1).T
    vertices = Vertices((len(names) - n_columns, n_columns), True, names[order])
    return listed_entries(vertices, rows, columns - vertices.shape[0], weights)
