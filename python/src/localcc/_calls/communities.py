"""communities, and its result."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from localcc._backend.session import Reply
from localcc._core.checks import as_integer, as_real
from localcc._core.objectives import Objective
from localcc._core.statistics import Watcher
from localcc._core.warn import warn
from localcc._inputs.entries import SYMMETRIZE
from localcc._results.community import CommunityResult

from .mistakes import may_be_distances
from .replies import result_of
from .request import Request
from .solve import solve

_DEFAULT_NORM = 2
_NOT_FOR_DISTANCES = (
    "communities needs weights that are higher for closer pairs, and these {} distances; "
    "read the pairs with weight=False, or use localcc.CommunityClustering(metric='precomputed')"
)


def _read(balanced: bool, reply: Reply, request: Request) -> CommunityResult | None:
    if (result := result_of(CommunityResult, "auto", reply, request)) is None:
        return None
    return replace(
        result,
        objective="l2 norm of error / sqrt(degree), then the worst error" if balanced else result.objective,
        resolution=float(reply.values["resolution"]),
        modularity=float(reply.values["modularity"]),
        modularity_ceiling=float(reply.values["ceiling"]),
        _sizes=reply.arrays.get("sizes"),
    )


def communities(
    graph: Any,
    resolution: float = 1.0,
    n_clusters: int | None = None,
    *,
    objective: Objective | None = None,
    weighted: bool = True,
    symmetrize: str | None = None,
    vertex_weights: Any = None,
    tolerances: Any = None,
    max_error: float | None = None,
    must_link: Any = None,
    cannot_link: Any = None,
    groups: Any = None,
    max_size: int | None = None,
    init: Any = None,
    time_limit: float | None = None,
    seed: int = 0,
    n_jobs: int | None = None,
    memory_limit: float | None = None,
    progress: bool | Watcher | None = None,
    verbose: bool = False,
    nan_policy: str | None = None,
) -> CommunityResult:
    """Find the communities of a network, however sparse they are.

    Every pair weighs its edge less ``resolution * d(u) * d(v) / 2m``, as in modularity.

    Parameters
    ----------
    graph : array, sparse matrix, DataFrame, networkx or igraph graph, or Graph
        Its weights must not be negative. A bipartite Graph gets Barber's modularity.
    resolution : float
        Higher gives smaller communities.
    n_clusters : int, optional
        Search the resolution for this many communities. No community spans two
        components of the graph, and a warning says so if that leaves more.
    objective : optional
        As in :func:`cluster`; "total" maximises modularity. None minimises the l2 norm
        of each vertex's error over the root of its degree, and then gives up at most 1 % of
        that for a lower worst error.
    weighted : bool
        False gives every edge the weight 1.
    symmetrize : {"sum", "mean", "max", "min"}, optional
        Combines the two directions of an edge, and repeated edges. By default "max".
    vertex_weights, tolerances, max_error, must_link, cannot_link, groups, max_size, init
        As in :func:`cluster`.
    time_limit, seed, n_jobs, memory_limit, progress, verbose, nan_policy
        Likewise.

    Examples
    --------
    >>> import networkx as nx, localcc
    >>> r = localcc.communities(nx.karate_club_graph(), weighted=False, objective="total")
    >>> r.n_clusters, round(r.modularity, 4), round(r.modularity_ceiling, 4)
    (4, 0.4198, 0.4198)
    """
    if as_real(resolution, "resolution") <= 0:
        raise ValueError(f"resolution must be a positive number, got {resolution}")
    count = 0 if n_clusters is None else as_integer(n_clusters, "n_clusters", 1)
    request = Request(graph, None, 0, weighted, None, symmetrize, memory_limit, None, nan_policy=nan_policy)
    if request.distances:
        raise ValueError(_NOT_FOR_DISTANCES.format("are"))
    if weighted and may_be_distances(request):
        warn(_NOT_FOR_DISTANCES.format("look like"))
    request.fields["Graph"]["Symmetrize"] = request.fields["Graph"]["Symmetrize"] or SYMMETRIZE.index("max")
    request.fields["Communities"] = {
        "Resolution": float(resolution),
        "Clusters": count,
        "Balanced": objective is None,
    }
    request.set_objective(_DEFAULT_NORM if objective is None else objective, vertex_weights)
    request.set_constraints(must_link, cannot_link, groups, max_size)
    request.set_search(tolerances, max_error, init)
    request.set_seed(seed)
    request.set_effort(None, time_limit, n_jobs, verbose)
    result, reply = solve("communities", request, partial(_read, objective is None), progress)
    if count and result.n_clusters != count:
        components = reply.values["components"]
        cause = f"the graph has {components:,} components" if components > count else "no resolution gave that many"
        warn(f"found {result.n_clusters:,} communities and not {count:,}, as {cause}")
    return result
