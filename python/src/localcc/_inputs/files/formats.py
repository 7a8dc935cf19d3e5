"""The formats: how each is recognised, and which reader it gets."""

from __future__ import annotations

import re

from localcc._inputs.entries import Entries

from . import arrays, columnar, json_tables, neighbour_lists, networks, numbered, pajek, spreadsheet, triangle
from .options import Options
from .source import binary_format, decode, open_zip, skip_lines
from .tables import read_table

_BINARY = {
    "npy": arrays.read_npy,
    "npz": arrays.read_npz,
    "parquet": columnar.read_parquet,
    "feather": columnar.read_feather,
    "xlsx": spreadsheet.read_xlsx,
}
_UNMARKED = r"(?!)"
# Each text format's reader, what marks its contents, and the endings that name it.
_TEXT = {
    "json": (json_tables.read_json, r'\A(?:\{\s*"|\[\s*[\[{"]|\[[^][\n]*,[^][\n]*\]$)', (".json", ".jsonl", ".ndjson")),
    "mtx": (numbered.read_matrix_market, r"(?im)^\s*%+MatrixMarket", (".mtx",)),
    "pace": (numbered.read_pace, r"\A(?:\s*(?:c\b|#|%).*\n)*\s*p\s+[a-z]+\s+\d+\s+\d+\s*$", (".gr",)),
    "konect": (numbered.read_konect, r"\A\s*%\s*(?:sym|asym|bip)\s", ()),
    "pajek": (pajek.read_pajek, r"(?i)^\s*\*vertices\s", (".paj",)),
    "graphml": (networks.read_graphml, r"<graphml[\s>]", (".graphml",)),
    "gexf": (networks.read_gexf, r"<gexf[\s>]", (".gexf",)),
    "gml": (networks.read_gml, r"^\s*graph\s*\[", (".gml",)),
    "metis": (numbered.read_metis, _UNMARKED, (".graph", ".metis")),
    "sif": (neighbour_lists.read_sif, _UNMARKED, (".sif",)),
    "adjlist": (neighbour_lists.read_adjlist, r"\A#.*\n# GMT \w{3} \w{3} ", (".adjlist",)),
    "lgl": (neighbour_lists.read_lgl, _UNMARKED, (".lgl",)),
    "triangle": (triangle.read_triangle, _UNMARKED, ()),
}
FORMATS = ("edges", "matrix", *_TEXT, *_BINARY)

# Formats that we do not read. The text ones might pass for a table, and the others for text in a wrong encoding.
_FOREIGN_TEXT = {
    "a Graphviz file": r"\A(?:/[/*].*\n)*(?:strict +)?(?:di)?graph\b[^\n{]*\s*\{",
    "a LEDA file": r"\A(?:#.*\n)*LEDA\.GRAPH$",
    "a UCINET file": r"\A(?i:dl[\s,]+n[rc]? *= *\d)",
    "a Harwell-Boeing file": r"\A.*\n[\d ]+\n[RPCI][SUHZR][AE](?: +\d+){3,4}$",
    "a Markdown table": r"\A\|.*\n\|[-: ]{3,}\|",
    "a list of Python tuples": r"\A\[?\([^()\n]*,[^()\n]*\)(?:,?$|, *\([^()\n]*,[^()\n]*\)[],] *[(\n])",
}
_FOREIGN_BINARY = {
    "a pickle": rb"\x80[\x02-\x05]",
    "an old Excel file": rb"\xd0\xcf\x11\xe0",
    "a MATLAB file": rb"MATLAB \d\.\d MAT",
    "an HDF5 file": rb"\x89HDF",
    "an ORC file": rb"ORC[\x00-\x08\x0b-\x1f]|ORC\n[\x00-\x1f]",
    "an Avro file": rb"Obj\x01",
    "a database": rb"SQLite format 3\0|.{8}DUCK.\0",
    "a tar archive": rb".{257}ustar[\0 ]",
    "compressed with zstd": rb"\x28\xb5\x2f\xfd",
}


def _foreign(what: str) -> ValueError:
    return ValueError(f"it is {what}, which we do not read; unpack it or save it as CSV, Parquet or GraphML")


def _text_format(text: str, name: str) -> str | None:
    start = "\n".join(line.strip() for line in text[:20_000].split("\n") if line.strip()) + "\n"
    if what := next((what for what, mark in _FOREIGN_TEXT.items() if re.match(mark, start, re.MULTILINE)), None):
        raise _foreign(what)
    for format, (_, mark, _) in _TEXT.items():
        if re.search(re.compile(mark, re.MULTILINE), start):
            return format
    if re.match(r"<[!?a-z]|version https://git-lfs", start):
        raise ValueError(f"it starts with {text.strip()[:30]!r}, which is none of the formats {', '.join(FORMATS)}")
    stem = re.sub(r"\.(gz|bz2|xz)$", "", name.lower())
    named = next((format for format, (_, _, endings) in _TEXT.items() if stem.endswith(endings)), None)
    return named or ("triangle" if triangle.is_triangle(text) else None)


def parse(data: bytes, name: str, options: Options) -> Entries:
    format = options.format if options.format in _BINARY and options.member is None else binary_format(data)
    if format == "zip" and name.lower().endswith(".npz"):
        format = "npz"
    elif format == "zip":
        data, name = open_zip(data, options.member, options.memory_limit)
        if (format := binary_format(data)) == "zip":
            format = "npz" if name.lower().endswith(".npz") else "xlsx"
    elif options.member is not None:
        raise ValueError("member= is for a zip archive, and this is none")
    if options.sheet is not None and format != "xlsx":
        raise ValueError("sheet= is for an xlsx workbook, and this is none")
    if format:
        return _BINARY[format](data, options)
    if what := next((what for what, mark in _FOREIGN_BINARY.items() if re.match(mark, data, re.DOTALL)), None):
        raise _foreign(what)
    declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", data)
    encoding = options.encoding or (declared[1].decode() if declared and b"16" not in declared[1] else None)
    text = skip_lines(decode(data, encoding), options.skip_rows)
    # Any of the tables may be asked for as edges or as a matrix.
    is_json = options.format in ("edges", "matrix") and re.match(_TEXT["json"][1], text[:20_000].lstrip(), re.MULTILINE)
    format = "json" if is_json else options.format or _text_format(text, name)
    return (_TEXT[format][0] if format in _TEXT else read_table)(text, options)
