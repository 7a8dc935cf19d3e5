"""Delimited text: finds what stands above the data, and whether it is a matrix or a list of pairs."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import islice, repeat
from typing import Any

import numpy as np

from localcc._core.warn import warn
from localcc._inputs.columns import usual_ends
from localcc._inputs.entries import Entries
from localcc._inputs.networks import weights_of_edges

from .cells import WHITESPACE, Cells, guess_delimiter, looks_numeric, split_cells
from .first_line import is_header
from .matrix_table import is_matrix, read_matrix
from .options import Options
from .pair_table import read_pairs

MOST_TITLE_LINES, _MOST_COMMENTS_CHECKED = 20, 1000
# As networkx writes an edge list: 1 2 {'weight': np.float64(2.5)}.
_ATTRIBUTES = re.compile(r"(?m) \{((?:'[^'\n]*': [^\n]*)?)\}$")
_ATTRIBUTE = re.compile(r"'([^']*)': (?:np\.\w+\()?('[^']*'|[-+.\w]+)")
_FLOAT = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*(?:e[-+]?[0-9]+)?|nan|inf)")
_COLON_ROWS = re.compile(r"\s*[^\s,;|:]+(?:::[^\s,;|:]+)+[ \t]*(?:\n|$)")
_STATED_EDGES = re.compile(r"(?m)^#.*\bNodes: *[0-9]+\s+Edges: *([0-9]+)")  # SNAP's


def blank_comments(text: str, marks: str) -> str:
    """Empty the comment lines, so that the others keep their numbers."""
    return re.sub(rf"(?m)^[ \t]*(?:{marks}).*$", "", text)


def _check_comments(text: str, cells: Cells, options: Options) -> None:
    """Refuse to drop a line that may be a pair of ids such as hashtags."""
    if options.comment is not None:
        return
    numbered = cells.numeric_share(0) > 0.5
    for match in islice(re.finditer(r"(?m)^[#%]\w.*$", text), _MOST_COMMENTS_CHECKED):
        row = split_cells(match[0], cells.delimiter, options).row(0)
        same_form = len(row) == cells.widths[-1] and looks_numeric(row[-1]) == looks_numeric(cells.row(-1)[-1])
        if same_form and not usual_ends(row) and not (numbered and (looks_numeric(row[0][1:]) or row[0][1:].isalpha())):
            raise ValueError(
                f"the line {match[0]!r:.60} may be a comment or a pair; set comment={match[0][0]!r} to skip it, "
                "or comment='' to read it"
            )


def _commented_header(text: str, cells: Cells, options: Options) -> list[str] | None:
    """Column names in the comment just above the data."""
    above = [line for line in text.split("\n", int(cells.lines[0]))[: cells.lines[0] - 1] if line.strip()]
    last = split_cells(re.sub(r'^\s*[#%/]+|"', "", above[-1]), cells.delimiter, options) if above else cells.rows([])
    names = last.row(0) if len(last) else []
    return names if len(names) == cells.widths[-1] and usual_ends(names) else None


def _drop_title(cells: Cells) -> Cells:
    """Drop what stands above a header with the usual names, or else leading lines of prose."""
    for at in range(1, min(MOST_TITLE_LINES, len(cells))):
        if usual_ends(cells.row(at)) and not any(usual_ends(cells.row(above)) for above in range(at)):
            is_also_an_id = (cells.codes[:, :2] == cells.codes[at, 0]).sum() > 1
            first_has_a_weight = len(cells.row(0)) > 2 and all(map(looks_numeric, cells.row(0)[2:]))
            if not is_also_an_id and not first_has_a_weight:
                return cells.rows(slice(at, None))
    start, usual = 0, np.bincount(cells.widths).argmax()
    numbered = cells.delimiter == WHITESPACE and min(map(cells.numeric_share, (0, 1))) > 0.5
    while start < min(MOST_TITLE_LINES, len(cells) - 1):
        row, following = cells.row(start), cells.row(start + 1)
        one_cell = sum(map(bool, row)) == 1 and not looks_numeric(row[-1])
        prose = numbered and not looks_numeric(row[0]) and (len(row) != usual or not looks_numeric(following[0]))
        if not (one_cell or prose):
            break
        start += 1
    return cells.rows(slice(start, None))


def _with_weights(body: str, attributes: list[str], weight: Any) -> str:
    """Replace the attributes at the end of each line by the weight that they give."""
    edges = [
        {name: float(word) if _FLOAT.fullmatch(word) else word.strip("'") for name, word in _ATTRIBUTE.findall(text)}
        for text in attributes
    ]
    weights = weights_of_edges(edges, weight)
    texts = repeat("") if weights is None else (f" {weight!r}" for weight in weights.tolist())
    return _ATTRIBUTES.sub(lambda _: next(texts), body)


def read_table(text: str, options: Options) -> Entries:
    delimiter = options.delimiter
    if declared := re.match(r'"?sep=([\t -~])"?\n', text):  # Excel's
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    marks = "#|%|//" if options.comment is None else re.escape(options.comment)
    body = blank_comments(text, marks) if marks else text
    if "{" in body and (attributes := _ATTRIBUTES.findall(body)):
        is_position = str(options.weight).isdigit()  # of the column that takes the place of the attributes
        body = _with_weights(body, attributes, None if is_position else options.weight)
        options = options if is_position else replace(options, weight=None)
    has_colons = delimiter == "::" or (delimiter is None and bool(_COLON_ROWS.match(body)))
    if has_colons:
        body, delimiter = body.replace("::", "\t"), "\t"
    delimiter = delimiter or guess_delimiter(body)
    if marks and delimiter == WHITESPACE:
        body = re.sub(rf"(?m)[ \t](?:{marks})(?: .*)?$", "", body)
    cells = split_cells(body, delimiter, options)
    if not len(cells):
        hint = "; if its ids start with # or %, set comment=''" if text.strip() else ""
        raise ValueError(f"it holds no pairs{hint}")
    _check_comments(text, cells, options)
    names = _commented_header(text, cells, options) if options.header is None else None
    cells = _drop_title(cells)
    cells = cells.columns(slice(int(np.argmax(cells.codes.any(axis=0))), cells.widths.max()))
    if cells.widths.max() < 2:
        raise cells.fault(0, "has one field, as do all the others; set delimiter=")
    if options.format == "matrix" or (options.format is None and not names and is_matrix(cells, options)):
        return read_matrix(cells, options)
    if has_colons and options.bipartite is None and not is_header(cells, options):  # the usual form of ratings
        raise cells.fault(0, "may be a user and an item; if so set bipartite=True, and otherwise bipartite=False")
    entries = read_pairs(cells, names, options)
    if (stated := _STATED_EDGES.search(text[:2000])) and len(cells) < int(stated[1]):
        warn(f"a comment states {int(stated[1]):,} edges, but the file has only {len(cells):,}; it may be cut short")
    return entries
