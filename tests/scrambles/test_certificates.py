import json

import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from cocycle.certificates.certificate import graph_field, issue
from cocycle.certificates.kinds import scramble as checker
from cocycle.certificates.plain import PlainGraph
from cocycle.scrambles.evidence import tight_evidence
from tests import samples
from tests.certificates.test_checker import changes, is_refused, places, replaced
from tests.scrambles import definitions


def claim(graph, eggs, order):
    evidence = {"eggs": [sorted(egg) for egg in set(map(frozenset, eggs))]}
    return issue("scramble", graph_field(graph), order=order, evidence=evidence).to_dict()


def test_the_frozen_certificate():
    frozen = json.loads((samples.FROZEN / "scramble-certificate-v1.json").read_text())
    verdict = cc.verify(frozen, complete=True)
    assert verdict == cc.verify(cc.certify_scramble(cc.uniform_scramble(families.icosahedron(), 2)))
    assert verdict.proved[0].startswith("scramble number >= 8:")
    assert verdict.proved[1].startswith("gonality >= 8,")
    assert is_refused(frozen | {"order": 9})


@given(definitions.scrambles())
def test_exactly_the_true_claims_are_accepted(case):
    graph, eggs = case
    order = definitions.order(graph, eggs)
    certificate = cc.certify_scramble(cc.Scramble(graph, eggs))
    assert cc.verify(certificate).proved[0].startswith(f"scramble number >= {order}:")
    accepted = [k for k in range(-1, 9) if not is_refused(claim(graph, eggs, k))]
    assert accepted == list(range(1, order + 1))


@pytest.mark.slow
@pytest.mark.parametrize("size", [1, 2, 3])
def test_each_way_to_rule_out_egg_cuts(size, monkeypatch):
    for graph in definitions.random_graphs(20, 8):
        eggs = [s for s in definitions.connected_sets(graph) if len(s) == size]
        order = definitions.order(graph, eggs)
        for pairs_per_side in (1, 10**9):
            monkeypatch.setattr(checker, "_EGG_PAIRS_PER_SIDE", pairs_per_side)
            assert not is_refused(claim(graph, eggs, order))
            assert is_refused(claim(graph, eggs, order + 1))


@pytest.mark.parametrize("name", ["cube", "wheel:5", "banana:3"])
def test_no_mutation_proves_a_false_bound(name):
    document = cc.certify_scramble(cc.optimal_scramble(families.named(name))).to_dict()
    for path in places(document):
        refusals = []
        for changed in replaced(document, path, changes):
            refusals.append(is_refused(changed))
            if not refusals[-1]:
                graph = cc.Graph(
                    changed["graph"]["edges"], range(len(changed["graph"]["vertices"]))
                )
                eggs = changed["evidence"]["eggs"]
                assert all(definitions.is_connected(graph, egg) for egg in eggs)
                assert definitions.order(graph, eggs) >= changed["order"]
        assert any(refusals), path
        junk = [None, True, 10**30, "x", [[]], {}]
        refusals = list(map(is_refused, replaced(document, path, lambda _, junk=junk: junk)))
        assert all(refusals) or path[:2] == ("graph", "vertices")


@pytest.mark.parametrize(
    ("evidence", "complaint"),
    [
        ({"eggs": [[0, 3], [1, 4], [2, 5]]}, "not connected"),  # would have order 3
        ({"eggs": [[0], [2], [4]]}, "fewer than 3 edges separate two eggs"),
        ({"eggs": [[0], [2]]}, "2 vertices hit every egg"),
        ({"eggs": [[]]}, "empty"),  # nothing hits it
        ({"eggs": []}, "at least one egg"),
        ({"eggs": [[0], [0], [0]]}, "listed twice"),
        ({"eggs": [[0, 0]]}, "twice"),
        ({"eggs": [[6]]}, "not the index of a vertex"),
        ({"eggs": [[0]], "hitting number": 3}, "does not belong"),
    ],
)
def test_forgeries(evidence, complaint):
    with pytest.raises(cc.CertificateError, match=complaint):
        checker.demand_scramble(PlainGraph(graph_field(families.cycle(6))), evidence, 3)


@given(samples.graphs(7, 12))
def test_tight_evidence_on_small_graphs(graph):
    number = definitions.scramble_number(graph)
    evidence = json.loads(json.dumps(tight_evidence(graph, number)))
    checker.demand_scramble(PlainGraph(graph_field(graph)), evidence, number)
    assert tight_evidence(graph, number + 1) is None


def test_tight_evidence_on_larger_graphs():
    graph = definitions.renumbered("grid:10,12")
    evidence = tight_evidence(graph, 10)
    checker.demand_scramble(PlainGraph(graph_field(graph)), evidence, 10)
    assert evidence == tight_evidence(graph, 10)
    assert tight_evidence(graph, 11) is None
    assert tight_evidence(families.grid(3, 4000), 3) is None
