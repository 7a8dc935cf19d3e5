"""A user's Dask DataFrame as pairs under fixed column names."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ._extras import require
from ._types import floats

dd = require("dask.dataframe", "localcc.dask")

# The options that have a value for each vertex. A pair carries it for both ends, as source_groups and target_groups.
_BY_VERTEX = ("groups", "sizes")


def select(frame: Any, source: str, target: str, weight: str | bool | None, block: str | None, **by_vertex: Any) -> Any:
    """The pairs under fixed column names, with one type for their ids."""
    if not isinstance(frame, dd.DataFrame):
        raise TypeError(f"expected a Dask DataFrame, got {type(frame).__name__}; localcc.from_edges takes a pandas one")
    weight = ("weight" in frame.columns and "weight") if weight is None else weight
    given = {"source": source, "target": target, "weight": weight, "block": block}
    given = {role: name for role, name in given.items() if name is not None and name is not False}
    tables = {}
    for option, values in by_vertex.items():
        if isinstance(values, tuple | list) and len(values) == 2:
            given |= {f"source_{option}": values[0], f"target_{option}": values[1]}
        elif isinstance(values, Mapping | pd.Series):
            tables[option] = pd.Series(values).astype(object)
        elif values is not None:
            raise TypeError(
                f"{option} must be two column names, for the source and the target, or a dict or Series by vertex; "
                f"got {values!r:.80}"
            )
    for role, name in given.items():
        if name not in frame.columns:
            raise ValueError(f"{role}={name!r} is not a column; the columns are {list(frame.columns)}")
    kinds = [frame.dtypes[name] for name in (source, target)]
    kinds = [kind.categories.dtype if isinstance(kind, pd.CategoricalDtype) else kind for kind in kinds]
    if all(map(pd.api.types.is_integer_dtype, kinds)):
        kind = "uint64" if all(kind == "uint64" for kind in kinds) else "int64"
    elif all(map(pd.api.types.is_string_dtype, kinds)):
        kind = "string[pyarrow]"
    else:
        raise TypeError(f"ids must be integers or strings in both columns, got {kinds[0]} and {kinds[1]}")
    frame = frame[list(dict.fromkeys(given.values()))]
    rename = partial(_renamed, given=given, kind=kind, tables=tables)
    return frame.map_partitions(rename, meta=rename(frame._meta))


def _renamed(part: pd.DataFrame, given: dict[str, Any], kind: str, tables: dict[str, pd.Series]) -> pd.DataFrame:
    for role, name in given.items():
        if not role.endswith("_groups") and (absent := part[name].isna()).any():
            raise ValueError(
                f"column {name!r} has no value in the row {part[absent].iloc[0].to_dict()}; drop or fill it"
            )
    pairs = pd.DataFrame({role: part[name].array for role, name in given.items()})
    weights = floats(pairs["weight"].to_numpy(), "the weights") if "weight" in given else np.ones(len(pairs))
    if not np.isfinite(weights).all():
        raise ValueError(f"the weight is not finite in the row {pairs[~np.isfinite(weights)].iloc[0].to_dict()}")
    for end in ("source", "target"):
        for option, table in tables.items():
            absent_value = 1.0 if option == "sizes" else None
            pairs[f"{end}_{option}"] = table.reindex(pairs[end], fill_value=absent_value).to_numpy()
        # One type in every partition, whatever values it happens to hold.
        if (name := f"{end}_sizes") in pairs:
            pairs[name] = floats(pairs[name].to_numpy(), "sizes")
        if (name := f"{end}_groups") in pairs:
            pairs[name] = _as_text(pairs[name])
    return pairs.assign(weight=weights).astype({"source": kind, "target": kind})


def _as_text(labels: pd.Series) -> Any:
    """Labels as strings. A column of integers with gaps holds floats, and its 1.0 must stay 1."""
    codes, distinct = pd.factorize(labels)
    texts = [str(int(x) if isinstance(x, float) and x.is_integer() else x) for x in distinct.tolist()]
    return pd.array(texts, dtype="string[pyarrow]").take(codes, allow_fill=True)


def loops_at_targets(pairs: pd.DataFrame) -> pd.DataFrame:
    """A loop of weight 0 for each target, which stands for that vertex and its values."""
    ends = pairs[[name for name in pairs if name.startswith("target")]].drop_duplicates()
    return ends.assign(**{name.replace("target", "source"): ends[name] for name in ends}, weight=0.0, links=False)


def values_by_vertex(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    """The options that the pairs carry, as Series by vertex."""
    found = {}
    for option in _BY_VERTEX:
        if f"source_{option}" in pairs:
            ends = [
                pairs[[end, f"{end}_{option}"]].set_axis(["vertex", "value"], axis=1) for end in ("source", "target")
            ]
            rows = pd.concat(ends).drop_duplicates()
            if len(twice := rows.vertex[rows.vertex.duplicated()].tolist()):
                values = rows.value[rows.vertex == twice[0]].tolist()
                raise ValueError(f"{option} gives the vertex {twice[0]!r} both {values[0]!r} and {values[1]!r}")
            found[option] = rows.set_index("vertex").value
    return found
