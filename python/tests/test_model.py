"""Objectives, weights, tolerances and links."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from support import karate, partitions, random_graph, recount, signed, southern_women, star

import localcc

OBJECTIVES = [
    ("minimax", np.max),
    (1, np.sum),
    (2.5, lambda e: np.sum(e**2.5) ** 0.4),
    (localcc.TopK(2), lambda e: np.sort(e)[-2:].sum()),
    (localcc.Convex(lambda e: np.expm1(e).sum(), np.exp), lambda e: np.expm1(e).sum()),
]


@pytest.mark.parametrize(("objective", "f"), OBJECTIVES)
@pytest.mark.parametrize("side", [None, "rows", "columns", "both"])
@pytest.mark.parametrize("missing", [0, 0.5, 1])
def test_against_brute_force(objective, f, side, missing):
    rng = np.random.default_rng(1)
    A = rng.choice([0, 0, 1, 2.5, -1], (3, 3) if side else (6, 6))
    A = A if side else np.triu(A) + np.triu(A).T
    counted = {"rows": slice(3), "columns": slice(3, 6)}.get(side, slice(6))
    weights, W = rng.uniform(0.2, 1, 6)[counted], signed(A, missing, bool(side))
    allowed = [x for x in partitions(6) if x[0] == x[4] and x[1] != x[3]]
    options = {"vertex_weights": weights, "missing": missing, "must_link": [(0, 4)], "cannot_link": [(1, 3)]}
    r = localcc.bicluster(A, side, objective, **options) if side else localcc.cluster(A, objective, **options)
    assert r.optimal
    assert r.value == pytest.approx(min(f(weights * recount(W, x)[counted]) for x in allowed))
    assert np.allclose(r.errors + r.agreements, abs(W).sum(axis=1))


def test_norms_run_from_the_total_to_minimax():
    assert localcc.cluster(karate(), 1).value == 2 * localcc.cluster(karate(), "total").value == 100
    for p in (1e4, 1e300, math.inf):
        assert localcc.cluster(karate() * 1e200, p, missing=1e200).value == pytest.approx(8e200, rel=1e-3)


def test_convex_objective_on_a_real_graph():
    r = localcc.cluster(karate(), localcc.Convex(lambda e: e @ e, lambda e: 2 * e))
    assert r.value == pytest.approx(localcc.cluster(karate(), 2).value ** 2)
    assert 0.99 * localcc.relax(karate(), 2).value ** 2 < r.lower_bound <= r.value


@pytest.mark.parametrize("solve", [localcc.cluster, localcc.relax])
def test_the_users_exception_reaches_the_user(solve):
    def fail(errors):
        raise ZeroDivisionError("mine")

    with pytest.raises(ZeroDivisionError, match="mine"):
        solve(karate(), localcc.Convex(np.sum, fail))
    with pytest.raises(ValueError, match="must not decrease"):
        solve(karate(), localcc.Convex(np.sum, lambda e: -np.ones_like(e)))
    with pytest.raises(ValueError, match="finite"):
        solve(karate(), localcc.Convex(lambda e: np.nan, np.ones_like))
    with pytest.raises(ValueError, match=r"shape \(34,\)"):
        solve(karate(), localcc.Convex(np.sum, lambda e: [1, 2]))


def test_max_error_trades_the_total_for_the_worst_vertex():
    results = [localcc.cluster(karate(), "total", max_error=cap) for cap in (7, 8, 10, math.inf)]
    assert [r.feasible for r in results] == [False, True, True, True]
    assert (results[1].errors.max(), results[3].value) == (8, 50)
    assert results[1].value > results[2].value > results[3].value
    assert results[0].over_tolerance.tolist() == np.flatnonzero(results[0].errors > 7).tolist() != []
    assert not results[0].optimal


def test_zero_and_infinite_tolerances():
    r = localcc.cluster(star(20), tolerances=[0] + [math.inf] * 20)
    assert (r.feasible, r.n_clusters) == (True, 1)
    assert localcc.cluster(star(20), tolerances={0: 0, 1: 0}).feasible is False


def test_unknown_feasibility():
    r = localcc.cluster(random_graph(100, 0.5, 0), tolerances=30, time_limit=1e-6)
    assert r.feasible is None
    assert len(r.over_tolerance) > 0


@pytest.mark.parametrize(("n", "steps", "has_triangles"), [(9, [1, 2], True), (8, [1, 3], False), (7, [1, 2], False)])
def test_reduction_from_partition_into_triangles(n, steps, has_triangles):
    H = nx.circulant_graph(n, steps)  # 4-regular
    for triple in itertools.combinations(range(n), 3):
        clique = range(len(H), len(H) + 7)
        H.add_edges_from([*itertools.combinations(clique, 2), *itertools.product(clique, triple)])
    tolerances = [7 * (math.comb(n - 1, 2) - 1) + 2] * n + [3] * (len(H) - n)
    r = localcc.cluster(
        nx.to_scipy_sparse_array(H, range(len(H))), tolerances=tolerances, time_limit=300 if n == 7 else None
    )
    assert r.feasible is has_triangles


@pytest.mark.parametrize(
    ("triples", "has_cover"), [([(0, 1, 2), (2, 3, 4), (3, 4, 5)], True), ([(0, 1, 2), (2, 3, 4), (0, 4, 5)], False)]
)
def test_reduction_from_3_cover(triples, has_cover):
    u, p = 6, len(triples)
    m = 2 * u + 3 * p
    member = np.array([[i in triple for triple in triples] for i in range(u)], dtype=int)
    related = member @ member.T > 0
    B = np.block(
        [
            [related, np.repeat(member, m, axis=1), np.ones((u, u))],
            [member.T, np.repeat(np.eye(p), m, axis=1), np.zeros((p, u))],
        ]
    )
    ground = m * (member.sum(axis=1) - 1) + (related.sum(axis=1) - 1 - 2) + (u - 3)
    assert localcc.bicluster(B, tolerances=[*ground, *[3] * p]).feasible is has_cover


@pytest.mark.parametrize("method", ["auto", "lp", "pivot"])
def test_links_always_hold(method):
    labels = localcc.cluster(
        karate(), method=method, must_link=[(0, 33), (33, 16)], cannot_link=[(0, 1), (32, 33)]
    ).labels
    assert labels[0] == labels[33] == labels[16]
    assert labels[0] not in (labels[1], labels[32])


def test_a_contradiction_names_the_pairs():
    with pytest.raises(ValueError, match=r"cannot_link \(0, 2\) contradicts must_link \(0, 1\), \(1, 2\)"):
        localcc.cluster(karate(), must_link=[(0, 1), (2, 1), (5, 6)], cannot_link=[(0, 2)])


def test_missing_signs_and_threshold():
    S = np.array([[1, 0.9, 0.2, 0], [0.9, 1, 0.5, 0], [0.2, 0.5, 1, 0.8], [0, 0, 0.8, 1]])
    together = [0, 0, 0, 0]
    assert localcc.errors(S, together, threshold=0.5) == pytest.approx([0.8, 0.5, 0.3, 1])
    assert localcc.errors(S, together, threshold=0.5, weighted=False).tolist() == [2, 1, 1, 2]
    assert localcc.errors(sp.csr_array(S), together, threshold=0.5) == pytest.approx([0.3, 0, 0.3, 0])
    assert localcc.cluster(S, threshold=0.5).labels.tolist() == [0, 0, 1, 1]
    assert (localcc.cluster(S).missing, localcc.cluster(S - 0.5).missing) == (1, 0)


def test_no_negative_pair_warns():
    for A, missing in [(np.full((4, 4), 0.3), "auto"), (karate(), 0)]:
        with pytest.warns(UserWarning, match="one cluster is trivially best.*threshold"):
            assert localcc.cluster(A, missing=missing).n_clusters == 1


@pytest.mark.parametrize("objective", ["minimax", "total", 2])
def test_the_free_side_is_sensible_and_empty_lines_are_fine(objective):
    B = sp.block_diag([southern_women(), np.ones((5, 2)), np.zeros((2, 3))])
    b = localcc.bicluster(B, "rows", objective)
    assert b.row_errors[18:].sum() == b.column_errors[14:].sum() == 0
    assert localcc.bicluster(B.T, "columns", objective).value == b.value
