"""The compiled rank and reduction, against the plain ones and the definitions."""

from fractions import Fraction
from random import Random

import pytest

import cocycle as cc
from cocycle import families
from cocycle.kernels import interpreter
from cocycle.metric_firing import large
from cocycle.metric_firing import reduction as long_reduction
from cocycle.search.tuning import tuned
from tests import naive
from tests.metric import curves


@pytest.fixture(params=["finite", "lengths"])
def _either_search(request, monkeypatch, tune):
    tune(few_branch_points=0, units_a_branch_point=99 if request.param == "finite" else 0)
    monkeypatch.setattr(interpreter, "quickest", lambda kernel, _: kernel)


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.usefixtures("_either_search")
def test_ranks_against_the_definition():
    random = Random(0)
    for _ in range(60):
        curve = curves.random_curve(random, 4, random.randint(2, 4), 2)
        D = curves.random_chips(curve, random, random.randint(0, 4), random.randint(0, 2))
        finite = curves.on_unit_graph(D)
        r, ruin = naive.rank(finite.graph, finite.values), cc.smallest_ruin(D)
        assert (cc.rank(D), cc.riemann_roch(D).rank, ruin.degree - 1) == (r, r, r)
        assert ruin.is_effective
        assert not cc.is_winnable(D - ruin)
        assert [cc.rank_at_least(D, k) for k in (r - 1, r, r + 1)] == [True, True, False]


@pytest.mark.usefixtures("_either_search")
def test_ranks_of_larger_graphs_are_those_of_their_subdivisions(tune):
    tune(steps_alone=10)
    random = Random(1)
    for seed in range(8):
        curve = families.random_lengths(families.random_regular(5, 8, seed), seed, longest=2)
        D = cc.MetricDivisor(curve, [random.randint(0, 3) for _ in range(8)])
        D += curves.random_chips(curve, random, 0, debts=1)
        assert cc.rank(D, threads=2) == cc.rank(curves.on_unit_graph(D))


def test_three_chips_on_each_vertex_of_k10():
    graph = families.complete(10)
    for curve in (cc.MetricGraph.from_graph(graph), families.random_lengths(graph, 1, 10**30)):
        D = cc.MetricDivisor(curve, [3] * 10)
        r = cc.rank(D)
        assert r == 9 or (curve.edges[0][2] > 1 and 3 <= r < 9)
        assert cc.restricted_rank(D, curve.vertices) == r


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("turn", [1, 1e-5])
@pytest.mark.parametrize("spread", [0, 6, 30, 200])
def test_sparse_reduction_is_the_dense_one(spread, turn):
    random = Random(spread)
    for size in (1, 1000, 10**40) * 4:
        shape = curves.random_curve(random, 9, random.randint(1, 8), 9)
        edges = [
            (u, v, x * Fraction(10, 3) ** random.randint(0, spread)) for u, v, x in shape.edges
        ]
        curve = cc.MetricGraph(edges, shape.vertices)
        D = size * curves.random_chips(curve, random, 3, random.randint(0, 2), whole=False)
        q = random.choice(curves.points(curve, whole=False))
        expected = cc.reduction_script(D, q), cc.rank(D)
        with tuned(dense_up_to=1, slices=turn):
            assert (cc.reduction_script(D, q), cc.rank(D)) == expected


def test_a_large_sparse_model_needs_no_dense_solve(monkeypatch):
    monkeypatch.delattr(large, "exact_jump")
    monkeypatch.delattr(long_reduction, "exact_jump")
    curve = families.random_lengths(families.grid(15, 20))
    D = cc.MetricDivisor(curve, {7: 10**30, 150: -(10**30), curve.point(3, "1/3"): 1})
    reduced = cc.q_reduce(D)
    assert cc.is_q_reduced(reduced)
    assert D.fire_script(cc.equivalence_script(D, reduced)) == reduced
