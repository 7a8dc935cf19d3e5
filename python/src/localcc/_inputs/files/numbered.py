"""Formats that number their vertices from 1: PACE, KONECT, Matrix Market and METIS."""

from __future__ import annotations

import io
import re
from dataclasses import replace

import numpy as np

from localcc._backend.memory import check_memory
from localcc._core.types import Array
from localcc._core.vertices import Vertices
from localcc._inputs.edges import edge_entries
from localcc._inputs.entries import Entries, check_vertex_count, listed_entries
from localcc._inputs.matrices import matrix_entries

from .cells import WHITESPACE, Cells, split_cells
from .options import Options
from .tables import blank_comments


def from_one(shape: tuple[int, int], bipartite: bool, options: Options) -> Vertices:
    sizes = shape[: 1 + bipartite]
    check_vertex_count(sum(sizes), options.memory_limit)
    return Vertices(shape, bipartite, np.concatenate([np.arange(1, size + 1) for size in sizes]))


def numbered_pairs(cells: Cells, shape: tuple[int, int], options: Options) -> tuple[Array, Array | None]:
    """Rows of two vertices, counted from 0 here, and their weights if any row has a third field."""
    pairs = cells.numbers([0, 1], ".")
    if (wrong := ((pairs % 1 != 0) | (pairs < 1) | (pairs > shape)).any(axis=1)).any():
        raise cells.fault(wrong.argmax(), f"names a vertex outside 1..{max(shape)}")
    weighted = options.weight is not False and cells.widths.max(initial=0) > 2
    return pairs.astype(np.int64) - 1, cells.weights(2, options) if weighted else None


def one_sided(options: Options, name: str) -> None:
    if options.bipartite:
        raise ValueError(f"this {name} file has no rows and columns, so bipartite=True does not apply")


def check_count(found: int, stated: int, what: str) -> None:
    if found != stated:
        raise ValueError(f"its header states {stated} {what}, but it has {found}; it may be cut short")


def read_pace(text: str, options: Options) -> Entries:
    one_sided(options, "PACE")
    header = re.search(r"(?m)^\s*p\s+\w+\s+([0-9]+)\s+([0-9]+)[ \t]*$", text)
    if not header:
        raise ValueError("it has no line such as 'p cep 10 11' with the numbers of vertices and edges")
    n, m = int(header[1]), int(header[2])
    vertices = from_one((n, n), False, options)
    cells = split_cells(re.sub(r"(?m)^[ea]\b", "", blank_comments(text, r"[cp]\b|#|%")), WHITESPACE, options)
    check_count(len(cells), m, "edges")
    pairs, weights = numbered_pairs(cells, (n, n), options)
    return listed_entries(vertices, pairs[:, 0], pairs[:, 1], weights)


def read_konect(text: str, options: Options) -> Entries:
    bipartite = bool(re.match(r"\s*%\s*bip\b", text) or options.bipartite)
    cells = split_cells(blank_comments(text, "%|#"), WHITESPACE, options)
    directed = bool(re.match(r"\s*%\s*asym\b", text)) and not bipartite
    sizes = re.match(r"\s*%.*\n\s*%[ \t]*([0-9]+)(?:[ \t]+([0-9]+)[ \t]+([0-9]+))?[ \t]*(?:\n|$)", text)
    is_listed_both_ways = sizes and not (directed or bipartite) and len(cells) == 2 * int(sizes[1])
    if sizes and not is_listed_both_ways:
        check_count(len(cells), int(sizes[1]), "edges")
    if sizes and sizes[2]:
        vertices = from_one((int(sizes[2]), int(sizes[3 if bipartite else 2])), bipartite, options)
        pairs, weights = numbered_pairs(cells, vertices.shape, options)
        entries = listed_entries(vertices, pairs[:, 0], pairs[:, 1], weights)
    else:
        pairs, weights = numbered_pairs(cells, (2**53, 2**53), options)
        entries = edge_entries(pairs[:, 0] + 1, pairs[:, 1] + 1, weights, bipartite)
    return replace(entries, directed=directed, counts_zeros=True)


def read_matrix_market(text: str, options: Options) -> Entries:
    from scipy.io import mmread

    banner = re.search(r"(?i)%matrixmarket\s+matrix\s+(coordinate|array)\s+(\w+)\s+([\w-]+)", text)
    cells = split_cells(blank_comments(text, "%|#"), WHITESPACE, options)
    if not banner or not len(cells) or not re.fullmatch(r"[0-9]+( [0-9]+){1,2}", " ".join(cells.row(0))):
        raise ValueError("it needs a line such as '%%MatrixMarket matrix coordinate real general', and then its sizes")
    layout, field, symmetry = map(str.lower, banner.groups())
    if field == "complex" or symmetry not in ("general", "symmetric"):
        raise ValueError(f"a {field} {symmetry} matrix is not a graph; it must be real, and general or symmetric")
    sizes, body = list(map(int, cells.row(0))), cells.rows(slice(1, None))
    rows, columns = sizes[:2]
    if rows != columns and (symmetry == "symmetric" or options.bipartite is False):
        raise ValueError(f"it should be square, but is {rows} x {columns}")
    vertices = from_one((rows, columns), rows != columns or bool(options.bipartite), options)
    if layout == "array":
        check_memory(
            16 * rows * columns, options.memory_limit, f"a {rows} x {columns} matrix", "store it as coordinates"
        )
        values = body.weights(0, options)
        check_count(
            int(body.widths.sum()), rows * columns if symmetry == "general" else rows * (rows + 1) // 2, "values"
        )
        clean = "\n".join(
            [f"%%MatrixMarket matrix array real {symmetry}", f"{rows} {columns}", *map(repr, values.tolist())]
        )
        matrix = mmread(io.BytesIO(f"{clean}\n".encode())) if len(values) else np.zeros((rows, columns))
        return matrix_entries(matrix, vertices.bipartite, options.memory_limit, vertices.names)
    # scipy would sum repeated entries and stop silently at a decimal comma, so the shared parser reads these.
    check_count(len(body), sizes[-1], "entries")
    pairs, weights = numbered_pairs(body, vertices.shape, options)
    if weights is None and field != "pattern" and len(body) and options.weight is not False:
        raise body.fault(0, f"has no value, but the matrix is {field}")
    if symmetry == "symmetric" and vertices.bipartite:
        pairs, weights = np.concatenate([pairs, pairs[:, ::-1]]), None if weights is None else np.tile(weights, 2)
    return listed_entries(vertices, pairs[:, 0], pairs[:, 1], weights, directed=symmetry == "general")


def read_metis(text: str, options: Options) -> Entries:
    one_sided(options, "METIS")
    lines = [
        (i, line.split()) for i, line in enumerate(text.split("\n"), 1) if not line.lstrip().startswith(("%", "#"))
    ]
    start = next((i for i, (_, words) in enumerate(lines) if words), 0)
    header = re.fullmatch(
        r"([0-9]+) ([0-9]+)(?: ([01]{1,3})(?: ([0-9]+))?)?", " ".join(lines[start][1]) if lines else ""
    )
    if not header:
        raise ValueError("METIS starts with the numbers of vertices and edges; for a list of pairs, set format='edges'")
    n, flags = int(header[1]), (header[3] or "").zfill(3)
    vertices, lines = from_one((n, n), False, options), lines[start + 1 :]
    if any(words for _, words in lines[n:]):  # an empty line is a vertex without neighbours, unless there are too many
        lines = [line for line in lines if line[1]]
        check_count(len(lines), n, "vertices")
    skip, step = int(flags[0]) + int(flags[1]) * int(header[4] or 1), 1 + int(flags[2])
    rows, numbers = [], []
    for vertex, (number, words) in enumerate(lines[:n], 1):
        if (len(words) - skip) % step:
            raise ValueError(f"line {number} has a neighbour without a weight")
        for at in range(skip, len(words), step):
            rows.append(" ".join([str(vertex), *words[at : at + step]]))
            numbers.append(number)
    cells = split_cells("\n".join(rows), WHITESPACE, options)
    check_count(len(numbers), 2 * int(header[2]), "ends of edges")
    check_count(len(cells), len(numbers), "ends of edges")
    pairs, weights = numbered_pairs(Cells(cells.codes, cells.words, np.array(numbers), WHITESPACE), (n, n), options)
    if set(map(tuple, pairs.tolist())) != set(map(tuple, pairs[:, ::-1].tolist())):
        raise ValueError("some edge is listed at only one of its ends; look for a stray or missing empty line")
    return listed_entries(vertices, pairs[:, 0], pairs[:, 1], weights, directed=True)
