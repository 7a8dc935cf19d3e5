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

from .layout import dask
from .tasks import Plan, check_fits

# Given some pairs, rows that have their targets as sources.
_RowsForTargets = Callable[[pd.DataFrame], pd.DataFrame]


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
    """One row on a partition: whether it needs another round, the id with the most links, and their number.

    It is done if each id is the least of its star, or has a single link.
    """
    degree = links.source.value_counts()
    not_least = links.source[links.target < links.source]
    unsettled = (degree[not_least] > 1).any()
    hub = str(degree.index[0]) if len(degree) else ""
    return pd.DataFrame(
        {"unsettled": [bool(unsettled)], "links": [int(degree.to_numpy().max(initial=0))], "hub": [hub]}
    )


def _with_unlinked_targets(pairs: pd.DataFrame, rows_for_targets: _RowsForTargets) -> pd.DataFrame:
    """A pair goes to the task of its source. If it is no link, its target may be elsewhere, and needs a row there."""
    rows = rows_for_targets(pairs[~pairs.links])
    return pd.concat([pairs, rows], ignore_index=True) if len(rows) else pairs


def _attach(pairs: pd.DataFrame, stars: pd.DataFrame) -> pd.DataFrame:
    """Add the column ``block``: the centre of the source's star, which is the source itself unless that is a leaf."""
    leaves = stars[stars.target < stars.source]
    leaf = pd.Index(leaves.source).get_indexer(pairs.source)
    block = pairs.source.array.copy()
    block[leaf >= 0] = leaves.target.array.take(leaf[leaf >= 0])
    return pairs.assign(block=block)


def _persisted(frame: Any) -> Any:
    """Like ``frame.persist()``, but the optimised plan lives until the scheduler has read it.

    A scheduler in this process shares Dask's weak cache of plans, and fails if one is freed while it looks there.
    """
    optimised = frame.optimize()
    persisted = optimised.persist()
    dask.base.wait(persisted)
    return persisted


def _stars(links: Any, plan: Plan, n_partitions: int) -> Any:
    """Flatten the links until each component is a star. They end up partitioned by source."""
    meta = links._meta
    while True:
        links = links.map_partitions(_flatten, meta=meta)
        # Without force, Dask's optimiser would assume that these are still partitioned as in the last round.
        links = links.shuffle("source", npartitions=n_partitions, ignore_index=True, force=True)
        links = _persisted(links.map_partitions(pd.DataFrame.drop_duplicates, meta=meta))
        survey = links.map_partitions(_survey, meta=_survey(meta).iloc[:0]).compute()
        largest = survey.iloc[survey.links.argmax()]
        check_fits(largest.links, plan, f"the component of {largest.hub}")
        if not survey.unsettled.any():
            return links


def label_components(pairs: Any, plan: Plan, rows_for_targets: _RowsForTargets) -> Any:
    """Add the column ``block``: the least id in the component of each pair's source."""
    n_partitions = 2 * plan.n_tasks  # each link is held in both directions
    stars = _stars(pairs[pairs.links][["source", "target"]], plan, n_partitions)
    pairs = pairs.map_partitions(partial(_with_unlinked_targets, rows_for_targets=rows_for_targets), meta=pairs._meta)
    # Shuffled on the same key into as many partitions as the stars, each pair meets its source's link.
    pairs = pairs.shuffle("source", npartitions=n_partitions, ignore_index=True, force=True)
    labelled = pairs.map_partitions(_attach, stars, meta=_attach(pairs._meta, stars._meta), align_dataframes=False)
    return _persisted(labelled)
