"""Which columns are the ids and the weight: the same answer for a file, a frame of any library, and Dask."""

import ast
import io
import re

import dask.dataframe as dd
import duckdb
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from support import weights_by_pair

import localcc

pytestmark = pytest.mark.filterwarnings("error")

U, V, SCORES = [21, 21, 22, 23, 24], [22, 23, 23, 24, 25], [0.75, 0.5, -0.25, 0.125, -1.5]
WANT = {frozenset(pair): w for *pair, w in zip(U, V, SCORES, strict=True)}
ROWS, NAMES = range(5), [[f"name {x}" for x in end] for end in (U, V)]
LAYOUTS = {
    "Splink": {"match_weight": [9.5] * 5, "match_probability": SCORES, "unique_id_l": U, "unique_id_r": V},
    "weight first": {"score": SCORES, "source": U, "target": V},
    "unusual weight first": {"jaccard": SCORES, "airport": U, "connection": V},
    "saved index": {"Unnamed: 0": ROWS, "borrower": U, "lender": V, "score": SCORES},
    "saved twice, and filtered": {
        "Unnamed: 0.1": ROWS,
        "Unnamed: 0": [3, 8, 9, 40, 7],
        "a": U,
        "b": V,
        "score": SCORES,
    },
    "row numbers": {"id": range(1, 6), "caller": U, "callee": V, "trust": SCORES},
    "row numbers among the ids": {"line": range(21, 26), "caller": U, "callee": V, "score": SCORES},
    "a key": {"key": list("vwxyz"), "sku1": U, "sku2": V, "trust": SCORES},
    "ids beside names": {"name_a": NAMES[0], "id_a": U, "name_b": NAMES[1], "id_b": V, "score": SCORES},
    "in two blocks": {"query": U, "who": NAMES[0], "hit": V, "whom": NAMES[1], "score": SCORES},
    "prefixes": {"_id": ROWS, "ltable_id": U, "rtable_id": V, "ltable_age": U[::-1], "rtable_age": V, "p": SCORES},
    "camel case": {"batch": ["May"] * 5, "leftKey": U, "rightKey": V, "Similarity": SCORES},
    "roles": {"date": ["2020-01-02"] * 5, "follower": U, "followee": V, "weight": SCORES},
    "other senses": {"source": ["web"] * 5, "id_x": U, "id_y": V, "target": [1, 1, 0, 1, 0], "score": SCORES},
    "signs apart": {"a": U, "b": V, "weight": np.abs(SCORES), "sign": ["+", "+", "-", "+", "-"]},
}


def from_csv(frame, **options):
    return localcc.read(io.StringIO(frame.to_csv(index=False, header=frame.columns[0] != 0)), **options)


READERS = {
    "file": from_csv,
    "pandas": localcc.from_edges,
    "polars": lambda frame, **options: localcc.from_edges(pl.from_pandas(frame), **options),
    "lazy polars": lambda frame, **options: localcc.from_edges(pl.from_pandas(frame).lazy(), **options),
    "pyarrow": lambda frame, **options: localcc.from_edges(pa.Table.from_pandas(frame), **options),
    "batch": lambda frame, **options: localcc.from_edges(pa.RecordBatch.from_pandas(frame), **options),
    "duckdb": lambda frame, **options: localcc.from_edges(duckdb.connect().from_df(frame), **options),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_reader_picks_the_same(layout):
    frame = pd.DataFrame(LAYOUTS[layout])
    graphs = [read(frame) for read in READERS.values()]
    assert [weights_by_pair(graph) for graph in graphs] == [WANT] * len(graphs)
    assert len(set(map(repr, graphs))) == 1
    want = localcc.cluster(graphs[0])
    found = localcc.dask.cluster(dd.from_pandas(frame, npartitions=2))
    assert (found.value, found.n_vertices, repr(found).split("columns")[1].strip()) == (
        want.value,
        5,
        repr(want).split("columns")[1].strip(),
    )


@pytest.mark.parametrize("layout", ["unusual weight first", "row numbers", "in two blocks"])
@pytest.mark.parametrize("reader", ["file", "pandas"])
def test_without_names(layout, reader):
    frame = pd.DataFrame(LAYOUTS[layout])
    options = {"format": "edges"} if reader == "file" else {}
    assert weights_by_pair(READERS[reader](frame.set_axis(range(frame.shape[1]), axis=1), **options)) == WANT


@pytest.mark.parametrize(
    "text",
    [
        pd.DataFrame({"mentor": U, "pupil": V, "trust": SCORES}).to_csv(),
        pd.DataFrame({"mentor": U, "pupil": V, "trust": SCORES}).to_string(),
        pd.DataFrame({"a": U, "b": V, "x": SCORES}, range(1, 6)).to_csv(sep=" ", index_label=False),
        pd.DataFrame(zip(U, V, SCORES, strict=True)).to_csv(),
        pd.DataFrame({"a": U, "b": V, "score": SCORES}, list("vwxyz")).to_csv(),
        pd.Series(SCORES, [U, V], name="p").to_csv(),
    ],
)
def test_a_saved_index(text):
    assert weights_by_pair(localcc.read(io.StringIO(text))) == WANT


def readings(message):
    """The options of each way that a question offers."""
    found = re.findall(r"source=('[^']*'|\d+) and target=('[^']*'|\d+)", message)
    return [{"source": ast.literal_eval(u), "target": ast.literal_eval(v)} for u, v in found]


@pytest.mark.parametrize(
    "columns",
    [
        {0: ROWS, 1: U, 2: V},
        {"code": list("vwxyz"), "mentor": U, "pupil": V},
        {"gene": list("aabcd"), "effect": ["binds"] * 5, "protein": list("bccde")},
        {"country_a": list("xxxxy"), "city_a": list("aabcd"), "country_b": list("xxxyy"), "city_b": list("bccde")},
    ],
)
@pytest.mark.parametrize("reader", ["file", "pandas"])
def test_in_doubt_it_asks_and_its_advice_works(columns, reader):
    frame, read = pd.DataFrame(columns), READERS[reader]
    options = {"header": 0 not in columns} if reader == "file" else {}
    with pytest.raises(ValueError, match="not clear which columns hold the ids") as question:
        read(frame, **options)
    graph = read(frame, **options, **readings(str(question.value))[0])
    assert (graph.n_vertices, list(weights_by_pair(graph).values())) == (5, [1] * 5)


def test_plain_lists_of_pairs_are_read_as_they_stand():
    """Paths, trees and stars have a column that runs or never repeats, and their weights may look like ids."""
    for seed in range(150):
        rng = np.random.default_rng(seed)
        n = int(rng.choice([3, 5, 12, 60]))
        shapes = [nx.path_graph(n), nx.star_graph(n), nx.gnm_random_graph(n, 2 * n, seed), nx.complete_graph(4)]
        pairs = [*map(list, (graph.edges for graph in shapes)), [(v, rng.integers(v)) for v in range(1, n)]][seed % 5]
        weights = [rng.choice([-1, 1], len(pairs)), rng.integers(1, 4, len(pairs)), rng.uniform(0.1, 0.9, len(pairs))]
        rows = [(u + seed % 2, v + seed % 2, w) for (u, v), w in zip(pairs, weights[seed % 3].round(3), strict=True)]
        want = {frozenset(pair): w for *pair, w in rows}
        assert weights_by_pair(localcc.from_edges(rows)) == weights_by_pair(from_csv(pd.DataFrame(rows))) == want, seed


@pytest.mark.parametrize("reader", ["file", "pandas", "polars"])
def test_no_column_is_used_twice(reader):
    frame, read = pd.DataFrame({"p": [1, 2, 5], "x1": [7, 8, 9], "other": [8, 9, 7]}), READERS[reader]
    assert weights_by_pair(read(frame, weight="p")) == {
        frozenset([7, 8]): 1,
        frozenset([8, 9]): 2,
        frozenset([7, 9]): 5,
    }
    with pytest.raises(ValueError, match="'p' cannot be both an id and the weight"):
        read(frame, source="p", target="other", weight="p")
    with pytest.raises(ValueError, match="both name 'p'"):
        read(frame, source="p", target="p")
    with pytest.raises(ValueError, match="lack a second id"):
        read(pd.DataFrame({"id": [1, 2], "height": [1.75, 1.5], "mass": [70.5, 60.25]}))


def test_ids_that_look_like_fractions():
    assert localcc.read(io.StringIO("0704.0001 0704.0010\n0704.0010 0801.1000\n")).n_vertices == 3


@pytest.mark.parametrize("reader", ["file", "pandas", "duckdb"])
def test_an_id_spans_columns(reader):
    frame = pd.DataFrame({"db_1": ["crm"] * 2, "rec_1": [1, 2], "db_2": ["shop"] * 2, "rec_2": [2, 1], "p": [0.9, 0.8]})
    read, records = READERS[reader], [("crm", 1), ("shop", 2), ("crm", 2), ("shop", 1)]
    assert read(frame).names == read(frame, source="db_1+rec_1", target=["db_2", "rec_2"]).names == records
    used = "ids in 'db_1+rec_1' and 'db_2+rec_2', weights in 'p'"
    assert repr(read(frame)) == f"Graph(4 vertices, 2 edges, {used})"
    for result in (localcc.cluster(read(frame)), localcc.entities(frame), localcc.communities(read(frame))):
        assert used in repr(result)
    assert read(frame.assign(rec_2=[3, 4])).names == [1, 2, 3, 4]


def test_on_dask_an_id_spans_a_dataset_and_an_id():
    frame = pd.DataFrame({"db_1": ["crm"] * 2, "rec_1": [1, 2], "db_2": ["shop"] * 2, "rec_2": [2, 1]})
    rows = localcc.dask.cluster(dd.from_pandas(frame, npartitions=2), groups={("crm", 1): 0, ("shop", 2): 0}).frame
    clusters = {frozenset(zip(c.dataset, c.vertex, strict=True)) for _, c in rows.compute().groupby("cluster")}
    assert clusters == set(map(frozenset, [[("crm", 1)], [("shop", 2)], [("crm", 2), ("shop", 1)]]))


RATINGS = pd.DataFrame({"customerId": [1, 1, 2], "bookId": [1, 3, 3], "rating": [4, 4.5, 1], "time": [1.7e9] * 3})


@pytest.mark.parametrize("reader", ["file", "pandas", "polars"])
def test_users_are_not_items(reader):
    read = READERS[reader]
    with pytest.raises(ValueError, match=r"'customerId' and 'bookId' have ids in common.*bipartite=True"):
        read(RATINGS)
    assert read(RATINGS, bipartite=True).shape == (2, 2)
    assert read(RATINGS.assign(bookId=[7, 8, 8])).n_vertices == 4
    for unsure in (
        RATINGS.rename(columns={"customerId": "crm_id", "bookId": "shop_id"}),
        RATINGS.set_axis(range(4), axis=1),
    ):
        if reader != "polars" or unsure.columns[0]:
            with pytest.warns(UserWarning, match="bipartite=True") as caught:
                read(unsure)
            assert caught[0].filename == __file__
            assert read(unsure, **readings(str(caught[0].message))[0]).n_vertices == 3
    assert read(RATINGS.rename(columns={"bookId": "friendId"})).n_vertices == 3


def test_a_table_of_pairs_is_no_matrix():
    for table in (RATINGS, pl.from_pandas(RATINGS), pa.table({"a": U, "b": V, "score": SCORES})):
        with pytest.raises(ValueError, match="from_edges"):
            localcc.bicluster(table)
    matrix = {"name": list("abc"), "a": [0, 1, -1], "b": [1, 0, -1], "c": [-1, -1, 0]}
    assert localcc.cluster(pl.DataFrame(matrix)).clusters == [["a", "b"], ["c"]]
    assert localcc.cluster(pl.DataFrame(matrix).drop("name")).clusters == [[0, 1], [2]]


def test_types_stay_intact():
    big = [2**60 + i for i in range(1, 5)]
    frame = pl.DataFrame({"a": big[:3], "b": big[1:], "score": [0.9, 0.1, 0.9]})
    relation = duckdb.connect().sql(
        f"select {big[0]}::hugeint + i a, {big[1]}::ubigint + i::ubigint b, "
        "if(i = 1, 0.1, 0.9) score from range(3) t(i)"
    )
    wide = frame.with_columns(pl.col("a").cast(pl.Int128), pl.col("b").cast(pl.UInt64))
    for table in (frame, frame.to_arrow(), relation, wide):
        assert localcc.entities(table).clusters == [big[:2], big[2:]]
    words = pl.DataFrame({"a": ["007"], "b": ["7"]}, {"a": pl.Categorical, "b": pl.String})
    assert localcc.from_edges(words).names == ["007", "7"]
    assert localcc.entities(frame, must_link=frame.select("a", "b")[1:]).n_clusters == 1
    assert localcc.sweep(frame, [0.5], truth=frame.select("a", "b")[:1]).recall[0] == 1
    with pytest.raises(ValueError, match="'b' has no value in row 1"):
        localcc.from_edges(pl.DataFrame({"a": big[:2], "b": [big[2], None]}))
    with pytest.raises(ValueError, match="as float64, which rounds them"):
        localcc.from_edges(frame.to_numpy())


@pytest.mark.parametrize(
    "features",
    [
        {"name": [2, 1, 0, 2, 2], "town": [2, 2, 0, 1, 2]},
        {"edits": [0, 7, 3, 4, 9], "years": [5, 2, 8, 1, 6]},
        {"name_l": NAMES[0], "name_r": NAMES[1]},
        {"f1": [0.5, 0.25, 1, 0, 1], "f2": [1.0, 0, 0, 1, 1]},
    ],
)
def test_an_index_of_pairs_gives_the_ids(features):
    assert weights_by_pair(localcc.from_edges(pd.DataFrame(features | {"score": SCORES}, [U, V]))) == WANT


def test_ids_in_an_index_by_name():
    frame = pd.DataFrame({"source": U, "target": V, "score": SCORES})
    assert weights_by_pair(localcc.from_edges(frame.set_index("source"))) == WANT
    assert weights_by_pair(localcc.from_edges(frame.set_index(["target", "source"]), "source", "target")) == WANT
    assert (
        weights_by_pair(localcc.from_edges(frame.set_index(pd.MultiIndex.from_arrays([[0, 0, 1, 1, 1], ROWS])))) == WANT
    )


def test_one_id_in_two_spellings():
    for pairs in ([(1, "2"), (2, "3")], pd.DataFrame({"a": [1.0, 2.0], "b": ["2", "3"]})):
        for call in (localcc.from_edges, localcc.entities):
            with pytest.raises(ValueError, match="also there as the text '2'"):
                call(pairs)
    with pytest.raises(ValueError, match="also there as the text '1'"):
        localcc.from_edges([(1, 2)], vertices=["1"])
    assert localcc.from_edges([(1, "1")], bipartite=True).names == [1, "1"]
    for twin in ("Bo\u00a0Li", "Bo Li\u200b", "Bo\u2009Li"):
        for reader in ("file", "pandas"):
            with pytest.warns(UserWarning, match="look the same"):
                READERS[reader](pd.DataFrame({"left": ["Bo Li", twin], "right": ["Al", "Cy"]}))

    assert localcc.from_edges([("Zoë", "Zoe"), ("Bo\u00a0Li", "Zoë")]).n_vertices == 3
