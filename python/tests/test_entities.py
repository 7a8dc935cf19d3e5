import itertools
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.optimize import linear_sum_assignment
from scipy.special import logit
from support import by_record, scored_pairs

import localcc

pytestmark = pytest.mark.filterwarnings("error")

SPLINK = pd.DataFrame(
    {
        "match_weight": np.log2([99, 49, 1 / 19]),
        "match_probability": [0.99, 0.98, 0.05],
        "unique_id_l": [1, 3, 2],
        "unique_id_r": [2, 4, 3],
        "name_l": ["Ana", "Bo", "Anna"],
        "name_r": ["Anna", "Bob", "Bo"],
        "gamma_name": [2, 2, 0],
    }
)
INDEX = pd.MultiIndex.from_tuples([(1, 2), (3, 4), (2, 3)])


def sets(result):
    return set(map(frozenset, result.clusters))


@pytest.mark.parametrize(
    ("pairs", "scale"),
    [
        (SPLINK, "probability"),
        (SPLINK.drop(columns="match_probability"), "match-weight"),
        (localcc.from_edges(SPLINK), "probability"),
        (pd.Series([0.99, 0.98, 0.05], INDEX), "similarity"),
        (pd.DataFrame({"name": [1, 1, 0], "score": [0.99, 0.98, 0.05]}, INDEX), "similarity"),
        (INDEX[:2], "unscored"),
        ({(1, 2): 0.99, (3, 4): 0.98, (2, 3): 0.05}, "similarity"),
        (pd.DataFrame({"a": [1, 3], "b": [2, 4]}, INDEX[1:]), "unscored"),
        ([((1, 2), 0.99), ((3, 4), 0.98), ((2, 3), np.float32(0.05))], "similarity"),
        (np.array([((1, 2), 0.99), ((3, 4), 0.9), ((2, 3), 0.1)], [("pairs", "i8", 2), ("score", "f4")]), "similarity"),
        (nx.Graph([(1, 2), (3, 4)]), "similarity"),
    ],
)
def test_tables_as_other_libraries_write_them(pairs, scale):
    result = localcc.entities(pairs)
    assert (result.clusters, result.scale, result.optimal) == ([[1, 2], [3, 4]], scale, True)
    assert list(result.to_frame()) == ["vertex", "entity", "errors", "confidence", "representative"]
    assert scale.replace("unscored", "every pair") in repr(result)


def test_matrices():
    scores = np.array([[1, 0.9, 0, 0], [0.9, 1, 0.2, 0], [0, 0.2, 1, 0.8], [0, 0, 0.8, 1]])
    for matrix in (scores, np.triu(scores), sp.csr_array(scores)):
        assert localcc.entities(matrix).labels.tolist() == [0, 0, 1, 1]
    assert localcc.entities(np.triu(1 - scores), 0.5, scale="distance").labels.tolist() == [0, 0, 1, 1]


def test_every_scale_says_the_same():
    pairs = scored_pairs(0).assign(score=lambda f: 0.02 + 0.96 * f.score + np.arange(len(f)) * 1e-5)
    ends, expected = pairs[["left", "right"]], localcc.entities(pairs, 0.6)
    for name, scores, threshold in [
        ("probability", pairs.score, 0.6),
        ("distance", 1 - pairs.score, 0.4),
        ("log_odds", logit(pairs.score), logit(0.6)),
        ("match_weight", logit(pairs.score) / np.log(2), logit(0.6) / np.log(2)),
    ]:
        result = localcc.entities(ends.assign(**{name: scores}), threshold)
        assert (sets(result), result.value) == (sets(expected), pytest.approx(expected.value))


@pytest.mark.parametrize(
    ("score", "threshold", "scale", "worse"),
    [
        (0.7, 0.7, None, 0.699),
        (np.float32(0.7), 0.7, None, 0.699),
        (1, 1, None, 0.999),
        (0, 0, None, -0.001),
        (85, 85, None, 84),
        (-3, -3, "log-odds", -3.01),
        (900, 900, "match-weight", 899),
        (2, 2, "distance", 3),
        (0, 0, "distance", 1e-9),
    ],
)
def test_a_pair_at_the_threshold_matches(score, threshold, scale, worse):
    assert localcc.entities([(0, 1, score), (2, 3, worse)], threshold, scale=scale).clusters == [[0, 1], [2], [3]]


def test_weak_matches_do_not_chain_and_sure_ones_need_no_third_pair():
    assert max(map(len, localcc.entities([(i, i + 1, 0.55) for i in range(30)] + [(40, 41, 0.1)]).clusters)) == 2
    assert localcc.entities([(0, 1), (1, 2), (2, 3)]).n_clusters == 1
    cliques = [*itertools.combinations(range(6), 2), *itertools.combinations(range(6, 12), 2), (5, 6)]
    assert localcc.entities(cliques).n_clusters == 2


def test_records_in_no_pair_come_back_alone_and_in_the_given_order():
    result = localcc.entities([("b", "a", 0.9)], vertices=["z", "b", "y", "a"])
    assert (result.names.tolist(), result.labels.tolist()) == (["z", "b", "y", "a"], [0, 1, 2, 1])
    assert localcc.entities([], vertices=range(3)).n_clusters == 3
    assert localcc.entities(localcc.from_edges([(5, 3)]), vertices=[9, 3]).clusters == [[3, 5], [9]]
    empty = localcc.entities([])
    assert (len(empty.to_frame()), len(empty.review()), "0 in 0 pairs" in empty._repr_html_() + repr(empty)) == (
        0,
        0,
        True,
    )


@pytest.mark.parametrize("objective", ["total", 2, "minimax"])
@pytest.mark.parametrize("seed", range(4))
def test_neither_the_order_of_rows_nor_other_records_matter(seed, objective):
    pairs = scored_pairs(seed, 150, 700).astype({"left": str, "right": str})
    options = {
        "threshold": 0.4,
        "objective": objective,
        "groups": {str(v): v % 7 for v in range(seed % 2 * 100)} or None,
    }
    expected = localcc.entities(pairs, **options)
    swapped = pairs.sample(frac=1, random_state=seed).rename(columns={"left": "right", "right": "left"})
    assert localcc.entities(swapped, **options, n_jobs=1).to_frame().equals(expected.to_frame())
    assert by_record(localcc.entities(localcc.from_edges(swapped), **options).to_frame()) == by_record(
        expected.to_frame()
    )
    others = scored_pairs(9, 300, 2000).assign(
        left=lambda f: "1x" + f.left.astype(str), right=lambda f: "1x" + f.right.astype(str)
    )
    wider = by_record(localcc.entities(pd.concat([others, pairs]), **options).to_frame())
    assert by_record(expected.to_frame()).items() <= wider.items()


@pytest.mark.parametrize("seed", range(5))
def test_one_to_one_is_the_best_assignment(seed):
    scores = np.random.default_rng(seed).random((40, 30)) ** 3
    pairs = [(i, j, score) for (i, j), score in np.ndenumerate(scores)]
    result = localcc.entities(pairs, 0.3, "one-to-one", bipartite=True)
    gains = np.zeros(scores.shape)
    for i in range(40):
        for row in result.explain(("left", i)).itertuples():
            gains[i, row.vertex[1]] = max(row.weight, 0)
    assert result.value == pytest.approx(gains.sum() - gains[linear_sum_assignment(gains, maximize=True)].sum())
    assert result.optimal


def test_many_to_one_takes_any_number():
    pairs = [(f"order {i}", "ann", 0.7) for i in range(50)] + [("order 0", "bob", 0.9)]
    expected = {frozenset(["order 0", "bob"]), frozenset(["ann", *(f"order {i}" for i in range(1, 50))])}
    result = localcc.entities(pairs, groups="many-to-one")
    assert sets(result) == sets(localcc.entities(pairs, groups={"ann": 1, "bob": 1})) == expected
    assert sets(localcc.entities([(b, a, s) for a, b, s in pairs], groups="one-to-many")) == expected
    assert result.representative[result.names == "ann"]


def test_datasets_keep_equal_ids_apart_and_give_groups():
    pairs = SPLINK.assign(source_dataset_l="crm", source_dataset_r="shop", unique_id_l=[1, 1, 2], unique_id_r=[1, 2, 2])
    assert localcc.entities(pairs).clusters == [[("crm", 1), ("shop", 1), ("shop", 2)], [("crm", 2)]]
    result = localcc.entities(pairs, groups="dataset")
    assert result.clusters == [[("crm", 1), ("shop", 1)], [("crm", 2)], [("shop", 2)]]
    assert result.to_frame()[["dataset", "id"]].to_numpy().tolist() == [
        ["crm", 1],
        ["crm", 2],
        ["shop", 1],
        ["shop", 2],
    ]
    named = pd.DataFrame({"left": [1, 1], "right": [2, 3], "score": [0.8, 0.9], "a": "x", "b": "y"})
    assert localcc.entities(named, groups=("a", "b")).clusters == [[1, 3], [2]]
    assert localcc.entities(named, groups=np.array([7, 0, 1, 1])).clusters == [[1, 3], [2]]


def test_confidence_review_and_explain():
    sure = [(u, v, 0.99) for u, v in itertools.combinations("abc", 2)]
    result = localcc.entities([*sure, ("x", "y", 0.6), ("y", "z", 0.58), ("x", "z", 0.2)], vertices=["lone"])
    frame = result.to_frame().set_index("vertex")
    assert frame.confidence[["x", "y", "z"]].max() < frame.confidence["lone"] < frame.confidence["a"] <= 1
    assert frame.groupby("entity").representative.sum().tolist() == [1] * result.n_clusters
    review = result.review(3)
    assert (review.vertex.tolist(), review.rival.tolist()) == (["z", "y", "x"], ["y", "z", "z"])
    assert result.review(2, per_entity=1).vertex.tolist() == ["z", "y"]
    assert result.explain("y")[["vertex", "score", "problem"]].to_numpy().tolist() == [
        ["x", 0.6, ""],
        ["z", 0.58, "split"],
    ]
    assert result.explain("lone").empty


def test_a_reviewed_case_leaves_the_list():
    pairs = [("x", "y", 0.6), ("y", "z", 0.58), ("x", "z", 0.2), ("p", "q", 0.7)]
    decided = localcc.entities(pairs, must_link=[("x", "y")], cannot_link=[("y", "z")])
    assert decided.review(1).vertex.tolist() == ["p"]


@pytest.mark.parametrize("options", [{}, {"groups": np.arange(120) % 5, "max_size": 3}, {"sizes": np.arange(120) % 3}])
def test_explain_adds_up_to_the_errors(options):
    result = localcc.entities(scored_pairs(1), 0.35, **options)
    for name, error in list(zip(result.names, result.errors, strict=True))[:40]:
        rows = result.explain(name)
        assert rows.weight[rows.problem != ""].abs().sum() == pytest.approx(error)
    assert result.lower_bound <= result.value == pytest.approx(result.errors.sum() / 2)


@pytest.mark.parametrize(
    ("pairs", "options", "message"),
    [
        ([("a", "b", 0.9), ("b", "a", 0.4)], {}, r"\('a', 'b'\).*0.4 and 0.9.*symmetrize"),
        ([("a", "b", np.inf)], {}, r"\('a', 'b'\) has the score \+Inf"),
        ([("a", "b", np.nan)], {}, "no value in row 0"),
        ([("a", "b", 1.5)], {"scale": "probability"}, r"1.5, but a probability must be in \[0, 1\]"),
        (SPLINK, {"threshold": 5}, "threshold is 5.*weight="),
        ([("a", "b", 2)], {"scale": "distance"}, "set threshold="),
        ([(0, 1), (1, 2)], {"groups": "one-to-one"}, "1 is in both.*bipartite=True"),
        ([(0, 1)], {"groups": "dataset"}, "source_dataset_l"),
        ([(0, 1)], {"groups": "sources"}, "groups must be one of"),
        ([(0, 1)], {"groups": {"0": 1, "1": 1}}, "names none of the records"),
        ([("a", "b")], {"groups": [1, 1]}, "not clear which"),
        ([(0, 1)], {"bipartite": True, "vertices": [5]}, "a dataset and an id"),
        (pd.DataFrame({"x": [1, 0], "y": [0.2, 0.3]}, INDEX[:2]), {}, "weight="),
        ([(0, 1)], {"must_link": [(0, 1)], "groups": {0: 0, 1: 0}}, "contradicts must_link"),
    ],
)
def test_bad_input_is_named(pairs, options, message):
    with pytest.raises(ValueError, match=message):
        localcc.entities(pairs, **options)


def test_scores_that_the_default_threshold_does_not_fit_warn():
    with pytest.warns(UserWarning, match="from 20 to 95"):
        localcc.entities([(0, 1, 95), (1, 2, 20)])


def test_cluster_warns_of_chains_and_names_entities():
    chain = localcc.from_edges([(i, i + 1, 0.6) for i in range(9)] + [(20, 21, 0.1)])
    with pytest.warns(UserWarning, match=r"cluster of 10 .*localcc\.entities") as caught:
        assert localcc.cluster(chain, threshold=0.5).n_clusters == 3
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        localcc.cluster(chain, threshold=0.5, missing=0)
        localcc.cluster(localcc.from_edges([(0, 1, 0.9), (1, 2, 0.2)]), threshold=0.5)


def test_sweep_agrees_with_a_count_of_pairs():
    pairs, truth = scored_pairs(2), pd.Series(np.arange(124) // 4)
    true = {pair for pair in itertools.combinations(range(124), 2) if pair[0] // 4 == pair[1] // 4}
    table = localcc.sweep(pairs, [0.3, 0.7], truth)
    for row in table.itertuples():
        result = localcc.entities(pairs, row.threshold)
        found = {pair for members in result.clusters for pair in itertools.combinations(members, 2)}
        assert (row.precision, row.recall) == (len(found & true) / len(found), len(found & true) / len(true))
        assert (row.entities, row.largest) == (result.n_clusters, max(map(len, result.clusters)))
    for same in (truth.to_dict(), truth.to_numpy(), sorted(true), truth.rename("entity").reset_index()):
        assert localcc.sweep(pairs, [0.3, 0.7], same).equals(table)
    assert "f1" not in localcc.sweep(pairs, [0.5], max_size=2)


def test_sweep_judges_only_what_is_known():
    pairs = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.9), ("d", "e", 0.6)]
    assert localcc.sweep(pairs, [0.5], [("a", "b")]).f1.tolist() == [1]
    labelled = pd.DataFrame({"left": ["a", "d"], "right": ["c", "e"], "label": [1, 0]})
    assert localcc.sweep(pairs, [0.5, 0.7], labelled).precision.tolist() == [0.5, 1]
    with pytest.raises(ValueError, match="truth names none"):
        localcc.sweep(pairs, [0.5], [(1, 2)])
