"""Bitcoin Alpha's trust ratings, beside leidenalg's signed CPM."""

from __future__ import annotations

import igraph
import leidenalg
import numpy as np
import pandas as pd
import scipy.sparse as sp
from common import DATA, table, timed

import localcc


def run() -> None:
    ratings = pd.read_csv(DATA / "signed/soc-sign-bitcoinalpha.csv.gz", header=None).to_numpy()
    ids, codes = np.unique(ratings[:, :2], return_inverse=True)
    directed = sp.csr_array((ratings[:, 2], tuple(codes.reshape(-1, 2).T)), shape=(len(ids), len(ids)))
    A = (directed + directed.T).tocoo()

    def errors(labels: np.ndarray) -> np.ndarray:
        violated = (A.data > 0) != (labels[A.row] == labels[A.col])
        return np.bincount(A.row, abs(A.data) * violated)

    upper = sp.triu(A)
    graph = igraph.Graph(n=len(ids), edges=np.column_stack([upper.row, upper.col]))
    options = {"weights": upper.data.tolist(), "resolution_parameter": 0, "n_iterations": -1, "seed": 0}
    peer, peer_seconds = timed(leidenalg.find_partition, graph, leidenalg.CPMVertexPartition, **options)
    result, seconds = timed(localcc.cluster, A, missing=0)
    runs = [
        ("localcc", errors(result.labels), result.lower_bound, seconds),
        ("leidenalg", errors(np.array(peer.membership)), "", peer_seconds),
    ]
    table(
        "Bitcoin Alpha",
        (
            {"method": m, "worst": e.max(), "bound": b, "total": e.sum() / 2, "seconds": round(s, 2)}
            for m, e, b, s in runs
        ),
    )
