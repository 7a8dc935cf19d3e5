"""Packs components into tasks that fit a worker, runs them, and joins what they prove."""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from localcc._backend.memory import resolve_memory_limit
from localcc._core.checks import as_integer, as_memory_limit
from localcc._core.objectives import join_values, objective_name

from .components import check_size
from .layout import dask, dd

# A task's peak memory for each of its pairs, in pandas and in the engine together.
_BYTES_PER_PAIR = 500
_LARGEST_TASK = 1_000_000

# Given a task's pairs and its number, its rows and its value, bound, optimal, feasible, vertices and clusters.
Solver = Callable[[pd.DataFrame, int], tuple[pd.DataFrame, list[Any]]]


def check_objective(objective: Any) -> None:
    if not isinstance(objective, str | int | float):
        raise TypeError(f"objective must split over components: 'minimax', 'total' or a number p; got {objective!r}")


class Plan(NamedTuple):
    tasks: int
    most: int  # the pairs that one task can take
    memory_limit: int  # of one task


def _share_of_worker(dask_worker: Any) -> int:
    memory = (dask_worker.memory_manager.memory_limit or 0) // 2 or resolve_memory_limit(None)
    return int(memory // dask_worker.state.nthreads)


def _task_memory(memory_limit: float | None) -> int:
    """Half of the smallest worker's memory for each of its threads."""
    if limit := as_memory_limit(memory_limit):
        return limit
    try:
        shares = importlib.import_module("distributed").default_client().run(_share_of_worker)
    except (ImportError, ValueError):  # no cluster, so the tasks run here
        shares = {}
    threads = dask.config.get("num_workers", None) or importlib.import_module("dask.system").CPU_COUNT
    return int(min(shares.values(), default=0) or resolve_memory_limit(None) // threads)


def plan_tasks(pairs: Any, pairs_per_task: int | None, memory_limit: float | None, copies: int = 1) -> Plan:
    """A pair may go to as many tasks as it has copies. They are planned half full, as hashing fills them unevenly."""
    limit = _task_memory(memory_limit)
    most = max(1, limit // _BYTES_PER_PAIR)
    per_task = (
        min(_LARGEST_TASK, max(1, most // (2 * copies)))
        if pairs_per_task is None
        else as_integer(pairs_per_task, "pairs_per_task", 1)
    )
    return Plan(max(1, math.ceil(len(pairs) / per_task)), most, limit)


def _check_blocks(rows: Any) -> None:
    ids = [name for name in ("dataset", "vertex") if name in rows.columns]
    repeated = rows[ids].shuffle("vertex").map_partitions(lambda part: part[part.duplicated()].head(1)).compute()
    if len(repeated):
        raise ValueError(
            f"the vertex {repeated.vertex.tolist()[0]!r} is in two blocks; leave out block= to find the components"
        )


def run_tasks(
    pairs: Any, plan: Plan, by_block: bool, solver: Solver, meta: pd.DataFrame, objective: str | float
) -> dict[str, Any]:
    """Solve pairs that have the column ``block``. Return the fields of a DaskResult, but for ``missing``."""
    tasks, most, _ = plan
    largest = (
        pairs.block.value_counts(split_out=tasks, sort=False).map_partitions(lambda part: part.nlargest(1)).compute()
    )
    if len(largest):
        check_size(int(largest.max()), most, f"the {'block' if by_block else 'component of'} {largest.idxmax()}")
    parts = pairs.shuffle("block", npartitions=tasks, ignore_index=True).to_delayed()
    solve = dask.delayed(solver, nout=2)
    rows, facts = zip(*(solve(part, i) for i, part in enumerate(parts)), strict=True)
    rows, facts = dask.persist(rows, facts)
    values, bounds, optimal, feasible, vertices, clusters = zip(*dask.compute(*facts), strict=True)
    labelled = dd.from_delayed(rows, meta=meta)
    if by_block:
        _check_blocks(labelled)
    value = join_values(values, objective)
    bound = min(value, join_values(bounds, objective))
    if objective in ("minimax", math.inf):  # only the worst task needs a proof
        optimal = (bound == value or (value, True) in zip(values, optimal, strict=True),)
    return {
        "frame": labelled,
        "value": value,
        "lower_bound": bound if all(feasible) else 0.0,
        "optimal": all(feasible) and all(optimal),
        "feasible": False if False in feasible else None if None in feasible else True,
        "objective": objective_name(objective),
        "n_vertices": sum(vertices),
        "n_clusters": sum(clusters),
    }
