"""TopK and Convex, and what Python needs to know of any objective."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .checks import as_integer
from .types import Floats


@dataclass(frozen=True)
class TopK:
    """The sum of the ``k`` largest errors. ``TopK(1)`` is minimax."""

    k: int

    def __post_init__(self) -> None:
        as_integer(self.k, "k", 1)


@dataclass(frozen=True)
class Convex:
    """A function of your own, given with a subgradient.

    Both take the weighted errors of the vertices that count, as an array, and run on
    the calling thread. An exception in either ends the solve and reaches you.

    ``f`` must be convex and must never fall as an error rises, or ``lower_bound`` is
    not a bound. A rounding's ``guarantee`` also needs ``f(c * y) <= c * f(y)``.

    Examples
    --------
    >>> import numpy as np, localcc
    >>> squares = localcc.Convex(lambda e: e @ e, lambda e: 2 * e)
    >>> path = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    >>> localcc.cluster(path, objective=squares).value
    2.0
    """

    f: Callable[[Floats], float]
    subgradient: Callable[[Floats], ArrayLike]

    def __post_init__(self) -> None:
        for name in ("f", "subgradient"):
            if not callable(getattr(self, name)):
                raise TypeError(f"{name} must be callable, got {getattr(self, name)!r}")


Objective = str | float | TopK | Convex


def objective_name(objective: Any) -> str:
    if isinstance(objective, Convex):
        return "convex"
    if isinstance(objective, TopK):
        return f"top {objective.k}"
    return objective if isinstance(objective, str) else f"l{float(objective):g} norm"


def join_values(values: ArrayLike, objective: str | float) -> float:
    """The value of a sum, a maximum or a norm, from its values on disjoint sets of vertices."""
    parts = np.asarray(values, dtype=np.float64)
    largest = float(parts.max(initial=0))
    if objective == "total":
        return float(parts.sum())
    if objective == "minimax" or largest == 0:
        return largest
    # Scaled, so that a high power does not overflow.
    return largest * float(np.linalg.norm(parts / largest, float(objective)))
