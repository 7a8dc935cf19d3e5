"""Runs a request: waits for the engine, serves its callbacks and raises its errors."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, cast

from localcc._core.checks import as_floats
from localcc._core.objectives import Convex
from localcc._core.statistics import Progress
from localcc._core.types import Array
from localcc._core.vertices import Vertices

from .log import log_header, log_improvements
from .session import Reply, Session, State, engine_is_usable

_POLL_SECONDS = 0.05
_OK, _INVALID, _MEMORY, _CANCELLED = range(4)


class MemoryLimitError(MemoryError, ValueError):
    """The work was refused, as it would need more than ``memory_limit``."""


def run(
    fields: dict[str, Any],
    buffers: dict[str, Array],
    vertices: Vertices | None = None,
    objective: object = None,
    watch: Callable[[Progress], object] | None = None,
    keep: Callable[[Reply, KeyboardInterrupt], None] | None = None,
) -> Reply:
    """Return the engine's reply. On Ctrl-C, hand what it has to keep, and re-raise."""
    session, verbose = _open(), fields.get("Verbose", False)
    try:
        if verbose:
            log_header()
        session.start(fields, buffers)
        try:
            _attend(session, objective, watch, verbose)
        except KeyboardInterrupt as interrupt:
            if keep is not None:
                session.cancel()
                _attend(session, objective, None, verbose)
                keep(session.reply(), interrupt)
            raise
        reply = session.reply()
    finally:
        session.close()
    if reply.status != _OK:
        name: Callable[[int], str] = vertices.describe if vertices is not None else str
        message = re.sub(r"<vertex (\d+)>", lambda match: name(int(match[1])), reply.message)
        raise {_INVALID: ValueError, _MEMORY: MemoryLimitError}.get(reply.status, RuntimeError)(message)
    return reply


def _open() -> Session:
    if engine_is_usable():
        return Session()
    from .remote import RemoteSession

    return cast(Session, RemoteSession())


def _attend(session: Session, objective: object, watch: Callable[[Progress], object] | None, verbose: bool) -> None:
    state, shown = State.RUNNING, None
    while state != State.FINISHED:
        state = session.wait(_POLL_SECONDS)
        if state >= State.WANTS_VALUE:
            _evaluate(session, cast(Convex, objective), state == State.WANTS_SUBGRADIENT)
        if verbose:
            log_improvements(session.log())
        if watch is not None and (latest := session.progress()) and (state == State.RUNNING or latest != shown):
            watch(Progress(latest[0], *map(float, latest[1:])))
            shown = latest


def _evaluate(session: Session, objective: Convex, with_subgradient: bool) -> None:
    errors = session.argument()
    value = as_floats(objective.f(errors.copy()), "the value of f")
    if value.size != 1:
        raise ValueError(f"f must return one number, got shape {value.shape}")
    slopes = as_floats(objective.subgradient(errors), "the subgradient") if with_subgradient else None
    if slopes is not None and slopes.shape != errors.shape:
        raise ValueError(f"the subgradient must have shape {errors.shape}, got {slopes.shape}")
    session.answer(value.item(), slopes)
