"""The log of verbose=True, and the statistics that end it."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from typing import Any

from localcc._core.statistics import SubsolverStats


def _write(lines: Iterable[str]) -> None:
    text = "".join(f"{line}\n" for line in lines)
    if text and sys.stderr is not None:
        print(text, end="", file=sys.stderr, flush=True)


def log_header() -> None:
    _write([f"{'seconds':>9}  {'value':>16}  {'lower bound':>16}  improved by"])


def log_improvements(rows: Sequence[Sequence[Any]]) -> None:
    _write(f"{seconds:9.3f}  {value:16.12g}  {bound:16.12g}  {by}" for seconds, value, bound, by in rows)


def log_stats(stats: Sequence[SubsolverStats]) -> None:
    if stats:
        _write(["", "{:<20}{:>9}{:>10}{:>11}{:>10}".format(*SubsolverStats._fields)])
        _write("{:<20}{:9.3f}{:10,}{:11,}{:10,}".format(*row) for row in stats)
