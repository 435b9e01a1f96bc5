from random import Random

import pytest

import cocycle as cc
from cocycle import families
from cocycle.runtime import stopwatch
from tests.metric import curves

unit = cc.MetricGraph.from_graph
K4 = families.random_lengths(families.complete(4))


def test_the_tricycle_loses_a_chip_as_a_metric_graph():
    graph = families.tricycle()
    assert (cc.gonality(graph), cc.gonality(unit(graph))) == (6, 5)
    witness = cc.gonality_witness(unit(graph))
    assert cc.rank(witness) == 1
    assert any(isinstance(point, cc.EdgePoint) for point in witness.support)


@pytest.mark.slow
@pytest.mark.parametrize("has_head_start", [False, True])
def test_all_questions_agree_with_the_loci(has_head_start, tune):
    if has_head_start:
        tune(head_start_from=0, head_start=1 / 30)
    random = Random(has_head_start)
    for _ in range(25):
        genus = random.randint(0, 6)
        curve = curves.random_curve(random, 8, genus, random.choice([1, 2, 1000]))
        sequence = cc.gonality_sequence(curve)
        for r, degree in enumerate(sequence, 1):
            witness, found = cc.gonality_witness(curve, r), cc.find_divisor(curve, degree + 1, r)
            assert (witness.degree, found.degree, witness.is_effective) == (
                degree,
                degree + 1,
                True,
            )
            assert (cc.rank(witness), cc.rank_at_least(found, r)) == (r, True)
            assert cc.find_divisor(curve, degree - 1, r) is None
            assert not cc.brill_noether_locus(curve, degree - 1, r).cells
        indices = (d - 2 * r for r, d in enumerate(sequence, 1) if d < genus)
        assert cc.clifford_index(curve) == min(indices, default=None)


def test_the_gonality_is_reached_on_a_subdivision_and_beaten_on_none():
    random = Random(2)
    for _ in range(20):
        curve = curves.random_curve(random, 6, random.randint(3, 6), 2)
        gonalities = [cc.gonality(curves.unit_graph(curve), subdivision=k) for k in (1, 2)]
        assert cc.gonality(curve) == min(gonalities)


def test_structure_settles_what_no_search_could():
    assert cc.gonality(families.random_lengths(families.complete_multipartite(12, 25))) == 12
    assert cc.gonality(unit(families.grid(6, 7))) == 6


def test_what_the_caller_knows():
    known = cc.MetricDivisor(K4, [1, 1, 1, 0])
    assert cc.gonality_witness(K4, witness=known, lower_bound=3).degree == 3
    for options, words in [
        ({"witness": cc.MetricDivisor(K4, [1, 1, 0, 0])}, "does not have rank 1"),
        ({"witness": cc.MetricDivisor(families.generic_chain(1))}, "different metric graphs"),
        ({"lower_bound": 4}, "the lower bound 4 is false"),
        ({"subdivision": 2}, "no subdivision"),
        ({"multiplicity_free": True}, "needs a finite graph"),
    ]:
        with pytest.raises(cc.InputError, match=words):
            cc.gonality(K4, **options)


def test_a_time_limit_gives_bounds_and_a_witness(monkeypatch):
    curve = families.random_lengths(families.random_regular(3, 28))
    seconds, reports = iter(range(10**9)), []
    monkeypatch.setattr(stopwatch, "now", lambda: next(seconds))
    with pytest.raises(cc.TimeLimitError) as stopped:
        cc.gonality(curve, time_limit=60, threads=1, progress=reports.append)
    assert 2 < stopped.value.lower < stopped.value.upper == stopped.value.witness.degree
    assert cc.rank_at_least(stopped.value.witness, 1)
    assert reports[-1].steps > 0


@pytest.mark.parametrize(
    ("curve", "r", "options", "words"),
    [
        (K4, 1, {}, "by a scramble of order 3"),
        (K4, 1, {"proof": "full", "lower_bound": 3}, "by a scramble of order 3"),
        (K4, 1, {"proof": "short"}, "not proved: gon_1 >= 3 rests on the search"),
        (K4, 1, {"proof": "short", "lower_bound": 3}, "not proved: gon_1 >= 3 is assumed"),
        (K4, 2, {}, "by Clifford's theorem"),
        (K4, 0, {}, "as that degree is negative"),
        (cc.MetricGraph([*K4.edges, (0, 0, 1), (1, 4, 1)]), 1, {}, "by a scramble of order 3"),
        (families.generic_chain(5), 1, {}, "not proved: gon_1 >= 4 rests on the search"),
        (families.generic_chain(5), 1, {"proof": "full"}, "gon_1 >= 4 rests on the search"),
        (families.generic_chain(5), 2, {}, "gon_2 <= 6"),
    ],
)
def test_a_verdict_says_what_the_lower_bound_rests_on(curve, r, options, words):
    verdict = cc.verify(cc.certify_gonality(curve, r, **options), graph=curve)
    assert words in str(verdict)
    assert "on a metric graph" in verdict.subject
    assert verdict.is_complete == ("by " in words or "negative" in words)


def test_existence_is_certified():
    for degree, rank, exists in (
        (3, 1, True),
        (2, 1, False),
        (4, 2, True),
        (9, 6, True),
        (0, -1, True),
    ):
        certificate = cc.certify_existence(K4, degree, rank)
        assert certificate.to_dict()["exists"] is exists
        cc.verify(certificate, complete=True)


def test_a_finite_proof_says_nothing_of_the_metric_graph():
    graph = families.tricycle()
    finite = cc.certify_existence(graph, 5, 1, proof="full").to_dict()
    cc.verify(finite, complete=True)
    finite["graph"]["lengths"] = [1] * len(graph.edges)
    with pytest.raises(cc.CertificateError, match="nothing about a metric graph"):
        cc.verify(finite | {"version": 3})
