"""The relaxation and the roundings, against the paper and against other solvers."""

import cvxpy as cp
import networkx as nx
import numpy as np
import pytest
from support import assert_metric, karate, random_graph, recount, reference_optimum, signed, southern_women, star

import localcc


@pytest.mark.parametrize("t", [3, 4, 9])
def test_complete_graph_less_a_matching(t):
    A = 1 - np.kron(np.eye(t), np.ones((2, 2)))
    r = localcc.cluster(A, method="lp")
    assert r.relaxation.value == pytest.approx(1)
    assert np.allclose(r.relaxation.distances, 0, atol=1e-9)
    assert (r.n_clusters, r.value, r.optimal) == (1, 1, True)
    assert all(localcc.cluster(A, method="pivot", seed=seed).value >= t - 1 for seed in range(20))


@pytest.mark.parametrize("n", [2, 3, 10, 25])
def test_star(n):
    x = localcc.relax(star(n))
    assert x.value == pytest.approx(n / 3)
    if n == 3:  # the only n at which other metrics are optimal too: the paper's proof divides by n - 3
        return
    assert np.allclose(x.distances[0, 1:], 1 / 3)
    assert np.allclose(x.distances[1:, 1:], 2 / 3 * (1 - np.eye(n)))


def test_published_values():
    assert localcc.relax(karate(), tol=0).value == pytest.approx(5.99734, abs=1e-5)
    assert localcc.relax(southern_women(), side="rows", tol=0).value == pytest.approx(2.384615, abs=1e-6)
    assert localcc.relax(southern_women().T, side="columns", tol=0).value == pytest.approx(2.384615, abs=1e-6)


@pytest.mark.parametrize(("ego", "value"), [(3980, 7.3420), (698, 10.6403), (414, 19.6605)])
def test_ego_graphs(data, ego, value):
    A = nx.to_numpy_array(nx.read_edgelist(data / f"facebook/{ego}.edges"))
    x = localcc.relax(A)
    assert x.solver == "clp"
    assert (x.value, x.lower_bound) == pytest.approx((value, value), rel=2e-5)
    assert_metric(x.distances)
    assert np.allclose(x.errors, recount(signed(A), x.distances))


OBJECTIVES = {
    "minimax": ("minimax", cp.max),
    "total": ("total", cp.sum),
    "l2": (2, cp.norm2),
    "l3.5": (3.5, lambda e: cp.pnorm(e, 3.5)),
    "top3": (localcc.TopK(3), lambda e: cp.sum_largest(e, 3)),
    "convex": (localcc.Convex(lambda e: e @ e + e.sum(), lambda e: 2 * e + 1), lambda e: cp.sum_squares(e) + cp.sum(e)),
}


@pytest.mark.parametrize("name", OBJECTIVES)
@pytest.mark.parametrize("seed", range(8))
def test_relaxation_agrees_with_the_written_out_problem(name, seed):
    rng = np.random.default_rng(seed)
    side = [None, "rows", None, "columns", None, "both", None, None][seed]
    A = (rng.random((5, 6)) < 0.5) * 1.0 if side else random_graph(10, 0.5, seed)
    missing = [1, 1, 1, 1, 0, 0.4, 0.3, 1][seed]
    if seed >= 4:
        scale = rng.uniform(-1, 2, A.shape)
        A *= scale if side else np.triu(scale) + np.triu(scale).T
    counted = {"rows": slice(5), "columns": slice(5, None)}.get(side, slice(None))
    W = signed(A, missing, bool(side))
    weights = rng.uniform(0.5, 2, len(W[counted])) if seed % 3 else np.ones(len(W[counted]))
    ours, theirs = OBJECTIVES[name]
    halve = 0.5 if name == "total" and side in (None, "both") else 1
    want = halve * reference_optimum(W, lambda e: theirs(cp.multiply(weights, e[counted])))
    x = localcc.relax(A, ours, tol=0, side=side, vertex_weights=weights, missing=missing)
    assert (x.value, x.lower_bound) == pytest.approx((want, want), rel=1e-5, abs=1e-6)
    assert_metric(x.distances)


@pytest.mark.parametrize(("rounding", "factors"), [("puleo-milenkovic", (47.63, 9.84)), ("kmz", (5, 5))])
def test_roundings_report_and_keep_their_factors(rounding, factors):
    r = localcc.cluster(karate(), method="lp", rounding=rounding)
    b = localcc.bicluster(southern_women(), method="lp", rounding=rounding)
    assert (r.guarantee, b.guarantee) == pytest.approx(factors, abs=0.01)
    assert (r.errors <= r.guarantee * r.relaxation.errors + 1e-9).all()
    assert (b.row_errors <= b.guarantee * b.relaxation.errors[:18] + 1e-9).all()
    assert (localcc.round_distances(r.relaxation.distances, rounding) == r.labels).all()
    assert (localcc.round_distances(b.relaxation, rounding, n_rows=18) == b.labels).all()


def test_no_guarantee_where_none_is_proven():
    assert localcc.cluster(2 * karate(), method="lp").guarantee is None
    assert localcc.cluster(karate(), method="pivot").guarantee is None
    assert localcc.cluster(karate(), "total", method="pivot").guarantee == 3
    assert localcc.bicluster(southern_women(), "both", method="lp").guarantee is None
    assert localcc.cluster(karate(), method="lp", alpha=0.3, gamma=0.1).guarantee > 47.63


def test_a_violated_triangle_is_named():
    with pytest.raises(ValueError, match=r"triangle \(0, 1, 2\).*0\.9.*0\.1 \+ 0\.2"):
        localcc.round_distances([[0, 0.1, 0.9], [0.1, 0, 0.2], [0.9, 0.2, 0]])
