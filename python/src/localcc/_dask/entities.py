"""What localcc.dask.entities adds to the pairs, and what each of its tasks does."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from localcc._core.checks import check_choice
from localcc._inputs.columns import dataset_columns
from localcc._linkage.entities import entities
from localcc._linkage.groups import GROUPINGS
from localcc._linkage.scoring import weigh

from .layout import Layout, dd
from .pairs import select, values_by_vertex

# A row is a pair as it was listed, its copy for the task of its target, or stands for one of vertices=.
_LISTED, _MIRRORED, _NAMED = range(3)
_GROUP_COLUMNS = ("_left_group", "_right_group")
RESULT_KINDS = {"entity": "int64", "errors": "float64", "confidence": "float64", "representative": "bool"}


def _with_groups(part: pd.DataFrame, layout: Layout, grouping: str) -> pd.DataFrame:
    groups = {}
    for name, side, many in zip(_GROUP_COLUMNS, ("left", "right"), ("many-to-one", "one-to-many"), strict=True):
        groups[name] = None if grouping == many else side if "many" in grouping else layout.datasets(part, side)
    return part.assign(**groups)


def record_pairs(frame: Any, layout: Layout, groups: Any, block: str | None, omit_nan: bool) -> Any:
    """The pairs under fixed column names."""
    if isinstance(groups, str):
        check_choice(groups, "groups", GROUPINGS)
        if groups == "dataset" and not layout.in_datasets:
            if (found := dataset_columns(layout.header)) is None:
                raise ValueError("groups='dataset' needs the columns source_dataset_l and source_dataset_r")
            groups = layout.names_of(found)
        else:
            assign = partial(_with_groups, layout=layout, grouping=groups)
            frame, groups = frame.map_partitions(assign, meta=assign(frame._meta)), _GROUP_COLUMNS
    return select(frame, layout, block, omit_nan, groups=groups).assign(role=np.int8(_LISTED))


def with_vertices(pairs: Any, vertices: Any, layout: Layout) -> Any:
    if not isinstance(vertices, dd.Series):
        listed = list(map(layout.travelling, vertices))
        vertices = dd.from_pandas(pd.Series(listed, dtype=pairs._meta.source.dtype), npartitions=1)

    def as_rows(ids: pd.Series, like: pd.DataFrame) -> pd.DataFrame:
        rows = pd.DataFrame({"source": ids.array, "target": ids.array, "weight": 0.0, "role": _NAMED})
        rows = rows.reindex(columns=like.columns).astype(like.dtypes)
        if ids.dtype.kind in "iu" and rows.source.dtype.kind in "iu" and rows.source.tolist() != ids.tolist():
            raise ValueError(f"vertices has ids that the pairs' type, {like.source.dtype}, cannot hold")
        return rows

    return dd.concat([pairs, vertices.map_partitions(partial(as_rows, like=pairs._meta), meta=pairs._meta)])


def with_links(pairs: pd.DataFrame, settings: dict[str, Any], all_link: bool) -> pd.DataFrame:
    """Mark the pairs that may be matches."""
    links = (pairs.source != pairs.target) & pairs.weight.notna()
    if not all_link and len(pairs):
        scores = pairs.weight.fillna(0).to_numpy(np.float64, copy=True)
        links &= weigh(scores, settings).arrays["weights"] > 0
    return pairs.assign(links=links.to_numpy(bool))


def mirrored(pairs: pd.DataFrame) -> pd.DataFrame:
    """A copy of each pair for the task of its target, whose confidence depends on it."""
    other = {name: name.replace("source", "target") for name in pairs if name.startswith("source")}
    copies = pairs[pairs.role == _LISTED].rename(columns=other | {b: a for a, b in other.items()})
    return copies.assign(role=np.int8(_MIRRORED))[list(pairs.columns)]


def solve_task(
    pairs: pd.DataFrame, number: int, layout: Layout, options: dict[str, Any]
) -> tuple[pd.DataFrame, list[Any]]:
    """Records of other tasks come along in pairs that are no match. They stay alone, and are left out of the rows."""
    own = pd.concat([pairs.source, pairs.target[pairs.links] if "links" in pairs else pairs.target]).drop_duplicates()
    pairs = pairs[(pairs.role == _LISTED) | ((pairs.role == _MIRRORED) & ~pairs.target.isin(own))]
    groups = values_by_vertex(pairs).get("groups")
    if groups is not None:
        groups = pd.Series(
            groups.to_numpy(object, na_value=None), pd.Index(layout.names(groups.index), tupleize_cols=False)
        )
    table = pd.DataFrame({"source": layout.names(pairs.source), "target": layout.names(pairs.target)})
    if layout.columns.has_weights:
        table["score"] = pairs.weight.to_numpy()
    result = entities(
        table, groups=groups, vertices=layout.names(own.sort_values()), **options, n_jobs=1, progress=False
    )
    rows = result.to_frame().iloc[: len(own)].assign(entity=result.labels[: len(own)] + (number << 32))
    rows = layout.like(layout.empty_frame(**RESULT_KINDS), rows, result.names[: len(own)])
    facts = [
        result.value,
        result.lower_bound,
        result.optimal,
        result.feasible,
        len(rows),
        int(rows.representative.sum()),
    ]
    return rows, facts
