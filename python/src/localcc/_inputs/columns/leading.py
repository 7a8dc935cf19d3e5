"""The ids of a table without telling names: the first two columns that can be ids, unless the contents object."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from .contents import Column, determines
from .doubt import Ends, doubt
from .names import ROW_NUMBER, names_a_vertex, names_an_id

# A few pairs written by hand often start 0, 1, 2. So many rows that do are no accident.
_LONG_RUN = 8
# Where each vertex is listed with its parent or its nearest neighbour, about half of them are someone's parent.
_TREE_OVERLAP = 0.25
# In most graphs, most vertices are at both ends of some pair.
_GRAPH_OVERLAP = 0.5
# A list of pairs has few loops and repeats, and a column of ids beside one of small weights has many.
_SIMPLE_SHARE = 0.95
# Ids come early. Later columns share values by chance.
_EARLY_COLUMNS = 4


def leading_ends(columns: Sequence[Column], able: Sequence[Column], bipartite: bool) -> Ends:
    while len(able) > 2 and _Three(columns, *able[:3]).first_is_no_id(bipartite):
        able = able[1:]
    first, second = able[:2]
    if first.overlap(second) > 0:
        return first, second
    found = _in_two_blocks(columns, first, second) or (None if bipartite else _sharing_ids(columns, able))
    if found is None and second.position > first.position + 1 and first.kind != second.kind:
        raise doubt((first, second))  # more like a table of features, with a key and a label
    return found or (first, second)


def _has_weights_besides(columns: Sequence[Column], *others: Column) -> bool:
    return any(column.looks_like_weights for column in columns if column not in others)


def _is_as_varied(column: Column, ids: Column) -> bool:
    """Counts and ratings take a few values, and the two ends of the pairs about as many as each other."""
    return len(column.distinct) > 2 and 2 * len(column.distinct) >= len(ids.distinct)


def _are_equally_varied(u: Column, v: Column) -> bool:
    return _is_as_varied(u, v) and _is_as_varied(v, u)


class _Three:
    """Three columns that can be ids: two ends and something more, or something more and two ends."""

    def __init__(self, columns: Sequence[Column], first: Column, second: Column, third: Column) -> None:
        self.first, self.second, self.third = first, second, third
        self.before, self.after = first.overlap(second), second.overlap(third)
        self.later_are_named = names_a_vertex(second.name) and names_a_vertex(third.name)
        self.first_is_named_a_key = bool(ROW_NUMBER.fullmatch(first.key))
        self.has_header = isinstance(third.name, str)
        # Otherwise the third may well be the weight.
        self.third_is_spare = third.kind == "text" or _has_weights_besides(columns, first, second, third)

    def first_is_no_id(self, bipartite: bool) -> bool:
        first, second, third = self.first, self.second, self.third
        if third.looks_like_weights or third.has_negatives or third.is_time:
            return False
        if second.kind != third.kind and not self.later_are_named:
            return False
        if names_a_vertex(first.name) and first.key != "id" and not first.never_repeats:
            return False
        if first.is_running_number or (self.first_is_named_a_key and (first.is_numeric or first.never_repeats)):
            return self._counts_the_rows()
        if names_a_vertex(first.name):  # such as review_id before user_id and shop_id
            return self._ask_if(self.later_are_named and names_an_id(first.name) and self.before == 0)
        return first.is_time or self._describes_the_pair(bipartite)

    def _ask_if(self, is_doubtful: bool) -> bool:
        if is_doubtful:
            raise doubt((self.second, self.third), (self.first, self.second))
        return False

    def _counts_the_rows(self) -> bool:
        """A running number is no id, unless the pairs are a path, or give each vertex its parent."""
        first, second, third = self.first, self.second, self.third
        is_path = second.is_running_number and self.before > 0 and not third.is_running_number
        is_tree = self.before > max(self.after, _TREE_OVERLAP)
        if self.later_are_named:
            return not (is_path or (is_tree and names_a_vertex(first.name))) or self._ask_if(True)
        may_be_row_id = first.key == "id" and _is_as_varied(third, second)
        if names_a_vertex(first.name) and names_a_vertex(second.name) and not may_be_row_id:
            return False
        if third.kind == "text":
            return True
        if self.third_is_spare:
            return (not is_path and (_is_as_varied(third, second) or self.after >= self.before)) or self._ask_if(True)
        is_unlike_a_tree = (len(first.values) >= _LONG_RUN and not is_tree) or self.before == 0 < self.after
        may_be_ids = not is_path and _is_as_varied(third, second) and second.distinct_pairs(third) > _SIMPLE_SHARE
        if may_be_ids and self.has_header and is_unlike_a_tree and self.after > self.before:
            return True
        is_suspect = self.first_is_named_a_key or first.key == "id" or self.before == 0 or first.equal_rows(second) > 0
        return self._ask_if(may_be_ids and (is_unlike_a_tree or (self.has_header and is_suspect)))

    def _describes_the_pair(self, bipartite: bool) -> bool:
        """As a key of the rows, the name of a batch or a count does."""
        first, second, third = self.first, self.second, self.third
        is_other_kind = not first.is_of_a_kind_with(second)
        is_label = len(first.values) > 2 and (len(first.distinct) == 1 or first.never_repeats)
        if self.later_are_named:
            return (
                self.after > self.before or (self.before == 0 and is_label) or self._ask_if(self.before < _TREE_OVERLAP)
            )
        if bipartite:
            return False
        if is_other_kind and third.kind == "text" and self.after > 0:
            return True
        if is_other_kind and is_label:
            return self._ask_if(self.third_is_spare or self.has_header or self.after > 0)
        is_graph = len(first.values) >= _LONG_RUN and self.after > max(2 * self.before, _GRAPH_OVERLAP)
        is_keyed = first.never_repeats and self.after > self.before
        is_batch = len(first.distinct) == 1 and self.before == 0
        return self._ask_if(
            (is_graph or (self.third_is_spare and (is_keyed or is_batch))) and _are_equally_varied(second, third)
        )


def _in_two_blocks(columns: Sequence[Column], first: Column, second: Column) -> Ends | None:
    """Rows such as (id, name, id, name), where each id is followed by what describes it."""
    start = first.position
    for width in range(second.position - start + 1, (len(columns) - start) // 2 + 1):
        left, right = columns[start : start + width], columns[start + width : start + 2 * width]
        ends = first, right[0]
        is_alike = all(a.kind == b.kind and not b.looks_like_weights for a, b in zip(left[:2], right, strict=False))
        are_named = all(names_a_vertex(end.name) for end in ends)
        is_evident = first.kind != second.kind or first.overlap(right[0]) > 0 or are_named
        if is_alike and is_evident and determines(ends, (second, right[second.position - start])):
            return ends
    return None


def _sharing_ids(columns: Sequence[Column], able: Sequence[Column]) -> Ends | None:
    """Two columns that have ids in common, where the first two have none."""
    for u, v in combinations(able[:_EARLY_COLUMNS], 2):
        is_a_copy = able[0].equal_rows(v) + able[1].equal_rows(v) > 0.5  # such as the winner of a game
        if u.kind != v.kind or u.overlap(v) == 0 or is_a_copy or v.looks_like_weights or v.is_time:
            continue
        if u.kind == "text" and all(column.kind != "text" for column in able[:2] if column not in (u, v)):
            return u, v
        if u.kind == "text" or (_has_weights_besides(columns, u, v) and _are_equally_varied(u, v)):
            raise doubt((u, v), (able[0], able[1]))
    return None
