"""The command line's output files."""

from __future__ import annotations

import csv
import io
import json
import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

    from localcc._results.tradeoff import Tradeoff

_JSON_FORMAT = 1
_DIGITS = 12  # the last few of a sum are rounding, as in 0.10999999999999999
_FACTS = ["objective", "value", "lower_bound", "gap", "optimal", "guarantee", "feasible", "missing", "n_clusters"]
_FACTS += ["threshold", "scale", "n_solved", "resolution", "modularity", "modularity_ceiling"]
_FORMULA = re.compile(r"[=+\-@\t\r]")
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,10}")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# What a spreadsheet would turn into a number, a date or a truth value.
_CONVERTED = re.compile(rf"(?i)[0-9.][-+0-9.,:/ e%]*|true|false|{_MONTH}[- ]?[0-9]+|[0-9]+[- ]{_MONTH}")


def _as_text(name: object, for_a_file: bool) -> str:
    text = str(name)
    if _PLAIN_INTEGER.fullmatch(text):
        return text
    if _FORMULA.match(text):
        return f"'{text}"
    return f'="{text}"' if for_a_file and _CONVERTED.fullmatch(text) else text


def _rounded(number: float) -> float:
    return number if number.is_integer() else float(f"{number:.{_DIGITS}g}")


def _as_numerals(column: pd.Series[float]) -> list[str]:
    return [repr(_rounded(number)).removesuffix(".0") for number in column.tolist()]


def rows_of(result: Any, review: int | None) -> pd.DataFrame:
    """A result's frame. A record of a dataset has the id as its vertex, and the dataset before it."""
    frame = result.to_frame() if review is None else result.review(review)
    if "dataset" in frame:
        frame["vertex"] = frame.pop("id")
        frame.insert(0, "dataset", frame.pop("dataset"))
    return frame


def to_csv(frame: pd.DataFrame, exact_ids: bool, for_a_file: bool) -> str:
    frame = _with_none(frame)
    for column in frame.columns.intersection(["dataset", "vertex", "rival"]) if not exact_ids else ():
        frame[column] = ["" if name is None else _as_text(name, for_a_file) for name in frame[column]]
    frame["errors"] = _as_numerals(frame["errors"])
    if "confidence" in frame:
        frame["confidence"] = list(map(_rounded, frame["confidence"].tolist()))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([frame.columns, *frame.itertuples(index=False)])
    # Without the mark, Excel reads UTF-8 as a legacy code page.
    marked = for_a_file and not exact_ids and not text.getvalue().isascii()
    return "\ufeff" * marked + text.getvalue()


def _with_none(frame: pd.DataFrame) -> pd.DataFrame:
    gappy = frame.columns.intersection(["rival", "rival_entity"])
    return frame.assign(**{name: frame[name].astype(object).where(frame[name].notna(), None) for name in gappy})


def to_json(result: Any, frame: pd.DataFrame, interrupted: bool) -> str:
    facts = {name: getattr(result, name) for name in _FACTS if hasattr(result, name)}
    if getattr(result, "slack", None) is not None:
        facts |= {name: getattr(result, name) for name in ("slack", "total", "least_total")}
    whole = {
        "format": _JSON_FORMAT,
        **facts,
        "interrupted": interrupted,
        "vertices": _with_none(frame).to_dict("records"),
    }
    changes: Any = getattr(result, "changes", ())
    if len(changes):
        whole["changes"] = json.loads(changes.to_json(orient="records"))
    return json.dumps(whole, ensure_ascii=False, default=str) + "\n"


def curve_to_csv(curve: Tradeoff) -> str:
    frame = curve.to_frame()
    for column in ("worst", "total", "slack"):
        frame[column] = _as_numerals(frame[column])
    return str(frame.to_csv(index=False, lineterminator="\n"))


def curve_to_json(curve: Tradeoff, interrupted: bool) -> str:
    points = curve.to_frame().to_dict("records")
    last = curve.results[-1]
    whole = {
        "format": _JSON_FORMAT,
        **{name: getattr(last, name) for name in ("lower_bound", "optimal", "feasible", "missing")},
        "interrupted": interrupted,
        "vertices": last.to_frame().drop(columns=["cluster", "errors"]).to_dict("records"),
        "points": [point | {"labels": r.labels.tolist()} for point, r in zip(points, curve.results, strict=True)],
    }
    return json.dumps(whole, ensure_ascii=False, default=str) + "\n"
