"""What communities makes of parallel edges, self-loops and direction.

By default a network is simple and undirected. networkx counts all three, and so can we.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from localcc._core.types import Array, Floats
from localcc._inputs.entries import SYMMETRIZE, listed_ends

from .request import Request


@dataclass(frozen=True)
class Arcs:
    """A request's entries as a list. The sums leave out those that were not measured, whose weight is NaN."""

    n: int
    sources: Array
    targets: Array
    weights: Floats

    @classmethod
    def of(cls, request: Request) -> Arcs:
        buffers = request.buffers
        if "targets" in buffers:
            sources, targets = listed_ends(buffers)
            weights = buffers["weights"] if "weights" in buffers else np.ones(len(targets))
        else:
            matrix = buffers["weights"].reshape(request.vertices.shape)
            sources, targets = np.nonzero(matrix)
            weights = matrix[sources, targets]
        weights = weights.astype(float) if request.options.weighted else np.sign(weights, dtype=float)
        return cls(len(request.vertices), sources, targets, weights)

    def sum_at(self, ends: Array, chosen: Array | bool = True) -> Floats:
        """The weight of the chosen arcs at each vertex."""
        return np.bincount(ends, np.where(chosen & ~np.isnan(self.weights), self.weights, 0), self.n).astype(float)

    def modularity(self, labels: Array, resolution: float, *, directed: bool) -> float:
        """As networkx counts it: with every arc or edge, and with the self-loops."""
        leaving, entering = (np.bincount(labels, self.sum_at(ends)) for ends in (self.sources, self.targets))
        total = leaving.sum()
        if not directed:
            leaving = entering = (leaving + entering) / 2
        inside = self.sum_at(self.sources, labels[self.sources] == labels[self.targets]).sum()
        return float(inside / total - resolution * (leaving / total) @ (entering / total))


def state_edges(request: Request, *, self_loops: bool, directed: bool) -> None:
    """Tell the engine how to combine the entries of a pair, and what else counts in modularity."""
    if (self_loops or directed) and request.vertices.bipartite:
        raise ValueError("self_loops= and directed= are for a network with one side")
    if directed and request.symmetrize not in (None, "sum"):
        raise ValueError(f"directed=True counts every arc, so it cannot be used with symmetrize={request.symmetrize!r}")
    directed = directed and bool(request.fields["Matrix"] or request.columns)  # each row of a table is an arc
    sums = directed or (request.has_parallel_edges and request.symmetrize is None)
    if sums or self_loops:
        arcs = Arcs.of(request)
    if self_loops:
        request.buffers["loops"] = arcs.sum_at(arcs.sources, arcs.sources == arcs.targets)
    if directed:
        request.buffers["outflow"] = arcs.sum_at(arcs.sources) - arcs.sum_at(arcs.targets)
    if sums:
        _list_each_once(request, arcs, keeps_direction=request.fields["Matrix"] and not directed)
    elif request.symmetrize is None:
        _set_symmetrize(request, _usual_symmetrize(request))


def _usual_symmetrize(request: Request) -> str:
    """Under "max", a negative edge in one direction would lose to the 0 in the other."""
    return "mean" if is_signed(request) else "max"


def is_signed(request: Request) -> bool:
    weights = request.buffers.get("weights")
    return weights is not None and len(weights) > 0 and bool(np.fmin.reduce(weights) < 0)


def _set_symmetrize(request: Request, how: str) -> None:
    request.fields["Graph"]["Symmetrize"] = SYMMETRIZE.index(how)


def _list_each_once(request: Request, arcs: Arcs, *, keeps_direction: bool) -> None:
    """Add up the entries of each pair, or only those that have the same direction."""
    sources, targets, weights = arcs.sources, arcs.targets, arcs.weights
    if keeps_direction:
        keys, inverse = np.unique(sources.astype(np.int64) * arcs.n + targets, return_inverse=True)
        sources, targets = np.divmod(keys, arcs.n)
        weights = np.bincount(inverse, weights).astype(float)
    request.buffers.pop("offsets", None)
    request.buffers |= {"sources": sources.astype(np.int32), "targets": targets.astype(np.int32), "weights": weights}
    request.fields["Graph"]["SignsOnly"] = False
    _set_symmetrize(request, _usual_symmetrize(request) if keeps_direction else "sum")
