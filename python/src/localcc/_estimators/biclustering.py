"""CorrelationBiclustering: bicluster as an estimator."""

from __future__ import annotations

from typing import Any

import numpy as np

from localcc._backend.memory import check_memory
from localcc._calls.cluster import bicluster
from localcc._core.checks import as_memory_limit
from localcc._core.objectives import Objective
from localcc._core.types import Array
from localcc._inputs.dispatch import is_graph_object

from .base import BiclusterMixin, Estimator, check_is_fitted, clone
from .scores import score_labels


class CorrelationBiclustering(BiclusterMixin, Estimator):  # type: ignore[misc]
    """Biclustering that protects the worst row. It finds the number of biclusters itself.

    Parameters
    ----------
    side : {"rows", "columns", "both"}
        Whose errors count.
    random_state : int, RandomState or None
    objective, missing, weighted, threshold, max_error, method, rounding, time_limit, n_jobs, memory_limit
        As in :func:`localcc.bicluster`.
    effort, slack, max_size, verbose, distances, nan_policy
        Likewise. ``groups`` and ``sizes`` go to ``fit``.

    Attributes
    ----------
    row_labels_, column_labels_ : ndarray
        Labels below ``n_biclusters_`` are biclusters; higher ones have only rows or only columns.
    rows_, columns_ : boolean ndarray of shape (n_biclusters_, n_rows or n_columns)
    biclusters_ : (rows_, columns_)
    row_errors_, column_errors_ : ndarray
    value_, lower_bound_, gap_, optimal_, guarantee_, feasible_
        As in :class:`localcc.Result`.
    result_ : BiclusterResult

    Examples
    --------
    >>> import localcc
    >>> model = localcc.CorrelationBiclustering().fit([[0, 0, 0], [1, 1, 0], [0, 0, 1]])
    >>> model.row_labels_, model.get_shape(0)
    (array([2, 0, 1]), (1, 2))
    """

    def __init__(
        self,
        objective: Objective = "minimax",
        *,
        side: str = "rows",
        missing: float | str = "auto",
        weighted: bool = True,
        threshold: float | None = None,
        max_error: float | None = None,
        method: str = "auto",
        rounding: str = "puleo-milenkovic",
        time_limit: float | None = None,
        random_state: Any = 0,
        n_jobs: int | None = None,
        memory_limit: float | None = None,
        max_size: int | None = None,
        verbose: bool = False,
        distances: bool | None = None,
        nan_policy: str | None = None,
        slack: float | None = None,
        effort: str = "standard",
    ) -> None:
        self.objective = objective
        self.side = side
        self.missing = missing
        self.weighted = weighted
        self.threshold = threshold
        self.max_error = max_error
        self.method = method
        self.rounding = rounding
        self.effort = effort
        self.time_limit = time_limit
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.max_size = max_size
        self.verbose = verbose
        self.distances = distances
        self.nan_policy = nan_policy
        self.slack = slack

    def fit(self, X: Any, y: Any = None, **options: Any) -> CorrelationBiclustering:
        """Bicluster X. The options are those of :func:`localcc.bicluster`."""
        graph, _ = self._validated(X)
        result = bicluster(graph, **self._call_options() | options)
        self._set_result(result)
        # Renumber the clusters, so that those with both rows and columns come first.
        two_sided = np.isin(np.arange(result.n_clusters), np.intersect1d(result.row_labels, result.column_labels))
        new_label = np.argsort(np.argsort(~two_sided, kind="stable"))
        self.row_labels_ = new_label[result.row_labels]
        self.column_labels_ = new_label[result.column_labels]
        self.row_errors_ = result.row_errors
        self.column_errors_ = result.column_errors
        self.n_biclusters_ = int(two_sided.sum())
        return self

    def score(self, X: Any, y: Any = None) -> float:
        """Bicluster X afresh, and return the rows' adjusted Rand index against y, or without y their silhouette."""
        check_is_fitted(self)
        features = None if is_graph_object(X) else self._checked(X, reset=False)
        return score_labels(clone(self).fit(X).row_labels_, y, features=features)

    @property
    def rows_(self) -> Array:
        return self._indicators(self.row_labels_)

    @property
    def columns_(self) -> Array:
        return self._indicators(self.column_labels_)

    def _indicators(self, labels: Array) -> Array:
        limit = as_memory_limit(self.memory_limit)
        needed = self.n_biclusters_ * len(labels)
        check_memory(needed, limit, "the matrix of indicators", "use row_labels_ and column_labels_")
        return np.asarray(np.arange(self.n_biclusters_)[:, None] == labels)


CorrelationBiclustering.__module__ = "localcc"  # pickles name it by its public home
