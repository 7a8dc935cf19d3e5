"""CP-Lib's format: the number of vertices, and then one triangle of the matrix, row by row."""

from __future__ import annotations

import re

import numpy as np

from localcc._inputs.entries import Entries, listed_entries

from .cells import cells_of, looks_numeric
from .matrix_table import WIDEST_PAIR_LIST
from .numbered import check_count, from_one, one_sided
from .options import Options
from .tables import blank_comments

_SIZE = re.compile(r"(?:[ \t]*(?:[#%].*)?\n)*[ \t]*([0-9]{1,12})[ \t]*\n")


def _rows(text: str) -> dict[int, list[str]]:
    """The words of each line below the first, by its number."""
    lines = enumerate(map(str.split, blank_comments(text, "#|%").split("\n")), 1)
    return dict([(number, words) for number, words in lines if words][1:])


def is_triangle(text: str) -> bool:
    """A list of pairs may also start with the number of its vertices, but its rows are alike and short."""
    if not (size := _SIZE.match(text[:20_000])):
        return False
    n, rows = int(size[1]), list(_rows(text).values())
    widths = list(map(len, rows))
    if (
        not rows
        or not all(map(looks_numeric, rows[0][:2]))
        or (len(set(widths)) == 1 and 1 < widths[0] <= WIDEST_PAIR_LIST)
    ):
        return False
    tapers = widths[:2] in ([n - 1, n - 2], [n, n - 1]) and n > 3
    return tapers or 2 * sum(widths) in (n * (n - 1), n * (n + 1))


def read_triangle(text: str, options: Options) -> Entries:
    one_sided(options, "CP-Lib")
    if not (size := _SIZE.match(text[:20_000])):
        raise ValueError("a triangle starts with a line that has the number of its vertices")
    n, rows = int(size[1]), _rows(text)
    vertices, widths = from_one((n, n), False, options), list(map(len, rows.values()))
    has_diagonal = 2 * sum(widths) == n * (n + 1)
    check_count(sum(widths), n * (n + 1 if has_diagonal else n - 1) // 2, f"values for {n} vertices")
    cells = cells_of((word for row in rows.values() for word in row), 1, np.repeat(list(rows), widths))
    is_lower = widths == list(range(1, len(widths) + 1))
    u, v = np.tril_indices(n, has_diagonal - 1) if is_lower else np.triu_indices(n, 1 - has_diagonal)
    weights = cells.weights(0, options)
    return listed_entries(vertices, u, v, weights != 0 if options.weight is False else weights)
