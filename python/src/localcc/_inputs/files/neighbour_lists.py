"""Reads the formats that list a vertex and then its neighbours: SIF, networkx's adjacency lists and LGL."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from localcc._inputs.edges import edge_entries
from localcc._inputs.entries import Entries

from .cells import cells_of
from .delimiters import WHITESPACE
from .numerals import looks_numeric
from .options import Options


class _Row(NamedTuple):
    """A pair and its weight, as text."""

    line: int
    source: str
    target: str
    weight: str = "1"


def _lone_vertex(line: int, vertex: str) -> _Row:
    """A row that only says that a vertex exists: a loop without a weight."""
    return _Row(line, vertex, vertex, weight="")


def _lines(text: str, *, delimiter: str, comment: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line that is neither empty nor a comment."""
    separator = None if delimiter == WHITESPACE else delimiter
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not (comment and line.lstrip().startswith(comment)):
            yield number, [word.strip() for word in line.split(separator) if word.strip()]


def _entries(rows: list[_Row], options: Options) -> Entries:
    if not rows:
        raise ValueError("it holds no pairs")
    cells = cells_of((word for row in rows for word in row[1:]), width=3, lines=np.array([row.line for row in rows]))
    if options.bipartite:  # A lone vertex could be on either side, so it is left out.
        cells = cells.rows([row.weight != "" for row in rows])
    ids = cells.ids(slice(2))
    is_pair = cells.codes[:, 2] > 0
    weights = np.zeros(len(cells))
    weights[is_pair] = 1 if options.weight is False else cells.rows(is_pair).weights(2, options)
    return edge_entries(ids[:, 0], ids[:, 1], weights, bipartite=bool(options.bipartite))


def read_sif(text: str, options: Options) -> Entries:
    """Each line has a vertex, a relation and its targets. Only a file with tabs can have spaces in its names."""
    delimiter = options.delimiter or ("\t" if "\t" in text else WHITESPACE)
    comment = "# " if options.comment is None else options.comment
    rows = []
    for line, words in _lines(text, delimiter=delimiter, comment=comment):
        if len(words) in (0, 2):
            raise ValueError(f"line {line} must have a vertex alone, or a vertex, a relation and its targets")
        rows += [_Row(line, words[0], target, words[1]) for target in words[2:]] or [_lone_vertex(line, words[0])]
    relations_are_weights = all(looks_numeric(row.weight) for row in rows if row.weight)
    if not relations_are_weights:
        rows = [row._replace(weight="1") if row.weight else row for row in rows]
    return _entries(rows, options)


def read_adjlist(text: str, options: Options) -> Entries:
    """Each line has a vertex and its neighbours."""
    if "}\n" in text:
        raise ValueError("it is a multiline adjacency list, which we do not read; save it as GraphML")
    comment = "#" if options.comment is None else options.comment
    rows = []
    for line, words in _lines(text, delimiter=options.delimiter or WHITESPACE, comment=comment):
        rows += [_Row(line, words[0], target) for target in words[1:]] or [_lone_vertex(line, word) for word in words]
    return _entries(rows, options)


def read_lgl(text: str, options: Options) -> Entries:
    """A line "# vertex" is followed by a line for each neighbour, which may have a weight."""
    rows = []
    source = None
    for line, words in _lines(text.replace("#", "# "), delimiter=WHITESPACE, comment=""):
        if len(words) == 2 and words[0] == "#":
            source = words[1]
            rows.append(_lone_vertex(line, source))
        elif source is None or len(words) > 2:
            raise ValueError(f"line {line} must be '# vertex', or below that a neighbour and any weight")
        else:
            rows.append(_Row(line, source, *words))
    return _entries(rows, options)
