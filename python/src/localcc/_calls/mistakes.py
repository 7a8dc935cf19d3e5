"""Warnings for problems that are solved as stated, but are probably not what was meant."""

from __future__ import annotations

import numpy as np

from localcc._backend.session import Reply
from localcc._core.warn import warn
from localcc._inputs.distances import look_like_distances
from localcc._results.result import Result

from .request import Request

LIKE_DISTANCES = (
    "these look like distances, and threshold= alone joins the pairs that are far apart; "
    "set distances=True if they are, and distances=False if they are similarities"
)
# Clusters of neighbours that are real keep all but a few percent of their pairs.
_SPLIT_NEIGHBOURS_SHARE = 0.25


def chains(distances: bool) -> str:
    beyond = "distances are above" if distances else "scores are below"
    return f"some {beyond} the threshold, so unlisted pairs weigh nothing and matches can chain"


def warn_of_mistakes(request: Request, reply: Reply, outcome: object) -> None:
    message: str | None = None
    if not reply.values["has_negative"] and min(request.vertices.shape) > 1 and not request.keeps_apart:
        message = f"no pair wants to be apart, so one cluster is trivially best; {_way_to_negatives(request)}"
    elif request.fields["Graph"]["Threshold"] is not None and may_be_distances(request):
        message = LIKE_DISTANCES
    elif isinstance(outcome, Result) and request.fields["Graph"]["Missing"] is None and not request.vertices.bipartite:
        message = _chains(request, outcome) or _fragments(request, outcome)
    if message:
        warn(message)


def _way_to_negatives(request: Request) -> str:
    if request.distances:
        return "lower threshold=, or use missing= to weigh unlisted pairs"
    if may_be_distances(request):
        return "these look like distances, so set distances=True and threshold=; for similarities, threshold= alone"
    return (
        "use threshold= to turn similarities into signed weights, with distances=True if they are distances, "
        "or missing= to weigh unlisted pairs"
    )


def may_be_distances(request: Request) -> bool:
    return request.distances is None and look_like_distances(request.buffers, len(request.vertices), request.columns)


def _chains(request: Request, result: Result) -> str | None:
    """With a threshold, one pair below it makes the unlisted pairs free, and weak matches then chain."""
    if result.missing > 0 or (request.fields["Graph"]["Threshold"] or 0) <= 0 or "targets" not in request.buffers:
        return None
    u, v, _ = result._pairs()
    sizes, labels = np.bincount(result.labels), result.labels
    listed = np.bincount(labels[u[labels[u] == labels[v]]], minlength=len(sizes))
    chained = sizes[(listed > 0) & (4 * listed <= sizes * (sizes - 1))]
    if not len(chained):
        return None
    return (
        f"{chains(bool(request.distances))}: half or more of the pairs in a cluster of {chained.max():,} are unlisted. "
        "To match records use localcc.entities; otherwise set missing="
    )


def _fragments(request: Request, result: Result) -> str | None:
    """The model wants clusters that are half dense, and those of a nearest-neighbour graph are not."""
    offsets = request.buffers.get("offsets")
    if offsets is None or not request.fields["Graph"]["Symmetrize"] or request.keeps_apart or result.missing == 0:
        return None
    if len(offsets) < 2 or offsets[-1] == 0 or np.ptp(np.diff(offsets)) > 0:
        return None
    u, v, _ = result._pairs()
    split = np.count_nonzero(result.labels[u] != result.labels[v]) / max(1, len(u))
    if split <= _SPLIT_NEIGHBOURS_SHARE:
        return None
    return (
        f"this nearest-neighbour graph was cut into {result.n_clusters:,} clusters, which part {split:.0%} of the "
        "neighbours, as a cluster must be half dense. For groups of any size use localcc.CommunityClustering on "
        "the features, or localcc.communities on the graph; otherwise set missing="
    )
