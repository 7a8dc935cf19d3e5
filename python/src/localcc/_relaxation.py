"""The result of relax."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ._engine import afford
from ._request import Request
from ._session import Reply
from ._stored import Stored
from ._summary import Summarised, relative_gap
from ._types import Array, Floats

Triangle = tuple[Array, Array, Array]


def triangle(reply: Reply, name: str) -> Triangle:
    """Offsets, columns and values of the part of a sparse matrix above the diagonal."""
    return reply.arrays[f"{name}_offsets"], reply.arrays[f"{name}_targets"], reply.arrays[f"{name}_values"]


def as_listed(pairs: Triangle) -> Triangle:
    """A dense graph comes without targets, as each row has the last so many vertices. Its zeros are no pairs."""
    offsets, targets, values = pairs
    if len(targets) == len(values) or not len(values):
        return pairs
    n = len(offsets) - 1
    rows = [np.flatnonzero(values[start:end]) + (n - (end - start)) for start, end in itertools.pairwise(offsets)]
    return np.cumsum([0, *map(len, rows)]), np.concatenate(rows, dtype=np.int32), values[values != 0]


def triangle_rows(offsets: Array) -> Array:
    return np.repeat(np.arange(len(offsets) - 1, dtype=np.int32), np.diff(offsets))


@dataclass(frozen=True, eq=False, repr=False)
class Relaxation(Stored, Summarised):
    """A fractional clustering, and a bound that holds for every clustering.

    Attributes
    ----------
    errors : ndarray
        The fractional error of each vertex; rows, then columns, if bipartite.
    value, lower_bound : float
        The objective at ``errors``, and a bound recomputed from the duals.
    solver : {"clp", "first-order"}
        "clp" if CLP finished the solve.
    converged : bool
        False if the solve was stopped before its gap reached ``tol``.
    missing : float
        The weight that unlisted pairs had.
    names : ndarray or None
        The vertices' names, if the input had any.
    """

    errors: Floats
    value: float
    lower_bound: float
    solver: str
    converged: bool
    missing: float
    names: Array | None
    _near: Triangle
    _memory_limit: int | None

    @property
    def gap(self) -> float:
        """``(value - lower_bound) / value``."""
        return relative_gap(self.value, self.lower_bound)

    @cached_property
    def distances(self) -> Floats:
        """The metric as an n x n array, built when first asked for."""
        n = len(self.errors)
        afford(8 * n * n, self._memory_limit, f"the {n} x {n} matrix of distances", "use errors and value without it")
        offsets, columns, values = self._near
        rows = triangle_rows(offsets)
        distances = np.ones((n, n))
        np.fill_diagonal(distances, 0)
        distances[rows, columns] = distances[columns, rows] = values
        return distances

    def _facts(self) -> dict[str, str]:
        return {
            "vertices": f"{len(self.errors):,}",
            "value": f"{self.value:.7g}",
            "lower bound": f"{self.lower_bound:.7g} (gap {self.gap:.2%})",
            "solver": self.solver + ("" if self.converged else ", stopped early"),
        }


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
