"""How time and memory go with the threads, and with the size of the graph."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import scipy.sparse as sp
from common import in_fresh_process, peak_megabytes, table, timed
from earlier import NAME, new_process
from scale import GRAPHS

import localcc

REPEATS = 2
CALLS: dict[str, tuple[str, dict[str, Any]]] = {
    "communities, fast": ("communities", {"effort": "fast"}),
    "communities": ("communities", {}),
    "total, fast": ("cluster", {"objective": "total", "effort": "fast"}),
    "minimax, fast": ("cluster", {"effort": "fast"}),
}


def once(path: Path, call: str, options: dict[str, Any]) -> tuple[float, int]:
    _, seconds = timed(getattr(localcc, call), sp.load_npz(path), **options)
    return seconds, peak_megabytes()


def by_threads(A: sp.csr_array, call: str, options: dict[str, Any]) -> dict[str, Any]:
    runs = [[timed(getattr(localcc, call), A, n_jobs=n, **options) for n in (1, 2)] for _ in range(REPEATS)]
    assert all(np.array_equal(one[0].labels, two[0].labels) for one, two in runs)
    one, two = (median(run[i][1] for run in runs) for i in range(2))
    sequential = max(0, 2 * two / one - 1)  # by Amdahl's law
    return {
        "one thread": round(one, 2),
        "two": round(two, 2),
        "ratio": round(one / two, 2),
        "sequential": f"{sequential:.0%}",
    }


def run() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name in ("planted, small", "planted"):
            A = GRAPHS[name]()
            with tempfile.TemporaryDirectory() as folder:
                sp.save_npz(path := Path(folder, "graph.npz"), A, compressed=False)
                for title, (call, options) in CALLS.items():
                    row = {"edges": f"{A.nnz // 2:,}", "call": title, **by_threads(A, call, options)}
                    row["peak MB"] = in_fresh_process(once, path, call, options)[1]
                    row[f"{NAME}'s seconds and MB"] = "" if options else earlier(path, call)
                    yield row

    def earlier(path: Path, call: str) -> str:
        with new_process() as process:
            return "{:.1f}, {}".format(*process.submit(once, path, call, {}).result())

    table("Seconds on one thread and on two", rows())
