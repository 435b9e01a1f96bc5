from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from tests import naive, samples


def chi(D, inside, bar):
    within = sum(u in inside and v in inside for u, v in D.graph.edges)
    crossing = sum((u in inside) != (v in inside) for u, v in D.graph.edges)
    chips = sum(D[v] for v in inside)
    return within + crossing - len(inside) - chips if bar else chips + len(inside) - within


@pytest.mark.bounds
@pytest.mark.parametrize("bar", [False, True])
@given(
    st.one_of(samples.divisors(-3, 3), samples.divisors(-1, 1), samples.divisors(-(10**20), 10**20))
)
def test_minimum_euler_characteristic(bar, D):
    for shift in (0, -2, 2, 10**30, -(10**30)):
        E = cc.Divisor(D.graph, [c + shift for c in D.values])
        found = cc.minimum_euler_characteristic(E, bar=bar)
        assert found.vertices
        assert found.value == min(chi(E, s, bar) for s in naive.subsets(D.graph.vertices))
        assert (
            found.value
            == chi(E, found.vertices, bar)
            == cc.euler_characteristic(E, found.vertices, bar=bar)
        )


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("partial", [False, True])
def test_orientable_divisors_are_the_divisors_of_orientations(partial):
    for graph in samples.multigraphs(4, 4):
        expected = {cc.Orientation(graph, h).divisor for h in naive.all_heads(graph, not partial)}
        assert sorted(D.values for D in expected) == [
            D.values for D in cc.orientable_divisors(graph, partial=partial)
        ]
        for chips in product(*(range(-2, graph.degree(v) + 1) for v in graph.vertices)):
            D = cc.Divisor(graph, chips)
            assert cc.is_orientable(D, partial=partial) == (D in expected)
            if partial or D.degree == graph.genus - 1:
                verdict = cc.verify(cc.certify_orientability(D, partial=partial))
                assert ("of no full" in verdict.proved[0]) == (D not in expected)


@pytest.mark.slow
@given(samples.divisors(-1, 2))
def test_both_euler_characteristics_decide_orientability(D):
    graph = D.graph
    D += cc.Divisor(graph, {0: graph.genus - 1 - D.degree})
    for inside in naive.subsets(graph.vertices):
        outside = set(graph.vertices) - inside
        assert cc.euler_characteristic(D, inside) == cc.euler_characteristic(D, outside, bar=True)
    orientable = any(cc.Orientation(graph, h).divisor == D for h in naive.all_heads(graph, True))
    for bar in (False, True):
        assert (cc.minimum_euler_characteristic(D, bar=bar).value >= 0) == orientable


def break_chips(graph):
    return {
        tuple(ends.count(v) for v in graph.vertices)
        for tree in naive.spanning_trees(graph)
        for ends in product(*(edge for e, edge in enumerate(graph.edges) if e not in tree))
    }


@pytest.mark.bounds
def test_break_divisors_by_the_definition():
    for graph in samples.multigraphs(4, 6):
        expected = break_chips(graph)
        assert sorted(D.values for D in cc.break_divisors(graph)) == sorted(expected)
        for chips in naive.effective_divisors(len(graph.vertices), graph.genus):
            assert cc.is_break_divisor(cc.Divisor(graph, chips)) == (chips in expected)


def test_known_break_divisors():
    for case in samples.cases("break", "break"):
        D = samples.divisor_of(case)
        assert list(cc.break_divisor(D).values) == case["expect"]
        assert cc.verify(cc.certify_break_divisor(D)).is_complete


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    ["grid:40,50", "torus:30,31", "random_regular:3,3000", "cycle:5000", "path:5000", "wheel:2000"],
)
def test_break_divisors_of_larger_graphs(name):
    graph = cc.families.named(name)
    D = samples.random_divisor(graph, Random(0), -(10**6), 10**6, graph.genus)
    assert cc.verify(cc.certify_break_divisor(D)).is_complete


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (cc.break_divisor, "g = 6"),
        (cc.orientability, "g - 1 = 5"),
        (cc.construct_orientation, "g - 1 = 5"),
    ],
)
def test_a_wrong_degree_gets_the_right_one(function, words):
    with pytest.raises(cc.DegreeError, match=f"{words}, but it is 10"):
        function(cc.canonical_divisor(cc.families.petersen()))
