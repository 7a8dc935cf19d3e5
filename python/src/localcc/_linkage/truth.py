"""Compares entities with what the user knows to be true, pair by pair."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from localcc._core.names import is_series, positions_in
from localcc._core.types import Array
from localcc._inputs.columns import column_key, usual_ends

from .by_record import by_name
from .records import Records, records_of

if TYPE_CHECKING:
    import pandas as pd

# The names of a column of true entities, the likeliest first.
_LABEL_COLUMNS = ("entity", "entityid", "cluster", "clusterid", "label")


class PairCounts(NamedTuple):
    """Of the pairs that the truth judges: those that are in one entity, those that should be, and the overlap."""

    predicted: int
    true: int
    correct: int


def pair_counter(truth: Any, records: Records, *, bipartite: bool) -> Callable[[Array], PairCounts]:
    """A function from the records' labels to their counts. The truth is read once, for any number of results."""
    import pandas as pd
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    labels = _as_labels(truth, records)
    if labels is not None:
        table = by_name(labels, records, "truth")
        codes = pd.factorize(table["values"])[0]
        positions = _positions_of(table["names"][codes >= 0], records)
        return partial(_count_by_entity, positions=positions, true_labels=codes[codes >= 0])

    has_verdicts = (
        isinstance(truth, pd.DataFrame) and truth.shape[1] == 3 and usual_ends(list(truth.columns)) in (None, (0, 1))
    )
    known = records_of(truth, weight=truth.columns[2] if has_verdicts else None, bipartite=bipartite)
    positions = _positions_of(known.names, records)
    if known.scores is not None:
        return partial(_count_by_pair, positions=positions, known=known, is_match=known.scores >= 0.5)
    links = np.ones(len(known.sources), bool)
    graph = coo_array((links, (known.sources, known.targets)), shape=(len(known), len(known)))
    return partial(_count_by_entity, positions=positions, true_labels=connected_components(graph, directed=False)[1])


def _as_labels(truth: Any, records: Records) -> Any:
    """The truth as the entity of some records, or None if it is a list of pairs."""
    import pandas as pd

    if isinstance(truth, pd.DataFrame):
        return _label_column(truth)
    if is_series(truth):
        # An index of two levels holds pairs, or else the dataset and the id of each record.
        are_records = truth.index.nlevels == 1 or (positions_in(records.names, truth.index.to_numpy()) >= 0).any()
        return truth if are_records else None
    is_flat = isinstance(truth, list | tuple | np.ndarray) and len(truth) and np.ndim(truth[0]) == 0
    return truth if isinstance(truth, Mapping) or is_flat else None


def _label_column(frame: pd.DataFrame) -> pd.Series | None:
    """The column of entities, by the ids in the first other column or else in the index."""
    keys = [column_key(name) for name in frame.columns]
    position = next((keys.index(key) for key in _LABEL_COLUMNS if key in keys), None)
    if position is None or usual_ends(keys):
        return None
    if keys[position] == "label" and len(keys) > 2:  # beside two ids, it says whether the pair is a match
        return None
    labels = frame.iloc[:, position]
    others = [i for i in range(len(keys)) if i != position]
    return labels.set_axis(frame.iloc[:, others[0]]) if others else labels


def _positions_of(names: Array, records: Records) -> Array:
    positions = positions_in(records.names, names)
    if not (positions >= 0).any():
        raise ValueError(f"truth names none of the records, whose ids are like {records.names[:3].tolist()}")
    return positions


def _predicted_labels(labels: Array, positions: Array) -> Array:
    """The entity of each record that the truth names. One that is not among the records is alone."""
    return np.where(positions < 0, len(labels) + np.arange(len(positions)), labels[positions])


def _count_by_pair(labels: Array, *, positions: Array, known: Records, is_match: Array) -> PairCounts:
    predicted = _predicted_labels(labels, positions)
    together = predicted[known.sources] == predicted[known.targets]
    return PairCounts(predicted=int(together.sum()), true=int(is_match.sum()), correct=int(np.sum(together & is_match)))


def _count_by_entity(labels: Array, *, positions: Array, true_labels: Array) -> PairCounts:
    predicted = _predicted_labels(labels, positions)
    both = predicted * len(true_labels) + true_labels  # equal only where both labels are
    return PairCounts(predicted=_pairs_within(predicted), true=_pairs_within(true_labels), correct=_pairs_within(both))


def _pairs_within(labels: Array) -> int:
    sizes = np.unique(labels, return_counts=True)[1]
    return int(sizes @ (sizes - 1)) // 2
