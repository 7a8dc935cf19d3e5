"""A sheet of an xlsx workbook, through openpyxl. It is then read as text is, with its titles and headers."""

from __future__ import annotations

import csv
import io
import warnings
import zipfile
from contextlib import closing
from dataclasses import replace
from typing import Any

from localcc._backend.memory import check_memory
from localcc._core.extras import require
from localcc._inputs.entries import Entries

from .delegated import parsing
from .options import Options
from .source import TEXT_GROWTH, decode, skip_lines
from .tables import read_table

_BYTES_PER_XML_BYTE = 5  # a cell takes some thirty bytes of XML
_ROWS_BETWEEN_CHECKS = 1000  # at most 16 MB of text


def _rows(sheet: Any) -> Any:
    sheet.reset_dimensions()  # writers state them wrongly
    return sheet.iter_rows(values_only=True)


def _choose(sheets: list[Any], wanted: str | int | None) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        if wanted in titles or str(wanted) in map(str, range(len(sheets))):
            return sheets[titles.index(wanted) if wanted in titles else int(wanted)]
        raise ValueError(f"sheet={wanted!r} is not among its sheets, which are {titles}")
    with parsing("xlsx"):
        filled = [sheet for sheet in sheets if any(cell is not None for row in _rows(sheet) for cell in row)]
    if len(filled) > 1:
        raise ValueError(f"it has the sheets {[sheet.title for sheet in filled]}; choose one with sheet=")
    if not filled:
        raise ValueError("it holds no pairs")
    return filled[0]


def _as_text(sheet: Any, options: Options) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    with parsing("xlsx"):
        for number, row in enumerate(_rows(sheet), 1):
            writer.writerow([int(cell) if isinstance(cell, bool) else cell for cell in row])
            if number % _ROWS_BETWEEN_CHECKS == 0:  # empty cells take no room in the file
                check_memory(TEXT_GROWTH * text.tell(), options.memory_limit, "its table", "clear the stray cells")
    return decode(text.getvalue().encode(), "utf-8")


def read_xlsx(data: bytes, options: Options) -> Entries:
    openpyxl = require("openpyxl", "reading xlsx")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles and other things that a graph does not need
        with parsing("xlsx"):
            size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
            check_memory(_BYTES_PER_XML_BYTE * size, options.memory_limit, "unpacking it", "save it as Parquet")
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        with closing(workbook):
            text = _as_text(_choose(workbook.worksheets, options.sheet), options)
    as_table = replace(options, delimiter="\t", format=None if options.format == "xlsx" else options.format)
    return read_table(skip_lines(text, options.skip_rows), as_table)
