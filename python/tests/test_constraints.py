"""groups, max_size, sizes, and an init that leaves vertices out."""

import pickle

import cvxpy as cp
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment
from support import karate, partitions, random_graph, recount, signed, star, written_out
from test_model import OBJECTIVES

import localcc
from localcc._calls.options import Options
from localcc._calls.request import Request
from localcc._core.labels import start_labels


def with_sizes(A, missing, sizes, bipartite=False):
    listed = signed(A, 0, bipartite)
    return np.where(listed != 0, listed, signed(A, missing, bipartite) * np.outer(sizes, sizes))


def keeps(labels, groups, max_size):
    grouped = [(label, group) for label, group in zip(labels, groups, strict=True) if group is not None]
    return len(set(grouped)) == len(grouped) and np.bincount(labels).max() <= max_size


@pytest.mark.parametrize(("objective", "f"), OBJECTIVES)
@pytest.mark.parametrize("bipartite", [False, True])
@pytest.mark.parametrize("method", ["auto", "lp", "pivot"])
def test_against_brute_force(objective, f, bipartite, method):
    rng = np.random.default_rng(2)
    A = rng.choice([0, 1, 1, 2.5], (3, 4) if bipartite else (7, 7))
    A = A if bipartite else np.triu(A) + np.triu(A).T
    groups, sizes = ["a", "a", None, "b", "b", None, "a"], rng.uniform(0, 2, 7)
    W = with_sizes(A, 0.5, sizes, bipartite)
    optimum = min(f(recount(W, x)) for x in partitions(7) if keeps(x, groups, 3) and x[0] == x[3])
    options = {"groups": groups, "max_size": 3, "sizes": sizes, "missing": 0.5, "must_link": [(0, 3)], "method": method}
    r = localcc.bicluster(A, "both", objective, **options) if bipartite else localcc.cluster(A, objective, **options)
    assert keeps(r.labels, groups, 3)
    assert np.allclose(r.errors, recount(W, r.labels))
    assert np.allclose(r.errors + r.agreements, abs(W).sum(axis=1))
    assert r.lower_bound <= optimum * (1 + 1e-12)
    assert r.guarantee is None
    if method == "auto":
        assert (r.optimal, r.value) == (True, pytest.approx(optimum))


@pytest.mark.parametrize(
    ("objective", "f"),
    [("minimax", cp.max), ("total", lambda e: cp.sum(e) / 2), (localcc.TopK(3), lambda e: cp.sum_largest(e, 3))],
)
@pytest.mark.parametrize("n", [16, 19])
def test_against_an_integer_program(objective, f, n):
    rng = np.random.default_rng(n)
    A, groups, sizes = random_graph(n, 0.25, n), rng.integers(0, 8, n), rng.integers(1, 4, n) / 2
    E, constant, T = written_out(with_sizes(A, 0.5, sizes))
    u, v = np.triu_indices(n, 1)
    ends = sp.coo_array((np.ones(2 * len(u)), (np.r_[u, v], np.tile(np.arange(len(u)), 2))))
    x = cp.Variable(len(u), boolean=True)
    rows = [T @ x <= 0, ends @ (1 - x) <= 2, x[groups[u] == groups[v]] == 1]
    optimum = cp.Problem(cp.Minimize(f(E @ x + constant)), rows).solve(solver=cp.HIGHS)
    r = localcc.cluster(A, objective, missing=0.5, groups=groups, max_size=3, sizes=sizes)
    assert keeps(r.labels, groups, 3)
    assert 0.6 * optimum < r.lower_bound <= optimum + 1e-6
    assert r.value == pytest.approx(optimum)


def test_two_groups_give_the_best_matching():
    rng = np.random.default_rng(0)
    B = rng.random((30, 30)) * (rng.random((30, 30)) < 0.15)
    r = localcc.bicluster(B, "both", "total", missing=0, groups=(["left"] * 30, ["right"] * 30))
    assert r.value == pytest.approx(B.sum() - B[linear_sum_assignment(B, maximize=True)].sum())


@pytest.mark.parametrize("objective", ["minimax", "total", 2])
def test_a_clique_is_cut_into_full_clusters(objective):
    r = localcc.cluster(np.ones((60, 60)), objective, max_size=20)
    assert (np.bincount(r.labels).tolist(), r.optimal) == ([20, 20, 20], True)


@pytest.mark.parametrize("objective", ["minimax", "total", 2])
def test_full_clusters_exchange_their_members(objective):
    planted = np.arange(120) % 4
    A = 1.0 + (planted[:, None] == planted)  # every pair is positive, so clusters fill with whoever comes first
    r = localcc.cluster(A, objective, max_size=30, init=np.arange(120) // 30)
    assert (r.labels == planted).all()


def test_sizes_make_the_total_modularity():
    graph, A = nx.Graph(nx.karate_club_graph().edges), karate()
    degrees, m = A.sum(axis=1), A.sum() / 2
    W = A * (1 - np.outer(degrees, degrees) / (2 * m))
    r = localcc.cluster(W, "total", missing=1 / (2 * m), sizes=degrees)
    assert nx.community.modularity(graph, r.clusters) == pytest.approx(0.41979, abs=1e-5)


def test_sizes_reach_errors_relax_and_explain():
    sizes, together = np.array([1, 2, 3, 0.0]), [0] * 4
    assert localcc.errors(star(3), together, sizes=sizes).tolist() == [0, 6, 6, 0]
    assert localcc.errors(star(3), np.zeros((4, 4)), sizes={1: 2, 2: 3, 3: 0}).tolist() == [0, 6, 6, 0]
    assert localcc.relax(star(3), "total", tol=0, sizes=sizes / 10).value == pytest.approx(0.06)
    r = localcc.cluster(star(3), sizes=sizes, missing=0.1, must_link=[(1, 2)])
    sizes[:] = 9
    assert pickle.loads(pickle.dumps(r)).explain(1).weight.tolist() == pytest.approx([-0.6])


def test_the_relaxation_keeps_a_group_apart():
    x = localcc.relax(np.ones((4, 4)), tol=0, groups=[1, 1, np.nan, np.nan])
    assert (x.distances[0, 1], x.value) == (pytest.approx(1), pytest.approx(2))


TRIANGLE = localcc.from_edges([("a", "b"), ("b", "c"), ("a", "c")])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "groups",
    [
        ["x", None, "x"],
        ["x", np.nan, "x"],
        ["1", 1, "1"],
        [-1, 0, -1],
        [(1, 2), (2, 1), (1, 2)],
        np.array([0.5, np.nan, 0.5]),
        np.ma.array([1, 1, 1], mask=[0, 1, 0]),
        pd.array([1, None, 1], dtype="Int64"),
        pd.Categorical(["x", None, "x"]),
        {"a": 1, "c": 1},
        pd.Series({"c": "x", "unpaired": "x", "a": "x", "b": pd.NA}),
    ],
)
def test_groups_in_any_form(groups):
    r = localcc.cluster(TRIANGLE, "total", groups=groups)
    assert (r.labels[0] != r.labels[2], r.n_clusters, r.value) == (True, 2, 2)


@pytest.mark.parametrize("free", [None, np.nan])
def test_vertices_without_a_group_are_not_one_group(free):
    assert localcc.cluster(TRIANGLE, groups=[free, "x", free]).n_clusters == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"groups": [1, 2, 1], "must_link": [("a", "b"), ("b", "c")]},
            r"groups, which gives 'a' and 'c' the same label, contradicts must_link \('a', 'b'\), \('b', 'c'\)",
        ),
        ({"max_size": 1, "must_link": [("a", "b")]}, r"max_size=1 contradicts must_link \('a', 'b'\)"),
        ({"groups": [1, 2]}, "groups has 2 labels, but the graph has 3"),
        ({"groups": {"a": 1, "C": 1}}, "'C', which is not a vertex"),
        ({"groups": "source"}, "one label per vertex"),
        ({"max_size": 0}, "max_size must be between 1"),
        ({"sizes": [1, np.nan, 1]}, "sizes is NaN at vertex 'b'"),
        ({"sizes": [1, 1]}, "sizes has 2 values"),
        ({"sizes": 1e99, "missing": 1e200}, "scale them down"),
    ],
)
def test_bad_constraints(options, message):
    with pytest.raises(ValueError, match=message):
        localcc.cluster(TRIANGLE, **options)


def test_init_may_leave_vertices_out():
    cliques = nx.relabel_nodes(nx.caveman_graph(3, 4), str)
    earlier = localcc.cluster(cliques.subgraph(["0", "1", "5", "6"]))
    for init in [{"0": "x", "1": "x"}, pd.Series({"0": 1, "1": 1}), [1, 1, *[None] * 10], earlier]:
        r = localcc.cluster(cliques, init=init)
        # Were those that it leaves out one cluster, it would start at 9 or more.
        assert [step.value for step in r.history[:2]] == [3, 0]
    assert localcc.cluster(star(4), init=pd.Series({3: 0, 0: 0})).value == 2


def test_the_estimators_take_them():
    X = np.arange(12.0)[:, None]
    model = localcc.CorrelationClustering(affinity="radius", radius=20, max_size=4).fit(X, groups=np.arange(12) % 6)
    assert keeps(model.labels_, np.arange(12) % 6, 4)
    assert model.n_clusters_ == 3
    model = localcc.CorrelationBiclustering(max_size=4, side="both").fit(np.ones((4, 4)), sizes=np.arange(8))
    assert [model.get_shape(k) for k in range(model.n_biclusters_)] == [(2, 2), (2, 2)]


def test_a_result_starts_a_graph_that_has_changed():
    def start(graph, init):
        request = Request(graph, Options())
        return start_labels(init, request.vertices).tolist()

    pairs = np.kron(np.eye(2), np.ones((2, 2)))
    earlier = localcc.cluster(pairs)
    assert start(np.pad(pairs, (0, 1)), earlier) == pytest.approx([0, 0, 1, 1, np.nan], nan_ok=True)
    assert localcc.cluster(np.pad(pairs, (0, 1)), init=earlier).labels.tolist() == [0, 0, 1, 1, 2]
    assert localcc.bicluster(np.pad(pairs, (0, 1)), init=localcc.bicluster(pairs)).value == 0
    with pytest.raises(ValueError, match="4 labels"):
        localcc.cluster(pairs[1:, 1:], init=earlier)
    named = localcc.cluster(localcc.from_edges([("a", "b"), ("c", "d")]))
    assert start(localcc.from_edges([("d", "e"), ("a", "b")]), named) == pytest.approx([1, np.nan, 0, 0], nan_ok=True)
