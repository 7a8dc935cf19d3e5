"""One-to-one matching through groups, beside an exact assignment."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from common import DATA, table, timed
from scipy.optimize import linear_sum_assignment

import localcc


def matching(name: str, threshold: float) -> dict[str, Any]:
    pairs = pd.read_csv(DATA / f"records/{name}.pairs.csv.gz")
    source = pd.read_csv(DATA / f"records/{name}.truth.csv.gz", index_col="id").source
    result, seconds = timed(localcc.cluster, localcc.from_edges(pairs), "total", threshold=threshold, groups=source)
    left_first = source[pairs.left].to_numpy() == source.iloc[0]
    sides = np.where(left_first, [pairs.left, pairs.right], [pairs.right, pairs.left])
    cells = tuple(np.unique(side, return_inverse=True)[1] for side in sides)
    gains = sp.coo_array((np.maximum(pairs.score - threshold, 0), cells)).toarray()
    matched, peer_seconds = timed(linear_sum_assignment, gains, maximize=True)
    return {
        "records": f"{name} at {threshold}",
        "bound": round(result.lower_bound, 2),
        "total": round(result.value, 2),
        "seconds": round(seconds, 2),
        "optimum": round(gains.sum() - gains[matched].sum(), 2),
        "assignment's seconds": round(peer_seconds, 2),
    }


def run() -> None:
    table("One record from each source", [matching("abt-buy", 0.3), matching("dblp-acm", 0.4)])
