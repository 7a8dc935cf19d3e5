"""Decides whether a two-level index holds the ids, as it does in recordlinkage, or two of the columns do."""

from __future__ import annotations

from .contents import Column, Table, determines
from .header import paired_names, usual_ends


def index_holds_the_ids(table: Table, weight: object) -> bool:
    """The table's first two columns are the levels of the index. `weight` is the column that the user named as such."""
    first, second, *columns = (Column(table, position) for position in range(len(table.names)))
    level_names = table.names[:2]
    column_names = table.names[2:]
    if usual_ends(level_names) or any(pair.sound_like_ids for pair in paired_names(level_names)):
        return True
    if usual_ends(column_names):
        return False
    # The index competes with the two columns that would be the ends without it.
    candidates = [column for column in columns if column.may_be_id and column.name != weight]
    paired = [[columns[position] for position in pair.positions] for pair in paired_names(column_names)]
    rivals = next((pair for pair in paired if pair[0] in candidates and pair[1] in candidates), candidates[:2])
    if len(rivals) < 2 or not _look_like_pairs(*rivals):
        return True
    ids_recur = len(first.distinct | second.distinct) < 2 * len(first.values)
    if ids_recur and determines((first, second), rivals):  # The columns only describe the records of the index.
        return True
    return rivals not in paired and rivals[0].kind != "text" and first.is_same_type_as(second)


def _look_like_pairs(u: Column, v: Column) -> bool:
    """Tell ids from features that compare two records. Those take few values, so most rows are repeats or loops."""
    if not u.is_same_type_as(v) or u.kind == "whole float" or u.distinct | v.distinct <= {0, 1}:
        return False
    return u.distinct_pair_share(v) > 0.5
