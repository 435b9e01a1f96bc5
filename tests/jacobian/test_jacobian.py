import math
from collections import Counter
from itertools import product
from random import Random

import flint
import pytest
from hypothesis import given
from scipy.stats import chisquare

import cocycle as cc
from cocycle.jacobian.wilson import wilson_tree
from tests import naive, samples
from tests.orientations import reference


def test_known_invariant_factors():
    for case in samples.cases("jacobian", "jacobian"):
        group = cc.Jacobian(samples.graph_of(case), q=case["n"] - 1)
        assert (list(group.invariant_factors), group.order) == (
            case["expect"],
            math.prod(case["expect"]),
        )


@pytest.mark.parametrize(
    "name", ["grid:6,7", "hypercube:5", "complete:12", "random_regular:3,40", "wheel:30"]
)
def test_larger_groups_against_the_smith_form_of_the_laplacian(name):
    graph = cc.families.named(name)
    smith = flint.fmpz_mat(graph._skeleton.laplacian().toarray()[1:, 1:].tolist()).snf()
    group = cc.Jacobian(graph)
    assert list(group.invariant_factors) == [
        smith[i, i] for i in range(smith.nrows()) if smith[i, i] > 1
    ]
    D = group.random_divisor(7, seed=1)
    assert group.divisor(group.coordinates(D), 7) == D


def test_coordinates_are_an_isomorphism():
    for graph in samples.multigraphs(4, 6):
        group = cc.Jacobian(graph, graph.vertices[-1])
        listed = list(group.classes(2))
        assert len({naive.class_of(graph, D.values) for D in listed}) == len(listed)
        assert len(listed) == len(naive.spanning_trees(graph)) == group.order
        assert sorted(map(group.coordinates, listed)) == list(
            product(*map(range, group.invariant_factors))
        )
        assert tuple(map(group.order_of, group.generators)) == group.invariant_factors
        for D in listed:
            terms = [x * g for x, g in zip(group.coordinates(D), group.generators, strict=True)]
            assert sum(terms, cc.Divisor(graph, {group.q: 2})) in cc.DivisorClass(D)
            assert group.divisor(group.coordinates(D), 2) == D


@given(samples.divisors())
def test_orders_and_class_arithmetic(D):
    graph = D.graph
    D -= cc.Divisor(graph, {0: D.degree})
    zero, element = naive.class_of(graph, (0 * D).values), cc.DivisorClass(D)
    order = next(k for k in range(1, 10**4) if naive.class_of(graph, (k * D).values) == zero)
    assert cc.Jacobian(graph).order_of(element) == order
    assert (order + 2) * element == element + element == cc.DivisorClass(D.fire(0)) - -element


@pytest.mark.slow
def test_the_action_is_simply_transitive():
    for graph in samples.multigraphs(4, 5):
        part = reference.classes(graph, "cycle-cocycle")
        elements = list(cc.Jacobian(graph).classes())
        for members in set(part.values()):
            first, last = (cc.Orientation(graph, pick(members)) for pick in (min, max))
            images = []
            for element in elements:
                moves = cc.torsor_action(element, first)
                assert {move.kind for move in moves} <= {"path", "cut"}
                images.append(part[cc.MoveSequence(first, moves).end.heads])
                assert cc.torsor_action(element.fire(0, 10**20), last).end.heads in images[-1]
                assert cc.torsor_difference(last, moves.end) == cc.DivisorClass(element)
            assert Counter(images) == Counter(set(part.values()))


@pytest.mark.slow
@pytest.mark.bounds
def test_both_bijections_with_spanning_trees():
    shuffled = cc.Graph(Random(0).sample(cc.families.wheel(5).edges, 10), range(6))
    for graph in [*samples.multigraphs(5, 6), shuffled]:
        trees, q = naive.spanning_trees(graph), graph.vertices[-1]
        breaks = [cc.break_divisor_from_tree(graph, tree) for tree in trees]
        assert Counter(breaks) == Counter(cc.break_divisors(graph))
        assert list(map(cc.tree_from_break_divisor, breaks)) == trees
        reduced = [cc.reduced_from_tree(graph, tree, q, degree=3) for tree in trees]
        assert Counter(reduced) == Counter(cc.Jacobian(graph, q).classes(3))
        assert [cc.tree_from_reduced(D, q) for D in reduced] == trees


def test_every_draw_of_the_generator_gives_each_tree_equally_often():
    class Dealt(Random):
        def randrange(self, stop):
            assert stop == group.order
            return self.hand.pop()

    graph = cc.Graph([(0, 1), (0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    group, counts, random = cc.Jacobian(graph), Counter(), Dealt()
    for hand in product(range(group.order), repeat=len(group._presentation.generators)):
        random.hand = list(hand)
        counts[cc.random_spanning_tree(group, seed=random)] += 1
    assert sorted(counts) == naive.spanning_trees(graph)
    assert len(set(counts.values())) == 1


def test_wilsons_trees_are_uniform():
    graph, random = cc.Graph([(0, 1), (0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]), Random(0)
    counts = Counter(wilson_tree(graph._skeleton, random) for _ in range(13_000))
    assert sorted(counts) == naive.spanning_trees(graph)
    assert chisquare(list(counts.values())).pvalue > 0.01


def test_a_seed_repeats_a_tree():
    graph = cc.families.grid(12, 12)
    tree = cc.random_spanning_tree(graph, seed=5)
    assert tree == cc.random_spanning_tree(graph, seed=5) != cc.random_spanning_tree(graph, seed=6)
    assert cc.tree_from_break_divisor(cc.break_divisor_from_tree(graph, tree)) == tree


def test_what_is_not_a_tree_or_a_break_divisor_is_refused():
    graph = cc.Graph([(0, 1), (0, 1), (1, 2)])
    with pytest.raises(cc.InputError, match="do not connect"):
        cc.break_divisor_from_tree(graph, [0, 1])
    with pytest.raises(cc.InputError, match="not a break divisor"):
        cc.tree_from_break_divisor(cc.Divisor(graph, {2: 1}))
