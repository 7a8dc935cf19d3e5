"""Clustering past one machine, for pairs that fall into very many small components."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ._calls.cluster import cluster as _cluster
from ._calls.mistakes import LOOK_LIKE_DISTANCES, why_matches_chain
from ._calls.options import shared_options
from ._core.summary import Summarised, describe_bound, relative_gap
from ._core.warn import warn
from ._dask import cluster as _dask_cluster
from ._dask import entities as _dask_entities
from ._dask.components import label_components
from ._dask.layout import check_is_dask, layout_of
from ._dask.pairs import loops_at_targets, select
from ._dask.tasks import check_objective, plan_tasks, run_tasks
from ._inputs.columns import describe_columns, names_distances
from ._inputs.entries import omits_nan
from ._linkage.entities import entities as _entities
from ._linkage.scoring import choose_scoring
from ._linkage.settings import FOR_THE_SOLVER, pick_options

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
    _columns: tuple[str, ...] = ()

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
            "lower bound": describe_bound(self.value, self.lower_bound, self.optimal),
        } | ({"columns": columns} if (columns := describe_columns(self._columns)) else {})


def cluster(
    frame: Any,
    source: Any = "source",
    target: Any = "target",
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
    distances: bool | None = None,
    nan_policy: str | None = None,
) -> DaskResult:
    """Cluster a Dask DataFrame of pairs. The client sees at most its first rows.

    Parameters
    ----------
    frame : dask.dataframe.DataFrame
    source, target : str, or a list of a dataset's column and an id's
        Columns of integer or string ids. If the frame lacks the default ones, they
        are found as in :func:`localcc.from_edges`, and so is the weight.
    weight : str or False, optional
        By default the column ``weight`` if there is one. Another, such as ``score``, is
        taken if there is a threshold or it has negative values. Otherwise each pair
        weighs 1, and a warning names that column.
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
    missing, weighted, threshold, symmetrize, max_error, max_size, seed, distances, nan_policy
        As in :func:`localcc.cluster`.
    """
    check_objective(objective)
    check_is_dask(frame, "localcc.from_edges")
    options = shared_options(locals())
    del options["groups"], options["sizes"]  # the pairs carry these to their tasks
    del options["memory_limit"]  # the plan sets it
    layout = _dask_cluster.cluster_layout(frame, source, target, weight, options, block, groups, sizes)
    if distances is None and layout.columns.distances:
        options["distances"] = True
    _cluster(np.zeros((0, 0)), **options)  # a bad option fails here, before any work
    pairs = select(frame, layout, block, omits_nan(nan_policy), groups=groups, sizes=sizes)
    plan = plan_tasks(pairs, pairs_per_task, memory_limit)
    if options["distances"] is None and threshold is not None and names_distances(layout.column_names[2]):
        warn(LOOK_LIKE_DISTANCES)
    if missing == "auto":
        options["missing"] = 0.0 if _dask_cluster.lists_a_negative(pairs, options, plan.tasks) else 1.0
        if options["missing"] == 0 and (threshold or 0) > 0:
            cause = why_matches_chain(distances=bool(options["distances"]))
            warn(f"{cause}. To match records use localcc.dask.entities; otherwise set missing=")
    if block is None:  # links go both ways, so they get twice the partitions
        pairs = label_components(_dask_cluster.with_links(pairs, options), 2 * plan.tasks, plan.most, loops_at_targets)
    options["memory_limit"] = plan.memory_limit
    solver = partial(_dask_cluster.solve_task, layout=layout, by_block=block is not None, options=options)
    meta = layout.empty_frame(**_dask_cluster.RESULT_KINDS)
    found = run_tasks(pairs, plan, block is not None, solver, meta, objective)
    return DaskResult(**found, missing=float(options["missing"]), _columns=layout.column_names)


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
    nan_policy: str | None = None,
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
    nan_policy
        Likewise.
    """
    check_objective(objective)
    if vertices is not None and block is not None:
        raise ValueError("a record that is in no pair has no block; leave out block= or vertices=")
    check_is_dask(frame, "localcc.entities")
    grouping = None if isinstance(groups, str) else groups
    layout = layout_of(frame, source, target, weight, bipartite, None, block, grouping)
    scored = layout.columns.has_weights
    options = pick_options(locals(), [*FOR_THE_SOLVER, "nan_policy"])
    options["threshold"], options["scale"] = choose_scoring(
        threshold=threshold, scale=scale, score_name=layout.column_names[2], has_scores=scored
    )
    chosen = _entities([], **options)  # a bad option fails here, before any work
    pairs = _dask_entities.record_pairs(frame, layout, groups, block, omits_nan(nan_policy))
    if vertices is not None:
        pairs = _dask_entities.with_vertices(pairs, vertices, layout)
    plan = plan_tasks(pairs, pairs_per_task, memory_limit, copies=1 if block else 2)
    if block is None:  # scores that are each no match can add up to one
        link = partial(_dask_entities.with_links, settings=options, all_link=not scored or symmetrize == "sum")
        pairs = pairs.map_partitions(link, meta=link(pairs._meta))
        pairs = label_components(pairs, 2 * plan.tasks, plan.most, _dask_entities.mirrored)
    solver = partial(_dask_entities.solve_task, layout=layout, options=options | {"memory_limit": plan.memory_limit})
    meta = layout.empty_frame(**_dask_entities.RESULT_KINDS)
    found = run_tasks(pairs, plan, block is not None, solver, meta, objective)
    return DaskResult(**found, missing=chosen.missing, _columns=layout.column_names)
