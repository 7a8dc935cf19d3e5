"""scikit-learn estimators."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np

from ._engine import afford
from ._extras import require
from ._inputs import is_graph_object
from ._objectives import Objective
from ._request import checked_memory_limit
from ._result import Result
from ._solve import bicluster, cluster
from ._stored import FORMAT, check_format
from ._types import Array, choice, integer, real

require("sklearn", "an estimator")

from sklearn.base import BaseEstimator, BiclusterMixin, ClusterMixin, clone  # noqa: E402
from sklearn.metrics import adjusted_rand_score  # noqa: E402
from sklearn.neighbors import kneighbors_graph, radius_neighbors_graph  # noqa: E402
from sklearn.utils import check_random_state  # noqa: E402
from sklearn.utils.validation import check_is_fitted, validate_data  # noqa: E402

_AFFINITIES = ("precomputed", "nearest_neighbors", "radius", "cosine")
_NOT_FOR_THE_SOLVER = ("affinity", "n_neighbors", "radius", "metric", "random_state")


class _Estimator(BaseEstimator):  # type: ignore[misc]
    random_state: Any
    _scored_labels = "labels_"

    def _validated(self, X: Any) -> Any:
        """Check X as scikit-learn does, but keep a frame, for its names."""
        if is_graph_object(X):
            return X
        checked = validate_data(self, X, accept_sparse="csr")
        return X if hasattr(X, "columns") and hasattr(X, "index") else checked

    def _options(self) -> dict[str, Any]:
        seed = self.random_state
        if not isinstance(seed, numbers.Integral):
            seed = check_random_state(seed).randint(2**31)
        options = {name: value for name, value in self.get_params().items() if name not in _NOT_FOR_THE_SOLVER}
        return {**options, "seed": seed, "progress": False}

    def _keep(self, result: Result) -> None:
        self.result_ = result
        self.value_, self.lower_bound_, self.gap_ = result.value, result.lower_bound, result.gap
        self.optimal_, self.guarantee_, self.feasible_ = result.optimal, result.guarantee, result.feasible

    def score(self, X: Any, y: Any = None) -> float:
        """Cluster X afresh; return the adjusted Rand index against y, or without y minus the value."""
        check_is_fitted(self)
        if not is_graph_object(X):
            validate_data(self, X, accept_sparse="csr", reset=False)
        fitted = clone(self).fit(X)
        return float(-fitted.value_ if y is None else adjusted_rand_score(y, getattr(fitted, self._scored_labels)))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = getattr(self, "affinity", None) == "precomputed"
        return tags

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_format": FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        defaults = type(self)().get_params()  # for parameters added since it was saved
        super().__setstate__(defaults | check_format(state))


class CorrelationClustering(ClusterMixin, _Estimator):  # type: ignore[misc]
    """Correlation clustering that protects the worst sample. It finds the number of clusters itself.

    Parameters
    ----------
    affinity : {"precomputed", "nearest_neighbors", "radius", "cosine"}
        X is a graph, or features from which to build one. A built graph has a positive
        pair where either sample is among the other's ``n_neighbors``, where they are
        within ``radius``, or where their cosine similarity is at least ``threshold``
        (0.5 if None). ``symmetrize="min"`` keeps only mutual neighbours.
    n_neighbors : int
    radius : float
    metric : str
        The distance for "nearest_neighbors" and "radius".
    random_state : int, RandomState or None
    objective, missing, weighted, threshold, symmetrize, max_error, method, rounding, time_limit, n_jobs, memory_limit
        As in :func:`localcc.cluster`.
    max_size, verbose
        Likewise. ``groups`` and ``sizes`` differ by sample, so they go to ``fit``.

    Attributes
    ----------
    labels_, errors_ : ndarray of shape (n_samples,)
    n_clusters_ : int
    value_, lower_bound_, gap_, optimal_, guarantee_, feasible_
        As in :class:`localcc.Result`.
    result_ : Result

    Examples
    --------
    >>> import localcc
    >>> model = localcc.CorrelationClustering(affinity="radius", radius=2)
    >>> model.fit_predict([[0], [1], [2], [10], [11]])
    array([0, 0, 0, 1, 1])
    """

    def __init__(
        self,
        objective: Objective = "minimax",
        *,
        affinity: str = "precomputed",
        n_neighbors: int = 10,
        radius: float = 1.0,
        metric: str = "euclidean",
        missing: float | str = "auto",
        weighted: bool = True,
        threshold: float | None = None,
        symmetrize: str | None = None,
        max_error: float | None = None,
        method: str = "auto",
        rounding: str = "puleo-milenkovic",
        time_limit: float | None = None,
        random_state: Any = 0,
        n_jobs: int | None = None,
        memory_limit: float | None = None,
        max_size: int | None = None,
        verbose: bool = False,
    ) -> None:
        self.objective = objective
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.radius = radius
        self.metric = metric
        self.missing = missing
        self.weighted = weighted
        self.threshold = threshold
        self.symmetrize = symmetrize
        self.max_error = max_error
        self.method = method
        self.rounding = rounding
        self.time_limit = time_limit
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.max_size = max_size
        self.verbose = verbose

    def fit(self, X: Any, y: Any = None, **options: Any) -> CorrelationClustering:
        """Cluster X. The options are those of :func:`localcc.cluster`, such as ``groups`` or ``must_link``."""
        choice(self.affinity, "affinity", _AFFINITIES)
        graph, settings = self._validated(X), self._options()
        if self.affinity != "precomputed":
            graph = self._neighbours(graph)
            settings |= {"threshold": None, "symmetrize": self.symmetrize or "max"}
        result = cluster(graph, **settings | options)
        self._keep(result)
        self.labels_, self.errors_, self.n_clusters_ = result.labels, result.errors, result.n_clusters
        return self

    def _neighbours(self, X: Any) -> Any:
        if X.shape[0] == 1:
            return np.zeros((1, 1))
        if self.affinity == "nearest_neighbors":
            k = min(integer(self.n_neighbors, "n_neighbors", 1), X.shape[0] - 1)
            return kneighbors_graph(X, k, metric=self.metric, n_jobs=self.n_jobs)
        if self.affinity == "radius":
            return radius_neighbors_graph(X, self.radius, metric=self.metric, n_jobs=self.n_jobs)
        least = 0.5 if self.threshold is None else real(self.threshold, "threshold")
        if not -1 <= least <= 1:
            raise ValueError(f"threshold must be a cosine in [-1, 1], got {least}")
        return radius_neighbors_graph(X, 1 - least, metric="cosine", n_jobs=self.n_jobs)


class CorrelationBiclustering(BiclusterMixin, _Estimator):  # type: ignore[misc]
    """Biclustering that protects the worst row. It finds the number of biclusters itself.

    Parameters
    ----------
    side : {"rows", "columns", "both"}
        Whose errors count.
    random_state : int, RandomState or None
    objective, missing, weighted, threshold, max_error, method, rounding, time_limit, n_jobs, memory_limit
        As in :func:`localcc.bicluster`.
    max_size, verbose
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

    _scored_labels = "row_labels_"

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
    ) -> None:
        self.objective = objective
        self.side = side
        self.missing = missing
        self.weighted = weighted
        self.threshold = threshold
        self.max_error = max_error
        self.method = method
        self.rounding = rounding
        self.time_limit = time_limit
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.max_size = max_size
        self.verbose = verbose

    def fit(self, X: Any, y: Any = None, **options: Any) -> CorrelationBiclustering:
        """Bicluster X. The options are those of :func:`localcc.bicluster`."""
        result = bicluster(self._validated(X), **self._options() | options)
        self._keep(result)
        two_sided = np.isin(np.arange(result.n_clusters), np.intersect1d(result.row_labels, result.column_labels))
        rank = np.argsort(np.argsort(~two_sided, kind="stable"))
        self.row_labels_, self.column_labels_ = rank[result.row_labels], rank[result.column_labels]
        self.row_errors_, self.column_errors_ = result.row_errors, result.column_errors
        self.n_biclusters_ = int(two_sided.sum())
        return self

    @property
    def rows_(self) -> Array:
        return self._indicators(self.row_labels_)

    @property
    def columns_(self) -> Array:
        return self._indicators(self.column_labels_)

    def _indicators(self, labels: Array) -> Array:
        limit = checked_memory_limit(self.memory_limit)
        afford(
            self.n_biclusters_ * len(labels), limit, "the matrix of indicators", "use row_labels_ and column_labels_"
        )
        return np.asarray(np.arange(self.n_biclusters_)[:, None] == labels)


CorrelationClustering.__module__ = CorrelationBiclustering.__module__ = "localcc"  # for pickles
