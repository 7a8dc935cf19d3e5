"""Runs a solve with its progress bar and its log, and keeps the best answer so far on Ctrl-C."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from localcc._backend.log import log_stats
from localcc._backend.progress_bar import progress_watcher
from localcc._backend.session import Reply

from .request import Request

_Result = TypeVar("_Result")
_interrupted_result: Any = None


def interrupted_result() -> Any:
    """The best answer that the last call stopped by Ctrl-C had reached, or None.

    It is also the ``result`` attribute of the KeyboardInterrupt.
    """
    return _interrupted_result


def solve(task: str, request: Request, read: Callable[[Reply, Request], _Result | None]) -> tuple[_Result, Reply]:
    """Run a request, and return what ``read`` makes of the reply, and the reply.

    ``read`` returns None if the reply has no answer, which happens only after an early Ctrl-C.
    """
    verbose = request.options.verbose

    def read_and_log(reply: Reply) -> _Result | None:
        result = read(reply, request)
        if verbose:
            log_stats(getattr(result, "stats", ()))
        return result

    def keep_best_so_far(reply: Reply, interrupt: KeyboardInterrupt) -> None:
        global _interrupted_result
        _interrupted_result = read_and_log(reply)
        vars(interrupt)["result"] = _interrupted_result

    progress = request.options.progress
    if verbose and progress is None:
        progress = False  # the log takes the place of the bar
    with progress_watcher(progress, request.seconds_left()) as watcher:
        reply = request.run(task, on_progress=watcher, on_interrupt=keep_best_so_far)
    return cast(_Result, read_and_log(reply)), reply
