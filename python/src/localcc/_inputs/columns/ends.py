"""The two columns of ids, where the user has not named them."""

from __future__ import annotations

from collections.abc import Sequence

from .contents import Column, determines
from .doubt import Ends, doubt
from .leading import leading_ends
from .names import NEVER_AN_ID, NO_HEADING, ROW_NUMBER, Twins, find_twins, usual_ends


def find_ends(columns: Sequence[Column], free: Sequence[Column], bipartite: bool) -> Ends:
    """By the usual names, or else by paired names, or else by place and contents. Only free columns count."""
    if usual := usual_ends([column.name if column in free else "" for column in columns]):
        ends = columns[usual[0]], columns[usual[1]]
        sure = [pair.positions for pair in find_twins([column.name for column in columns]) if pair.are_surely_ids]
        # Beside id_a and id_b, a source may be where the row is from, and a target what a model should learn.
        if not sure or ends[0].is_of_a_kind_with(ends[1]) or sure[0] == usual:
            return ends
    able = _without_saved_index(columns, [column for column in free if column.may_be_id])
    if len(able) < 2:
        return _last_resort(columns, free)
    if paired := _by_paired_names(columns, able):
        return paired
    ends = leading_ends(columns, able, bipartite)
    if _are_dotted_ids(*free[:2]):
        raise doubt((free[0], free[1]), ends)
    return ends


def _without_saved_index(columns: Sequence[Column], able: list[Column]) -> list[Column]:
    """Two columns without headings may also be a two-level index, whose first level repeats."""
    headed = [column for column in able if not NO_HEADING.fullmatch(str(column.name))]
    has_two_levels = [column.position for column in able[:2] if column not in headed] == [0, 1]
    is_index_of_pairs = has_two_levels and not able[0].never_repeats and not _twins(columns, headed)
    return able if len(headed) < 2 or is_index_of_pairs else headed


def _are_dotted_ids(first: Column, second: Column) -> bool:
    """Ids such as 2.1 or 0704.0001 look like fractions, but they recur in the other column."""
    is_fraction = "fraction" in (first.kind, second.kind) and first.is_numeric and second.is_numeric
    has_fractions = any(value % 1 for value in first.distinct & second.distinct) if is_fraction else False
    return has_fractions and NEVER_AN_ID.isdisjoint([first.key, second.key])


def _last_resort(columns: Sequence[Column], free: Sequence[Column]) -> Ends:
    if len(free) >= 2 and NEVER_AN_ID.isdisjoint([free[0].key, free[1].key]):
        first, second = free[:2]
        if "fraction" not in (first.kind, second.kind) or _are_dotted_ids(first, second):
            return first, second
    names = [column.name for column in columns]
    raise ValueError(f"the columns {names} lack a second id; name them with source= and target=")


def _twins(columns: Sequence[Column], able: Sequence[Column]) -> dict[Twins, Ends]:
    found = {
        twins: (columns[twins.positions[0]], columns[twins.positions[1]])
        for twins in find_twins([column.name for column in columns])
    }
    return {twins: ends for twins, ends in found.items() if all(end in able and not end.is_time for end in ends)}


def _by_paired_names(columns: Sequence[Column], able: Sequence[Column]) -> Ends | None:
    """The paired columns that sound most like ids. Others describe the two vertices, as name_l and name_r do."""
    found = _twins(columns, able)
    if not found:
        return None
    best = min(found, key=lambda twins: (twins.are_datasets, twins.rank))
    ends = found.pop(best)
    if best.are_surely_ids:
        return ends
    first, second = able[:2]
    paired = {column for pair in [ends, *found.values()] for column in pair}
    if paired.isdisjoint(able[:2]) and _may_be_ends(first, second):
        are_a_graph = first.overlap(second) > 0
        if are_a_graph == best.sound_like_ids:
            raise doubt((first, second), ends)
        if are_a_graph:
            return None
    if not any(twins.are_datasets for twins in found):
        _check_no_finer_ids(ends, found)
    return ends


def _may_be_ends(first: Column, second: Column) -> bool:
    is_numbering = first.is_running_number or ROW_NUMBER.fullmatch(first.key) or first.is_time
    return first.is_of_a_kind_with(second) and not is_numbering and len(first.distinct) + len(second.distinct) > 2


def _check_no_finer_ids(ends: Ends, others: dict[Twins, Ends]) -> None:
    """Ask if other paired columns tell vertices apart that these do not, as cities do within countries."""
    for twins, finer in others.items():
        may_be_ids = finer[0].kind == "text" or twins.sound_like_ids or ends[0].equal_rows(ends[1]) > 0
        if may_be_ids and determines(finer, ends) and not determines(ends, finer):
            raise doubt(finer, ends, spanning=True)
