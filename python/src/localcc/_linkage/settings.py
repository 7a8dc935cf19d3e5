"""The options of entities: what is chosen where none is given, and what an update inherits."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

import numpy as np

from localcc._core.checks import as_floats, as_real, check_choice
from localcc._core.labels import NO_LABEL
from localcc._core.names import is_series, name_array, positions_in
from localcc._core.types import Array
from localcc._core.vertices import Vertices
from localcc._core.warn import warn
from localcc._inputs.columns import column_key, names_distances
from localcc._inputs.ids import complete_id_array
from localcc._inputs.links import link_positions

from .records import Records

SCALES = ("similarity", "probability", "log-odds", "match-weight", "distance")
GROUPINGS = ("dataset", "one-to-one", "many-to-one", "one-to-many")
# The options with a value for each record, and the value of a record that they leave out.
BY_RECORD = {"vertex_weights": 1.0, "tolerances": math.inf, "sizes": 1.0}
LINKS = ("must_link", "cannot_link")
# The options that go to the solver as they are.
FOR_THE_SOLVER = ("missing", "objective", "symmetrize", "max_error", "max_size", "seed", "time_limit")
# An update solves everything again if one of these differs.
DECISIVE = ("threshold", "scale", *FOR_THE_SOLVER)
_READING = ("source", "target", "weight", "bipartite", "vertices", "nan_policy")
# A result keeps these as its settings, and an update inherits each one that it is not given.
INHERITED = (*DECISIVE, *_READING, "groups", *BY_RECORD, *LINKS)
# These hold for one call alone.
NOT_INHERITED = ("init", "n_jobs", "memory_limit", "progress", "verbose")
DEFAULTS = {"objective": "total", "seed": 0, "bipartite": False}

_SCALE_WORDS = [
    ("prob", "probability"),
    ("matchweight", "match-weight"),
    ("logodds", "log-odds"),
    ("logit", "log-odds"),
    ("dist", "distance"),
]


def pick_options(arguments: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    return {name: arguments[name] for name in names if name in arguments}


def scale_named(column: str) -> str:
    otherwise = "distance" if names_distances(column) else "similarity"
    return next((scale for word, scale in _SCALE_WORDS if word in column_key(column)), otherwise)


def choose_scoring(threshold: Any, scale: Any, score_name: str, scored: bool) -> tuple[float, str]:
    """The scale goes by the name of the scores' column, and the threshold is at even odds."""
    if scale is None:
        scale = scale_named(score_name)
    check_choice(scale, "scale", SCALES)
    if threshold is not None:
        return as_real(threshold, "threshold"), scale
    if scale == "distance" and scored:
        raise ValueError("distances have no natural threshold; set threshold= to the largest distance that is a match")
    return 0.0 if scale in ("log-odds", "match-weight") else 0.5, scale


def warn_of_open_scale(scores: Array | None) -> None:
    rounding = 1e-6
    least, most = (0, 0) if scores is None or not len(scores) else (scores.min(), scores.max())
    if (least < -rounding or most > 1 + rounding) and math.isfinite(least + most):
        warn(
            f"the scores run from {least:g} to {most:g}, but the default threshold of 0.5 is for scores "
            "in [0, 1]; set threshold=, and scale= if they are distances or log odds"
        )


def scoring_fields(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {"Scoring": {"Scale": SCALES.index(settings["scale"]), "Threshold": settings["threshold"]}}


class ByName(TypedDict):
    """Values by record id, so that an update can use them again. It is a plain dict, as results store it."""

    names: Array
    values: Array


def by_name(values: Any, records: Records, option: str) -> ByName:
    """A dict or Series goes by id. A sequence follows the graph or vertices=, or else has integer ids as positions."""
    if isinstance(values, Mapping) or is_series(values):
        is_map = isinstance(values, Mapping)
        names = complete_id_array(values.keys() if is_map else values.index)
        table = ByName(names=names, values=name_array(values.values()) if is_map else values.to_numpy(copy=True))
        if not is_map and not values.index.is_unique:
            raise ValueError(f"{option} has the record {names[values.index.duplicated()].tolist()[0]!r} twice")
        if len(names) and len(records) and (positions_in(names, records.names) < 0).all():
            mine, given = records.names[:1].tolist()[0], names[:1].tolist()[0]
            raise ValueError(
                f"{option} names none of the records: it has ids like {given!r}, and they are like {mine!r}"
            )
        return table
    array = name_array(values) if isinstance(values, list | tuple) else np.array(values)
    if array.ndim != 1:
        raise ValueError(f"{option} must be a dict, a Series or one value for each record, got {values!r:.80}")
    if len(array) and len(array) in (records.ordered, len(records) * bool(records.ordered)):
        return ByName(names=records.names[: len(array)], values=array)
    ids = records.names
    if not len(ids) or (not records.ordered and ids.dtype.kind in "iu" and ids[0] >= 0 and ids[-1] < len(array)):
        return ByName(names=np.arange(len(array)), values=array)
    raise ValueError(
        f"{option} has {len(array):,} values, and it is not clear which of the {len(ids):,} records each is for; "
        "pass a dict or a Series by id, or list the records in the same order with vertices="
    )


def keep_by_name(given: dict[str, Any], records: Records) -> dict[str, Any]:
    """The given options, with those that speak of records in a form that does not depend on their positions."""
    kept = dict(given)
    for option in ("groups", *BY_RECORD):
        values = given.get(option)
        if option == "groups" and isinstance(values, str):
            check_choice(values, "groups", GROUPINGS)
        elif option == "groups" and _names_two_columns(values, records):
            kept[option] = tuple(given[option])
        elif option != "groups" and values is not None and np.isscalar(values):
            kept[option] = as_real(values, option, infinite=True)
        elif values is not None:
            kept[option] = by_name(values, records, option)
    vertices = Vertices((len(records), len(records)), False, records.names)
    for option in LINKS:
        if option in given:
            kept[option] = records.names[link_positions(given[option], vertices, option).ravel()]
    return kept


def _names_two_columns(values: Any, records: Records) -> bool:
    if records.table is None or not isinstance(values, tuple | list) or len(values) != 2:
        return False
    return all(isinstance(x, str) for x in values) and (len(records) != 2 or values[0] in records.table.names)


def group_codes(groups: Any, records: Records) -> tuple[Array, Array]:
    """A number for each record's group, or NO_LABEL, and the label that each number stands for."""
    import pandas as pd

    if isinstance(groups, dict):
        try:
            codes, labels = pd.factorize(groups["values"])
        except TypeError as error:
            raise TypeError(f"groups must hold labels such as numbers or words: {error}") from None
        codes = np.append(codes, -1)[positions_in(groups["names"], records.names)]
    elif groups in ("dataset", "one-to-one") and records.in_datasets:
        codes, labels = pd.factorize(name_array(name[0] for name in records.names))
    elif groups == "dataset" or isinstance(groups, tuple):
        codes, labels = pd.factorize(records.labels_in_columns(None if groups == "dataset" else groups))
    else:
        codes, labels = _sides(groups, records), np.array(["left", "right"])
    return np.where(codes < 0, NO_LABEL, codes).astype(np.int32), name_array(labels.tolist())


def _sides(grouping: str, records: Records) -> Array:
    """0 for the records of the left column and 1 for those of the right, but -1 for the many."""
    left, right = np.zeros((2, len(records)), bool)
    left[records.sources], right[records.targets] = True, True
    if (both := left & right).any():
        raise ValueError(
            f"groups={grouping!r} takes each column for one source, but {records.names[both].tolist()[0]!r} is in "
            "both; if those are different records with equal ids, set bipartite=True"
        )
    return np.where(left & (grouping != "many-to-one"), 0, np.where(right & (grouping != "one-to-many"), 1, -1))


def numbers_by_record(settings: Mapping[str, Any], names: Array) -> dict[str, Array]:
    found = {}
    for option, default in BY_RECORD.items():
        if isinstance(table := settings.get(option), dict):
            found[option] = np.append(as_floats(table["values"], option), default)[positions_in(table["names"], names)]
        elif table is not None:
            found[option] = np.full(len(names), table)
    return found


def links_among(settings: Mapping[str, Any], names: Array) -> dict[str, Array]:
    """Each kind of link as sorted pairs of positions. A link lapses with either of its records."""
    found = {}
    for option in LINKS:
        if option in settings:
            pairs = positions_in(names, settings[option]).reshape(-1, 2)
            found[option] = np.unique(np.sort(pairs[(pairs >= 0).all(axis=1)], axis=1), axis=0).astype(np.int32)
    return found
