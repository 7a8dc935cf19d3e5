"""communities: modularity as a problem of correlation clustering."""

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
from .options import Options
from .replies import read_result_as
from .request import Request
from .solve import solve

# Without an objective, the engine minimises this norm of each vertex's error over the root of its degree.
_BALANCED_NORM = 2
_BALANCED_NORM_NAME = "l2 norm of error / sqrt(degree)"
_NOT_FOR_DISTANCES = (
    "communities needs weights that are higher for closer pairs, and these {} distances; "
    "read the pairs with weight=False, or use localcc.CommunityClustering(metric='precomputed')"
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
    effort: str = "standard",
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
    effort : {"standard", "fast"}
        Without an objective, "fast" only maximises modularity.
    time_limit, seed, n_jobs, memory_limit, progress, verbose, nan_policy
        Likewise.

    Examples
    --------
    >>> import networkx as nx, localcc
    >>> r = localcc.communities(nx.karate_club_graph(), weighted=False, objective="total")
    >>> r.n_clusters, round(r.modularity, 4), round(r.modularity_ceiling, 4)
    (4, 0.4198, 0.4198)
    """
    options = replace(Options.from_arguments(locals()), missing=0)  # modularity weighs the unlisted pairs itself
    balanced = objective is None
    if balanced:
        options = replace(options, objective=_BALANCED_NORM)
    if as_real(resolution, "resolution") <= 0:
        raise ValueError(f"resolution must be a positive number, got {resolution}")
    wanted = 0 if n_clusters is None else as_integer(n_clusters, "n_clusters", 1)

    request = Request(graph, options)
    if request.distances:
        raise ValueError(_NOT_FOR_DISTANCES.format("are"))
    if weighted and may_be_distances(request):
        warn(_NOT_FOR_DISTANCES.format("look like"))
    if request.symmetrize is None:
        request.fields["Graph"]["Symmetrize"] = SYMMETRIZE.index("max")
    request.fields["Communities"] = {"Resolution": float(resolution), "Clusters": wanted, "Balanced": balanced}

    name = None
    if balanced:
        name = _BALANCED_NORM_NAME if effort == "fast" else f"{_BALANCED_NORM_NAME}, then the worst error"
    result, reply = solve("communities", request, partial(_read_communities, name=name))
    if wanted and result.n_clusters != wanted:
        components = reply.values["components"]
        cause = f"the graph has {components:,} components" if components > wanted else "no resolution gave that many"
        warn(f"found {result.n_clusters:,} communities and not {wanted:,}, as {cause}")
    return result


def _read_communities(reply: Reply, request: Request, *, name: str | None) -> CommunityResult | None:
    result = read_result_as(CommunityResult, reply, request)
    if result is None:
        return None
    return replace(
        result,
        objective=name or result.objective,
        resolution=float(reply.values["resolution"]),
        modularity=float(reply.values["modularity"]),
        modularity_ceiling=float(reply.values["ceiling"]),
        _sizes=reply.arrays.get("sizes"),
    )
