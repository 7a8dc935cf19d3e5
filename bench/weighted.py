"""The total on weighted graphs, beside the solvers that their fields use."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from common import DATA, references, table, timed

import localcc

MEMETIC_SECONDS = 5
MEMETIC_SCALE = 1000  # it takes whole numbers only


def signed(file: str) -> sp.coo_array:
    """The upper triangle of a list of weighted pairs, with a pair's rows summed."""
    rows = pd.read_csv(DATA / file, header=None, dtype=str)
    rows = rows[rows[0].str.isdigit()].to_numpy(float)
    ids, ends = np.unique(rows[:, :2], return_inverse=True)
    ends = np.sort(ends.reshape(-1, 2), axis=1)
    A = sp.triu(sp.csr_array((rows[:, 2], tuple(ends.T)), shape=(len(ids), len(ids))), 1, format="coo")
    A.eliminate_zeros()
    return A


def total(A: sp.coo_array, labels: np.ndarray) -> float:
    return float(np.abs(A.data[(labels[A.row] == labels[A.col]) != (A.data > 0)]).sum())


def greedy_kl(A: sp.coo_array) -> tuple[float, float]:
    """bioimage-cpp's greedy additive contraction and Kernighan-Lin; the time leaves out loading."""
    from bioimage_cpp.graph import UndirectedGraph, multicut

    graph = UndirectedGraph.from_edges(A.shape[0], np.column_stack([A.row, A.col]).astype(np.uint64))
    solver = multicut.ChainedMulticutSolvers([multicut.GreedyAdditiveMulticut(), multicut.KernighanLinMulticut()])
    labels, seconds = timed(solver.optimize, multicut.MulticutObjective(graph, A.data))
    return total(A, labels), seconds


def memetic(A: sp.coo_array) -> float:
    """chszlablib's solver, by Hausberger, Faraj and Schulz."""
    from chszlablib import Decomposition, Graph

    weights = A.data if np.all(A.data == A.data.round()) else MEMETIC_SCALE * A.data
    edges = np.column_stack([A.row, A.col, weights.round()]).astype(int)
    graph = Graph.from_edge_list([tuple(edge) for edge in edges.tolist() if edge[2]], A.shape[0])
    return total(A, Decomposition.evolutionary_correlation_clustering(graph, time_limit=MEMETIC_SECONDS).assignment)


def ours(A: sp.coo_array, **options: Any) -> tuple[float, float, float]:
    result, seconds = timed(localcc.cluster, A, objective="total", missing=0, **options)
    return total(A, result.labels), result.lower_bound, seconds


def run() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for known in references("weighted.tsv").itertuples():
            A = signed(known.file)
            peer, peer_seconds = greedy_kl(A)
            value, bound, seconds = ours(A)
            yield {
                "graph": known.file[9:-7],
                "greedy and KL": round(peer, 2),
                "its seconds": round(peer_seconds, 3),
                "in its time": round(ours(A, time_limit=peer_seconds)[0], 2),
                "memetic, 5 s": round(memetic(A), 2),
                "in 5 s": round(ours(A, time_limit=MEMETIC_SECONDS)[0], 2),
                "default": round(value, 2),
                "seconds": round(seconds, 2),
                "bound": round(bound, 2),
                "plain packing": known.cycles,
            }

    table("The total on weighted graphs", rows())


def minute() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for known in references("weighted.tsv").itertuples():
            value, bound, seconds = ours(signed(known.file), time_limit=60)
            yield {
                "graph": known.file[9:-7],
                "total": round(value, 2),
                "bound": round(bound, 2),
                "gap": f"{max(0, 1 - bound / value):.2%}",
                "seconds": round(seconds, 1),
            }

    table("The total on weighted graphs in a minute", rows())
