"""Graphs that fall into many components, beside Leiden."""

from __future__ import annotations

import random
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse as sp
from common import DATA, leiden, recount, table, timed

import localcc


def row(name: str, result: localcc.Result, seconds: float, peer: float, peer_seconds: float) -> dict[str, Any]:
    return {
        "graph": name,
        "objective": result.objective,
        "bound": round(result.lower_bound, 4),
        "value": round(result.value, 4),
        "optimal": "yes" if result.optimal else "",
        "seconds": round(seconds, 2),
        "Leiden's value": round(peer, 4),
        "Leiden's seconds": round(peer_seconds, 2),
    }


def karate_clubs(objective: str) -> dict[str, Any]:
    A = sp.block_diag([nx.to_scipy_sparse_array(nx.karate_club_graph(), weight=None)] * 2000, format="csr")
    result, seconds = timed(localcc.cluster, A, objective)
    if not np.array_equal(recount(A, result.labels), result.errors):
        raise AssertionError("the engine's errors differ from a recount")
    labels, peer_seconds = leiden(A, 10)
    peer = recount(A, labels)
    return row(
        "2,000 karate clubs", result, seconds, peer.max() if objective == "minimax" else peer.sum() / 2, peer_seconds
    )


def records(name: str, threshold: float) -> dict[str, Any]:
    """With missing equal to the threshold, the total is what Leiden minimises at that resolution."""
    pairs = pd.read_csv(DATA / f"records/{name}.pairs.csv.gz")
    ends = np.unique(pairs[["left", "right"]], return_inverse=True)[1].reshape(-1, 2)
    scores = pairs.score.to_numpy()

    def total(labels: np.ndarray) -> float:
        sizes, together = np.bincount(labels), labels[ends[:, 0]] == labels[ends[:, 1]]
        return np.maximum(scores - threshold, 0).sum() + threshold * (sizes @ (sizes - 1)) / 2 - scores[together].sum()

    result, seconds = timed(localcc.cluster, localcc.from_edges(pairs), "total", threshold=threshold, missing=threshold)
    if not np.isclose(total(result.labels), result.value):
        raise AssertionError("the engine's value differs from a recount")
    random.seed(0)
    options = {"weights": scores.tolist(), "resolution": threshold, "n_iterations": 10}
    peer, peer_seconds = timed(igraph.Graph(edges=ends).community_leiden, "CPM", **options)
    return row(f"{name} at {threshold}", result, seconds, total(np.array(peer.membership)), peer_seconds)


def run() -> None:
    sets = [("settlements", 0.8), ("musicbrainz", 0.5), ("dblp-acm", 0.6), ("historical", 0.5)]
    table("Many components", [*map(karate_clubs, ["minimax", "total"]), *(records(*given) for given in sets)])
