"""Graphs from networkx, igraph and pandas, and results that keep their names."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import karate, run_python, southern_women

import localcc

GRAPH = nx.florentine_families_graph()


def named_igraph():
    graph = igraph.Graph.from_networkx(GRAPH)
    graph.vs["name"] = list(GRAPH)
    return graph


@pytest.mark.parametrize(
    "data",
    [
        GRAPH,
        GRAPH.to_directed(),
        named_igraph(),
        nx.to_pandas_adjacency(GRAPH),
        nx.to_pandas_adjacency(GRAPH)[sorted(GRAPH)],
        localcc.from_edges(nx.to_pandas_edgelist(GRAPH)),
        localcc.from_edges(GRAPH.edges),
    ],
)
def test_names_are_kept(data):
    r = localcc.cluster(data, must_link=[("Medici", "Pazzi")], tolerances={"Strozzi": 1}, vertex_weights={"Medici": 2})
    frame = r.to_frame().set_index("vertex")
    assert sorted(frame.index) == sorted(GRAPH) == sorted(name for members in r.clusters for name in members)
    assert frame.cluster["Medici"] == frame.cluster["Pazzi"]
    assert frame.errors["Strozzi"] <= 1
    assert (localcc.errors(GRAPH, frame.cluster) == frame.errors[list(GRAPH)]).all()
    assert localcc.relax(data).value == pytest.approx(localcc.relax(GRAPH).value)
    mates = set(r.clusters[frame.cluster["Medici"]]) - {"Medici"}
    wrong = r.explain("Medici").set_index("vertex").problem.to_dict()
    assert wrong == dict.fromkeys(set(GRAPH["Medici"]) - mates, "split") | dict.fromkeys(
        mates - set(GRAPH["Medici"]), "joined"
    )


def test_scored_pairs_with_any_ids():
    pairs = pd.DataFrame({"score": [0.9, 0.9, 0.1, 1], "left": [2**62, 5, 5, -3], "right": [5, 2**62, 70, -3]})
    graph = localcc.from_edges(pairs, vertices=[8])
    assert (graph.names, graph.n_edges) == ([-3, 5, 8, 70, 2**62], 2)
    assert localcc.cluster(graph, threshold=0.5).clusters == [[-3], [5, 2**62], [8], [70]]
    assert localcc.from_edges(pairs.set_index(["left", "right"]).score).n_vertices == 4
    assert localcc.from_edges([((0, 1), "a"), ("a", 7)]).names == [(0, 1), "a", 7]
    assert localcc.cluster(localcc.from_edges([])).labels.tolist() == []
    with pytest.raises(ValueError, match="'right' has no value in row 1"):
        localcc.from_edges(pd.DataFrame({"left": ["a", "b"], "right": ["b", None]}))
    with pytest.raises(ValueError, match="from_edges"):
        localcc.cluster(pairs)


def test_asymmetric_input_takes_symmetrize():
    directed = nx.DiGraph([("a", "b"), ("b", "a"), ("b", "c"), ("d", "c")])
    with pytest.raises(ValueError, match=r"\('b', 'c'\).*symmetrize"):
        localcc.cluster(directed)
    assert localcc.errors(directed, range(4), symmetrize="max").tolist() == [1, 2, 2, 1]
    assert localcc.errors(directed, range(4), symmetrize="min").tolist() == [1, 1, 0, 0]


def test_bipartite_graphs():
    women = nx.davis_southern_women_graph()
    frame = pd.DataFrame(southern_women(), women.graph["top"], women.graph["bottom"])
    listed = localcc.from_edges(frame.stack()[lambda cells: cells > 0], bipartite=True)
    for data in (women, frame, listed, igraph.Graph.Biadjacency(southern_women().tolist())):
        b = localcc.bicluster(data)
        assert (b.value, len(b.row_labels), len(b.column_labels)) == (4, 18, 14)
    b = localcc.bicluster(frame, must_link=[("Flora Price", "E1")])
    assert any("Flora Price" in rows and "E1" in columns for rows, columns in b.biclusters)
    assert b.explain("Flora Price").weight.abs().sum() == b.to_frame().set_index("vertex").errors["Flora Price"]
    overlapping = localcc.from_edges([(1, 1), (2, 2)], bipartite=True)
    with pytest.raises(ValueError, match="a row and a column"):
        localcc.bicluster(overlapping, must_link=[(1, 2)])
    assert localcc.bicluster(overlapping, must_link=[(("row", 1), ("row", 2))]).row_labels.tolist() == [0, 0]


def test_summaries():
    assert "8 (optimal)" in repr(localcc.cluster(karate()))
    page = localcc.cluster(nx.relabel_nodes(nx.star_graph(4), {0: "<script>"}))._repr_html_()
    assert "<table>" in page
    assert "&lt;script&gt;" in page
    assert "<script>" not in page


def test_import_is_light_and_a_missing_extra_names_its_command():
    out = run_python("""
        import sys, localcc
        heavy = {"scipy", "pandas", "sklearn", "matplotlib", "dask", "networkx", "localcc._bridge"}
        print(*heavy & set(sys.modules))
        sys.modules.update(sklearn=None, matplotlib=None)
        for name in ("CorrelationClustering", "plot"):
            try:
                getattr(localcc, name)
            except ImportError as error:
                print(str(error).partition(": ")[2])
    """)
    assert out == "\npip install scikit-learn\npip install matplotlib\n"


def test_the_progress_bar_is_silent_when_piped(capsys):
    A = np.triu(np.random.default_rng(0).random((80, 80)) < 0.4, 1)
    localcc.cluster(A, time_limit=1.3)
    assert capsys.readouterr() == ("", "")
    localcc.cluster(A, time_limit=0.4, progress=True)
    assert ", bound " in capsys.readouterr().err


@pytest.mark.parametrize("name", [None, "distance", "label", "source", 7])
def test_a_series_of_pairs_holds_weights_whatever_its_name(name):
    pairs = pd.Series([1, -1], pd.MultiIndex.from_tuples([("a", "b"), ("b", "c")]), name=name)
    assert localcc.cluster(localcc.from_edges(pairs)).clusters == [["a", "b"], ["c"]]


def test_from_edges_passes_over_a_missing_vertex_and_entities_refuses_it():
    assert localcc.from_edges([("a", "b")], vertices=["c", None]).names == ["c", "a", "b"]
    with pytest.raises(ValueError, match="position 1 of the vertices is missing"):
        localcc.entities([("a", "b")], vertices=["c", None])
