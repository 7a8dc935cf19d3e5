"""The worst row's error, beside scikit-learn's SpectralCoclustering at its best k."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from common import DATA, in_fresh_process, peak_megabytes, recount, table, timed
from sklearn.cluster import SpectralCoclustering

import localcc


def matrices() -> Iterator[tuple[str, np.ndarray]]:
    folder = DATA / "bipartite"
    for name in ("M_PL_001", "M_PL_006"):
        yield name, pd.read_csv(folder / f"{name}.csv", index_col=0).to_numpy() > 0
    yield "house votes", pd.read_csv(folder / "house-votes-84.data", index_col=0).to_numpy() == "y"
    yield "Southern women", pd.crosstab(*np.loadtxt(folder / "out.opsahl-southernwomen", comments="%").T).to_numpy() > 0
    yield "zoo", pd.read_csv(folder / "zoo.data", header=None, index_col=0).drop(columns=[13, 17]).to_numpy() > 0


def spectral(B: np.ndarray) -> tuple[int, int]:
    B = B[B.any(axis=1)][:, B.any(axis=0)]  # it cannot take empty rows, which cost nothing alone
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        fits = {k: SpectralCoclustering(k, random_state=0).fit(B * 1.0) for k in range(2, min(40, *B.shape) + 1)}
    return min((recount(B, fit.row_labels_, fit.column_labels_).max(), k) for k, fit in fits.items())


def planted() -> dict[str, Any]:
    """1,000 biclusters of 100 x 20 with density 0.9, and 200,000 random entries."""
    rng = np.random.default_rng(0)
    rows, columns = np.nonzero(rng.random((100_000, 20)) < 0.9)
    entries = (
        np.r_[rows, rng.integers(100_000, size=200_000)],
        np.r_[columns + rows // 100 * 20, rng.integers(20_000, size=200_000)],
    )
    B = sp.csr_array((np.ones(len(entries[0]), bool), entries))
    result, seconds = timed(localcc.bicluster, B)
    return {
        "entries": f"{B.nnz:,}",
        "planted worst row": recount(B, np.arange(100_000) // 100, np.arange(20_000) // 20).max(),
        "worst row": recount(B, result.row_labels, result.column_labels).max(),
        "bound": result.lower_bound,
        "seconds": round(seconds, 1),
        "peak MB": peak_megabytes(),
    }


def likes() -> Iterator[dict[str, Any]]:
    """Generated 0/1 matrices whose row and column counts are log-normal, as those of ratings are."""
    rng = np.random.default_rng(1)
    for shape, mean, spread in (((943, 1674), 75_000, 1.3), ((500, 5000), 30_000, 1), ((6000, 3700), 800_000, 1.3)):
        odds = np.outer(*(rng.lognormal(0, spread, length) for length in shape))
        B = sp.csr_array(rng.random(shape) < -np.expm1(-odds * mean / odds.sum()))
        result, seconds = timed(localcc.bicluster, B, objective="total")
        value = recount(B, result.row_labels, result.column_labels).sum()
        yield {
            "shape": "{} x {}".format(*shape),
            "entries": f"{B.nnz:,}",
            "total": value,
            "bound / total": f"{result.lower_bound / value:.0%}",
            "seconds": round(seconds, 1),
        }


def run() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name, B in matrices():
            result, seconds = timed(localcc.bicluster, B)
            worst, k = spectral(B)
            yield {
                "matrix": name,
                "shape": "{} x {}".format(*B.shape),
                "bound": result.lower_bound,
                "worst row": recount(B, result.row_labels, result.column_labels).max(),
                "seconds": round(seconds, 2),
                "spectral's worst row": f"{worst} (k={k})",
            }

    table("Biclustering, default call", rows())
    table("A planted 100,000 x 20,000 matrix", [in_fresh_process(planted)])
    table("The total on sparse matrices with skewed counts", likes())
