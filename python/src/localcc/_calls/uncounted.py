"""Warns if self-loops, directions or repeated edges, which the user has not ruled on, would change the modularity."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from localcc._core.types import Array
from localcc._core.warn import warn
from localcc._results.community import CommunityResult

from .edge_kinds import Arcs, is_signed
from .mistakes import has_equal_degrees
from .request import Request

# Modularities that differ by less are as good as equal, since the best clusterings of one network differ by as much.
_NOTABLE_DIFFERENCE = 0.02
# In a tiny network, the difference must also be more than this many edges' worth.
_NOTABLE_EDGES = 0.3


def warn_of_uncounted(
    request: Request, result: CommunityResult, *, self_loops: bool | None, directed: bool | None
) -> None:
    if request.vertices.bipartite or result.modularity_ceiling == 0 or is_signed(request):
        return
    is_unsettled = request.symmetrize is None and not directed and not self_loops
    has_loops = self_loops is None and _has_loops(request)
    has_directions = is_unsettled and directed is None and _has_directions(request)
    has_repeats = is_unsettled and _may_have_repeats(request)
    if not (has_loops or has_directions or has_repeats):
        return
    arcs = Arcs.of(request)
    is_loop = arcs.sources == arcs.targets
    loopless = replace(arcs, weights=np.where(is_loop, 0, arcs.weights))
    if not np.nansum(loopless.weights):
        return

    def modularity(of: Arcs, *, directed: bool = False) -> float:
        return of.modularity(result.labels, result.resolution, directed=directed)

    def warn_if_notable(change: float, cause: str, advice: str) -> None:
        if abs(change) > max(_NOTABLE_DIFFERENCE, _NOTABLE_EDGES / len(arcs.weights)):
            warn(f"its {cause} would change this network's modularity by about {change:+.2f}; set {advice}")

    if has_loops:
        # An edge that is listed in both directions must count once, as a loop does.
        share = 0.5 if request.fields["Matrix"] and not directed else 1.0
        looped = replace(arcs, weights=np.where(is_loop, 1, share) * arcs.weights)
        change = modularity(looped) - modularity(loopless)
        warn_if_notable(change, "self-loops", "self_loops=True to count them, or self_loops=False")
    if has_directions:
        change = modularity(loopless, directed=True) - result.modularity
        warn_if_notable(change, "directions", "directed=True to count them, or directed=False")
    if has_repeats:
        change = modularity(loopless) - result.modularity
        warn_if_notable(change, "repeated edges", "symmetrize='sum' to count them, or symmetrize='max'")


def _has_directions(request: Request) -> bool:
    """Whether the edges have directions that matter. In a graph of nearest neighbours they do not."""
    is_directed = request.fields["Matrix"] and ("sources" in request.buffers or _is_asymmetric(request))
    return bool(is_directed) and not has_equal_degrees(request)


def _may_have_repeats(request: Request) -> bool:
    """A multigraph's repeats are already counted."""
    return "sources" in request.buffers and not request.fields["Matrix"] and not request.has_parallel_edges


def _matrix_of(request: Request) -> Array:
    """A dense or sparse matrix, on the request's own arrays."""
    buffers = request.buffers
    if "offsets" not in buffers:
        return buffers["weights"].reshape(request.vertices.shape)
    from scipy.sparse import csr_array

    weights = buffers["weights"] if "weights" in buffers else np.ones(len(buffers["targets"]), np.float32)
    offsets = buffers["offsets"].astype(np.int32) if len(weights) < 2**31 else buffers["offsets"]
    return csr_array((weights, buffers["targets"], offsets), request.vertices.shape)  # type: ignore[no-any-return]


def _has_loops(request: Request) -> bool:
    """A diagonal of ones does not count, as it is only each vertex's similarity to itself."""
    if "sources" in request.buffers:
        return bool((request.buffers["sources"] == request.buffers["targets"]).any())
    diagonal = _matrix_of(request).diagonal()
    return bool(diagonal.any()) and not np.allclose(diagonal, 1)


def _is_asymmetric(request: Request) -> bool:
    """Comparing Ax with xA for a random x is much faster than transposing."""
    matrix = _matrix_of(request)
    # With a probe of another type, the products would copy the matrix.
    probe = np.random.default_rng(0).integers(1, 100, matrix.shape[0]).astype(matrix.dtype)
    return not np.allclose(matrix @ probe, probe @ matrix, rtol=1e-3, atol=0, equal_nan=True)
