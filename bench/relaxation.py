"""The LP on the ego graphs, beside HiGHS on the LP with all its triangles."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
import scipy.sparse as sp
from common import in_fresh_process, load, peak_megabytes, table, timed
from scipy.optimize import linprog

import localcc

HIGHS_SECONDS = 300


def ours(ego: int, tol: float) -> dict[str, Any]:
    A = load(f"facebook/{ego}.edges")
    x, seconds = timed(localcc.relax, A, tol=tol, time_limit=120)
    return {
        "graph": ego,
        "vertices": A.shape[0],
        "bound": f"{x.lower_bound:.5f}",
        "gap": f"{x.gap:.3%}",
        "solver": x.solver,
        "seconds": round(seconds, 2),
        "peak MB": peak_megabytes(),
    }


def highs(ego: int) -> dict[str, Any]:
    signs = 2.0 * load(f"facebook/{ego}.edges").toarray() - 1
    n = len(signs)
    u, v = np.triu_indices(n, 1)
    pair = np.zeros((n, n), int)
    pair[u, v] = np.arange(len(u))
    a, b, c = np.array(list(itertools.combinations(range(n), 3))).T
    sides = np.concatenate([np.roll(np.column_stack([pair[a, b], pair[b, c], pair[a, c]]), k, 1) for k in range(3)])
    triangles = sp.csr_array((np.tile([1, -1, -1], len(sides)), sides.ravel(), 3 * np.arange(len(sides) + 1)))
    errors = sp.coo_array((np.tile(signs[u, v], 2), (np.r_[u, v], np.tile(pair[u, v], 2))))
    problem = {
        "c": np.r_[np.zeros(len(u)), 1],
        "A_ub": sp.bmat([[triangles, None], [errors, -np.ones((n, 1))]]),
        "b_ub": np.r_[np.zeros(len(sides)), 1 - (signs < 0).sum(axis=1)],
        "bounds": [(0, 1)] * len(u) + [(0, None)],
    }
    best, limit = {"HiGHS value": "stopped", "HiGHS seconds": f"over {HIGHS_SECONDS}"}, HIGHS_SECONDS
    for method in ("highs-ipm", "highs-ds"):
        solved, seconds = timed(linprog, **problem, method=method, options={"time_limit": limit})
        if solved.success and seconds < limit:
            best, limit = {"HiGHS value": f"{solved.fun:.5f}", "HiGHS seconds": f"{seconds:.2f} ({method})"}, seconds
    return best


def against_highs() -> None:
    table("The LP against HiGHS", (in_fresh_process(ours, ego, 1e-3) | highs(ego) for ego in (3980, 698, 414)))


def ego_graphs() -> None:
    table("The LP to 0.1 %", (in_fresh_process(ours, ego, 1e-3) for ego in (686, 348, 0)))
    egos = (3980, 698, 414, 686, 348, 0, 3437, 1912, 1684, 107)
    table("The LP to 1 %", (in_fresh_process(ours, ego, 1e-2) for ego in egos))
