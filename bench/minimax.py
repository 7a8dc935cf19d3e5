"""The worst error on the 13 graphs of the literature, beside the published values and Leiden."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from common import leiden, load, recount, references, table, timed

import localcc


def solve(A: Any, **options: Any) -> tuple[localcc.Result, float]:
    result, seconds = timed(localcc.cluster, A, **options)
    if not np.array_equal(recount(A, result.labels), result.errors):
        raise AssertionError("the engine's errors differ from a recount")
    return result, seconds


def graphs() -> Iterator[tuple[str, Any, Any]]:
    for row in references("minimax.tsv").itertuples():
        yield row.file.split("/")[1].split(".")[0].removesuffix("_edges"), load(row.file), row


def default() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name, A, known in graphs():
            result, seconds = solve(A)
            peer = recount(A, leiden(A, 10)[0])
            yield {
                "graph": name,
                "published bound": known.hia_bound,
                "published value": known.hia_best,
                "bound": result.lower_bound,
                "value": result.value,
                "seconds": round(seconds, 2),
                "value in 0.1 s or 1 s": solve(A, time_limit=0.1 if "facebook" in known.file else 1)[0].value,
                "Leiden's worst": peer.max(),
                "total over Leiden's": f"{result.errors.sum() / peer.sum() - 1:+.0%}",
            }

    table("Minimax, default call", rows())


def minute() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name, A, _ in graphs():
            result, seconds = solve(A, time_limit=60)
            yield {
                "graph": name,
                "bound": result.lower_bound,
                "value": result.value,
                "optimal": "yes" if result.optimal else "",
                "seconds": round(seconds, 1),
            }

    table("Minimax, time_limit=60", rows())


def l2() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name, A, _ in graphs():
            result, seconds = solve(A, objective=2)
            others = {
                "Leiden": recount(A, leiden(A, 10)[0]),
                "our minimax": solve(A)[0].errors,
                "our total": solve(A, objective="total")[0].errors,
            }
            ours = {"bound": round(result.lower_bound, 1), "p=2": round(result.value, 1), "seconds": round(seconds, 1)}
            yield {"graph": name} | ours | {key: round(np.linalg.norm(e), 1) for key, e in others.items()}

    table("The l2 norm of the errors", rows())
