"""Writing a file so that a failure loses nothing."""

from __future__ import annotations

import os
import secrets
from pathlib import Path


def check_writable(path: Path) -> None:
    """Fail before the solve, so that its result is not lost."""
    if path.exists():
        writable = not path.is_dir() and os.access(path, os.W_OK)
    else:
        folder = path.resolve().parent
        writable = folder.is_dir() and os.access(folder, os.W_OK)
    if not writable:
        raise ValueError(f"cannot write {path}; it must be a writable file in a folder that exists")


def write_atomically(path: Path, contents: bytes | memoryview) -> None:
    """Leave either the old file or the whole new one."""
    if path.exists() and not path.is_file():  # a pipe or a device, which must not be replaced
        path.write_bytes(contents)
        return
    path = path.resolve()
    draft = path.with_name(f".localcc-{secrets.token_hex(4)}.tmp")
    try:
        with open(draft, "xb") as file:
            if path.exists():
                os.fchmod(file.fileno(), path.stat().st_mode & 0o777)
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
