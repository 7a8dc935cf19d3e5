"""Reads the file of --vertices: a list of ids, or a table of records that has the ids in one of its columns."""

from __future__ import annotations

import re
from typing import Any

from .cells import Cells, split_cells
from .delimited import MOST_TITLE_LINES
from .delimiters import WHITESPACE, guess_delimiter
from .first_line import ID_COLUMN_NAME
from .numerals import INTEGER
from .source import load
from .text import blank_comments, decode

# An id may span several columns, so within this module every id is a tuple of its parts.
_Id = tuple[Any, ...]


def read_vertices(path: str, known: list[Any], encoding: str | None) -> list[Any]:
    """The ids in the file, with the same types as the `known` ids, which are those that occur in the pairs."""
    known_ids = [name if isinstance(name, tuple) else (name,) for name in known]
    try:
        text = blank_comments(decode(load(path, memory_limit=None), encoding), '# |"?sep=')
        delimiter = guess_delimiter(text)
        if delimiter == WHITESPACE and any(" " in str(name) for name in known if not isinstance(name, tuple)):
            delimiter = "\t"  # The spaces are part of the ids.
        cells = split_cells(text, delimiter, memory_limit=None)
        if not len(cells):
            raise ValueError("it has no rows")
        ids = _read_ids(cells, set(known_ids), example=known_ids[0] if known_ids else ("",))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return [name if len(name) > 1 else name[0] for name in ids]


def _typed_like(word: str, example: Any) -> Any:
    whole = re.sub(r"\.0+$", "", word)
    return int(whole) if isinstance(example, int) and INTEGER.fullmatch(whole) else word


def _read_ids(cells: Cells, known: set[_Id], *, example: _Id) -> list[_Id]:
    """Take the first of the columns that have the most known ids, below any title and header."""
    n_parts = len(example)
    columns = []
    for start in range(max(1, cells.widths.max() - n_parts + 1)):
        rows = cells.words[cells.codes[:, start : start + n_parts]].tolist()
        columns.append([tuple(map(_typed_like, row, example)) for row in rows])
    ids = max(columns, key=lambda column: len(known.intersection(column)))
    if known and known.isdisjoint(ids) and len(columns) > 1:
        raise ValueError(
            f"none of its columns has an id of the pairs, such as {example[-1]!r}; keep only that of the ids"
        )
    are_integers = bool(known) and all(isinstance(name[-1], int) for name in known)
    first_row = _count_header_rows(ids, known, are_integers=are_integers)
    for row, name in enumerate(ids[first_row:], first_row):
        if "" in name or len(name) < n_parts:
            raise cells.error(row, "lacks its id" if n_parts == 1 else "lacks a dataset or an id")
        if are_integers and not isinstance(name[-1], int):
            raise cells.error(row, f"has the id {name[-1]!r}, but those of the pairs are integers")
    return ids[first_row:]


def _count_header_rows(ids: list[_Id], known: set[_Id], *, are_integers: bool) -> int:
    """Above integers, all text is a title or a header. Above text, they end with a name such as "id"."""
    count = 0
    for row, name in enumerate(ids[:MOST_TITLE_LINES]):
        if name in known or re.fullmatch(r"-?[0-9]+", str(name[-1])):
            break
        if are_integers or (ID_COLUMN_NAME.fullmatch(name[-1]) and not re.search(r"[0-9]", name[-1])):
            count = row + 1
    return count
