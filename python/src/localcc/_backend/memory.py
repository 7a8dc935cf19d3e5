"""The memory limit, for what Python allocates."""

from __future__ import annotations

from .engine import MemoryLimitError, run

# Any machine has this much, so it is not worth loading the engine to ask for the default limit.
_NEGLIGIBLE_BYTES = 1 << 24


def default_memory_limit() -> int:
    """The engine's default for this machine, in bytes."""
    return int(run("memory_limit").values["bytes"])


def check_memory(needed: float, limit: int | None, what: str, way_out: str) -> None:
    """Refuse to allocate ``needed`` bytes for ``what`` if that is over the limit, and advise ``way_out``."""
    if not limit and needed <= _NEGLIGIBLE_BYTES:
        return
    most = limit or default_memory_limit()
    if needed > most:
        raise MemoryLimitError(
            f"{what} needs about {needed / 1e9:.3g} GB, over the limit of {most / 1e9:.3g} GB; "
            f"{way_out}, or raise memory_limit"
        )
