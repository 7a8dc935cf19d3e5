"""The command line's side files: a value for each vertex, or pairs of vertices."""

from __future__ import annotations

from typing import Any

from localcc._inputs.graph import Graph

from .cells import guess_delimiter, split_cells
from .options import Options
from .source import decode, load
from .tables import blank_comments

_NUMBERS = ("tolerances", "vertex_weights", "sizes")
_MAY_BE_BLANK = ("groups", "init")
_MAY_BE_WIDER = ("groups", "sizes")  # a table of all records may name more than the graph's, if it names all of those


def read_by_vertex(path: str, option: str, graph: Graph, encoding: str | None) -> Any:
    """The contents of a file, as the library's option of that name takes them.

    A row is a vertex and a value, or two vertices. The vertex may follow "row" or
    "column", and one whose id spans columns takes as many. A first row that names no vertex is a header.
    """
    try:
        text = blank_comments(decode(load(path, None), encoding), "# ")
        cells = split_cells(text, guess_delimiter(text), Options())
        known = {str(name): name for name in graph.names}
        known = {f"'{spelt}": name for spelt, name in known.items()} | known  # as the output guards them
        spanning = {tuple(map(str, name)): name for name in graph.names if isinstance(name, tuple)}
        span = len(next(iter(spanning), "1"))

        def take_vertex(words: list[str]) -> Any:
            if span > 1 and not (words and words[0] in known):  # the output has such an id in one field
                parts, words[:span] = tuple(words[:span]), []
                return spanning.get(parts)
            side = words.pop(0) if graph.bipartite and len(words) > 1 and words[0] in ("row", "column") else None
            name = known.get(words.pop(0)) if words else None
            return name if side is None or name is None else (side, name)

        rows, strangers = [], []
        for index in range(len(cells)):
            words = cells.row(index)
            vertex = take_vertex(words)
            if index == 0 and vertex is None and not any(word in known for word in words) and len(cells) > 1:
                continue
            if vertex is None and option in _MAY_BE_WIDER:
                strangers.append(index)
                continue
            value = take_vertex(words) if option.endswith("link") else words[0] if words else None
            if vertex is not None and not value and option in _MAY_BE_BLANK:
                value = None
            elif vertex is None or value is None:
                raise cells.fault(index, "names no vertex of the graph, or lacks its second field")
            if option in _NUMBERS:
                column = int(cells.widths[index]) - len(words)
                value = float("inf") if value == "inf" else cells.rows([index]).numbers(column, None)[0]
            rows.append((vertex, value))
        if not rows and not strangers and option in (*_MAY_BE_BLANK, *_MAY_BE_WIDER):
            raise ValueError("it has no rows")
        if strangers and len(dict(rows)) < graph.n_vertices:
            raise cells.fault(strangers[0], "names no vertex of the graph")
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return rows if option.endswith("link") else dict(rows)
