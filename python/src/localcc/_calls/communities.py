"""communities: modularity as a problem of correlation clustering."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from localcc._backend.session import Reply
from localcc._core.checks import as_integer, as_optional_bool, as_real
from localcc._core.objectives import Objective
from localcc._core.statistics import Watcher
from localcc._core.warn import warn
from localcc._inputs.dispatch import is_graph_object, matrix_shape
from localcc._inputs.matrices import is_path
from localcc._results.community import CommunityResult

from .edge_kinds import state_edges
from .mistakes import may_be_distances
from .options import Options
from .replies import read_result_as
from .request import Request
from .solve import solve
from .uncounted import warn_of_uncounted

# Without an objective, the engine minimises this norm of each vertex's error over the root of its degree.
_BALANCED_NORM = 2
_BALANCED_NORM_NAME = "l2 norm of error / sqrt(degree)"
# From so many rows on, an array of up to three columns is more likely a list of pairs than a matrix.
_LIST_ROWS = 10
_NOT_FOR_DISTANCES = (
    "communities needs weights that are higher for closer pairs, and these {} distances; "
    "read a list of near pairs with weight=False, or use localcc.entities with threshold=, "
    "or use localcc.CommunityClustering(metric='precomputed')"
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
    max_clusters: int | None = None,
    min_size: int | None = None,
    bipartite: bool | None = None,
    weight: Any = None,
    self_loops: bool | None = None,
    directed: bool | None = None,
) -> CommunityResult:
    """Find the communities of a network, however sparse they are.

    A community has more edges inside it than chance would give. As in modularity, a pair weighs its
    edge minus ``resolution * d(u) * d(v) / 2m``, where d is the degree and m the weight of all edges.

    Parameters
    ----------
    graph : array, sparse matrix, DataFrame, networkx or igraph graph, or Graph
        If a weight is negative, as in a correlation matrix, the negative edges get an
        expected weight of their own (signed modularity).
    resolution : float
        Higher gives smaller communities.
    n_clusters : int, optional
        Exactly so many communities. If modularity has fewer, the resolution is raised. A
        network with one side, no negative edge, no constraint and more components than that
        gets a community for each, and a warning; ``max_clusters`` joins them. With two sides it
        counts the clusters that have a row, and there may be more that have only columns.
    bipartite : bool, optional
        The rows and the columns are different things, and are clustered together (Barber's
        modularity). By default that is so for a matrix that is not square, and for a
        bipartite Graph. The result then has ``row_labels``, ``column_labels`` and ``recommend``.
    objective : optional
        As in :func:`cluster`; "total" maximises modularity. None minimises the l2 norm
        of each vertex's error over the root of its degree, and then gives up at most 1 % of
        that for a lower worst error. In a matrix with two sides, it counts only the rows' errors.
    weighted : bool
        False gives every edge the weight 1.
    symmetrize : {"sum", "mean", "max", "min"}, optional
        Combines the two directions of an edge, and repeated edges. By default "max", or
        "mean" if a weight is negative. The parallel edges of a multigraph are added up first.
    self_loops, directed : bool, optional
        True counts the self-loops, or the direction of each edge, as networkx's modularity
        does. By default they do not count, and a warning says if that makes much difference.
    weight, vertex_weights, tolerances, max_error, must_link, cannot_link, groups, init
        As in :func:`cluster`.
    max_clusters, min_size, max_size
        Likewise.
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
    # Modularity weighs the unlisted pairs itself, and the engine decides whether n_clusters is a constraint.
    options = replace(Options.from_arguments(locals()), missing=0, n_clusters=None)
    if _has_two_sides(graph, as_optional_bool(bipartite, "bipartite")):
        options = replace(options, side="both")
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
    self_loops = as_optional_bool(self_loops, "self_loops")
    directed = as_optional_bool(directed, "directed")
    state_edges(request, self_loops=bool(self_loops), directed=bool(directed))
    request.fields["Communities"] = {"Resolution": float(resolution), "Clusters": wanted, "Balanced": balanced}

    name = _BALANCED_NORM_NAME if balanced else None
    if balanced and options.side == "both" and vertex_weights is None:
        # The most popular columns would decide the norm, and the rows' clusters would be less accurate.
        request.buffers["vertex_weights"] = np.repeat([1.0, 0.0], request.vertices.shape)
        name = f"{name} over rows"
    if balanced and effort != "fast":
        name = f"{name}, then the worst error"
    result, reply = solve("communities", request, partial(_read_communities, name=name))
    warn_of_uncounted(request, result, self_loops=self_loops, directed=directed)
    if wanted and result.n_clusters != wanted and not request.vertices.bipartite:
        warn(
            f"found {result.n_clusters:,} communities and not {wanted:,}, as the graph has "
            f"{reply.values['components']:,} components; max_clusters={wanted} lets a community span several"
        )
    return result


def _has_two_sides(graph: Any, bipartite: bool | None) -> bool:
    if bipartite is not None or is_graph_object(graph) or is_path(graph):
        return bool(bipartite)
    shape = matrix_shape(graph)
    if len(shape) != 2 or shape[0] == shape[1]:
        return False
    if shape[1] <= 3 and shape[0] >= _LIST_ROWS and isinstance(graph, list | np.ndarray):
        warn(
            f"this {shape[0]:,} x {shape[1]} array was read as a matrix of rows and columns; "
            "pass localcc.from_edges(...) if it is a list of pairs, and otherwise bipartite=True"
        )
    return True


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
        _expected_positive=reply.arrays.get("expected_positive"),
        _expected_negative=reply.arrays.get("expected_negative"),
    )
