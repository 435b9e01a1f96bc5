import pickle
from collections import Counter
from random import Random

import numpy as np
import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from cocycle.ranks.determining import determining_vertices
from cocycle.runtime import clock
from tests import naive, samples


@pytest.fixture(params=["default", "prepared", "symmetric", "lists", "whole"])
def route(request, tune):
    """Small inputs are sent down the paths that only hard ones would take."""
    if request.param != "default":
        tune(quick_steps=0, steps_alone=0 if request.param == "whole" else 5000, guesses=False)
    if request.param == "symmetric":
        tune(symmetry_after=0, fewest_sweeps=0)
    if request.param == "lists":
        tune(vectors_up_to=0)
    if request.param in ("whole", "lists"):
        tune(most_transfers=0)


@pytest.mark.slow
def test_known_ranks(route):
    for case in samples.cases("rank", "rank", "pitfalls"):
        D, expected = samples.divisor_of(case), case["expect"]
        assert cc.rank(D) == expected
        assert cc.rank_at_least(D, expected)
        assert not cc.rank_at_least(D, expected + 1)


@pytest.mark.slow
def test_hard_ranks(route):
    for case in samples.cases("rank", "hard-rank"):
        certificate = cc.certify_rank(samples.divisor_of(case), proof="short")
        assert certificate.to_dict()["rank"] == case["expect"]
        assert cc.verify(certificate).proved[0].startswith(f"r(D) <= {case['expect']}:")


@pytest.mark.slow
@pytest.mark.bounds
def test_every_class_of_every_small_multigraph(route):
    for graph in samples.multigraphs(4, 7)[::2]:
        for degree in range(2 * graph.genus):
            for chips in naive.class_representatives(graph, degree)[:12]:
                assert cc.rank(cc.Divisor(graph, chips)) == naive.rank(graph, chips)


@pytest.mark.slow
@pytest.mark.parametrize("route", ["default", "symmetric"], indirect=True)
def test_the_search_agrees_with_the_table_on_every_small_multigraph(route):
    for graph in (graph for graph in samples.multigraphs(5, 7) if graph.genus > 2):
        ranks = Counter(map(cc.rank, cc.Jacobian(graph).classes(graph.genus - 1)))
        assert ranks == cc.rank_counts(graph, graph.genus - 1)


@pytest.mark.bounds
@given(samples.divisors(-1, 3, vertices=5, genus=6))
def test_a_full_certificate_proves_the_rank(D):
    verdict = cc.verify(cc.certify_rank(D, proof="full"), complete=True)
    assert verdict.proved[-1] == f"r(D) = {naive.rank(D.graph, D.values)}"


@given(samples.divisors(-1, 2, vertices=7, genus=3))
def test_the_chosen_vertices_determine_the_rank(D):
    kept = np.flatnonzero(determining_vertices(D.graph._skeleton, D._array())).tolist()
    assert naive.rank(D.graph, D.values, kept) == naive.rank(D.graph, D.values)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    ["complete:7", "chain_of_loops:6,2,1", "chain_of_loops:8", "torus:3,4", "rook:3,3", "wheel:9"],
)
def test_shortcuts_and_symmetry_agree_with_the_plain_search(name, tune):
    graph, random = families.named(name), Random(1)
    divisors = [samples.random_divisor(graph, random, 0, 2, graph.genus - k % 3) for k in range(25)]
    divisors += [cc.Divisor(graph, {0: k}).fire(1) for k in range(graph.genus)]
    tune(quick_steps=10**12)
    expected = [cc.rank(D) for D in divisors]
    tune(quick_steps=0, symmetry_after=0)
    for D, rank in zip(divisors, expected, strict=True):
        certificate = cc.certify_rank(D, proof="short")
        assert certificate.to_dict()["rank"] == rank
        assert cc.verify(certificate).proved


@pytest.mark.parametrize("parts", [4, 5, 18, 35])  # 55, 70, 265 and 520 vertices
def test_subdividing_keeps_the_rank(parts):
    graph, random = families.petersen(), Random(parts)
    for _ in range(6):
        D = samples.random_divisor(graph, random, 0, 1, degree=random.randint(4, 7))
        fine = cc.Divisor(graph.subdivide(parts), dict(D.items()))
        assert cc.rank(fine) == naive.rank(graph, D.values)


def test_large_chips_multiplicities_and_trees():
    assert cc.rank(cc.Divisor(families.petersen(), {0: 10**40})) == 10**40 - 6
    assert cc.verify(cc.certify_rank(cc.Divisor(families.petersen(), {0: 10**5000}))).is_complete
    for edges in (126, 127, 128, 100_000):
        assert cc.rank(cc.Divisor(families.banana(edges), [edges // 3, edges // 2])) == edges // 3
    assert cc.rank(cc.Divisor(families.path(50_000), {7: 5, 40_000: -2})) == 3
    hairy = cc.Graph([*families.petersen().edges, *((v, v + 10) for v in range(200))], range(210))
    assert cc.verify(cc.certify_rank(cc.Divisor(hairy, {200: 5}))).proved[-1] == (
        f"r(D) = {naive.rank(families.petersen(), [5] + [0] * 9)}"
    )


@pytest.mark.slow
def test_a_time_limit_gives_bounds_and_never_an_answer(monkeypatch):
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    D, reports = cc.Divisor(families.random_regular(6, 120), [2] * 120), []
    with pytest.raises(cc.TimeLimitError, match="<= rank <=") as caught:
        cc.rank(D, time_limit=0.3, progress=reports.append)
    error = pickle.loads(pickle.dumps(caught.value))
    assert 0 <= error.lower < error.upper <= 120
    assert [r.lower for r in reports] == sorted(r.lower for r in reports)
    with pytest.raises(cc.TimeLimitError):
        cc.rank_at_least(D, 25, time_limit=0.05)


def test_the_bounds_on_the_way_are_true(monkeypatch):
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    for case in samples.cases("rank", "hard-rank"):
        reports = []
        cc.rank(samples.divisor_of(case), progress=reports.append)
        assert reports
        assert all(r.lower <= case["expect"] <= r.upper for r in reports)
