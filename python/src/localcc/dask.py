"""Clustering past one machine, for pairs that fall into very many small components."""

from __future__ import annotations

import importlib
import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _solve
from ._dask_components import check_size, label_components
from ._dask_pairs import select, values_by_vertex
from ._edges import edge_entries
from ._engine import resolve_memory_limit
from ._extras import require
from ._graph import graph_of
from ._request import checked_memory_limit
from ._result import objective_name
from ._summary import Summarised, relative_gap
from ._types import integer

__all__ = ["DaskResult", "cluster"]

dd = require("dask.dataframe", "localcc.dask")
_dask = require("dask", "localcc.dask")

# A task's peak memory for each of its pairs, in pandas and in the engine together.
_BYTES_PER_PAIR = 500
_LARGEST_TASK = 1_000_000


@dataclass(frozen=True, repr=False)
class DaskResult(Summarised):
    """A clustering that stays on the workers.

    Attributes
    ----------
    frame : dask.dataframe.DataFrame
        The columns ``vertex``, ``cluster`` and ``errors``. Clusters have unique numbers, with gaps.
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
            "lower bound": f"{self.lower_bound:.10g} ({'optimal' if self.optimal else f'gap {self.gap:.1%}'})",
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


def _task_memory(memory_limit: float | None) -> int:
    """Half of the smallest worker's memory for each of its threads."""
    if limit := checked_memory_limit(memory_limit):
        return limit
    try:
        client = importlib.import_module("distributed").default_client()
    except (ImportError, ValueError):  # no cluster, so the tasks run here
        return resolve_memory_limit(None)
    shares = client.run(
        lambda dask_worker: (dask_worker.memory_manager.memory_limit or 0) // dask_worker.state.nthreads
    )
    return min(shares.values(), default=0) // 2 or resolve_memory_limit(None)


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


def _check_blocks(rows: Any) -> None:
    repeated = rows[["vertex"]].shuffle("vertex").map_partitions(lambda part: part[part.duplicated()].head(1)).compute()
    if len(repeated):
        raise ValueError(
            f"the vertex {repeated.vertex.tolist()[0]!r} is in two blocks; leave out block= to find the components"
        )


def _join(values: tuple[float, ...], objective: str | float) -> float:
    largest = max(values)
    if objective == "total":
        return math.fsum(values)
    if objective == "minimax" or largest == 0:
        return largest
    return largest * float(np.linalg.norm(np.array(values) / largest, float(objective)))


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
    if not isinstance(objective, str | int | float):
        raise TypeError(f"objective must split over components: 'minimax', 'total' or a number p; got {objective!r}")
    options: dict[str, Any] = {"objective": objective, "missing": missing, "weighted": weighted, "threshold": threshold}
    options |= {"symmetrize": symmetrize, "max_error": max_error, "time_limit": time_limit, "seed": seed}
    options["max_size"] = max_size
    _solve.cluster(np.zeros((0, 0)), **options)  # a bad option fails here, before any work
    pairs = select(frame, source, target, weight, block, groups=groups, sizes=sizes)
    most = max(1, _task_memory(memory_limit) // _BYTES_PER_PAIR)
    per_task = (
        min(_LARGEST_TASK, max(1, most // 2))
        if pairs_per_task is None
        else integer(pairs_per_task, "pairs_per_task", 1)
    )
    tasks = max(1, math.ceil(len(pairs) / per_task))
    if missing == "auto":
        options["missing"] = 0.0 if _lists_a_negative(pairs, threshold, symmetrize, tasks) else 1.0
    if block is None:
        # A sum of weights that are each below the threshold can be above it. Links go
        # both ways, so they get twice the partitions.
        above = min(0, threshold or 0) if symmetrize == "sum" else threshold or 0
        pairs = label_components(pairs.assign(links=pairs.weight > above), 2 * tasks, most)
    largest = (
        pairs.block.value_counts(split_out=tasks, sort=False).map_partitions(lambda part: part.nlargest(1)).compute()
    )
    if len(largest):
        check_size(int(largest.max()), most, f"the {'component of' if block is None else 'block'} {largest.idxmax()}")
    parts = pairs.shuffle("block", npartitions=tasks, ignore_index=True).to_delayed()
    solve = _dask.delayed(_solve_task, nout=2)
    rows, facts = zip(*(solve(part, i, block is not None, options) for i, part in enumerate(parts)), strict=True)
    rows, facts = _dask.persist(rows, facts)
    values, bounds, optimal, feasible, vertices, clusters = zip(*_dask.compute(*facts), strict=True)
    meta = pd.DataFrame({"vertex": pairs._meta.source, "cluster": np.empty(0, np.int64), "errors": np.empty(0)})
    labelled = dd.from_delayed(rows, meta=meta)
    if block is not None:
        _check_blocks(labelled)
    value = _join(values, objective)
    bound = min(value, _join(bounds, objective))
    if objective in ("minimax", math.inf):  # only the worst task needs a proof
        optimal = (bound == value or (value, True) in zip(values, optimal, strict=True),)
    return DaskResult(
        frame=labelled,
        value=value,
        lower_bound=bound if all(feasible) else 0.0,
        optimal=all(feasible) and all(optimal),
        feasible=False if False in feasible else None if None in feasible else True,
        objective=objective_name(objective),
        missing=float(options["missing"]),
        n_vertices=sum(vertices),
        n_clusters=sum(clusters),
    )
