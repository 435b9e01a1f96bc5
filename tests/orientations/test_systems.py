from random import Random
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from cocycle.orientations.systems import System
from tests import naive, samples
from tests.orientations import reference
from tests.orientations.reference import parse

SYSTEMS = get_args(System)


def assert_route(first, second, system):
    moves = cc.moves_between(first, second, system)
    assert cc.MoveSequence(first, moves).end == second
    assert {m.kind.replace("cascade", "pivot") for m in moves} <= set(reference.kinds(system))
    return moves


@pytest.mark.slow
@pytest.mark.parametrize("system", SYSTEMS)
def test_classes_and_routes_match_a_search_over_moves(system):
    random = Random(0)
    for graph in samples.multigraphs(4, 5):
        expected = reference.classes(graph, system)
        found = cc.orientation_classes(graph, system)
        assert {frozenset(O.heads for O in members) for members in found} == set(expected.values())
        for members in found:
            for O in members:
                assert_route(O, random.choice(members), system)
            other = random.choice(found)
            assert cc.are_equivalent_orientations(members[0], other[-1], system) == (
                other is members
            )


@pytest.mark.parametrize(
    ("system", "x", "y"), [("cycle", 2, 1), ("cocycle", 1, 2), ("cycle-cocycle", 1, 1)]
)
def test_classes_are_counted_by_the_tutte_polynomial(system, x, y):
    for graph in [*samples.multigraphs(4, 6), cc.families.wheel(4)]:
        assert len(cc.orientation_classes(graph, system)) == reference.tutte(graph.edges, x, y)


@given(samples.orientations(vertices=9, genus=7), st.randoms(use_true_random=False))
def test_routes_undo_a_random_walk(start, random):
    end = start
    for _ in range(12):
        if moves := list(cc.legal_moves(end, [random.choice(["pivot", "cut", "cycle"])])):
            end = random.choice(moves).apply(end)
    assert_route(start, end, "generalized-cycle-cocycle")
    if not start.is_full:
        assert_route(start, end, "generalized-cocycle")


@given(samples.orientations())
def test_an_acyclic_target_needs_no_cycle_reversal(O):
    pivoted, unfurled = cc.oriented_dhar(O).orientation, cc.unfurl(O).orientation
    if pivoted.is_acyclic:
        assert {m.kind for m in assert_route(O, pivoted, "generalized-cycle")} <= {"pivot"}
    if unfurled.is_acyclic:
        assert "cycle" not in {
            m.kind for m in assert_route(O, unfurled, "generalized-cycle-cocycle")
        }


@pytest.mark.bounds
def test_q_connected_forms():
    for graph in samples.multigraphs(4, 4):
        q = graph.vertices[-1]
        for heads, members in reference.classes(graph, "generalized-cocycle").items():
            moves = cc.q_connected_form(cc.Orientation(graph, heads), q)
            good = {h for h in members if naive.reach(graph, h, [q]) == set(graph.vertices)}
            assert (moves is not None) == bool(good)
            assert moves is None or cc.MoveSequence(moves.start, moves).end.heads in good


def test_plain_systems_refuse_partial_orientations():
    with pytest.raises(cc.InputError, match="generalized-cycle"):
        cc.moves_between(parse("0-1"), parse("0-1"), "cycle")
    with pytest.raises(cc.SizeLimitError, match=r"3\^15"):
        cc.orientation_classes(cc.families.petersen())
