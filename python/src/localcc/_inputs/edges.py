"""from_edges: a list of pairs with any ids as a Graph."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from localcc._core.types import Array
from localcc._core.vertices import Vertices

from .entries import Entries, listed_entries, omits_nan
from .graph import Graph, GraphOptions
from .ids import id_array
from .numbering import factorize_ids, number_ids
from .tables import PairTable, pair_table


def edge_entries(sources: Array, targets: Array, weights: Array | None, bipartite: bool, extra: Any = ()) -> Entries:
    """Number the ids of some pairs, and of extra vertices that may be in none."""
    if not bipartite:
        ids = number_ids(sources, targets, extra)
        return listed_entries(Vertices.one_sided(ids.names), ids.sources, ids.targets, weights)
    u, rows = factorize_ids(sources)
    v, columns = factorize_ids(targets)
    names = np.concatenate([rows, columns], dtype=rows.dtype if rows.dtype == columns.dtype else object)
    return listed_entries(Vertices((len(rows), len(columns)), bipartite=True, names=names), u, v, weights)


def table_entries(table: PairTable, bipartite: bool, omit_nan: bool, extra: Any = ()) -> Entries:
    sources, targets = table.ids(bipartite)
    entries = edge_entries(sources, targets, table.weights(omit_nan), bipartite, extra)
    return replace(entries, columns=table.names, distances=table.columns.distances or None)


def from_edges(
    pairs: Any,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    *,
    bipartite: bool = False,
    vertices: Any = None,
    symmetrize: str | None = None,
    directed: bool = False,
    distances: bool | None = None,
    nan_policy: str | None = None,
) -> Graph:
    """Make a graph from a table of pairs, which may have scores.

    A pair repeated with one weight counts once. A self-loop only names its vertex.

    Parameters
    ----------
    pairs : table, Series with a two-level index, array or list of tuples
        A table of pandas, polars, pyarrow or DuckDB, or the pairs of Splink, dedupe
        and recordlinkage, as those return them.
    source, target : column names, optional
        By default ``source`` and ``target`` or the like, or paired names such as ``id_a``
        and ``id_b``, or else the first two columns that can be ids. In doubt it asks.
        With a list of columns for each, an id is the tuple of their values.
    weight : column name or False, optional
        By default ``weight``, ``score`` or the like, or else the only other numeric column.
    bipartite : bool
        Sources are rows and targets are columns, even where their ids are equal.
    vertices : sequence, optional
        Ids to include even if they are in no pair.
    symmetrize : {"sum", "mean", "max", "min"}, optional
        Combines the weights of a repeated pair. It can also be given when solving.
    directed : bool
        Each row is an arc, so that as in a matrix an absent reverse counts as 0.
    distances : bool, optional
        The weights are distances. By default they are if their column was picked by a
        name such as ``distance``. It can also be given when solving.
    nan_policy : {"raise", "omit"}, optional
        With "omit", a pair without a weight was not measured, and weighs nothing.

    Examples
    --------
    >>> import localcc
    >>> g = localcc.from_edges([("ann", "anne", 0.9), ("anne", "bob", 0.2)])
    >>> localcc.cluster(g, threshold=0.5).clusters
    [['ann', 'anne'], ['bob']]
    """
    options = GraphOptions(symmetrize=symmetrize, directed=directed, distances=distances, nan_policy=nan_policy)
    # The default of False may not have been the user's choice, so it lets the columns raise the question.
    table = pair_table(pairs, source, target, weight, bipartite=bipartite or None, distances=distances)
    if vertices is not None and bipartite:
        raise ValueError("vertices= cannot tell rows from columns; add a pair of weight 0 for each such vertex")
    entries = table_entries(table, bipartite, omit_nan=omits_nan(nan_policy), extra=id_array(vertices))
    return options.graph(entries)
