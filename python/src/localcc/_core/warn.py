"""Warnings that point at the user's own line."""

from __future__ import annotations

import inspect
import warnings


def warn(message: str) -> None:
    """Warn from the first caller outside this package, however deep the call is."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "localcc":
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)
