"""Tables of any library, as a Table of pandas columns that keep their types."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from localcc._core.names import name_array

from .columns import SAMPLE_ROWS, Table
from .networks import weights_of_edges

if TYPE_CHECKING:
    import pandas as pd


def pandas_table(frame: pd.DataFrame) -> Table:
    return Table(list(frame.columns), lambda i: frame.iloc[:SAMPLE_ROWS, i], lambda i: frame.iloc[:, i])


def foreign_table(data: Any) -> Table | None:
    """A table of polars, pyarrow, DuckDB or another library that narwhals knows, or else None."""
    library = type(data).__module__.partition(".")[0]
    if library in ("builtins", "numpy", "pandas", "scipy") or isinstance(data, np.ndarray | list | tuple | dict):
        return None  # without the time that it takes to import narwhals
    import narwhals.stable.v2 as nw

    frame: Any = nw.from_native(data, pass_through=True)
    if frame is data and hasattr(data, "__arrow_c_stream__") and hasattr(data, "schema"):  # record batches
        frame = nw.from_arrow(data, backend="pyarrow")
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, nw.DataFrame):
        return None
    names = list(frame.columns)
    return Table(
        names,
        lambda i: _as_series(frame.get_column(names[i]).head(SAMPLE_ROWS)),
        cache(lambda i: _as_series(frame.get_column(names[i]))),
    )


def in_pandas(data: Any) -> Any:
    """A foreign table as a pandas frame, and anything else as it is."""
    table = foreign_table(data)
    if table is None:
        return data
    import pandas as pd

    return pd.DataFrame({name: table.whole(i) for i, name in enumerate(table.names)})


def _as_series(column: Any) -> pd.Series:
    """A narwhals column in pandas. Its own ``to_pandas`` needs pyarrow, and makes floats of integers with gaps."""
    import pandas as pd

    kind = column.dtype
    fits_numpy_integers = kind.is_integer() and "128" not in str(kind) and not column.null_count()
    if kind.is_float() or fits_numpy_integers:
        return pd.Series(column.to_numpy(), name=column.name)
    values = column.to_list()
    if kind.is_decimal():  # DuckDB's type for 0.9, and for very large integers
        values = [None if x is None else _from_decimal(x) for x in values]
    series = pd.Series(name_array(values), name=column.name, dtype=object)
    return series.infer_objects() if kind.is_numeric() and not column.null_count() else series


def _from_decimal(number: Any) -> int | float:
    return int(number) if number.as_tuple().exponent >= 0 else float(number)


def as_pandas(pairs: Any) -> pd.DataFrame:
    """A frame of the pairs, from the forms in which numpy, dedupe, Splink and plain Python hold them."""
    import pandas as pd

    if isinstance(pairs, pd.DataFrame):
        frame = pairs
    elif getattr(getattr(pairs, "dtype", None), "names", None) == ("pairs", "score"):  # dedupe's
        frame = pd.DataFrame({"source": pairs["pairs"][:, 0], "target": pairs["pairs"][:, 1], "score": pairs["score"]})
    elif hasattr(pairs, "as_pandas_dataframe"):  # Splink's
        frame = pairs.as_pandas_dataframe()
    elif isinstance(pairs, dict) and all(isinstance(key, tuple) and np.isscalar(x) for key, x in pairs.items()):
        frame = pd.DataFrame([(*pair, score) for pair, score in pairs.items()])
    elif hasattr(pairs, "shape") or isinstance(pairs, dict):
        frame = pd.DataFrame(pairs)
    elif isinstance(pairs, Iterable):
        frame = pd.DataFrame(_flattened(list(pairs)))
    else:
        raise TypeError(f"expected a table or a list of pairs, got {pairs!r:.80}")
    return pd.DataFrame(columns=["source", "target"]) if frame.shape == (0, 0) else frame


def _flattened(rows: list[Any]) -> list[Any]:
    """Turn networkx's (id, id, attributes) and dedupe's ((id, id), score) into (id, id, score). Other rows stay."""
    if rows and all(isinstance(row, tuple) and len(row) == 3 and isinstance(row[2], dict) for row in rows):
        weights = weights_of_edges([row[2] for row in rows])
        return rows if weights is None else [(u, v, w) for (u, v, _), w in zip(rows, weights, strict=True)]
    if all(map(_is_pair_and_score, rows)):
        return [(*pair, score) for pair, score in rows]
    return rows


def _is_pair_and_score(row: Any) -> bool:
    parts = row.item() if isinstance(row, np.void) else row
    if not isinstance(parts, tuple | list) or len(parts) != 2:
        return False
    pair, score = parts
    return isinstance(score, float | np.floating) and isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2
