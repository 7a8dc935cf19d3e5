"""What an update has to solve again, and how its entities keep their ids."""

from __future__ import annotations

from typing import Any

import numpy as np

from localcc._backend.engine import run
from localcc._backend.fields import shape_fields
from localcc._core.checks import check_choice
from localcc._core.labels import NO_LABEL
from localcc._core.names import positions_in
from localcc._core.types import Array
from localcc._inputs.entries import SYMMETRIZE

from .records import Records
from .result import Entities
from .settings import BY_RECORD, DECISIVE, LINKS, links_among, numbers_by_record, scoring_fields


def must_start_afresh(previous: Entities, settings: dict[str, Any]) -> bool:
    splits = isinstance(settings["objective"], str | int | float)
    return not (splits and previous._finished) or any(previous._settings.get(x) != settings.get(x) for x in DECISIVE)


def changed_records(
    previous: Entities, now: Array, records: Records, settings: dict[str, Any], groups: tuple[Array, Array] | None
) -> tuple[Array, Array]:
    """Mark the records to solve again, and those that have another pair of any kind. Earlier record v is now[v].

    The first are the new records, and the previous components whose problem has changed.
    """
    buffers: dict[str, Array] = {
        **records.buffers(),
        **{f"earlier_{name}": x for name, x in previous._pairs.items()},
        "now": now,
    }
    if groups is not None:
        buffers["groups"] = groups[0]
    if previous._group_labels is not None:
        labels = previous._group_labels[:0] if groups is None else groups[1]
        codes = positions_in(labels, previous._group_labels)
        codes = np.append(np.where(codes < 0, len(labels), codes), NO_LABEL)
        buffers["earlier_groups"] = codes[np.maximum(previous._state["group"], -1)].astype(np.int32)
    buffers["components"] = component = previous._state["component"]
    fields = {"Shape": shape_fields((len(records), len(records))), **scoring_fields(settings)}
    fields["Graph"] = {"Symmetrize": check_choice(settings.get("symmetrize"), "symmetrize", SYMMETRIZE)}
    marks = run("compare", fields, buffers).arrays
    stale = marks["restated"]
    stale[_relinked(previous, now, records, settings)] = True
    moved = np.append(stale, True)[now]
    before, after = numbers_by_record(previous._settings, previous.names), numbers_by_record(settings, records.names)
    for option in before.keys() | after.keys():
        default = BY_RECORD[option]
        moved |= before.get(option, default) != (np.append(after[option], default)[now] if option in after else default)
    stale[now[with_classmates(moved, component) & (now >= 0)]] = True
    return stale, marks["touched"]


def with_classmates(marked: Array, classes: Array) -> Array:
    """Mark all records of each class that has a marked one."""
    has_one = np.zeros(classes.max(initial=-1) + 1, bool)
    has_one[classes[marked]] = True
    return has_one.take(classes)


def _relinked(previous: Entities, now: Array, records: Records, settings: dict[str, Any]) -> list[int]:
    before, after = links_among(previous._settings, previous.names), links_among(settings, records.names)
    ends: list[int] = []
    for option in LINKS:
        earlier = np.sort(now[before[option]], axis=1).tolist() if option in before else []
        for pair in set(map(tuple, earlier)) ^ set(map(tuple, after[option].tolist() if option in after else [])):
            ends += [v for v in pair if v >= 0]
    return ends


def keep_ids(labels: Array, earlier: Array, next_id: int) -> Array:
    """An id for each record's entity, given the earlier ones, of which -1 is a new record's."""
    buffers: dict[str, Array] = {"labels": labels.astype(np.int32), "ids": earlier.astype(np.int64)}
    return run("keep_ids", {"NextID": next_id}, buffers).arrays["ids"]


def flows_between(earlier: Array, present: Array, gone: Array) -> Array:
    """Count the records by earlier and present entity, but not those of an entity that is as it was."""
    earlier, present = np.concatenate([earlier, gone]), np.concatenate([present, np.full(len(gone), -1)])
    touched = np.zeros(max(earlier.max(initial=0), present.max(initial=0)) + 2, bool)
    moved = earlier != present
    touched[earlier[moved]] = touched[present[moved]] = True
    counted = touched[earlier]
    keys, counts = np.unique((earlier[counted] + 1) * len(touched) + present[counted] + 1, return_counts=True)
    return np.column_stack([keys // len(touched) - 1, keys % len(touched) - 1, counts])
