"""The localcc command."""

from __future__ import annotations

import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._flags import build_parser, in_flags
from ._graph import Graph
from ._output import check_writable, to_csv, to_json, write_atomically
from ._result import Result
from ._solve import bicluster, cluster

_FAILED, _NOT_MET, _INTERRUPTED, _BROKEN_PIPE = 1, 3, 128 + signal.SIGINT, 128 + signal.SIGPIPE


def _load(file: str, options: dict[str, Any], reading: list[str]) -> Graph:
    """Read the graph, and replace the options that name files by their contents."""
    from ._files.by_vertex import read_by_vertex
    from ._files.read import read

    settings = {name: options.pop(name) for name in reading if name in options}
    if "side" in options:
        settings["bipartite"] = True
    graph = read(file, **settings, memory_limit=options.get("memory_limit"))
    for name in ("tolerances", "vertex_weights", "init", "must_link", "cannot_link", "groups", "sizes"):
        if name in options:
            options[name] = read_by_vertex(options[name], name, graph, settings.get("encoding"))
    return graph


def _solve(graph: Graph, options: dict[str, Any]) -> tuple[Result, bool]:
    try:
        return (bicluster if graph.bipartite else cluster)(graph, **options), False
    except KeyboardInterrupt as interrupt:
        if (best := getattr(interrupt, "result", None)) is None:
            raise
        return best, True


def _run(options: dict[str, Any], reading: list[str]) -> int:
    file, target = options.pop("file"), options.pop("output", "-")
    output = None if target == "-" else Path(target)
    quiet, exact_ids = options.pop("quiet", False), options.pop("exact_ids", False)
    as_json = options.pop("json", False) or target.lower().endswith(".json")
    if output is not None:
        check_writable(output)
        if output.exists() and Path(file).exists() and output.samefile(file):
            raise ValueError(f"{output} is the input; choose another name for the output")
    graph = _load(file, options, reading)
    result, interrupted = _solve(graph, {**options, "progress": False if quiet else None})
    text = to_json(result, interrupted) if as_json else to_csv(result, exact_ids, output is not None)
    if output is None:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()
    else:
        write_atomically(output, text)
    if not quiet:
        title = f"{'standard input' if file == '-' else file}: {graph.n_edges:,} edges{' (interrupted)' * interrupted}"
        print(title, repr(result).partition("\n")[2], sep="\n", file=sys.stderr if output is None else sys.stdout)
    return _INTERRUPTED if interrupted else 0 if result.feasible else _NOT_MET


def _say(kind: str, message: object) -> None:
    print(f"localcc: {kind}: {in_flags(str(message))}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # the summary names a vertex, in any locale
    parser, reading = build_parser()
    options = vars(parser.parse_args(arguments))
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            return _run(options, reading)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on exit
        return _BROKEN_PIPE
    except OSError as error:
        _say("error", f"{error.filename or 'output'}: {error.strerror or error}")
    except (ValueError, TypeError, ImportError, MemoryError, RuntimeError) as error:
        _say("error", error)
    except KeyboardInterrupt:
        _say("error", "interrupted before there was a result")
        return _INTERRUPTED
    return _FAILED
