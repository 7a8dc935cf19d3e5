"""Correlation clustering that protects the worst vertex, and proves how good the answer is."""

from ._engine import MemoryLimitError, Progress
from ._evaluate import errors, round_distances
from ._objectives import Convex, TopK
from ._relaxation import Relaxation
from ._result import BiclusterResult, Result
from ._solve import bicluster, cluster, interrupted_result, relax

__all__ = [
    "BiclusterResult",
    "Convex",
    "MemoryLimitError",
    "Progress",
    "Relaxation",
    "Result",
    "TopK",
    "bicluster",
    "cluster",
    "errors",
    "interrupted_result",
    "relax",
    "round_distances",
]

# Pickles name these by their public home, so that the private modules are free to change.
for _stored in (BiclusterResult, Convex, MemoryLimitError, Progress, Relaxation, Result, TopK):
    _stored.__module__ = __name__
