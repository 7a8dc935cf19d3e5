"""What the names of a table's columns say together: which two belong to each other, and whether it lists pairs."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from .names import column_key, kind_of_thing, names_a_vertex, names_an_id, names_weights, words_of


def position_of(column: Any, columns: Sequence[Any], option: str) -> int:
    """Find the column that the user gave for an option, by its name or else by its position from 0."""
    if column in columns:
        if option != "drop" and columns.count(column) > 1:
            raise ValueError(f"{option}={column!r} names {columns.count(column)} columns; give its position from 0")
        return columns.index(column)
    if re.fullmatch(r"[0-9]+", str(column)) and int(column) < len(columns):
        return int(column)
    raise ValueError(f"{option}={column!r} is not a column; the columns are {list(columns)}")


# In order of preference, and spelt as column_key returns them.
_USUAL_ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("source", "destination"),
    ("fromnodeid", "tonodeid"),
    ("node1", "node2"),
    ("id1", "id2"),
    ("left", "right"),
    ("row", "column"),
    ("user", "item"),
]


def usual_ends(columns: Sequence[Any]) -> tuple[int, int] | None:
    """The positions of a source and a target column whose names leave no doubt."""
    keys = [column_key(name) for name in columns]
    for source, target in _USUAL_ENDS:
        if source in keys and target in keys:
            return keys.index(source), keys.index(target)
    any_id = r"(?i:(?:.*[\W_])?id)|.*[a-z]I[dD]"  # such as id, record_id or recordId
    return _splink_columns(columns, r"(?i)unique_id") or _splink_columns(columns, any_id)


def dataset_columns(columns: Sequence[Any]) -> tuple[int, int] | None:
    """The positions of Splink's columns that say which dataset each of the two records is from."""
    return _splink_columns(columns, r"(?i)(?:source_)?dataset")


def _splink_columns(columns: Sequence[Any], stem: str) -> tuple[int, int] | None:
    """The positions of the first two columns named X_l and X_r, where X matches the pattern `stem`."""
    names = [str(name) for name in columns]
    for position, name in enumerate(names):
        if name.endswith("_l") and re.fullmatch(stem, name[:-2]) and f"{name[:-2]}_r" in names:
            return position, names.index(f"{name[:-2]}_r")
    return None


# The first two words of each group tell paired names apart. If a later word of the group occurs as well, the columns
# are a series, such as V1, V2, V3, and not a pair.
_MARKERS = (
    "l/r left/right ltable/rtable lhs/rhs a/b/c 0/1/2 1/2/3/0 x/y/z i/j u/v first/second source/target src/dst "
    "src/tgt src/dest source/destination origin/destination from/to head/tail row/col"
)
_SURE_ID_STEMS = ("unique id", "id")
_ID_STEMS = (*_SURE_ID_STEMS, r"(.* )?(id|uid|uuid)( .*)?", r"(.* )?(record|rec|node|vertex|key|index|idx)")
_DATASET_STEM = re.compile(r"(source )?(dataset|source|table|system|database|db|file)( name| id)?")


class PairedNames(NamedTuple):
    """Two columns whose names differ in one word. For name_l and name_r the stem is name, and the markers l and r."""

    positions: tuple[int, int]
    stem: str
    markers: tuple[str, str]

    @property
    def rank(self) -> int:
        """How much the names sound like ids. The lowest rank is the surest."""
        return next((rank for rank, stem in enumerate(_ID_STEMS) if re.fullmatch(stem, self.stem)), len(_ID_STEMS))

    @property
    def are_surely_ids(self) -> bool:
        return self.stem in _SURE_ID_STEMS

    @property
    def sound_like_ids(self) -> bool:
        return self.rank < len(_ID_STEMS)

    @property
    def are_datasets(self) -> bool:
        return bool(_DATASET_STEM.fullmatch(self.stem))


def paired_names(columns: Sequence[Any]) -> list[PairedNames]:
    """All paired names, from left to right."""
    # A family holds the names that are equal before and after one word. It maps that word to the column's position.
    families: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for position, name in enumerate(columns):
        words = words_of(name) if isinstance(name, str) and not name.isdigit() else []
        for at, word in enumerate(words):
            families[" ".join(words[:at]), " ".join(words[at + 1 :])].setdefault(word, position)
    groups = [group.split("/") for group in _MARKERS.split()]
    found = []
    for around, family in families.items():
        if len(family) < 2:
            continue
        for left, right, *later in groups:
            if left in family and right in family and family.keys().isdisjoint(later):
                first, second = sorted([family[left], family[right]])
                found.append(PairedNames((first, second), stem=" ".join(around).strip(), markers=(left, right)))
    return sorted(found)


def may_name_ends(columns: Sequence[Any]) -> bool:
    """Whether two of the names are paired, or are those of vertices."""
    return bool(paired_names(columns)) or sum(map(names_a_vertex, columns)) >= 2


# The most columns that a list of pairs with weights is taken to have. A wider table is more likely a matrix with a
# column for each word of a vocabulary, in which "user", "item" and "score" occur by chance.
WIDEST_SCORED_LIST = 12


def names_pairs(columns: Sequence[Any]) -> bool:
    """Whether these are the names of a list of pairs, and not of a matrix's columns."""
    if usual_ends(columns):
        return True
    paired = paired_names(columns)
    kinds = {kind_of_thing(name) for name in columns if names_an_id(name)}
    if any(pair.are_surely_ids for pair in paired) or kinds >= {"person", "item"}:
        return True
    if len(columns) > WIDEST_SCORED_LIST:
        return False
    return any(pair.sound_like_ids for pair in paired) or (any(map(names_weights, columns)) and may_name_ends(columns))
