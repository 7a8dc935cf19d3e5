"""Ids that would silently make two vertices of one, or one of two."""

from __future__ import annotations

import numbers
import unicodedata

import numpy as np

from localcc._core.types import Array
from localcc._core.warn import warn

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff\u200e\u200f"))


def check_exact(ids: Array, name: str) -> None:
    """Refuse floats that are too large to have kept every digit of an integer."""
    if ids.dtype.kind == "f" and len(ids) and (most := np.abs(ids).max()) > 2.0 ** (np.finfo(ids.dtype).nmant + 1):
        raise ValueError(
            f"{name} holds ids such as {most:.0f} as {ids.dtype}, which rounds them; keep them as integers or text"
        )


def check_one_spelling(*parts: Array) -> None:
    """Refuse an id that is a number here and text there, as when two tables were read differently.

    Ids that also include other types, such as tuples, were mixed on purpose.
    """
    import pandas as pd

    kinds = {pd.api.types.infer_dtype(part) for part in parts if len(part)}
    if kinds == {"string"} or kinds.isdisjoint(["string", "mixed-integer", "mixed"]):
        return
    ids = set().union(*(part.tolist() for part in parts))
    if not all(isinstance(name, str | numbers.Real) for name in ids):
        return
    for name in ids:
        if isinstance(name, numbers.Real) and (text := str(name).removesuffix(".0")) in ids:
            raise ValueError(
                f"the id {name!r} is also there as the text {text!r}; give all ids one type, such as with astype(str)"
            )


def _as_seen(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name.translate(_INVISIBLE)).split())


def warn_of_lookalikes(names: Array) -> None:
    """Warn of ids that differ only in spaces or invisible characters. They stay apart, so that results join back."""
    if names.dtype != object or not len(names):
        return
    texts = names.tolist()
    if isinstance(texts[0], tuple):
        texts = [name[-1] for name in texts if isinstance(name, tuple) and name]
    odd = {x for x in texts if type(x) is str and (not x.isascii() or x != x.strip()) and x != _as_seen(x)}
    seen = set(texts) if odd else ()
    first_as: dict[str, str] = {}
    for name in sorted(odd):
        plain = _as_seen(name)
        if (twin := plain if plain in seen else first_as.setdefault(plain, name)) != name:
            warn(f"the ids {twin!a} and {name!a} look the same but are two vertices; if they are one, spell them alike")
            return
