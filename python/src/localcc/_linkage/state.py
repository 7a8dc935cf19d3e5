"""The arrays by record from which a result of entities is built, and which an update carries over.

Beside the PUBLIC ones, which become attributes of the result, a state has:

    component   the first record of the record's component
    bound       at that first record, the component's lower bound, and elsewhere 0
    proven      whether the component is solved to optimality
    infeasible  whether it is proven that the component cannot meet its tolerances
    over        whether the record has more error than it may have
    rival       the record outside its entity that it most likely belongs with, or -1
    size        the record's factor in the weight of its unlisted pairs
    group       the code of the record's group, if there are groups

Saved results hold these names, so they cannot change without a new format.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from localcc._core.names import take_or
from localcc._core.objectives import join_values
from localcc._core.types import Array

from .result import Entities

State = dict[str, Array]

PUBLIC = ("labels", "errors", "confidence", "representative")


class Totals(NamedTuple):
    value: float
    lower_bound: float
    optimal: bool


def solved_state(arrays: dict[str, Array], part: Array) -> State:
    """The state of the records at the positions ``part``, from the engine's reply, which numbers them from 0."""
    component = arrays["components"]
    positions = np.arange(len(part), dtype=np.int32)
    # Components are numbered in the order of their first records.
    first = np.flatnonzero(np.diff(np.maximum.accumulate(component), prepend=-1))
    is_in_order = np.array_equal(part, positions)
    bound = np.zeros(len(part))
    bound[first] = arrays["bounds"]
    over = np.zeros(len(part), bool)
    over[arrays["over_tolerance"]] = True
    return {
        "labels": arrays["labels"].astype(np.int64),
        "errors": arrays["errors"],
        "confidence": arrays["confidence"],
        "representative": arrays["representative"] == positions,
        "component": part[first].astype(np.int32)[component],
        "rival": arrays["rival"] if is_in_order else take_or(part, arrays["rival"], -1).astype(np.int32),
        "size": arrays.get("sizes", np.ones(len(part))),
        "bound": bound,
        "over": over,
        "proven": arrays["proven"][component],
        "infeasible": arrays["infeasible"][component],
    }


def carried_state(previous: Entities, new_positions: Array, n_records: int) -> State:
    """The previous state at the records' present positions, without the groups. It is arbitrary for a new record."""
    state = {name: getattr(previous, name) for name in PUBLIC} | previous._state
    state.pop("group", None)
    if np.array_equal(new_positions, np.arange(len(new_positions), dtype=np.int32)):  # records were only appended
        return {name: np.pad(values, (0, n_records - len(values))) for name, values in state.items()}
    old_positions = np.zeros(n_records + 1, np.intp)  # the records that are gone write to the spare last one
    old_positions[new_positions] = np.arange(len(new_positions))
    state = {name: values.take(old_positions[:-1]) for name, values in state.items()}
    for name in ("component", "rival"):  # their values are positions too
        state[name] = take_or(new_positions, state[name], np.int32(-1))
    return state


def feasibility(state: State) -> bool | None:
    if not state["over"].any():
        return True
    return False if state["infeasible"].any() else None


def totals_of(state: State, objective: str | float, vertex_weights: Array | float) -> Totals:
    """For all records, where the engine has seen only some."""
    value = join_values(state["errors"] * vertex_weights, objective)
    if objective == "total":
        value /= 2  # a violated pair is an error at both of its ends
    if state["over"].any():
        return Totals(value, lower_bound=0.0, optimal=False)
    bound = min(value, join_values(state["bound"], objective))
    return Totals(value, lower_bound=bound, optimal=bool(state["proven"].all()) or bound == value)
