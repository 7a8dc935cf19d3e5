"""The components of the positive pairs, found with Dask's shuffles.

Each round sends every link to the partitions of both its ends. A partition finds the
components of what it holds, and replaces its links by links to each component's least
id. That keeps the components and flattens them, until all are stars.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from localcc._backend.engine import MemoryLimitError

from .layout import dask

_StandIns = Callable[[pd.DataFrame], pd.DataFrame]


def check_size(pairs: int, most: int, what: str) -> None:
    if pairs > most:
        raise MemoryLimitError(
            f"{what} has at least {pairs:,} pairs, and a worker can take {most:,}; raise threshold= to break it up, "
            "give the workers more memory or fewer threads, or raise memory_limit"
        )


def _flatten(links: pd.DataFrame) -> pd.DataFrame:
    """Link each id to the least of its component here, both ways."""
    codes, ids = pd.factorize(pd.concat([links.source, links.target], ignore_index=True), sort=True)
    if not len(ids):
        return links
    ends = np.split(codes.astype(np.int32), 2)  # the graph routines of scipy 1.11.1 refuse int64
    graph = coo_array((np.ones(len(links), bool), tuple(ends)), shape=(len(ids), len(ids)))
    component = connected_components(graph, directed=False)[1]
    least = np.unique(component, return_index=True)[1][component]
    leaves = np.flatnonzero(least != np.arange(len(ids)))
    return pd.DataFrame(
        {"source": ids.take(np.r_[leaves, least[leaves]]), "target": ids.take(np.r_[least[leaves], leaves])}
    )


def _survey(links: pd.DataFrame) -> pd.DataFrame:
    """Whether each id here is a root or has just one link, to a root; and the most links of any."""
    degree = links.source.value_counts()
    unsettled = (degree[links.source[links.target < links.source]] > 1).any()
    hub = str(degree.index[0]) if len(degree) else ""
    return pd.DataFrame(
        {"unsettled": [bool(unsettled)], "links": [int(degree.to_numpy().max(initial=0))], "hub": [hub]}
    )


def _with_lone_targets(pairs: pd.DataFrame, stand_ins: _StandIns) -> pd.DataFrame:
    """A pair goes with its source, so a target that it does not link gets a row to stand for it."""
    rows = stand_ins(pairs[~pairs.links])
    return pd.concat([pairs, rows], ignore_index=True) if len(rows) else pairs


def _attach(pairs: pd.DataFrame, stars: pd.DataFrame) -> pd.DataFrame:
    leaves = stars[stars.target < stars.source]
    at = pd.Index(leaves.source).get_indexer(pairs.source)
    block = pairs.source.array.copy()
    block[at >= 0] = leaves.target.array.take(at[at >= 0])
    return pairs.assign(block=block)


def _persisted(frame: Any) -> Any:
    """Like ``frame.persist()``, but the optimised plan lives until the scheduler has read it.

    A scheduler in this process shares Dask's weak cache of plans, and fails if one is freed while it looks there.
    """
    optimised = frame.optimize()
    persisted = optimised.persist()
    dask.base.wait(persisted)
    return persisted


def label_components(pairs: Any, tasks: int, most: int, stand_ins: _StandIns) -> Any:
    """Add the column ``block``: the least id in the component of each pair's source."""
    links = pairs[pairs.links][["source", "target"]]
    meta = links._meta
    while True:
        # force: the optimiser must not assume that these are still partitioned as they were.
        links = links.map_partitions(_flatten, meta=meta).shuffle(
            "source", npartitions=tasks, ignore_index=True, force=True
        )
        links = _persisted(links.map_partitions(pd.DataFrame.drop_duplicates, meta=meta))
        survey = links.map_partitions(_survey, meta=_survey(meta).iloc[:0]).compute()
        largest = survey.iloc[survey.links.argmax()]
        check_size(largest.links, most, f"the component of {largest.hub}")
        if not survey.unsettled.any():
            break
    # Shuffled on one key into as many partitions, each pair meets its source's link.
    pairs = pairs.map_partitions(partial(_with_lone_targets, stand_ins=stand_ins), meta=pairs._meta)
    pairs = pairs.shuffle("source", npartitions=tasks, ignore_index=True, force=True)
    labelled = pairs.map_partitions(_attach, links, meta=_attach(pairs._meta, meta), align_dataframes=False)
    return _persisted(labelled)
