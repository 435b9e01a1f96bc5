from collections import Counter

import pandas
import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from tests import naive, samples

pytestmark = pytest.mark.slow


def test_known_counts():
    for case in samples.cases("rank_counts", "tables"):
        assert cc.rank_counts(samples.graph_of(case), case["degree"]) == dict(case["expect"])


@pytest.mark.bounds
def test_every_degree_by_the_definition():
    for graph in samples.multigraphs(4, 6):
        table = cc.brill_noether_table(graph)
        for degree in range(-1, 2 * graph.genus + 1):
            classes = naive.class_representatives(graph, degree)
            expected = Counter(naive.rank(graph, chips) for chips in classes)
            assert cc.rank_counts(graph, degree) == table.get(degree, expected) == expected
            assert len(cc.brill_noether_classes(graph, degree, 0)) == len(classes) - expected[-1]


@pytest.mark.bounds
@pytest.mark.parametrize("edges", [63, 64, 65, 129, 300])
def test_rows_of_every_length_and_ranks_past_8_bits(edges):
    graph = families.banana(edges)
    expected = Counter(cc.rank(D) for D in cc.Jacobian(graph).classes(edges - 2))
    assert cc.rank_counts(graph, edges - 2) == expected


def test_a_table_too_large_is_refused_with_its_size():
    with pytest.raises(cc.SizeLimitError, match=r"needs at least 41\.6 EB"):
        cc.brill_noether_table(families.hypercube(5))
    with pytest.raises(
        cc.SizeLimitError, match=r"needs at least .* kB, and the memory limit is 5 kB"
    ):
        cc.rank_counts(families.petersen(), 3, memory_limit=5000)


@given(samples.graphs(vertices=5, genus=4))
def test_weierstrass_points(graph):
    genus, points = graph.genus, []
    for v in graph.vertices:
        ranks = [naive.rank(graph, cc.Divisor(graph, {v: k}).values) for k in range(2 * genus + 1)]
        gaps = tuple(k for k in range(1, 2 * genus + 1) if ranks[k] == ranks[k - 1])
        assert cc.gap_sequence(graph, v) == gaps
        assert cc.weierstrass_weight(graph, v) == sum(gaps) - genus * (genus + 1) // 2
        points += [v] * (ranks[genus] >= 1)
    assert cc.weierstrass_points(graph) == tuple(points)


@given(samples.divisors(vertices=4, genus=3, low=-1, high=3))
def test_weierstrass_points_of_any_divisor(D):
    points = []
    for v in D.graph.vertices:
        less = (D - cc.Divisor(D.graph, {v: k}) for k in range(max(D.degree, 0) + 2))
        ranks = [naive.rank(D.graph, E.values) for E in less]
        gaps = tuple(k for k in range(1, len(ranks)) if ranks[k] < ranks[k - 1])
        assert cc.gap_sequence(D, v) == gaps
        assert cc.weierstrass_weight(D, v) == sum(gaps) - sum(range(len(gaps) + 1))
        points += [v] * (gaps != tuple(range(1, len(gaps) + 1)))
    assert cc.weierstrass_points(D) == tuple(points)


def test_a_table_is_exported_whole(tmp_path):
    table = cc.brill_noether_table(families.petersen())
    counts = [[table[d].get(r, 0) for r in range(-1, 6)] for d in range(11)]
    table.to_csv(tmp_path / "table.csv")
    stored = pandas.read_csv(tmp_path / "table.csv", index_col="degree")
    for frame in (
        stored,
        pandas.DataFrame(table).T.sort_index(axis=1).fillna(0),
        table.to_pandas(),
    ):
        assert frame.to_numpy().tolist() == counts
    assert list(stored) == [f"rank {r}" for r in range(-1, 6)]
    table[0].clear()
    with pytest.raises(AttributeError, match="immutable"):
        table.clear()
    assert table[0] == {-1: 1999, 0: 1}
    assert list(table.to_pandas()) == list(range(-1, 6))


def test_a_rank_may_be_called_r_or_rank():
    G, C = families.complete(4), families.generic_chain(4)
    for name in ("r", "rank"):
        two, one = {name: 2}, {name: 1}
        assert cc.gonality(G, **two) == cc.gonality_witness(G, **two).degree == 4
        assert cc.find_divisor(G, 3, **two) is None
        assert cc.rank_at_least(cc.canonical_divisor(G), **two)
        assert len(cc.brill_noether_classes(G, 4, **two)) == 1
        assert cc.brill_noether_number(genus=3, degree=4, **two) == 0
        assert cc.brill_noether_locus(C, 3, **one).r == 1
        assert "gon_2 = 4" in cc.verify(cc.certify_gonality(G, **two)).proved
    with pytest.raises(TypeError, match="both"):
        cc.gonality(G, r=1, rank=1)
