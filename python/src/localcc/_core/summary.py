"""How results print, in a terminal and in Jupyter."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape


def relative_gap(value: float, bound: float) -> float:
    return 0.0 if value <= bound else (value - bound) / max(abs(value), abs(bound))


def bound_fact(value: float, bound: float, optimal: bool) -> str:
    """An optimal bound may differ from the value by rounding, which would only puzzle."""
    return f"{value:.10g} (optimal)" if optimal else f"{bound:.10g} (gap {relative_gap(value, bound):.1%})"


def counted(count: int, thing: str, things: str = "") -> str:
    return f"{count:,} {thing if count == 1 else things or thing + 's'}"


def vertices_fact(shape: tuple[int, int], bipartite: bool) -> str:
    rows, columns = shape
    return f"{counted(rows, 'row')}, {counted(columns, 'column')}" if bipartite else counted(rows, "vertex", "vertices")


def unmet_fact(feasible: bool | None, over: int) -> str:
    return f"{'not met, though they may be feasible' if feasible is None else 'proven infeasible'}; {over:,} over"


def html_table(caption: str, rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        inner = "".join(f'<{tag} style="text-align:left">{escape(str(cell))}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>" if cells else ""

    body = "".join(line("td", row) for row in rows)
    return f"<table><caption>{escape(caption)}</caption>{line('th', header)}{body}</table>"


class Summarised:
    """Prints as a few named facts."""

    def _facts(self) -> dict[str, str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        facts = self._facts()
        width = max(map(len, facts))
        return "\n".join([type(self).__name__, *(f"  {name:{width}}  {fact}" for name, fact in facts.items())])

    def _repr_html_(self) -> str:
        return html_table(type(self).__name__, self._facts().items())
