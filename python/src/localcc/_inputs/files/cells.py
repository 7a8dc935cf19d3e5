"""Delimited text as a grid of cells that remember their lines."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from localcc._backend.memory import check_memory
from localcc._core.types import Array, Floats
from localcc._inputs.tables import OMIT_NAN_ADVICE

from .options import Options

WHITESPACE = " "
_NUMBER = re.compile(r"[-+\u2212]?(?:[0-9][0-9.,'\u00a0\u202f]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9][0-9]{{0,2}}(?:[{mark}'\u00a0\u202f][0-9]{{3}})+(?![0-9{mark}])") for mark in ".,"
}
_SAMPLE_LINES = 500
_GAPS = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "?", "-"}
_Gaps = Literal["refuse", "advise", "omit"]


def is_gap(cell: str) -> bool:
    return cell.lower() in _GAPS


def looks_numeric(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == WHITESPACE:
        line = line.replace("\t", " ").strip()
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise ValueError(f"cannot split the line {line!r:.60}: {error}") from None


def _sample(text: str) -> list[str]:
    return [line for line in text.lstrip("\n").split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]


def guess_delimiter(text: str) -> str:
    """The first that splits nearly as many lines as any other does."""
    lines = _sample(text)
    counts = {mark: sum(len(_split(line, mark)) > 1 for line in lines) for mark in ["\t", ";", ",", "|", WHITESPACE]}
    delimiter = next(mark for mark, count in counts.items() if count > 0.6 * max(counts.values()) or mark == WHITESPACE)
    mixed = (
        delimiter == "\t"
        and counts["\t"] < counts[WHITESPACE]
        and not any(re.search(r"[^\W\d] \w.*\t|\t.*[^\W\d] \w", x) for x in lines)
    )
    decimal_commas = delimiter == "," and all(
        re.fullmatch(r"\s*[^\s,]+\s+[^\s,]+\s+-?[0-9]+,[0-9]+\s*", line) for line in lines if "," in line
    )
    aligned = (
        delimiter == "\t"
        and any(re.search(r"\S\t\t+\S", line) for line in lines[-1:])
        and max(len(x.split()) for x in lines) <= 3
    )
    return (
        WHITESPACE
        if mixed or aligned or (decimal_commas and all(len(line.split()) == 3 for line in lines[-2:]))
        else delimiter
    )


@dataclass(frozen=True)
class Cells:
    """A grid of text, with each distinct cell stored once. Code 0 is the empty cell."""

    codes: Array
    words: Array
    lines: Array
    delimiter: str

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def widths(self) -> Array:
        """Of each row, up to its last cell that is not empty."""
        return np.asarray(self.codes.shape[1] - np.argmax(self.codes[:, ::-1] > 0, axis=1))

    def rows(self, which: Any) -> Cells:
        return replace(self, codes=self.codes[which], lines=self.lines[which])

    def columns(self, which: Any) -> Cells:
        return replace(self, codes=self.codes[:, which])

    def row(self, index: int | np.intp) -> list[str]:
        codes = self.codes[index]
        return list(self.words[codes[: np.flatnonzero(codes).max(initial=-1) + 1]])

    def numeric_share(self, column: int) -> float:
        sample = self.words[self.codes[:_SAMPLE_LINES, column]]
        return sum(map(looks_numeric, sample)) / max(1, len(sample))

    def fault(self, row: int | np.intp, problem: str) -> ValueError:
        return ValueError(f"line {self.lines[row]} ({self.delimiter.join(self.row(row))!r:.80}) {problem}")

    def weights(self, columns: Any, options: Options, advice: str = "") -> Floats:
        """As `numbers`, but a gap may stand for a pair that was not measured."""
        return self.numbers(columns, options.decimal, advice, "omit" if options.omit_nan else "advise")

    def numbers(self, columns: Any, decimal: str | None, advice: str = "", gaps: _Gaps = "refuse") -> Floats:
        """The cells of some columns as finite numbers."""
        codes = self.codes[:, columns]
        used, inverse = np.unique(codes, return_inverse=True)
        words = [word.replace("\u2212", "-") for word in self.words[used]]
        mark = decimal or self._decimal_mark(words)
        parsed = np.array([_parse(word, mark) for word in words])
        values, is_wrong = parsed[inverse].reshape(codes.shape), ~np.isfinite(parsed)
        if gaps == "omit":
            is_wrong[is_wrong] = [not is_gap(words[i]) for i in np.flatnonzero(is_wrong)]
        if is_wrong.any():
            at = tuple(np.argwhere(is_wrong[inverse].reshape(codes.shape))[0])
            found = repr(self.words[codes[at]]) if codes[at] else "nothing"
            if gaps == "advise" and is_gap(self.words[codes[at]]):
                advice = f"{advice or '; mend it'}, {OMIT_NAN_ADVICE}"
            raise self.fault(at[0], f"has {found:.40} where a finite number should be{advice}")
        return values

    def _decimal_mark(self, words: list[str]) -> str:
        """Whichever mark some number cannot be using to group thousands."""
        doubtful = None
        for mark, other in [(".", ","), (",", ".")]:
            for word in words:
                if (
                    mark not in word
                    or not looks_numeric(word)
                    or word.count(mark) > 1
                    or word.rfind(other) > word.find(mark)
                ):
                    continue
                if not _GROUPED[mark].fullmatch(word):
                    return mark
                if mark == "," or self.delimiter == ";":
                    doubtful = word
        if doubtful:
            raise ValueError(f"{doubtful!r} may have a decimal mark or a thousands separator; set decimal='.' or ','")
        return "."


def cells_of(words: Iterable[str], width: int, lines: Array) -> Cells:
    """From words that a reader has split itself, row after row."""
    codes, distinct = pd.factorize(np.array(["", *words], dtype=object))
    return Cells(codes[1:].reshape(-1, width), distinct, lines, WHITESPACE)


def _parse(word: str, decimal: str) -> float:
    if not looks_numeric(word):
        return np.nan
    if grouped := _GROUPED["," if decimal == "." else "."].match(word):
        word = re.sub(r"[^-+0-9]", "", grouped[0]) + word[grouped.end() :]
    try:
        return np.nan if decimal == "," and "." in word else float(word.replace(decimal, "."))
    except ValueError:
        return np.nan


def _clean(word: str) -> str:
    word = word.strip()
    return word[2:-1] if word.startswith('="') and word.endswith('"') else word  # a spreadsheet's way to keep text


def split_cells(text: str, delimiter: str, options: Options) -> Cells:
    """Split text, whose comments have been blanked, and drop its empty rows."""
    # One column to spare, so that a row that is too long is seen and not cut.
    width = 1 + max((len(_split(line, delimiter)) for line in _sample(text)), default=1)
    blank_lines = len(text) - len(body := text.lstrip("\n"))
    check_memory(
        30 * width * (body.count("\n") + 1), options.memory_limit, f"a table {width - 1:,} cells wide", "shorten it"
    )
    try:
        frame = pd.read_csv(
            io.StringIO(body or "\n"),
            sep=r"\s+" if delimiter == WHITESPACE else delimiter,
            names=range(width),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        where = re.search(r"in line (\d+), saw (\d+)", str(error))
        problem = (
            f"line {int(where[1]) + blank_lines} has {where[2]} fields, more than the others" if where else str(error)
        )
        raise ValueError(f"{problem.strip()}; check its quotes, or set delimiter=") from None
    codes, raw = pd.factorize(frame.to_numpy().ravel())
    merged, words = pd.factorize(np.array(["", *map(_clean, raw)], dtype=object))
    cells = Cells(
        merged[1:].astype(np.int32)[codes].reshape(frame.shape),
        words,
        np.arange(len(frame)) + 1 + blank_lines,
        delimiter,
    )
    filled = cells.codes.any(axis=1)
    if any("\n" in word for word in words):
        broken = np.array(["\n" in word for word in words])[cells.codes[:, :2]].any(axis=1)
        if broken.any():
            raise cells.fault(broken.argmax(), "has an id that runs over several lines; check its quotes")
    return cells.rows(filled)
