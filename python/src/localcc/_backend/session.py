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


# The engine reads the weights of a matrix in these types without a copy. Any other weights must be float64.
WEIGHT_TYPES = tuple(map(np.dtype, ["float64", "float32", "int32"]))

_engine_pid: int | None = None  # of the process that loaded the engine
_NO_ADDRESS = 0
_ids = itertools.count()
# Go reads these by address, so they must outlive even a session that an interrupt left unclosed.
_buffers_in_use: dict[int, dict[str, Array]] = {}


def engine_is_usable() -> bool:
    """Whether Go can run here. Its threads do not survive a fork."""
    return _engine_pid in (None, os.getpid())


class Session:
    """A job in the Go engine, which is loaded at first use."""

    def __init__(self) -> None:
        global _engine_pid
        _engine_pid = os.getpid()
        import localcc._bridge as bridge

        self._go = bridge
        self._id = next(_ids)

    def start(self, fields: dict[str, Any], buffers: dict[str, Array]) -> None:
        if fields.get("Task") in ("cluster", "tradeoff") and "weights" in buffers and "targets" not in buffers:
            # Lend the engine the memory for a dense graph, so that the result can keep it without a copy.
            # Pages that the engine never writes take no memory.
            sides = 2 if fields["Shape"]["Bipartite"] else 1
            buffers = buffers | {"storage": np.zeros(sides * len(buffers["weights"]))}
        _buffers_in_use[self._id] = buffers
        addresses = {name: (array.ctypes.data, len(array)) for name, array in buffers.items()}
        weight_type = buffers["weights"].dtype.name if "weights" in buffers else "float64"
        request = json.dumps({**fields, "Buffers": addresses, "WeightType": weight_type})
        self._go.bridge_Start(self._id, request, False)  # gopy's flag for a goroutine; Start returns at once anyway

    def wait(self, seconds: float) -> State:
        return State(self._go.bridge_Wait(self._id, seconds))

    def argument(self) -> Floats:
        """The errors at which the engine wants the objective."""
        length = self._go.bridge_Argument(self._id, _NO_ADDRESS)
        errors = np.empty(length)
        self._go.bridge_Argument(self._id, errors.ctypes.data)
        return errors

    def answer(self, value: float, subgradient: Floats | None) -> None:
        self._go.bridge_Answer(self._id, value, _NO_ADDRESS if subgradient is None else subgradient.ctypes.data)

    def progress(self) -> Any:
        """The fields of the latest Progress, if there is one yet."""
        return json.loads(self._go.bridge_Progress(self._id))

    def log(self) -> Any:
        """The improvements since the last call."""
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
        array.resize(length, refcheck=False)  # gives back what the graph did not need of the storage
        return array

    def close(self) -> None:
        self._go.bridge_Free(self._id)
        _buffers_in_use.pop(self._id, None)
