"""sweep: entities at several thresholds."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from localcc._calls.options import Options
from localcc._core.checks import as_real
from localcc._inputs.frames import in_pandas

from .result import Entities
from .settings import INHERITED, NOT_INHERITED, pick_options, prepare
from .solve import EntitySolver
from .truth import PairCounts, pair_counter

if TYPE_CHECKING:
    import pandas as pd

_OPTIONS = {*INHERITED, *NOT_INHERITED} - {"threshold"}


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

    unknown = options.keys() - _OPTIONS
    if unknown:
        raise TypeError(f"sweep has no option {min(unknown)!r}")
    if not isinstance(thresholds, Iterable):
        raise TypeError(f"thresholds must be a list of numbers, got {thresholds!r}")
    thresholds = [as_real(threshold, "each threshold") for threshold in thresholds]
    if not thresholds:
        raise ValueError("thresholds is empty")
    first = pick_options(options, INHERITED) | {"threshold": thresholds[0]}
    records, settings = prepare(pairs, first, n_jobs=options.get("n_jobs"))
    if records.scores is None:
        raise ValueError(
            "these pairs have no scores, so every threshold gives the same; name their column with weight="
        )
    call_options = Options(**pick_options(options, NOT_INHERITED))
    count_pairs = None
    if truth is not None:
        count_pairs = pair_counter(in_pandas(truth), records, bipartite=bool(settings["bipartite"]))

    rows = []
    for threshold in thresholds:
        result = EntitySolver(records, settings | {"threshold": threshold}, call_options).solve()
        row = {"threshold": threshold, **_summary(result)}
        if count_pairs is not None:
            row |= _accuracy(count_pairs(result.labels))
        rows.append(row)
    return pd.DataFrame(rows)


def _summary(result: Entities) -> dict[str, Any]:
    sizes = np.bincount(result.labels)
    return {
        "entities": len(sizes),
        "largest": sizes.max(initial=0),
        "alone": np.sum(sizes == 1),
        "confidence": _ratio(result.confidence.sum(), len(result.labels)),
    }


def _accuracy(counts: PairCounts) -> dict[str, float]:
    return {
        "precision": _ratio(counts.correct, counts.predicted),
        "recall": _ratio(counts.correct, counts.true),
        "f1": _ratio(2 * counts.correct, counts.predicted + counts.true),
    }


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else np.nan
