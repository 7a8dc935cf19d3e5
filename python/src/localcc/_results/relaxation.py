"""The result of relax."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from localcc._backend.memory import check_memory
from localcc._core.csr import Triangle, row_indices
from localcc._core.stored import Stored
from localcc._core.summary import Summarised, relative_gap
from localcc._core.types import Array, Floats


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
    _near: Triangle  # the distances below 1
    _memory_limit: int | None

    @property
    def gap(self) -> float:
        """``(value - lower_bound) / value``."""
        return relative_gap(self.value, self.lower_bound)

    @cached_property
    def distances(self) -> Floats:
        """The metric as an n x n array, built when first asked for."""
        n = len(self.errors)
        check_memory(
            8 * n * n, self._memory_limit, f"the {n} x {n} matrix of distances", "use errors and value without it"
        )
        offsets, columns, values = self._near
        rows = row_indices(offsets)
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
