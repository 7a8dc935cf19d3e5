"""The vertices of a graph, and how an option finds them by name."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .names import is_series
from .types import Array

_SIDES = ("row", "column")
_REQUIRED = object()


@dataclass(frozen=True, eq=False)
class Vertices:
    """The vertices of a graph. In a bipartite one, the rows come before the columns."""

    shape: tuple[int, int]
    bipartite: bool
    names: Array | None = None

    def __len__(self) -> int:
        return sum(self.shape) if self.bipartite else self.shape[0]

    def span(self, side: str) -> range:
        """The vertices whose errors count."""
        if not self.bipartite or side == "both":
            return range(len(self))
        return range(self.shape[0]) if side == "rows" else range(self.shape[0], len(self))

    @cached_property
    def shown(self) -> Array:
        """The names, or else the positions within each side."""
        if self.names is not None:
            return self.names
        return np.concatenate([np.arange(size) for size in self.shape[: 1 + self.bipartite]])

    def side_of(self, vertex: int) -> str:
        return _SIDES[vertex >= self.shape[0]]

    def describe(self, vertex: int) -> str:
        name = repr(self.shown[vertex : vertex + 1].tolist()[0])
        return f"{self.side_of(vertex)} {name}" if self.bipartite else name

    @cached_property
    def _positions(self) -> dict[str, dict[Any, int]]:
        spans = [self.span("rows"), self.span("columns")][: 1 + self.bipartite]
        return {
            side: dict(zip(self.shown[span.start : span.stop].tolist(), span, strict=True))
            for side, span in zip(_SIDES, spans, strict=False)
        }

    def find(self, name: Any, option: str) -> int:
        """The vertex that name stands for; ("row", name) or ("column", name) picks a side."""
        if self.names is None and not isinstance(name, tuple):
            if isinstance(name, numbers.Integral) and 0 <= int(name) < len(self):
                return int(name)
            raise ValueError(f"{option} has the vertex {name!r}, but vertices are the integers 0 to {len(self) - 1}")
        sides = list(self._positions)
        if self.bipartite and isinstance(name, tuple) and len(name) == 2 and name[0] in _SIDES:
            sides, name = [name[0]], name[1]
        found = [self._positions[side][name] for side in sides if name in self._positions[side]]
        if len(found) > 1:
            raise ValueError(f"{option} has {name!r}, which is a row and a column; write ('row', {name!r}) for the row")
        if not found:
            raise ValueError(f"{option} has {name!r}, which is not a vertex of the graph")
        return found[0]

    def in_order(
        self, values: Any, span: range, option: str, *, default: Any = _REQUIRED, allow_others: bool = False
    ) -> Any:
        """Values for the vertices of span: a dict or Series goes by name, and anything else by position.

        Where vertices have no names, a Series with a value for each goes by position too.
        With allow_others, one that names every vertex may name others as well, as a table of records does.
        """
        by_name = is_series(values) and (self.names is not None or (default is None and len(values) < len(span)))
        if not (isinstance(values, Mapping) or by_name):
            return values
        one_side = [self.side_of(span.start)] if len(span) < len(self) else []
        given, stranger = {}, None
        for name, value in values.items():
            try:
                given[self.find((*one_side, name) if one_side and not isinstance(name, tuple) else name, option)] = (
                    value
                )
            except ValueError as error:
                stranger = stranger or error
        if stranger and not (allow_others and len(given) == len(span)):
            raise stranger
        for vertex in span if default is _REQUIRED else ():
            if vertex not in given:
                raise ValueError(f"{option} has no value for the vertex {self.describe(vertex)}")
        return [given.get(vertex, default) for vertex in span]
