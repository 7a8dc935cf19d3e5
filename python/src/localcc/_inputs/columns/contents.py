"""What the contents of columns say about them."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .names import NEVER_AN_ID, WEIGHTS, column_key, names_a_time, names_distances

if TYPE_CHECKING:
    import pandas as pd

# Enough to see ids recur, and few enough to cost milliseconds.
SAMPLE_ROWS = 5000
_LEAST_TIMESTAMP = 1e8  # in seconds, the year 1973
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,30}")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]*[.,][0-9]+(?:[eE][-+]?[0-9]+)?|[0-9][eE][-+][0-9]+)")

Kind = Literal["integer", "whole float", "fraction", "text", "other"]


@dataclass(frozen=True, eq=False)
class Table:
    """Any table. A column is fetched only when it is needed, whole or as its first SAMPLE_ROWS rows."""

    names: list[Any]
    head: Callable[[int], pd.Series]
    whole: Callable[[int], pd.Series]
    # Whether a value is a number, for a table that holds them as text in its own notation.
    is_number: Callable[[Any], bool] | None = None
    # Whether `whole` leaves rows out, as the table is on other machines.
    is_partial: Callable[[], bool] = bool


def _typed(value: Any) -> Any:
    if not isinstance(value, str):
        return tuple(value) if isinstance(value, list | np.ndarray) else value
    if _INTEGER.fullmatch(value):
        return int(value)
    return float(value.replace(",", ".")) if _DECIMAL.fullmatch(value) else value


class Column:
    """One column of a table, judged by its first rows."""

    def __init__(self, table: Table, position: int) -> None:
        self.table, self.position = table, position
        self.name = table.names[position]
        self.key = column_key(self.name)

    @cached_property
    def values(self) -> list[Any]:
        """With text that spells a number as that number, and None for no value."""
        head = self.table.head(self.position)
        return [None if absent else _typed(value) for value, absent in zip(head.tolist(), head.isna(), strict=True)]

    @cached_property
    def distinct(self) -> set[Any]:
        try:
            return set(self.values) - {None}
        except TypeError:  # nested values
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
        """Whether it could be meant as weights. A few words among numbers are then reported as such."""
        if self.table.is_number is not None:
            return any(map(self.table.is_number, self.table.head(self.position).dropna()))
        all_nan = not self.distinct and self.table.head(self.position).dtype.kind == "f" and self.name == 2
        return all_nan or any(isinstance(value, numbers.Number) for value in self.distinct)

    @property
    def has_negatives(self) -> bool:
        return any(isinstance(value, numbers.Real) and float(value) < 0 for value in self.distinct)

    @property
    def holds_signs(self) -> bool:
        return {-1, 1} <= self.distinct <= {-1, 0, 1} and len(self.values) > len(self.distinct)

    @property
    def holds_timestamps(self) -> bool:
        """Large integers may as well be ids."""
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
        named = self.key in WEIGHTS or names_distances(self.name)
        return (named and self.is_numeric) or self.holds_signs or (self.kind == "fraction" and not self.is_time)

    @property
    def never_repeats(self) -> bool:
        return len(self.distinct) == len(self.values) > 1

    @cached_property
    def is_running_number(self) -> bool:
        return self.is_numeric and self.never_repeats and all(b - a == 1 for a, b in pairwise(self.values))

    def is_of_a_kind_with(self, other: Column) -> bool:
        return self.kind == other.kind or (self.is_numeric and other.is_numeric)

    def overlap(self, other: Column) -> float:
        """The share of their distinct values that both have."""
        return len(self.distinct & other.distinct) / max(1, len(self.distinct | other.distinct))

    def equal_rows(self, other: Column) -> float:
        """The share of the rows in which both have one value."""
        return sum(a == b for a, b in zip(self.values, other.values, strict=True)) / max(1, len(self.values))

    def distinct_pairs(self, other: Column) -> float:
        """The share of the rows that are neither a loop nor a repeat, if these two were the ends."""
        pairs = {repr(pair) for pair in zip(self.values, other.values, strict=True) if pair[0] != pair[1]}
        return len(pairs) / max(1, len(self.values))

    def may_share_ids(self, other: Column) -> bool:
        """Whether they do in any row of the table, or might in the rows that cannot be seen."""
        ours, theirs = self.table.whole(self.position), self.table.whole(other.position)
        return bool(ours.isin(theirs).any()) or (self.is_of_a_kind_with(other) and self.table.is_partial())


def determines(keys: Sequence[Column], attributes: Sequence[Column]) -> bool:
    """Whether a value of the keys always has one value in the attribute column that goes with its own."""
    seen: dict[str, str] = {}
    return all(
        seen.setdefault(repr(key), repr(value)) == repr(value)
        for column, attribute in zip(keys, attributes, strict=True)
        for key, value in zip(column.values, attribute.values, strict=True)
    )


def ids_may_collide(ids: Sequence[Column], datasets: Sequence[Column]) -> bool:
    """Whether some id is in two datasets, in any row of the table."""
    import pandas as pd

    table = ids[0].table
    keys, homes = (pd.concat([table.whole(c.position).astype(object) for c in ends]) for ends in (ids, datasets))
    records = pd.DataFrame({"id": keys.to_numpy(), "dataset": homes.to_numpy()}).drop_duplicates()
    return bool(records.id.duplicated().any()) or table.is_partial()
