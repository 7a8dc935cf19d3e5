"""Checks the types of the user's options, and writes them as a request to the engine."""

from __future__ import annotations

import math
import numbers
import os
import time
from typing import Any

import numpy as np

from localcc._backend.fields import METHODS, SIDES, rounding_fields, shape_fields
from localcc._core.checks import as_floats, as_integer, as_memory_limit, as_optional_bool, as_real, check_choice
from localcc._core.labels import for_all_vertices, label_codes, start_labels
from localcc._core.objectives import Convex, TopK
from localcc._core.types import Array
from localcc._inputs.dispatch import entries_of
from localcc._inputs.entries import SYMMETRIZE, omits_nan
from localcc._inputs.links import link_positions


def _objective_fields(objective: Any) -> dict[str, Any]:
    if isinstance(objective, TopK):
        return {"Objective": 3, "K": int(objective.k)}
    if isinstance(objective, Convex):
        return {"Objective": 4}
    if isinstance(objective, numbers.Real):
        p = as_real(objective, "objective", infinite=True)
        return {"Objective": 0} if p == math.inf else {"Objective": 2, "P": p}
    if isinstance(objective, str) and objective in ("minimax", "total"):
        return {"Objective": int(objective == "total")}
    raise (ValueError if isinstance(objective, str) else TypeError)(
        f"objective must be 'minimax', 'total', a number p >= 1, TopK(k) or Convex(f, subgradient); got {objective!r}"
    )


def _workers(n_jobs: int | None) -> int:
    if n_jobs is None:
        return 0
    if (count := as_integer(n_jobs, "n_jobs", -(2**31), 2**31)) == 0:
        raise ValueError("n_jobs must not be 0; None or -1 uses every core")
    return count if count > 0 else max(1, len(os.sched_getaffinity(0)) + 1 + count)


def _one_each(values: Any, count: int, name: str) -> Array:
    array = as_floats(values, name)
    if array.ndim > 1:
        raise ValueError(f"{name} must be one number per vertex, got shape {array.shape}")
    return array if array.ndim else np.full(count, array)


class Request:
    """A graph and options, as capi/bridge/request.go reads them. The engine checks their ranges."""

    def __init__(
        self,
        data: Any,
        side: str | None,
        missing: float | str,
        weighted: bool,
        threshold: float | None,
        symmetrize: str | None,
        memory_limit: float | None,
        sizes: Any,
        distances: bool | None = None,
        nan_policy: str | None = None,
    ) -> None:
        self.started = time.monotonic()
        self.memory_limit = as_memory_limit(memory_limit)
        self.side = "both" if side is None else side
        self.objective: Any = None
        if isinstance(missing, str) and missing != "auto":
            raise ValueError(f"missing must be 'auto' or a number >= 0, got {missing!r}")
        if not isinstance(weighted, bool | np.bool_):
            raise TypeError(f"weighted must be True or False, got {weighted!r}")
        entries = entries_of(data, side is not None, self.memory_limit, as_optional_bool(distances, "distances"))
        self.vertices, self.columns = entries.vertices, entries.columns
        self.distances = entries.distances if distances is None else bool(distances)
        self.buffers: dict[str, Array] = dict(entries.buffers)
        self.fields: dict[str, Any] = {
            "Shape": shape_fields(self.vertices.shape, self.vertices.bipartite),
            "Matrix": entries.directed,
            "Side": check_choice(self.side, "side", SIDES),
            "Graph": {
                "Symmetrize": check_choice(
                    entries.symmetrize if symmetrize is None else symmetrize, "symmetrize", SYMMETRIZE
                ),
                "Threshold": None if threshold is None else as_real(threshold, "threshold"),
                "SignsOnly": not weighted,
                "Missing": None if isinstance(missing, str) else as_real(missing, "missing"),
                "MemoryLimit": self.memory_limit or 0,
                "Distances": bool(self.distances),
                "OmitNaN": omits_nan(nan_policy, entries.omit_nan),
            },
        }
        if sizes is not None:
            values = for_all_vertices(sizes, self.vertices, "sizes", default=1.0, wider=True)
            self.buffers["sizes"] = _one_each(values, len(self.vertices), "sizes")

    def set_objective(self, objective: Any, vertex_weights: Any) -> None:
        self.objective = objective
        self.fields |= _objective_fields(objective)
        self._per_vertex("vertex_weights", vertex_weights, 1.0)

    def set_constraints(self, must_link: Any, cannot_link: Any, groups: Any, max_size: int | None) -> None:
        if groups is not None:
            labels = for_all_vertices(groups, self.vertices, "groups", default=None, wider=True)
            self.buffers["groups"] = label_codes(labels, "groups", partial=True)
        if max_size is not None:
            self.fields["MaxSize"] = as_integer(max_size, "max_size", 1)
        for name, pairs in [("must_link", must_link), ("cannot_link", cannot_link)]:
            if pairs is not None:
                self.buffers[name] = link_positions(pairs, self.vertices, name)

    @property
    def keeps_apart(self) -> bool:
        """Whether a constraint may forbid one large cluster."""
        return "MaxSize" in self.fields or not self.buffers.keys().isdisjoint(["cannot_link", "groups"])

    def set_search(self, tolerances: Any, max_error: float | None, init: Any, slack: float | None = None) -> None:
        if init is not None:
            labels = for_all_vertices(start_labels(init, self.vertices), self.vertices, "init", default=None)
            self.buffers["init"] = label_codes(labels, "init", partial=True)
        self._per_vertex("tolerances", tolerances, math.inf)
        if max_error is not None and as_real(max_error, "max_error", infinite=True) < math.inf:
            self.fields["MaxError"] = float(max_error)
        if slack is not None and as_real(slack, "slack", infinite=True) < math.inf:
            self.fields["Slack"] = float(slack)

    def set_method(self, method: str, rounding: str, alpha: float | None, gamma: float | None, seed: int) -> None:
        self.fields["Method"] = check_choice(method, "method", METHODS)
        self.fields["Rounding"] = rounding_fields(rounding, alpha, gamma)
        self.set_seed(seed)

    def set_seed(self, seed: int) -> None:
        self.fields["Seed"] = as_integer(seed, "seed", 0, 2**64 - 1)

    def set_effort(
        self, tol: float | None, time_limit: float | None, n_jobs: int | None, verbose: bool = False
    ) -> None:
        """Call this last, so that the time spent converting counts against the limit."""
        self.fields |= {"Tol": None if tol is None else as_real(tol, "tol"), "Workers": _workers(n_jobs)}
        if not isinstance(verbose, numbers.Integral | np.bool_):  # scikit-learn's users pass 0 and 1
            raise TypeError(f"verbose must be True or False, got {verbose!r}")
        self.fields["Verbose"] = bool(verbose)
        if time_limit is not None:
            if (seconds := as_real(time_limit, "time_limit", infinite=True)) <= 0:
                raise ValueError(f"time_limit must be a positive number of seconds or None, got {time_limit}")
            self.fields["TimeLimit"] = max(1e-9, min(seconds, 1e10) - (time.monotonic() - self.started))

    def set_labels(self, labels: Any) -> None:
        """Take labels for all vertices: a result, (row labels, column labels), or one sequence or mapping."""
        labels = for_all_vertices(getattr(labels, "labels", labels), self.vertices, "labels")
        self.buffers["labels"] = label_codes(labels, "labels")

    def _per_vertex(self, name: str, values: Any, default: float) -> None:
        if values is None:
            return
        span = self.vertices.span(self.side)
        self.buffers[name] = _one_each(self.vertices.in_order(values, span, name, default), len(span), name)
