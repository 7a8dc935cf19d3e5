"""Pajek's networks."""

from __future__ import annotations

import re

import numpy as np

from localcc._core.names import name_array
from localcc._core.types import Array, Floats
from localcc._core.vertices import Vertices
from localcc._inputs.entries import Entries, listed_entries
from localcc._inputs.networks import bipartite_entries

from .cells import WHITESPACE, split_cells
from .numbered import from_one, numbered_pairs, one_sided
from .options import Options
from .tables import blank_comments


def _names(section: str, n: int) -> Array:
    labels: list[object] = list(range(1, n + 1))
    for line in filter(str.strip, section.split("\n")):
        words = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
        if not re.fullmatch(r"[0-9]+", words[0]) or not 1 <= int(words[0]) <= n:
            raise ValueError(f"the vertex line {line!r:.60} does not start with a number in 1..{n}")
        labels[int(words[0]) - 1] = words[1] if len(words) > 1 else int(words[0])
    return name_array(labels) if len(set(labels)) == n else np.arange(1, n + 1)


def _matrix_rows(section: str, n: int, first_mode: int, options: Options) -> Floats:
    """Rows of two vertices and a weight. A two-mode network's matrix has the first mode against the second."""
    cells = split_cells(section, WHITESPACE, options)
    shift = first_mode if len(cells) != n else 0
    rows, columns = shift or n, n - shift
    if len(cells) != rows or (cells.widths != columns).any():
        raise ValueError(f"its *Matrix is not {rows} x {columns}")
    matrix = cells.weights(slice(columns), options)
    u, v = matrix.nonzero()
    return np.column_stack([u, v + shift, np.ones(len(u)) if options.weight is False else matrix[u, v]])


def _listed_rows(section: str, is_adjacency_list: bool, n: int, options: Options) -> Floats:
    if is_adjacency_list:
        section = "\n".join(f"{row[0]} {v}" for row in map(str.split, section.split("\n")) for v in row[1:])
    without_weight = r"(?m)^([ \t]*\S+[ \t]+\S+)(?:[ \t]+(?!(?i:nan?|inf)\b)[^\W\d].*)?[ \t]*$"
    cells = split_cells(re.sub(without_weight, r"\1 1", section), WHITESPACE, options)
    pairs, weights = numbered_pairs(cells, (n, n), options)
    return np.column_stack([pairs, np.ones(len(pairs)) if weights is None else weights])


def read_pajek(text: str, options: Options) -> Entries:
    text = blank_comments(text, "%|#")
    marks = list(re.finditer(r"(?m)^[ \t]*\*(\w+)(.*)$", text))
    sizes = re.search(r"(?im)^[ \t]*\*vertices[ \t]+([0-9]+)(?:[ \t]+([0-9]+))?", text)
    if not sizes:
        raise ValueError("it has no line such as '*Vertices 10'")
    n, first_mode = int(sizes[1]), int(sizes[2] or 0)
    names, edges, arcs = from_one((n, n), False, options).shown, [np.empty((0, 3))], [np.empty((0, 3))]
    for mark, end in zip(marks, [*(later.start() for later in marks[1:]), len(text)], strict=True):
        kind, section = mark[1].lower(), "\n" * text.count("\n", 0, mark.end()) + text[mark.end() : end]
        if kind == "vertices":
            names = _names(section, n)
        elif kind == "matrix":
            arcs.append(_matrix_rows(section, n, first_mode, options))
        elif kind in ("edges", "arcs", "edgeslist", "arcslist"):
            (arcs if kind.startswith("arcs") else edges).append(_listed_rows(section, "list" in kind, n, options))
        elif kind != "network":
            raise ValueError(f"it has a section *{mark[1]}, which is not part of a network; remove it")
    is_two_mode = bool(sizes[2]) and options.bipartite is not False
    directed = any(map(len, arcs)) and not is_two_mode
    reversed_edges = [rows[:, [1, 0, 2]] for rows in edges] if directed else []  # among arcs, an edge goes both ways
    table = np.concatenate([*edges, *reversed_edges, *arcs])
    pairs = table[:, :2].astype(np.int64)
    if is_two_mode:
        return bipartite_entries(names, pairs, table[:, 2], np.arange(n) >= first_mode)
    one_sided(options, "Pajek")
    return listed_entries(Vertices((n, n), False, names), pairs[:, 0], pairs[:, 1], table[:, 2], directed)
