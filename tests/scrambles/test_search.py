from contextlib import closing
from itertools import combinations

import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from cocycle.core.arrays.bits import BitGraph, members
from cocycle.scrambles.finding.gap import eggs_of_order
from cocycle.scrambles.finding.packing import Packer
from cocycle.scrambles.finding.sat import Solver
from cocycle.search.effort import Effort
from tests import naive, samples
from tests.scrambles import definitions


def order_of(graph, eggs):
    assert all(definitions.is_connected(graph, egg) for egg in eggs)
    return definitions.order(graph, eggs)


def check_against_the_definition(graph):
    expected = definitions.scramble_number(graph)
    assert cc.scramble_number(graph) == expected
    assert order_of(graph, cc.optimal_scramble(graph).eggs) == expected
    assert order_of(graph, cc.find_scramble(graph, expected).eggs) == expected
    assert cc.find_scramble(graph, expected + 1) is None


def test_every_small_multigraph():
    for graph in samples.multigraphs(5, 7):
        check_against_the_definition(graph)


@given(samples.graphs(7, 14))
def test_random_multigraphs(graph):
    check_against_the_definition(graph)


def test_the_twin_agrees_with_trying_every_scramble():
    for graph in samples.multigraphs(3, 7):
        sets = definitions.connected_sets(graph)
        best = max(definitions.order(graph, eggs) for eggs in naive.subsets(sets))
        assert definitions.scramble_number(graph) == best


@pytest.mark.slow
@pytest.mark.parametrize("slices", [1, 0], ids=["whole", "split at every choice"])
def test_the_exact_method_alone(slices, tune):
    """Without smoothing, packing or upper bounds, which settle most small graphs before it."""
    tune(guesses=False, slices=slices)
    for graph in [*definitions.random_graphs(30, 7), families.path(1), families.banana(5)]:
        bits, expected = BitGraph.of(graph), definitions.scramble_number(graph)
        for k in range(1, expected + 3):
            eggs = eggs_of_order(bits, k, Effort())
            assert (eggs is not None) == (k <= expected)
            assert eggs is None or order_of(graph, list(map(members, eggs))) >= k


@pytest.mark.slow
def test_packing_alone_keeps_its_promise():
    packed = [0, 0]
    for graph in definitions.random_graphs(30, 9):
        for k in range(2, 8):
            packer = Packer(BitGraph.of(graph), k, Effort(), seed=k)
            for with_cycles in (False, True):
                if eggs := packer.attempt(with_cycles):
                    packed[with_cycles] += 1
                    assert order_of(graph, list(map(members, eggs))) >= k
    assert min(packed) > 20


def test_known_scramble_numbers():
    for case in samples.cases("scramble_number", "scrambles"):
        assert cc.scramble_number(samples.graph_of(case)) == case["expect"]


def test_between_treewidth_and_gonality():
    """None of the three searches uses a bound from another."""
    for graph in samples.multigraphs(5, 6):
        number = cc.scramble_number(graph)
        assert cc.treewidth(graph) <= number
        too_few = naive.effective_divisors(len(graph.vertices), number - 1)
        assert all(naive.rank(graph, chips) < 1 for chips in too_few)


@pytest.mark.parametrize(
    ("name", "order"), [("grid:9,9", 9), ("torus:6,7", 12), ("icosahedron", 8), ("rook:4,4", 11)]
)
def test_good_scrambles_on_renumbered_graphs(name, order):
    scramble = cc.find_scramble(definitions.renumbered(name))
    assert scramble.order == order
    assert cc.verify(cc.certify_scramble(scramble)).proved[1].startswith(f"gonality >= {order},")


@pytest.mark.slow
def test_long_paths_cost_little():
    assert cc.scramble_number(families.path(12_000)) == 1
    assert cc.scramble_number(families.cycle(12_000)) == 2
    assert cc.optimal_scramble(families.petersen().subdivide(20)).order == 4


def test_too_many_vertices_are_refused():
    with pytest.raises(cc.SizeLimitError, match="the limit is 10,000"):
        cc.scramble_number(families.torus(101, 101))


def test_bad_arguments():
    for function in (cc.scramble_number, cc.find_scramble, cc.treewidth, cc.certify_scramble):
        with pytest.raises(cc.InputError, match="expected a cocycle"):
            function(cc.MetricGraph([(0, 0, 1)]))
    with pytest.raises(cc.InputError, match="the order must be at least 1"):
        cc.find_scramble(families.cycle(3), 0)
    assert cc.find_scramble(families.cycle(3), 10**30) is None


def test_the_solver_returns_to_the_clock_in_a_hard_call():
    class Interrupted(Effort):
        def spend(self, steps):
            if self.is_solving:
                raise KeyboardInterrupt

    effort, holes = Interrupted(), 20
    effort.is_solving = False
    with closing(Solver(effort)) as solver:
        pigeons = [range(1 + p * holes, 1 + (p + 1) * holes) for p in range(holes + 1)]
        for pigeon in pigeons:
            solver.add(list(pigeon))
        for hole in zip(*pigeons, strict=True):
            for a, b in combinations(hole, 2):
                solver.add([-a, -b])
        effort.is_solving = True
        with pytest.raises(KeyboardInterrupt):
            solver.solve([])


@pytest.mark.parametrize("name", ["cube", "octahedron", "wheel:6", "complete_multipartite:3,4"])
def test_sides_are_chosen_by_orbits(name, tune):
    tune(guesses=False, slices=0)
    graph = families.named(name)
    assert cc.optimal_scramble(graph).order == definitions.scramble_number(graph)


def test_first_bounds_that_were_cut_short_are_sought_again(tmp_path):
    graph, path = families.grid(7, 9), tmp_path / "state.json"
    with pytest.raises(cc.TimeLimitError):
        cc.scramble_number(graph, checkpoint=path, time_limit=0)
    assert cc.scramble_number(graph, checkpoint=path, time_limit=100) == 7
