"""The localcc command."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from localcc._core.summary import counted
from localcc._core.writing import check_writable, write_atomically
from localcc._inputs.graph import Graph

from .flags import build_parser, in_flags
from .jobs import Job, choose_job, load_job
from .output import curve_to_csv, curve_to_json, rows_of, to_csv, to_json

_FAILED, _NOT_MET, _INTERRUPTED, _BROKEN_PIPE = 1, 3, 128 + signal.SIGINT, 128 + signal.SIGPIPE


def _solve(job: Job, graph: Graph, options: dict[str, Any]) -> tuple[Any, bool]:
    try:
        return job(graph, **options), False
    except KeyboardInterrupt as interrupt:
        if (best := getattr(interrupt, "result", None)) is None:
            raise
        return best, True


def _check_output(output: Path, file: str) -> None:
    check_writable(output)
    if output.exists() and Path(file).exists() and output.samefile(file):
        raise ValueError(f"{output} is the input; choose another name for the output")


def _run(options: dict[str, Any], reading: list[str], parser: argparse.ArgumentParser) -> int:
    file, target = options.pop("file"), options.pop("output", "-")
    output = None if target == "-" else Path(target)
    quiet, exact_ids = options.pop("quiet", False), options.pop("exact_ids", False)
    as_json = options.pop("json", False) or target.lower().endswith(".json")
    name = choose_job(options, reading, parser)
    save, review = options.pop("save", None), options.pop("review", None)
    if review is not None and review < 0:
        parser.error("--review must not be negative")
    outputs = [Path(path) for path in (output, save) if path is not None]
    for path in outputs:
        _check_output(path, file)
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise ValueError(f"--output and --save both name {output}")
    job, graph = load_job(name, file, options, reading)
    result, interrupted = _solve(job, graph, {**options, "progress": False if quiet else None})
    if name == "tradeoff":
        text = curve_to_json(result, interrupted) if as_json else curve_to_csv(result)
    else:
        frame = rows_of(result, review)
        text = to_json(result, frame, interrupted) if as_json else to_csv(frame, exact_ids, output is not None)
    if output is None:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()
    else:
        write_atomically(output, text.encode())
    if save is not None:
        result.save(save)
    if not quiet:
        title = f"{'standard input' if file == '-' else file}: {counted(graph.n_edges, 'edge')}"
        title += " (interrupted)" * interrupted
        summary = repr(result).partition("\n")[2].replace("; slack=", "; --slack ")
        print(title, summary, sep="\n", file=sys.stderr if output is None else sys.stdout)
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
            return _run(options, reading, parser)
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
