"""The file of --vertices: a list of ids, or a table of records that has one among its columns."""

from __future__ import annotations

import re
from typing import Any

from .cells import WHITESPACE, Cells, guess_delimiter, split_cells
from .first_line import HEADER_WORD, INTEGER
from .options import Options
from .source import decode, load
from .tables import MOST_TITLE_LINES, blank_comments


def read_vertices(path: str, known: list[Any], encoding: str | None) -> list[Any]:
    """The ids, typed as the known ones of the pairs are. Most of them may be in no pair."""
    parts = [name if isinstance(name, tuple) else (name,) for name in known]
    try:
        text = blank_comments(decode(load(path, None), encoding), '# |"?sep=')
        delimiter = guess_delimiter(text)
        if delimiter == WHITESPACE and any(" " in str(name) for name in known if not isinstance(name, tuple)):
            delimiter = "\t"
        cells = split_cells(text, delimiter, Options())
        if not len(cells):
            raise ValueError("it has no rows")
        ids = _ids(cells, set(parts), parts[0] if parts else ("",))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return [name if len(name) > 1 else name[0] for name in ids]


def _typed(word: str, example: Any) -> Any:
    whole = re.sub(r"\.0+$", "", word)
    return int(whole) if isinstance(example, int) and INTEGER.fullmatch(whole) else word


def _ids(cells: Cells, known: set[tuple[Any, ...]], example: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    """From the first of the columns that have the most known ids, below any title and header."""
    span = len(example)
    columns = [
        [tuple(map(_typed, row, example)) for row in cells.words[cells.codes[:, start : start + span]].tolist()]
        for start in range(max(1, cells.widths.max() - span + 1))
    ]
    ids = max(columns, key=lambda column: len(known.intersection(column)))
    if known and known.isdisjoint(ids) and len(columns) > 1:
        raise ValueError(
            f"none of its columns has an id of the pairs, such as {example[-1]!r}; keep only that of the ids"
        )
    numbered, start = bool(known) and all(isinstance(name[-1], int) for name in known), 0
    for row, name in enumerate(ids[:MOST_TITLE_LINES]):
        if name in known or re.fullmatch(r"-?[0-9]+", str(name[-1])):
            break
        if numbered or (HEADER_WORD.fullmatch(name[-1]) and not re.search(r"[0-9]", name[-1])):
            start = row + 1
    for row, name in enumerate(ids[start:], start):
        if "" in name or len(name) < span:
            raise cells.fault(row, "lacks its id" if span == 1 else "lacks a dataset or an id")
        if numbered and not isinstance(name[-1], int):
            raise cells.fault(row, f"has the id {name[-1]!r}, but those of the pairs are integers")
    return ids[start:]
