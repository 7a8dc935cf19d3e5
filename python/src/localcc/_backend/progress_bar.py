"""The progress bar."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from localcc._core.statistics import Progress, Watcher
from localcc._core.summary import relative_gap

_QUIET_SECONDS = 1.0  # a shorter run needs no bar


def _is_interactive() -> bool:
    """Whether this runs in a notebook or writes to a terminal."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return True
    return hasattr(sys.stderr, "isatty") and bool(sys.stderr.isatty())


class _Bar:
    """Fills with the time if there is a limit, and otherwise as the gap closes."""

    def __init__(self, time_limit: float | None, delay: float) -> None:
        self._started = time.monotonic()
        self._delay = delay
        self._time_limit = time_limit
        self._bar: Any = None

    def __call__(self, state: Progress) -> None:
        elapsed = time.monotonic() - self._started
        if elapsed < self._delay:
            return
        if self._bar is None:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # without ipywidgets, tqdm warns and falls back to text
                from tqdm.auto import tqdm
            self._bar = tqdm(total=1, leave=False, miniters=0, bar_format="localcc |{bar:20}| {desc}")
        gap = relative_gap(state.value, state.lower_bound)
        text = f"{elapsed:.0f} s, {state.phase}: value {state.value:.6g}, bound {state.lower_bound:.6g}, gap {gap:.1%}"
        self._bar.set_description_str(text, refresh=False)
        filled = elapsed / self._time_limit if self._time_limit else max(0, 1 - gap)
        self._bar.update(min(1, filled) - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def progress_watcher(progress: bool | Watcher | None, time_limit: float | None) -> Iterator[Watcher | None]:
    """What the option ``progress`` asks for: the user's function, a bar that is closed at the end, or None."""
    if callable(progress):
        yield progress
    elif not isinstance(progress, bool | None):
        raise TypeError(f"progress must be None, True, False or a function, got {progress!r}")
    elif progress or (progress is None and _is_interactive()):
        bar = _Bar(time_limit, delay=0 if progress else _QUIET_SECONDS)
        try:
            yield bar
        finally:
            bar.close()
    else:
        yield None
