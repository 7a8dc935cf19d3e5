"""The total error on the PACE 2021 graphs, beside Leiden and the best known values."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from common import leiden, load, recount, references, table
from minimax import solve


def run() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for known in references("total.tsv").itertuples():
            A = load(known.file)
            peer_labels, peer_seconds = leiden(A, 10)
            result, seconds = solve(A, objective="total")
            yield {
                "graph": known.file[5:-3],
                "reference": known.reference,
                "default": result.value,
                "seconds": round(seconds, 1),
                "bound / reference": f"{result.lower_bound / known.reference:.1%}",
                "in 30 s": solve(A, objective="total", time_limit=30)[0].value if "heur" in known.file else "",
                "Leiden": recount(A, peer_labels).sum() // 2,
                "Leiden's ms": round(1000 * peer_seconds, 1),
                "in Leiden's time": solve(A, objective="total", time_limit=peer_seconds)[0].value,
            }

    table("The total error", rows())
