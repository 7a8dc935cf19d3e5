"""An earlier version of localcc, to time beside this one. ci/bench installs the commit that LOCALCC_EARLIER names."""

from __future__ import annotations

import multiprocessing
import os
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

COMMIT = os.environ.get("LOCALCC_EARLIER")
# For the heads of tables. Without a commit, the peer is this version's own default.
NAME = COMMIT or "default"
_FOLDER = Path(sys.prefix, "earlier", COMMIT or "")


def _prefer_earlier() -> None:
    if COMMIT:
        sys.path.insert(0, str(_FOLDER))
    import localcc

    if COMMIT and not Path(localcc.__file__).is_relative_to(_FOLDER):
        raise RuntimeError(f"{COMMIT} is not installed in {_FOLDER}; run the benchmark through ci/bench")


def new_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _prefer_earlier)


_process = cache(new_process)


def with_earlier(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Call a function in a process where ``import localcc`` gives the earlier version."""
    return _process().submit(function, *arguments, **options).result()
