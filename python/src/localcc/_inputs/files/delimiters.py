"""Guesses the delimiter of a table from its first lines."""

from __future__ import annotations

import csv
import re

# As a delimiter, this stands for any run of spaces and tabs.
WHITESPACE = " "
# So many lines are enough to show a table's layout, and the cost of guessing does not grow with the file.
SAMPLE_LINES = 500


def sample_lines(text: str) -> list[str]:
    return [line for line in text.lstrip("\n").split("\n", SAMPLE_LINES)[:SAMPLE_LINES] if line.strip()]


def count_fields(line: str, delimiter: str) -> int:
    if delimiter == WHITESPACE:
        line = line.replace("\t", " ").strip()
    try:
        return len(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), []))
    except csv.Error as error:
        raise ValueError(f"cannot split the line {line!r:.60}: {error}") from None


# A delimiter must split more than this share of the lines that the best one splits. It need not split them all, as
# a title has no delimiter, and names that hold spaces let whitespace split every line.
_LEAST_SHARE_SPLIT = 0.6


def guess_delimiter(text: str) -> str:
    """The first of tab, semicolon, comma and bar that splits enough of the lines, or else whitespace."""
    lines = sample_lines(text)
    marks = ["\t", ";", ",", "|", WHITESPACE]
    n_split = {mark: sum(count_fields(line, mark) > 1 for line in lines) for mark in marks}
    enough = _LEAST_SHARE_SPLIT * max(n_split.values())
    delimiter = next((mark for mark in marks if n_split[mark] > enough), WHITESPACE)
    if delimiter == "\t":
        mixes_tabs_and_spaces = n_split["\t"] < n_split[WHITESPACE] and not any(map(_has_spaces_in_names, lines))
        if mixes_tabs_and_spaces or _is_aligned_with_tabs(lines):
            return WHITESPACE
    if delimiter == "," and _has_only_decimal_commas(lines):
        return WHITESPACE
    return delimiter


def _has_spaces_in_names(line: str) -> bool:
    """Whether a line with tabs has a field such as "New York", which whitespace would split."""
    return bool(re.search(r"[^\W\d] \w.*\t|\t.*[^\W\d] \w", line))


def _is_aligned_with_tabs(lines: list[str]) -> bool:
    """Whether runs of tabs line up at most three columns, and so do not enclose empty cells."""
    return bool(re.search(r"\S\t\t+\S", lines[-1])) and max(len(line.split()) for line in lines) <= 3


def _has_only_decimal_commas(lines: list[str]) -> bool:
    """Whether the commas are all in the weights of rows such as "a b 0,5"."""
    are_in_weights = all(re.fullmatch(r"\s*[^\s,]+\s+[^\s,]+\s+-?[0-9]+,[0-9]+\s*", x) for x in lines if "," in x)
    return are_in_weights and all(len(line.split()) == 3 for line in lines[-2:])
