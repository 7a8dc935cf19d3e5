"""What every solving call shares: the progress bar, the log, and the answer that Ctrl-C leaves."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from localcc._backend.engine import run
from localcc._backend.log import log_stats
from localcc._backend.progress_bar import watching
from localcc._backend.session import Reply
from localcc._core.statistics import Watcher

from .request import Request

_Outcome = TypeVar("_Outcome")
_interrupted: Any = None


def interrupted_result() -> Any:
    """The best answer that the last call stopped by Ctrl-C had reached, or None.

    It is also the ``result`` attribute of the KeyboardInterrupt.
    """
    return _interrupted


def solve(
    task: str, request: Request, read: Callable[[Reply, Request], _Outcome | None], progress: bool | Watcher | None
) -> tuple[_Outcome, Reply]:
    verbose = request.fields["Verbose"]

    def finish(reply: Reply) -> _Outcome | None:
        outcome = read(reply, request)
        if verbose:
            log_stats(getattr(outcome, "stats", ()))
        return outcome

    def keep(reply: Reply, interrupt: KeyboardInterrupt) -> None:
        global _interrupted
        _interrupted = vars(interrupt)["result"] = finish(reply)

    if verbose and progress is None:
        progress = False
    with watching(progress, request.fields.get("TimeLimit")) as watch:
        reply = run({"Task": task, **request.fields}, request.buffers, request.vertices, request.objective, watch, keep)
    return cast(_Outcome, finish(reply)), reply
