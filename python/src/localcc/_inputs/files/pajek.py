"""Reads Pajek's networks, which have sections such as *Vertices, *Edges, *Arcs and *Matrix.

Pajek calls a bipartite graph a two-mode network. Its header "*Vertices n k" makes the first k vertices one mode.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from localcc._core.names import name_array
from localcc._core.types import Array, Floats
from localcc._core.vertices import Vertices
from localcc._inputs.entries import Entries, listed_entries
from localcc._inputs.networks import bipartite_entries

from .cells import split_cells
from .delimiters import WHITESPACE
from .numbered import numbered_pairs, numbered_vertices, refuse_bipartite
from .options import Options
from .text import blank_comments


def _names(section: str, n: int) -> Array:
    """The labels of the vertices if they tell all of them apart, and otherwise their numbers."""
    labels: list[object] = list(range(1, n + 1))
    for line in filter(str.strip, section.split("\n")):
        words = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
        if not re.fullmatch(r"[0-9]+", words[0]) or not 1 <= int(words[0]) <= n:
            raise ValueError(f"the vertex line {line!r:.60} does not start with a number in 1..{n}")
        labels[int(words[0]) - 1] = words[1] if len(words) > 1 else int(words[0])
    return name_array(labels) if len(set(labels)) == n else np.arange(1, n + 1)


def _matrix_rows(section: str, n: int, options: Options, *, n_first_mode: int) -> Floats:
    """Rows of two vertices and a weight. A two-mode network's matrix may have only the first mode as its rows."""
    cells = split_cells(section, WHITESPACE, memory_limit=options.memory_limit)
    first_column_vertex = n_first_mode if len(cells) != n else 0
    rows = first_column_vertex or n
    columns = n - first_column_vertex
    if len(cells) != rows or (cells.widths != columns).any():
        raise ValueError(f"its *Matrix is not {rows} x {columns}")
    matrix = cells.weights(slice(columns), options)
    u, v = matrix.nonzero()
    weights = np.ones(len(u)) if options.weight is False else matrix[u, v]
    return np.column_stack([u, v + first_column_vertex, weights])


# Two vertices, followed by nothing or by drawing attributes such as "c Blue". NA, NaN and Inf count as weights.
_LINE_WITHOUT_WEIGHT = re.compile(r"(?m)^([ \t]*\S+[ \t]+\S+)(?:[ \t]+(?!(?i:nan?|inf)\b)[^\W\d].*)?[ \t]*$")


def _listed_rows(section: str, n: int, options: Options, *, is_adjacency_list: bool) -> Floats:
    """Rows of two vertices and a weight, which is 1 where the file gives none."""
    if is_adjacency_list:
        section = "\n".join(f"{row[0]} {v}" for row in map(str.split, section.split("\n")) for v in row[1:])
    cells = split_cells(_LINE_WITHOUT_WEIGHT.sub(r"\1 1", section), WHITESPACE, memory_limit=options.memory_limit)
    pairs, weights = numbered_pairs(cells, (n, n), options)
    return np.column_stack([pairs, np.ones(len(pairs)) if weights is None else weights])


def _sections(text: str) -> Iterator[tuple[str, str]]:
    """The title and the text of each section. Empty lines before the text keep its line numbers right."""
    headings = list(re.finditer(r"(?m)^[ \t]*\*(\w+).*$", text))
    ends = [*(heading.start() for heading in headings[1:]), len(text)]
    for heading, end in zip(headings, ends, strict=True):
        yield heading[1], "\n" * text.count("\n", 0, heading.end()) + text[heading.end() : end]


def read_pajek(text: str, options: Options) -> Entries:
    text = blank_comments(text, "%|#")
    sizes = re.search(r"(?im)^[ \t]*\*vertices[ \t]+([0-9]+)(?:[ \t]+([0-9]+))?", text)
    if not sizes:
        raise ValueError("it has no line such as '*Vertices 10'")
    n = int(sizes[1])
    n_first_mode = int(sizes[2] or 0)
    names = numbered_vertices((n, n), options, bipartite=False).shown
    edges = [np.empty((0, 3))]
    arcs = [np.empty((0, 3))]
    for title, section in _sections(text):
        kind = title.lower()
        if kind == "vertices":
            names = _names(section, n)
        elif kind == "matrix":
            arcs.append(_matrix_rows(section, n, options, n_first_mode=n_first_mode))
        elif kind in ("edges", "edgeslist"):
            edges.append(_listed_rows(section, n, options, is_adjacency_list=kind == "edgeslist"))
        elif kind in ("arcs", "arcslist"):
            arcs.append(_listed_rows(section, n, options, is_adjacency_list=kind == "arcslist"))
        elif kind != "network":
            raise ValueError(f"it has a section *{title}, which is not part of a network; remove it")
    is_two_mode = bool(sizes[2]) and options.bipartite is not False
    directed = any(map(len, arcs)) and not is_two_mode
    reversed_edges = [rows[:, [1, 0, 2]] for rows in edges] if directed else []  # Among arcs, an edge goes both ways.
    table = np.concatenate([*edges, *reversed_edges, *arcs])
    pairs = table[:, :2].astype(np.int64)
    weights = table[:, 2]
    if is_two_mode:
        return bipartite_entries(names, pairs, weights, is_column=np.arange(n) >= n_first_mode)
    refuse_bipartite(options, "Pajek")
    vertices = Vertices((n, n), bipartite=False, names=names)
    return listed_entries(vertices, pairs[:, 0], pairs[:, 1], weights, directed=directed)
