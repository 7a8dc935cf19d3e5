"""A sheet of an xlsx workbook, through openpyxl. It is then read as text is, with its titles and headers."""

from __future__ import annotations

import csv
import io
import zipfile
from contextlib import closing
from dataclasses import replace
from typing import Any

from .._engine import afford
from .._extras import require
from .._matrices import Entries
from .delegated import parsing
from .options import Options
from .source import decode, skip_lines
from .tables import read_table

_BYTES_PER_XML_BYTE = 5  # a cell takes some thirty bytes of XML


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


def read_xlsx(data: bytes, options: Options) -> Entries:
    openpyxl = require("openpyxl", "reading xlsx")
    with parsing("xlsx"):
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        afford(_BYTES_PER_XML_BYTE * size, options.memory_limit, "unpacking it", "save it as Parquet")
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    text = io.StringIO()
    with closing(workbook):
        sheet = _choose(workbook.worksheets, options.sheet)
        with parsing("xlsx"):
            rows = ([int(cell) if isinstance(cell, bool) else cell for cell in row] for row in _rows(sheet))
            csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    body = skip_lines(decode(text.getvalue().encode(), "utf-8"), options.skip_rows)
    return read_table(
        body, replace(options, delimiter="\t", format=None if options.format == "xlsx" else options.format)
    )
