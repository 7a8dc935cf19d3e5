"""The entry point: combines what the user named with what the rules find, and describes the outcome."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from .contents import Column, Ends, Table, ids_may_collide
from .ends import find_ends
from .header import dataset_columns, paired_names, position_of
from .sides import check_sides
from .splink import SplinkIds, match_weight_beside, splink_ids
from .weights import WeightColumns, find_weights

_Positions = tuple[int, ...]


@dataclass(frozen=True)
class Columns:
    """The positions of the picked columns. An id that spans several columns is the tuple of their values."""

    source: _Positions
    target: _Positions
    weight: int | None = None
    # A column that gives the weights their signs.
    sign: int | None = None
    # Whether the weight was picked as a column of distances.
    distances: bool = False
    # Splink's match weights, if the weight is its probability. They order the probabilities that round to 1.
    match_weight: int | None = None
    # The columns that say which dataset each end is from, whether or not they are part of the ids.
    datasets: tuple[int, int] | None = None

    @property
    def has_weights(self) -> bool:
        return self.weight is not None or self.sign is not None

    def named(self, names: Sequence[Any]) -> tuple[str, ...]:
        """The names of the source, the target, the weight ("" if there is none), and the sign if there is one."""

        def joined(*positions: int) -> str:
            return "+".join(str(position if names[position] == "" else names[position]) for position in positions)

        weight = "" if self.weight is None else joined(self.weight)
        sign = [] if self.sign is None else [joined(self.sign)]
        return joined(*self.source), joined(*self.target), weight, *sign


def describe_columns(names: Sequence[str]) -> str:
    """What Columns.named returned, in words. It is empty for plain rows of (id, id) or (id, id, weight)."""
    if tuple(names) in [(), ("0", "1", ""), ("0", "1", "2")]:
        return ""
    source, target, weight, *sign = names
    weights = [f"weights in {weight!r}"] if weight else []
    weights += [f"signs in {name!r}" for name in sign]
    return f"ids in {source!r} and {target!r}, {', '.join(weights) or 'no weights'}"


def pick_columns(
    table: Table,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    *,
    bipartite: bool | None = None,
    distances: bool | None = None,
    scale: str | None = None,
    reserved: Collection[Any] = (),
    ends: tuple[int, int] | None = None,
    two_sides: str = "set bipartite=True",
) -> Columns:
    """Take the columns that the user named and find the rest, or raise a ValueError that asks for them.

    `reserved` names columns that have other uses, and `ends` gives the positions of ids that the caller has found.
    A column that is named for the `scale` of entities is the weight before any other.
    With bipartite=None, ends that seem to be different things are reported, with `two_sides` as the advice.
    """
    if len(table.names) < 2:
        raise ValueError(f"pairs need two columns, got {table.names}")
    columns = [Column(table, position) for position in range(len(table.names))]
    named_weight = None if weight is None or weight is False else position_of(weight, table.names, option="weight")
    available = [column for column in columns if column.position != named_weight and column.name not in reserved]
    splink = splink_ids(columns)
    if source is not None or target is not None:
        u, v = _named_ends(table.names, source, target)
    elif ends is not None:
        u, v = ends[:1], ends[1:]
    else:
        found = splink.ids if splink else find_ends(columns, available, bipartite=bool(bipartite))
        prefixes = _id_prefix_columns(columns, available, found, splink)
        u, v = ((end.position,) for end in found)
        if prefixes:
            u, v = (prefixes[0], *u), (prefixes[1], *v)
    id_positions = u + v
    if named_weight in id_positions:
        raise ValueError(f"the column {table.names[named_weight]!r} cannot be both an id and the weight")
    if bipartite is None and len(u) == 1:
        check_sides(columns, (columns[u[0]], columns[v[0]]), named_by_user=source is not None, advice=two_sides)
    weights = WeightColumns(named_weight)
    if weight is None:
        others = [column for column in available if column.position not in id_positions]
        weights = find_weights(others, id_positions=id_positions, distances=distances, scale=scale)
    datasets = dataset_columns(table.names)
    if datasets is None and splink and splink.datasets:
        datasets = _positions_in(splink.datasets)
    return Columns(u, v, *weights, match_weight=match_weight_beside(columns, weights.weight), datasets=datasets)


def _named_ends(names: list[Any], source: Any, target: Any) -> tuple[_Positions, _Positions]:
    if source is None or target is None:
        raise ValueError("give both source= and target=, or neither")
    u = _positions_of(source, names, option="source")
    v = _positions_of(target, names, option="target")
    if len(u) != len(v) or not u:
        raise ValueError(f"source= and target= must name as many columns, got {source!r} and {target!r}")
    if set(u) == set(v):
        raise ValueError(f"source= and target= both name {source!r}; each end of a pair needs a column of its own")
    return u, v


def _positions_of(given: Any, names: list[Any], *, option: str) -> _Positions:
    """The user may give one column or several: in a list, or joined by + as the summary of a graph shows them."""
    if isinstance(given, list) or (isinstance(given, tuple) and given not in names):
        parts = list(given)
    elif isinstance(given, str) and given not in names:
        parts = given.split("+")
    else:
        parts = [given]
    return tuple(position_of(part, names, option=option) for part in parts)


def _positions_in(pair: Sequence[Column]) -> tuple[int, int]:
    return pair[0].position, pair[1].position


def _id_prefix_columns(
    columns: Sequence[Column], available: Sequence[Column], ends: Ends, splink: SplinkIds | None
) -> tuple[int, int] | None:
    """The dataset columns that become part of each id.

    Those with Splink's default names always do, and others only if an id occurs in two datasets.
    """
    names = [column.name for column in columns]
    u, v = _positions_in(ends)
    usual = dataset_columns(names)
    if usual and str(names[u]).endswith("_l") and u not in usual:
        return usual
    if splink and splink.datasets and not usual and ids_may_collide(ends, splink.datasets):
        return _positions_in(splink.datasets)
    paired = paired_names(names)
    ids = next((pair for pair in paired if set(pair.positions) == {u, v}), None)
    if ids is None:
        return None
    for pair in paired:
        if pair is not ids and pair.markers == ids.markers and pair.are_datasets:
            datasets = [columns[position] for position in sorted(pair.positions, reverse=u > v)]
            if all(dataset in available for dataset in datasets) and ids_may_collide(ends, datasets):
                return _positions_in(datasets)
    return None
