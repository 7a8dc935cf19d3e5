"""Warnings for problems that are solved as stated, but are probably not what was meant."""

from __future__ import annotations

import warnings

import numpy as np

from ._columns import names_distances
from ._request import Request
from ._result import Result
from ._session import Reply

LIKE_DISTANCES = (
    "these look like distances, and threshold= alone joins the pairs that are far apart; "
    "set distances=True if they are, and distances=False if they are similarities"
)
# Clusters of neighbours that are real keep all but a few percent of their pairs.
_SPLIT_NEIGHBOURS_SHARE = 0.25
# Three similarities often keep the triangle inequality by chance, and those of forty points hardly ever.
_FEWEST_POINTS, _POINTS_CHECKED = 4, 40
_ROUNDING = 1e-6  # of single precision


def chains(distances: bool) -> str:
    beyond = "distances are above" if distances else "scores are below"
    return f"some {beyond} the threshold, so unlisted pairs weigh nothing and matches can chain"


def warn_of_traps(request: Request, reply: Reply, outcome: object) -> None:
    message: str | None = None
    if not reply.values["has_negative"] and min(request.vertices.shape) > 1 and not request.keeps_apart:
        message = f"no pair wants to be apart, so one cluster is trivially best; {_way_to_negatives(request)}"
    elif request.fields["Graph"]["Threshold"] is not None and _may_be_distances(request):
        message = LIKE_DISTANCES
    elif isinstance(outcome, Result) and request.fields["Graph"]["Missing"] is None and not request.vertices.bipartite:
        message = _chains(request, outcome) or _fragments(request, outcome)
    if message:
        warnings.warn(message, stacklevel=4)


def _way_to_negatives(request: Request) -> str:
    if request.distances:
        return "lower threshold=, or use missing= to weigh unlisted pairs"
    if _may_be_distances(request):
        return "these look like distances, so set distances=True and threshold=; for similarities, threshold= alone"
    return (
        "use threshold= to turn similarities into signed weights, with distances=True if they are distances, "
        "or missing= to weigh unlisted pairs"
    )


def _may_be_distances(request: Request) -> bool:
    """By the name of their column, or as a dense matrix that keeps the triangle inequality."""
    if request.distances is not None or (weights := request.buffers.get("weights")) is None:
        return False
    if request.columns:
        return names_distances(request.columns[2]) and not (weights < 0).any()
    n = len(request.vertices)
    if "targets" in request.buffers or request.vertices.bipartite or n < _FEWEST_POINTS:
        return False
    chosen = np.unique(np.linspace(0, n - 1, _POINTS_CHECKED, dtype=int))
    sample = weights.reshape(n, n)[np.ix_(chosen, chosen)]
    sample = np.maximum(sample, sample.T)
    apart = sample[np.triu_indices(len(chosen), 1)]
    # Numbers within a factor of two of each other keep the inequality whatever they are, and so do two blocks of 0.
    if sample.diagonal().any() or not apart.max() > 2 * apart.min() >= 0 or len(np.unique(apart)) < 3:
        return False
    halved = sample / 2  # so that no sum overflows
    return bool((halved <= (halved[:, :, None] + halved).min(axis=1) * (1 + _ROUNDING)).all())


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
