"""The worst error beyond the graphs of the literature, with Leiden's beside it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from common import adjacency, leiden, load, recount, references, table, timed
from minimax import solve
from weighted import signed

import localcc

SECONDS, SEEDS = 10, 5


def name_of(file: str) -> str:
    return file.split("/")[1].split(".")[0]


def both_calls(
    default: Callable[..., tuple[localcc.Result, float]], longer: localcc.Result, seconds: float
) -> dict[str, Any]:
    defaults = [round(default(seed=seed)[0].value, 2) for seed in range(SEEDS)]
    return {
        "default": defaults[0],
        f"over {SEEDS} seeds": " to ".join(f"{value:g}" for value in sorted({min(defaults), max(defaults)})),
        "value": round(longer.value, 2),
        "bound": round(longer.lower_bound, 2),
        "gap": longer.gap,
        "seconds": round(seconds, 1),
    }


def with_mean_gap(rows: Iterator[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    gaps = []
    for row in rows:
        gaps.append(row["gap"])
        yield row | {"gap": f"{row['gap']:.1%}"}
    yield dict.fromkeys(row, "") | {next(iter(row)): "mean", "gap": f"{np.mean(gaps):.1%}"}


def unweighted() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for file in references("minimax-wide.tsv").file:
            A = load(file)
            ours = both_calls(partial(solve, A), *solve(A, time_limit=SECONDS))
            yield {"graph": name_of(file)} | ours | {"Leiden's worst": recount(A, leiden(A, 10)[0]).max()}

    table(f"Minimax on more graphs, time_limit={SECONDS}", with_mean_gap(rows()))


def weighted() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for file in references("weighted.tsv").file:
            A = signed(file)
            longer, seconds = timed(localcc.cluster, A + A.T, missing=0, time_limit=SECONDS)
            wrong = np.abs(A.data) * ((longer.labels[A.row] == longer.labels[A.col]) != (A.data > 0))
            if not np.allclose(np.bincount(np.r_[A.row, A.col], np.r_[wrong, wrong], A.shape[0]), longer.errors):
                raise AssertionError("the engine's errors differ from a recount")
            ours = both_calls(partial(timed, localcc.cluster, A + A.T, missing=0), longer, seconds)
            total = localcc.cluster(A + A.T, "total", missing=0)
            yield {"weighted graph": name_of(file)} | ours | {"worst of our total": round(total.errors.max(), 2)}

    table(f"Minimax on weighted graphs, time_limit={SECONDS}", with_mean_gap(rows()))


def thin() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name, n, edges in [("path", 100_000, 99_999), ("cycle", 1001, 1001)]:
            A = adjacency(np.column_stack([np.arange(edges), np.arange(1, edges + 1) % n]), n)
            result, seconds = solve(A)
            ours = {"vertices": f"{n:,}", "bound": result.lower_bound, "value": result.value}
            peer = recount(A, leiden(A, 10)[0]).max()
            yield {"thin graph": name} | ours | {"seconds": round(seconds, 2), "Leiden's worst": peer}

    table("Minimax where all vertices are equally hard, default call", rows())
