"""localcc.sweep."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from localcc._calls.options import Options
from localcc._core.checks import as_real
from localcc._core.names import is_series, positions_in
from localcc._core.types import Array
from localcc._inputs.columns import column_key, usual_ends
from localcc._inputs.frames import in_pandas

from .entities import prepare
from .records import Records, records_of
from .settings import INHERITED, NOT_INHERITED, by_name, pick_options
from .solve import Resolution

if TYPE_CHECKING:
    import pandas as pd

_LABEL_COLUMNS = ("entity", "entityid", "cluster", "clusterid", "label")
# Given the records' labels, the known pairs that are rightly together, that are together, and that should be.
_Counter = Callable[[Array], tuple[int, int, int]]


def sweep(pairs: Any, thresholds: Iterable[float], truth: Any = None, **options: Any) -> pd.DataFrame:
    """Run :func:`entities` at several thresholds, and return a row for each.

    The columns are ``threshold``; the numbers of ``entities``, of records in the ``largest``
    and of records ``alone``; and the mean ``confidence``. With truth, the pairwise
    ``precision``, ``recall`` and ``f1`` follow, which are NaN where they would be 0 / 0.

    Parameters
    ----------
    pairs, **options
        As in :func:`entities`.
    thresholds : numbers
    truth : labels or pairs, optional
        The true entity of some records, as a dict, a Series or a frame with an ``entity``
        column; or some true pairs. Either way, only pairs of two records that it names are
        judged. A table of pairs with a third column of 0 and 1 is judged on just those pairs.

    Examples
    --------
    >>> import localcc
    >>> pairs = [("ann", "anne", 0.9), ("anne", "bob", 0.3), ("bob", "rob", 0.6)]
    >>> localcc.sweep(pairs, [0.5, 0.8], truth=[("ann", "anne"), ("bob", "rob")]).recall.tolist()
    [1.0, 0.5]
    """
    import pandas as pd

    if unknown := options.keys() - ({*INHERITED, *NOT_INHERITED} - {"threshold"}):
        raise TypeError(f"sweep has no option {min(unknown)!r}")
    if not isinstance(thresholds, Iterable):
        raise TypeError(f"thresholds must be a list of numbers, got {thresholds!r}")
    if not (levels := [as_real(threshold, "each threshold") for threshold in thresholds]):
        raise ValueError("thresholds is empty")
    records, settings = prepare(pairs, pick_options(options, INHERITED) | {"threshold": levels[0]})
    call = Options(**pick_options(options, NOT_INHERITED))
    if records.scores is None:
        raise ValueError(
            "these pairs have no scores, so every threshold gives the same; name their column with weight="
        )
    count, rows = None if truth is None else _counter(in_pandas(truth), records, bool(settings["bipartite"])), []
    for threshold in levels:
        result = Resolution(records, settings | {"threshold": threshold}, call).solve()
        sizes = np.bincount(result.labels)
        row: dict[str, Any] = {"threshold": threshold, "entities": len(sizes), "largest": sizes.max(initial=0)}
        row |= {"alone": np.sum(sizes == 1), "confidence": _ratio(result.confidence.sum(), len(records))}
        if count is not None:
            right, found, true = count(result.labels)
            row |= {
                "precision": _ratio(right, found),
                "recall": _ratio(right, true),
                "f1": _ratio(2 * right, found + true),
            }
        rows.append(row)
    return pd.DataFrame(rows)


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else np.nan


def _counter(truth: Any, records: Records, bipartite: bool) -> _Counter:
    import pandas as pd
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if (labels := _labels_in(truth, records)) is not None:
        table = by_name(labels, records, "truth")
        codes = pd.factorize(table["values"])[0]
        return _by_entity(_places(records, table["names"][codes >= 0]), codes[codes >= 0])
    labelled = (
        isinstance(truth, pd.DataFrame) and truth.shape[1] == 3 and usual_ends(list(truth.columns)) in (None, (0, 1))
    )
    known = records_of(truth, None, None, truth.columns[2] if labelled else None, bipartite, None)
    places, u, v = _places(records, known.names), known.sources, known.targets
    if known.scores is None:
        graph = coo_array((np.ones(len(u), bool), (u, v)), shape=(len(known),) * 2)
        return _by_entity(places, connected_components(graph, directed=False)[1])
    matches = known.scores >= 0.5

    def count(labels: Array) -> tuple[int, int, int]:
        found = _found(labels, places)
        return int(np.sum((found[u] == found[v]) & matches)), int(np.sum(found[u] == found[v])), int(matches.sum())

    return count


def _labels_in(truth: Any, records: Records) -> Any:
    """The truth as labels, or None if it is pairs."""
    import pandas as pd

    if isinstance(truth, pd.DataFrame):
        keys = [column_key(name) for name in truth.columns]
        entity = next((keys.index(key) for key in _LABEL_COLUMNS if key in keys), None)
        if entity is None or usual_ends(keys) or (keys[entity] == "label" and len(keys) > 2):
            return None
        ids = [i for i in range(len(keys)) if i != entity]
        return truth.iloc[:, entity].set_axis(truth.iloc[:, ids[0]]) if ids else truth.iloc[:, entity]
    if is_series(truth):
        are_records = truth.index.nlevels == 1 or (positions_in(records.names, truth.index.to_numpy()) >= 0).any()
        return truth if are_records else None
    is_flat = isinstance(truth, list | tuple | np.ndarray) and len(truth) and np.ndim(truth[0]) == 0
    return truth if isinstance(truth, Mapping) or is_flat else None


def _places(records: Records, names: Array) -> Array:
    places = positions_in(records.names, names)
    if not (places >= 0).any():
        raise ValueError(f"truth names none of the records, whose ids are like {records.names[:3].tolist()}")
    return places


def _found(labels: Array, places: Array) -> Array:
    """The entity of each known record. One that is in no pair is alone."""
    return np.where(places < 0, len(labels) + np.arange(len(places)), labels[places])


def _by_entity(places: Array, true: Array) -> _Counter:
    def pairs_within(labels: Array) -> int:
        sizes = np.unique(labels, return_counts=True)[1]
        return int(sizes @ (sizes - 1)) // 2

    def count(labels: Array) -> tuple[int, int, int]:
        found = _found(labels, places)
        return pairs_within(found * len(true) + true), pairs_within(found), pairs_within(true)

    return count
