"""Minimax and the total on millions of edges, beside Leiden."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from common import adjacency, in_fresh_process, leiden, peak_megabytes, recount, table, timed

import localcc


def blocks(n: int, size: int, density: float, noise: int) -> sp.csr_array:
    """Blocks of equal size with this density, and random pairs; the ids are shuffled."""
    rng = np.random.default_rng(0)
    inside = (np.arange(0, n, size)[:, None, None] + np.column_stack(np.triu_indices(size, 1))).reshape(-1, 2)
    pairs = np.concatenate([inside[rng.random(len(inside)) < density], rng.integers(n, size=(noise, 2))])
    return adjacency(rng.permutation(n)[pairs], n)


def power_law(n: int) -> sp.csr_array:
    """Chung and Lu's model, with degree exponent 2.5 and mean degree 20."""
    rng = np.random.default_rng(0)
    odds = np.arange(3, n + 3) ** (-1 / 1.5)
    return adjacency(rng.permutation(n)[rng.choice(n, size=(10 * n, 2), p=odds / odds.sum())], n)


GRAPHS: dict[str, Callable[[], sp.csr_array]] = {
    "planted, small": lambda: blocks(100_000, 20, 0.85, 200_000),
    "planted": lambda: blocks(1_000_000, 20, 0.85, 2_000_000),
    "power law, small": lambda: power_law(100_000),
    "power law": lambda: power_law(1_000_000),
    "a million components": lambda: blocks(5_000_000, 5, 0.8, 0),
}


def ours(path: Path, **options: Any) -> tuple[np.ndarray, float, float, int]:
    result, seconds = timed(localcc.cluster, sp.load_npz(path), **options)
    return result.labels, result.lower_bound, seconds, peak_megabytes()


def solve_apart(A: sp.csr_array, **options: Any) -> tuple[np.ndarray, float, float, int]:
    with tempfile.TemporaryDirectory() as folder:
        sp.save_npz(path := Path(folder, "graph.npz"), A, compressed=False)
        return in_fresh_process(ours, path, **options)


def total() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name, make in GRAPHS.items():
            A = make()
            labels, bound, seconds, megabytes = solve_apart(A, objective="total")
            peer_labels, peer_seconds = leiden(A, 2)
            yield {
                "graph": name,
                "edges": f"{A.nnz // 2:,}",
                "bound": f"{bound:,.0f}",
                "total": f"{recount(A, labels).sum() // 2:,}",
                "seconds": round(seconds, 1),
                "peak MB": megabytes,
                "Leiden's total": f"{recount(A, peer_labels).sum() // 2:,}",
                "Leiden's seconds": round(peer_seconds, 1),
            }

    table("The total at scale, default call", rows())


def run() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name, make in GRAPHS.items():
            A = make()
            labels, bound, seconds, megabytes = solve_apart(A)
            errors = recount(A, labels)
            peer_labels, peer_seconds = leiden(A, 2)
            peer = recount(A, peer_labels)
            yield {
                "graph": name,
                "edges": f"{A.nnz // 2:,}",
                "top degree": np.diff(A.indptr).max(),
                "bound": bound,
                "value": errors.max(),
                "seconds": round(seconds, 1),
                "peak MB": megabytes,
                "Leiden's worst": peer.max(),
                "Leiden's seconds": round(peer_seconds, 1),
                "total over Leiden's": f"{errors.sum() / peer.sum() - 1:+.0%}",
            }

    table("Minimax at scale, default call", rows())
