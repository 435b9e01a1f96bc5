"""Arguments that are unusual, or of the wrong kind."""

import inspect
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import cocycle as cc

TRIANGLE = cc.families.cycle(3)
CIRCLE = cc.MetricGraph([(0, 0, 1)])
FUNCTIONS = filter(inspect.isfunction, (getattr(cc, name) for name in cc.__all__))
EITHER = [
    function
    for function in FUNCTIONS
    if function.__module__.startswith("cocycle.questions") and "a `Metric" in function.__doc__
]


def test_fractions_of_numpy_integers_do_not_overflow():
    lengths = [(4351186, 8129284), (2845784, 7836682), (8561858, 761486)]

    def reduced(integer):
        curve = cc.MetricGraph([(0, 1, Fraction(integer(a), integer(b))) for a, b in lengths])
        return cc.q_reduce(cc.MetricDivisor(curve, {0: -1, 1: 4}))

    assert reduced(np.int64) == reduced(int)
    assert [point.edge for point in reduced(np.int64).support[1:]] == [1, 2]


@pytest.mark.parametrize("function", EITHER, ids=lambda function: function.__name__)
def test_metric_graphs_and_their_divisors_are_not_confused(function):
    code = inspect.unwrap(function).__code__
    wrong = cc.MetricDivisor(CIRCLE) if code.co_varnames[0] == "graph" else CIRCLE
    count = code.co_argcount - len(inspect.unwrap(function).__defaults__ or ())
    with pytest.raises(cc.InputError, match="expected a cocycle"):
        function(wrong, *[wrong if code.co_varnames[0] != "graph" else 1] * (count - 1))


@pytest.mark.parametrize(
    "call",
    [
        lambda: cc.break_divisor_from_tree(TRIANGLE, None),
        lambda: cc.reduced_from_tree(TRIANGLE, None),
        lambda: cc.legal_moves(cc.Orientation(TRIANGLE, [None] * 3), 1.5),
        lambda: cc.legal_moves(cc.Orientation(TRIANGLE, [None] * 3), [[1]]),
        lambda: cc.CutReversal([[1]]),
        lambda: cc.parse_orientation(TRIANGLE, None),
        lambda: cc.gonality(TRIANGLE, time_limit=np.array([1, 2])),
        lambda: cc.gonality(TRIANGLE, time_limit=Decimal("nan")),
        lambda: cc.PiecewiseLinear(CIRCLE, {0: 1, cc.EdgePoint(0, 0): 2}),
    ],
)
def test_arguments_of_the_wrong_kind(call):
    with pytest.raises(cc.InputError):
        call()


def test_time_limits_hold_where_each_step_is_trivial():
    with pytest.raises(cc.TimeLimitError) as stopped:
        cc.restricted_rank(cc.Divisor(TRIANGLE, [10**9, 10**9, 0]), [0], time_limit=0)
    assert stopped.value.quantity == "restricted rank"
    assert stopped.value.lower <= 2 * 10**9 - 1 <= stopped.value.upper
    with pytest.raises(cc.TimeLimitError, match="gonality for r = "):
        cc.gonality_sequence(TRIANGLE, 10**9, time_limit=0)


def test_huge_piles_need_no_long_search():
    assert cc.restricted_rank(cc.Divisor(TRIANGLE, [10**40, 0, 0]), [0]) == 10**40


def test_the_gonality_of_rank_zero_needs_no_search():
    assert cc.gonality(cc.families.cycle(2000), 0) == 0


@pytest.mark.parametrize(
    ("label", "text"),
    [("1", "(1) - ('1')"), ("a) + 5(b", "(1) - ('a) + 5(b')"), ("a", "(1) - (a)")],
)
def test_verdicts_tell_labels_apart(label, text):
    divisor = cc.Divisor(cc.Graph([(1, label)] * 2), [1, -1])
    assert f"D = {text}" in str(cc.verify(cc.certify_rank(divisor)))


def test_gaps_and_weights_need_a_finite_graph():
    for ask in (cc.gap_sequence, cc.weierstrass_weight, lambda C, _: cc.weierstrass_points(C)):
        for given in (CIRCLE, cc.MetricDivisor(CIRCLE)):
            with pytest.raises(cc.InputError, match="Graph"):
                ask(given, 0)


def test_a_finite_linear_system_takes_no_limit():
    D = cc.Divisor(TRIANGLE, [1, 0, 0])
    assert list(cc.linear_system(D, progress=False, time_limit=None)) == [D]
    with pytest.raises(cc.InputError, match="no time limit"):
        cc.linear_system(D, time_limit=1)
