"""Whether the first line of a table of pairs is a header, counts, or a pair like the others."""

from __future__ import annotations

import re

import numpy as np

from localcc._inputs.columns import SAMPLE_ROWS, may_name_ends, names_pairs, usual_ends

from .cells import WHITESPACE, Cells, is_gap, looks_numeric
from .options import Options

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
HEADER_WORD = re.compile(
    r"(?i)(.*[\W_])?(id|name|node|vertex|source|target|from|to|left|right|user|item)s?([\W_].*|\d)?|[uv]"
)
_FEWEST_ALIKE = 4  # so many weights of one form make another form stand out
_SETTLE = "set header=True to skip it, or header=False to read it as a pair"


def _heads_numbers(word: str, body: Cells, column: int) -> bool:
    if re.search(r"[0-9]", word) or is_gap(word) or word.lower() in ("inf", "-inf"):
        return False
    filled = [cell for cell in body.words[body.codes[:SAMPLE_ROWS, column]] if not is_gap(cell)]
    return sum(map(looks_numeric, filled)) > 0.9 * len(filled)


def _numbers_the_columns(cells: Cells, body: Cells) -> bool:
    """pandas heads columns that have no names 0, 1, 2, which may as well be a pair and its weight."""
    first, ids = cells.row(0), body.words[np.unique(body.codes[:, :2])]
    if not first[0] or not any(map(looks_numeric, ids)):
        return True
    numbers = [int(word) for word in ids if INTEGER.fullmatch(word)]
    is_plain_list = len(first) == 2 and cells.delimiter == WHITESPACE  # which often starts 0 1, and seldom has a header
    stands_apart = len(body) > 1 and min(numbers, default=0) > (9 if is_plain_list else 2)
    weights = body.words[body.codes[:SAMPLE_ROWS, 2]] if len(first) > 2 else ()
    is_odd_weight = len(weights) >= _FEWEST_ALIKE and all("." in x or x in ("-1", "0", "1") for x in weights)
    if stands_apart or is_odd_weight:
        raise cells.fault(0, f"may be a pair, or the numbers of the columns; {_SETTLE}")
    return False


def is_header(cells: Cells, options: Options) -> bool:
    first, body = cells.row(0), cells.rows(slice(1, None))
    if options.header is not None:
        return options.header
    if any(isinstance(name, str) and name in first and not name.isdigit() for name in (options.source, options.weight)):
        return True
    if any(_heads_numbers(word, body, column) for column, word in enumerate(first[2:], 2)):
        return True
    if len(body) and [word for word in first if word] == [str(i) for i in range(sum(map(bool, first)))]:
        return _numbers_the_columns(cells, body)
    if len(body) and not first[0] and not any(map(looks_numeric, first[:3])):  # above a saved index
        return True
    recurs = [(body.codes[:, :2] == code).any() for code in cells.codes[0, :2]]
    if usual_ends(first):
        return bool(not any(recurs) or (body.codes == cells.codes[0]).all(axis=1).any())
    if names_pairs(first) and len(first) > 2 and not any(recurs) and not any(map(looks_numeric, first)):
        return True
    if any(recurs) or any(word[:1].isdigit() or looks_numeric(word) for word in first) or not len(body):
        return False
    if max(body.numeric_share(0), body.numeric_share(1)) > 0.9:
        return True
    forms = {re.sub(r"[0-9]+", "0", word) for word in cells.words[body.codes[:200, :2]].ravel()}
    if any(re.sub(r"[0-9]+", "0", word) in forms for word in first[:2]):
        return False
    twins = re.fullmatch(r"(?i)(\w{2,}\W?)(?:1\t\1(?:2)|a\t\1b|l\t\1r|x\t\1y)", "\t".join(sorted(first[:2])))
    are_letters = min(map(len, first)) == 1 and min(map(len, forms)) == 1  # such as a, b above c, d
    if twins or all(map(HEADER_WORD.fullmatch, first[:2])) or (may_name_ends(first) and not are_letters):
        return True
    if (np.unique(body.codes[:, :2], return_counts=True)[1] > 1).mean() > 0.5:
        raise cells.fault(0, f"may be a header, as its ids are in no other pair; {_SETTLE}")
    return False


def stated_size(cells: Cells, options: Options) -> int | None:
    """The number of vertices, if the first line counts them (and the pairs)."""
    first, body = cells.row(0), cells.rows(slice(1, None))
    if options.header is not None or not len(body) or len(first) > 3 or not all(map(INTEGER.fullmatch, first)):
        return None
    n, m, ids = int(first[0]), int(first[-1]), np.unique(body.codes[:, :2])
    counts_rows = m > 0 and len(body) in (m, 2 * m, m / 2)
    if len(first) != body.widths[-1]:
        return n if counts_rows or (len(first) == 1 and n >= len(ids)) else None
    if len(first) == 3:
        return n if first[0] == first[1] and len(body) == m > 1 and n >= len(ids) else None
    is_an_id = [code in ids for code in cells.codes[0, :2]]
    too_long_for_chance = 20
    if counts_rows and n == len(ids) and (len(body) >= too_long_for_chance or not is_an_id[1]):
        return n
    exact = len(body) == m and n >= len(ids)
    if exact and not is_an_id[1] and m > n:
        return n
    if exact or (n == len(ids) and not is_an_id[1] and m > n + 1):
        raise cells.fault(0, f"may be a pair, or the numbers of vertices and pairs; {_SETTLE}")
    return None
