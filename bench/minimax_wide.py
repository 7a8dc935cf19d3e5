"""The worst error beyond the graphs of the literature, with Leiden's beside it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from common import leiden, load, recount, references, table, timed
from minimax import solve
from weighted import signed

import localcc

SECONDS = 10


def name_of(file: str) -> str:
    return file.split("/")[1].split(".")[0]


def both_calls(default: localcc.Result, longer: localcc.Result, seconds: float) -> dict[str, Any]:
    return {
        "default": round(default.value, 2),
        "value": round(longer.value, 2),
        "bound": round(longer.lower_bound, 2),
        "gap": f"{longer.gap:.1%}",
        "seconds": round(seconds, 1),
    }


def unweighted() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for file in references("minimax-wide.tsv").file:
            A = load(file)
            ours = both_calls(solve(A)[0], *solve(A, time_limit=SECONDS))
            yield {"graph": name_of(file)} | ours | {"Leiden's worst": recount(A, leiden(A, 10)[0]).max()}

    table(f"Minimax on more graphs, time_limit={SECONDS}", rows())


def weighted() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for file in references("weighted.tsv").file:
            A = signed(file)
            longer, seconds = timed(localcc.cluster, A + A.T, missing=0, time_limit=SECONDS)
            wrong = np.abs(A.data) * ((longer.labels[A.row] == longer.labels[A.col]) != (A.data > 0))
            if not np.allclose(np.bincount(np.r_[A.row, A.col], np.r_[wrong, wrong], A.shape[0]), longer.errors):
                raise AssertionError("the engine's errors differ from a recount")
            ours = both_calls(localcc.cluster(A + A.T, missing=0), longer, seconds)
            total = localcc.cluster(A + A.T, "total", missing=0)
            yield {"weighted graph": name_of(file)} | ours | {"worst of our total": round(total.errors.max(), 2)}

    table(f"Minimax on weighted graphs, time_limit={SECONDS}", rows())
