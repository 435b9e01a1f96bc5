from fractions import Fraction
from random import Random

import pytest
from hypothesis import given

import cocycle as cc
from tests import samples
from tests.metric import curves


def check_weights(D):
    parts, r = cc.weierstrass_locus(D), cc.rank(D)
    assert sum(part.weight for part in parts) == D.degree - r + r * D.graph.genus
    assert all(part.weight > 0 for part in parts)
    return parts, r


@pytest.mark.slow
@given(curves.divisors(whole=False))
def test_weights_sum_to_the_formula(D):
    for divisor in (D, cc.canonical_divisor(D.graph) + D):
        if cc.is_winnable(divisor):
            check_weights(divisor)


def test_the_canonical_weight_of_every_small_multigraph():
    for graph in samples.multigraphs(4, 5):
        if graph.genus:
            weights = (part.weight for part in cc.weierstrass_locus(graph))
            assert sum(weights) == graph.genus**2 - 1


def test_the_locus_is_where_one_more_chip_can_be_taken():
    random, has_segments = Random(0), False
    for _ in range(15):
        curve = curves.random_curve(random, 4, random.randint(1, 3), 2)
        D = curves.random_chips(curve, random, random.randint(1, 4))
        parts, r = check_weights(D)
        places = [
            curve.point(e, x * k / 12) for e, (*_, x) in enumerate(curve.edges) for k in range(13)
        ]
        for p in places + [p for part in parts for p in part.points]:
            is_special = cc.is_winnable(D - cc.MetricDivisor(curve, {p: r + 1}))
            assert sum(p in part for part in parts) == is_special
        for part in parts:
            has_segments |= bool(part.segments)
            if not part.segments:
                (p,) = part.points
                assert part.weight == cc.q_reduce(D, p)[p] - r
    assert has_segments


def test_a_circle_has_its_torsion_points():
    circle = cc.MetricGraph([(0, 0, 1)])
    parts = cc.weierstrass_locus(cc.MetricDivisor(circle, {0: 5}))
    expected = [((circle.point(0, Fraction(k, 5)),), 1) for k in range(5)]
    assert [(part.points, part.weight) for part in parts] == expected


def test_a_bridge_lies_in_the_locus():
    dumbbell = cc.MetricGraph([(0, 0, 2), (1, 1, 4), (0, 1, 7)])
    texts = ["weight 1: e2 from 0 to 7", "weight 1: e0@1", "weight 1: e1@2"]
    assert list(map(str, cc.weierstrass_locus(dumbbell))) == texts


def test_an_unwinnable_divisor_is_refused():
    with pytest.raises(cc.InputError, match="rank -1"):
        cc.weierstrass_locus(cc.families.path(3))
