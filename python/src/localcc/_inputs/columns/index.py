"""Whether a two-level index holds the ids, as recordlinkage has them, or two of the columns do."""

from __future__ import annotations

from .contents import Column, Table, determines
from .names import find_twins, usual_ends


def index_holds_the_ids(table: Table, weight: object) -> bool:
    """The table's first two columns are the levels of the index."""
    first, second, *columns = (Column(table, position) for position in range(len(table.names)))
    names = [column.name for column in columns]
    if usual_ends([first.name, second.name]) or any(t.sound_like_ids for t in find_twins([first.name, second.name])):
        return True
    if usual_ends(names):
        return False
    able = [column for column in columns if column.may_be_id and column.name != weight]
    twins = [[columns[i] for i in pair.positions] for pair in find_twins(names)]
    ends = next((pair for pair in twins if pair[0] in able and pair[1] in able), None) or able[:2]
    if len(ends) < 2 or not _lists_pairs(*ends):
        return True
    has_repeats = len(first.distinct | second.distinct) < 2 * len(first.values)
    if has_repeats and determines((first, second), ends):  # the columns describe the index's records
        return True
    return ends not in twins and ends[0].kind != "text" and first.is_of_a_kind_with(second)


def _lists_pairs(u: Column, v: Column) -> bool:
    """Features that compare two records take a few small values, so their pairs repeat or have equal ends."""
    if not u.is_of_a_kind_with(v) or u.kind == "whole float" or u.distinct | v.distinct <= {0, 1}:
        return False
    return u.distinct_pairs(v) > 0.5
