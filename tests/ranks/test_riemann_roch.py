import pytest
from hypothesis import given

import cocycle as cc
from tests import naive, samples


def test_nonspecial_divisors():
    for graph in samples.multigraphs(5, 6):
        classes = naive.class_representatives(graph, graph.genus - 1)
        expected = [naive.class_of(graph, c) for c in classes if not naive.is_winnable(graph, c)]
        listed = cc.nonspecial_divisors(graph, graph.vertices[-1])
        assert sorted(naive.class_of(graph, D.values) for D in listed) == sorted(expected)


@given(samples.divisors(-4, 2, vertices=5))
def test_rr1(D):
    if naive.is_winnable(D.graph, D.values):
        with pytest.raises(cc.InputError, match="winnable"):
            cc.unwinnable_above(D)
        return
    for degree in range(D.degree, D.graph.genus):
        above = cc.unwinnable_above(D, degree)
        assert (above >= D, above.degree) == (True, degree)
        assert not naive.is_winnable(D.graph, above.values)


@pytest.mark.slow
def test_the_closest_unwinnable_divisor_and_strong_rr1():
    for graph in samples.multigraphs(4, 7)[::3]:
        for degree in range(-1, graph.genus):
            for chips in naive.class_representatives(graph, degree)[:8]:
                D, rank = cc.Divisor(graph, chips), naive.rank(graph, chips)
                nu, lifted = cc.closest_unwinnable(D), cc.strong_rr1(D)
                assert (nu.degree, (D - nu).degree_plus) == (degree, rank + 1)
                assert not naive.is_winnable(graph, nu.values)
                assert (lifted >= D, lifted.degree) == (True, graph.genus - 1)
                assert naive.rank(graph, lifted.values) == rank


@given(samples.orientations(full=True, vertices=5))
def test_strong_rr2(O):
    D = O.divisor
    for moves, side in zip(cc.strong_rr2(D), (D, cc.canonical_divisor(D.graph) - D), strict=True):
        assert naive.class_of(D.graph, moves.start.divisor.values) == naive.class_of(
            D.graph, side.values
        )
        claim = f"O' is acyclic, so r(D_O) <= {naive.rank(D.graph, side.values)}"
        assert claim in cc.verify(cc.certify_moves(moves)).proved


@pytest.mark.slow
@pytest.mark.bounds
@given(samples.divisors(-1, 3, vertices=5, genus=5))
def test_the_report_matches_the_definition_on_both_sides(D):
    report, dual = cc.riemann_roch(D), cc.canonical_divisor(D.graph) - D
    assert report.rank == naive.rank(D.graph, D.values)
    assert report.dual_rank == naive.rank(D.graph, dual.values)
    assert report.holds
    assert not cc.RiemannRoch(report.rank + 1, report.dual_rank, D.degree, D.graph.genus).holds
    assert cc.smallest_ruin(D).degree == report.rank + 1
