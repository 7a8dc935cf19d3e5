"""A graph with named vertices, as read and from_edges return it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ._matrices import Entries
from ._names import Vertices
from ._stored import Stored
from ._types import Array


@dataclass(frozen=True, eq=False, repr=False)
class Graph(Stored):
    """A graph that every function takes. Make one with :func:`read` or :func:`from_edges`.

    Attributes
    ----------
    shape : (int, int)
        The rows and columns of a bipartite graph, and otherwise (n, n).
    bipartite : bool
    """

    shape: tuple[int, int]
    bipartite: bool
    _names: Array | None
    _buffers: dict[str, Array]
    _directed: bool
    _symmetrize: str | None
    _columns: tuple[str, ...] = ()

    @property
    def n_vertices(self) -> int:
        return len(self._entries.vertices)

    @cached_property
    def n_edges(self) -> int:
        """The listed pairs of different vertices, each counted once."""
        buffers, (rows, columns) = self._buffers, self.shape
        if "targets" in buffers:
            sources = (
                buffers["sources"] if "sources" in buffers else np.repeat(np.arange(rows), np.diff(buffers["offsets"]))
            )
            u, v = sources.astype(np.int64), buffers["targets"]
        else:
            u, v = np.nonzero(buffers["weights"].reshape(rows, columns))
        if not self.bipartite:
            u, v = np.minimum(u, v)[u != v], np.maximum(u, v)[u != v]
        return len(np.unique(u * columns + v))

    @property
    def names(self) -> list[object]:
        """The vertices in the order of a result's arrays; rows, then columns, if bipartite."""
        return list(self._entries.vertices.shown.tolist())

    @cached_property
    def _entries(self) -> Entries:
        vertices = Vertices(self.shape, self.bipartite, self._names)
        return Entries(vertices, self._buffers, self._directed, self._symmetrize, self._columns)

    def __repr__(self) -> str:
        size = "{:,} rows, {:,} columns".format(*self.shape) if self.bipartite else f"{self.n_vertices:,} vertices"
        return f"Graph({size}, {self.n_edges:,} edges)"


def graph_of(entries: Entries, symmetrize: str | None) -> Graph:
    vertices = entries.vertices
    return Graph(
        vertices.shape,
        vertices.bipartite,
        vertices.names,
        entries.buffers,
        entries.directed,
        symmetrize,
        entries.columns,
    )
