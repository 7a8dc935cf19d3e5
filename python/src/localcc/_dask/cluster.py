"""What localcc.dask.cluster adds to the pairs, and what each of its tasks does."""

from __future__ import annotations

import warnings
from dataclasses import replace
from typing import Any

import pandas as pd

from localcc._calls.cluster import cluster
from localcc._core.warn import warn
from localcc._inputs.columns import Columns
from localcc._inputs.edges import edge_entries
from localcc._inputs.graph import GraphOptions

from .layout import Layout, layout_of
from .pairs import values_by_vertex

RESULT_KINDS = {"cluster": "int64", "errors": "float64"}


def cluster_layout(frame: Any, source: Any, target: Any, weight: Any, options: dict[str, Any], *others: Any) -> Layout:
    """The columns as from_edges picks them, but that with named ids the weight is by default 1.

    That default gives way where it cannot have been meant: with a threshold, and for signed weights.
    """
    are_default = (source, target) == ("source", "target")
    are_named = not are_default or {source, target} <= set(frame.columns)
    source, target = (None, None) if are_default else (source, target)
    is_weighted = not are_named or weight is not None or "weight" in frame.columns
    if is_weighted or options["threshold"] is not None or options["distances"] or isinstance(source, list):
        return layout_of(frame, source, target, weight, False, options["distances"], *others)
    try:
        layout = layout_of(frame, source, target, None, False, None, *others)
    except ValueError:  # no column is clearly the weight; any other fault is raised again
        return layout_of(frame, source, target, False, False, None)
    columns = layout.columns
    if columns.weight is None or columns.sign is not None:
        return layout
    name = layout.header[columns.weight]
    if pd.api.types.is_numeric_dtype(frame.dtypes[name]) and (frame[name] < 0).any().compute():
        return layout
    warn(f"every pair weighs 1, and the column {name!r} is not used; set weight={name!r}, or weight=False")
    return replace(layout, columns=Columns(columns.source, columns.target))


def _beyond_threshold(weights: Any, options: dict[str, Any]) -> Any:
    signed = weights - (options["threshold"] or 0)
    return -signed if options["distances"] else signed


def lists_a_negative(pairs: Any, options: dict[str, Any], tasks: int) -> bool:
    pairs = pairs[(pairs.source != pairs.target) & pairs.weight.notnull()]
    weights = pairs.weight
    if options["symmetrize"] is not None:
        ordered = pairs.source < pairs.target
        ends = pairs.assign(
            low=pairs.source.where(ordered, pairs.target), high=pairs.target.where(ordered, pairs.source)
        )
        weights = ends.groupby(["low", "high"]).agg({"weight": options["symmetrize"]}, split_out=tasks).weight
    return bool((_beyond_threshold(weights, options) < 0).any().compute())


def with_links(pairs: Any, options: dict[str, Any]) -> Any:
    """Mark the pairs that may be positive. A sum can pass the threshold where none of its terms does."""
    links = _beyond_threshold(pairs.weight, options) > 0
    if options["symmetrize"] == "sum":
        links = links | (pairs.weight < 0 if options["distances"] else pairs.weight > 0)
    return pairs.assign(links=links)


def solve_task(
    pairs: pd.DataFrame, number: int, layout: Layout, by_block: bool, options: dict[str, Any]
) -> tuple[pd.DataFrame, list[Any]]:
    by_vertex = values_by_vertex(pairs)
    if not by_block:  # a pair that leads out of the task is between components: a loop keeps its source
        here = pairs.target.isin(pd.concat([pairs.source, pairs.target[pairs.links]]))
        pairs = pairs.assign(target=pairs.target.where(here, pairs.source))
    pairs = pairs.sort_values(["source", "target", "weight"])  # so that a task that is run again gives the same
    entries = edge_entries(pairs.source.to_numpy(), pairs.target.to_numpy(), pairs.weight.to_numpy(), False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "no pair wants to be apart")  # that may hold of one task alone
        result = cluster(GraphOptions().graph(entries), **options, **by_vertex, n_jobs=1, progress=False)
    rows = result.to_frame().assign(cluster=result.labels + (number << 32))
    rows = layout.like(layout.empty_frame(**RESULT_KINDS), rows, layout.names(rows.vertex))
    return rows, [result.value, result.lower_bound, result.optimal, result.feasible, len(rows), result.n_clusters]
