"""The total and the norms: proofs, against an integer program that shares no code with the engine."""

import itertools

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, milp

import localcc


def draw(seed):
    """Noisy planted clusters as a matrix of listed weights, and options with one kind of constraint."""
    rng = np.random.default_rng(seed)
    n = 15 + seed * 5 % 26
    planted = rng.integers(n // 4, size=n)
    weights = rng.integers(1, 5, (n, n)) if seed % 2 else rng.uniform(0.2, 2, (n, n))
    same = planted[:, None] == planted
    listed = rng.random((n, n)) < np.where(same, 0.85, 4 / n)
    A = np.triu(weights * listed * np.where(rng.random((n, n)) < np.where(same, 0.9, 0.6), 1, -1), 1)
    options = {"missing": (0, 0.5, 1)[seed % 3]}
    if seed % 4 == 1:
        options["sizes"] = rng.choice([0.5, 1, 2], n)
    if seed % 5 == 2:
        options["vertex_weights"] = rng.choice([0.5, 1, 3], n)
    constraints = (
        {},
        {"must_link": [(0, 1), (1, 2), (5, 6)]},
        {"cannot_link": np.argwhere(A > 0)[::7]},
        {"groups": rng.integers(n // 2, size=n)},
        {"max_size": 4},
        {},
        {},
    )
    return A + A.T, options | constraints[seed % 7]


def integer_program(A, k=None, max_error=None, **options):
    """The least total, or sum of the k largest errors. Pairs are 1 if together, and violated triangles are added."""
    n = len(A)
    sizes, counts = options.get("sizes", np.ones(n)), options.get("vertex_weights", np.ones(n))
    u, v = np.triu_indices(n, 1)
    pair = np.zeros((n, n), int)
    pair[u, v] = pair[v, u] = m = np.arange(len(u))
    w = np.where(A != 0, A, -options["missing"] * np.outer(sizes, sizes))[u, v]
    ends = sp.csr_array((np.ones(2 * len(u)), (np.r_[u, v], np.r_[m, m])))
    alone, change = ends @ w.clip(min=0), ends @ sp.diags(-w)
    # After the pairs come each vertex's weighted error above a level, and that level.
    lower, upper = np.zeros(len(u) + n + 1), np.r_[np.ones(len(u)), np.full(n, np.inf), np.inf if k else 0]
    cost = np.r_[np.zeros(len(u)), np.full(n, 1 if k else 0.5), k or 0]

    def on_pairs(rows, most):
        return LinearConstraint(sp.hstack([rows, sp.csr_array((rows.shape[0], n + 1))]), ub=most)

    rows = [LinearConstraint(sp.hstack([sp.diags(counts) @ change, -sp.eye(n), -np.ones((n, 1))]), ub=-counts * alone)]
    if max_error is not None:
        rows.append(on_pairs(change, max_error - alone))
    if "max_size" in options:
        rows.append(on_pairs(ends, options["max_size"] - 1))
    for a, b in options.get("must_link", []):
        lower[pair[a, b]] = 1
    for a, b in options.get("cannot_link", []):
        upper[pair[a, b]] = 0
    if "groups" in options:
        upper[m[options["groups"][u] == options["groups"][v]]] = 0
    a, b, c = np.array(list(itertools.combinations(range(n), 3))).T
    sides = np.concatenate([np.roll(np.column_stack([pair[a, b], pair[b, c], pair[a, c]]), i, 1) for i in range(3)])
    triangles = sp.csr_array((np.tile([1, 1, -1], len(sides)), sides.ravel(), 3 * np.arange(len(sides) + 1)))
    wanted = (w[sides[:, 0]] > 0) & (w[sides[:, 1]] > 0)
    while True:
        found = milp(
            cost,
            constraints=[*rows, on_pairs(triangles[wanted], 1)],
            integrality=upper <= 1,
            bounds=Bounds(lower, upper),
            options={"mip_rel_gap": 0},
        )
        violated = triangles @ found.x[: len(u)] > 1.5
        if not violated.any():
            return found.fun
        wanted |= violated


# The seeds left out have caps or max_size on many vertices, where either solver takes from seconds to a minute.
@pytest.mark.parametrize("seed", [seed for seed in range(21) if seed not in (4, 5, 18)] + [26, 32, 53])
def test_the_total_is_proven_and_is_the_integer_programs(seed):
    A, options = draw(seed)
    if seed % 7 == 5:
        options["max_error"] = localcc.cluster(A, **options).errors.max() + 0.25
    r = localcc.cluster(A, objective="total", time_limit=600, **options)
    assert r.optimal
    assert r.value == pytest.approx(integer_program(A, **options), rel=1e-6)


@pytest.mark.parametrize("seed", [0, 11, 16, 26])
def test_top_k_is_proven_and_is_the_integer_programs(seed):
    A, options = draw(seed)
    r = localcc.cluster(A, objective=localcc.TopK(6), time_limit=600, **options)
    assert r.optimal
    assert r.value == pytest.approx(integer_program(A, k=6, **options), rel=1e-6)


def test_the_default_call_proves_the_karate_club():
    r = localcc.cluster(nx.to_numpy_array(nx.karate_club_graph(), weight=None), objective="total")
    assert (r.value, r.lower_bound, r.optimal) == (50, 50, True)


def test_the_bound_on_a_sparse_matrix_of_likes_is_over_a_third():
    rng = np.random.default_rng(0)
    likes = rng.random((200, 300)) < 0.01 * np.outer(rng.lognormal(size=200), rng.lognormal(size=300))
    r = localcc.bicluster(sp.csr_array(likes), objective="total")
    assert r.value / 3 < r.lower_bound <= r.value
