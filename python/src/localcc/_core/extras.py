"""Optional libraries, loaded when they are used."""

from __future__ import annotations

import importlib
from typing import Any

# What to install, where that is not the module's own name.
_PACKAGES = {"sklearn": "scikit-learn", "dask": "'dask[dataframe,distributed]'"}


def require(module: str, purpose: str) -> Any:
    """Import a module, or say what needs it and how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        top = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {top}; install it with: pip install {_PACKAGES.get(top, top)}") from error
