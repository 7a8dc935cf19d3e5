"""A table and its columns, and what the values of a column say about it."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .names import NEVER_AN_ID, WEIGHT_NAMES, column_key, names_a_time, names_distances

if TYPE_CHECKING:
    import pandas as pd

# A column is judged by this many rows, which are enough to see ids recur and few enough to cost milliseconds.
SAMPLE_ROWS = 5000
_LEAST_TIMESTAMP = 1e8  # In Unix time, this is the year 1973.
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,30}")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]*[.,][0-9]+(?:[eE][-+]?[0-9]+)?|[0-9][eE][-+][0-9]+)")

# A "whole float" column has a float type but only whole values, as integers have after pandas has met a gap.
Kind = Literal["integer", "whole float", "fraction", "text", "other"]


@dataclass(frozen=True, eq=False)
class Table:
    """A table of any library or file, whose columns are fetched by position and only when they are needed."""

    names: list[Any]
    # The first SAMPLE_ROWS rows of a column.
    head: Callable[[int], pd.Series]
    # All the rows of a column that are at hand.
    whole: Callable[[int], pd.Series]
    # Whether a value is a number, for a table that holds numbers as text in its own notation.
    is_number: Callable[[Any], bool] | None = None
    # Whether `whole` leaves rows out, as it does for a Dask table that is spread over other machines.
    is_partial: Callable[[], bool] = lambda: False


def _typed(value: Any) -> Any:
    """Turn text that spells a number into that number, and a list into a tuple so that it can be in a set."""
    if not isinstance(value, str):
        return tuple(value) if isinstance(value, list | np.ndarray) else value
    if _INTEGER.fullmatch(value):
        return int(value)
    return float(value.replace(",", ".")) if _DECIMAL.fullmatch(value) else value


class Column:
    """One column of a table, judged by its first rows."""

    def __init__(self, table: Table, position: int) -> None:
        self.table = table
        self.position = position
        self.name = table.names[position]
        self.key = column_key(self.name)

    @cached_property
    def values(self) -> list[Any]:
        """The first rows, with numbers parsed from text, and None where a value is missing."""
        head = self.table.head(self.position)
        return [None if absent else _typed(value) for value, absent in zip(head.tolist(), head.isna(), strict=True)]

    @cached_property
    def distinct(self) -> set[Any]:
        try:
            return set(self.values) - {None}
        except TypeError:  # Nested values cannot be hashed.
            return set(map(repr, self.values))

    @cached_property
    def kind(self) -> Kind:
        types = set(map(type, self.values)) - {type(None)}
        if str in types:
            return "text"
        if not types or bool in types or not all(issubclass(kind, numbers.Number) for kind in types):
            return "other"
        if all(issubclass(kind, numbers.Integral) for kind in types):
            return "integer"
        return "whole float" if all(value % 1 == 0 for value in self.distinct) else "fraction"

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("integer", "whole float", "fraction")

    @property
    def has_numbers(self) -> bool:
        """Whether any value is a number. One is enough, so that a stray word among weights is reported later."""
        if self.table.is_number is not None:
            return any(map(self.table.is_number, self.table.head(self.position).dropna()))
        # The third column of a table without a header is meant as weights even if they are all NaN.
        is_all_nan = not self.distinct and self.table.head(self.position).dtype.kind == "f"
        return (is_all_nan and self.name == 2) or any(isinstance(value, numbers.Number) for value in self.distinct)

    @property
    def has_negatives(self) -> bool:
        return any(isinstance(value, numbers.Real) and float(value) < 0 for value in self.distinct)

    @property
    def holds_signs(self) -> bool:
        return {-1, 1} <= self.distinct <= {-1, 0, 1} and len(self.values) > len(self.distinct)

    @property
    def holds_timestamps(self) -> bool:
        """Whether the values are large enough to be Unix times. This alone proves nothing, as ids can be large too."""
        return self.is_numeric and min(self.distinct) > _LEAST_TIMESTAMP

    @property
    def is_time(self) -> bool:
        return names_a_time(self.name) or (self.kind == "fraction" and self.holds_timestamps)

    @property
    def may_be_id(self) -> bool:
        holds_truths = bool(self.distinct) and all(isinstance(value, bool) for value in self.distinct)
        is_score = self.key in NEVER_AN_ID or names_distances(self.name) or self.kind == "fraction"
        return not (is_score or holds_truths or self.holds_signs)

    @property
    def looks_like_weights(self) -> bool:
        is_named = self.key in WEIGHT_NAMES or names_distances(self.name)
        return (is_named and self.is_numeric) or self.holds_signs or (self.kind == "fraction" and not self.is_time)

    @property
    def never_repeats(self) -> bool:
        return len(self.distinct) == len(self.values) > 1

    @cached_property
    def is_running_number(self) -> bool:
        return self.is_numeric and self.never_repeats and all(b - a == 1 for a, b in pairwise(self.values))

    def is_same_type_as(self, other: Column) -> bool:
        return self.kind == other.kind or (self.is_numeric and other.is_numeric)

    def is_as_varied_as(self, ids: Column) -> bool:
        """Whether it has enough distinct values to be the other end of `ids`. Counts and ratings have only a few."""
        return len(self.distinct) > 2 and 2 * len(self.distinct) >= len(ids.distinct)

    def overlap(self, other: Column) -> float:
        """The share of their distinct values that both have."""
        return len(self.distinct & other.distinct) / max(1, len(self.distinct | other.distinct))

    def equal_share(self, other: Column) -> float:
        """The share of the rows in which both have the same value."""
        return sum(a == b for a, b in zip(self.values, other.values, strict=True)) / max(1, len(self.values))

    def distinct_pair_share(self, other: Column) -> float:
        """The share of the rows that are neither a loop nor a repeat, if these two were the ends."""
        pairs = {repr(pair) for pair in zip(self.values, other.values, strict=True) if pair[0] != pair[1]}
        return len(pairs) / max(1, len(self.values))

    def may_share_ids(self, other: Column) -> bool:
        """Whether they have a value in common anywhere in the table, or might have in rows that are not at hand."""
        ours, theirs = self.table.whole(self.position), self.table.whole(other.position)
        return bool(ours.isin(theirs).any()) or (self.is_same_type_as(other) and self.table.is_partial())


# The source column and the target column.
Ends = tuple[Column, Column]


def has_weights_besides(columns: Sequence[Column], *excluded: Column) -> bool:
    return any(column.looks_like_weights for column in columns if column not in excluded)


def determines(keys: Sequence[Column], attributes: Sequence[Column]) -> bool:
    """Whether each key always comes with the same attribute, as an id does with its name.

    The key in keys[i] has its attribute in attributes[i], and a key must agree with itself across the columns.
    """
    attribute_of: dict[str, str] = {}
    for key_column, attribute_column in zip(keys, attributes, strict=True):
        for key, attribute in zip(key_column.values, attribute_column.values, strict=True):
            first_seen = attribute_of.setdefault(repr(key), repr(attribute))
            if first_seen != repr(attribute):
                return False
    return True


def ids_may_collide(ids: Sequence[Column], datasets: Sequence[Column]) -> bool:
    """Whether some id occurs in two datasets anywhere in the table, or might in rows that are not at hand."""
    import pandas as pd

    table = ids[0].table

    def stacked(columns: Sequence[Column]) -> Any:
        return pd.concat([table.whole(column.position).astype(object) for column in columns]).to_numpy()

    records = pd.DataFrame({"id": stacked(ids), "dataset": stacked(datasets)}).drop_duplicates()
    return bool(records.id.duplicated().any()) or table.is_partial()
