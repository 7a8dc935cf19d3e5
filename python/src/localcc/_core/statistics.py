"""What the engine reports on a solve, while it runs and afterwards."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple


class Progress(NamedTuple):
    """The state of a run. The phase is "start", "search", "bound", "lp" or "polish"."""

    phase: str
    value: float
    lower_bound: float
    seconds: float


Watcher = Callable[[Progress], object]


class SubsolverStats(NamedTuple):
    """The time and yield of one search or bound.

    ``seconds`` are added up over threads, and ``rounds`` counts its turns. ``solutions``
    and ``bounds`` count how often it improved a component's clustering and its bound.
    """

    subsolver: str
    seconds: float
    rounds: int
    solutions: int
    bounds: int
