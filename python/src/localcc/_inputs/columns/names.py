"""What the names of columns say about them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

_ENDS = [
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
# In order of preference.
WEIGHTS = ["weight", "score", "similarity", "rating", "sign", "value", "w", "probability", "strength", "count"]
WEIGHTS += ["matchprobability", "matchweight"]
NEVER_AN_ID = set(WEIGHTS) - {"value", "w", "count"}
NOT_A_WEIGHT = re.compile(r"time|date|year|dist|index|type|class|label|unnamed|id$")
# What pandas, R and Arrow call a saved index, and what people call a column of row numbers.
NO_HEADING = re.compile(r"|Unnamed: \d+(\.\d+)?|\.\.\.\d+|__index_level_0__")
ROW_NUMBER = re.compile(r"index|idx|level0|nr?|no|key|(rows?|pair|edge|comparison)(id|key|n[or]|num|number|names?)?")

_SPLINK_IDS = (r"(?i)unique_id", r"(?i:(?:.*[\W_])?id)|.*[a-z]I[dD]")
_SPLINK_DATASETS = (r"(?i)(?:source_)?dataset",)
# The words that tell two paired names apart. A third word makes them part of a series, such as V1, V2, V3.
_MARKS = (
    "l/r left/right ltable/rtable lhs/rhs a/b/c 0/1/2 1/2/3/0 x/y/z i/j u/v first/second source/target src/dst "
    "src/tgt src/dest source/destination origin/destination from/to head/tail row/col"
)
_ID_STEMS = (r"unique id", r"id", r"(.* )?(id|uid|uuid)( .*)?", r"(.* )?(record|rec|node|vertex|key|index|idx)")
_DATASET_STEMS = re.compile(r"(source )?(dataset|source|table|system|database|db|file)( name| id)?")
# Kinds of things. The ids of one kind have nothing to do with those of another.
_THINGS = (
    "user customer client buyer shopper member person reviewer viewer reader listener student author actor patient "
    "voter player employee",
    "item movie film product book isbn asin sku song track album artist game anime joke recipe business restaurant "
    "hotel venue article paper document doc course question tag term word event bill",
)
_KIND_OF_NOUN = {noun: kind for kind, nouns in enumerate(_THINGS) for noun in nouns.split()}
_MEASURES = {"n", "num", "count", "counts", "score", "rank", "weight", "total", "rate", "share"}
# The parts that two things of one kind play in a pair.
_ROLES = re.compile(
    r"friend|follow(er|ee|ed|ing)|parent|child|sender|receiver|recipient|cit(ing|ed)|match(ed)?|other|dup(licate)?|"
    r"neighbou?r|nearest|similar|related|candidate|query|hit|partner|manager|linked|ref(erence)?|start|end|home|away|"
    r"winner|loser|subject|object|source|target|from|to|origin(al)?|destination|old|new"
)
# Among more columns than this, a pair of names and a weight's are more likely words of a vocabulary.
WIDEST_SCORED_LIST = 12


class Twins(NamedTuple):
    """Two columns whose names differ in one word, such as name_l and name_r."""

    positions: tuple[int, int]
    stem: str
    marks: tuple[str, str]

    @property
    def rank(self) -> int:
        """How surely they are ids, from 0 for the surest."""
        return next((i for i, stem in enumerate(_ID_STEMS) if re.fullmatch(stem, self.stem)), len(_ID_STEMS))

    @property
    def are_surely_ids(self) -> bool:
        return self.stem in _ID_STEMS[:2]

    @property
    def sound_like_ids(self) -> bool:
        return self.rank < len(_ID_STEMS)

    @property
    def are_datasets(self) -> bool:
        return bool(_DATASET_STEMS.fullmatch(self.stem))


def column_key(name: object) -> str:
    return re.sub(r"[\W_]", "", str(name).lower())


def _words(name: object) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=ID)(?=[A-Za-z]$)|(?<=^id)(?=[ablr]$)", " ", str(name))
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def position_of(column: Any, columns: Sequence[Any], option: str) -> int:
    """Find a column by its name, or else by its position from 0."""
    if column in columns:
        if option != "drop" and columns.count(column) > 1:
            raise ValueError(f"{option}={column!r} names {columns.count(column)} columns; give its position from 0")
        return columns.index(column)
    if re.fullmatch(r"[0-9]+", str(column)) and int(column) < len(columns):
        return int(column)
    raise ValueError(f"{option}={column!r} is not a column; the columns are {list(columns)}")


def _left_and_right(columns: Sequence[Any], stems: Sequence[str]) -> tuple[int, int] | None:
    """The positions of two columns such as id_l and id_r, by the first of the patterns that any has."""
    names = [str(name) for name in columns]
    for stem in stems:
        for i, name in enumerate(names):
            if name.endswith("_l") and re.fullmatch(stem, name[:-2]) and f"{name[:-2]}_r" in names:
                return i, names.index(f"{name[:-2]}_r")
    return None


def dataset_columns(columns: Sequence[Any]) -> tuple[int, int] | None:
    """The positions of Splink's columns that say which dataset each of the two records is from."""
    return _left_and_right(columns, _SPLINK_DATASETS)


def usual_ends(columns: Sequence[Any]) -> tuple[int, int] | None:
    """The positions of a source and a target column whose names leave no doubt."""
    keys = [column_key(name) for name in columns]
    usual = next(((keys.index(u), keys.index(v)) for u, v in _ENDS if u in keys and v in keys), None)
    return usual or _left_and_right(columns, _SPLINK_IDS)


def find_twins(columns: Sequence[Any]) -> list[Twins]:
    """All paired names, from left to right."""
    families: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for position, name in enumerate(columns):
        words = _words(name) if isinstance(name, str) and not name.isdigit() else []
        for at, word in enumerate(words):
            families[" ".join(words[:at]), " ".join(words[at + 1 :])].setdefault(word, position)
    marks = [series.split("/") for series in _MARKS.split()]
    return sorted(
        Twins((min(family[u], family[v]), max(family[u], family[v])), " ".join(stem).strip(), (u, v))
        for stem, family in families.items()
        if len(family) > 1
        for u, v, *later in marks
        if u in family and v in family and family.keys().isdisjoint(later)
    )


def names_an_id(name: object) -> bool:
    return "id" in _words(name) or (column_key(name).endswith("id") and _kind_of_thing(name) is not None)


def names_a_time(name: object) -> bool:
    return not {"time", "timestamp", "datetime", "date", "year"}.isdisjoint(_words(name))


def names_distances(name: object) -> bool:
    return not {"dist", "distance", "distances", "dissimilarity"}.isdisjoint(_words(name))


def names_weights(name: object) -> bool:
    """Not w, which may as well be one of u, v, w."""
    return (column_key(name) in WEIGHTS and column_key(name) != "w") or names_distances(name)


def _stem(name: object) -> str:
    return re.sub(r"^id|(id|idx|index|no|number|key)$", "", column_key(name))


def _kind_of_thing(name: object) -> int | None:
    return _KIND_OF_NOUN.get(_stem(name))


def names_a_vertex(name: object) -> bool:
    """As follower, customer and order_id do, and batch, count and pair_id do not."""
    is_named = names_an_id(name) or _kind_of_thing(name) is not None or _ROLES.fullmatch(_stem(name))
    return bool(is_named) and not ROW_NUMBER.fullmatch(column_key(name)) and not _MEASURES & set(_words(name))


def are_different_things(first: object, second: object) -> bool:
    """As user_id and movie_id are."""
    return {_kind_of_thing(first), _kind_of_thing(second)} == {0, 1}


def may_be_different_things(first: object, second: object) -> bool:
    """As crm_id and shop_id may be, but not user_id and friend_id."""
    stems = _stem(first), _stem(second)
    words = [*stems, *_words(first), *_words(second)]
    unrelated = stems[0] not in stems[1] and stems[1] not in stems[0] and not any(map(_ROLES.fullmatch, words))
    return unrelated and names_an_id(first) and names_an_id(second) and not find_twins([first, second])


def may_name_ends(columns: Sequence[Any]) -> bool:
    """Whether two of the names are paired, or are those of vertices."""
    return bool(find_twins(columns)) or sum(map(names_a_vertex, columns)) >= 2


def names_pairs(columns: Sequence[Any]) -> bool:
    """Whether these are the names of a list of pairs, and not of a matrix's columns."""
    if usual_ends(columns):
        return True
    twins = find_twins(columns)
    kinds = {_kind_of_thing(name) for name in columns if names_an_id(name)}
    if any(pair.are_surely_ids for pair in twins) or kinds >= {0, 1}:
        return True
    if len(columns) > WIDEST_SCORED_LIST:
        return False
    return any(pair.sound_like_ids for pair in twins) or (any(map(names_weights, columns)) and may_name_ends(columns))
