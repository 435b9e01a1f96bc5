from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given

import cocycle as cc
from cocycle.core.moves import KINDS
from tests import naive, samples
from tests.orientations import reference

METHODS = ["unfurling", "flow"]


def replayed(moves, kinds):
    assert {move.kind for move in moves} <= set(kinds)
    assert cc.MoveSequence(moves.start, moves).end == moves.end
    return moves.end


def test_known_outcomes():
    for case in samples.cases("unfurl", "orientations"):
        end = cc.unfurl(cc.Orientation(samples.graph_of(case), case["heads"])).orientation
        assert end.is_acyclic if case["expect"] == "acyclic" else end.is_sourceless
    for case in samples.cases("construct", "orientations"):
        result = cc.construct_orientation(samples.divisor_of(case), method=case["method"])
        assert result.is_exact == (case["expect"] == "orientable")
        assert_construction(result)


@pytest.mark.parametrize("half", [0, 1])
@pytest.mark.long
def test_every_partial_orientation_of_every_small_multigraph(half):
    """4.2 to 4.5 and 5.8, with at most 4 vertices and 6 edges."""
    for graph in samples.multigraphs(4, 6)[half::2]:
        distances = reference.distance_to_acyclic(graph, "path")
        assert distances == reference.distance_to_acyclic(graph, "unorient")
        same_divisor = reference.classes(graph, "generalized-cycle")
        has_acyclic = {
            p: any(naive.is_acyclic(graph, h) for h in p) for p in set(same_divisor.values())
        }
        for number, (heads, distance) in enumerate(distances.items()):
            O = cc.Orientation(graph, heads)
            pivoted = cc.oriented_dhar(O)
            assert replayed(pivoted.moves, ["pivot"]).is_acyclic == has_acyclic[same_divisor[heads]]
            assert pivoted.is_complete == has_acyclic[same_divisor[heads]]
            end = replayed(cc.unfurl(O).moves, ["pivot", "cut"])
            assert (end.is_acyclic, end.is_sourceless) == (distance == 0, distance > 0)
            for by, kind in [("paths", "path"), ("unorienting", "unorient")][
                : 1 + (number % 5 == 0)
            ]:
                moves = cc.rank_moves(O, by)
                assert naive.is_acyclic(graph, replayed(moves, ["pivot", "cut", kind]).heads)
                assert sum(move.kind == kind for move in moves) == distance


@pytest.mark.bounds
@given(samples.orientations(vertices=7))
def test_oriented_dhar_gives_evidence_either_way(O):
    result = cc.oriented_dhar(O)
    graph, burnt = O.graph, list(result.burnt)
    arcs = naive.arcs(graph, replayed(result.moves, ["pivot"]).heads)
    assert all(t in burnt[: burnt.index(h)] for t, h in arcs if h in burnt)
    unburnt = set(graph.vertices) - set(burnt)
    assert {h for t, h in arcs if t in unburnt} == unburnt
    crossing = [e for e, (u, v) in enumerate(graph.edges) if (u in unburnt) != (v in unburnt)]
    assert all(result.orientation.heads[e] in unburnt for e in crossing)


@pytest.mark.slow
@pytest.mark.bounds
def test_modified_unfurling():
    for graph in samples.multigraphs(4, 4):
        for heads, members in reference.classes(graph, "generalized-cocycle").items():
            O = cc.Orientation(graph, heads)
            for sources in [{v} for v in graph.vertices] + [set(edge) for edge in graph.edges]:
                if sources <= set(O.sources):
                    result = cc.modified_unfurl(O, sources)
                    end = replayed(result.moves, ["pivot", "cut"])
                    assert result.is_complete == all(not sources & set(h) for h in members)
                    assert end.is_acyclic if result.is_complete else sources & set(end.heads)


def assert_construction(result):
    end = replayed(result.moves, KINDS)
    assert result.given.fire_script(result.script) == result.divisor
    if result.is_exact:
        assert (end.divisor, result.obstruction) == (result.divisor, None)
    else:
        assert end.is_acyclic
        assert result.divisor < end.divisor
        assert "not winnable" in str(cc.verify(result.obstruction))


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("method", METHODS)
def test_construction_in_every_class(method):
    for graph in samples.multigraphs(4, 5):
        n = len(graph.vertices)
        divisors = {cc.Orientation(graph, heads).divisor for heads in naive.all_heads(graph)}
        orientable = {naive.class_of(graph, D.values) for D in divisors}
        for degree in [-(10**30), *range(-n - 2, graph.genus)]:
            for chips in naive.class_representatives(graph, degree):
                result = cc.construct_orientation(cc.Divisor(graph, chips), method)
                assert_construction(result)
                assert result.is_exact == (naive.class_of(graph, chips) in orientable)
                assert result.is_exact == naive.is_winnable(graph, [c + 1 for c in chips])
                assert result.is_exact == cc.is_class_orientable(result.given)
                assert result.orientation.is_full or degree < graph.genus - 1


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["grid:15,16", "random_regular:3,200", "cycle:300", "complete:12"])
def test_construction_on_larger_graphs(name, method):
    graph, random = cc.families.named(name), Random(0)
    n = len(graph.vertices)
    for degree in (graph.genus - 1, graph.genus // 2 - 3, -n // 2, 3 - n):
        D = samples.random_divisor(graph, random, -(10**20), 10**20, degree)
        assert_construction(cc.construct_orientation(D, method))


@given(samples.divisors(-3, 2, vertices=5))
def test_the_dichotomy_and_q_connected_orientations(D):
    graph = D.graph
    if D.degree >= graph.genus:
        with pytest.raises(cc.DegreeError, match=f"at most g - 1 = {graph.genus - 1}"):
            cc.sourceless_or_acyclic(D)
        return
    result = cc.sourceless_or_acyclic(D)
    assert_construction(result)
    winnable = naive.is_winnable(graph, D.values)
    assert (result.orientation.is_sourceless, result.orientation.is_acyclic) == (
        winnable,
        not winnable,
    )
    rooted = cc.q_connected_orientation(D, 0)
    assert (rooted is not None) == naive.is_winnable(graph, [D[0] + 1, *D.values[1:]])
    if rooted is not None:
        assert_construction(rooted)
        assert rooted.orientation.is_q_connected(0)


def test_reduced_divisors_are_those_of_q_connected_acyclic_orientations():
    for graph in samples.multigraphs(4, 5):
        everything = (cc.Orientation(graph, heads) for heads in naive.all_heads(graph))
        rooted = [O for O in everything if O.is_acyclic and O.is_q_connected(0)]
        boxes = product([-1], *(range(graph.degree(v)) for v in graph.vertices[1:]))
        reduced = {cc.Divisor(graph, chips) for chips in boxes if naive.is_reduced(graph, chips, 0)}
        assert {cc.reduced_from_orientation(O, 0) for O in rooted} == reduced
        for D in reduced:
            O = cc.orientation_from_reduced(D, 0)
            assert O in rooted
            assert O.divisor == D


@given(samples.orientations(vertices=5, genus=4))
def test_feedback_arcs_bound_the_rank_and_leave_an_extendable_orientation(O):
    def without(edges):
        return [None if e in edges else h for e, h in enumerate(O.heads)]

    arcs = cc.feedback_arc_set(O)
    assert naive.rank(O.graph, O.divisor.values) <= len(arcs) - 1
    fewer = combinations(range(len(O.heads)), len(arcs) - 1) if arcs else []
    assert not any(naive.is_acyclic(O.graph, without(edges)) for edges in fewer)
    assert naive.is_acyclic(O.graph, without(cc.feedback_arc_set(O, minimum=False)))
    full = cc.acyclic_extension(cc.Orientation(O.graph, without(arcs)))
    assert full.is_full
    assert naive.is_acyclic(O.graph, full.heads)
    assert all(h in (None, f) for h, f in zip(without(arcs), full.heads, strict=True))
