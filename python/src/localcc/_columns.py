"""Which columns of a table of pairs hold the ids, and which the weight."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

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
_WEIGHTS += ["matchprobability", "matchweight"]
_NOT_A_WEIGHT = re.compile(r"time|date|year|dist|index|type|class|label|unnamed|id$")
_ID_STEMS = (r"(?i)unique_id", r"(?i:(?:.*[\W_])?id)|.*[a-z]I[dD]")
_DATASET_STEMS = (r"(?i)(?:source_)?dataset",)


class Columns(NamedTuple):
    """Positions in a table. An id that spans several columns is the tuple of their values."""

    source: tuple[int, ...]
    target: tuple[int, ...]
    weight: int | None

    def named(self, names: Sequence[Any]) -> tuple[str, ...]:
        """The names of the source, the target and the weight, which is "" if there is none."""
        parts = (self.source, self.target, () if self.weight is None else (self.weight,))
        return tuple("+".join(str(names[i]) for i in part) for part in parts)


def column_key(name: object) -> str:
    return re.sub(r"[\W_]", "", str(name).lower())


def _left_and_right(columns: Sequence[Any], stems: Sequence[str]) -> tuple[int, int] | None:
    """The positions of two columns such as id_l and id_r, by the first of the patterns that any has."""
    names = [str(name) for name in columns]
    for stem in stems:
        for i, name in enumerate(names):
            if name.endswith("_l") and re.fullmatch(stem, name[:-2]) and f"{name[:-2]}_r" in names:
                return i, names.index(f"{name[:-2]}_r")
    return None


def dataset_columns(columns: Sequence[Any]) -> tuple[int, int] | None:
    """The positions of the columns that say which dataset each of the two records is from."""
    return _left_and_right(columns, _DATASET_STEMS)


def named_ends(columns: Sequence[Any]) -> tuple[int, int] | None:
    """The positions of a source and a target column that have usual names."""
    keys = [column_key(name) for name in columns]
    usual = next(((keys.index(u), keys.index(v)) for u, v in _ENDS if u in keys and v in keys), None)
    return usual or _left_and_right(columns, _ID_STEMS)


def position_of(column: Any, columns: Sequence[Any], option: str) -> int:
    """Find a column by its name, or else by its position from 0."""
    if column in columns:
        return columns.index(column)
    if re.fullmatch(r"[0-9]+", str(column)) and int(column) < len(columns):
        return int(column)
    raise ValueError(f"{option}={column!r} is not a column; the columns are {list(columns)}")


def _pick_ends(columns: Sequence[Any], source: Any, target: Any) -> tuple[tuple[int, ...], tuple[int, ...]]:
    if len(columns) < 2:
        raise ValueError(f"pairs need two columns, got {list(columns)}")
    if (source is None) != (target is None):
        raise ValueError("give both source= and target=, or neither")
    if source is not None:
        sources, targets = (
            tuple(position_of(name, columns, option) for name in (given if isinstance(given, list) else [given]))
            for option, given in [("source", source), ("target", target)]
        )
        if len(sources) != len(targets) or not sources:
            raise ValueError(f"source= and target= must name as many columns, got {source!r} and {target!r}")
        return sources, targets
    u, v = named_ends(columns) or (0, 1)
    if column_key(columns[v]) in _WEIGHTS[:4]:
        raise ValueError(f"the columns {list(columns)} lack a second id; name them with source= and target=")
    if str(columns[u]).endswith("_l") and (datasets := dataset_columns(columns)) and datasets[0] != u:
        return (datasets[0], u), (datasets[1], v)
    return (u,), (v,)


def pick_columns(
    columns: Sequence[Any], numeric: Sequence[bool], source: Any, target: Any, weight: Any, distances: bool = False
) -> Columns:
    """Columns without names are numbered. With distances, a column of those may be taken for the weight."""
    u, v = _pick_ends(columns, source, target)
    if weight is not None:
        return Columns(u, v, None if weight is False else position_of(weight, columns, "weight"))
    others = {i: column_key(name) for i, name in enumerate(columns) if i not in (*u, *v)}
    usual = _WEIGHTS + ["distance", "dist"] * distances
    if named := [i for name in usual for i, key in others.items() if key == name]:
        return Columns(u, v, named[0])
    candidates = [i for i, key in others.items() if numeric[i] and key and not key.startswith("unnamed")]
    if not candidates:
        return Columns(u, v, None)
    first = candidates[0]
    if columns[first] == first == 2 or (len(candidates) == 1 and not _NOT_A_WEIGHT.search(others[first])):
        return Columns(u, v, first)
    raise ValueError(
        f"it is not clear whether any of the columns {[columns[i] for i in candidates]} holds the weights; "
        "name it with weight=, or pass weight=False for none"
    )
