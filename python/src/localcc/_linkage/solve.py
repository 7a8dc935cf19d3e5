"""Solves some or all of the records, and puts the answer together with what is kept of the previous one."""

from __future__ import annotations

import time
from dataclasses import replace
from typing import Any

import numpy as np

from localcc._backend.engine import run
from localcc._backend.fields import shape_fields
from localcc._backend.session import Reply
from localcc._calls.options import Options
from localcc._calls.replies import read_history, read_stats
from localcc._calls.request import Request
from localcc._calls.solve import solve
from localcc._core.labels import partial_label_codes
from localcc._core.names import name_array, positions_in
from localcc._core.objectives import join_values
from localcc._core.types import Array
from localcc._inputs.graph import graph_of_pairs

from .records import Records
from .result import Entities
from .settings import FOR_THE_SOLVER, by_name, group_codes, links_among, numbers_by_record, pick_options, scoring_fields
from .update import changed_records, flows_between, keep_ids, must_start_afresh, with_classmates


class Resolution:
    """One call's work. The part is the stale records, and those that they are paired with."""

    def __init__(
        self, records: Records, settings: dict[str, Any], how: Options, *, previous: Entities | None = None
    ) -> None:
        self.records, self.settings, self.previous, self.how = records, settings, previous, how
        self.groups = group_codes(settings["groups"], records) if "groups" in settings else None
        self.numbers = numbers_by_record(settings, records.names)
        self.stale = self.touched = np.ones(len(records), bool)
        self.linked = np.zeros(len(records), bool)
        for ends in links_among(settings, records.names).values():
            self.linked[ends] = True
        if previous is not None:
            self.now = positions_in(records.names, previous.names).astype(np.int32)
            if how.init is None and not must_start_afresh(previous, settings):
                self.stale, self.touched = changed_records(previous, self.now, records, settings, self.groups)
        self.part, self.pairs = np.arange(len(records)), records.buffers()
        if records.order is not None or not self.stale.all():
            self.part, self.pairs = self._around(self.stale)

    def _around(self, marked: Array) -> tuple[Array, dict[str, Array]]:
        """The marked records and their partners, by ascending id, and the pairs that have a marked one.

        Linked records come along, as a cannot-link to any of a must-link group rules out the others as rivals.
        """
        records, pairs, marked = self.records, self.records.buffers(), marked | self.linked
        fields = {"Shape": shape_fields((len(records),) * 2)}
        buffers = {**pairs, "marked": marked} | ({} if records.order is None else {"order": records.order})
        arrays = run("around", fields, buffers).arrays
        return arrays["records"], {name: arrays[name] for name in pairs}

    def solve(self, started: float | None = None) -> Entities:
        request = self._request(self.part, self.pairs, started or time.monotonic())
        return solve("entities", request, self._read)[0]

    def _reassess(self, state: dict[str, Array]) -> None:
        """Renew the confidence of the entities that stay as they are, but have other pairs to outsiders."""
        if not (marked := (self.touched | self.linked) & ~self.stale).any():
            return
        marked = with_classmates(marked, state["labels"])
        part, pairs = self._around(marked)
        request, own = self._request(part, pairs, time.monotonic()), marked[part]
        request.buffers |= {"labels": np.unique(state["labels"][part], return_inverse=True)[1].astype(np.int32)}
        arrays = request.run("assess").arrays
        state["confidence"][part[own]] = arrays["confidence"][own]
        state["rival"][part[own]] = np.append(part, -1)[arrays["rival"][own]]

    def _request(self, part: Array, pairs: dict[str, Array], started: float) -> Request:
        names, how = self.records.names[part], self.how
        numbers: dict[str, Any] = {option: values[part] for option, values in self.numbers.items()}
        graph = graph_of_pairs(names, pairs)
        options = replace(how, init=None, **pick_options(self.settings, FOR_THE_SOLVER), **numbers)
        request = Request(graph, options, started=started)
        request.fields |= scoring_fields(self.settings)
        request.buffers |= links_among(self.settings, names)
        if self.groups is not None:
            request.buffers["groups"] = self.groups[0][part]
        if (init := how.init) is not None:
            if getattr(init, "names", None) is not None and hasattr(init, "labels"):
                init = dict(zip(init.names.tolist(), init.labels.tolist(), strict=True))
            table = by_name(getattr(init, "labels", init), self.records, "init")
            labels = name_array([*table["values"], None])[positions_in(table["names"], names)]
            request.buffers["init"] = partial_label_codes(labels, "init")
        return request

    def _solved_state(self, arrays: dict[str, Array]) -> dict[str, Array]:
        """By record of the part, with any record that it mentions numbered as in the whole."""
        part, component, own = self.part, arrays["components"], np.arange(len(self.part))
        first = np.empty(len(arrays["bounds"]), np.int32)
        first[component[::-1]] = own[::-1]
        bound, over = np.zeros(len(part)), np.zeros(len(part), bool)
        bound[first], over[arrays["over_tolerance"]] = arrays["bounds"], True
        return {
            "labels": arrays["labels"].astype(np.int64),
            "errors": arrays["errors"],
            "confidence": arrays["confidence"],
            "representative": arrays["representative"] == own,
            "component": part[first].astype(np.int32)[component],
            "rival": np.append(part, -1).astype(np.int32)[arrays["rival"]],
            "size": arrays.get("sizes", np.ones(len(part))),
            "bound": bound,
            "over": over,
            "proven": arrays["proven"][component],
            "infeasible": arrays["infeasible"][component],
        }

    def _kept_state(self, previous: Entities) -> dict[str, Array]:
        """The previous state of each present record. It is arbitrary for a new one."""
        names = ("labels", "errors", "confidence", "representative")
        state = {name: getattr(previous, name) for name in names} | previous._state
        state.pop("group", None)
        count = len(self.records)
        if np.array_equal(self.now, np.arange(len(self.now), dtype=np.int32)):  # records were only appended
            return {name: np.pad(values, (0, count - len(values))) for name, values in state.items()}
        earlier, now = np.zeros(count + 1, np.intp), np.append(self.now, np.int32(-1))
        earlier[self.now] = np.arange(len(self.now))
        state = {name: values.take(earlier[:-1]) for name, values in state.items()}
        return state | {name: now.take(state[name]) for name in ("component", "rival")}

    def _read(self, reply: Reply, request: Request) -> Entities | None:
        if (found := reply.values.get("result")) is None:
            return None
        previous, state, whole = self.previous, self._solved_state(reply.arrays), self.stale.all()
        if self.records.order is not None or not whole:
            solved, fresh = state, np.flatnonzero(self.stale[self.part])
            if previous is None or whole:
                state = {name: np.empty(len(self.records), values.dtype) for name, values in solved.items()}
            else:
                state = self._kept_state(previous)
            places = self.part[fresh]
            for name, values in solved.items():
                state[name][places] = values[fresh]
        flows, next_id = self._name_entities(state["labels"])
        self._reassess(state)
        if self.groups is not None:
            state["group"] = self.groups[0]
        value, bound, optimal = float(found["value"]), float(found["lower_bound"]), bool(found["optimal"])
        feasible = True if not state["over"].any() else False if state["infeasible"].any() else None
        if not whole:
            value, bound, optimal = self._totals(state)
        return Entities(
            names=self.records.names,
            **{name: state.pop(name) for name in ("labels", "errors", "confidence", "representative")},
            value=value,
            lower_bound=bound,
            optimal=optimal,
            feasible=feasible,
            missing=float(reply.values["missing"]),
            history=read_history(found),
            stats=read_stats(found),
            n_solved=int(self.stale.sum()),
            _settings=self.settings,
            _pairs=self.records.buffers(),
            _state=state,
            _group_labels=None if self.groups is None else self.groups[1],
            _in_datasets=self.records.in_datasets,
            _flows=flows,
            _next_id=next_id,
            _finished=reply.status == 0,
        )

    def _name_entities(self, labels: Array) -> tuple[Array, int]:
        """Replace the stale records' labels by ids. Return the flows between entities, and the next id to give."""
        previous, flows = self.previous, np.empty((0, 3), np.int64)
        if previous is None:
            if self.records.order is not None:
                labels[:] = keep_ids(labels, np.full(len(labels), -1), 0)
            return flows, int(labels.max(initial=-1)) + 1
        earlier = np.full(len(labels) + 1, -1)
        earlier[self.now] = previous.labels
        earlier = earlier[:-1][self.stale]
        labels[self.stale] = ids = keep_ids(labels[self.stale], earlier, previous._next_id)
        flows = flows_between(earlier, ids, previous.labels[self.now < 0])
        return flows, max(previous._next_id, int(ids.max(initial=-1)) + 1)

    def _totals(self, state: dict[str, Array]) -> tuple[float, float, bool]:
        objective = self.settings["objective"]
        weighted = state["errors"] * self.numbers.get("vertex_weights", 1.0)
        value = join_values(weighted, objective) / (2 if objective == "total" else 1)
        if state["over"].any():
            return value, 0.0, False
        bound = min(value, join_values(state["bound"], objective))
        return value, bound, bool(state["proven"].all()) or bound == value
