"""One request to the engine in this process."""

from __future__ import annotations

import itertools
import json
import os
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from localcc._core.types import Array, Floats


class State(IntEnum):
    """Why a wait ended. The last two are calls of a Convex objective, which the engine waits for."""

    RUNNING = 0
    FINISHED = 1
    WANTS_VALUE = 2
    WANTS_SUBGRADIENT = 3


class Status(IntEnum):
    """How a request ended."""

    OK = 0
    INVALID = 1
    OUT_OF_MEMORY = 2
    CANCELLED = 3


@dataclass
class Reply:
    """The engine's answer. Any status that Status lacks is a fault of the engine's own."""

    status: int
    message: str
    values: dict[str, Any]
    arrays: dict[str, Array]


_loaded_in: int | None = None
_ids = itertools.count()
# Go reads these by address, so they must outlive even a session that an interrupt left unclosed.
_buffers_in_use: dict[int, dict[str, Array]] = {}


def engine_is_usable() -> bool:
    """Whether Go can run here. Its threads do not survive a fork."""
    return _loaded_in in (None, os.getpid())


class Session:
    """A job in the Go engine, which is loaded at first use."""

    def __init__(self) -> None:
        global _loaded_in
        _loaded_in = os.getpid()
        import localcc._bridge as bridge

        self._go = bridge
        self._id = next(_ids)

    def start(self, fields: dict[str, Any], buffers: dict[str, Array]) -> None:
        if fields.get("Task") in ("cluster", "tradeoff") and "weights" in buffers and "targets" not in buffers:
            # A dense graph is built here and stays with the result. Untouched, this takes no memory.
            sides = 1 + fields["Shape"]["Bipartite"]
            buffers = buffers | {"storage": np.zeros(sides * len(buffers["weights"]))}
        _buffers_in_use[self._id] = buffers
        addresses = {name: (array.ctypes.data, len(array)) for name, array in buffers.items()}
        self._go.bridge_Start(self._id, json.dumps({**fields, "Buffers": addresses}), False)

    def wait(self, seconds: float) -> State:
        return State(self._go.bridge_Wait(self._id, seconds))

    def argument(self) -> Floats:
        errors = np.empty(self._go.bridge_Argument(self._id, 0))
        self._go.bridge_Argument(self._id, errors.ctypes.data)
        return errors

    def answer(self, value: float, subgradient: Floats | None) -> None:
        self._go.bridge_Answer(self._id, value, 0 if subgradient is None else subgradient.ctypes.data)

    def progress(self) -> Any:
        return json.loads(self._go.bridge_Progress(self._id))

    def log(self) -> Any:
        return json.loads(self._go.bridge_Log(self._id))

    def cancel(self) -> None:
        self._go.bridge_Cancel(self._id)

    def reply(self) -> Reply:
        reply = Reply(**json.loads(self._go.bridge_Reply(self._id)))
        layouts: dict[str, Any] = reply.arrays
        reply.arrays = {name: self._fetch(name, layout["length"], layout["dtype"]) for name, layout in layouts.items()}
        return reply

    def _fetch(self, name: str, length: int, dtype: str) -> Array:
        storage = _buffers_in_use[self._id].get("storage") if name == "graph_values" else None
        array = np.empty(length, dtype) if storage is None else storage
        self._go.bridge_Fetch(self._id, name, array.ctypes.data)
        array.resize(length, refcheck=False)
        return array

    def close(self) -> None:
        self._go.bridge_Free(self._id)
        _buffers_in_use.pop(self._id, None)
