import pickle

import networkx as nx
import numpy as np
import pytest
from sklearn.datasets import load_iris, make_biclusters, make_blobs
from sklearn.metrics import adjusted_rand_score, consensus_score
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks
from support import karate

from localcc import CorrelationBiclustering, CorrelationClustering


def expected_failures(estimator):
    if getattr(estimator, "affinity", None) == "precomputed":
        return {"check_clustering": "it passes features even to an estimator that takes a square matrix"}
    return {}


@parametrize_with_checks(
    [
        CorrelationClustering(),
        CorrelationClustering(affinity="nearest_neighbors"),
        CorrelationClustering(affinity="radius"),
        CorrelationClustering(affinity="cosine"),
        CorrelationBiclustering(),
    ],
    expected_failed_checks=expected_failures,
)
def test_scikit_learns_checks(estimator, check):
    check(estimator)


def test_precomputed():
    for X in (karate(), nx.karate_club_graph()):
        model = pickle.loads(pickle.dumps(CorrelationClustering(weighted=False).fit(X, cannot_link=[(0, 33)])))
        assert (model.errors_.max(), model.lower_bound_, model.optimal_) == (8, 8, True)
        assert model.n_clusters_ == len(set(model.labels_))


def test_it_ends_a_pipeline():
    X, y = make_blobs(90, centers=[[0, 10], [10, -10], [-10, -10]], random_state=0)
    for options in (
        {"affinity": "nearest_neighbors", "n_neighbors": 25},
        {"affinity": "radius"},
        {"affinity": "cosine"},
    ):
        labels = make_pipeline(StandardScaler(), CorrelationClustering(**options)).fit_predict(X)
        assert adjusted_rand_score(y, labels) == 1


def test_grid_search_in_two_processes():
    X, y = load_iris(return_X_y=True)
    halves = [(np.arange(0, 150, 2), np.arange(1, 150, 2))]
    search = GridSearchCV(CorrelationClustering(affinity="radius"), {"radius": [0.1, 1.5]}, cv=halves, n_jobs=2)
    assert search.fit(X, y).best_params_ == {"radius": 1.5}


def test_biclusters_match_the_planted_ones():
    X, rows, columns = make_biclusters((60, 40), 4, noise=2, minval=20, random_state=0)
    model = CorrelationBiclustering(threshold=10).fit(X)
    assert consensus_score(model.biclusters_, (rows, columns)) == 1
    assert (model.rows_.argmax(axis=0) == model.row_labels_).all()


def test_a_bad_parameter_is_named():
    with pytest.raises(ValueError, match=r"affinity.*'rbf'"):
        CorrelationClustering(affinity="rbf").fit(karate())
