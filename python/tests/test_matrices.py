"""numpy and scipy.sparse input, good and bad."""

import numpy as np
import pytest
import scipy.sparse as sp
from support import karate, recount, signed, southern_women, star

import localcc

FORMS = {
    **{name: lambda A, name=name: A.astype(name) for name in ["bool", "uint8", ">i4", "float16", "float32", "O"]},
    **{
        name: lambda A, name=name: sp.coo_array(A).asformat(name) for name in ["csr", "csc", "coo", "lil", "dok", "bsr"]
    },
    "csr_matrix": sp.csr_matrix,
    "fortran": np.asfortranarray,
    "strided": lambda A: np.repeat(A, 2, axis=1)[:, ::2],
    "lists": np.ndarray.tolist,
    "diagonal": lambda A: A + np.diag(np.full(len(A), -7.0)),
    "upper": np.triu,
    "lower": lambda A: sp.tril(A),
    "stored zeros": lambda A: sp.csr_array((A.ravel(), np.tile(np.arange(34), 34), np.arange(35) * 34)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_result(form):
    want = localcc.cluster(karate(), method="pivot")
    got = localcc.cluster(FORMS[form](karate()), method="pivot")
    assert (got.labels == want.labels).all()
    assert (got.errors == recount(signed(karate()), got.labels)).all()


@pytest.mark.parametrize("method", ["auto", "lp", "pivot"])
@pytest.mark.parametrize("n", [0, 1, 5])
def test_edgeless(method, n):
    for A in (np.zeros((n, n)), sp.csr_array((n, n))):
        r = localcc.cluster(A, method=method)
        assert (r.labels.tolist(), r.value, r.gap, r.optimal) == (list(range(n)), 0, 0, True)
        assert "optimal" in repr(r)
    b = localcc.bicluster(np.zeros((n, 3)), method=method)
    assert (len(b.row_labels), len(b.column_labels), b.value) == (n, 3, 0)
    assert localcc.relax(np.zeros((n, n))).distances.shape == (n, n)
    assert len(localcc.round_distances(np.zeros((n, n)))) == n


@pytest.mark.parametrize(
    ("A", "kind", "message"),
    [
        ([[0, np.nan], [np.nan, 0]], ValueError, r"\(0, 1\) is NaN"),
        (sp.csr_array([[0, 1], [np.inf, 0]]), ValueError, r"\(1, 0\) is \+Inf"),
        (np.ones((2, 3)), ValueError, "square, got 2 x 3.*bicluster"),
        (np.ones(3), ValueError, "2 dimensions"),
        ([[0, 1], [2, 0]], ValueError, r"not symmetric: entry \(0, 1\) is 1 but entry \(1, 0\) is 2.*symmetrize"),
        ([[0, 1, 0], [0, 0, 0], [1, 0, 0]], ValueError, "not symmetric"),
        ([[0, 1], [1]], ValueError, "rectangular"),
        (np.eye(2) * 1j, TypeError, "complex"),
        ([[0, None], [None, 0]], TypeError, r"None at \(0, 1\)"),
        (np.ma.masked_equal(np.eye(2), 0), ValueError, "masked"),
        ("graph.csv", TypeError, "localcc.read"),
    ],
)
def test_bad_matrices(A, kind, message):
    with pytest.raises(kind, match=message):
        localcc.cluster(A)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "max"}, "'minimax'.*'max'"),
        ({"objective": 0.5}, "p >= 1, got 0.5"),
        ({"method": "best"}, "'auto', 'lp', 'pivot'"),
        ({"alpha": 0.5}, "alpha = 0.5"),
        ({"alpha": 0.2, "gamma": 0.3}, "gamma < alpha"),
        ({"gamma": 0}, "gamma = 0"),
        ({"rounding": "kmz", "alpha": 0.3}, "kmz"),
        ({"vertex_weights": [1, 2]}, "2 values, but 4"),
        ({"vertex_weights": []}, "0 values, but 4"),
        ({"vertex_weights": [1, -2, 1, 1]}, "-2 at vertex 1"),
        ({"tolerances": [1, np.nan, 1, 1]}, "NaN at vertex 1"),
        ({"missing": -1}, ">= 0, got -1"),
        ({"time_limit": -1}, "positive"),
        ({"time_limit": np.nan}, "nan"),
        ({"tol": 2}, "got 2"),
        ({"n_jobs": 0}, "n_jobs"),
        ({"seed": -1}, "seed"),
        ({"init": [0, 1]}, "2 labels"),
        ({"must_link": [(0, 9)]}, "9"),
        ({"method": "lp", "max_error": 1}, "auto"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        localcc.cluster(star(3), **options)


def test_errors_of_labels_and_distances():
    rng = np.random.default_rng(0)
    labels, x = rng.integers(-3, 3, 34) * 10**12, rng.random((34, 34))
    x = (x + x.T) / 2
    assert (localcc.errors(karate(), labels) == recount(signed(karate()), labels)).all()
    assert np.allclose(localcc.errors(karate(), x, missing=0.5), recount(signed(karate(), 0.5), x))
    B = southern_women()
    assert (localcc.errors(B, (labels[:18], labels[18:32])) == recount(signed(B, 1, True), labels[:32])).all()


def test_input_is_left_as_it_was():
    A = sp.csr_array(([1.0, 1.0, 1.0], [2, 1, 1], [0, 3, 3, 3]), shape=(3, 3))  # unsorted and repeated
    assert localcc.errors(A, [0, 1, 2]).tolist() == [3, 2, 1]
    assert A.indices.tolist() == [2, 1, 1]
