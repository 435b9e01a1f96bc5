import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from tests import naive, samples
from tests.metric import curves
from tests.metric.curves import on_unit_graph

C = cc.MetricGraph([(0, 1, "3/2"), (0, 0, 1)])


@pytest.mark.slow
def test_known_ranks():
    for case in samples.cases("metric_rank", "metric", "pitfalls"):
        curve = cc.MetricGraph(case["edges"])
        terms = (cc.MetricDivisor(curve, {curve.point(e, x): c}) for e, x, c in case["chips"])
        D = sum(terms, cc.MetricDivisor(curve))
        assert cc.rank(D) == case["expect"]
        assert (
            cc.verify(cc.certify_rank(D, proof="short"))
            .proved[0]
            .startswith(f"r(D) <= {case['expect']}:")
        )


@pytest.mark.slow
@given(curves.divisors(), st.data())
def test_everything_agrees_with_the_unit_subdivision(D, data):
    finite, q = on_unit_graph(D), data.draw(st.sampled_from(curves.points(D.graph)))
    rank = naive.rank(finite.graph, finite.values) if D.degree < 5 else cc.rank(finite)
    assert (cc.rank(D), cc.is_winnable(D)) == (rank, rank >= 0)
    assert (cc.rank_at_least(D, rank), cc.rank_at_least(D, rank + 1)) == (True, False)
    assert on_unit_graph(cc.q_reduce(D, q)) == cc.q_reduce(finite, q)
    assert cc.is_q_reduced(D, q) == cc.is_q_reduced(finite, q)
    function, script = cc.reduction_script(D, q), cc.reduction_script(finite, q)
    assert all(function(point) == times for point, times in script.items())
    D += cc.MetricDivisor(D.graph, {q: D.graph.genus - D.degree})
    assert on_unit_graph(cc.break_divisor(D)) == cc.break_divisor(on_unit_graph(D))
    assert cc.is_break_divisor(D) == cc.is_break_divisor(on_unit_graph(D))


@pytest.mark.slow
@given(curves.divisors(whole=False))
def test_riemann_roch_and_certificates_with_awkward_lengths(D):
    report = cc.riemann_roch(D)
    assert report.holds
    assert cc.verify(cc.certify_rank(D, proof="full")).proved[-1] == f"r(D) = {report.rank}"
    assert ("not winnable" in str(cc.verify(cc.certify_winnability(D)))) == (report.rank < 0)
    lifted = D + cc.MetricDivisor(D.graph, {0: D.graph.genus - D.degree})
    assert cc.verify(cc.certify_break_divisor(lifted)).is_complete


@pytest.mark.slow
@given(curves.divisors(whole=False), st.data())
def test_huge_chips_and_equivalence(D, data):
    p, q = (data.draw(st.sampled_from(curves.points(D.graph, whole=False))) for _ in range(2))
    E = D + cc.MetricDivisor(D.graph, {p: 10**40}) - cc.MetricDivisor(D.graph, {q: 10**40})
    reduced = cc.q_reduce(E, p)
    assert cc.is_q_reduced(reduced, p)
    assert E.fire_script(cc.equivalence_script(E, reduced)) == reduced
    for other in (reduced, D, 2 * D):
        verdict = cc.verify(cc.certify_equivalence(E, other))
        assert ("not equivalent" in str(verdict)) != cc.is_equivalent(E, other)


@pytest.mark.slow
@given(curves.divisors(whole=False), curves.AWKWARD, st.data())
def test_the_rank_belongs_to_the_space(D, factor, data):
    curve, rank = D.graph, cc.rank(D)
    scaled = cc.MetricGraph([(u, v, x * factor) for u, v, x in curve.edges], curve.vertices)
    moved = {
        p if p in curve.vertices else scaled.point(p.edge, p.offset * factor): c
        for p, c in D.items()
    }
    assert cc.rank(cc.MetricDivisor(scaled, moved)) == rank
    fine = cc.refine(curve, data.draw(st.lists(st.sampled_from(curves.points(curve, whole=False)))))
    coarse = cc.simplify(fine.graph)
    assert cc.rank(fine.push(D)) == cc.rank(coarse.push(fine.push(D))) == rank
    assert fine.pull(coarse.pull(coarse.push(fine.push(D)))) == D
    assert coarse.push(cc.canonical_divisor(fine.graph)) == cc.canonical_divisor(coarse.graph)
    assert len(coarse.graph.vertices) == max(1, len(cc.canonical_divisor(curve).support))


@given(curves.divisors(whole=False))
def test_luo_burning_fires_to_the_reduced_divisor(D):
    D = cc.MetricDivisor(D.graph, {point: abs(chips) for point, chips in D.items()})
    moved = D
    while (burning := cc.dhar(moved)).unburnt:
        moved = moved.fire_script(burning.script)
        assert moved.is_effective
    assert moved == cc.q_reduce(D)


@pytest.mark.parametrize("genus", range(2, 7))
def test_generic_chains_of_loops(genus):
    graph = cc.families.chain_of_loops(genus, 2 * genus - 2, 1)
    expected = (genus + 3) // 2
    assert cc.gonality(graph) == expected
    change = cc.simplify(cc.MetricGraph.from_graph(graph), keep=range(genus + 1))
    assert sorted({length for _, _, length in change.graph.edges}) == [1, 2 * genus - 2]
    pencils = cc.brill_noether_classes(graph, expected, 1)
    assert len(pencils) == {2: 1, 4: 2, 6: 5}.get(genus, len(pencils))
    for D in pencils[:6]:
        assert cc.rank(change.push(cc.MetricDivisor(change.source, D.values))) == 1


@pytest.mark.parametrize(
    "length", [0.1, np.float32(0.1), Decimal("0.10"), "0.1", "1/10", " 1e-1 ", Fraction(1, 10)]
)
def test_lengths_are_exact(length):
    assert cc.MetricGraph([(0, 1, length)]).edges == ((0, 1, Fraction(1, 10)),)


def test_values():
    p = C.point(0, "1/2")
    f = cc.PiecewiseLinear(C, {p: 1, 1: 0, C.point(0, 1): "1/2"})
    assert (f, f(C.point(0, "1/4")), f.divisor.degree) == (
        cc.PiecewiseLinear(C, {p: 1}),
        Fraction(1, 2),
        0,
    )
    assert str(f.divisor) == "-2(0) - (1) + 3(e0@1/2)"
    assert (f + f - f, (f + f).divisor) == (f, 2 * f.divisor)
    assert (C.point(0, 0), C.point(0, 1.5), C.point(1, 1)) == (0, 1, 0)
    assert cc.MetricDivisor(C, {p: 1}) > cc.MetricDivisor(C) >= -cc.MetricDivisor(C, [1, 0])
    assert cc.MetricGraph(nx.MultiGraph([(0, 1, {"length": 1.5})])).edges == C.edges[:1]
    for value in (
        C,
        p,
        f,
        f.divisor,
        cc.MetricOrientation(C, [True, False], [p]),
        cc.OpenSet(C, [p], 1),
        cc.rank,
    ):
        twin = pickle.loads(pickle.dumps(value))
        assert (twin, hash(twin)) == (value, hash(value))


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: cc.MetricGraph([(0, 1, 0)]), "edge 0 is zero"),
        (lambda: cc.MetricGraph([(0, 1, "-1/2")]), "negative"),
        (lambda: cc.MetricGraph([(0, 1, float("inf"))]), "infinite"),
        (lambda: cc.MetricGraph([(0, 1, Decimal("NaN"))]), "NaN"),
        (lambda: cc.MetricGraph([(0, 1, "1/0")]), "rational number"),
        (lambda: cc.MetricGraph([(0, 1, "1e999999999")]), "digits"),
        (lambda: cc.MetricGraph([(0, 1, 1), (2, 2, 1)]), "disconnected"),
        (lambda: C.point(0, 2), "off its edge, whose length is 3/2"),
        (lambda: C.point(2, 0), "no edge 2"),
        (lambda: cc.MetricDivisor(C, {cc.EdgePoint(1, 5): 1}), "off its edge"),
        (lambda: cc.MetricDivisor(C, {0: 1.5}), "must be an integer"),
        (lambda: cc.PiecewiseLinear(C, {1: 1}), "2/3, which is not an integer"),
        (
            lambda: cc.is_equivalent(
                cc.MetricDivisor(C), cc.MetricDivisor(cc.MetricGraph([(0, 0, 1)]))
            ),
            "different",
        ),
        (lambda: cc.Jacobian(C), "a metric graph has a MetricJacobian"),
    ],
)
def test_bad_input_is_named(build, words):
    with pytest.raises(cc.InputError, match=words):
        build()
