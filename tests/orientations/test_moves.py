import itertools
import pickle
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given

import cocycle as cc
from tests import naive, samples
from tests.orientations import reference
from tests.orientations.reference import parse


@given(samples.orientations(vertices=5, genus=3))
def test_legal_moves_are_those_of_the_definitions(O):
    for kind in ("pivot", "cycle", "cut", "path", "unorient"):
        results = Counter(move.apply(O).heads for move in cc.legal_moves(O, [kind]))
        assert results == Counter(reference.neighbours(O.graph, O.heads, kind))


@pytest.mark.slow
@given(samples.orientations(vertices=5, genus=3))
def test_every_move_inverts_and_certifies(O):
    for move in cc.legal_moves(O):
        sequence = cc.MoveSequence(O, [move, move.inverse()])
        assert sequence.end == O
        assert list(sequence.orientations())[1] == move.apply(O) != O
        assert next(sequence.describe()) == move.describe(O)
        assert cc.verify(cc.certify_moves(sequence)).is_complete


@given(samples.orientations(vertices=5, genus=3))
def test_a_cascade_is_its_pivots(O):
    for cascade in cc.legal_moves(O, ["cascade"]):
        edges = [*cascade.edges, cascade.claimed]
        pivots = [cc.EdgePivot(O.heads[a], a, b) for a, b in itertools.pairwise(edges)]
        assert cc.MoveSequence(O, reversed(pivots)).end == cascade.apply(O)


@pytest.mark.parametrize(
    ("move", "words"),
    [
        (cc.EdgePivot(0, 0, 3), "edge 0 .* does not point to 0"),
        (cc.EdgePivot(1, 0, 1), "already oriented"),
        (cc.EdgePivot(1, 0, 3), "does not meet 1"),
        (cc.EdgePivot(9, 0, 3), "9 is not a vertex"),
        (cc.CycleReversal([0, 1]), "not a cycle"),
        (cc.CycleReversal([]), "at least one edge"),
        (cc.PathReversal([0, 1, 2]), "visits a vertex twice"),
        (cc.PathReversal([1, 0]), "does not leave 2"),
        (cc.PathReversal([3]), "unoriented"),
        (cc.PathReversal([-1]), "no edge -1"),
        (cc.CutReversal([1]), "enters the set, but .* leaves"),
        (cc.CutReversal([3]), "in the cut is unoriented"),
        (cc.CutReversal([]), "both sides"),
        (cc.Cascade([0], 3), "does not meet 1"),
        (cc.OrientEdge(0, 0), "already oriented"),
        (cc.UnorientEdge(3, 0), "does not point"),
    ],
)
def test_an_illegal_move_says_why(move, words):
    with pytest.raises(cc.IllegalMoveError, match=f"move 1: illegal {move.kind} move: .*{words}"):
        cc.MoveSequence(parse("0>1, 1>2, 2>0, 0-3"), [move])


@pytest.mark.bounds
@given(samples.orientations())
def test_properties_of_an_orientation(O):
    graph = O.graph
    assert O.is_acyclic == naive.is_acyclic(graph, O.heads)
    assert set(O.reachable([0])) == naive.reach(graph, O.heads, [0])
    assert O.is_q_connected(0) == (naive.reach(graph, O.heads, [0]) == set(graph.vertices))
    assert set(O.sources) == set(graph.vertices) - set(O.heads)
    assert (O.is_sourceless, O.is_full) == (not O.sources, None not in O.heads)
    assert naive.arcs(graph, O.reverse().heads) == [(h, t) for t, h in naive.arcs(graph, O.heads)]
    digraph = O.to_networkx()
    assert cc.Orientation.from_networkx(digraph, graph) == O
    assert nx.is_directed_acyclic_graph(digraph) == O.is_acyclic
    alone = cc.Orientation.from_networkx(digraph)
    assert (alone.divisor.values, alone.graph.genus) == (O.divisor.values, graph.genus)


def test_moves_are_built_only_when_read():
    moves = cc.unfurl(parse("1>0, 0>1, 2>0")).moves
    assert "_moves" not in vars(moves)
    assert pickle.loads(pickle.dumps(moves)) == moves == cc.MoveSequence(moves.start, moves[:])
    assert (moves + moves.inverse()).end == moves.start
