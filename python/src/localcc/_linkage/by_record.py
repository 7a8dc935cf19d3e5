"""Options that speak of single records. A result keeps them by id, as positions change with every update."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, TypedDict

import numpy as np

from localcc._core.checks import as_floats
from localcc._core.names import is_series, name_array, positions_in, take_or
from localcc._core.types import Array
from localcc._inputs.ids import complete_id_array

from .records import Records

# The options with a number for each record, and the number of a record that they leave out.
NUMBERS = {"vertex_weights": 1.0, "tolerances": math.inf, "sizes": 1.0}
LINKS = ("must_link", "cannot_link")


class ByName(TypedDict):
    """Values by record id. It is a plain dict, so that stored results name no private class."""

    names: Array
    values: Array


def by_name(values: Any, records: Records, option: str) -> ByName:
    """An option's values with the id of the record that each is for."""
    if isinstance(values, Mapping):
        table = ByName(names=complete_id_array(values.keys()), values=name_array(values.values()))
    elif is_series(values):
        table = ByName(names=complete_id_array(values.index), values=values.to_numpy(copy=True))
        if not values.index.is_unique:
            repeated = table["names"][values.index.duplicated()].tolist()[0]
            raise ValueError(f"{option} has the record {repeated!r} twice")
    else:
        return _by_position(values, records, option)
    names = table["names"]
    if len(names) and len(records) and (positions_in(names, records.names) < 0).all():
        given = names[:1].tolist()[0]
        actual = records.names[:1].tolist()[0]
        raise ValueError(f"{option} names none of the records: it has ids like {given!r}, and they are like {actual!r}")
    return table


def _by_position(values: Any, records: Records, option: str) -> ByName:
    """A sequence follows the order of a graph or of vertices=. Without either, integer ids are positions in it."""
    array = name_array(values) if isinstance(values, list | tuple) else np.array(values)
    if array.ndim != 1:
        raise ValueError(f"{option} must be a dict, a Series or one value for each record, got {values!r:.80}")
    ids = records.names
    if records.n_ordered and len(array) in (records.n_ordered, len(records)):
        return ByName(names=ids[: len(array)], values=array)
    if not len(ids) or (not records.n_ordered and _are_positions(ids, len(array))):
        return ByName(names=np.arange(len(array)), values=array)
    raise ValueError(
        f"{option} has {len(array):,} values, and it is not clear which of the {len(ids):,} records each is for; "
        "pass a dict or a Series by id, or list the records in the same order with vertices="
    )


def _are_positions(ascending_ids: Array, length: int) -> bool:
    return bool(ascending_ids.dtype.kind in "iu" and ascending_ids[0] >= 0 and ascending_ids[-1] < length)


def numbers_by_record(settings: Mapping[str, Any], names: Array) -> dict[str, Array]:
    """Each option of NUMBERS that is set, as an array for these records."""
    numbers = {}
    for option, default in NUMBERS.items():
        setting = settings.get(option)
        if isinstance(setting, dict):
            values = as_floats(setting["values"], option)
            numbers[option] = take_or(values, positions_in(setting["names"], names), default)
        elif setting is not None:
            numbers[option] = np.full(len(names), setting)
    return numbers


def links_among(settings: Mapping[str, Any], names: Array) -> dict[str, Array]:
    """Each kind of link as sorted pairs of positions among these records. A link to any other record is left out."""
    links = {}
    for option in LINKS:
        if option in settings:
            pairs = positions_in(names, settings[option]).reshape(-1, 2)
            pairs = pairs[(pairs >= 0).all(axis=1)]
            links[option] = np.unique(np.sort(pairs, axis=1), axis=0).astype(np.int32)
    return links
