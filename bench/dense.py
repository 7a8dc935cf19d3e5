"""Dense matrices: clique partitioning instances, and a large correlation matrix."""

from __future__ import annotations

import gzip
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from common import DATA, in_fresh_process, peak_megabytes, references, table, timed

import localcc


def clique_partitioning(file: str) -> np.ndarray:
    """CP-Lib's format: the number of vertices, and then the upper triangle."""
    with gzip.open(DATA / file, "rt") as text:
        numbers = np.array(text.read().split(), float)
    n = int(numbers[0])
    W = np.zeros((n, n))
    W[np.triu_indices(n, 1)] = numbers[1:]
    return W + W.T


def errors(W: np.ndarray, labels: np.ndarray, threshold: float = 0) -> np.ndarray:
    def at(v: int) -> float:
        wrong = np.where(labels == labels[v], threshold - W[v], W[v] - threshold).clip(min=0)
        return float(wrong.sum() - wrong[v])

    return np.array([at(v) for v in range(len(W))])


def best_known() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for known in references("cplib.tsv").query("use == 'dense'").itertuples():
            W = clique_partitioning(known.file)
            row = {"instance": known.file[6:-7], "vertices": len(W), "best known total": known.total}
            for name, limit in {"default": None, "in 3 s": 3}.items():
                result, seconds = timed(localcc.cluster, W, objective="total", missing=0, time_limit=limit)
                row[name] = f"{(errors(W, result.labels).sum() / 2 - known.total) / known.inside:.2%}"
                row.setdefault("seconds", round(seconds, 1))
            yield row

    table("Clique partitioning: the loss in weight within clusters, against the best known", rows())


def correlations(variables: int, samples: int, factors: int) -> np.ndarray:
    """Each variable follows one of the factors, more or less closely; without factors, all are noise."""
    rng = np.random.default_rng(0)
    X = rng.standard_normal((variables, samples))
    if factors:
        loadings = rng.uniform(0.2, 1, (variables, 1))
        X += loadings * rng.standard_normal((factors, samples))[rng.integers(factors, size=variables)]
    return np.corrcoef(X)


def solve(path: Path, **options: Any) -> tuple[np.ndarray, float, float, int]:
    result, seconds = timed(localcc.cluster, np.load(path), threshold=THRESHOLD, **options)
    return result.labels, result.lower_bound, seconds, peak_megabytes()


THRESHOLD = 0.15
MATRICES = {"10 factors": (5000, 200, 10), "100 factors": (5000, 100, 100), "noise": (5000, 200, 0)}
CALLS = {"total": "total", "minimax": "minimax", "l2": 2}


def large() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        cases = [(name, shape, call, None) for name, shape in MATRICES.items() for call in CALLS]
        for name, shape, call, limit in [*cases, ("10 factors", (1500, 200, 10), "total", 0.3)]:
            W = correlations(*shape)
            with tempfile.TemporaryDirectory() as folder:
                np.save(path := Path(folder, "matrix.npy"), W)
                labels, bound, seconds, megabytes = in_fresh_process(
                    solve, path, objective=CALLS[call], time_limit=limit
                )
            measure = {"total": lambda e: e.sum() / 2, "minimax": np.max, "l2": np.linalg.norm}[call]
            yield {
                "matrix": f"{len(W):,}, {name}",
                "objective": call + (f" in {limit} s" if limit else ""),
                "singletons": round(measure(errors(W, np.arange(len(W)), THRESHOLD)), 1),
                "value": round(measure(errors(W, labels, THRESHOLD)), 1),
                "bound": round(bound, 1),
                "seconds": round(seconds, 2),
                "peak MB": megabytes,
                "matrix MB": W.nbytes >> 20,
            }

    table("Correlation matrices", rows())
