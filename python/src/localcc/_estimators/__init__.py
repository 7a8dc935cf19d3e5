"""scikit-learn estimators."""

from .community import CommunityClustering
from .correlation import CorrelationBiclustering, CorrelationClustering

__all__ = ["CommunityClustering", "CorrelationBiclustering", "CorrelationClustering"]
