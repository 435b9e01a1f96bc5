import math
import pickle
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from cocycle import families
from cocycle.core.arrays.bits import BitGraph, as_set, members
from cocycle.scrambles.order.cuts import BondSearch, Pseudoflow
from cocycle.search.effort import Effort
from tests import samples
from tests.scrambles import definitions


@given(definitions.scrambles())
def test_both_numbers_and_their_evidence(case):
    graph, eggs = case
    scramble = cc.Scramble(graph, eggs)
    assert scramble.order == definitions.order(graph, eggs)
    assert scramble.hitting_number == definitions.hitting_number(graph, eggs)
    assert scramble.egg_cut_number == definitions.egg_cut_number(graph, eggs)
    assert all(egg & set(scramble.smallest_hitting_set()) for egg in eggs)
    if cut := scramble.smallest_egg_cut():
        side, (inner, outer) = set(cut.side), cut.eggs
        assert {inner, outer} <= set(scramble.eggs)
        assert side.issuperset(inner)
        assert side.isdisjoint(outer)
        leaving = [e for e, (u, v) in enumerate(graph.edges) if (u in side) != (v in side)]
        assert list(cut.edges) == leaving


@pytest.mark.parametrize("nodes_per_pair", [0, 10**9], ids=["by pairs", "by bonds"])
def test_each_way_to_the_egg_cut_number(nodes_per_pair, tune):
    tune(nodes_a_pair=nodes_per_pair)
    random = Random(0)
    for graph in definitions.random_graphs(40, 8):
        sets = [s for s in definitions.connected_sets(graph) if 1 < len(s) < 4]
        eggs = random.sample(sets, min(len(sets), 8))
        assert cc.Scramble(graph, eggs).egg_cut_number == definitions.egg_cut_number(graph, eggs)


@pytest.mark.slow
@given(samples.graphs(7, 14, smallest=2), st.randoms(use_true_random=False))
def test_one_flow_answers_many_questions(graph, random):
    flow, sizes = Pseudoflow(BitGraph.of(graph), Effort()), definitions.cut_sizes(graph)
    for _ in range(12):
        first, *others = random.sample(graph.vertices, random.randint(2, len(graph.vertices)))
        split, limit = random.randrange(len(others)), random.randint(1, 12)
        inside, outside = {first, *others[:split]}, set(others[split:])
        size, _, side = min(
            (size, len(s), as_set(s))
            for s, size in sizes.items()
            if inside <= s and not s & outside
        )
        found = flow.cut_below(limit, as_set(inside), as_set(outside))
        assert found == ((size, side) if size < limit else None)


@given(samples.graphs(7, 10), st.integers(1, 8))
def test_every_small_bond_is_listed_once(graph, limit):
    connected = set(definitions.connected_sets(graph))
    expected = [
        as_set(side)
        for side, size in definitions.cut_sizes(graph).items()
        if size < limit and 0 in side and {side, frozenset(graph.vertices) - side} <= connected
    ]
    assert sorted(filter(None, BondSearch(BitGraph.of(graph), limit, Effort()))) == sorted(expected)


@given(st.sets(st.integers(0, 300), max_size=100), st.booleans())
def test_sets_as_ints(vertices, dense):
    vertices = set(range(301)) - vertices if dense else vertices
    assert members(as_set(vertices)) == sorted(vertices)


@given(samples.graphs(7, 6))
def test_uniform_scrambles_have_every_connected_set(graph):
    for k in range(1, len(graph.vertices) + 1):
        expected = [s for s in definitions.connected_sets(graph) if len(s) == k]
        assert cc.uniform_scramble(graph, k) == cc.Scramble(graph, expected)


def test_large_uniform_scrambles_are_refused_and_large_eggs_are_not(monkeypatch):
    assert len(cc.uniform_scramble(families.complete(40), 39).eggs) == 40
    monkeypatch.setattr("cocycle.scrambles.uniform._MAX_LISTED", 1000)
    with pytest.raises(cc.SizeLimitError, match="more than 50 eggs"):
        cc.uniform_scramble(families.complete(40), 20)
    for k in (0, 4, 1.5):
        with pytest.raises(cc.InputError):
            cc.uniform_scramble(families.cycle(3), k)


def test_known_orders():
    for case in samples.cases("scramble_order", "scrambles"):
        assert cc.Scramble(samples.graph_of(case), case["eggs"]).order == case["expect"]


def test_eggs_that_all_meet_have_no_cut():
    scramble = cc.uniform_scramble(families.cycle(3), 2)
    assert (scramble.order, scramble.egg_cut_number) == (2, math.inf)
    assert scramble.smallest_egg_cut() is None


def test_a_scramble_is_a_value():
    graph = cc.Graph([("a", (1, 2)), ((1, 2), "c")])
    scramble = cc.Scramble(graph, [{"c", (1, 2)}, ["a", "a"], iter(["a"])])
    assert scramble.eggs == (("a",), ((1, 2), "c"))
    assert {scramble, pickle.loads(pickle.dumps(scramble))} == {cc.Scramble(graph, scramble.eggs)}
    assert scramble != cc.Scramble(graph, [["a"]])
    with pytest.raises(AttributeError):
        scramble.eggs = ()


@pytest.mark.parametrize(
    ("eggs", "complaint"),
    [
        ([], "at least one egg"),
        ([[0], []], "egg 1 is empty"),
        ([[0, 1, 3]], r"egg 0, \{0, 1, 3\}, is not connected: no path inside it joins 0 to 3"),
        ([[0], [7]], "in egg 1, 7 is not a vertex"),
        ([[[0]]], r"\[0\] is not a vertex"),
        ([0, 1], r"a single vertex is written \[0\]"),
        (["01"], "must be a collection of vertices"),
        ("01", "expected a list of eggs"),
        (None, "expected a collection of eggs"),
    ],
)
def test_bad_eggs(eggs, complaint):
    with pytest.raises(cc.InputError, match=complaint):
        cc.Scramble(families.path(4), eggs)
