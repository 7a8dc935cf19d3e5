"""What each subsolver and special case buys: the same calls with it, and with it switched off."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from statistics import mean
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse as sp
from biclustering import matrices
from common import DATA, in_fresh_process, load, table, timed
from dense import THRESHOLD, clique_partitioning, correlations
from networks import lfr, neighbours
from scale import blocks, power_law
from sklearn.datasets import make_blobs
from uses import labelled
from weighted import signed

import localcc

SEEDS = range(3)
# Times vary by more than seeds show, so a smaller ratio does not count.
LEAST_TIME_RATIO = 1.2
# Every call needs a first clustering, so these cannot be switched off.
STARTS = {"descent", "warm start", "init", "without counts"}

Solve = Callable[..., Any]


def on(make: Callable[[], Any], call: Solve = localcc.cluster, **options: Any) -> Callable[[], Solve]:
    """A case. Its input is made only if it is run, and is not timed."""
    return lambda: partial(call, make(), **options)


def graph(file: str, **options: Any) -> Callable[[], Solve]:
    return on(partial(load, file), **options)


def weighted(name: str, **options: Any) -> Callable[[], Solve]:
    return on(partial(signed, f"weighted/{name}.csv.gz"), missing=0, **options)


def records(name: str, threshold: float) -> Callable[[], Solve]:
    def make() -> Solve:
        pairs, truth = (pd.read_csv(DATA / f"records/{name}.{part}.csv.gz") for part in ("pairs", "truth"))
        truth = truth.set_index("id").sort_index()
        return partial(localcc.entities, pairs, threshold, truth.get("source"), vertices=truth.index)

    return make


def blobs() -> sp.csr_array:
    return neighbours(make_blobs(50_000, 10, centers=20, random_state=0)[0])


def heavy_hubs() -> np.ndarray:
    """Two hubs with heavy pairs to most other vertices, so that one cluster beats any low total."""
    rng, W = np.random.default_rng(0), np.zeros((500, 500))
    W[:2, 2:] = (rng.random((2, 498)) < 0.7) * rng.integers(1, 100, (2, 498))
    return W + W.T


CASES = {
    "minimax, ego 0": graph("facebook/0.edges"),
    "minimax, LastFM": graph("snap/lastfm_asia_edges.csv"),
    "minimax, FIB25-test": weighted("FIB25-test"),
    "minimax, a cycle": on(lambda: nx.to_scipy_sparse_array(nx.cycle_graph(1001))),
    "minimax, power law": on(partial(power_law, 30_000)),
    "minimax, 100,000 components": on(partial(blocks, 500_000, 5, 0.8, 0)),
    "minimax, zoo's rows": on(lambda: dict(matrices())["zoo"], localcc.bicluster),
    "minimax, LastFM with max_size": graph("snap/lastfm_asia_edges.csv", max_size=8),
    "total, heur173": graph("pace/heur173.gr", objective="total"),
    "total, ego 3437 with max_error": graph("facebook/3437.edges", objective="total", max_error=58),
    "total, FIB25-test": weighted("FIB25-test", objective="total"),
    "total, slashdot-10000": weighted("slashdot-10000", objective="total"),
    "total, boc_8": on(partial(clique_partitioning, "cplib/boc_8.txt.gz"), objective="total", missing=0),
    "total, rand400-5": on(partial(clique_partitioning, "cplib/rand400-5.txt.gz"), objective="total", missing=0),
    "total, a large matrix": on(partial(correlations, 5000, 200, 10), objective="total", threshold=THRESHOLD),
    "l2, ego 0": graph("facebook/0.edges", objective=2),
    "l8, ego 3437": graph("facebook/3437.edges", objective=8),
    "entities, Abt-Buy": records("abt-buy", 0.3),
    "entities, historical": records("historical", 0.5),
    "communities, LastFM": graph("snap/lastfm_asia_edges.csv", call=localcc.communities),
    "communities, LFR": on(lambda: lfr(3000, 0.4, 1)[1], localcc.communities),
    "communities, 20 blobs": on(blobs, localcc.communities),
}

# These are tried only with the names that LISTED gives them, as they take long.
LONG_CASES = {
    "total, heur180 in 0.5 s": graph("pace/heur180.gr", objective="total", time_limit=0.5),
    "total, FIB25-test in 5 s": weighted("FIB25-test", objective="total", time_limit=5),
    "minimax, heavy hubs in 0.02 s": on(heavy_hubs, time_limit=0.02),
    "communities, LastFM with vertex_weights": graph(
        "snap/lastfm_asia_edges.csv", call=localcc.communities, objective="total", vertex_weights=np.arange(7624) % 9
    ),
    "total, a House in three camps": on(lambda: labelled("houses/H103")[0], objective="total", max_clusters=3),
    "total, ego 1684 with min_size": graph("facebook/1684.edges", objective="total", min_size=5),
    "total, ego 0 in three clusters": graph("facebook/0.edges", objective="total", n_clusters=3),
    "minimax, a large matrix": on(partial(correlations, 5000, 100, 100), threshold=THRESHOLD),
    "total, LastFM with max_error": graph("snap/lastfm_asia_edges.csv", objective="total", max_error=136),
    "total, FIB25-test with max_error": weighted("FIB25-test", objective="total", max_error=24),
    "minimax, a million components": on(partial(blocks, 5_000_000, 5, 0.8, 0)),
    "l8, power law": on(partial(power_law, 30_000), objective=8),
}

# A subsolver is tried on each of CASES in which it runs, and on any that are listed here.
# A special case is not in a result's statistics, so all of its cases are listed.
LISTED = {
    "annealing": ["total, heur180 in 0.5 s"],
    "capped search": ["total, LastFM with max_error"],
    "minimax start": ["l8, power law"],
    "memetic": ["total, FIB25-test in 5 s"],
    "early enumeration": ["minimax, 100,000 components", "entities, historical"],
    "extremes": ["minimax, heavy hubs in 0.02 s"],
    "multilevel": ["communities, LastFM with vertex_weights"],
    "counted search": ["total, ego 1684 with min_size", "total, a House in three camps"],
    "cluster sizes": ["total, ego 0 in three clusters"],
    "mean error": ["minimax, a large matrix"],
    "uncapped start": ["total, FIB25-test with max_error"],
    "short annealing": ["total, heur180 in 0.5 s"],
    "large matrix": ["total, a large matrix"],
    "limited polish": ["minimax, 100,000 components"],
    "fast split": ["minimax, a million components"],
}


@dataclass(frozen=True)
class Run:
    value: float
    bound: float
    worst: float
    total: float
    seconds: float
    subsolvers: frozenset[str]

    def is_like(self, other: Run) -> bool:
        same = (self.value, self.bound, self.total) == (other.value, other.bound, other.total)
        return same and self.seconds < LEAST_TIME_RATIO * other.seconds


def run_once(solve: Solve, seed: int) -> Run:
    result, seconds = timed(solve, seed=seed)
    errors = np.asarray(result.errors)
    subsolvers = frozenset(row.subsolver for row in result.stats)
    return Run(result.value, result.lower_bound, errors.max(), errors.sum() / 2, seconds, subsolvers)


def run_cases(names: list[str], usual: dict[str, list[Run]]) -> dict[str, list[Run]]:
    """Run each case with every seed, unless the first gives the usual result in the usual time."""
    warnings.simplefilter("ignore")
    found = {}
    for name in names:
        solve = (CASES | LONG_CASES)[name]()
        first = run_once(solve, SEEDS[0])
        if name not in usual or not first.is_like(usual[name][0]):
            found[name] = [first, *(run_once(solve, seed) for seed in SEEDS[1:])]
    return found


def run_without(switch: str, names: list[str], usual: dict[str, list[Run]]) -> dict[str, list[Run]]:
    """In a fresh process, as the engine sees the environment as it was when it was loaded."""
    os.environ["LOCALCC_WITHOUT"] = switch
    try:
        return in_fresh_process(run_cases, names, usual)
    finally:
        del os.environ["LOCALCC_WITHOUT"]


def loss(measure: str, usual: list[Run], without: list[Run]) -> float:
    """The share by which the mean gets worse, if every seed without is worse than every seed with, and otherwise 0."""
    sign = -1 if measure == "bound" else 1
    before, after = ([sign * getattr(run, measure) for run in runs] for runs in (usual, without))
    margin = LEAST_TIME_RATIO if measure == "seconds" else 1 + sign * 1e-9
    if min(after) <= margin * max(before):
        return 0
    return (mean(after) - mean(before)) / abs(mean(before))


def largest_loss(measure: str, usual: dict[str, list[Run]], without: dict[str, list[Run]], names: list[str]) -> str:
    losses = [(loss(measure, usual[name], without[name]), name) for name in names if name in without]
    share, name = max(losses, default=(0, ""))
    if share == 0:
        return ""
    if measure == "seconds":
        return f"{1 + share:.1f} times ({name})"
    return f"{'-' if measure == 'bound' else '+'}{float(f'{100 * share:.2g}'):g} % ({name})"


def rows() -> Iterator[dict[str, Any]]:
    usual = run_without("", [*CASES, *LONG_CASES], {})
    subsolvers_of = {name: set().union(*(run.subsolvers for run in usual[name])) for name in CASES}
    subsolvers = sorted(set().union(*subsolvers_of.values()) - STARTS)
    for switch in dict.fromkeys([*subsolvers, *LISTED]):
        names = [name for name in CASES if switch in subsolvers_of[name]] + LISTED.get(switch, [])
        without = run_without(switch, names, usual)
        worse = partial(largest_loss, usual=usual, without=without)
        row = {"value": worse("value", names=names), "bound": worse("bound", names=names)}
        # Minimax breaks ties by the total, and communities by the worst error.
        tie_break = worse("total", names=[name for name in names if name.startswith("minimax")])
        tie_break = tie_break or worse("worst", names=[name for name in names if name.startswith("communities")])
        yield {"without": switch, **row, "second aim": tie_break, "time": worse("seconds", names=names)}


def run() -> None:
    table("The largest loss without each subsolver and special case", rows())
