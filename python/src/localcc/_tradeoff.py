"""tradeoff, and its result."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, cast

from ._attend import attend
from ._log import SubsolverStats
from ._progress import Watcher
from ._relaxation import as_listed
from ._request import Request
from ._result import BiclusterResult, Result, result_of
from ._session import Reply
from ._stored import Stored
from ._summary import Summarised, bound_fact, html_table
from ._traps import warn_of_traps
from ._types import integer, real

if TYPE_CHECKING:
    import pandas as pd

_ROUNDING_ERROR = 1e-12


@dataclass(frozen=True, eq=False, repr=False)
class Tradeoff(Stored, Summarised):
    """Clusterings from the least total error to the least worst error. None beats another on both.

    Attributes
    ----------
    results : tuple of Result
        In that order. Each ``value`` is a worst error, and each ``lower_bound`` holds whatever the total.
    """

    results: tuple[Result, ...]

    @property
    def lower_bound(self) -> float:
        """No clustering has a lower worst error."""
        return self.results[-1].lower_bound

    @property
    def feasible(self) -> bool | None:
        """As in a Result. Unless it is True, the one result is the nearest to the tolerances."""
        return self.results[-1].feasible

    @property
    def stats(self) -> tuple[SubsolverStats, ...]:
        return self.results[-1].stats

    def within(self, slack: float) -> Result:
        """The result with the least worst error whose total is within ``1 + slack`` of the least."""
        if (share := real(slack, "slack", infinite=True)) < 0:
            raise ValueError(f"slack must be >= 0, got {slack}")
        return next(r for r in reversed(self.results) if self._slack(r) <= share + _ROUNDING_ERROR)

    def to_frame(self) -> pd.DataFrame:
        """One row per result: ``worst``, ``total``, the ``slack`` that allows it, and ``n_clusters``."""
        import pandas as pd

        rows = [(r.value, r.total, self._slack(r), r.n_clusters) for r in self.results]
        return pd.DataFrame(rows, columns=["worst", "total", "slack", "n_clusters"])

    def __getstate__(self) -> dict[str, Any]:
        graph = as_listed(self.results[0]._graph)  # once, so that the results go on sharing it
        return super().__getstate__() | {"results": tuple(replace(r, _graph=graph) for r in self.results)}

    def _slack(self, result: Result) -> float:
        least = self.results[0].total
        return result.total / least - 1 if least else 0.0

    def _describe(self, result: Result) -> str:
        return f"worst error {result.value:.10g}, total {result.total:.10g} ({self._slack(result):+.1%})"

    def _facts(self) -> dict[str, str]:
        first, last = self.results[0], self.results[-1]
        of_last = last._facts()
        return {
            "vertices": of_last["vertices"],
            "points": f"{len(self.results):,}",
            "least total": self._describe(first),
            "within 10%": self._describe(self.within(0.1)),
            "least worst": self._describe(last),
            "lower bound": bound_fact(last.value, last.lower_bound, last.optimal),
        } | {name: of_last[name] for name in ("tolerances", "columns") if name in of_last}

    def _repr_html_(self) -> str:
        rows = [(f"{r.value:.6g}", f"{r.total:.6g}", f"{self._slack(r):.1%}", r.n_clusters) for r in self.results]
        return super()._repr_html_() + html_table("Points", rows, ("worst", "total", "slack", "clusters"))


def _read(reply: Reply, request: Request) -> Tradeoff | None:
    kind = BiclusterResult if request.vertices.bipartite else Result
    results = [result_of(kind, "auto", reply, request, str(i)) for i in range(reply.values.get("results", 0))]
    return Tradeoff(tuple(cast(list[Result], results))) if results else None


def tradeoff(
    A: Any,
    n_points: int = 20,
    *,
    side: str | None = None,
    vertex_weights: Any = None,
    missing: float | str = "auto",
    weighted: bool = True,
    threshold: float | None = None,
    symmetrize: str | None = None,
    distances: bool | None = None,
    nan_policy: str | None = None,
    tolerances: Any = None,
    max_error: float | None = None,
    must_link: Any = None,
    cannot_link: Any = None,
    groups: Any = None,
    max_size: int | None = None,
    sizes: Any = None,
    init: Any = None,
    time_limit: float | None = None,
    seed: int = 0,
    n_jobs: int | None = None,
    memory_limit: float | None = None,
    progress: bool | Watcher | None = None,
    verbose: bool = False,
) -> Tradeoff:
    """Find what each lower worst error costs in total error.

    The other options are those of :func:`cluster`. ``vertex_weights`` count in the worst
    error and not in the total, and ``time_limit`` is for the whole curve.

    Parameters
    ----------
    n_points : int
        The most clusterings to return, at least 2. They are spread along the curve.
    side : {"rows", "columns", "both"}, optional
        Makes ``A`` bipartite, as in :func:`bicluster`.

    Examples
    --------
    >>> import numpy as np, localcc
    >>> star = np.zeros((7, 7)); star[0, 1:] = 1
    >>> [(r.value, r.total) for r in localcc.tradeoff(star).results]
    [(4.0, 5.0), (3.0, 6.0)]
    """
    request = Request(A, side, missing, weighted, threshold, symmetrize, memory_limit, sizes, distances, nan_policy)
    request.fields["Points"] = integer(n_points, "n_points", 2, 2**31)
    request.set_objective("minimax", vertex_weights)
    request.set_constraints(must_link, cannot_link, groups, max_size)
    request.set_search(tolerances, max_error, init)
    request.set_seed(seed)
    request.set_effort(None, time_limit, n_jobs, verbose)
    curve, reply = attend("tradeoff", request, _read, progress)
    warn_of_traps(request, reply, curve.results[0])
    return curve
