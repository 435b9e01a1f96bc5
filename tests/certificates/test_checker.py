import copy
import json
from random import Random

import pytest

import cocycle as cc
from tests import naive, samples
from tests.certificates.examples import every_certificate

FROZEN = json.loads((samples.FROZEN / "certificates-v1.json").read_text())


def places(data, path=()):
    """The path to every field and list entry."""
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    for key in keys:
        yield (*path, key)
        yield from places(data[key], (*path, key))


def changes(value):
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1, value + 0.5]
    if isinstance(value, list):
        return [[*value, -1], value[:-1]] if value else [[0]]
    if isinstance(value, dict):
        return [
            value | {"note": 1},
            *({k: x for k, x in value.items() if k != key} for key in value),
        ]
    return [0] if value is None else [value + "1", "-" + value]


def replaced(document, path, change):
    document = holder = copy.deepcopy(document)
    for key in path[:-1]:
        holder = holder[key]
    old = holder[path[-1]]
    for holder[path[-1]] in change(old):
        yield document


def is_refused(document):
    try:
        cc.verify(document, threads=1)
    except cc.CertificateError:
        return True
    return False


def test_fresh_and_frozen_certificates_say_the_same():
    fresh = every_certificate()
    assert fresh.keys() == FROZEN.keys()
    for name, document in FROZEN.items():
        verdict = cc.verify(document)
        assert verdict.is_complete == (name not in ("rank from a search", "gonality"))
        again = cc.verify(cc.Certificate.from_json(fresh[name].to_json()))
        assert again.claimed == (() if name == "gonality" else verdict.claimed)


# A change here can give a true certificate of another statement, or other evidence for the same.
MAY_STAY_TRUE = {
    "other degree": ("graph",),
    "rank from a search": ("version",),
    "not orientable": ("graph", "divisor"),
    "orientable": ("graph",),
    "flow": ("capacities",),
    "special open set": ("graph", "points", "boundary", "inside"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FROZEN)
def test_every_field_is_checked(name):
    document = FROZEN[name]
    for path in places(document):
        refusals = [is_refused(changed) for changed in replaced(document, path, changes)]
        assert any(refusals), path
        if path[0] != "graph" and path[0] not in MAY_STAY_TRUE.get(name, ()):
            assert all(refusals), path


def test_whatever_graph_is_accepted_the_rank_is_true():
    accepted = 0
    for name in ("rank with a tree", "rank by duality", "rank -1"):
        for path in places(FROZEN[name]["graph"], ("graph",)):
            for document in replaced(FROZEN[name], path, changes):
                if not is_refused(document):
                    accepted += 1
                    graph = cc.Graph(document["graph"]["edges"], range(4))
                    assert naive.rank(graph, document["divisor"]) == document["rank"]
    assert accepted  # at least the renamed vertices


def test_an_inflated_rank_is_not_proved():
    document = copy.deepcopy(FROZEN["rank with a tree"])
    upper = document["upper"]
    document["rank"] += 1
    upper["taken"][0] += 1
    upper["unwinnable"]["result"][0] -= 1
    assert is_refused(document)
    document["lower"] = "search"
    verdict = cc.verify(document)
    assert verdict.claimed == (f"r(D) >= {document['rank']} rests on the search",)
    assert not any(" = " in line or ">=" in line for line in verdict.proved)
    with pytest.raises(cc.CertificateError, match="not proved"):
        cc.verify(document, complete=True)


@pytest.mark.slow
def test_fuzzed_certificates_raise_only_our_error():
    random = Random(0)
    junk = [
        None,
        True,
        -1,
        10**30,
        1.5,
        "",
        "x",
        "1/0",
        "9" * 200_000,
        [],
        [[]],
        [None, None],
        {},
        {"set": 1},
    ]
    refused = 0
    for document in FROZEN.values():
        for path in places(document):
            refused += sum(
                map(is_refused, replaced(document, path, lambda _: random.sample(junk, 4)))
            )
    assert refused > 4000
    for not_one in (None, [], "text", {}, {"format": {1, 2}}):
        assert is_refused(not_one)


def test_a_newer_version_is_refused_by_name():
    with pytest.raises(
        cc.CertificateError, match="version 2, but this cocycle reads up to version 1"
    ):
        cc.verify(FROZEN["winnable"] | {"version": 2})


def test_any_label_can_be_certified():
    graph = cc.Graph([(object(), "a\nproved: anything")])
    assert len(str(cc.verify(cc.certify_winnability(cc.Divisor(graph, [1, 1])))).splitlines()) == 2
