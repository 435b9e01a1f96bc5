import pickle
from fractions import Fraction
from itertools import product
from math import comb
from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from cocycle import families
from cocycle.metric.loci.components import CellIndex
from cocycle.runtime import stopwatch
from tests import naive, samples
from tests.metric import curves


def value(row, x):
    return sum(a * b for a, b in zip(row, (*x, 1), strict=True))


def lattice_points(locus):
    """From the public rows alone."""
    for cell in locus.cells:
        for x in product(*(range(1, int(locus.graph.edges[e][2])) for e in cell.edges)):
            on = all(value(row, x) == 0 for row in cell.equations)
            if on and all(value(row, x) > 0 for row in cell.inequalities):
                yield cell.divisor(x)


def lattice_classes(locus, graph):
    chips = (cc.Divisor(graph, dict(D.items())).values for D in lattice_points(locus))
    return sorted(naive.class_of(graph, values) for values in chips)


def check_against_the_table(curve, degree, rank):
    graph = curves.unit_graph(curve)
    expected = cc.brill_noether_classes(graph, degree, rank, method="table")
    found = lattice_classes(cc.brill_noether_locus(curve, degree, rank), graph)
    assert found == sorted(naive.class_of(graph, D.values) for D in expected)
    return len(found)


def shape(locus):
    return locus.dimension, locus.euler_characteristic


@pytest.mark.slow
@pytest.mark.parametrize("k", [1, 2, 3])
def test_points_at_multiples_of_a_fraction_are_the_classes_of_the_subdivision(k):
    random, count = Random(k), 0
    for _ in range(40):
        genus = random.randint(2, 7 - k)
        curve = curves.scaled(curves.random_curve(random, 6, genus, 4 - k), k)
        rank = random.choice([1, 1, 2])
        degree = random.randint(2 * rank, min(genus + rank - 1, 2 * rank + 2) + (genus == 2))
        if degree < genus + rank or k == 1:
            count += check_against_the_table(curve, degree, rank)
    assert count > 100


@pytest.mark.slow
def test_every_small_multigraph_against_the_definition():
    for graph in samples.multigraphs(3, 4):
        curve = curves.scaled(cc.MetricGraph.from_graph(graph), 2)
        fine = curves.unit_graph(curve)
        for degree in range(-1, 2 * graph.genus):
            ranks = {
                naive.class_of(fine, chips): naive.rank(fine, chips)
                for chips in naive.class_representatives(fine, degree)
            }
            for rank in range(-1, 4):
                found = lattice_classes(cc.brill_noether_locus(curve, degree, rank), fine)
                assert found == sorted(key for key, r in ranks.items() if r >= rank)


@pytest.mark.slow
def test_known_loci_and_gonalities():
    for case in samples.cases("locus", "loci"):
        curve = cc.MetricGraph(case["edges"])
        assert [*shape(cc.brill_noether_locus(curve, case["degree"], case["r"]))] == case["expect"]
    for case in samples.cases("metric_gonality", "loci"):
        assert cc.gonality(cc.MetricGraph(case["edges"]), case["r"]) == case["expect"]


@given(curves.curves(curves.AWKWARD, vertices=5, genus=4), st.integers(2, 4), st.integers(1, 2))
def test_membership_is_having_the_rank(curve, degree, rank):
    if degree >= curve.genus + rank:
        return
    locus = cc.brill_noether_locus(curve, degree, rank)
    for cell in locus.cells[:: 1 + len(locus.cells) // 4]:
        assert cell.sample.is_effective
        assert [cell.sample in other for other in locus.cells[:9]] == [
            other is cell for other in locus.cells[:9]
        ]
        nudged = cell.sample - cc.MetricDivisor(curve, {cell.sample.support[-1]: 1})
        nudged += cc.MetricDivisor(curve, {curve.point(0, curve.edges[0][2] / 7): 1})
        for D in (cell.sample, cell.divisor(cell.corners[0]), nudged):
            assert (D in locus) == cc.rank_at_least(D, rank)
            assert D in locus or D is nudged
    assert cc.MetricDivisor(curve, {curve.vertices[0]: 99}) not in locus


@pytest.mark.parametrize("bridge", [0, "1/3"])
@pytest.mark.parametrize(("genus", "count"), [(2, 1), (4, 2), (6, 5), (8, 14)])
def test_generic_chains_have_catalan_many_pencils(genus, count, bridge):
    chain = families.generic_chain(genus, bridge=bridge)
    locus = cc.brill_noether_locus(chain, genus // 2 + 1, 1)
    assert len(locus.classes) == len(locus.components) == count
    assert {cc.rank(D) for D in locus.classes} == {1}
    assert cc.brill_noether_locus(chain, genus // 2, 1).dimension == -1


def test_generic_chains_have_the_expected_dimensions():
    chain = families.generic_chain(5)
    for degree, rank in product(range(2, 8), (1, 2, 3)):
        if (rho := cc.brill_noether_number(5, rank, degree)) < 3:
            assert cc.brill_noether_locus(chain, degree, rank).dimension == max(rho, -1)


@pytest.mark.slow
def test_heawood_has_a_net_of_degree_seven():
    assert cc.brill_noether_number(8, 2, 7) == -1
    D = cc.find_divisor(families.random_lengths(families.heawood(), seed=3), degree=7, rank=2)
    assert (D.degree, cc.rank(D)) == (7, 2)


def test_effective_classes_are_like_a_skeleton_of_the_torus():
    curve = cc.MetricGraph([(0, 1, "3/2"), (1, 2, 1), (2, 0, 5), (2, 0, 1), (1, 1, 1), (2, 3, 1)])
    for degree in range(5):
        locus = cc.brill_noether_locus(curve, degree, 0)
        expected = sum((-1) ** k * comb(3, k) for k in range(degree + 1))
        assert (*shape(locus), len(locus.components)) == (min(degree, 3), expected, 1)
    everything = cc.brill_noether_locus(curve, -4, -1)
    assert cc.parse_divisor(curve, "(e2@1/7) - 5(3)") in everything
    assert shape(everything) == (3, 0)


def test_a_tree_has_one_class():
    for tree in (cc.MetricGraph([], [0]), cc.MetricGraph([(0, 1, 2), (1, 2, "1/3")])):
        assert [len(cc.brill_noether_locus(tree, 2, r).cells) for r in (-1, 2, 3)] == [1, 1, 0]


@pytest.mark.bounds
@pytest.mark.parametrize("factor", [2**24 - 1, 10**30 + 7, Fraction(1, 3**90)])
def test_lengths_of_any_size(factor):
    """Whole multiples have a common factor that is divided out, so one length is nudged."""
    small = families.random_lengths(families.complete_multipartite(3, 3), seed=1, longest=999)
    *edges, (u, v, last) = curves.scaled(small, factor).edges
    large = cc.MetricGraph([*edges, (u, v, last + Fraction(factor) / 10**25)])
    for degree in (3, 4):
        locus = cc.brill_noether_locus(large, degree, 1)
        assert shape(locus) == shape(cc.brill_noether_locus(small, degree, 1))
        assert all(cc.rank_at_least(cell.sample, 1) for cell in locus.cells[:20])


def test_a_tie_is_told_from_a_difference_in_the_last_digit():
    big = 10**40
    for nudge, dimension in ((0, 0), (1, -1)):
        chain = families.metric_chain(big, 3, big + nudge, big, 7, big)
        assert cc.brill_noether_locus(chain, 2, 1).dimension == dimension


@pytest.mark.bounds
@pytest.mark.parametrize(
    "changes",
    [{"spare_walls": 0}, {"most_limb": 600}, {"most_limb": 2**57}, {"slices": 0}],
)
def test_frames_that_outgrow_the_kernel_go_on_in_python(changes, tune):
    curve = families.random_lengths(families.wheel(4), seed=2, longest=999)
    expected = cc.brill_noether_locus(curve, 3, 1), cc.brill_noether_locus(curve, 4, 1)
    tune(**changes)
    assert (cc.brill_noether_locus(curve, 3, 1), cc.brill_noether_locus(curve, 4, 1)) == expected


@pytest.mark.slow
def test_threads_find_the_same_cells(tune):
    curve = families.random_lengths(families.random_regular(3, 12), seed=1)
    alone = cc.brill_noether_locus(curve, 5, 1, threads=1)
    tune(steps_alone=0)
    shared = cc.brill_noether_locus(curve, 5, 1, threads=3)
    assert [c.sample for c in shared.cells] == [c.sample for c in alone.cells]
    assert alone.dimension == 1


def test_components_of_a_curve_are_those_of_its_graph():
    random, counts = Random(1), set()
    for _ in range(25):
        curve = families.metric_chain(*(random.randint(1, 3) for _ in range(10)))
        if (locus := cc.brill_noether_locus(curve, 3, 1)).dimension <= 1:
            graph = nx.Graph()
            for cell in locus.cells:
                ends = (cc.q_reduce(cell.divisor(corner)) for corner in cell.corners)
                graph.add_edges_from((cell, end) for end in ends)
            assert len(locus.components) == nx.number_connected_components(graph)
            counts.add((locus.dimension, len(locus.components)))
    assert {(0, 1), (1, 1)} < counts


def test_faces_meet_the_cells_that_hold_their_points():
    curve = families.random_lengths(families.complete(4), seed=5, longest=6)
    locus = cc.brill_noether_locus(curve, 3, 0)
    index = CellIndex(curve, locus.q, locus.cells)
    for cell in [cell for cell in locus.cells if cell.dimension > 1][::9]:
        met, sampled = set(index.along_faces(cell)), set()
        for facet in cell._polytope.facets():
            for corner, share in product(facet.corners, (0, Fraction(2, 5), Fraction(99, 100))):
                x = [a + share * (b - a) for a, b in zip(facet.centre, corner, strict=True)]
                sampled.add(index.locate(cell.divisor(x)))
        assert sampled <= met
        assert sampled == met or cell.dimension == 3


def test_a_locus_is_saved_and_loaded(tmp_path):
    curve = cc.MetricGraph([("a", "b", "3/2"), ("a", "b", 10**30), ("a", "b", 1), ("b", "b", 2)])
    for locus in (
        cc.brill_noether_locus(curve, *question) for question in ((3, 1), (2, 0), (1, 1))
    ):
        cc.save(locus, tmp_path / "locus.json")
        for copy in (cc.load(tmp_path / "locus.json"), pickle.loads(pickle.dumps(locus))):
            assert copy == locus
            assert (*shape(copy), copy.components) == (*shape(locus), locus.components)
            assert all(cell.sample in copy for cell in locus.cells)


@pytest.mark.slow
def test_a_time_limit_gives_the_cells_so_far(monkeypatch):
    curve = families.random_lengths(families.random_regular(3, 12), seed=1)
    whole = cc.brill_noether_locus(curve, 5, 1)
    seconds = iter(range(10**9))
    monkeypatch.setattr(stopwatch, "now", lambda: next(seconds))
    with pytest.raises(cc.TimeLimitError, match="the cells found so far") as stopped:
        cc.brill_noether_locus(curve, 5, 1, time_limit=200, threads=1)
    assert (
        set() < {cell.sample for cell in stopped.value.finished} < {c.sample for c in whole.cells}
    )
    assert stopped.value.lower <= whole.dimension <= stopped.value.upper
    with pytest.raises(cc.TimeLimitError, match="components"):
        whole.compute_components(time_limit=5)


THETA = cc.MetricGraph([(0, 1, 1), (0, 1, 2), (0, 1, 3)])
NOTHING = cc.MetricDivisor(THETA)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cc.brill_noether_locus(THETA, 1, 0).classes, "infinitely many"),
        (lambda: cc.brill_noether_locus(THETA, 1.5, 0), "the degree"),
        (lambda: cc.brill_noether_locus(NOTHING, 1, 0), "expected a cocycle.MetricGraph"),
        (lambda: cc.brill_noether_locus(THETA, 2, 0, memory_limit=9000), "the list of cells"),
        (lambda: cc.brill_noether_locus(families.complete(30), 400, 0), "the list of cells"),
        (lambda: cc.brill_noether_locus(families.banana(20_000), 2, 1), "the limit for this"),
        (lambda: cc.LocusCell(NOTHING, 1, [0], [], [(1, -1)]), "no offsets"),
        (lambda: cc.LocusCell(NOTHING, 1, [0], [(1, 0)], []), "no offsets"),
        (lambda: cc.LocusCell(NOTHING, 1, [0], [(1,)], []), "a row needs"),
        (lambda: cc.LocusCell(NOTHING, 2, [0], [], []), "the sign"),
        (lambda: cc.LocusCell(NOTHING, 1, [0], [], []).divisor([2]), "not in the closure"),
        (
            lambda: (
                cc.MetricDivisor(families.generic_chain(2)) in cc.LocusCell(NOTHING, 1, [], [], [])
            ),
            "different",
        ),
        (
            lambda: cc.BrillNoetherLocus(THETA, 1, 0, 0, [cc.LocusCell(NOTHING, 1, [], [], [])]),
            "degree",
        ),
    ],
)
def test_bad_and_oversized_questions_are_named(call, words):
    with pytest.raises(cc.InputError, match=words):
        call()
