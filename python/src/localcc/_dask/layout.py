"""Which columns of a Dask DataFrame hold the pairs, and how an id that spans two travels as one."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from localcc._core.extras import require
from localcc._core.names import name_array
from localcc._core.types import Array
from localcc._inputs.columns import SAMPLE_ROWS, Columns, Table, pick_columns, usual_ends

dask = require("dask", "localcc.dask")
dd = require("dask.dataframe", "localcc.dask")

TEXT = "string[pyarrow]"
_SEPARATOR = "\x1f"  # between a dataset and an id, as Dask shuffles on one column


@dataclass(frozen=True)
class Layout:
    """How the user's table names its vertices and weights."""

    columns: Columns
    header: list[Any]
    # The type of an id, after that of its dataset if it has one.
    kinds: tuple[str, ...]

    @property
    def in_datasets(self) -> bool:
        return len(self.kinds) == 2

    @property
    def column_names(self) -> tuple[str, ...]:
        return self.columns.named(self.header)

    def names_of(self, positions: Collection[int | None]) -> list[Any]:
        return [self.header[position] for position in positions if position is not None]

    def datasets(self, part: pd.DataFrame, side: str) -> Any:
        """Of the left or the right end of each pair. In a bipartite table, the side is the dataset."""
        names = self.names_of(self.columns.source if side == "left" else self.columns.target)
        return part[names[0]].astype(TEXT) if len(names) == 2 else side

    def ids(self, part: pd.DataFrame, side: str) -> Any:
        ids = part[self.header[(self.columns.source if side == "left" else self.columns.target)[-1]]]
        if not self.in_datasets:
            return ids.astype(self.kinds[0]).array
        if not len(part):  # pandas 2.0 cannot join empty columns
            return pd.array([], TEXT)
        return (self.datasets(part, side) + _SEPARATOR + ids.astype(TEXT)).array

    def travelling(self, name: Any) -> Any:
        """A vertex's name as `ids` has it."""
        if self.in_datasets and not isinstance(name, tuple):
            raise ValueError(f"{name!r} is no record here, as each is a dataset and an id")
        return _SEPARATOR.join(map(str, name)) if self.in_datasets else name

    def names(self, ids: Any) -> Array:
        """The reverse of `travelling`."""
        if not self.in_datasets:
            return np.asarray(ids.to_numpy())
        parts = (text.split(_SEPARATOR, 1) for text in ids.tolist())
        return name_array(
            tuple(x if kind == TEXT else int(x) for x, kind in zip(part, self.kinds, strict=True)) for part in parts
        )

    def empty_frame(self, **kinds: str) -> pd.DataFrame:
        """The columns of a result."""
        kinds = {"vertex": self.kinds[-1], **kinds} | ({"dataset": self.kinds[0]} if self.in_datasets else {})
        return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in kinds.items()})

    def like(self, meta: pd.DataFrame, rows: pd.DataFrame, names: Array) -> pd.DataFrame:
        """A task's rows, for the vertices of these names, as an empty frame has them."""
        if self.in_datasets:
            datasets, ids = (name_array(name[part] for name in names) for part in (0, 1))
            rows = rows.assign(dataset=datasets, vertex=ids)
        return rows[list(meta.columns)].astype(meta.dtypes)


def _table(frame: Any) -> Table:
    """Its first rows are fetched only if the names leave something to decide."""

    @cache
    def first_rows() -> pd.DataFrame:
        def head(part: pd.DataFrame) -> pd.DataFrame:
            return part.head(SAMPLE_ROWS)

        rows = frame.partitions[0].map_partitions(head, meta=frame._meta).compute()
        if len(rows) < SAMPLE_ROWS and frame.npartitions > 1:
            rows = frame.map_partitions(head, meta=frame._meta).repartition(npartitions=1)
            rows = rows.map_partitions(head, meta=frame._meta).compute()
        return rows

    def column(position: int) -> pd.Series:
        return first_rows().iloc[:, position]

    return Table(list(frame.columns), column, column, is_partial=lambda: len(first_rows()) == SAMPLE_ROWS)


def _common_kind(ends: list[Any], may_be_text: bool) -> str:
    """One type that holds every id of two columns."""
    kinds = [end.dtype.categories.dtype if isinstance(end.dtype, pd.CategoricalDtype) else end.dtype for end in ends]
    if not all(map(pd.api.types.is_integer_dtype, kinds)):
        if may_be_text or all(map(pd.api.types.is_string_dtype, kinds)):
            return TEXT
        raise TypeError(f"ids must be integers or strings in both columns, got {kinds[0]} and {kinds[1]}")
    is_wide = [pd.api.types.is_unsigned_integer_dtype(kind) and kind.itemsize == 8 for kind in kinds]
    if all(is_wide) or not any(is_wide):
        return "uint64" if all(is_wide) else "int64"
    wide, other = (end.dropna() for end in (ends if is_wide[0] else ends[::-1]))
    if not (wide.astype("uint64") > np.uint64(2**63 - 1)).any().compute():
        return "int64"
    if not (other.astype("int64") < 0).any().compute():
        return "uint64"
    raise ValueError(
        f"no integer type holds both the ids above 2**63 in {wide.name!r} and the negative ones in {other.name!r}; "
        "convert both columns with astype(str)"
    )


def check_is_dask(frame: Any, instead: str) -> None:
    if not isinstance(frame, dd.DataFrame):
        raise TypeError(f"expected a Dask DataFrame, got {type(frame).__name__}; {instead} takes a pandas one")


def layout_of(
    frame: Any, source: Any, target: Any, weight: Any, bipartite: bool, distances: bool | None, *others: Any
) -> Layout:
    """The others are options that may name columns, which are then not picked by their place or contents."""
    named = [x for other in others for x in (other if isinstance(other, tuple | list) else [other])]
    table = _table(frame)
    ids = [table.names[position] for position in usual_ends(table.names) or ()]
    reserved = [name for name in named if isinstance(name, str) and name not in ids]
    columns = pick_columns(
        table,
        source,
        target,
        weight,
        bipartite=bipartite or None,
        distances=distances,
        reserved=reserved,
        two_sides="use localcc.dask.entities with bipartite=True, or give them distinct ids",
    )
    if len(columns.source) > 2:
        raise ValueError("on Dask an id is one column, or a dataset and an id")
    in_datasets = bipartite or len(columns.source) == 2
    kinds = [
        _common_kind([frame[table.names[u]], frame[table.names[v]]], in_datasets)
        for u, v in zip(columns.source, columns.target, strict=True)
    ]
    return Layout(columns, table.names, (TEXT, *kinds)[-1 - in_datasets :])
