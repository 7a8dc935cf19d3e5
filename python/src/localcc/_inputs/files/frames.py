"""A table with typed columns, from a file: a matrix, or a list of pairs."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from localcc._inputs.columns import names_pairs
from localcc._inputs.edges import table_entries
from localcc._inputs.entries import Entries
from localcc._inputs.matrix_frames import frame_entries
from localcc._inputs.tables import pair_table

from .matrix_table import WIDEST_PAIR_LIST
from .options import Options


def read_pairs_in(pairs: Any, options: Options) -> Entries:
    table = pair_table(pairs, options.source, options.target, options.weight, options.bipartite, options.distances)
    return table_entries(table, bool(options.bipartite), options.omit_nan)


def _same_names(rows: Any, columns: Any) -> bool:
    return len(rows) == len(columns) > 0 and set(map(str, rows)) == set(map(str, columns))


def read_frame(frame: pd.DataFrame, options: Options) -> Entries:
    is_open = options.format != "matrix"
    if options.format == "edges" or frame.empty or (is_open and (options.source is not None or options.weight)):
        return read_pairs_in(frame, options)
    has_index = not isinstance(frame.index, pd.RangeIndex)
    first = frame.iloc[:, 0]
    has_labels = frame.shape[1] > 2 and _same_names(first, frame.columns[1:]) and isinstance(frame.columns[0], str)
    if not has_index and (has_labels or (not is_open and pd.api.types.infer_dtype(first) == "string")):
        frame, has_index = frame.set_index(frame.columns[0]), True
    is_labelled = _same_names(frame.index, frame.columns)
    is_square = len(frame) == frame.shape[1] and all(map(pd.api.types.is_numeric_dtype, frame.dtypes))
    if is_open and not (is_labelled and (has_index or frame.shape[1] > 3)):
        if not is_square or names_pairs(list(frame.columns)):
            return read_pairs_in(frame, options)
        if len(frame) <= WIDEST_PAIR_LIST:
            if len(frame) > 2 and np.array_equal(frame, frame.T):
                raise ValueError("it may be a matrix or a list of pairs; set format='matrix' or format='edges'")
            return read_pairs_in(frame, options)
    one_sided = is_labelled or (is_square and not has_index)
    return frame_entries(frame, not one_sided if options.bipartite is None else options.bipartite, options.memory_limit)
