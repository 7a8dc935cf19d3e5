"""What the readers share that leave the parsing to another library."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from localcc._backend.engine import MemoryLimitError


@contextmanager
def parsing(name: str) -> Iterator[None]:
    """Parsers raise all sorts of exceptions for a damaged file; ours is ValueError."""
    try:
        yield
    except MemoryLimitError:
        raise
    except Exception as error:
        raise ValueError(f"it is not a valid {name} file: {error}") from error
