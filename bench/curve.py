"""The curve from the least total to the least worst error, beside the plain calls."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from common import load, table, timed

import localcc

GRAPHS = {
    "e-mail": "snap/email-Eu-core.txt",
    "LastFM": "snap/lastfm_asia_edges.csv",
    "ego 107": "facebook/107.edges",
    "ego 3437": "facebook/3437.edges",
    "heur016": "pace/heur016.gr.gz",
    "heur173": "pace/heur173.gr",
}


def point(result: localcc.Result) -> str:
    return f"{result.value:g} / {result.total:g}"


def run() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        for name, file in GRAPHS.items():
            A = load(file)
            curve, seconds = timed(localcc.tradeoff, A)
            plain, plain_seconds = timed(localcc.cluster, A)
            middle = curve.within(0.1)
            yield {
                "graph": name,
                "least total": point(curve.results[0]),
                "within 10 %": point(middle),
                "least worst": point(curve.results[-1]),
                "plain total": localcc.cluster(A, "total").value,
                "total with that cap": localcc.cluster(A, "total", max_error=middle.value).value,
                "plain minimax": point(plain),
                "seconds": f"{seconds:.1f} ({plain_seconds:.1f})",
                "ratio": round(seconds / plain_seconds, 1),
            }

    table("The curve", rows())
