"""How many instances with a published optimum the total is proven on, beside HiGHS."""

from __future__ import annotations

import itertools
import time
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse as sp
from common import DATA, load, references, table, timed
from dense import clique_partitioning
from scipy.optimize import Bounds, LinearConstraint, milp

import localcc

CLIQUE_SECONDS, PACE_SECONDS = 20, 60


def highs(W: np.ndarray, seconds: float) -> str:
    """The seconds that HiGHS takes on the integer program, with the triangles added as they are violated."""
    started, n = time.perf_counter(), len(W)
    u, v = np.triu_indices(n, 1)
    pair = np.zeros((n, n), int)
    pair[u, v] = pair[v, u] = np.arange(len(u))
    together, sides = W > 0, np.empty((0, 3), int)
    while (left := seconds - (time.perf_counter() - started)) > 0:
        np.fill_diagonal(together, False)
        violated = [sides]
        for centre in range(n):
            near = np.flatnonzero(together[centre])
            a, b = (near[i] for i in np.nonzero(np.triu(~together[np.ix_(near, near)], 1)))
            violated.append(np.column_stack([pair[centre, a], pair[centre, b], pair[a, b]]))
        if len(more := np.concatenate(violated)) == len(sides):
            return f"{seconds - left:.1f}"
        sides = more
        entries = (np.tile([1, 1, -1], len(sides)), sides.ravel(), 3 * np.arange(len(sides) + 1))
        rows = LinearConstraint(sp.csr_array(entries, shape=(len(sides), len(u))), ub=1)
        options = {"time_limit": left, "mip_rel_gap": 0}
        found = milp(-W[u, v], constraints=rows, integrality=1, bounds=Bounds(0, 1), options=options)
        if not found.success:
            break
        together[u, v] = together[v, u] = found.x > 0.5
    return ""


def row(name: str, optimum: float, W: np.ndarray, graph: Any, limit: float, **options: Any) -> dict[str, Any]:
    result, seconds = timed(localcc.cluster, graph, objective="total", time_limit=limit, **options)
    assert result.lower_bound <= optimum <= result.value, name
    return {
        "instance": name,
        "vertices": len(W),
        "optimum": optimum,
        "total": result.value,
        "bound": result.lower_bound,
        "seconds to a proof": f"{seconds:.1f}" if result.optimal else "",
        "HiGHS's seconds": highs(W, limit),
    }


def cliques() -> Iterator[dict[str, Any]]:
    for known in references("cplib.tsv").query("use == 'exact'").itertuples():
        W = clique_partitioning(known.file)
        yield row(known.file[6:-7], known.total, W, W, CLIQUE_SECONDS, missing=0)


def cluster_editing() -> Iterator[dict[str, Any]]:
    for known in references("total.tsv").query("file.str.contains('exact')").itertuples():
        A = load(known.file)
        yield row(known.file[5:-3], known.reference, 2.0 * A.toarray() - 1, A, PACE_SECONDS)


def by_default() -> Iterator[dict[str, Any]]:
    pairs = pd.read_csv(DATA / "records/settlements.pairs.csv.gz")
    thresholds = references("records.tsv").query("set == 'settlements'")["threshold"]
    calls = {"karate club": (nx.to_numpy_array(nx.karate_club_graph(), weight=None), {})}
    for threshold, as_missing in itertools.product(thresholds, (False, True)):
        name = f"settlements at {threshold}" + ", also as `missing`" * as_missing
        calls[name] = (localcc.from_edges(pairs), {"threshold": threshold, "missing": threshold * as_missing})
    for name, (graph, options) in calls.items():
        result, seconds = timed(localcc.cluster, graph, objective="total", **options)
        yield {
            "graph": name,
            "total": round(result.value, 4),
            "bound": round(result.lower_bound, 4),
            "optimal": "yes" * result.optimal,
            "seconds": round(seconds, 2),
        }


def run() -> None:
    table("Proofs by the default call", by_default())
    table(f"Clique partitioning in {CLIQUE_SECONDS} s", cliques())
    table(f"PACE 2021 in {PACE_SECONDS} s", cluster_editing())
