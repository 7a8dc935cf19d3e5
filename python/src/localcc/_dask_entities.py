"""What localcc.dask.entities adds to the pairs, and what each of its tasks does."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ._columns import Columns, dataset_columns, pick_columns
from ._dask_pairs import dd, select, values_by_vertex
from ._engine import run
from ._linkage.entities import entities
from ._linkage.settings import GROUPINGS, scoring_fields
from ._names import name_array
from ._types import Array, choice

# A row is a pair as it was listed, its copy for the task of its target, or stands for one of vertices=.
_LISTED, _MIRRORED, _NAMED = range(3)
_SEPARATOR = "\x1f"  # between a dataset and an id, as Dask shuffles on one column


@dataclass(frozen=True)
class Layout:
    """How the user's table names its records and scores."""

    columns: Columns
    header: list[Any]
    # Whether the dataset and the id are integers, or nothing if records are not in datasets.
    integers: tuple[bool, ...]

    @property
    def score_name(self) -> str:
        return self.columns.named(self.header)[2]

    def names(self, ids: Any) -> Array:
        if not self.integers:
            return np.asarray(ids.to_numpy())
        parts = (text.split(_SEPARATOR, 1) for text in ids.tolist())
        return name_array(
            tuple(int(x) if is_integer else x for x, is_integer in zip(part, self.integers, strict=True))
            for part in parts
        )


def layout_of(frame: Any, source: Any, target: Any, weight: Any, bipartite: bool) -> Layout:
    if not isinstance(frame, dd.DataFrame):
        raise TypeError(f"expected a Dask DataFrame, got {type(frame).__name__}; localcc.entities takes a pandas one")
    header, kinds = list(frame.columns), list(frame.dtypes)
    columns = pick_columns(header, list(map(pd.api.types.is_numeric_dtype, kinds)), source, target, weight, True)
    if len(columns.source) > 2:
        raise ValueError("on Dask an id is one column, or a dataset and an id")
    integers = [
        pd.api.types.is_integer_dtype(kinds[u]) and pd.api.types.is_integer_dtype(kinds[v])
        for u, v in zip(columns.source, columns.target, strict=True)
    ]
    return Layout(columns, header, tuple(integers) if len(integers) == 2 else (False, *integers) * bipartite)


def _restated(part: pd.DataFrame, layout: Layout, groups: Any, block: str | None) -> pd.DataFrame:
    pairs = pd.DataFrame(index=part.index)
    for end, side, positions in zip(("source", "target"), ("left", "right"), layout.columns[:2], strict=True):
        columns = [part.iloc[:, i] for i in positions]
        for column in columns:
            if column.isna().any():
                raise ValueError(f"column {column.name!r} has a row without a value; drop or fill it")
        dataset = columns[0].astype("string[pyarrow]") if len(columns) == 2 else side
        pairs[end] = dataset + _SEPARATOR + columns[-1].astype("string[pyarrow]") if layout.integers else columns[0]
        if isinstance(groups, tuple):
            pairs[f"{side}_group"] = part[groups[side == "right"]]
        elif isinstance(groups, str):
            is_many = groups == ("many-to-one" if side == "left" else "one-to-many")
            pairs[f"{side}_group"] = None if is_many else side if "many" in groups else dataset
    if layout.columns.weight is not None:
        pairs["weight"] = part.iloc[:, layout.columns.weight]
    return pairs if block is None else pairs.assign(block=part[block])


def record_pairs(frame: Any, layout: Layout, groups: Any, block: str | None) -> Any:
    """The pairs under fixed column names."""
    if isinstance(groups, str):
        choice(groups, "groups", GROUPINGS)
    if isinstance(groups, str) and groups == "dataset" and not layout.integers:
        if (found := dataset_columns(layout.header)) is None:
            raise ValueError("groups='dataset' needs the columns source_dataset_l and source_dataset_r")
        groups = [layout.header[i] for i in found]
    groups = tuple(groups) if isinstance(groups, list) else groups
    for option, name in [
        ("block", block),
        *(("groups", name) for name in (groups if isinstance(groups, tuple) else ())),
    ]:
        if name is not None and name not in layout.header:
            raise ValueError(f"{option}={name!r} is not a column; the columns are {layout.header}")
    restate = partial(_restated, layout=layout, groups=groups, block=block)
    if isinstance(groups, str | tuple):
        groups = ("left_group", "right_group")
    elif groups is not None and layout.integers:
        groups = {_joined(name): label for name, label in groups.items()}
    restated = frame.map_partitions(restate, meta=restate(frame._meta))
    return select(restated, "source", "target", None, block and "block", groups=groups).assign(role=np.int8(_LISTED))


def _joined(name: Any) -> str:
    if not isinstance(name, tuple):
        raise ValueError(f"{name!r} is no record here, as each is a dataset and an id")
    return _SEPARATOR.join(map(str, name))


def with_vertices(pairs: Any, vertices: Any, layout: Layout) -> Any:
    if not isinstance(vertices, dd.Series):
        listed = [_joined(name) for name in vertices] if layout.integers else list(vertices)
        vertices = dd.from_pandas(pd.Series(listed, dtype=pairs._meta.source.dtype), npartitions=1)

    def as_rows(ids: pd.Series, like: pd.DataFrame) -> pd.DataFrame:
        rows = pd.DataFrame({"source": ids.array, "target": ids.array, "weight": 0.0, "role": _NAMED})
        return rows.reindex(columns=like.columns).astype(like.dtypes)

    return dd.concat([pairs, vertices.map_partitions(partial(as_rows, like=pairs._meta), meta=pairs._meta)])


def with_links(pairs: pd.DataFrame, settings: dict[str, Any], all_link: bool) -> pd.DataFrame:
    """Mark the pairs that may be matches."""
    links = pairs.source != pairs.target
    if not all_link and len(pairs):
        scores = {"weights": pairs.weight.to_numpy(np.float64, copy=True)}
        links &= run({"Task": "weigh", **scoring_fields(settings)}, scores).arrays["weights"] > 0
    return pairs.assign(links=links.to_numpy(bool))


def mirrored(pairs: pd.DataFrame) -> pd.DataFrame:
    """A copy of each pair for the task of its target, whose confidence depends on it."""
    other = {name: name.replace("source", "target") for name in pairs if name.startswith("source")}
    copies = pairs[pairs.role == _LISTED].rename(columns=other | {b: a for a, b in other.items()})
    return copies.assign(role=np.int8(_MIRRORED))[list(pairs.columns)]


def empty_frame(pairs: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    kinds = ["int64" if is_integer else "string[pyarrow]" for is_integer in layout.integers] or [pairs.source.dtype]
    columns = {
        "vertex": kinds[-1],
        "entity": "int64",
        "errors": "float64",
        "confidence": "float64",
        "representative": "bool",
    }
    columns |= {"dataset": kinds[0]} if layout.integers else {}
    return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in columns.items()})


def solve_task(
    pairs: pd.DataFrame, number: int, layout: Layout, options: dict[str, Any]
) -> tuple[pd.DataFrame, list[Any]]:
    """Records of other tasks come along in pairs that are no match. They stay alone, and are left out of the rows."""
    own = pd.concat([pairs.source, pairs.target[pairs.links] if "links" in pairs else pairs.target]).drop_duplicates()
    pairs = pairs[(pairs.role == _LISTED) | ((pairs.role == _MIRRORED) & ~pairs.target.isin(own))]
    groups = values_by_vertex(pairs).get("groups")
    if groups is not None:
        groups = pd.Series(
            groups.to_numpy(object, na_value=None), pd.Index(layout.names(groups.index), tupleize_cols=False)
        )
    table = pd.DataFrame({"source": layout.names(pairs.source), "target": layout.names(pairs.target)})
    if layout.columns.weight is not None:
        table["score"] = pairs.weight.to_numpy()
    result = entities(
        table, groups=groups, vertices=layout.names(own.sort_values()), **options, n_jobs=1, progress=False
    )
    rows, like = result.to_frame().iloc[: len(own)], empty_frame(pairs, layout)
    if layout.integers:
        rows = rows.assign(dataset=[name[0] for name in rows.vertex], vertex=[name[1] for name in rows.vertex])
    rows = rows.assign(entity=rows.entity + (number << 32)).astype(like.dtypes)
    facts = [
        result.value,
        result.lower_bound,
        result.optimal,
        result.feasible,
        len(rows),
        int(rows.representative.sum()),
    ]
    return rows, facts
