"""How results print, in a terminal and in Jupyter."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape


def relative_gap(value: float, bound: float) -> float:
    return 0.0 if value <= bound else (value - bound) / max(abs(value), abs(bound))


def describe_bound(value: float, bound: float, optimal: bool) -> str:
    """An optimal bound is shown as the value, as a difference by rounding would only puzzle the reader."""
    return f"{value:.10g} (optimal)" if optimal else f"{bound:.10g} (gap {relative_gap(value, bound):.1%})"


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """Such as "1 edge" or "1,024 edges"."""
    if count == 1:
        return f"1 {singular}"
    return f"{count:,} {plural or singular + 's'}"


def describe_shape(shape: tuple[int, int], *, bipartite: bool) -> str:
    rows, columns = shape
    return f"{counted(rows, 'row')}, {counted(columns, 'column')}" if bipartite else counted(rows, "vertex", "vertices")


def describe_unmet_tolerances(feasible: bool | None, n_over: int) -> str:
    verdict = "not met, though they may be feasible" if feasible is None else "proven infeasible"
    return f"{verdict}; {n_over:,} over"


def html_table(caption: str, rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        inner = "".join(f'<{tag} style="text-align:left">{escape(str(cell))}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>" if cells else ""

    body = "".join(line("td", row) for row in rows)
    return f"<table><caption>{escape(caption)}</caption>{line('th', header)}{body}</table>"


class Summarised:
    """Prints as a table of the facts that a subclass gives, each a name and a line of text."""

    def _facts(self) -> dict[str, str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        facts = self._facts()
        width = max(map(len, facts))
        return "\n".join([type(self).__name__, *(f"  {name:{width}}  {fact}" for name, fact in facts.items())])

    def _repr_html_(self) -> str:
        return html_table(type(self).__name__, self._facts().items())
