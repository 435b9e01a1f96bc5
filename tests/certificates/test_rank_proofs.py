"""Lower bounds on rank that the checker proves by following the search."""

import copy
from collections import Counter
from random import Random

import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from cocycle.search.tuning import tuned
from tests import naive, samples
from tests.certificates.test_checker import changes, is_refused, places, replaced


@pytest.fixture(autouse=True, scope="module")
def _no_small_trees():
    with tuned(small_proofs=0, symmetry_after=0, quick_steps=0, fewest_sweeps=0):
        yield


@pytest.mark.slow
@given(samples.divisors(-1, 3, vertices=6, genus=7))
def test_ranks_by_the_definition(D):
    certificate = cc.certify_rank(D, proof="full")
    assert certificate.to_dict()["version"] == (
        1 if "tree" in certificate.to_dict()["lower"] else 2
    )
    verdict = cc.verify(certificate, complete=True)
    assert verdict.proved[-1] == f"r(D) = {naive.rank(D.graph, D.values)}"


@pytest.mark.slow
def test_known_ranks():
    for case in samples.cases("rank", "rank", "pitfalls"):
        certificate = cc.certify_rank(samples.divisor_of(case), proof="full")
        assert cc.verify(certificate, complete=True).proved[-1] == f"r(D) = {case['expect']}"


def test_symmetry_and_sites_shorten_a_proof():
    graph = families.torus(5, 5)
    document = cc.certify_rank(cc.parse_divisor(graph, "V"), proof="full").to_dict()
    found = document["lower"]["search"]
    assert found["automorphisms"]
    plain = copy.deepcopy(document)
    plain["lower"]["search"]["symmetries"] = []
    short, long = (int(cc.verify(x).proved[1].split()[-4]) for x in (document, plain))
    assert 2 * short < long

    fine = families.complete(5).subdivide(3)
    document = cc.certify_rank(cc.Divisor(fine, dict.fromkeys(range(5), 1)), proof="full").to_dict()
    assert len(document["lower"]["search"]["sites"]) <= 5


def at_least(graph, chips, rank, **search):
    """A claim that the divisor has this rank, with the plainest search unless told otherwise."""
    n, edges = len(graph.vertices), list(map(list, graph.edges))
    plain = {
        "contraction": None,
        "start": {"script": [0] * n, "result": list(chips)},
        "sites": list(range(n)),
        "automorphisms": [],
        "symmetries": [],
    }
    witness = {"dual": False, "search": plain | search}
    return {
        "format": "cocycle-certificate",
        "version": 1,
        "kind": "existence",
        "graph": {"vertices": list(range(n)), "edges": edges},
        "degree": sum(chips),
        "rank": rank,
        "exists": True,
        "evidence": {"divisor": list(chips), "witness": witness},
        "steps": [],
    }


@pytest.mark.long
def test_no_choice_of_sites_or_symmetries_proves_a_false_rank():
    random, outcomes = Random(0), Counter()
    for graph in samples.multigraphs(4, 8):
        n = len(graph.vertices)
        for chips in naive.effective_divisors(n, min(graph.genus - 1, 4)):
            truth = naive.rank(graph, chips)
            assert not is_refused(at_least(graph, chips, truth))
            for _ in range(3):
                taken = [[random.randrange(n), 1]] * random.randint(0, 1)
                shortcuts = random.choice(
                    [
                        {"sites": sorted(random.sample(range(n), random.randint(1, n)))},
                        {
                            "automorphisms": [random.sample(range(n), n)],
                            "symmetries": [[taken, [0]]],
                        },
                    ]
                )
                assert is_refused(at_least(graph, chips, truth + 1, **shortcuts))
                outcomes[is_refused(at_least(graph, chips, truth, **shortcuts))] += 1
    assert min(outcomes[True], outcomes[False]) > 500


@pytest.mark.parametrize(
    ("search", "complaint"),
    [
        ({"sites": [0]}, "not shown to determine ranks"),
        ({"automorphisms": [[1, 2, 3, 0]], "symmetries": [[[], [0]]]}, "moves the class"),
        ({"automorphisms": [[0, 2, 1, 3]], "symmetries": [[[[1, 1]], [0]]]}, "moves the chips"),
        ({"contraction": [0, 0, 1, 2]}, "not a bridge"),
        ({}, "cannot be paid"),
    ],
)
def test_each_shortcut_is_checked(search, complaint):
    with pytest.raises(cc.CertificateError, match=complaint):
        cc.verify(at_least(families.complete(4), [2, 0, 0, 0], 1, **search))


def test_a_multiple_of_a_witness_has_that_multiple_of_its_rank():
    document = cc.certify_gonality(families.grid(2, 20), 8).to_dict()
    assert document["witness"]["times"] == 8
    assert "8 times a divisor of rank at least 1" in str(cc.verify(document, complete=True))
    for path in places(document["witness"], ("witness",)):
        if len(path) <= 3:
            assert all(map(is_refused, replaced(document, path, changes))), path
