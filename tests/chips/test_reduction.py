from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from cocycle import families
from cocycle.chips.reducer import Reducer
from tests import naive, samples


def test_known_reductions():
    for case in samples.cases("reduce", "reduce", "pitfalls"):
        assert list(cc.q_reduce(samples.divisor_of(case), case["q"]).values) == case["expect"]


@pytest.mark.bounds
def test_every_small_divisor_against_the_definitions():
    for graph in samples.multigraphs(4, 5):
        q = len(graph.vertices) - 1
        for chips in product(range(-1, 2), repeat=q + 1):
            D = cc.Divisor(graph, chips)
            reduced = cc.q_reduce(D, q)
            assert naive.is_reduced(graph, reduced.values, q)
            assert naive.class_of(graph, reduced.values) == naive.class_of(graph, chips)
            assert cc.is_q_reduced(D, q) == naive.is_reduced(graph, chips, q)
            assert cc.is_winnable(D) == naive.is_winnable(graph, chips)


@pytest.mark.bounds
@given(
    samples.divisors(), st.data(), st.sampled_from([3, 2**20, 2**52, 2**61, 2**63, 10**40, 10**400])
)
def test_scripts_of_any_size(D, data, size):
    graph = D.graph
    E = D.fire_script(data.draw(samples.vectors(graph, -size, size)))
    assert cc.q_reduce(E) == cc.q_reduce(D) == E.fire_script(cc.reduction_script(E))
    assert D.fire_script(cc.equivalence_script(D, E)) == E
    script = cc.winning_script(E)
    assert (script is not None) == naive.is_winnable(graph, D.values)
    assert script is None or E.fire_script(script).is_effective
    other = D.values[::-1]
    expected = naive.class_of(graph, other) == naive.class_of(graph, D.values)
    assert cc.is_equivalent(E, cc.Divisor(graph, other)) == expected


@pytest.mark.bounds
@given(samples.divisors(0, 2))
def test_what_does_not_burn_is_the_largest_set_that_can_fire(D):
    legal = [s for s in naive.subsets(D.graph.vertices[1:]) if D.fire_set(s).is_effective]
    burning = cc.dhar(D, 0)
    assert set(burning.unburnt) == set().union(*legal) == set(burning.script.support)
    assert sorted(burning.burnt + burning.unburnt) == list(D.graph.vertices)


def test_dhar_refuses_debt_away_from_q():
    with pytest.raises(cc.InputError, match="2 is in debt"):
        cc.dhar(cc.Divisor(families.path(3), [0, 0, -1]), 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "cycle:200",
        "cycle:201",
        "grid:35,35",
        "random_regular:3,2400",
        "wheel:1500",
        "banana:100000",
    ],
)
def test_each_solver_on_planted_answers(name):
    graph, random = families.named(name), Random(0)
    reduced = cc.q_reduce(samples.random_divisor(graph, random, -20, 20), 1)
    assert cc.is_q_reduced(reduced, 1)
    scrambled = reduced.fire_script(samples.random_divisor(graph, random, 0, 10**30).values)
    assert cc.q_reduce(scrambled, 1) == reduced
    assert cc.is_equivalent(scrambled, reduced)
    step = cc.Divisor(graph, {0: 1, 1: -1})  # not principal, as these graphs have no bridge
    assert not cc.is_equivalent(scrambled + step, reduced)
    assert cc.is_winnable(scrambled - reduced)
    assert not cc.is_winnable(scrambled - reduced + step)


@given(samples.divisors(-4, 6, vertices=4, genus=4), st.integers(1, 4), st.data())
def test_reducing_along_chains(D, parts, data):
    graph = D.graph.subdivide(parts)
    n = len(graph.vertices)
    chips, q = data.draw(samples.vectors(graph, -3, 3)), data.draw(st.integers(0, n - 1))
    off_q = np.array(chips) * (np.arange(n) != q)
    reduced, script = Reducer(graph._skeleton)._along_chains(off_q, q)
    expected = list(cc.q_reduce(cc.Divisor(graph, chips), graph.vertices[q]).values)
    assert list(naive.fire(graph, chips, script.tolist())) == expected
    assert np.delete(reduced, q).tolist() == np.delete(expected, q).tolist()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cycle:3000", "grid:25,25", "grid:3,400", "torus:20,20"])
@pytest.mark.parametrize("sweeps", [10, 0.01])
def test_shortcuts_on_large_graphs_agree_with_plain_burning(name, sweeps, tune):
    tune(settling_sweeps=sweeps)
    graph = families.named(name)
    D = samples.random_divisor(graph, Random(0), -3, 3)
    chips, script = np.array(D.values), np.zeros(len(graph.vertices), dtype=np.int64)
    assert Reducer(graph._skeleton)._finish(chips, script, 7, np.inf)
    assert cc.q_reduce(D.fire_script({0: 10**9}), 7).values == tuple(chips.tolist())
