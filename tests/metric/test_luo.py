from itertools import product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from tests import naive, samples
from tests.metric import curves


def has_special_set(graph, avoided):
    """Luo's criterion on a loopless model, over all subsets."""
    model = graph.to_networkx()
    return any(
        nx.is_connected(model.subgraph(inside))
        and all(
            any(sum(w in inside for _, w in model.edges(v)) >= 2 for v in part)
            for part in nx.connected_components(model.subgraph(set(model) - inside))
        )
        for inside in naive.subsets(set(model) - set(avoided))
    )


def test_known_sets():
    for case in samples.cases("rank_determining", "metric"):
        assert (
            cc.is_rank_determining(cc.MetricGraph(case["edges"]), case["points"]) == case["expect"]
        )


@given(samples.graphs(vertices=9, genus=6), st.data())
def test_the_pruned_search_agrees_with_all_subsets(graph, data):
    chosen = data.draw(st.sets(st.sampled_from(graph.vertices), max_size=5))
    assert cc.is_rank_determining(graph, chosen) != has_special_set(graph, chosen)


def test_the_criterion_agrees_with_ranks():
    """A set fails exactly when some divisor of degree g and rank 0 survives at all its points."""
    for graph in samples.multigraphs(4, 5):
        fine = graph.subdivide(2)
        n = len(fine.vertices)
        safe = [
            {
                v
                for v in range(n)
                if naive.is_winnable(fine, [c - (w == v) for w, c in enumerate(chips)])
            }
            for chips in naive.class_representatives(fine, fine.genus)
        ]
        for chosen in naive.subsets(graph.vertices):
            fooled = any(chosen <= reached and len(reached) < n for reached in safe)
            assert cc.is_rank_determining(graph, chosen) != fooled


@pytest.mark.slow
@given(curves.curves(), st.data())
def test_an_obstruction_is_a_divisor_whose_rank_the_set_gets_wrong(curve, data):
    chosen = data.draw(st.sets(st.sampled_from(curves.points(curve)), min_size=1, max_size=3))
    found = cc.rank_obstruction(curve, chosen)
    if len(curves.points(curve)) < 10:
        assert (found is not None) == has_special_set(curves.unit_graph(curve), chosen)
    if found is not None:
        assert found.open_set.is_special
        assert not any(point in found.open_set for point in chosen)
        assert found.orientation.is_acyclic
        assert found.orientation.is_q_connected(found.open_set.inside)
        assert cc.rank(found.divisor) == 0 < cc.restricted_rank(found.divisor, chosen)
        assert cc.verify(cc.certify_special_open_set(found.open_set, chosen)).is_complete


@given(curves.divisors(vertices=3, genus=2), st.data())
def test_restricted_rank_by_the_definition(D, data):
    finite = curves.on_unit_graph(D)
    chosen = data.draw(st.sets(st.sampled_from(finite.graph.vertices), min_size=1, max_size=3))
    expected = naive.rank(finite.graph, finite.values, sorted(map(finite.graph.index, chosen)))
    assert cc.restricted_rank(D, chosen) == expected


@pytest.mark.slow
@given(curves.curves(vertices=5, genus=4))
def test_small_and_minimal_sets(curve):
    small = cc.rank_determining_set(curve)
    assert len(small) == curve.genus + 1
    assert cc.is_rank_determining(curve, small)
    among = curves.points(curve)[:6]
    good = [s for s in naive.subsets(among) if cc.is_rank_determining(curve, s)]
    minimal = {frozenset(s) for s in good if not any(t < s for t in good)}
    assert sorted(
        map(frozenset, cc.minimal_rank_determining_sets(curve, among)), key=hash
    ) == sorted(minimal, key=hash)


def test_open_sets_compare_by_their_points():
    curve = cc.MetricGraph([(0, 1, 3), (0, 1, 3), (1, 2, 1)])
    p, q = curve.point(0, 1), curve.point(0, 2)
    interval = cc.OpenSet(curve, [p, q, 2], curve.point(0, "1.1"))
    assert interval == cc.OpenSet(curve, [p, q], curve.point(0, "1.9"))
    assert (interval.segments, interval.is_special) == (((0, 1, 2),), False)
    assert cc.OpenSet(curve, [p], 0).is_special


@given(curves.curves(vertices=3, genus=2), st.data())
def test_orientations_agree_with_the_unit_subdivision(curve, data):
    places, graph = curves.points(curve), curves.unit_graph(curve)
    turns = [p for p in places[len(curve.vertices) :] if data.draw(st.booleans())]
    O = cc.MetricOrientation(curve, [data.draw(st.booleans()) for _ in curve.edges], turns)
    heads = [
        curve.point(e, k + (O.forward[e] ^ sum(t.edge == e and t.offset <= k for t in turns) % 2))
        for e, (_, _, length) in enumerate(curve.edges)
        for k in range(int(length))
    ]
    assert curves.on_unit_graph(O.divisor) == cc.Orientation(graph, heads).divisor
    assert O.is_acyclic == naive.is_acyclic(graph, heads)
    assert O.reverse().divisor == cc.canonical_divisor(curve) - O.divisor
    for q, p in product(places[-3:], places[:3]):
        path = O.path(q, p)
        assert (path is not None) == (p in naive.reach(graph, heads, [q]))
        if path:
            change = cc.MetricDivisor(curve, {q: 1}) - cc.MetricDivisor(curve, {p: 1})
            assert O.reverse_path(path).divisor == O.divisor + change
            with pytest.raises(cc.IllegalMoveError, match="against"):
                O.reverse().reverse_path(path)
    if O.is_acyclic:
        rooted = cc.nonspecial_orientation(O.divisor, places[-1])
        assert (rooted.is_acyclic, rooted.is_q_connected(places[-1])) == (True, True)
        assert cc.is_equivalent(rooted.divisor, O.divisor)
    else:
        with pytest.raises(cc.InputError, match="winnable"):
            cc.nonspecial_orientation(O.divisor)
