"""A table of pairs in memory, and its ids and weights."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from localcc._core.checks import as_floats
from localcc._core.names import name_array
from localcc._core.types import Array, Floats

from .columns import SAMPLE_ROWS, Columns, Table, index_holds_the_ids, names_pairs, pick_columns
from .frames import as_pandas, foreign_table, pandas_table
from .ids import check_exact, check_one_spelling
from .signs import apply_signs

if TYPE_CHECKING:
    import pandas as pd

OMIT_NAN_ADVICE = "or set nan_policy='omit' if the pair was not measured"


@dataclass(frozen=True, eq=False)
class PairTable:
    """A table, and the columns that were picked from it."""

    table: Table
    columns: Columns

    @property
    def names(self) -> tuple[str, ...]:
        return self.columns.named(self.table.names)

    def ids(self, bipartite: bool) -> tuple[Array, Array]:
        sources, targets = ([self._ids(i) for i in end] for end in (self.columns.source, self.columns.target))
        if len(sources) > 1 and not bipartite:
            for parts in zip(sources, targets, strict=True):
                check_one_spelling(*parts)
        return composite_ids(sources), composite_ids(targets)

    def weights(self, omit_nan: bool) -> Floats | None:
        weights, w, sign = None, self.columns.weight, self.columns.sign
        if w is not None:
            weights = weights_in(self.table.whole(w) if omit_nan else self._filled(w, f", {OMIT_NAN_ADVICE}")).copy()
        if sign is None:
            return weights
        return apply_signs(weights, self._filled(sign).to_numpy(), f"column {self.table.names[sign]!r}")

    def _ids(self, position: int) -> Array:
        ids: Array = self._filled(position).to_numpy()
        check_exact(ids, f"column {self.table.names[position]!r}")
        return ids

    def _filled(self, position: int, advice: str = "") -> pd.Series:
        column = self.table.whole(position)
        if (absent := column.isna()).any():
            raise ValueError(f"column {column.name!r} has no value in row {absent.idxmax()!r}; drop or fill it{advice}")
        return column


def weights_in(column: pd.Series) -> Floats:
    """With NaN for every way in which a column marks a gap."""
    has_other_gaps = column.dtype != float and column.isna().any()
    values = column.to_numpy(object, na_value=np.nan) if has_other_gaps else column.to_numpy()
    return as_floats(values, f"column {column.name!r}")


def composite_ids(parts: list[Array]) -> Array:
    """The ids in one column, or as tuples those that span several."""
    return parts[0] if len(parts) == 1 else name_array(zip(*(part.tolist() for part in parts), strict=True))


def _with_index(frame: pd.DataFrame, defaults: list[str]) -> Table:
    """A frame with the levels of its index as its first columns."""
    levels = [default if name is None else name for name, default in zip(frame.index.names, defaults, strict=True)]
    return pandas_table(frame.rename_axis(levels).reset_index(allow_duplicates=True))


def _indexed_table(frame: pd.DataFrame, source: Any, target: Any, weight: Any) -> tuple[Table, tuple[int, int] | None]:
    """A table that has the ids among its columns, and their positions if they were a two-level index."""
    columns, levels = list(frame.columns), [name for name in frame.index.names if name is not None]
    may_be_pairs = source is None and target is None and frame.index.nlevels == 2
    if may_be_pairs and index_holds_the_ids(_with_index(frame.head(SAMPLE_ROWS), ["", ""]), weight):
        return _with_index(frame, ["source", "target"]), (0, 1)
    if len(levels) == frame.index.nlevels and set(levels).isdisjoint(columns):
        named = [name for end in (source, target) for name in (end if isinstance(end, list) else [end])]
        is_wanted = any(level in named for level in levels)
        if is_wanted or (source is None and names_pairs(levels + columns) and not names_pairs(columns)):
            return _with_index(frame, levels), None
    return pandas_table(frame), None


def pair_table(
    pairs: Any, source: Any, target: Any, weight: Any, bipartite: bool | None = None, distances: bool | None = None
) -> PairTable:
    import pandas as pd

    if isinstance(pairs, pd.MultiIndex) and pairs.nlevels == 2:
        pairs = pd.DataFrame(index=pairs)
    ends: tuple[int, int] | None = None
    if isinstance(pairs, pd.Series) and pairs.index.nlevels == 2:
        name = "score" if pairs.name in (None, "source", "target", *pairs.index.names) else str(pairs.name)
        weight = name if weight in (None, "weight") else weight  # whatever its name
        source, target = (None, None) if (source, target) == ("source", "target") else (source, target)
        table, ends = _with_index(pairs.to_frame(name), ["source", "target"]), (0, 1)
    elif foreign := foreign_table(pairs):
        table = foreign
    else:
        table, ends = _indexed_table(as_pandas(pairs), source, target, weight)
    columns = pick_columns(table, source, target, weight, bipartite=bipartite, distances=distances, ends=ends)
    return PairTable(table, columns)
