"""entities with previous=, and its files."""

import datetime
import io
import pickle
import uuid

import numpy as np
import pandas as pd
import pytest
from support import by_record, scored_pairs

import localcc

pytestmark = pytest.mark.filterwarnings("error")


def ids(result):
    return dict(zip(result.names.tolist(), result.labels.tolist(), strict=True))


def reloaded(result):
    file = io.BytesIO()
    result.save(file)
    return localcc.load(io.BytesIO(file.getvalue()))


@pytest.mark.parametrize("seed", range(36))
def test_an_update_is_what_a_fresh_call_gives(seed):
    rng, everything = np.random.default_rng(seed), scored_pairs(seed, 200, 400)
    name = [int, str][seed % 2]
    everything = everything.astype({"left": name, "right": name})
    options = {
        "threshold": 0.55,
        "objective": ["total", 2, "minimax"][seed % 3],
        "vertices": [name(v) for v in (7, 1, 3)],
    }
    options |= [{}, {"max_size": 3}, {"max_error": 1}, {"symmetrize": "mean"}][seed // 2 % 4]
    result = None
    for step in range(4):
        pairs = everything.sample(frac=0.97, random_state=step)
        pairs = pairs.sort_index() if seed % 5 else pairs
        changing = {}
        if seed >= 12:
            changing["groups"] = {name(v): rng.integers(3) if v % 40 == 0 else v % 3 for v in range(0, 200, 2)}
        if seed >= 24:
            changing["cannot_link"] = pairs.iloc[step : step + 2, :2]
            changing["must_link"] = [(name(1), name(7))] * (step % 2)
            changing["vertex_weights"] = {name(v): 1 + (v == 10 * step) for v in range(200)}
        given = changing | (options if result is None else {})
        result = localcc.entities(pairs, previous=result and reloaded(result), **given)
        afresh = localcc.entities(pairs, **options, **changing)
        assert by_record(result.to_frame()) == by_record(afresh.to_frame())
        assert result.review(999).rival.tolist() == afresh.review(999).rival.tolist()
        assert (result.value, result.lower_bound) == pytest.approx((afresh.value, afresh.lower_bound))
        assert (result.optimal, result.feasible) == (afresh.optimal, afresh.feasible)
        assert (result.n_solved < len(result.names)) == (step > 0)


def test_ids_are_kept_and_changes_reported():
    base = [("a", "b"), ("b", "c"), ("d", "e"), ("f", "g"), ("g", "h"), ("h", "i"), ("j", "k"), ("l", "m")]
    first = localcc.entities(base)
    assert (first.changes.empty, first.merges, first.splits) == (True, {}, {})
    pairs = [("0", "1"), *base[:4], ("h", "i"), ("c", "d"), ("j", "k"), ("k", "z")]
    second = localcc.entities(pairs, previous=first)
    assert ids(second) == dict(zip("01abcdefghijkz", [5, 5, 0, 0, 0, 0, 0, 2, 2, 6, 6, 3, 3, 3], strict=True))
    assert (second.merges, second.splits) == ({0: [0, 1]}, {2: [2, 6]})
    assert second.changes.fillna(-1).to_numpy().tolist() == [
        ["added", -1, 3, 1],
        ["added", -1, 5, 2],
        ["merge", 0, 0, 3],
        ["merge", 1, 0, 2],
        ["split", 2, 2, 2],
        ["split", 2, 6, 2],
        ["removed", 4, -1, 2],
    ]
    third = localcc.entities([*pairs, ("x", "y")], previous=second)
    assert (ids(third)["x"], third.n_solved, third.n_clusters) == (7, 2, 6)  # no id is given twice
    assert third.to_frame().entity.tolist() == third.labels.tolist()


def test_nothing_is_solved_if_nothing_changed_and_everything_if_a_setting_did():
    pairs = scored_pairs(0)
    first = localcc.entities(pairs, 0.7, np.arange(120) % 4)
    same = localcc.entities(pairs[::-1], previous=pickle.loads(pickle.dumps(first)))
    assert (same.n_solved, same.threshold, same.to_frame().equals(first.to_frame())) == (0, 0.7, True)
    other = localcc.entities(pairs, 0.5, previous=first)
    assert other.n_solved == len(other.names)
    assert by_record(other.to_frame()) == by_record(localcc.entities(pairs, 0.5, np.arange(120) % 4).to_frame())
    assert localcc.entities([], previous=first).changes.change.unique().tolist() == ["removed"]
    assert ids(localcc.entities([(0, 1)], previous=localcc.entities([]))) == {0: 0, 1: 0}


def test_what_an_update_cannot_inherit_is_said():
    first = localcc.entities([(0, 1, 0.9)], groups={0: "a", 1: "b"})
    with pytest.warns(UserWarning, match="leave out 1 of the records"):
        localcc.entities([(0, 1, 0.9), (1, 2, 0.9)], previous=first)
    with pytest.raises(ValueError, match="were similarity, but are now in 'distance'"):
        localcc.entities(pd.DataFrame({"left": [0], "right": [1], "distance": [0.1]}), previous=first)
    with pytest.raises(TypeError, match="previous must be a result of entities"):
        localcc.entities([(0, 1)], previous="saved.npz")
    squares = localcc.Convex(lambda e: e @ e, lambda e: 2 * e)
    with pytest.raises(ValueError, match="pass it again"):
        localcc.entities([(0, 1)], previous=reloaded(localcc.entities([(0, 1)], objective=squares)))


@pytest.mark.parametrize(
    "names",
    [
        [2**63 + 1, 2**63 + 2, 2**63 + 3],
        ["é", "\x00", "1"],
        [1, "1", ("a", 1)],
        [uuid.UUID(int=i) for i in range(3)],
        [datetime.date(2020, 1, i) for i in (1, 2, 3)],
    ],
)
def test_a_file_keeps_any_ids(names, tmp_path):
    a, b, c = names
    pairs = [(a, b, 0.9), (b, c, 0.4)]
    result = localcc.entities(pairs, objective=localcc.TopK(2), cannot_link=[(a, c)])
    result.save(tmp_path / "saved")
    loaded = localcc.load(tmp_path / "saved")
    assert (loaded.to_frame().equals(result.to_frame()), repr(loaded)) == (True, repr(result))
    assert (loaded.explain(b).equals(result.explain(b)), loaded.history) == (True, result.history)
    assert ids(localcc.entities(pairs, previous=loaded)) == ids(result)
    with np.load(tmp_path / "saved", allow_pickle=False) as arrays:
        assert all(arrays[name].dtype != object for name in arrays)


def test_a_file_that_is_not_whole_is_refused(tmp_path):
    path = tmp_path / "saved"
    localcc.entities(scored_pairs(0)).save(path)
    whole = path.read_bytes()
    with pytest.raises(TypeError, match="without pickle"):
        localcc.entities([(frozenset("a"), frozenset("b"))]).save(path)
    assert path.read_bytes() == whole
    for contents in (b"", b"vertex,entity\n", pickle.dumps([]), whole[:-100], whole[:300] + b"xx" + whole[302:]):
        path.write_bytes(contents)
        with pytest.raises(ValueError, match="saved is not a saved result"):
            localcc.load(path)


def test_a_mismatch_between_components_changes_only_the_confidence():
    pairs = [("a", "b", 0.9), ("c", "d", 0.9), ("e", "f", 0.9)]
    first = localcc.entities(pairs)
    second = localcc.entities([*pairs, ("b", "c", 0.49)], previous=first)
    assert (second.n_solved, (second.confidence < first.confidence).tolist()) == (0, [True] * 4 + [False] * 2)
    assert second.to_frame().equals(localcc.entities([*pairs, ("b", "c", 0.49)]).to_frame())
    for bad, message in [(("b", "c", -np.inf), "must be finite"), (("b", "a", 0.1), "different weights")]:
        with pytest.raises(ValueError, match=message):
            localcc.entities([*pairs, bad], previous=first)


def test_a_link_elsewhere_that_rules_out_a_rival_is_seen():
    pairs, apart = [("a", "b", 0.45), ("c", "d", 0.9), ("e", "f", 0.9)], [("a", "c")]
    result = localcc.entities(pairs, cannot_link=apart)
    for more, together in [([], [("b", "c")]), ([("a", "g", 0.9)], [("b", "c")]), ([], [])]:
        result = localcc.entities(pairs + more, previous=result, must_link=together)
        afresh = localcc.entities(pairs + more, cannot_link=apart, must_link=together)
        assert by_record(result.to_frame()) == by_record(afresh.to_frame())
