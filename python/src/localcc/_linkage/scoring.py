"""What the scores are, and which of them are matches: the scale and the threshold."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from localcc._backend.engine import run
from localcc._backend.session import Reply
from localcc._core.checks import as_real, check_choice
from localcc._core.types import Array, Floats
from localcc._core.warn import warn
from localcc._inputs.columns import column_key, names_distances

# The engine's code for each is its position.
SCALES = ("similarity", "probability", "log-odds", "match-weight", "distance")
# A part of a column's name, and the scale that it suggests. The first that fits decides.
_SCALE_WORDS = {
    "prob": "probability",
    "matchweight": "match-weight",
    "logodds": "log-odds",
    "logit": "log-odds",
    "dist": "distance",
}
_ROUNDING = 1e-6  # a similarity in single precision may be this far outside [0, 1]


def scale_named(column: str) -> str:
    """The scale that the name of the scores' column suggests."""
    key = column_key(column)
    for word, scale in _SCALE_WORDS.items():
        if word in key:
            return scale
    return "distance" if names_distances(column) else "similarity"


def choose_scoring(*, threshold: Any, scale: Any, score_name: str, has_scores: bool) -> tuple[float, str]:
    """The threshold and the scale. By default the name of the column gives the scale, and even odds the threshold."""
    if scale is None:
        scale = scale_named(score_name)
    check_choice(scale, "scale", SCALES)
    if threshold is not None:
        return as_real(threshold, "threshold"), scale
    if scale == "distance" and has_scores:
        raise ValueError("distances have no natural threshold; set threshold= to the largest distance that is a match")
    even_odds = 0.0 if scale in ("log-odds", "match-weight") else 0.5
    return even_odds, scale


def warn_if_outside_unit_range(scores: Array | None) -> None:
    if scores is None or not len(scores):
        return
    least, most = scores.min(), scores.max()
    if (least < -_ROUNDING or most > 1 + _ROUNDING) and math.isfinite(least + most):
        warn(
            f"the scores run from {least:g} to {most:g}, but the default threshold of 0.5 is for scores "
            "in [0, 1]; set threshold=, and scale= if they are distances or log odds"
        )


def scoring_fields(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {"Scoring": {"Scale": SCALES.index(settings["scale"]), "Threshold": settings["threshold"]}}


def weigh(scores: Floats, settings: Mapping[str, Any]) -> Reply:
    """The reply has the scores' signed "weights", and as "sure" the weight of a match that has no score."""
    return run("weigh", scoring_fields(settings), {"weights": scores})
