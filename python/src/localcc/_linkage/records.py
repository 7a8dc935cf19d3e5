"""Scored pairs of records, from a table or a graph, numbered."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from localcc._core.csr import row_indices
from localcc._core.names import name_array, positions_in, sorted_order
from localcc._core.types import Array, Floats
from localcc._core.warn import warn
from localcc._inputs.columns import Table, dataset_columns, position_of
from localcc._inputs.dispatch import entries_of, is_graph_object
from localcc._inputs.distances import condensed_size, look_like_distances, square_form
from localcc._inputs.entries import Entries
from localcc._inputs.ids import complete_id_array
from localcc._inputs.matrices import is_sparse
from localcc._inputs.numbering import number_ids
from localcc._inputs.tables import PairTable, composite_ids, pair_table

_SIDES = ("left", "right")


@dataclass(frozen=True, eq=False)
class Records:
    """The records in the order of a result's arrays, and their pairs as they were listed."""

    names: Array
    sources: Array
    targets: Array
    scores: Floats | None
    # The records by ascending id, or None if that is their order. The engine gets them so, whatever the rows' order.
    order: Array | None = None
    # Whether each name is a dataset and an id.
    in_datasets: bool = False
    # How many of the first records are in an order that the user has set.
    ordered: int = 0
    columns: tuple[str, ...] = ()
    symmetrize: str | None = None
    distances: bool = False
    table: Table | None = field(default=None, repr=False)
    # Which rows of the table the pairs are, if not all.
    rows: Array | None = None

    def __len__(self) -> int:
        return len(self.names)

    @property
    def score_name(self) -> str:
        return self.columns[2] if self.columns else ""

    def scored_only(self) -> Records:
        """A pair whose score is NaN is one that was not compared, so it is not listed. Its records stay."""
        if self.scores is None or (rows := ~np.isnan(self.scores)).all():
            return self
        return replace(
            self, sources=self.sources[rows], targets=self.targets[rows], scores=self.scores[rows], rows=rows
        )

    def buffers(self) -> dict[str, Array]:
        scores = {} if self.scores is None else {"weights": self.scores}
        return {"sources": self.sources, "targets": self.targets, **scores}

    def labels_in_columns(self, columns: Sequence[Any] | None) -> Array:
        """Each record's value in the column for its end of a pair; by default in the dataset columns."""
        import pandas as pd

        header = [] if self.table is None else self.table.names
        found = [position_of(name, header, "groups") for name in columns or ()] or dataset_columns(header)
        if self.table is None or not found:
            raise ValueError(
                "groups='dataset' needs the columns source_dataset_l and source_dataset_r, or bipartite=True; "
                "name other columns with groups=(left, right)"
            )
        records = np.concatenate([self.sources, self.targets])
        rows = slice(None) if self.rows is None else self.rows
        codes, labels = pd.factorize(pd.concat([self.table.whole(i).iloc[rows].astype(object) for i in found]))
        by_record = np.full(len(self), -1)
        by_record[records] = codes
        if (differs := by_record[records] != codes).any():
            name = self.names[records[[differs.argmax()]]].tolist()[0]
            raise ValueError(
                f"the columns {[header[i] for i in found]} give the record {name!r} two groups; "
                "if ids repeat between datasets, name both columns of each id, as in source=[dataset, id]"
            )
        return np.asarray(name_array([*labels, None])[by_record])


def records_of(
    pairs: Any,
    source: Any,
    target: Any,
    weight: Any,
    bipartite: bool | None,
    vertices: Any,
    omit_nan: bool = False,
    scale: str | None = None,
) -> Records:
    is_matrix = isinstance(pairs, np.ndarray) and pairs.ndim == 2 and pairs.shape[0] == pairs.shape[1] > 3
    if isinstance(pairs, np.ndarray) and pairs.dtype.kind in "iuf" and (n := condensed_size(pairs)):
        if scale is None:
            raise ValueError(
                "a vector is no table of pairs; for condensed distances, as from pdist, set scale='distance'"
            )
        pairs, is_matrix = square_form(pairs, n), True
    if isinstance(pairs, str | bytes) or hasattr(pairs, "__fspath__"):
        raise TypeError(f"expected a table of pairs or a Graph, got {pairs!r:.80}; read a file with localcc.read(path)")
    if is_graph_object(pairs) or is_sparse(pairs) or is_matrix:
        entries = entries_of(pairs, bipartite=bool(bipartite))
        is_unsaid = scale is None and entries.distances is None and not entries.columns
        if is_unsaid and look_like_distances(entries.buffers, len(entries.vertices), ()):
            warn("these look like distances; set scale='distance' if they are, and otherwise scale='similarity'")
        records, omit_nan = (
            _of_entries(entries, weight is not False, complete_id_array(vertices)),
            omit_nan or entries.omit_nan,
        )
    else:
        table = pair_table(pairs, source, target, weight, bipartite)
        records = _of_table(table, bool(bipartite), complete_id_array(vertices), omit_nan)
    return records.scored_only() if omit_nan else records


def _on_side(side: str, ids: Array) -> Array:
    return composite_ids([np.full(len(ids), side), ids])


def _of_table(table: PairTable, bipartite: bool, extra: Array, omit_nan: bool) -> Records:
    ends = table.ids(bipartite)
    if bipartite and len(table.columns.source) == 1:
        ends = _on_side(_SIDES[0], ends[0]), _on_side(_SIDES[1], ends[1])
    in_datasets = bipartite or len(table.columns.source) == 2
    names, sources, targets, first = number_ids(*ends, _checked(extra, in_datasets), ascending=True)
    order = None
    if not np.array_equal(first, np.arange(len(first))):  # the given vertices come first, in their order
        given = first[np.sort(np.unique(first, return_index=True)[1])]
        shown = np.concatenate([given, np.setdiff1d(np.arange(len(names)), given, assume_unique=True)])
        order = np.argsort(shown).astype(np.int32)
        names, sources, targets = names[shown], order[sources], order[targets]
    ordered, scores = len(np.unique(first)), table.weights(omit_nan)
    return Records(names, sources, targets, scores, order, in_datasets, ordered, table.names, table=table.table)


def _checked(extra: Array, in_datasets: bool) -> Array:
    for name in extra.tolist() if in_datasets else ():
        if not isinstance(name, tuple):
            raise ValueError(f"vertices has {name!r}, but each record here is a dataset and an id, such as ('left', 7)")
    return extra


def _of_entries(entries: Entries, scored: bool, extra: Array) -> Records:
    vertices = entries.vertices
    names, (sources, targets, scores) = vertices.shown, _listed(entries)
    if vertices.bipartite:
        rows = vertices.shape[0]
        names = np.concatenate([_on_side(_SIDES[0], names[:rows]), _on_side(_SIDES[1], names[rows:])])
        targets = targets + rows
    in_datasets = vertices.bipartite or (bool(entries.columns) and entries.columns[0].count("+") == 1)
    in_datasets = in_datasets and all(isinstance(name, tuple) for name in names[:1])
    ordered = len(names)
    if len(extra := extra[positions_in(names, _checked(extra, in_datasets)) < 0]):
        extra = number_ids(extra[:0], extra[:0], extra)[0]
        names = np.concatenate([names, extra], dtype=None if names.dtype == extra.dtype else object)
    order: Array | None = sorted_order(names).astype(np.int32)
    if np.array_equal(np.asarray(order), np.arange(len(names))):
        order = None
    pairs = (
        sources.astype(np.int32),
        targets.astype(np.int32),
        np.array(scores) if scored and scores is not None else None,
    )
    return Records(
        names, *pairs, order, in_datasets, ordered, entries.columns, entries.symmetrize, bool(entries.distances)
    )


def _listed(entries: Entries) -> tuple[Array, Array, Floats | None]:
    """Every entry of a dense matrix is a score, unless they are all in one triangle."""
    buffers, (rows, columns) = entries.buffers, entries.vertices.shape
    if "sources" in buffers:
        return buffers["sources"], buffers["targets"], buffers.get("weights")
    if "offsets" in buffers:
        return row_indices(buffers["offsets"]), buffers["targets"], buffers.get("weights")
    matrix = buffers["weights"].reshape(rows, columns)
    listed = np.ones(matrix.shape, bool)
    if not entries.vertices.bipartite:
        above, below = np.triu(listed, 1), np.tril(listed, -1)
        listed = above if not matrix[below].any() else below if not matrix[above].any() else above | below
    u, v = np.nonzero(listed)
    return u, v, matrix[listed]
