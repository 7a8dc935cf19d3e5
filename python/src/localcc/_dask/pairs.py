"""A user's Dask DataFrame as pairs under fixed column names."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from localcc._core.checks import as_floats
from localcc._core.types import Floats
from localcc._inputs.signs import apply_signs
from localcc._inputs.tables import OMIT_NAN_ADVICE, weights_in

from .layout import TEXT, Layout

# The options that have a value for each vertex. A pair carries it for both ends, as source_groups and target_groups.
_BY_VERTEX = ("groups", "sizes")


def select(frame: Any, layout: Layout, block: str | None, omit_nan: bool, **by_vertex: Any) -> Any:
    """The pairs under fixed column names, with one type for their ids."""
    given, tables = {} if block is None else {"block": block}, {}
    for option, values in by_vertex.items():
        if isinstance(values, tuple | list) and len(values) == 2:
            given |= {f"source_{option}": values[0], f"target_{option}": values[1]}
        elif isinstance(values, Mapping | pd.Series):
            by_id = {layout.travelling(name): x for name, x in values.items()} if layout.in_datasets else values
            tables[option] = pd.Series(by_id).astype(object)
        elif values is not None:
            raise TypeError(
                f"{option} must be two column names, for the source and the target, or a dict or Series by vertex; "
                f"got {values!r:.80}"
            )
    for role, name in given.items():
        if name not in frame.columns:
            raise ValueError(f"{role}={name!r} is not a column; the columns are {list(frame.columns)}")
    columns = layout.columns
    filled = layout.names_of([*columns.source, *columns.target, columns.sign])
    filled += [name for role, name in given.items() if not role.endswith("_groups")]
    frame = frame[list(dict.fromkeys([*filled, *layout.names_of([columns.weight]), *given.values()]))]
    rename = partial(_renamed, layout=layout, given=given, filled=filled, omit_nan=omit_nan, tables=tables)
    return frame.map_partitions(rename, meta=rename(frame._meta))


def _check_filled(part: pd.DataFrame, name: Any, advice: str = "") -> None:
    if (absent := part[name].isna()).any():
        row = part[absent].astype(object).iloc[0].to_dict()
        raise ValueError(f"column {name!r} has no value in the row {row}; drop or fill it{advice}")


def _weights(part: pd.DataFrame, layout: Layout, omit_nan: bool) -> Floats:
    weights = None
    for name in layout.names_of([layout.columns.weight]):
        if not omit_nan:
            _check_filled(part, name, f", {OMIT_NAN_ADVICE}")
        weights = weights_in(part[name])
        if (infinite := np.isinf(weights)).any():
            raise ValueError(f"the weight is not finite in the row {part[infinite].astype(object).iloc[0].to_dict()}")
    for name in layout.names_of([layout.columns.sign]):
        weights = apply_signs(weights, part[name].to_numpy(), f"column {name!r}")
    return np.ones(len(part)) if weights is None else weights


def _renamed(
    part: pd.DataFrame,
    layout: Layout,
    given: dict[str, Any],
    filled: list[Any],
    omit_nan: bool,
    tables: dict[str, pd.Series],
) -> pd.DataFrame:
    for name in filled:
        _check_filled(part, name)
    ends = {"source": layout.ids(part, "left"), "target": layout.ids(part, "right")}
    pairs = pd.DataFrame(ends | {role: part[name].array for role, name in given.items()})
    for end in ("source", "target"):
        for option, table in tables.items():
            absent_value = 1.0 if option == "sizes" else None
            pairs[f"{end}_{option}"] = table.reindex(pairs[end], fill_value=absent_value).to_numpy()
        # One type in every partition, whatever values it happens to hold.
        if (name := f"{end}_sizes") in pairs:
            pairs[name] = as_floats(pairs[name].to_numpy(), "sizes")
        if (name := f"{end}_groups") in pairs:
            pairs[name] = _as_text(pairs[name])
    return pairs.assign(weight=_weights(part, layout, omit_nan))


def _as_text(labels: pd.Series) -> Any:
    """Labels as strings. A column of integers with gaps holds floats, and its 1.0 must stay 1."""
    codes, distinct = pd.factorize(labels)
    texts = [str(int(x) if isinstance(x, float) and x.is_integer() else x) for x in distinct.tolist()]
    return pd.array(texts, dtype=TEXT).take(codes, allow_fill=True)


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
