"""Finds the two columns of ids where the user has not named them: by usual names, paired names, or position."""

from __future__ import annotations

from collections.abc import Sequence

from .by_position import ends_by_position
from .contents import Column, Ends, determines
from .doubt import unclear_ends
from .header import PairedNames, paired_names, usual_ends
from .names import NEVER_AN_ID, is_unnamed, names_row_numbers


def find_ends(columns: Sequence[Column], available: Sequence[Column], *, bipartite: bool) -> Ends:
    """Choose among the available columns, which are those that the user has given no other use."""
    ends = _by_usual_names(columns, available)
    if ends:
        return ends
    candidates = _without_saved_index(columns, [column for column in available if column.may_be_id])
    if len(candidates) < 2:
        return _first_two(columns, available)
    ends = _by_paired_names(columns, candidates)
    if ends:
        return ends
    ends = ends_by_position(columns, candidates, bipartite=bipartite)
    if _are_dotted_ids(available[0], available[1]):
        raise unclear_ends((available[0], available[1]), ends)
    return ends


def _by_usual_names(columns: Sequence[Column], available: Sequence[Column]) -> Ends | None:
    usual = usual_ends([column.name if column in available else "" for column in columns])
    if not usual:
        return None
    source, target = (columns[position] for position in usual)
    sure_ids = [pair.positions for pair in paired_names(source.table.names) if pair.are_surely_ids]
    # Beside id_a and id_b, "source" may say where the row is from, and "target" what a model should learn.
    mean_something_else = sure_ids and not source.is_same_type_as(target) and sure_ids[0] != usual
    return None if mean_something_else else (source, target)


def _without_saved_index(columns: Sequence[Column], candidates: list[Column]) -> list[Column]:
    """Drop the unnamed columns, unless they are needed, or are a saved two-level index that holds the pairs."""
    named = [column for column in candidates if not is_unnamed(column.name)]
    has_two_levels = [column.position for column in candidates[:2] if column not in named] == [0, 1]
    is_index_of_pairs = has_two_levels and not candidates[0].never_repeats and not _paired_candidates(columns, named)
    return candidates if len(named) < 2 or is_index_of_pairs else named


def _are_dotted_ids(first: Column, second: Column) -> bool:
    """Ids such as 2.1 or 0704.0001 look like fractions, but unlike weights they recur in the other column."""
    if not (first.is_numeric and second.is_numeric) or first.key in NEVER_AN_ID or second.key in NEVER_AN_ID:
        return False
    return "fraction" in (first.kind, second.kind) and any(value % 1 for value in first.distinct & second.distinct)


def _first_two(columns: Sequence[Column], available: Sequence[Column]) -> Ends:
    """When fewer than two columns look like ids, take the first two unless one of them clearly holds weights."""
    if len(available) >= 2 and NEVER_AN_ID.isdisjoint(column.key for column in available[:2]):
        first, second = available[:2]
        if "fraction" not in (first.kind, second.kind) or _are_dotted_ids(first, second):
            return first, second
    names = [column.name for column in columns]
    raise ValueError(f"the columns {names} lack a second id; name them with source= and target=")


def _paired_candidates(columns: Sequence[Column], candidates: Sequence[Column]) -> dict[PairedNames, Ends]:
    """The columns with paired names of which both could be ids."""
    found = {}
    for pair in paired_names([column.name for column in columns]):
        u, v = (columns[position] for position in pair.positions)
        if all(end in candidates and not end.is_time for end in (u, v)):
            found[pair] = u, v
    return found


def _by_paired_names(columns: Sequence[Column], candidates: Sequence[Column]) -> Ends | None:
    """The paired columns that sound most like ids. Others describe the two vertices, as name_l and name_r do."""
    readings = _paired_candidates(columns, candidates)
    if not readings:
        return None
    best = min(readings, key=lambda pair: (pair.are_datasets, pair.rank))
    ends = readings[best]
    if best.are_surely_ids:
        return ends
    first, second = candidates[:2]
    paired = {column for reading in readings.values() for column in reading}
    if paired.isdisjoint([first, second]) and _may_be_ends(first, second):
        # Shared values speak for the first two columns, and names that sound like ids speak for the paired ones.
        # It is unclear if both readings have such evidence, or neither has.
        share_ids = first.overlap(second) > 0
        if share_ids == best.sound_like_ids:
            raise unclear_ends((first, second), ends)
        if share_ids:
            return None
    others = {pair: reading for pair, reading in readings.items() if pair != best}
    if not any(pair.are_datasets for pair in others):
        _check_no_finer_ids(ends, others)
    return ends


def _may_be_ends(first: Column, second: Column) -> bool:
    identifies_the_row = first.is_running_number or names_row_numbers(first.name) or first.is_time
    return first.is_same_type_as(second) and not identifies_the_row and len(first.distinct) + len(second.distinct) > 2


def _check_no_finer_ids(ends: Ends, others: dict[PairedNames, Ends]) -> None:
    """Ask if other paired columns tell vertices apart that the ends do not, as cities do within countries."""
    for pair, finer in others.items():
        may_be_ids = finer[0].kind == "text" or pair.sound_like_ids or ends[0].equal_share(ends[1]) > 0
        if may_be_ids and determines(finer, ends) and not determines(ends, finer):
            raise unclear_ends(finer, ends, may_span_columns=True)
