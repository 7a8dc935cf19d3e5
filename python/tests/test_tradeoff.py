import json
import pickle

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from support import karate, southern_women

import localcc
from localcc._cli import main


def star(leaves):
    return nx.to_numpy_array(nx.star_graph(leaves))


@pytest.fixture(scope="module")
def curve():
    return localcc.tradeoff(star(20))


def test_the_curve_of_a_star_is_exact(curve):
    # The hub takes k leaves: it has 20 - k errors, and their pairs add k (k - 1) / 2.
    want = [(20 - k, 20 - k + k * (k - 1) / 2) for k in range(2, 11)]
    assert list(curve.to_frame()[["worst", "total"]].itertuples(index=False, name=None)) == want
    assert all((localcc.errors(star(20), r) == r.errors).all() for r in curve.results)
    assert (curve.lower_bound, curve.within(0.2).value, curve.within(np.inf).value) == (10, 16, 10)


def test_the_ends_are_as_good_as_the_plain_calls():
    results = localcc.tradeoff(karate(), 3).results
    assert len(results) <= 3
    assert (results[0].total, results[-1].value) == (localcc.cluster(karate(), "total").value, 8)


@pytest.mark.parametrize(("slack", "worst"), [(0, 18), (0.2, 16), (1, 13), (10, 10)])
def test_a_slack_and_a_cap_give_points_of_the_curve(curve, slack, worst):
    result = localcc.cluster(star(20), slack=slack)
    assert (result.value, result.total, result.least_total) == (worst, curve.within(slack).total, 19)
    assert localcc.cluster(star(20), "total", max_error=worst).value == result.total


def test_only_a_high_price_is_in_the_summary():
    assert "2.9 times that of the start, 19; slack=" in repr(localcc.cluster(star(20)))
    assert "price" not in repr(localcc.cluster(star(6)))
    assert localcc.cluster(star(20), "total").least_total is None
    assert localcc.communities(star(20), objective="minimax").least_total is None


def test_two_sides_estimators_and_pickles(curve):
    both = localcc.tradeoff(southern_women(), side="rows")
    assert localcc.bicluster(southern_women(), slack=0).total == both.results[0].total
    assert isinstance(both.results[0], localcc.BiclusterResult)
    assert localcc.CorrelationClustering(affinity="precomputed", slack=0.2).fit(star(20)).result_.value == 16
    assert pickle.loads(pickle.dumps(curve)).to_frame().equals(curve.to_frame())


def test_tolerances_that_cannot_be_met_give_one_result():
    curve = localcc.tradeoff(star(6), max_error=1)
    assert (len(curve.results), curve.feasible) == (1, False)
    assert localcc.cluster(star(6), max_error=1, slack=0.1).feasible is False


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: localcc.cluster(star(3), slack=-1), "slack must be >= 0"),
        (lambda: localcc.cluster(star(3), slack=np.nan), "slack"),
        (lambda: localcc.cluster(star(3), "total", slack=0.1), "minimax"),
        (lambda: localcc.cluster(star(3), method="lp", slack=0.1), "auto"),
        (lambda: localcc.tradeoff(star(3), 1), "n_points"),
    ],
)
def test_bad_options(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_plot(curve):
    plt.switch_backend("agg")
    ax = localcc.plot.tradeoff(curve)
    ax.figure.canvas.draw()
    assert ax.lines[0].get_xdata().tolist() == list(range(10, 19))
    plt.close("all")


def test_command_line(tmp_path, capsys):
    file = tmp_path / "star.txt"
    file.write_text("".join(f"hub {leaf}\n" for leaf in "abcdef"))
    assert main([str(file), "--tradeoff", "-q"]) == 0
    assert capsys.readouterr().out == "worst,total,slack,n_clusters\n4,5,0,5\n3,6,0.2,4\n"
    assert main([str(file), "--tradeoff", "--json", "-q"]) == 0
    assert [len(point["labels"]) for point in json.loads(capsys.readouterr().out)["points"]] == [7, 7]
    assert main([str(file), "--slack", "0", "--json", "-q"]) == 0
    assert [json.loads(capsys.readouterr().out)["value"]] == [4]


def test_a_component_that_breaks_its_tolerances_gives_no_proof():
    """Minimax proves the star, and misses the tolerances of the other component, which the total meets."""
    rng = np.random.default_rng(5)
    block = (rng.random((80, 80)) < 0.9) * rng.choice([-1.0, 1.0], (80, 80))
    heavy_star = np.full((7, 7), -1e4)
    heavy_star[0] = heavy_star[:, 0] = 1e4
    A = scipy.sparse.block_diag([heavy_star, np.block([[0 * block, block], [block.T, 0 * block]])]).tocsr()
    least_total = localcc.tradeoff(A, 2, missing=0).results[0]
    options = {"missing": 0, "tolerances": np.r_[np.full(7, np.inf), least_total.errors[7:]]}
    witness = least_total.labels.copy()
    witness[:7] = witness.max() + np.array([1, 1, 1, 1, 2, 3, 4])
    assert localcc.errors(A, witness, missing=0).max() == 30000
    for result in [localcc.cluster(A, slack=0.5, **options), *localcc.tradeoff(A, **options).results]:
        assert result.lower_bound <= 30000
        assert result.value == 30000 or not result.optimal
