"""Solves some or all of the records, and puts the answer together with what is kept of the previous one."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from localcc._backend.engine import run
from localcc._backend.fields import shape_fields
from localcc._backend.session import Reply, Status
from localcc._calls.options import Options
from localcc._calls.replies import read_history, read_stats
from localcc._calls.request import Request
from localcc._calls.solve import solve
from localcc._core.labels import partial_label_codes
from localcc._core.names import name_array, positions_in, take_or
from localcc._core.types import Array
from localcc._inputs.graph import graph_of_pairs

from .by_record import by_name, links_among, numbers_by_record
from .groups import groups_of
from .records import Records
from .result import Entities
from .scoring import scoring_fields
from .settings import FOR_THE_SOLVER, pick_options
from .state import PUBLIC, State, Totals, carried_state, feasibility, solved_state, totals_of
from .update import find_changes, flows_between, keep_ids, must_solve_all, spread_by_label


class _Part(NamedTuple):
    """The records that the engine gets, by ascending id, and their pairs, which number them from 0."""

    positions: Array
    pairs: dict[str, Array]


class EntitySolver:
    """One call of entities.

    The stale records are solved: in an update those whose problem has changed, and otherwise all. The engine also
    gets the records that they are paired with, as a confidence depends on those, but that part of its answer is unused.
    """

    def __init__(
        self, records: Records, settings: dict[str, Any], call_options: Options, *, previous: Entities | None = None
    ) -> None:
        self._records = records
        self._settings = settings
        self._call_options = call_options
        self._previous = previous
        self._groups = groups_of(settings["groups"], records) if "groups" in settings else None
        self._numbers = numbers_by_record(settings, records.names)
        self._linked = np.zeros(len(records), bool)
        for ends in links_among(settings, records.names).values():
            self._linked[ends] = True

        self._stale = self._touched = np.ones(len(records), bool)
        if previous is not None:
            self._new_positions = positions_in(records.names, previous.names).astype(np.int32)
            if call_options.init is None and not must_solve_all(previous, settings):
                self._stale, self._touched = find_changes(
                    previous, self._new_positions, records, settings, self._groups
                )
        self._solves_all = bool(self._stale.all())
        # Then the part is the records as they are, and nothing has to be picked out or put back.
        self._part_is_whole = self._solves_all and records.order is None
        if self._part_is_whole:
            self._part = _Part(np.arange(len(records)), records.buffers())
        else:
            self._part = self._part_around(self._stale)

    def solve(self, *, started: float | None = None) -> Entities:
        result, _ = solve("entities", self._request(self._part, started=started), self._read)
        return result

    def _part_around(self, marked: Array) -> _Part:
        """The marked records and their partners, and the pairs that have a marked record.

        Every linked record counts as marked, as a cannot-link to one of a must-link group rules out all as rivals.
        """
        records = self._records
        pairs = records.buffers()
        buffers = pairs | {"marked": marked | self._linked}
        if records.order is not None:
            buffers["order"] = records.order
        arrays = run("around", {"Shape": shape_fields((len(records), len(records)))}, buffers).arrays
        return _Part(arrays["records"], {name: arrays[name] for name in pairs})

    def _request(self, part: _Part, *, started: float | None = None) -> Request:
        names = self._records.names[part.positions]
        numbers: dict[str, Any] = {option: values[part.positions] for option, values in self._numbers.items()}
        # The links, the groups and init follow the rules of entities and not of cluster, so they are added below.
        options = replace(self._call_options, init=None, **pick_options(self._settings, FOR_THE_SOLVER), **numbers)
        request = Request(graph_of_pairs(names, part.pairs), options, started=started)
        request.fields |= scoring_fields(self._settings)
        request.buffers |= links_among(self._settings, names)
        if self._groups is not None:
            request.buffers["groups"] = self._groups.codes[part.positions]
        if self._call_options.init is not None:
            request.buffers["init"] = self._start_codes(self._call_options.init, names)
        return request

    def _start_codes(self, init: Any, names: Array) -> Array:
        if getattr(init, "names", None) is not None and hasattr(init, "labels"):  # a result with names
            init = dict(zip(init.names.tolist(), init.labels.tolist(), strict=True))
        table = by_name(getattr(init, "labels", init), self._records, "init")
        labels = name_array([*table["values"], None])[positions_in(table["names"], names)]
        return partial_label_codes(labels, "init")

    def _read(self, reply: Reply, request: Request) -> Entities | None:
        values = reply.values.get("result")
        if values is None:
            return None
        state = self._state_of_all(solved_state(reply.arrays, self._part.positions))
        flows, next_id = self._assign_ids(state["labels"])
        self._renew_confidence(state)
        if self._groups is not None:
            state["group"] = self._groups.codes
        if self._solves_all:
            totals = Totals(float(values["value"]), float(values["lower_bound"]), bool(values["optimal"]))
        else:
            totals = totals_of(state, self._settings["objective"], self._numbers.get("vertex_weights", 1.0))
        return Entities(
            names=self._records.names,
            labels=state["labels"],
            errors=state["errors"],
            confidence=state["confidence"],
            representative=state["representative"],
            value=totals.value,
            lower_bound=totals.lower_bound,
            optimal=totals.optimal,
            feasible=feasibility(state),
            missing=float(reply.values["missing"]),
            history=read_history(values),
            stats=read_stats(values),
            n_solved=int(self._stale.sum()),
            _settings=self._settings,
            _pairs=self._records.buffers(),
            _state={name: array for name, array in state.items() if name not in PUBLIC},
            _group_labels=None if self._groups is None else self._groups.labels,
            _in_datasets=self._records.in_datasets,
            _flows=flows,
            _next_id=next_id,
            _finished=reply.status == Status.OK,
        )

    def _state_of_all(self, solved: State) -> State:
        """The solved state for the stale records, and the previous one for the others."""
        if self._part_is_whole:
            return solved
        if self._previous is None or self._solves_all:
            state = {name: np.empty(len(self._records), values.dtype) for name, values in solved.items()}
        else:
            state = carried_state(self._previous, self._new_positions, len(self._records))
        in_part = np.flatnonzero(self._stale[self._part.positions])
        in_whole = self._part.positions[in_part]
        for name, values in solved.items():
            state[name][in_whole] = values[in_part]
        return state

    def _assign_ids(self, labels: Array) -> tuple[Array, int]:
        """Replace the stale records' labels by entity ids. Return the flows between entities, and the next free id."""
        previous = self._previous
        if previous is None:
            if self._records.order is not None:  # the engine numbered them in its own order of the records
                labels[:] = keep_ids(labels, np.full(len(labels), -1), next_id=0)
            no_flows = np.empty((0, 3), np.int64)
            return no_flows, int(labels.max(initial=-1)) + 1
        earlier_ids = np.full(len(labels) + 1, -1)  # the records that are gone write to the spare last one
        earlier_ids[self._new_positions] = previous.labels
        earlier_ids = earlier_ids[:-1][self._stale]
        ids = keep_ids(labels[self._stale], earlier_ids, next_id=previous._next_id)
        labels[self._stale] = ids
        flows = flows_between(earlier_ids, ids, gone=previous.labels[self._new_positions < 0])
        return flows, max(previous._next_id, int(ids.max(initial=-1)) + 1)

    def _renew_confidence(self, state: State) -> None:
        """For the entities that were not solved again, but whose pairs or links to other records may have changed."""
        marked = (self._touched | self._linked) & ~self._stale
        if not marked.any():
            return
        marked = spread_by_label(marked, state["labels"])
        part = self._part_around(marked)
        request = self._request(part)
        request.buffers["labels"] = np.unique(state["labels"][part.positions], return_inverse=True)[1].astype(np.int32)
        arrays = request.run("assess").arrays
        in_part = marked[part.positions]
        in_whole = part.positions[in_part]
        state["confidence"][in_whole] = arrays["confidence"][in_part]
        state["rival"][in_whole] = take_or(part.positions, arrays["rival"][in_part], -1)
