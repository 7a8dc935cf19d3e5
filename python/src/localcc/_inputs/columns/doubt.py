"""The error that asks the user to choose between several readings of a table."""

from __future__ import annotations

from .contents import Column, Ends


def unclear_ends(*readings: Ends, may_span_columns: bool = False) -> ValueError:
    """Spell out the options for each reading. Pass the likeliest one first."""
    choices = ", or ".join(f"source={_as_option(u)!r} and target={_as_option(v)!r}" for u, v in readings)
    hint = "; an id that spans columns is written 'first+second'" if may_span_columns else ""
    return ValueError(f"it is not clear which columns hold the ids; set {choices}{hint}")


def _as_option(column: Column) -> object:
    """A column as the user can name it: by position, if its name is blank or repeated."""
    if column.name == "" or column.table.names.count(column.name) != 1:
        return column.position
    return str(column.name) if isinstance(column.name, str) else column.name  # numpy's strings have another repr
