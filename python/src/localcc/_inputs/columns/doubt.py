"""The question to ask when a table can be read in several ways."""

from __future__ import annotations

from .contents import Column

Ends = tuple[Column, Column]


def doubt(*readings: Ends, spanning: bool = False) -> ValueError:
    """The likeliest reading comes first."""
    ways = ", or ".join(f"source={_spelt(u)!r} and target={_spelt(v)!r}" for u, v in readings)
    lists = "; an id that spans columns is written 'first+second'" * spanning
    return ValueError(f"it is not clear which columns hold the ids; set {ways}{lists}")


def _spelt(column: Column) -> object:
    """A column as the user can name it: by position, if its name is blank or repeated."""
    is_usable = column.name != "" and column.table.names.count(column.name) == 1
    return column.position if not is_usable else str(column.name) if isinstance(column.name, str) else column.name
