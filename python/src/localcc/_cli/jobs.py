"""The command line's jobs: which call the flags ask for, and its arguments."""

from __future__ import annotations

import argparse
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

from localcc._calls.cluster import bicluster, cluster
from localcc._calls.communities import communities
from localcc._calls.tradeoff import tradeoff
from localcc._inputs.graph import Graph, graph_of_pairs
from localcc._linkage.entities import entities
from localcc._linkage.groups import GROUPINGS
from localcc._linkage.records import records_of
from localcc._linkage.result import load

Job = Callable[..., Any]

_JOBS: dict[str | None, Job] = {"entities": entities, "communities": communities, "tradeoff": tradeoff, None: bicluster}
_SIDE_FILES = ("tolerances", "vertex_weights", "init", "must_link", "cannot_link", "groups", "sizes")


def choose_job(options: dict[str, Any], reading: list[str], parser: argparse.ArgumentParser) -> str | None:
    """Take the job's flag out of the options, and refuse the flags that it has no use for."""
    name = next((name for name in _JOBS if name and options.pop(name, False)), None)

    def takes(job: str | None, option: str) -> bool:
        extra = ("save", "review") if job == "entities" else ()
        return option in (*inspect.signature(_JOBS[job]).parameters, *reading, *extra)

    for option in options:
        if not takes(name, option):
            flag = "--unweighted" if option == "weighted" else f"--{option.replace('_', '-')}"
            owner = next(job for job in _JOBS if takes(job, option))
            parser.error(f"{flag} cannot be used with --{name}" if name else f"{flag} needs --{owner}")
    return name


def load_job(name: str | None, file: str, options: dict[str, Any], reading: list[str]) -> tuple[Job, Graph]:
    """Read the graph, and replace the options that name files by their contents."""
    from localcc._inputs.files.by_vertex import read_by_vertex
    from localcc._inputs.files.read import read
    from localcc._inputs.files.vertex_list import read_vertices

    settings = {option: options.pop(option) for option in reading if option in options}
    if "side" in options:
        settings["bipartite"] = True
    graph = known = read(file, **settings, memory_limit=options.get("memory_limit"))
    encoding, named = settings.get("encoding"), set(_SIDE_FILES) & options.keys()
    if name == "entities":
        if "previous" in options:
            options["previous"] = load(options["previous"])
        if options.get("missing") == "auto":
            del options["missing"]
        if options.get("groups") in GROUPINGS and not Path(options["groups"]).exists():
            named.remove("groups")
        if "vertices" in options:
            options["vertices"] = read_vertices(options["vertices"], _as_records(graph, None).names, encoding)
        known = _as_records(graph, options.get("vertices")) if named else graph
    for option in sorted(named, key=_SIDE_FILES.index):
        options[option] = read_by_vertex(options[option], option, known, encoding)
    return _JOBS[name] if name or graph.bipartite else cluster, graph


def _as_records(graph: Graph, vertices: Any) -> Graph:
    """A graph whose vertices are named as entities names its records."""
    records = records_of(graph, vertices=vertices)
    return graph_of_pairs(records.names, records.buffers())
