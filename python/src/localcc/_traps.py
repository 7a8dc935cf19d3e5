"""Warnings for problems that are solved as stated, but are probably not what was meant."""

from __future__ import annotations

import warnings

import numpy as np

from ._request import Request
from ._result import Result
from ._session import Reply

CHAINS = "some scores are below the threshold, so unlisted pairs weigh nothing and matches can chain"
# Clusters of neighbours that are real keep all but a few percent of their pairs.
_SPLIT_NEIGHBOURS_SHARE = 0.25


def warn_of_traps(request: Request, reply: Reply, outcome: object) -> None:
    if not reply.values["has_negative"] and min(request.vertices.shape) > 1 and not request.keeps_apart:
        message: str | None = (
            "no pair wants to be apart, so one cluster is trivially best; "
            "use threshold= to turn similarities into signed weights, or missing= to weigh unlisted pairs"
        )
    elif isinstance(outcome, Result) and request.fields["Graph"]["Missing"] is None and not request.vertices.bipartite:
        message = _chains(request, outcome) or _fragments(request, outcome)
    else:
        message = None
    if message:
        warnings.warn(message, stacklevel=4)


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
        f"{CHAINS}: half or more of the pairs in a cluster of {chained.max():,} are unlisted. "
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
