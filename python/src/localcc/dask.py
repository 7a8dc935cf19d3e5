"""Clustering past one machine, for pairs that fall into very many small components."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from . import _dask_entities, _solve
from ._dask_components import label_components
from ._dask_pairs import loops_at_targets, select, values_by_vertex
from ._dask_tasks import check_objective, plan_tasks, run_tasks
from ._edges import edge_entries
from ._graph import graph_of
from ._linkage.entities import entities as _entities
from ._linkage.settings import choose_scoring
from ._summary import Summarised, bound_fact, relative_gap
from ._traps import CHAINS

__all__ = ["DaskResult", "cluster", "entities"]


@dataclass(frozen=True, repr=False)
class DaskResult(Summarised):
    """A clustering that stays on the workers.

    Attributes
    ----------
    frame : dask.dataframe.DataFrame
        The columns ``vertex``, ``cluster`` and ``errors``. Clusters have unique numbers, with gaps.
        :func:`entities` has its own columns.
    value, lower_bound, optimal, feasible, objective, missing, n_clusters
        As in :class:`localcc.Result`, for the whole graph.
    n_vertices : int
    """

    frame: Any
    value: float
    lower_bound: float
    optimal: bool
    feasible: bool | None
    objective: str
    missing: float
    n_vertices: int
    n_clusters: int

    @property
    def gap(self) -> float:
        return relative_gap(self.value, self.lower_bound)

    def to_frame(self) -> Any:
        """``frame``, which is lazy."""
        return self.frame

    def _facts(self) -> dict[str, str]:
        return {
            "vertices": f"{self.n_vertices:,}",
            "clusters": f"{self.n_clusters:,}",
            "objective": self.objective,
            "value": f"{self.value:.10g}",
            "lower bound": bound_fact(self.value, self.lower_bound, self.optimal),
        }


def _lists_a_negative(pairs: Any, threshold: float | None, symmetrize: str | None, tasks: int) -> bool:
    pairs = pairs[pairs.source != pairs.target]
    weights = pairs.weight
    if symmetrize is not None:
        ordered = pairs.source < pairs.target
        ends = pairs.assign(
            low=pairs.source.where(ordered, pairs.target), high=pairs.target.where(ordered, pairs.source)
        )
        weights = ends.groupby(["low", "high"]).agg({"weight": symmetrize}, split_out=tasks).weight
    return bool((weights < (threshold or 0)).any().compute())


def _solve_task(
    pairs: pd.DataFrame, number: int, by_block: bool, options: dict[str, Any]
) -> tuple[pd.DataFrame, list[Any]]:
    kind, by_vertex = pairs.source.dtype, values_by_vertex(pairs)
    if not by_block:  # a pair that leads out of the task is between components: a loop keeps its source
        here = pairs.target.isin(pd.concat([pairs.source, pairs.target[pairs.links]]))
        pairs = pairs.assign(target=pairs.target.where(here, pairs.source))
    pairs = pairs.sort_values(["source", "target", "weight"])  # so that a task that is run again gives the same
    entries = edge_entries(pairs.source.to_numpy(), pairs.target.to_numpy(), pairs.weight.to_numpy(), False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "no pair wants to be apart")  # that may hold of one task alone
        result = _solve.cluster(graph_of(entries, None), **options, **by_vertex, n_jobs=1, progress=False)
    rows = result.to_frame().astype({"vertex": kind}).assign(cluster=result.labels + (number << 32))
    return rows, [result.value, result.lower_bound, result.optimal, result.feasible, len(rows), result.n_clusters]


def cluster(
    frame: Any,
    source: str = "source",
    target: str = "target",
    weight: str | bool | None = None,
    *,
    block: str | None = None,
    objective: str | float = "minimax",
    missing: float | str = "auto",
    weighted: bool = True,
    threshold: float | None = None,
    symmetrize: str | None = None,
    max_error: float | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    pairs_per_task: int | None = None,
    memory_limit: float | None = None,
    groups: Any = None,
    max_size: int | None = None,
    sizes: Any = None,
) -> DaskResult:
    """Cluster a Dask DataFrame of pairs. No pair is ever gathered on the client.

    Parameters
    ----------
    frame : dask.dataframe.DataFrame
    source, target : str
        Columns of integer or string ids.
    weight : str or False, optional
        By default the column ``weight`` if there is one, and otherwise 1.
    block : str, optional
        A column such that all pairs of a vertex have one value in it. This saves
        finding the components, which is most of the work.
    objective : "minimax", "total" or a number p >= 1
    time_limit : float, optional
        For each task.
    pairs_per_task : int, optional
        About how many pairs to pack into a task; by default a million, or what fits.
    memory_limit : float, optional
        In bytes, for one task; by default half of a worker's memory per thread. A
        component that needs more raises MemoryLimitError.
    groups, sizes : (str, str), dict or pandas Series, optional
        The columns with the value of each pair's source and target, or the values by
        vertex if they fit every worker. Groups are compared as text.
    missing, weighted, threshold, symmetrize, max_error, max_size, seed
        As in :func:`localcc.cluster`.
    """
    check_objective(objective)
    options: dict[str, Any] = {"objective": objective, "missing": missing, "weighted": weighted, "threshold": threshold}
    options |= {"symmetrize": symmetrize, "max_error": max_error, "time_limit": time_limit, "seed": seed}
    options["max_size"] = max_size
    _solve.cluster(np.zeros((0, 0)), **options)  # a bad option fails here, before any work
    pairs = select(frame, source, target, weight, block, groups=groups, sizes=sizes)
    tasks, most = plan = plan_tasks(pairs, pairs_per_task, memory_limit)
    if missing == "auto":
        options["missing"] = 0.0 if _lists_a_negative(pairs, threshold, symmetrize, tasks) else 1.0
        if options["missing"] == 0 and (threshold or 0) > 0:
            warnings.warn(f"{CHAINS}. To match records use localcc.dask.entities; otherwise set missing=", stacklevel=2)
    if block is None:
        # A sum of weights that are each below the threshold can be above it. Links go
        # both ways, so they get twice the partitions.
        above = min(0, threshold or 0) if symmetrize == "sum" else threshold or 0
        pairs = label_components(pairs.assign(links=pairs.weight > above), 2 * tasks, most, loops_at_targets)
    meta = pd.DataFrame({"vertex": pairs._meta.source, "cluster": np.empty(0, np.int64), "errors": np.empty(0)})
    solver = partial(_solve_task, by_block=block is not None, options=options)
    found = run_tasks(pairs, plan, block is not None, solver, meta, objective)
    return DaskResult(**found, missing=float(options["missing"]))


def entities(
    frame: Any,
    threshold: float | None = None,
    groups: Any = None,
    *,
    scale: str | None = None,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    bipartite: bool = False,
    vertices: Any = None,
    block: str | None = None,
    symmetrize: str | None = None,
    missing: float | None = None,
    objective: str | float = "total",
    max_size: int | None = None,
    max_error: float | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    pairs_per_task: int | None = None,
    memory_limit: float | None = None,
) -> DaskResult:
    """:func:`localcc.entities` on a Dask DataFrame, with the same entities, confidences and representatives.

    The result's frame has the columns ``vertex``, ``entity``, ``errors``, ``confidence`` and
    ``representative``. Where records are in datasets, ``vertex`` is the id and ``dataset`` follows.

    Parameters
    ----------
    groups : str, two column names, dict or pandas Series, optional
        As in :func:`localcc.entities`. Labels are compared as text.
    vertices : Dask Series or sequence, optional
        Records to return even if they are in no pair. It cannot be used with ``block``.
    block, pairs_per_task, memory_limit, time_limit
        As in :func:`cluster`.
    threshold, scale, source, target, weight, bipartite, symmetrize, missing, objective, max_size, max_error, seed
        As in :func:`localcc.entities`.
    """
    check_objective(objective)
    if vertices is not None and block is not None:
        raise ValueError("a record that is in no pair has no block; leave out block= or vertices=")
    layout = _dask_entities.layout_of(frame, source, target, weight, bipartite)
    scored = layout.columns.weight is not None
    options: dict[str, Any] = {"symmetrize": symmetrize, "missing": missing, "objective": objective, "seed": seed}
    options |= {"max_size": max_size, "max_error": max_error, "time_limit": time_limit}
    options["threshold"], options["scale"] = choose_scoring(threshold, scale, layout.score_name, scored)
    chosen = _entities([], **options)  # a bad option fails here, before any work
    pairs = _dask_entities.record_pairs(frame, layout, groups, block)
    if vertices is not None:
        pairs = _dask_entities.with_vertices(pairs, vertices, layout)
    tasks, most = plan = plan_tasks(pairs, pairs_per_task, memory_limit)
    if block is None:  # scores that are each no match can add up to one
        link = partial(_dask_entities.with_links, settings=options, all_link=not scored or symmetrize == "sum")
        pairs = pairs.map_partitions(link, meta=link(pairs._meta))
        pairs = label_components(pairs, 2 * tasks, most, _dask_entities.mirrored)
    solver = partial(_dask_entities.solve_task, layout=layout, options=options | {"memory_limit": memory_limit})
    meta = _dask_entities.empty_frame(pairs._meta, layout)
    return DaskResult(**run_tasks(pairs, plan, block is not None, solver, meta, objective), missing=chosen.missing)
