"""A column or an edge attribute that holds signs, as numbers or as words."""

from __future__ import annotations

from collections.abc import Collection, Hashable
from typing import Any

import numpy as np

from localcc._core.types import Array, Floats

_SIGNS: dict[Any, int] = {0: 0, "0": 0}
_SIGNS |= dict.fromkeys([1, "1", "+1", "1.0", "+", "pos", "positive"], 1)
_SIGNS |= dict.fromkeys([-1, "-1", "-1.0", "-", "\u2212", "neg", "negative"], -1)


def _sign(value: Any) -> int | None:
    if isinstance(value, str):
        return _SIGNS.get(value.lower())
    return _SIGNS.get(value) if isinstance(value, Hashable) else None


def are_signs(values: Collection[Any]) -> bool:
    """Whether all are signs. True and False are not, as False could stand for "negative" or for 0."""
    return len(values) > 0 and all(_sign(value) is not None and not isinstance(value, bool) for value in values)


def apply_signs(weights: Floats | None, signs: Array, name: str) -> Floats:
    """The signs alone, or the weights, made negative where the sign is."""
    found = [_sign(value) for value in signs.tolist()]
    if None in found:
        raise ValueError(f"{name} has {signs.tolist()[found.index(None)]!r} among its signs; mend it, or set weight=")
    numbers = np.array(found, dtype=float)
    return numbers if weights is None else np.where(numbers < 0, -np.abs(weights), weights)
