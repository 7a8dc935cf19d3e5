"""A Session in a fresh process, for a child forked after the engine was loaded."""

from __future__ import annotations

import contextlib
import itertools
import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any

from ._session import Session

_START = "import sys; sys.path[:] = sys.argv[2:]; from localcc._remote import serve; serve(int(sys.argv[1]))"


class _Worker:
    """A process that serves one session after another, and ends when its owner does."""

    def __init__(self) -> None:
        self._connection, theirs = Pipe()
        with theirs:
            # In a session of its own, so that only its owner decides what Ctrl-C means.
            self.process = subprocess.Popen(
                [sys.executable, "-c", _START, str(theirs.fileno()), *map(str, sys.path)],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        self._calls = itertools.count()
        self._mid_message = False

    def call(self, method: str, *arguments: Any) -> Any:
        if self._mid_message:  # an interrupt cut a message short, so the stream is lost
            self.process.kill()
            raise KeyboardInterrupt
        number, answered = next(self._calls), -1
        try:
            self._mid_message = True
            self._connection.send((number, method, arguments))
            while answered != number:  # earlier answers are to calls that were interrupted
                self._mid_message = False
                self._connection.poll(None)
                self._mid_message = True
                answered, result = self._connection.recv()
        except (EOFError, ConnectionError) as error:
            raise RuntimeError("the process that solves for this forked child has died") from error
        self._mid_message = False
        return result


_idle: dict[int, list[_Worker]] = {}  # by owner, as a further fork inherits this


class RemoteSession:
    """Forwards Session's methods to a worker."""

    def __init__(self) -> None:
        self._idle = _idle.setdefault(os.getpid(), [])
        try:
            self._worker = self._idle.pop()
        except IndexError:
            self._worker = _Worker()

    def __getattr__(self, method: str) -> Callable[..., Any]:
        return partial(self._worker.call, method)

    def close(self) -> None:
        with contextlib.suppress(RuntimeError, KeyboardInterrupt):
            self._worker.call("close")
            self._idle.append(self._worker)
            return
        self._worker.process.kill()
        self._worker.process.wait()


def serve(descriptor: int) -> None:
    connection, session = Connection(descriptor), Session()
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            number, method, arguments = connection.recv()
            connection.send((number, getattr(session, method)(*arguments)))
