"""What an update has to solve again, and how its entities keep their ids."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from localcc._backend.engine import run
from localcc._backend.fields import shape_fields
from localcc._core.checks import check_choice
from localcc._core.labels import NO_LABEL
from localcc._core.names import positions_in, take_or
from localcc._core.types import Array
from localcc._inputs.entries import SYMMETRIZE

from .by_record import LINKS, NUMBERS, links_among, numbers_by_record
from .groups import Groups
from .records import Records
from .result import Entities
from .scoring import scoring_fields
from .settings import DECISIVE


class Changes(NamedTuple):
    """Two masks of the present records."""

    stale: Array  # must be solved again: the new ones, and all of each component whose problem has changed
    touched: Array  # has gained, lost or changed any pair, even one that is no match


def must_solve_all(previous: Entities, settings: dict[str, Any]) -> bool:
    splits_over_components = isinstance(settings["objective"], str | int | float)
    if not splits_over_components or not previous._finished:
        return True
    return any(previous._settings.get(option) != settings.get(option) for option in DECISIVE)


def find_changes(
    previous: Entities, new_positions: Array, records: Records, settings: dict[str, Any], groups: Groups | None
) -> Changes:
    """Compare the records with the previous ones, of which ``new_positions`` has the present position, or -1."""
    changes = _compare_pairs_and_groups(previous, new_positions, records, settings, groups)
    stale = changes.stale
    stale[_ends_of_changed_links(previous, new_positions, records, settings)] = True

    # This mask is of the previous records. One that is gone has changed its component too.
    changed = take_or(stale, new_positions, True)
    before = numbers_by_record(previous._settings, previous.names)
    after = numbers_by_record(settings, records.names)
    for option in before.keys() | after.keys():
        default = NUMBERS[option]
        present = take_or(after[option], new_positions, default) if option in after else default
        changed |= before.get(option, default) != present
    changed = spread_by_label(changed, previous._state["component"])
    stale[new_positions[changed & (new_positions >= 0)]] = True
    return Changes(stale=stale, touched=changes.touched)


def _compare_pairs_and_groups(
    previous: Entities, new_positions: Array, records: Records, settings: dict[str, Any], groups: Groups | None
) -> Changes:
    buffers = records.buffers() | {f"earlier_{name}": array for name, array in previous._pairs.items()}
    buffers["now"] = new_positions
    buffers["components"] = previous._state["component"]
    if groups is not None:
        buffers["groups"] = groups.codes
    if previous._group_labels is not None:
        earlier = Groups(codes=previous._state["group"], labels=previous._group_labels)
        buffers["earlier_groups"] = _recoded(earlier, earlier.labels[:0] if groups is None else groups.labels)
    fields = {
        "Shape": shape_fields((len(records), len(records))),
        "Graph": {"Symmetrize": check_choice(settings.get("symmetrize"), "symmetrize", SYMMETRIZE)},
        **scoring_fields(settings),
    }
    masks = run("compare", fields, buffers).arrays
    return Changes(stale=masks["restated"], touched=masks["touched"])


def _recoded(groups: Groups, labels: Array) -> Array:
    """Each record's group as a position in other labels. A group that those lack gets a code that none of them has."""
    positions = positions_in(labels, groups.labels)
    new_codes = np.where(positions < 0, len(labels), positions)
    return take_or(new_codes, np.maximum(groups.codes, -1), NO_LABEL).astype(np.int32)


def _ends_of_changed_links(
    previous: Entities, new_positions: Array, records: Records, settings: dict[str, Any]
) -> list[int]:
    """The present records that have gained or lost a must-link or a cannot-link."""
    no_links = np.empty((0, 2), np.int32)
    before = links_among(previous._settings, previous.names)
    after = links_among(settings, records.names)
    ends: list[int] = []
    for option in LINKS:
        earlier = np.sort(new_positions[before.get(option, no_links)], axis=1)
        present = after.get(option, no_links)
        for pair in set(map(tuple, earlier.tolist())) ^ set(map(tuple, present.tolist())):
            ends += [record for record in pair if record >= 0]
    return ends


def spread_by_label(marked: Array, labels: Array) -> Array:
    """Mark every record that has the same label as a marked one."""
    has_marked = np.zeros(labels.max(initial=-1) + 1, bool)
    has_marked[labels[marked]] = True
    return has_marked.take(labels)


def keep_ids(labels: Array, earlier_ids: Array, *, next_id: int) -> Array:
    """An id for each record's entity: an earlier one where it can be kept, and else a new one from ``next_id`` on.

    A new record has the earlier id -1.
    """
    buffers: dict[str, Array] = {"labels": labels.astype(np.int32), "ids": earlier_ids.astype(np.int64)}
    return run("keep_ids", {"NextID": next_id}, buffers).arrays["ids"]


def flows_between(earlier: Array, present: Array, gone: Array) -> Array:
    """Rows of an earlier id, a present id and how many records have both, for the entities that have changed.

    ``gone`` holds the earlier ids of the records that were removed. -1 stands for no entity.
    """
    earlier = np.concatenate([earlier, gone])
    present = np.concatenate([present, np.full(len(gone), -1)])
    n_ids = max(earlier.max(initial=0), present.max(initial=0)) + 2  # one more, for -1
    moved = earlier != present
    has_changed = np.zeros(n_ids, bool)
    has_changed[earlier[moved]] = True
    has_changed[present[moved]] = True
    counted = has_changed[earlier]
    # Each pair of ids as one number, as np.unique is many times slower on rows.
    keys, counts = np.unique((earlier[counted] + 1) * n_ids + present[counted] + 1, return_counts=True)
    return np.column_stack([keys // n_ids - 1, keys % n_ids - 1, counts])
