"""How closely time limits and interrupts are kept."""

from __future__ import annotations

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from common import load, table, timed
from dense import THRESHOLD, correlations
from scale import GRAPHS
from weighted import signed

import localcc


def interrupt_delay(solve: Callable[..., Any], after: float) -> float:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT))
    started = time.perf_counter()
    try:
        timer.start()
        solve(time_limit=1000)
    except KeyboardInterrupt:
        return time.perf_counter() - started - after
    finally:
        timer.cancel()
    return 0


def run() -> None:
    def rows() -> Iterator[dict[str, Any]]:
        ego, large = load("facebook/107.edges"), GRAPHS["power law"]()
        votes, matrix = signed("weighted/wikirfa.csv.gz"), correlations(5000, 100, 100)
        for name, solve, limits in [
            ("minimax, ego 107", partial(localcc.cluster, ego), (0.01, 0.1, 1, 3)),
            ("total, heur180", partial(localcc.cluster, load("pace/heur180.gr"), "total"), (0.1, 1, 3)),
            ("total, wikirfa", partial(localcc.cluster, votes, "total", missing=0), (0.1, 0.3, 1, 3, 10)),
            ("l2, exact190", partial(localcc.cluster, load("pace/exact190.gr"), 2), (1, 3, 10)),
            ("total, 5,000 x 5,000", partial(localcc.cluster, matrix, "total", threshold=THRESHOLD), (1, 2, 4)),
            ("LP, ego 107", partial(localcc.cluster, ego, method="lp"), (0.1, 1, 3)),
            ("CLP, ego 348", partial(localcc.relax, load("facebook/348.edges"), tol=0), (3, 5)),
            ("minimax, ten million edges", partial(localcc.cluster, large), (3, 7, 12, 20)),
        ]:
            yield {
                "solve": name,
                "limits": ", ".join(map(str, limits)),
                "seconds taken": ", ".join(f"{timed(solve, time_limit=limit)[1]:.2f}" for limit in limits),
                "longest wait after Ctrl-C": round(max(interrupt_delay(solve, limit) for limit in limits), 2),
            }

    table("Time limits and interrupts", rows())
