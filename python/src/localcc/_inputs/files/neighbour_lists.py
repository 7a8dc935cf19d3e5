"""Formats that list a vertex and then its neighbours: SIF, networkx's adjacency lists and LGL."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from localcc._inputs.edges import edge_entries
from localcc._inputs.entries import Entries

from .cells import WHITESPACE, cells_of, looks_numeric
from .options import Options
from .pair_table import typed_ids


class _Row(NamedTuple):
    """A pair, or a vertex alone as a loop."""

    line: int
    source: str
    target: str
    weight: str = "1"


def _lines(text: str, delimiter: str, comment: str) -> Iterator[tuple[int, list[str]]]:
    separator = None if delimiter == WHITESPACE else delimiter
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not (comment and line.lstrip().startswith(comment)):
            yield number, [word.strip() for word in line.split(separator) if word.strip()]


def _entries(rows: list[_Row], options: Options) -> Entries:
    if not rows:
        raise ValueError("it holds no pairs")
    cells = cells_of((word for row in rows for word in row[1:]), 3, np.array([row.line for row in rows]))
    if options.bipartite:
        cells = cells.rows([row.weight != "" for row in rows])
    ids, is_pair = typed_ids(cells.words, cells.codes[:, :2]), cells.codes[:, 2] > 0
    weights = np.zeros(len(cells))
    weights[is_pair] = 1 if options.weight is False else cells.rows(is_pair).weights(2, options)
    return edge_entries(ids[:, 0], ids[:, 1], weights, bool(options.bipartite))


def _alone(line: int, vertex: str) -> _Row:
    return _Row(line, vertex, vertex, "")


def read_sif(text: str, options: Options) -> Entries:
    """A vertex, a relation and its targets. Only a file with tabs can have spaces in its names."""
    delimiter = options.delimiter or ("\t" if "\t" in text else WHITESPACE)
    rows = []
    for line, words in _lines(text, delimiter, _comment(options, "# ")):
        if len(words) in (0, 2):
            raise ValueError(f"line {line} must have a vertex alone, or a vertex, a relation and its targets")
        rows += [_Row(line, words[0], target, words[1]) for target in words[2:]] or [_alone(line, words[0])]
    if not all(looks_numeric(row.weight) for row in rows if row.weight):  # relations such as 1 and -1 are weights
        rows = [row._replace(weight="1") if row.weight else row for row in rows]
    return _entries(rows, options)


def _comment(options: Options, usual: str) -> str:
    return usual if options.comment is None else options.comment


def read_adjlist(text: str, options: Options) -> Entries:
    if "}\n" in text:
        raise ValueError("it is a multiline adjacency list, which we do not read; save it as GraphML")
    rows = []
    for line, words in _lines(text, options.delimiter or WHITESPACE, _comment(options, "#")):
        rows += [_Row(line, words[0], target) for target in words[1:]] or [_alone(line, word) for word in words]
    return _entries(rows, options)


def read_lgl(text: str, options: Options) -> Entries:
    rows, source = [], None
    for line, words in _lines(text.replace("#", "# "), WHITESPACE, ""):
        if len(words) == 2 and words[0] == "#":
            rows.append(_alone(line, source := words[1]))
        elif source is None or len(words) > 2:
            raise ValueError(f"line {line} must be '# vertex', or below that a neighbour and any weight")
        else:
            rows.append(_Row(line, source, *words))
    return _entries(rows, options)
