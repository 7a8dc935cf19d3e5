"""The scikit-learn estimators. This is imported on first use, as scikit-learn is optional."""

from .community import CommunityClustering
from .correlation import CorrelationBiclustering, CorrelationClustering

__all__ = ["CommunityClustering", "CorrelationBiclustering", "CorrelationClustering"]
