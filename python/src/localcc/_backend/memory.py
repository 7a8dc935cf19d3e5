"""The memory limit, for what Python allocates."""

from __future__ import annotations

from .engine import MemoryLimitError, run


def resolve_memory_limit(limit: int | None) -> int:
    return limit or int(run("memory_limit").values["bytes"])


def check_memory(needed: float, limit: int | None, what: str, way_out: str) -> None:
    """Refuse an allocation in Python by the engine's rule."""
    negligible = 1 << 24  # not worth loading the engine to ask
    if (limit or needed > negligible) and needed > (most := resolve_memory_limit(limit)):
        raise MemoryLimitError(
            f"{what} needs about {needed / 1e9:.3g} GB, over the limit of {most / 1e9:.3g} GB; "
            f"{way_out}, or raise memory_limit"
        )
