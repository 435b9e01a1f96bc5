"""The plain checks against the definitions, and what a lying kernel leads to."""

import json
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from cocycle import families
from cocycle.chips.jump import Jumper
from cocycle.chips.reducer import Reducer
from cocycle.cli.run import run
from cocycle.core.arrays.batch import Batch
from cocycle.flows import breaks
from cocycle.gonalities.confirming import is_confirmed
from cocycle.gonalities.cuts import _batch, _confirming
from cocycle.gonalities.cuts.problem import CutExplorer
from cocycle.gonalities.gap import GonalityGap
from cocycle.gonalities.witnesses.thinning import Walk
from cocycle.metric import confirming as metric_confirming
from cocycle.metric.loci.finder import CurveFinder
from cocycle.metric.ranks.choice import is_confirmed_on_curve
from cocycle.metric.ranks.gap import LongRankGap
from cocycle.metric.ranks.problem import LongExplorer
from cocycle.metric_firing.game import LongEdgeGame
from cocycle.ranks import confirming, finite
from cocycle.ranks.finite import FiniteRankGap
from cocycle.ranks.overdraw.finite import OverdrawExplorer
from cocycle.search.bounds import Bounds
from cocycle.search.resources import Resources
from tests import naive, samples

FAULT = pytest.raises(cc.FaultError, match="a fault of cocycle, not of the input")


def passes_check(check, *arguments):
    try:
        check(*arguments)
    except cc.FaultError:
        return False
    return True


@pytest.fixture(params=["in Python", "by a second kernel"])
def either_way(request, tune):
    if request.param != "in Python":
        tune(plain_visits=0)


@pytest.mark.slow
def test_witnesses_on_every_small_multigraph(either_way):
    for graph in samples.multigraphs(4, 6):
        reducer, n = Reducer(graph._skeleton), len(graph.vertices)
        for chips in (x for degree in range(1, 5) for x in naive.effective_divisors(n, degree)):
            rank = naive.rank(graph, chips)
            for k in (rank, rank + 1):
                assert is_confirmed(reducer, np.array(chips), k, Resources()) == (k == rank)


@pytest.mark.slow
@given(samples.divisors(low=0, high=2, vertices=6, genus=9))
def test_witnesses_of_higher_ranks(either_way, D):
    reducer, rank = Reducer(D.graph._skeleton), naive.rank(D.graph, D.values)
    for k in (rank, rank + 1):
        assert is_confirmed(reducer, D._array(), k, Resources()) == (k == rank)


@pytest.mark.slow
@given(samples.divisors(low=0, high=2, vertices=5, genus=6), st.data())
def test_witnesses_and_ruins_on_metric_graphs(either_way, D, data):
    curve, rank = cc.MetricGraph.from_graph(D.graph), naive.rank(D.graph, D.values)
    divisor = cc.MetricDivisor(curve, dict(D.items()))
    assert [is_confirmed_on_curve(divisor, k, Resources()) for k in (rank, rank + 1)] == [
        True,
        False,
    ]
    taken = np.array(data.draw(samples.vectors(D.graph, 0, 2)))
    game = LongEdgeGame(D.graph._skeleton.ends.tolist(), [7] * len(D.graph.edges), list(D.values))
    is_ruin = not naive.is_winnable(D.graph, (D.values - taken).tolist())
    assert passes_check(LongRankGap(game, None, Resources()).confirm, taken, None) == is_ruin


@given(samples.divisors(low=0, high=3), st.data())
def test_ruins(D, data):
    reducer, taken = Reducer(D.graph._skeleton), np.array(data.draw(samples.vectors(D.graph, 0, 2)))
    is_ruin = not naive.is_winnable(D.graph, (D.values - taken).tolist())
    assert passes_check(confirming.confirm_ruin, reducer, D._array(), taken) == is_ruin
    order = np.array(data.draw(st.permutations(range(len(taken)))))
    assert passes_check(confirming.confirm_ruin, reducer, D._array(), taken, order) <= is_ruin


@pytest.mark.bounds
def test_the_witnesses_of_a_batch():
    for graph in samples.multigraphs(4, 6):
        n, batch = len(graph.vertices), Batch.of([graph._skeleton])
        for chips in (x for degree in (1, 2, 3) for x in naive.effective_divisors(n, degree)):
            scratch = np.empty((_confirming.ROWS, n + 1), np.int64), np.empty(12, np.int64)
            claim = np.array([sum(chips)]), np.array([chips], dtype=np.int8)
            passed = _confirming.first_false_witness(tuple(batch), *claim, *scratch)
            assert passed == (naive.rank(graph, chips) > 0)


def test_no_script_makes_a_false_witness_pass():
    for graph in (
        cc.families.cycle(4),
        cc.families.complete(4),
        cc.Graph([(0, 1), (0, 1), (1, 2)]),
    ):
        reducer, n = Reducer(graph._skeleton), len(graph.vertices)
        for chips in product(range(3), repeat=n):
            has_rank = naive.rank(graph, chips) >= 1
            for script in product(range(2), repeat=n):
                claim = np.array(chips), 1, Resources(), np.array(script)
                assert is_confirmed(reducer, *claim) == has_rank


def test_a_witness_that_comes_with_its_script_needs_no_other(monkeypatch):
    monkeypatch.setattr(Reducer, "drain", None)
    place = np.arange(6000)
    reducer = Reducer(cc.families.grid(2, 3000)._skeleton)
    assert is_confirmed(reducer, 1 * (place % 3000 == 0), 1, Resources(), -(place % 3000))


def test_a_witness_on_a_long_graph_takes_few_scripts(monkeypatch):
    graph, scripts, drain = families.grid(2, 3000), [], Reducer.drain
    monkeypatch.setattr(Reducer, "drain", lambda *x: scripts.append(1) or drain(*x))
    reducer, place = Reducer(graph._skeleton), np.arange(6000)
    assert is_confirmed(reducer, 1 * (place % 3000 == 1700), 1, Resources())
    assert is_confirmed(reducer, (place + place // 3000) % 2, 1, Resources())
    assert 1 <= len(scripts) <= 4
    assert not is_confirmed(reducer, 1 * (place // 2 == 850), 1, Resources())


@pytest.fixture
def false_ruins(monkeypatch):
    def advance(explorer):
        explorer.height = 0
        return 1, [[1] + [0] * 15]

    monkeypatch.setattr(OverdrawExplorer, "advance", advance)


@pytest.mark.parametrize(
    "ask",
    [
        cc.rank,
        cc.certify_rank,
        cc.smallest_ruin,
        cc.riemann_roch,
        lambda D: cc.rank_at_least(D, 2),
        lambda D: cc.gap_sequence(D, 0),
    ],
)
def test_a_false_ruin_is_never_an_answer(false_ruins, ask):
    with FAULT:
        ask(cc.parse_divisor(families.hypercube(4), "V"))


def test_the_command_names_the_fault(false_ruins, capsys):
    assert run(["rank", "hypercube:4", "V", "--json"]) == 4
    printed = capsys.readouterr()
    assert json.loads(printed.out).keys() == {"error", "fault"}
    assert "cocycle: a fault of cocycle" in printed.err


def test_a_false_guess_and_a_missed_ruin_are_faults(monkeypatch):
    D = cc.parse_divisor(families.hypercube(4), "V")
    with monkeypatch.context() as patch, FAULT:
        patch.setattr(
            finite, "greedy_ruins", lambda *_: [(np.eye(16, dtype=int)[0], np.arange(16))]
        )
        cc.rank(D)
    gap = FiniteRankGap(Reducer(D.graph._skeleton), D._array(), Resources())
    gap.learn(Bounds(6))
    with FAULT:
        gap.learn(Bounds(witness=cc.smallest_ruin(D)._array()))


def test_a_false_ruin_on_a_metric_graph(monkeypatch):
    def advance(explorer):
        explorer.height = 0
        return 1, [[1] + [0] * 15]

    monkeypatch.setattr(LongExplorer, "advance", advance)
    with FAULT:
        cc.rank(cc.MetricDivisor(families.random_lengths(families.hypercube(4)), [1] * 16))


@pytest.mark.parametrize(
    "ask",
    [
        cc.gonality,
        cc.gonality_sequence,
        cc.clifford_index,
        cc.certify_gonality,
        lambda G: cc.gonality(G, 2),
        lambda G: cc.gonality(G, multiplicity_free=True),
        lambda G: cc.find_divisor(G, 3, 1),
        lambda G: cc.brill_noether_classes(G, 4, 1),
    ],
)
def test_a_false_witness_of_the_search_is_never_an_answer(monkeypatch, tune, ask):
    tune(guesses=False)

    def advance(explorer):
        explorer.height = 0
        return 1, [[1] * 3 + [0] * 7]

    monkeypatch.setattr(CutExplorer, "advance", advance)
    with FAULT:
        ask(families.petersen())


def test_nor_is_a_false_witness_of_a_local_search(monkeypatch):
    monkeypatch.setattr(Walk, "rounds", lambda *_: [Bounds(witness=1 * (np.arange(10) < 2))])
    with FAULT:
        cc.gonality(families.petersen())


def test_nor_one_on_a_metric_graph(monkeypatch):
    curve = families.generic_chain(6)
    false = cc.MetricDivisor(curve, {curve.point(0, Fraction(1, 3)): 3})
    monkeypatch.setattr(CurveFinder, "divisor_of", lambda *_: false)
    with FAULT:
        cc.gonality(curve)


@pytest.mark.parametrize("graph", [families.petersen(), families.torus(5, 13)], ids=repr)
def test_nor_one_in_a_sweep(graph, monkeypatch, tmp_path):
    def solve(board, seen, stack, graphs, caps, answers, witnesses, index):
        answers[:], witnesses["lanes"][:, 0] = np.where(graphs[0], 2, -1), 2
        return len(answers)

    monkeypatch.setattr(_batch, "solve_batch", solve)
    monkeypatch.setattr(
        GonalityGap, "first_bounds", lambda self: [Bounds(witness=self.finder.pile(2))]
    )
    with FAULT:
        cc.sweep("gonality", [graph], tmp_path / "out.jsonl")
    assert not list(cc.read_sweep(tmp_path / "out.jsonl"))


@pytest.mark.parametrize("harm", ["script", "not reduced", "debt"])
@pytest.mark.parametrize(
    "ask", [cc.q_reduce, cc.reduction_script, cc.is_winnable, cc.winning_script, cc.rank]
)
def test_a_false_reduction_is_never_an_answer(monkeypatch, harm, ask):
    right = Reducer.reduce

    def reduce(reducer, chips, q):
        reduced, script = right(reducer, chips, q)
        step = {"script": 1, "not reduced": 1, "debt": -9}[harm] * (np.arange(len(chips)) == q)
        moved = reduced - reducer.skeleton.laplacian_times(step)
        return reduced if harm == "script" else moved, script + step

    monkeypatch.setattr(Reducer, "reduce", reduce)
    with FAULT:
        ask(cc.parse_divisor(families.petersen(), "5(1) - (2)"))


def test_nor_is_a_false_script(monkeypatch):
    D = cc.parse_divisor(families.petersen(), "6(1)")
    monkeypatch.setattr(Jumper, "script_for", lambda _, chips: np.arange(len(chips)))
    for ask in (cc.is_equivalent, cc.equivalence_script, cc.certify_equivalence):
        with FAULT:
            ask(D, D.fire(0))
    right = breaks.absorb
    monkeypatch.setattr(breaks, "absorb", lambda *x: right(*x) + np.arange(10))
    with FAULT:
        cc.break_divisor(D)


def test_nor_a_false_reduction_on_a_metric_graph(monkeypatch):
    monkeypatch.setattr(metric_confirming, "reduce_game", lambda *_: None)
    for chips in ({1: 9}, {1: 3, 2: -1}):
        with FAULT:
            cc.q_reduce(cc.MetricDivisor(cc.MetricGraph.from_graph(families.cycle(3)), chips))


def test_a_ruin_is_kept_if_the_time_limit_strikes_while_it_is_confirmed(
    monkeypatch, tune, tmp_path
):
    D, path = cc.parse_divisor(families.hypercube(4), "V"), tmp_path / "state.json"
    tune(guesses=False)

    def expire(*_):
        raise cc.TimeLimitError("stopped")

    with monkeypatch.context() as patch:
        patch.setattr(finite, "confirm_ruin", expire)
        with pytest.raises(cc.TimeLimitError):
            cc.rank(D, checkpoint=path)
    assert sum(json.loads(path.read_text())["found"][0]) < 10
    assert cc.rank(D, checkpoint=path) == 5
