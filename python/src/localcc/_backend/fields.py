"""Parts of a request that several tasks share, as capi/bridge reads them."""

from __future__ import annotations

from typing import Any

from localcc._core.checks import as_real, check_choice

SIDES = ("rows", "columns", "both")
METHODS = ("auto", "lp", "pivot")
ROUNDINGS = ("puleo-milenkovic", "kmz")


def rounding_fields(rounding: str, alpha: float | None, gamma: float | None) -> dict[str, Any]:
    return {
        "Rule": check_choice(rounding, "rounding", ROUNDINGS),
        "Alpha": None if alpha is None else as_real(alpha, "alpha"),
        "Gamma": None if gamma is None else as_real(gamma, "gamma"),
    }


def shape_fields(shape: tuple[int, int], bipartite: bool) -> dict[str, Any]:
    return {"Rows": shape[0], "Columns": shape[1], "Bipartite": bipartite}
