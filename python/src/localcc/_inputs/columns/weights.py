"""The column of weights, where the user has not named it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from localcc._inputs.signs import are_signs

from .contents import Column
from .names import NO_HEADING, NOT_A_WEIGHT, ROW_NUMBER, WEIGHTS, find_twins, names_distances

# Weights written by hand may happen to count up, but not for so many rows.
_LONG_RUN = 20


class Weights(NamedTuple):
    weight: int | None
    sign: int | None = None
    distances: bool = False


def find_weights(others: Sequence[Column], ids: Sequence[int], distances: bool | None) -> Weights:
    """Among the columns that are not ids: by a usual name, or else the only one with numbers."""
    usual = [column for name in WEIGHTS for column in others if column.key == name]
    far = [column for column in others if names_distances(column.name) and column.has_numbers]
    far = [column for column in far if column.key in ("dist", "distance")] or far
    if len(far) == 1 and (distances or not usual):
        return Weights(far[0].position, distances=not far[0].has_negatives)
    sign = next((column for column in usual if column.key == "sign" and are_signs(column.distinct)), None)
    if sign is not None and (len(usual) > 1 or not sign.is_numeric):
        usual.remove(sign)
        return Weights(usual[0].position if usual else None, sign.position)
    return Weights(usual[0].position if usual else _unnamed_weight(others, ids))


def _unnamed_weight(others: Sequence[Column], ids: Sequence[int]) -> int | None:
    def numbers_the_rows(column: Column) -> bool:
        is_counter = column.is_running_number or (ROW_NUMBER.fullmatch(column.key) and column.kind == "integer")
        return bool(NO_HEADING.fullmatch(str(column.name)) or (column.position < min(ids) and is_counter))

    candidates = [column for column in others if column.key and column.has_numbers and not numbers_the_rows(column)]
    if not candidates:
        return None
    names = candidates[0].table.names
    if names[:3] == [0, 1, 2] and candidates[0].position == 2 > max(ids):
        return 2
    # Paired columns describe the two vertices, and not the pair.
    paired = {position for twins in find_twins(names) if twins.stem for position in twins.positions}
    if len(own := [column for column in candidates if column.position not in paired]) == 1:
        counts_up = own[0].is_running_number and len(own[0].values) >= _LONG_RUN and own[0].kind == "integer"
        if not counts_up and not NOT_A_WEIGHT.search(own[0].key):
            return own[0].position
    raise ValueError(
        f"it is not clear whether any of the columns {[column.name for column in candidates]} holds the weights; "
        "name it with weight=, or pass weight=False for none"
    )
