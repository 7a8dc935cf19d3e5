"""The engine's replies as results. Each reader returns None if Ctrl-C came before there was an answer."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np

from localcc._backend.session import Reply
from localcc._core.csr import Triangle
from localcc._core.objectives import objective_name
from localcc._core.statistics import Progress, SubsolverStats
from localcc._results.relaxation import Relaxation
from localcc._results.result import BiclusterResult, Result

from .request import Request

_Result = TypeVar("_Result", bound=Result)

# The engine's code for each value is its position here.
_LP_SOLVERS = ("first-order", "clp")
_FEASIBILITY = (True, False, None)


def read_result(reply: Reply, request: Request, *, suffix: str = "") -> Result | None:
    """A Result or a BiclusterResult, as the graph requires. Where a reply has several, the suffix is its number."""
    kind = BiclusterResult if request.vertices.bipartite else Result
    return read_result_as(kind, reply, request, suffix=suffix)


def read_result_as(kind: type[_Result], reply: Reply, request: Request, *, suffix: str = "") -> _Result | None:
    values = reply.values.get(f"result{suffix}")
    if values is None:
        return None
    vertices = request.vertices
    over_tolerance = reply.arrays[f"over_tolerance{suffix}"].astype(np.int64)
    return kind(
        labels=reply.arrays[f"labels{suffix}"].astype(np.int64),
        errors=reply.arrays[f"errors{suffix}"],
        agreements=reply.arrays[f"agreements{suffix}"],
        value=float(values["value"]),
        lower_bound=float(values["lower_bound"]),
        optimal=values["optimal"],
        guarantee=float(values["guarantee"]) or None,
        feasible=_FEASIBILITY[values["feasibility"]],
        over_tolerance=over_tolerance if vertices.names is None else vertices.names[over_tolerance],
        objective=objective_name(request.options.objective),
        method=request.options.method,
        missing=float(reply.values["missing"]),
        relaxation=read_relaxation(reply, request),
        history=read_history(values),
        names=vertices.names,
        _shape=vertices.shape,
        _bipartite=vertices.bipartite,
        _side=request.side,
        _graph=_read_triangle(reply, "graph"),
        stats=read_stats(values),
        _sizes=np.array(request.buffers["sizes"]) if "sizes" in request.buffers else None,
        _columns=request.columns,
        slack=request.fields.get("Slack"),
        least_total=float(values["least_total"]) if "least_total" in values else None,
    )


def read_relaxation(reply: Reply, request: Request) -> Relaxation | None:
    values = reply.values.get("relaxation")
    if values is None:
        return None
    return Relaxation(
        errors=reply.arrays["fractional_errors"],
        value=float(values["value"]),
        lower_bound=float(values["lower_bound"]),
        solver=_LP_SOLVERS[values["solver"]],
        converged=values["converged"],
        missing=float(reply.values["missing"]),
        names=request.vertices.names,
        _near=_read_triangle(reply, "near"),
        _memory_limit=request.memory_limit,
    )


def read_history(values: dict[str, Any]) -> tuple[Progress, ...]:
    return tuple(Progress(phase, *map(float, numbers)) for phase, *numbers in values["history"])


def read_stats(values: dict[str, Any]) -> tuple[SubsolverStats, ...]:
    return tuple(SubsolverStats(name, float(seconds), *counts) for name, seconds, *counts in values["stats"])


def _read_triangle(reply: Reply, name: str) -> Triangle:
    return reply.arrays[f"{name}_offsets"], reply.arrays[f"{name}_targets"], reply.arrays[f"{name}_values"]
