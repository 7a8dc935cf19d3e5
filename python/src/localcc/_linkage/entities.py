"""localcc.entities."""

from __future__ import annotations

import time
from typing import Any

from localcc._calls.options import Options
from localcc._core.names import positions_in
from localcc._core.objectives import Objective
from localcc._core.statistics import Watcher
from localcc._core.warn import warn
from localcc._inputs.entries import omits_nan
from localcc._inputs.ids import complete_id_array

from .records import Records, records_of
from .result import Entities
from .settings import (
    DEFAULTS,
    INHERITED,
    NOT_INHERITED,
    ByName,
    choose_scoring,
    keep_by_name,
    pick_options,
    scale_named,
    warn_of_open_scale,
)
from .solve import Resolution


def entities(
    pairs: Any,
    threshold: float | None = None,
    groups: Any = None,
    previous: Entities | None = None,
    *,
    scale: str | None = None,
    source: Any = None,
    target: Any = None,
    weight: Any = None,
    bipartite: bool | None = None,
    vertices: Any = None,
    symmetrize: str | None = None,
    missing: float | None = None,
    objective: Objective | None = None,
    must_link: Any = None,
    cannot_link: Any = None,
    max_size: int | None = None,
    max_error: float | None = None,
    tolerances: Any = None,
    vertex_weights: Any = None,
    sizes: Any = None,
    init: Any = None,
    time_limit: float | None = None,
    seed: int | None = None,
    n_jobs: int | None = None,
    memory_limit: float | None = None,
    progress: bool | Watcher | None = None,
    verbose: bool = False,
    nan_policy: str | None = None,
) -> Entities:
    """Group records into entities, from pairs that may have scores.

    A pair weighs the log odds of its score beyond the threshold. Without a time limit, an entity
    depends only on the records that matches connect it to, and never on the order of the rows.

    Parameters
    ----------
    pairs : table or Graph
        A DataFrame, a list of tuples, or what Splink, dedupe or recordlinkage return.
        Without scores, every pair is a match.
    threshold : float, optional
        The worst score that is a match, in the scores' own units. By default even
        odds: 0.5, or 0 for log odds. Distances need one.
    groups : labels, str or two column names, optional
        No entity holds two records with the same label. "dataset" takes the labels from
        Splink's dataset columns, and two names from other columns. "one-to-one",
        "many-to-one" and "one-to-many" take the left and right ids for two sources.
    previous : Entities, optional
        An earlier result, where ``pairs`` is now the whole new table. Entities keep their
        ids, only the components that changed are solved, and each option that is not
        given is the earlier one, but for ``init`` and those from ``n_jobs`` to ``verbose``.
    scale : {"similarity", "probability", "log-odds", "match-weight", "distance"}, optional
        What the scores are; a match weight is log odds to base 2. By default the name
        of their column decides, and otherwise they are similarities.
    source, target, weight, symmetrize : optional
        As in :func:`from_edges`.
    bipartite : bool, optional
        The left and right ids are of different tables, even where they are equal.
        A record is then ``("left", id)`` or ``("right", id)``.
    vertices : sequence, optional
        Records to return even if they are in no pair. They come first, in this order.
    missing : float, optional
        The weight of a pair that is not listed; by default 0.5. Smaller gives larger entities.
    nan_policy : {"raise", "omit"}, optional
        With "omit", a pair without a score is taken for one that is not listed.
    objective : optional
        As in :func:`cluster`, but by default "total".
    must_link, cannot_link, max_size, max_error, tolerances, vertex_weights, sizes, init
        As in :func:`cluster`.
    time_limit, seed, n_jobs, memory_limit, progress, verbose
        Likewise.

    Examples
    --------
    >>> import localcc
    >>> pairs = [("ann", "anne", 0.9), ("anne", "bob", 0.2), ("bob", "rob", 0.5)]
    >>> first = localcc.entities(pairs)
    >>> first.clusters
    [['ann', 'anne'], ['bob', 'rob']]
    >>> localcc.entities([*pairs, ("al", "ann", 0.95)], previous=first).labels
    array([0, 0, 0, 1, 1])
    """
    started = time.monotonic()
    arguments = locals()
    records, settings = prepare(pairs, pick_options(arguments, INHERITED), previous)
    call = Options(**pick_options(arguments, NOT_INHERITED))
    return Resolution(records, settings, call, previous=previous).solve(started)


def prepare(pairs: Any, options: dict[str, Any], previous: Entities | None = None) -> tuple[Records, dict[str, Any]]:
    """Read the pairs, and settle each option: as given, or else as before, or else by default."""
    if previous is not None and not isinstance(previous, Entities):
        raise TypeError(f"previous must be a result of entities, got {previous!r:.80}; localcc.load opens a saved one")
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    if "vertices" in given:
        given["vertices"] = complete_id_array(given["vertices"])
    earlier: dict[str, Any] = DEFAULTS if previous is None else previous._settings
    get = (earlier | given).get
    if get("objective") == "convex" and "objective" not in given:
        raise ValueError(
            "previous had a function of your own as its objective, which a file cannot hold; pass it again"
        )
    bipartite = given.get("bipartite") if previous is None else get("bipartite")  # in doubt, None asks
    columns = get("source"), get("target"), get("weight")
    records = records_of(pairs, *columns, bipartite, get("vertices"), omits_nan(get("nan_policy")), get("scale"))
    if records.distances:
        given.setdefault("scale", "distance")
    settings: dict[str, Any] = earlier | keep_by_name(given, records) | {"score_name": records.score_name}
    settings["columns"] = records.columns
    if records.symmetrize is not None and "symmetrize" not in given:
        settings["symmetrize"] = records.symmetrize
    scored = records.scores is not None
    if previous is not None and "scale" not in given:
        _check_same_scores(previous, records)
    settings["threshold"], settings["scale"] = choose_scoring(
        get("threshold"), settings.get("scale"), records.score_name, scored
    )
    if get("threshold") is None and settings["scale"] == "similarity":
        warn_of_open_scale(records.scores)
    if previous is not None and "groups" not in given and isinstance(settings.get("groups"), dict):
        _warn_of_ungrouped(previous, settings["groups"], records)
    return records, settings


def _check_same_scores(previous: Entities, records: Records) -> None:
    """The earlier scale and threshold mean nothing for scores that are named as another kind."""
    before, now = scale_named(previous._settings["score_name"]), scale_named(records.score_name)
    alike = {before, now} == {"similarity", "probability"}
    if not alike and now not in (before, previous._settings["scale"], "similarity"):
        raise ValueError(
            f"the scores were {previous.scale}, but are now in {records.score_name!r}; set scale= and threshold="
        )


def _warn_of_ungrouped(previous: Entities, groups: ByName, records: Records) -> None:
    if (previous._state["group"] >= 0).all() and (
        count := int((positions_in(groups["names"], records.names) < 0).sum())
    ):
        warn(f"the earlier groups leave out {count:,} of the records, which are therefore free; pass groups= for all")
