"""Decides whether the first column that could be an id is one, or an extra: a row number, a key, a time or a label.

Three such columns have two readings, (source, target, extra) and (extra, source, target). The first is the default,
and is also how a list of pairs with whole-number weights looks, so the second needs evidence.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from .contents import Column, has_weights_besides
from .doubt import unclear_ends
from .names import names_a_vertex, names_an_id, names_row_numbers

_Verdict = Literal["id", "extra", "unclear"]

# A pattern in this many rows is no accident, whereas a few pairs written by hand often start 0, 1, 2.
_ENOUGH_ROWS = 8
# Where each vertex is listed with its parent or its nearest neighbour, about half of the ids are in both columns.
# An overlap of half that is still taken for such a tree.
_TREE_OVERLAP = 0.25
# In most graphs, most vertices occur both as a source and as a target.
_GRAPH_OVERLAP = 0.5
# Two columns of ids make few loops and repeated pairs, whereas a column of ids and one of small weights make many.
_LEAST_DISTINCT_PAIR_SHARE = 0.95


def without_leading_extras(
    columns: Sequence[Column], candidates: Sequence[Column], *, bipartite: bool
) -> Sequence[Column]:
    """The candidates from the first one that is an id. At least two remain."""
    while len(candidates) > 2:
        first, second, third = candidates[:3]
        verdict = _Evidence(columns, first, second, third).judge_first(bipartite=bipartite)
        if verdict == "unclear":
            raise unclear_ends((second, third), (first, second))
        if verdict == "id":
            break
        candidates = candidates[1:]
    return candidates


class _Evidence:
    """What three candidates say for each reading. "Earlier" means the first two of them, and "later" the last two."""

    def __init__(self, columns: Sequence[Column], first: Column, second: Column, third: Column) -> None:
        self.first, self.second, self.third = first, second, third
        self.earlier_overlap = first.overlap(second)
        self.later_overlap = second.overlap(third)
        self.later_name_vertices = names_a_vertex(second.name) and names_a_vertex(third.name)
        self.has_header = isinstance(third.name, str)
        self.third_is_no_weight = third.kind == "text" or has_weights_besides(columns, first, second, third)

    def judge_first(self, *, bipartite: bool) -> _Verdict:
        first, second, third = self.first, self.second, self.third
        if third.looks_like_weights or third.has_negatives or third.is_time:
            return "id"
        if second.kind != third.kind and not self.later_name_vertices:
            return "id"
        if names_a_vertex(first.name) and first.key != "id" and not first.never_repeats:
            return "id"
        if first.is_running_number or (names_row_numbers(first.name) and (first.is_numeric or first.never_repeats)):
            return self._judge_row_number()
        if names_a_vertex(first.name):
            # It may still be the key of the row, as review_id is before user_id and shop_id.
            may_be_key = self.later_name_vertices and names_an_id(first.name) and self.earlier_overlap == 0
            return "unclear" if may_be_key else "id"
        if first.is_time:
            return "extra"
        return self._judge_label(bipartite=bipartite)

    def _judge_row_number(self) -> _Verdict:
        """The first column seems to number the rows. The sources of a path do too, as do the children in a tree."""
        first, second, third = self.first, self.second, self.third
        is_path = second.is_running_number and self.earlier_overlap > 0 and not third.is_running_number
        is_tree = self.earlier_overlap > max(self.later_overlap, _TREE_OVERLAP)
        if self.later_name_vertices:
            return "unclear" if is_path or (is_tree and names_a_vertex(first.name)) else "extra"
        third_is_varied = third.is_as_varied_as(second)
        may_be_row_id = first.key == "id" and third_is_varied
        if names_a_vertex(first.name) and names_a_vertex(second.name) and not may_be_row_id:
            return "id"
        if third.kind == "text":
            return "extra"
        if self.third_is_no_weight:
            later_may_be_ends = third_is_varied or self.later_overlap >= self.earlier_overlap
            return "extra" if later_may_be_ends and not is_path else "unclear"

        # The third column may be the weight, so it counts as an id only if its values behave like ids.
        if is_path or not third_is_varied or second.distinct_pair_share(third) <= _LEAST_DISTINCT_PAIR_SHARE:
            return "id"
        only_later_overlap = self.earlier_overlap == 0 and self.later_overlap > 0
        if only_later_overlap or (len(first.values) >= _ENOUGH_ROWS and not is_tree):
            return "extra" if self.has_header and self.later_overlap > self.earlier_overlap else "unclear"
        is_named_as_key = names_row_numbers(first.name) or first.key == "id"
        earlier_are_unlike_ends = self.earlier_overlap == 0 or first.equal_share(second) > 0
        return "unclear" if self.has_header and (is_named_as_key or earlier_are_unlike_ends) else "id"

    def _judge_label(self, *, bipartite: bool) -> _Verdict:
        """The name of the first column says nothing. It may label the row, as a key or the name of a batch does."""
        first, second, third = self.first, self.second, self.third
        is_constant = len(first.distinct) == 1
        is_label = len(first.values) > 2 and (is_constant or first.never_repeats)
        if self.later_name_vertices:
            if self.later_overlap > self.earlier_overlap or (self.earlier_overlap == 0 and is_label):
                return "extra"
            return "unclear" if self.earlier_overlap < _TREE_OVERLAP else "id"
        if bipartite:  # The two ends need not share values or a type, so the rules below do not apply.
            return "id"
        if not first.is_same_type_as(second):
            if third.kind == "text" and self.later_overlap > 0:
                return "extra"
            if is_label:
                return "unclear" if self.third_is_no_weight or self.has_header or self.later_overlap > 0 else "id"
        later_overlap_is_high = self.later_overlap > max(2 * self.earlier_overlap, _GRAPH_OVERLAP)
        later_are_a_graph = len(first.values) >= _ENOUGH_ROWS and later_overlap_is_high
        is_key = first.never_repeats and self.later_overlap > self.earlier_overlap
        is_batch = is_constant and self.earlier_overlap == 0
        may_be_extra = later_are_a_graph or (self.third_is_no_weight and (is_key or is_batch))
        return "unclear" if may_be_extra and second.is_as_varied_as(third) and third.is_as_varied_as(second) else "id"
