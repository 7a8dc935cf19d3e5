"""The one decision on a table's columns."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from localcc._core.warn import warn

from .contents import Column, Table, ids_may_collide
from .doubt import Ends
from .ends import find_ends
from .names import are_different_things, dataset_columns, find_twins, may_be_different_things, position_of
from .weights import find_weights

_Ids = tuple[int, ...]
_STARS = {half / 2 for half in range(1, 11)}


@dataclass(frozen=True)
class Columns:
    """Positions in a table. An id that spans several columns is the tuple of their values."""

    source: _Ids
    target: _Ids
    weight: int | None = None
    # A column that gives the weights their signs.
    sign: int | None = None
    # Whether the weight was picked as a column of distances.
    distances: bool = False

    @property
    def has_weights(self) -> bool:
        return self.weight is not None or self.sign is not None

    def named(self, names: Sequence[Any]) -> tuple[str, ...]:
        """The names of the source, the target, the weight, which is "" if there is none, and any sign."""
        parts = [self.source, self.target, () if self.weight is None else (self.weight,)]
        parts += [] if self.sign is None else [(self.sign,)]
        return tuple("+".join(str(i if names[i] == "" else names[i]) for i in part) for part in parts)


def describe_columns(names: Sequence[str]) -> str:
    """What Columns.named returned, in words. Rows of (id, id) or (id, id, weight) without names need none."""
    if tuple(names) in [(), ("0", "1", ""), ("0", "1", "2")]:
        return ""
    source, target, weight, *sign = names
    weights = [f"weights in {weight!r}"] * bool(weight) + [f"signs in {name!r}" for name in sign]
    return ", ".join([f"ids in {source!r} and {target!r}", *(weights or ["no weights"])])


def pick_columns(
    table: Table,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    *,
    bipartite: bool | None = None,
    distances: bool | None = None,
    reserved: Collection[Any] = (),
    ends: tuple[int, int] | None = None,
    two_sides: str = "set bipartite=True",
) -> Columns:
    """Take what the user named, and find the rest or ask. The reserved columns have other uses.

    With bipartite=None, it asks if the two ends seem to be different things, and advises `two_sides` for that case.
    `ends` are ids that the caller has found.
    """
    if len(table.names) < 2:
        raise ValueError(f"pairs need two columns, got {table.names}")
    columns = [Column(table, position) for position in range(len(table.names))]
    given = None if weight is None or weight is False else position_of(weight, table.names, "weight")
    free = [column for column in columns if column.position != given and column.name not in reserved]
    if source is not None or target is not None:
        u, v = _named_ids(table.names, source, target)
    elif ends is not None:
        u, v = ends[:1], ends[1:]
    else:
        u, v = _with_datasets(columns, free, find_ends(columns, free, bool(bipartite)))
    if given in (*u, *v):
        raise ValueError(f"the column {table.names[given]!r} cannot be both an id and the weight")
    if bipartite is None and len(u) == 1:
        _check_sides(columns, (columns[u[0]], columns[v[0]]), source is not None, two_sides)
    if weight is not None:
        return Columns(u, v, given)
    others = [column for column in free if column.position not in (*u, *v)]
    return Columns(u, v, *find_weights(others, (*u, *v), distances))


def _named_ids(names: list[Any], source: Any, target: Any) -> tuple[_Ids, _Ids]:
    if source is None or target is None:
        raise ValueError("give both source= and target=, or neither")
    u, v = _spanned(names, source, "source"), _spanned(names, target, "target")
    if len(u) != len(v) or not u:
        raise ValueError(f"source= and target= must name as many columns, got {source!r} and {target!r}")
    if set(u) == set(v):
        raise ValueError(f"source= and target= both name {source!r}; each end of a pair needs a column of its own")
    return u, v


def _spanned(names: list[Any], given: Any, option: str) -> _Ids:
    """One column, or several: in a list, or joined by + as the summary shows them."""
    if isinstance(given, list) or (isinstance(given, tuple) and given not in names):
        parts = list(given)
    else:
        parts = given.split("+") if isinstance(given, str) and given not in names else [given]
    return tuple(position_of(part, names, option) for part in parts)


def _with_datasets(columns: Sequence[Column], free: Sequence[Column], ends: Ends) -> tuple[_Ids, _Ids]:
    """Put each record's dataset before its id: always in Splink's tables, and in others if an id is in two."""
    names, (u, v) = [column.name for column in columns], (ends[0].position, ends[1].position)
    if str(names[u]).endswith("_l") and (datasets := dataset_columns(names)) and u not in datasets:
        return (datasets[0], u), (datasets[1], v)
    twins = find_twins(names)
    ids = next((pair for pair in twins if pair.positions == (min(u, v), max(u, v))), None)
    for pair in twins:
        homes = [columns[position] for position in pair.positions]
        is_home = ids is not None and pair is not ids and pair.marks == ids.marks and pair.are_datasets
        if is_home and all(home in free for home in homes):
            homes.sort(key=lambda home: home.position, reverse=u > v)
            if ids_may_collide(ends, homes):
                return (homes[0].position, u), (homes[1].position, v)
    return (u,), (v,)


def _check_sides(columns: Sequence[Column], ends: Ends, were_named: bool, two_sides: str) -> None:
    """User 1 is not film 1, but they would be one vertex."""
    u, v = ends
    shared = f"the columns {u.name!r} and {v.name!r} have ids in common, which would be one vertex; "
    shared += f"if they are different things {two_sides}"
    if are_different_things(u.name, v.name) and u.may_share_ids(v):
        if not were_named:
            raise ValueError(f"{shared}, and otherwise source={u.name!r} and target={v.name!r}")
        warn(shared)
    elif not were_named and (may_be_different_things(u.name, v.name) or _are_ratings(columns)) and u.may_share_ids(v):
        warn(f"{shared}, and otherwise source={u.name!r} and target={v.name!r}")


def _are_ratings(columns: Sequence[Column]) -> bool:
    """Rows of two ids, one to five stars and a time, without a header."""
    if [column.name for column in columns] != [0, 1, 2, 3]:
        return False
    stars, time = columns[2:]
    return stars.distinct <= _STARS and len(stars.distinct) > 1 and time.holds_timestamps
