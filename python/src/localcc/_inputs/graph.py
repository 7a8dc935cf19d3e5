"""A graph with named vertices, as read and from_edges return it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from localcc._core.checks import as_optional_bool, check_choice
from localcc._core.stored import Stored
from localcc._core.summary import counted, vertices_fact
from localcc._core.types import Array
from localcc._core.vertices import Vertices

from .columns import describe_columns
from .entries import SYMMETRIZE, Entries, omits_nan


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
    _distances: bool | None = None
    _omit_nan: bool = False
    _counts_zeros: bool = False

    @property
    def n_vertices(self) -> int:
        return len(self._entries.vertices)

    @cached_property
    def n_edges(self) -> int:
        """The listed pairs of different vertices, each counted once. A weight of 0 lists no pair.

        But a distance of 0 does, and KONECT's files count as KONECT does, with their edges of weight 0.
        """
        buffers, (rows, columns) = self._buffers, self.shape
        weights = buffers.get("weights")
        with_zeros = self._distances or self._counts_zeros
        listed = None if weights is None else ~np.isnan(weights) & ((weights != 0) | with_zeros)
        if "targets" in buffers:
            sources = (
                buffers["sources"] if "sources" in buffers else np.repeat(np.arange(rows), np.diff(buffers["offsets"]))
            )
            u, v = sources.astype(np.int64), buffers["targets"]
            u, v = (u, v) if listed is None else (u[listed], v[listed])
        else:
            u, v = np.nonzero(np.reshape(np.asarray(listed), (rows, columns)))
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
        facts = self._directed, self._symmetrize, self._columns, self._distances, self._omit_nan
        return Entries(vertices, self._buffers, *facts)

    def __repr__(self) -> str:
        facts = [vertices_fact(self.shape, self.bipartite), counted(self.n_edges, "edge")]
        facts += [describe_columns(self._columns), "as distances" * bool(self._distances)]
        return f"Graph({', '.join(filter(None, facts))})"


@dataclass(frozen=True)
class GraphOptions:
    """What the user says of the entries, in read and from_edges."""

    symmetrize: str | None = None
    directed: bool | None = None
    distances: bool | None = None
    nan_policy: str | None = None

    def __post_init__(self) -> None:
        check_choice(self.symmetrize, "symmetrize", SYMMETRIZE)
        as_optional_bool(self.directed, "directed")
        as_optional_bool(self.distances, "distances")
        omits_nan(self.nan_policy)

    def graph(self, entries: Entries) -> Graph:
        vertices, is_list = entries.vertices, "sources" in entries.buffers
        if self.distances and is_list and "weights" not in entries.buffers and len(entries.buffers["sources"]):
            raise ValueError("distances=True, but these pairs have no weights; name their column with weight=")
        may_choose = is_list and not vertices.bipartite and self.directed is not None
        return Graph(
            vertices.shape,
            vertices.bipartite,
            vertices.names,
            entries.buffers,
            bool(self.directed) if may_choose else entries.directed,
            self.symmetrize,
            entries.columns,
            entries.distances if self.distances is None else bool(self.distances),
            omits_nan(self.nan_policy),
            entries.counts_zeros,
        )
