"""The progress bar."""

from __future__ import annotations

import math
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from localcc._core.statistics import Progress, Watcher
from localcc._core.summary import relative_gap

_QUIET_SECONDS = 1.0  # a shorter run needs no bar


def _someone_is_watching() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel") or bool(getattr(sys.stderr, "isatty", bool)())


class _Bar:
    """Fills with the time if there is a limit, and otherwise as the gap closes."""

    def __init__(self, time_limit: float | None, delay: float) -> None:
        self._started, self._delay = time.monotonic(), delay
        self._time_limit = None if time_limit == math.inf else time_limit
        self._bar: Any = None

    def __call__(self, state: Progress) -> None:
        if (elapsed := time.monotonic() - self._started) < self._delay:
            return
        if self._bar is None:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # without ipywidgets, tqdm warns and falls back to text
                from tqdm.auto import tqdm
            self._bar = tqdm(total=1, leave=False, miniters=0, bar_format="localcc |{bar:20}| {desc}")
        gap = relative_gap(state.value, state.lower_bound)
        text = f"{elapsed:.0f} s, {state.phase}: value {state.value:.6g}, bound {state.lower_bound:.6g}, gap {gap:.1%}"
        self._bar.set_description_str(text, refresh=False)
        self._bar.update(min(1, elapsed / self._time_limit if self._time_limit else max(0, 1 - gap)) - self._bar.n)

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
    elif progress or (progress is None and _someone_is_watching()):
        bar = _Bar(time_limit, 0 if progress else _QUIET_SECONDS)
        try:
            yield bar
        finally:
            bar.close()
    else:
        yield None
