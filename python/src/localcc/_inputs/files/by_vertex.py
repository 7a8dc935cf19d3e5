"""Reads the files in which the command line takes a value for each vertex, or pairs of vertices."""

from __future__ import annotations

import math
from typing import Any

from localcc._inputs.graph import Graph

from .cells import Cells, split_cells
from .delimiters import guess_delimiter
from .source import load
from .text import blank_comments, decode

_NUMERIC_OPTIONS = ("tolerances", "vertex_weights", "sizes")
# These options allow a vertex without a value.
_MAY_LACK_VALUES = ("groups", "init")
# The file of these options may also list vertices that the graph lacks, provided that it lists all that the graph has.
_MAY_LIST_MORE = ("groups", "sizes")


def read_by_vertex(path: str, option: str, graph: Graph, encoding: str | None) -> Any:
    """The contents of a file, as the library's option of that name takes them: a dict, or a list of pairs.

    A row holds a vertex and a value, or two vertices for must_link and cannot_link. A first row that names no vertex
    is a header.
    """
    try:
        text = blank_comments(decode(load(path, memory_limit=None), encoding), "# ")
        cells = split_cells(text, guess_delimiter(text), memory_limit=None)
        rows = _read_rows(cells, option, graph)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return rows if option.endswith("link") else dict(rows)


class _VertexParser:
    """Finds the vertices of a graph by the way in which a file spells them."""

    def __init__(self, graph: Graph) -> None:
        self.bipartite = graph.bipartite
        plain = {str(name): name for name in graph.names}
        # Our own output puts an apostrophe before a name that a spreadsheet would take for a formula.
        self.by_word = {f"'{word}": name for word, name in plain.items()} | plain
        self.by_parts = {tuple(map(str, name)): name for name in graph.names if isinstance(name, tuple)}
        self.n_parts = len(next(iter(self.by_parts))) if self.by_parts else 1

    def split(self, words: list[str]) -> tuple[Any, list[str]]:
        """The vertex that the words start with, or None if the graph has no such vertex, and the remaining words.

        An id of several parts takes a word for each, or a single word as in our own output. In a bipartite graph,
        "row" or "column" may come before the id.
        """
        if not words:
            return None, []
        if self.n_parts > 1 and words[0] not in self.by_word:
            return self.by_parts.get(tuple(words[: self.n_parts])), words[self.n_parts :]
        if self.bipartite and len(words) > 1 and words[0] in ("row", "column"):
            name = self.by_word.get(words[1])
            vertex = None if name is None else (words[0], name)
            return vertex, words[2:]
        return self.by_word.get(words[0]), words[1:]


def _read_rows(cells: Cells, option: str, graph: Graph) -> list[tuple[Any, Any]]:
    parser = _VertexParser(graph)
    rows = []
    unknown_rows = []
    for row in range(len(cells)):
        vertex, rest = parser.split(cells.row(row))
        if row == 0 and len(cells) > 1 and vertex is None and not any(word in parser.by_word for word in rest):
            continue  # This is the header.
        if vertex is None and option in _MAY_LIST_MORE:
            unknown_rows.append(row)
            continue
        if option.endswith("link"):
            value, _ = parser.split(rest)
        else:
            value = rest[0] if rest else None
        if vertex is None or (value is None and option not in _MAY_LACK_VALUES):
            raise cells.error(row, "names no vertex of the graph, or lacks its second field")
        if option in _MAY_LACK_VALUES:
            value = value or None
        elif option in _NUMERIC_OPTIONS:
            column = int(cells.widths[row]) - len(rest)
            value = math.inf if value == "inf" else cells.rows([row]).numbers(column)[0]
        rows.append((vertex, value))
    if not rows and not unknown_rows and option in (*_MAY_LACK_VALUES, *_MAY_LIST_MORE):
        raise ValueError("it has no rows")
    if unknown_rows and len(dict(rows)) < graph.n_vertices:
        raise cells.error(unknown_rows[0], "names no vertex of the graph")
    return rows
