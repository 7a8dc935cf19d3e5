"""Which columns of a table of pairs hold the ids, and which the weight, for files, frames and Dask alike."""

from .contents import SAMPLE_ROWS, Table
from .index import index_holds_the_ids
from .names import (
    WIDEST_SCORED_LIST,
    column_key,
    dataset_columns,
    may_name_ends,
    names_distances,
    names_pairs,
    names_weights,
    position_of,
    usual_ends,
)
from .pick import Columns, describe_columns, pick_columns

__all__ = [
    "SAMPLE_ROWS",
    "WIDEST_SCORED_LIST",
    "Columns",
    "Table",
    "column_key",
    "dataset_columns",
    "describe_columns",
    "index_holds_the_ids",
    "may_name_ends",
    "names_distances",
    "names_pairs",
    "names_weights",
    "pick_columns",
    "position_of",
    "usual_ends",
]
