"""A Session in a fresh process, for a child forked after the engine was loaded."""

from __future__ import annotations

import contextlib
import itertools
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from multiprocessing import Pipe, spawn
from multiprocessing.connection import Connection
from typing import Any

from .session import Session

_WORKER_CODE = (
    "import sys; sys.path[:] = sys.argv[2:]; from localcc._backend.remote import serve; serve(int(sys.argv[1]))"
)
_EXIT_SECONDS = 1  # a dying worker closes the pipe a moment before it has an exit code
_MOST_ERROR_BYTES = 4000  # of its standard error; the cause of a crash is at the start


def _interpreter() -> str:
    """The path of this version of Python. In a program that embeds it, such as uWSGI, sys.executable is not that."""
    stated = [os.fsdecode(path) for path in (spawn.get_executable(), sys.executable) if path]
    candidates = [path for path in stated if re.fullmatch(r"python[\d.]*[a-z]?", os.path.basename(path))]
    name = f"python{sys.version_info.major}.{sys.version_info.minor}{sys.abiflags}"
    candidates += [os.path.join(prefix, "bin", name) for prefix in (sys.exec_prefix, sys.base_exec_prefix)]
    for path in candidates:
        found = shutil.which(path)
        if found:
            return found
    raise RuntimeError(
        f"a forked child solves in a helper process, but none of {candidates} is there to run it; name {name} with "
        "multiprocessing.set_executable, or fork before the first solve"
    )


class _Worker:
    """A process that serves one session after another, and ends when its owner does."""

    def __init__(self) -> None:
        self._python = _interpreter()
        self._connection, theirs = Pipe()
        # A file and not a pipe, which could fill and stall the worker.
        self._error_output = tempfile.TemporaryFile()  # noqa: SIM115
        with theirs:
            # In a session of its own, so that only its owner decides what Ctrl-C means.
            self.process = subprocess.Popen(
                [self._python, "-c", _WORKER_CODE, str(theirs.fileno()), *map(str, sys.path)],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=self._error_output,
                start_new_session=True,
            )
        self._calls = itertools.count()
        self._mid_message = False

    def call(self, method: str, *arguments: Any) -> Any:
        if self._mid_message:  # an interrupt cut a message short, so the stream is lost
            self.process.kill()
            raise KeyboardInterrupt
        number = next(self._calls)
        answered = None
        try:
            self._mid_message = True
            self._connection.send((number, method, arguments))
            while answered != number:  # earlier answers are to calls that were interrupted
                self._mid_message = False  # an interrupt does no harm while this only waits
                self._connection.poll(None)
                self._mid_message = True
                answered, result = self._connection.recv()
        except (EOFError, ConnectionError) as error:
            raise RuntimeError(self._cause_of_death()) from error
        self._mid_message = False
        return result

    def _cause_of_death(self) -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(_EXIT_SECONDS)
        self._error_output.seek(0)
        output = self._error_output.read(_MOST_ERROR_BYTES).decode(errors="replace").strip()
        helper = f"the process that solves for this forked child ({self._python})"
        cause = f"{helper} has died with exit code {self.process.returncode}"
        return f"{cause}:\n{output}" if output else cause

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self._error_output.close()


# The key is the id of the process that started the workers, as a further fork inherits them and must not use them.
_idle_workers: dict[int, list[_Worker]] = {}


class RemoteSession:
    """Forwards Session's methods to a worker."""

    def __init__(self) -> None:
        self._idle = _idle_workers.setdefault(os.getpid(), [])
        try:
            self._worker = self._idle.pop()
        except IndexError:
            self._worker = _Worker()

    def __getattr__(self, method: str) -> Callable[..., Any]:
        return partial(self._worker.call, method)

    def close(self) -> None:
        """Keep the worker for the next session, unless it has died or its stream is lost."""
        try:
            self._worker.call("close")
        except (RuntimeError, KeyboardInterrupt):
            self._worker.stop()
        else:
            self._idle.append(self._worker)


def serve(descriptor: int) -> None:
    """The worker's loop: call a Session's methods for the owner, until the owner is gone."""
    connection = Connection(descriptor)
    session = Session()
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            number, method, arguments = connection.recv()
            connection.send((number, getattr(session, method)(*arguments)))
