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
# As a default, it says that every vertex needs a value.
_REQUIRED = object()


@dataclass(frozen=True, eq=False)
class Vertices:
    """The vertices of a graph. In a bipartite one, the rows come before the columns."""

    shape: tuple[int, int]
    bipartite: bool
    names: Array | None = None

    @classmethod
    def one_sided(cls, names: Array) -> Vertices:
        return cls(shape=(len(names), len(names)), bipartite=False, names=names)

    def __len__(self) -> int:
        return sum(self.shape) if self.bipartite else self.shape[0]

    def span(self, side: str) -> range:
        """The positions of the "rows", the "columns" or "both". Without sides, each of these is every vertex."""
        if not self.bipartite or side == "both":
            return range(len(self))
        return range(self.shape[0]) if side == "rows" else range(self.shape[0], len(self))

    def slice_of(self, side: str) -> slice:
        """A side's ``span`` as a slice, to index arrays without a copy."""
        span = self.span(side)
        return slice(span.start, span.stop)

    @property
    def sides(self) -> tuple[str, ...]:
        """The sides that together hold every vertex once."""
        return ("rows", "columns") if self.bipartite else ("rows",)

    @cached_property
    def shown(self) -> Array:
        """What the user calls each vertex: its name, or else its position within its side."""
        if self.names is not None:
            return self.names
        return np.concatenate([np.arange(len(self.span(side))) for side in self.sides])

    def describe(self, vertex: int) -> str:
        name = repr(self.shown[vertex : vertex + 1].tolist()[0])  # tolist turns numpy's scalars into Python's
        return f"{self._side_of(vertex)} {name}" if self.bipartite else name

    def find(self, name: Any, option: str) -> int:
        """The vertex that name stands for; ("row", name) or ("column", name) picks a side."""
        if self.names is None and not isinstance(name, tuple):
            if isinstance(name, numbers.Integral) and 0 <= int(name) < len(self):
                return int(name)
            raise ValueError(f"{option} has the vertex {name!r}, but vertices are the integers 0 to {len(self) - 1}")
        sides = list(self._positions)
        if self.bipartite and isinstance(name, tuple) and len(name) == 2 and name[0] in _SIDES:
            side, name = name
            sides = [side]
        found = [self._positions[side][name] for side in sides if name in self._positions[side]]
        if len(found) > 1:
            raise ValueError(f"{option} has {name!r}, which is a row and a column; write ('row', {name!r}) for the row")
        if not found:
            raise ValueError(f"{option} has {name!r}, which is not a vertex of the graph")
        return found[0]

    def in_order(
        self, values: Any, span: range, option: str, *, default: Any = _REQUIRED, allow_others: bool = False
    ) -> Any:
        """An option's values in the order of the vertices of span. Those that go by position are returned as they are.

        A vertex that is left out gets the default. With ``allow_others``, values that name every vertex may
        name other things too, as a column of a larger table of records does.
        """
        if not self._goes_by_name(values, len(span), may_leave_out=default is None):
            return values
        only_side = self._side_of(span.start) if len(span) < len(self) else None
        by_vertex = {}
        first_unknown = None
        for name, value in values.items():
            if only_side and not isinstance(name, tuple):
                name = (only_side, name)
            try:
                by_vertex[self.find(name, option)] = value
            except ValueError as error:
                first_unknown = first_unknown or error
        if first_unknown and not (allow_others and len(by_vertex) == len(span)):
            raise first_unknown
        if default is _REQUIRED:
            for vertex in span:
                if vertex not in by_vertex:
                    raise ValueError(f"{option} has no value for the vertex {self.describe(vertex)}")
        return [by_vertex.get(vertex, default) for vertex in span]

    def _goes_by_name(self, values: Any, count: int, *, may_leave_out: bool) -> bool:
        """Whether values are matched to the vertices by name, and not by position.

        A dict always is. A Series is if the vertices have names, or if it leaves some out and ``may_leave_out``.
        """
        if isinstance(values, Mapping):
            return True
        if not is_series(values):
            return False
        return self.names is not None or (may_leave_out and len(values) < count)

    def _side_of(self, vertex: int) -> str:
        return "row" if vertex < self.shape[0] else "column"

    @cached_property
    def _positions(self) -> dict[str, dict[Any, int]]:
        """For "row", and if bipartite for "column", the position of each name."""
        positions = {}
        for singular, side in zip(_SIDES, self.sides, strict=False):
            names = self.shown[self.slice_of(side)].tolist()
            positions[singular] = dict(zip(names, self.span(side), strict=True))
        return positions
