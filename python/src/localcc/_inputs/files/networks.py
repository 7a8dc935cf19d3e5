"""Formats with attributes on their vertices and edges, through networkx: GML, GraphML, GEXF and node-link JSON."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from localcc._core.extras import require
from localcc._inputs.entries import Entries
from localcc._inputs.networks import networkx_entries

from .delegated import parsing
from .options import Options

_GRAPHML = "http://graphml.graphdrawing.org/xmlns"


def _entries(graph: Any, name_attributes: Sequence[str], options: Options) -> Entries:
    """The vertices are named by the first of the attributes that tells them all apart, or else by their ids."""
    for attribute in name_attributes:
        names = dict(graph.nodes(data=attribute))
        if all(isinstance(x, str | int | float) for x in names.values()) and len(set(names.values())) == len(names):
            graph = require("networkx", "reading a network").relabel_nodes(graph, names)
            break
    return networkx_entries(graph, bool(options.bipartite), options.weight)


def _with_defaults(graph: Any) -> Any:
    """networkx reads the defaults of GraphML and GEXF, but does not apply them."""
    if defaults := graph.graph.get("edge_default"):
        for *_, data in graph.edges(data=True):
            data.update(defaults | data)
    return graph


def read_gml(text: str, options: Options) -> Entries:
    nx = require("networkx", "reading GML")
    # networkx wants ASCII, refuses a repeated edge unless told to expect it, and reads 1e-05 as 1 and a key e.
    text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", re.sub(r"\bmultigraph\s+\d", "", text), count=1)
    text = re.sub(
        r'"[^"]*"|(?<![\w.])([0-9]+)([eE][-+]?[0-9]+)\b', lambda m: m[0] if m[1] is None else f"{m[1]}.0{m[2]}", text
    )
    text = re.sub(r'"[^"]*"|\b(NaN|Inf)\b', lambda m: m[0].upper() if m[1] else m[0], text)
    with parsing("GML"):
        graph = nx.parse_gml(text.encode("ascii", "xmlcharrefreplace").decode(), label="id")
    return _entries(graph, ["label", "name"], options)


def _xml(text: str, name: str) -> ElementTree.Element:
    if "<!ENTITY" in text:
        raise ValueError("it defines XML entities, which can expand without limit; remove them")
    with parsing(name):
        return ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text))


def _flatten(root: ElementTree.Element) -> None:
    """Move the contents of nested graphs to the top, as networkx would drop them."""
    graph, node, edge = (f"{{{_GRAPHML}}}{tag}" for tag in ("graph", "node", "edge"))
    if len(tops := root.findall(graph)) != 1:
        raise ValueError(f"it holds {len(tops)} graphs, and must hold one")
    direction = tops[0].get("edgedefault", "undirected")
    if any(inner.get("edgedefault", direction) != direction for inner in root.iter(graph) if inner.findall(edge)):
        raise ValueError("its nested graphs differ in whether they are directed")
    contents = [element for tag in (node, edge, f"{{{_GRAPHML}}}hyperedge") for element in tops[0].iter(tag)]
    for element in contents:
        element.attrib.pop("yfiles.foldertype", None)
        element[:] = [child for child in element if child.tag != graph]
    tops[0][:] = contents


def read_graphml(text: str, options: Options) -> Entries:
    nx = require("networkx", "reading GraphML")
    root = _xml(text if _GRAPHML in text else text.replace("<graphml", f'<graphml xmlns="{_GRAPHML}"', 1), "GraphML")
    _flatten(root)
    for key in root.iter(f"{{{_GRAPHML}}}key"):  # networkx keeps only the defaults that are for edges by name
        if key.get("for", "all") == "all":
            key.set("for", "edge")
    with parsing("GraphML"):
        graph = nx.parse_graphml(ElementTree.tostring(root), force_multigraph=True)
    is_from_igraph = all(node == f"n{i}" for i, node in enumerate(graph))
    return _entries(_with_defaults(graph), ["name"] * is_from_igraph, options)


def read_gexf(text: str, options: Options) -> Entries:
    nx = require("networkx", "reading GEXF")
    # Later versions differ in nothing that is read here, but networkx may not know them.
    root = _xml(re.sub(r"https?://(www\.)?gexf\.net/1\.\w+", "http://www.gexf.net/1.2draft", text), "GEXF")
    for number, edge in enumerate(root.iterfind(".//{*}edge")):  # or repeated edges would replace each other
        edge.set("id", str(number))
    with parsing("GEXF"):
        graph = nx.read_gexf(io.BytesIO(ElementTree.tostring(root)))
    return _entries(_with_defaults(graph), ["label"], options)


def read_node_link(data: dict[str, Any], options: Options) -> Entries:
    nx = require("networkx", "reading a graph in JSON")

    def named(name: Any) -> Any:
        return tuple(map(named, name)) if isinstance(name, list) else name

    graph = nx.MultiDiGraph() if data.get("directed") else nx.MultiGraph()
    with parsing("node-link JSON"):  # node_link_graph's arguments differ between the versions of networkx
        graph.add_nodes_from((named(node["id"]), node) for node in data["nodes"])
        for link in data["links" if "links" in data else "edges"]:
            ends = named(link["source"]), named(link["target"])
            if not all(map(graph.has_node, ends)):
                raise ValueError(f"the edge {ends!r:.80} has an end that is not among the nodes")
            graph.add_edges_from([(*ends, link)])
    return _entries(graph, [], options)
