"""Any supported input as Entries."""

from __future__ import annotations

from typing import Any

from ._matrices import Entries, matrix_entries


def entries_of(data: Any, bipartite: bool, memory_limit: int | None) -> Entries:
    return matrix_entries(data, bipartite, memory_limit)
