"""Reports ends that are different things but share ids: user 1 is not film 1, yet they would become one vertex."""

from __future__ import annotations

from collections.abc import Sequence

from localcc._core.warn import warn

from .contents import Column, Ends
from .header import paired_names
from .names import ROLES, kind_of_thing, names_an_id, noun_of, words_of


def check_sides(columns: Sequence[Column], ends: Ends, *, named_by_user: bool, advice: str) -> None:
    """Raise if the ends surely differ, and warn if they may. Ends that the user named get a warning at most."""
    u, v = ends
    surely_differ = {kind_of_thing(u.name), kind_of_thing(v.name)} == {"person", "item"}
    may_differ = not named_by_user and (_name_unrelated_ids(u.name, v.name) or _are_ratings(columns))
    if not (surely_differ or may_differ) or not u.may_share_ids(v):
        return
    message = f"the columns {u.name!r} and {v.name!r} have ids in common, which would be one vertex; "
    message += f"if they are different things {advice}"
    if not named_by_user:
        message += f", and otherwise source={u.name!r} and target={v.name!r}"
        if surely_differ:
            raise ValueError(message)
    warn(message)


def _name_unrelated_ids(first: object, second: object) -> bool:
    """True for crm_id and shop_id, but not for user_id and friend_id, or for id_a and id_b."""
    first_noun, second_noun = noun_of(first), noun_of(second)
    if first_noun in second_noun or second_noun in first_noun:
        return False
    if any(map(ROLES.fullmatch, [first_noun, second_noun, *words_of(first), *words_of(second)])):
        return False
    return names_an_id(first) and names_an_id(second) and not paired_names([first, second])


def _are_ratings(columns: Sequence[Column]) -> bool:
    """Whether the rows are two ids, up to five stars in steps of a half, and a time, without a header."""
    if [column.name for column in columns] != [0, 1, 2, 3]:
        return False
    stars, time = columns[2:]
    return stars.distinct <= {half / 2 for half in range(1, 11)} and len(stars.distinct) > 1 and time.holds_timestamps
