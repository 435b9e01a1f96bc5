from fractions import Fraction
from itertools import combinations, islice
from math import prod
from random import Random

import pytest
from flint import fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from tests import naive
from tests.metric import curves


@pytest.mark.slow
@given(curves.curves())
def test_the_volume_counts_the_classes_of_the_unit_graph(curve):
    jacobian, graph = cc.MetricJacobian(curve), curves.unit_graph(curve)
    lengths = [length for *_, length in curve.edges]
    for cycle, row in zip(jacobian.cycles, jacobian.period_matrix, strict=True):
        for v in curve.vertices:
            steps = zip(cycle, curve.edges, strict=True)
            assert sum(times * ((b == v) - (a == v)) for times, (a, b, _) in steps) == 0
        shared = (sum(map(prod, zip(cycle, x, lengths, strict=True))) for x in jacobian.cycles)
        assert row == tuple(shared)
    volume = fmpz_mat([[int(x) for x in row] for row in jacobian.period_matrix]).det()
    assert volume == len(naive.class_representatives(graph, 0))


def test_points_are_equal_exactly_for_equal_classes():
    random, equal = Random(0), 0
    for _ in range(30):
        curve = curves.random_curve(random, 4, random.randint(0, 2), 2)
        jacobian = cc.MetricJacobian(curve, random.choice(curves.points(curve)))
        graph = curves.unit_graph(curve)
        divisors = [curves.random_chips(curve, random, 2, debts=2) for _ in range(6)]
        keys = [naive.class_of(graph, curves.on_unit_graph(D).values) for D in divisors]
        pairs = zip(keys, map(jacobian.abel_jacobi, divisors), strict=True)
        for (a, x), (b, y) in combinations(pairs, 2):
            assert (a == b) == (x == y)
            equal += a == b
    assert equal > 50


@pytest.mark.slow
@given(curves.divisors(whole=False), st.data())
def test_the_inverse_is_the_break_divisor(D, data):
    curve = D.graph
    jacobian = cc.MetricJacobian(curve, data.draw(st.sampled_from(curves.points(curve, False))))
    point = jacobian.abel_jacobi(D)
    assert cc.is_break_divisor(jacobian.divisor(point))
    assert cc.is_equivalent(jacobian.divisor(point, D.degree), D)
    for row in jacobian.period_matrix:
        shifted = [x - 10**20 * y for x, y in zip(point, row, strict=True)]
        assert jacobian.divisor(shifted) == jacobian.divisor(point)


@pytest.mark.slow
@given(curves.curves(curves.SHORT | curves.AWKWARD))
def test_exactly_one_theta_characteristic_is_not_effective(curve):
    found = list(cc.MetricJacobian(curve).theta_characteristics())
    assert len(set(map(cc.q_reduce, found))) == len(found) == 2**curve.genus
    assert all(cc.is_equivalent(2 * D, cc.canonical_divisor(curve)) for D in found)
    assert not cc.is_winnable(found[0])
    assert all(D.is_effective for D in found[1:])


def test_theta_characteristics_come_lazily():
    jacobian = cc.MetricJacobian(cc.families.grid(20, 20))
    assert [D.degree for D in islice(jacobian.theta_characteristics(), 3)] == [360] * 3


def test_bad_points_are_named():
    jacobian = cc.MetricJacobian(circle := cc.MetricGraph([(0, 0, 3)]))
    assert jacobian.divisor([Fraction(-1, 2)]) == cc.parse_divisor(circle, "(e0@5/2)")
    with pytest.raises(cc.WrongLengthError, match="the genus is 1"):
        jacobian.divisor([1, 2])
    with pytest.raises(cc.GraphMismatchError):
        jacobian.abel_jacobi(cc.MetricDivisor(cc.MetricGraph([(0, 0, 2)])))
