"""The localcc command: its flags, the call that they choose, and its output."""

from .command import main

__all__ = ["main"]
