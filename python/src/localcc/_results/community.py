"""The result of communities."""

from __future__ import annotations

from dataclasses import dataclass

from .result import Result


@dataclass(frozen=True, eq=False, repr=False)
class CommunityResult(Result):
    """A Result on the weights of modularity, in which the total error is a constant less m times the modularity.

    Attributes
    ----------
    resolution : float
        The one that was given, or found for ``n_clusters``.
    modularity : float
        Of these labels at that resolution, without self-loops.
    modularity_ceiling : float
        No clustering within the constraints has a higher modularity at that resolution.
    """

    resolution: float = 1.0
    modularity: float = 0.0
    modularity_ceiling: float = 0.0

    def _facts(self) -> dict[str, str]:
        facts = super()._facts()
        modularity = f"{self.modularity:.4f} (at most {self.modularity_ceiling:.4f}), resolution {self.resolution:.4g}"
        first = {"vertices": facts["vertices"], "clusters": facts["clusters"], "modularity": modularity}
        return first | facts
