"""A matrix that is mostly weights stays one in the engine, and nothing else about it differs."""

import pickle

import numpy as np
import pytest
import scipy.sparse as sp

import localcc


@pytest.fixture(scope="module")
def correlations():
    rng = np.random.default_rng(0)
    planted = np.arange(150) % 5
    C = np.corrcoef(rng.standard_normal((5, 200))[planted] + rng.standard_normal((150, 200)))
    C[3, 7] = C[7, 3] = 0.2  # weighs nothing
    return C, planted


def recount(W, rows, columns):
    return np.where(rows[:, None] == columns, -W, W).clip(min=0)


@pytest.mark.parametrize("objective", ["minimax", "total", 2, localcc.TopK(4)])
def test_every_objective_finds_the_factors(correlations, objective):
    C, planted = correlations
    before = C.copy()
    r = localcc.cluster(C, threshold=0.2, objective=objective)
    assert np.array_equal(r.labels, planted)
    assert np.allclose(r.errors, recount(C - 0.2 - 0.8 * np.eye(150), r.labels, r.labels).sum(axis=1))
    assert r.lower_bound <= r.value
    assert np.array_equal(C, before)


def test_the_form_of_the_input_changes_nothing():
    W = np.triu(np.random.default_rng(1).integers(-4, 4, (130, 130)), 1)
    first, *others = (localcc.cluster(A, objective="total") for A in (W, W + W.T, sp.csr_array(W)))
    for r in others:
        assert np.array_equal(r.labels, first.labels)
        assert (r.lower_bound, r.missing) == (first.lower_bound, 0)


def test_a_result_explains_itself_after_the_matrix_changes_and_after_a_pickle(correlations):
    C = correlations[0].copy()
    r = localcc.cluster(C, threshold=0.2, objective="total")
    worst = int(r.errors.argmax())
    wrong = recount(C - 0.2 - 0.8 * np.eye(150), r.labels, r.labels)[worst]
    C[:] = 0
    for result in (r, pickle.loads(pickle.dumps(r))):
        pairs = result.explain(worst)
        assert pairs["vertex"].tolist() == np.flatnonzero(wrong).tolist()
        assert np.allclose(pairs["weight"].abs(), wrong[wrong > 0])
    offsets, targets, weights = r.__getstate__()["_graph"]
    assert offsets[-1] == len(targets) == len(weights) == 150 * 149 // 2 - 1


def test_a_rectangular_matrix(correlations):
    C, planted = correlations
    W = C[:90, 90:] - 0.2
    r = localcc.bicluster(W, objective="total")
    wrong = recount(W, r.row_labels, r.column_labels)
    assert np.array_equal(r.labels, planted)
    assert np.allclose(r.errors, np.r_[wrong.sum(axis=1), wrong.sum(axis=0)])
    assert np.isclose(r.explain(int(r.row_errors.argmax()))["weight"].abs().sum(), r.row_errors.max())


def test_constraints_and_the_other_methods(correlations):
    C, planted = correlations
    r = localcc.cluster(C, threshold=0.2, objective="total", must_link=[(0, 1)], cannot_link=[(2, 7)], max_size=20)
    assert r.labels[0] == r.labels[1] and r.labels[2] != r.labels[7] and np.bincount(r.labels).max() <= 20
    assert localcc.cluster(C, threshold=0.2, method="pivot").n_clusters >= 5
    assert (
        localcc.relax(C, threshold=0.2, time_limit=0.2).lower_bound <= localcc.errors(C, planted, threshold=0.2).max()
    )
    assert np.array_equal(localcc.communities(np.maximum(C, 0.001), objective="total").labels, planted)
