"""The scikit-learn estimators. This is imported on first use, as scikit-learn is optional."""

from .biclustering import CorrelationBiclustering
from .community import CommunityClustering
from .correlation import CorrelationClustering

__all__ = ["CommunityClustering", "CorrelationBiclustering", "CorrelationClustering"]
