"""effort="fast" on every front, answers under short time limits, and inputs that are read without a copy."""

import json
import subprocess
import sys
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from support import scored_pairs

import localcc

LES_MISERABLES = nx.to_scipy_sparse_array(nx.les_miserables_graph(), weight=None, dtype=float)
PROOFS = {"branch and bound", "cutting planes", "branch and cut"}


def subsolvers(result):
    return {row.subsolver for row in result.stats}


@pytest.mark.parametrize("objective", ["minimax", "total", 2, localcc.TopK(3)])
def test_the_fast_effort_is_near_the_standard_one_and_reproducible(objective):
    standard = localcc.cluster(LES_MISERABLES, objective)
    fast, again = (localcc.cluster(LES_MISERABLES, objective, effort="fast", n_jobs=n) for n in (1, 2))
    assert fast.lower_bound <= standard.value <= fast.value <= 1.1 * standard.value
    assert np.array_equal(fast.labels, again.labels)
    assert np.array_equal(fast.errors, localcc.errors(LES_MISERABLES, fast.labels))
    assert not subsolvers(fast) & PROOFS


def test_fast_communities_have_the_modularity_that_they_claim():
    graph = nx.les_miserables_graph()
    found = localcc.communities(graph, effort="fast")
    assert found.modularity == pytest.approx(nx.community.modularity(graph, found.clusters))
    assert found.modularity >= nx.community.modularity(graph, nx.community.louvain_communities(graph, seed=0)) - 1e-3
    assert all(nx.is_connected(graph.subgraph(members)) for members in found.clusters)


def test_every_call_and_estimator_takes_it():
    points = np.random.default_rng(0).random((60, 2))
    likes = np.random.default_rng(0).random((30, 20)) < 0.4
    results = [
        localcc.bicluster(likes, effort="fast"),
        localcc.cluster(LES_MISERABLES, slack=0.1, effort="fast"),
        *localcc.tradeoff(LES_MISERABLES, effort="fast").results,
        localcc.CorrelationClustering(affinity="precomputed", effort="fast").fit(LES_MISERABLES).result_,
        localcc.CorrelationBiclustering(effort="fast").fit(likes).result_,
        localcc.CommunityClustering(effort="fast").fit(points).result_,
    ]
    for result in results:
        assert "descent" in subsolvers(result)
        assert not subsolvers(result) & {"branch and bound", "cutting planes"}


def test_the_command_line_takes_it(tmp_path):
    pairs = tmp_path / "pairs.csv"
    pairs.write_text("".join(f"{u},{v}\n" for u, v in zip(*sp.triu(LES_MISERABLES).nonzero(), strict=True)))
    command = [sys.executable, "-m", "localcc", str(pairs), "--effort", "fast", "--json"]
    printed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert printed["value"] == localcc.cluster(localcc.read(pairs), effort="fast").value


def test_an_update_inherits_it_and_solves_again_only_if_it_changes():
    pairs = scored_pairs(0)
    fast = localcc.entities(pairs, effort="fast")
    assert localcc.entities(pairs, previous=fast).n_solved == 0
    standard = localcc.entities(pairs, previous=fast, effort="standard")
    assert standard.n_solved == len(fast.names)
    assert standard.value == pytest.approx(localcc.entities(pairs).value)
    assert localcc.entities(pairs, previous=localcc.entities(pairs), effort="standard").n_solved == 0


def test_a_wrong_effort_is_refused_by_name():
    with pytest.raises(ValueError, match=r"effort.*'standard'.*'fast'"):
        localcc.cluster(LES_MISERABLES, effort="quick")
    with pytest.raises(ValueError, match="no fast effort"):
        localcc.cluster(LES_MISERABLES, method="lp", effort="fast")


@pytest.mark.parametrize("time_limit", [1e-6, 0.1])
def test_a_short_limit_is_no_worse_than_one_cluster(time_limit):
    rng = np.random.default_rng(0)
    W = np.zeros((552, 552))
    W[:2, 2:] = (rng.random((2, 550)) < 0.7) * rng.integers(1, 100, (2, 550))
    assert localcc.cluster(W + W.T, time_limit=time_limit).value <= 551


def test_labels_as_options_do_not_import_pandas():
    code = """
import sys, networkx as nx, localcc
graph = nx.relabel_nodes(nx.path_graph(4), dict(enumerate("abcd")))
first = localcc.cluster(graph, groups=["x", "x", None, float("nan")], init=[0, 1, 1, 1])
graph.add_edge("d", "e")
localcc.cluster(graph, init=first)
assert first.labels[0] != first.labels[1]
assert "pandas" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("dtype", [np.float32, np.int32])
@pytest.mark.parametrize("form", [np.asarray, sp.csr_array])
def test_narrow_types_are_read_without_a_copy(dtype, form):
    upper = np.triu(np.random.default_rng(0).integers(0, 4, (400, 400)), 1)
    wide, narrow = form((upper + upper.T).astype(float)), form((upper + upper.T).astype(dtype))

    def solve(matrix):
        tracemalloc.start()
        result = localcc.communities(matrix, effort="fast")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return result, peak

    (expected, wide_peak), (found, narrow_peak) = solve(wide), solve(narrow)
    assert np.array_equal(found.errors, expected.errors)
    assert narrow_peak < wide_peak + 100_000
    options = {"objective": "total", "threshold": 1.5, "effort": "fast"}
    assert localcc.cluster(narrow, **options).value == localcc.cluster(wide, **options).value
    assert localcc.entities(narrow[:20, :20], 2).value == localcc.entities(wide[:20, :20], 2).value


@pytest.mark.parametrize("dtype", [object, "string", "category"])
@pytest.mark.parametrize("odd", ["", "é", "\U0001f600", "\uffff", "a\0b", "Z"])
def test_text_ids_are_in_ascending_order(dtype, odd):
    pairs = pd.DataFrame({"left": ["b", odd, "c", "ab"], "right": ["a", "z", "b", "\ue000"]}).astype(dtype)
    found = localcc.entities(pairs)
    assert found.names.tolist() == sorted({*pairs.left, *pairs.right})
    assert sorted(map(sorted, found.clusters)) == sorted([["a", "b", "c"], sorted([odd, "z"]), ["ab", "\ue000"]])
