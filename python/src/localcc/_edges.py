"""Lists of pairs with any ids."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._graph import Graph, graph_of
from ._matrices import SYMMETRIZE, Entries, listed_entries
from ._names import Vertices, name_array
from ._types import Array, choice, floats

_ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("source", "destination"),
    ("fromnodeid", "tonodeid"),
    ("node1", "node2"),
    ("id1", "id2"),
    ("left", "right"),
    ("row", "column"),
    ("user", "item"),
]
_WEIGHTS = ["weight", "score", "similarity", "rating", "sign", "value", "w", "probability", "strength", "count"]
_NOT_A_WEIGHT = re.compile(r"time|date|year|dist|index|type|class|label|unnamed|id$")


def _key(name: object) -> str:
    return re.sub(r"[\W_]", "", str(name).lower())


def named_ends(columns: Sequence[Any]) -> tuple[int, int] | None:
    """The positions of a source and a target column that have usual names."""
    keys = [_key(name) for name in columns]
    return next(((keys.index(u), keys.index(v)) for u, v in _ENDS if u in keys and v in keys), None)


def position_of(column: Any, columns: Sequence[Any], option: str) -> int:
    """Find a column by its name, or else by its position from 0."""
    if column in columns:
        return columns.index(column)
    if re.fullmatch(r"[0-9]+", str(column)) and int(column) < len(columns):
        return int(column)
    raise ValueError(f"{option}={column!r} is not a column; the columns are {list(columns)}")


def pick_columns(
    columns: Sequence[Any], numeric: Sequence[bool], source: Any, target: Any, weight: Any
) -> tuple[int, int, int | None]:
    """The positions of the source, target and weight. Columns without names are numbered."""
    if len(columns) < 2:
        raise ValueError(f"pairs need two columns, got {list(columns)}")
    if (source is None) != (target is None):
        raise ValueError("give both source= and target=, or neither")
    if source is None:
        u, v = named_ends(columns) or (0, 1)
    else:
        u, v = position_of(source, columns, "source"), position_of(target, columns, "target")
    if source is None and _key(columns[v]) in _WEIGHTS[:4]:
        raise ValueError(f"the columns {list(columns)} lack a second id; name them with source= and target=")
    if weight is not None:
        return u, v, None if weight is False else position_of(weight, columns, "weight")
    others = {i: _key(name) for i, name in enumerate(columns) if i not in (u, v)}
    named = [i for name in _WEIGHTS for i, key in others.items() if key == name]
    if named:
        return u, v, named[0]
    candidates = [i for i, key in others.items() if numeric[i] and key and not key.startswith("unnamed")]
    if not candidates:
        return u, v, None
    first = candidates[0]
    if columns[first] == first == 2 or (len(candidates) == 1 and not _NOT_A_WEIGHT.search(others[first])):
        return u, v, first
    raise ValueError(
        f"it is not clear whether any of the columns {[columns[i] for i in candidates]} holds the weights; "
        "name it with weight=, or pass weight=False for none"
    )


def _number(ids: Any) -> tuple[Array, Array]:
    """Integer ids go in ascending order, and any others in order of first appearance."""
    import pandas as pd

    codes, names = pd.factorize(ids, sort=ids.dtype.kind in "iu")
    return codes, np.asarray(names) if ids.dtype.kind in "iu" else name_array(names)


def edge_entries(sources: Array, targets: Array, weights: Array | None, bipartite: bool, extra: Any = ()) -> Entries:
    """Number the ids of some pairs, and of extra vertices that may be in none."""
    if bipartite:
        (u, rows), (v, columns) = _number(sources), _number(targets)
        kind = rows.dtype if rows.dtype == columns.dtype else object
        return listed_entries(
            Vertices((len(rows), len(columns)), True, np.concatenate([rows, columns], dtype=kind)), u, v, weights
        )
    parts = [sources, targets, extra] if len(extra) else [sources, targets]
    same = all(part.dtype == sources.dtype for part in parts)
    integers = all(part.dtype.kind in "iu" for part in parts) and np.result_type(*parts).kind in "iu"
    kind = np.result_type(*parts) if same or integers else np.dtype(object)
    ids = np.empty(len(extra) + 2 * len(sources), kind)
    ids[: len(extra)], ids[len(extra) :: 2], ids[len(extra) + 1 :: 2] = extra, sources, targets
    codes, names = _number(ids)
    codes = codes[len(extra) :]
    return listed_entries(Vertices((len(names), len(names)), False, names), codes[::2], codes[1::2], weights)


def from_edges(
    pairs: Any,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    *,
    bipartite: bool = False,
    vertices: Any = None,
    symmetrize: str | None = None,
) -> Graph:
    """Make a graph from a table of pairs, which may have scores.

    A pair repeated with one weight counts once. A self-loop only names its vertex.

    Parameters
    ----------
    pairs : DataFrame, Series with a two-level index, array or list of tuples
    source, target : column names, optional
        By default ``source`` and ``target`` or the like, or else the first two columns.
    weight : column name or False, optional
        By default ``weight``, ``score`` or the like, or else the only other numeric column.
    bipartite : bool
        Sources are rows and targets are columns, even where their ids are equal.
    vertices : sequence, optional
        Ids to include even if they are in no pair.
    symmetrize : {"sum", "mean", "max", "min"}, optional
        Combines the weights of a repeated pair. It can also be given when solving.

    Examples
    --------
    >>> import localcc
    >>> g = localcc.from_edges([("ann", "anne", 0.9), ("anne", "bob", 0.2)])
    >>> localcc.cluster(g, threshold=0.5).clusters
    [['ann', 'anne'], ['bob']]
    """
    import pandas as pd

    choice(symmetrize, "symmetrize", SYMMETRIZE)
    if isinstance(pairs, pd.Series) and pairs.index.nlevels == 2:
        pairs = pairs.rename_axis(["source", "target"]).rename("weight").reset_index()
    frame = (
        pairs
        if isinstance(pairs, pd.DataFrame)
        else pd.DataFrame(pairs if hasattr(pairs, "shape") or isinstance(pairs, dict) else list(pairs))
    )
    if frame.shape == (0, 0):
        frame = pd.DataFrame(columns=["source", "target"])
    numeric = [pd.to_numeric(frame.iloc[:100, i], errors="coerce").notna().any() for i in range(frame.shape[1])]
    u, v, w = pick_columns(list(frame.columns), numeric, source, target, weight)
    for i in (u, v) if w is None else (u, v, w):
        if (absent := frame.iloc[:, i].isna()).any():
            raise ValueError(f"column {frame.columns[i]!r} has no value in row {absent.idxmax()!r}; drop or fill it")
    weights = None if w is None else floats(frame.iloc[:, w].to_numpy(), f"column {frame.columns[w]!r}").copy()
    if vertices is not None and bipartite:
        raise ValueError("vertices= cannot tell rows from columns; add a pair of weight 0 for each such vertex")
    extra = pd.Series(name_array(() if vertices is None else vertices)).infer_objects().to_numpy()
    entries = edge_entries(frame.iloc[:, u].to_numpy(), frame.iloc[:, v].to_numpy(), weights, bipartite, extra)
    return graph_of(entries, symmetrize)
