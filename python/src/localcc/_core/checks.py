"""Checks of the user's values. Each returns the value as a plain type, or raises an error that calls it ``name``."""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from .types import Floats


def as_floats(values: Any, name: str) -> Floats:
    """Return values as aligned, C-ordered float64, copying only if need be."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; fill them first, for example with .filled(0)")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} is not a rectangular array of numbers: {error}") from None
    if array.dtype.kind == "O":
        for position, value in np.ndenumerate(array):
            if not isinstance(value, numbers.Number | np.bool_) or isinstance(value, complex):
                where = f" at {position}" if position else ""
                raise TypeError(f"{name} must hold real numbers, but has {value!r:.80}{where}")
    elif array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, got dtype {array.dtype}")
    return np.require(array, np.float64, ["C", "A", "E"])


def as_real(value: Any, name: str, *, infinite: bool = False) -> float:
    """A finite number, or with ``infinite`` also positive infinity."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, got {value!r}")
    if not (math.isfinite(value) or (infinite and value == math.inf)):
        raise ValueError(f"{name} must be a {'' if infinite else 'finite '}number, got {value}")
    return float(value)


def as_integer(value: Any, name: str, least: int, most: int = 2**63 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, got {value!r}")
    if not least <= int(value) <= most:
        raise ValueError(f"{name} must be between {least} and {most}, got {value}")
    return int(value)


def as_optional_bool(value: Any, name: str) -> bool | None:
    if not isinstance(value, bool | np.bool_ | None):
        raise TypeError(f"{name} must be True, False or None, got {value!r}")
    return None if value is None else bool(value)


def check_choice(value: Any, name: str, options: Sequence[str | None]) -> int:
    """Return the position of value among options, which is the engine's code for it."""
    if not isinstance(value, str | None) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}; got {value!r}")
    return options.index(value)


def as_memory_limit(limit: float | None) -> int | None:
    if limit is None:
        return None
    if as_real(limit, "memory_limit", infinite=True) < 1:
        raise ValueError(f"memory_limit must be a positive number of bytes or None, got {limit}")
    return int(min(limit, 2**62))  # infinity has to fit the engine's 64 bits too
