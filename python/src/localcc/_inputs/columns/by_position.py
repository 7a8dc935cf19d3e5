"""Finds the ids where the names do not tell: the first two columns that can be ids, unless their values disagree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from .contents import Column, Ends, determines, has_weights_besides
from .doubt import unclear_ends
from .first_column import without_leading_extras
from .names import names_a_vertex


def ends_by_position(columns: Sequence[Column], candidates: Sequence[Column], *, bipartite: bool) -> Ends:
    """Choose among the candidates, which are two or more columns that can be ids."""
    candidates = without_leading_extras(columns, candidates, bipartite=bipartite)
    first, second = candidates[:2]
    if first.overlap(second) > 0:
        return first, second
    ends = _ends_of_two_blocks(columns, first, second)
    if ends is None and not bipartite:
        ends = _ends_that_share_ids(columns, candidates)
    if ends:
        return ends
    if second.position > first.position + 1 and first.kind != second.kind:
        raise unclear_ends((first, second))  # This is more like a table of features, with a key and a label.
    return first, second


def _ends_of_two_blocks(columns: Sequence[Column], first: Column, second: Column) -> Ends | None:
    """The ids of rows such as (id, name, id, name): two blocks of one width, each an id and what describes it."""
    start = first.position
    offset = second.position - start
    for width in range(offset + 1, (len(columns) - start) // 2 + 1):
        left = columns[start : start + width]
        right = columns[start + width : start + 2 * width]
        ends = first, right[0]
        start_alike = all(a.kind == b.kind and not b.looks_like_weights for a, b in zip(left[:2], right, strict=False))
        are_named = all(names_a_vertex(end.name) for end in ends)
        has_evidence = first.kind != second.kind or first.overlap(right[0]) > 0 or are_named
        if start_alike and has_evidence and determines(ends, (second, right[offset])):
            return ends
    return None


# Ids come early in a row. Columns after this many share values only by chance.
_EARLY_COLUMNS = 4


def _ends_that_share_ids(columns: Sequence[Column], candidates: Sequence[Column]) -> Ends | None:
    """Two columns that have ids in common, where the first two candidates have none."""
    first, second = candidates[:2]
    for u, v in combinations(candidates[:_EARLY_COLUMNS], 2):
        # A column may mostly repeat one of the first two, as the winner of a game repeats one of its players.
        is_a_copy = first.equal_share(v) + second.equal_share(v) > 0.5
        if u.kind != v.kind or u.overlap(v) == 0 or is_a_copy or v.looks_like_weights or v.is_time:
            continue
        if u.kind == "text" and all(column.kind != "text" for column in (first, second) if column not in (u, v)):
            return u, v
        if u.kind == "text" or (has_weights_besides(columns, u, v) and u.is_as_varied_as(v) and v.is_as_varied_as(u)):
            raise unclear_ends((u, v), (first, second))
    return None
