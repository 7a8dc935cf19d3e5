"""The engine's replies as results."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np

from localcc._backend.session import Reply
from localcc._core.csr import Triangle
from localcc._core.objectives import objective_name
from localcc._core.statistics import Progress, SubsolverStats
from localcc._results.relaxation import Relaxation
from localcc._results.result import Result

from .request import Request


def triangle(reply: Reply, name: str) -> Triangle:
    """Offsets, columns and values of the part of a sparse matrix above the diagonal."""
    return reply.arrays[f"{name}_offsets"], reply.arrays[f"{name}_targets"], reply.arrays[f"{name}_values"]


def relaxation_of(reply: Reply, request: Request) -> Relaxation | None:
    if (found := reply.values.get("relaxation")) is None:
        return None
    return Relaxation(
        errors=reply.arrays["fractional_errors"],
        value=float(found["value"]),
        lower_bound=float(found["lower_bound"]),
        solver=("first-order", "clp")[found["solver"]],
        converged=found["converged"],
        missing=float(reply.values["missing"]),
        names=request.vertices.names,
        _near=triangle(reply, "near"),
        _memory_limit=request.memory_limit,
    )


def history_of(found: dict[str, Any]) -> tuple[Progress, ...]:
    return tuple(Progress(phase, *map(float, numbers)) for phase, *numbers in found["history"])


def stats_of(found: dict[str, Any]) -> tuple[SubsolverStats, ...]:
    return tuple(SubsolverStats(name, float(seconds), *counts) for name, seconds, *counts in found["stats"])


AnyResult = TypeVar("AnyResult", bound=Result)


def result_of(kind: type[AnyResult], method: str, reply: Reply, request: Request, number: str = "") -> AnyResult | None:
    if (found := reply.values.get(f"result{number}")) is None:
        return None
    vertices, over = request.vertices, reply.arrays[f"over_tolerance{number}"].astype(np.int64)
    return kind(
        labels=reply.arrays[f"labels{number}"].astype(np.int64),
        errors=reply.arrays[f"errors{number}"],
        agreements=reply.arrays[f"agreements{number}"],
        value=float(found["value"]),
        lower_bound=float(found["lower_bound"]),
        optimal=found["optimal"],
        guarantee=float(found["guarantee"]) or None,
        feasible=(True, False, None)[found["feasibility"]],
        over_tolerance=over if vertices.names is None else vertices.names[over],
        objective=objective_name(request.objective),
        method=method,
        missing=float(reply.values["missing"]),
        relaxation=relaxation_of(reply, request),
        history=history_of(found),
        names=vertices.names,
        _shape=vertices.shape,
        _bipartite=vertices.bipartite,
        _side=request.side,
        _graph=triangle(reply, "graph"),
        stats=stats_of(found),
        _sizes=np.array(request.buffers["sizes"]) if "sizes" in request.buffers else None,
        _columns=request.columns,
        slack=request.fields.get("Slack"),
        least_total=float(found["least_total"]) if "least_total" in found else None,
    )
