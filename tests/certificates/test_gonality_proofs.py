import copy
import json
from collections import Counter
from functools import cache
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from cocycle.certificates.kinds.fire import Records
from cocycle.core.arrays.symmetry import twin_classes
from cocycle.gonalities.cuts import problem as passes
from cocycle.gonalities.cuts import proving
from cocycle.search.listing import Listing
from cocycle.search.resources import Resources
from tests import naive, samples
from tests.certificates import steps
from tests.certificates.test_checker import changes, is_refused, places, replaced

FROZEN = {
    name: sample
    for file in ("search-certificates.json", "orbit-certificates.json", "metric-certificates.json")
    for name, sample in json.loads((samples.FROZEN / file).read_text()).items()
}


def naive_gonality(graph, r):
    n, degree = len(graph.vertices), r
    while all(naive.rank(graph, chips) < r for chips in naive.effective_divisors(n, degree)):
        degree += 1
    return degree


@pytest.fixture
def symmetric(tune):
    tune(symmetry_after=0)


@pytest.fixture
def proof(symmetric):
    """That the 4×4 torus has no divisor of degree 7 and rank 1; and its records."""
    graph = families.torus(4, 4)
    document = cc.certify_existence(graph, 7, 1, proof="full", threads=1).to_dict()
    return document, records_of(graph, document)


def records_of(graph, document):
    cuts = document["evidence"]["cuts"]
    asked = cuts["root"], document["degree"], document["rank"], cuts["automorphisms"]
    return list(steps.records(document["steps"], steps.question(graph, *asked)))


@pytest.fixture
def cut_off(tune):
    """Every fire is cut off after three steps."""
    tune(overtime=2, slices=0)


def with_records(document, records):
    return document | {"steps": [steps.packed(x for numbers in records for x in numbers)]}


@pytest.mark.long
def test_known_gonalities_are_proved():
    for case in samples.cases("proved_gonality", "proofs"):
        if case["n"] <= 24:
            certificate = cc.certify_gonality(samples.graph_of(case), case["r"], proof="full")
            verdict = cc.verify(certificate, complete=True)
            assert verdict.proved[0] == f"gon_{case['r']} = {case['expect']}"


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["full", "auto"])
def test_every_small_multigraph(kind, symmetric):
    for graph in samples.multigraphs(5, 7):
        for r in range(3):
            verdict = cc.verify(cc.certify_gonality(graph, r, proof=kind), complete=True)
            assert verdict.proved[0] == f"gon_{r} = {cc.gonality(graph, r)}"


@pytest.mark.slow
@pytest.mark.bounds
@given(samples.graphs(vertices=5, genus=8))
def test_existence_by_the_definition(graph):
    for rank in (-1, 0, 1, 2):
        least = naive_gonality(graph, rank) if rank >= 0 else -9
        for degree in range(-1, graph.genus + 4):
            certificate = cc.certify_existence(graph, degree, rank, proof="full")
            assert certificate.to_dict()["exists"] == (degree >= least)
            assert cc.verify(certificate).is_complete


def test_which_proof_is_chosen(tune):
    def reason(name, r=1, **options):
        verdict = cc.verify(cc.certify_gonality(families.named(name), r, **options))
        return (verdict.claimed or verdict.proved[1:])[0]

    assert reason("grid:5,5").endswith("a scramble of order 5")
    assert reason("grid:5,5", proof="full").endswith("steps of the cut search")
    assert reason("grid:5,5", proof="short").endswith("rests on the search")
    assert reason("cycle:5", proof="short").endswith("as that degree is negative")
    assert reason("complete:5", 2).endswith("a scramble of order 4")
    assert reason("icosahedron").endswith("steps of the cut search")  # 8 is its scramble number
    tune(small_proofs=0)
    assert reason("icosahedron").endswith("rests on the search")


def test_records_may_come_in_any_order_but_none_may_be_dropped(proof):
    document, records = proof
    numbers = [record[1] for record in records]
    assert len(numbers) > 20
    assert not is_refused(with_records(document, numbers[::-1]))
    for base, _, _ in records:
        with pytest.raises(cc.CertificateError, match="is needed, but has no record"):
            cc.verify(with_records(document, [r[1] for r in records if r[0] != base]))


def test_a_dropped_branch_is_refused(proof):
    document, records = proof
    tried = 0
    for k, (_, numbers, rules) in enumerate(records):
        for place, rule in enumerate(rules):
            if rule == "_child" and numbers[place]:  # call the child not reduced
                forged = [record[1] for record in records]
                forged[k] = [*numbers[:place], 0, *numbers[place + 1 :]]
                with pytest.raises(cc.CertificateError, match="although it is reduced"):
                    cc.verify(with_records(document, forged))
                tried += 1
    assert tried > 20
    k, place = next((k, r[2].index("_fork")) for k, r in enumerate(records) if "_fork" in r[2])
    forged = [r[1][: place + 1] if j == k else r[1] for j, r in enumerate(records)]
    assert is_refused(with_records(document, forged))  # neither side of a fork is given


def follow(graph, degree, numbers):
    return list(Records(steps.question(graph, 0, degree, 1), iter(numbers)).record()[1])


@pytest.mark.parametrize(
    ("paths", "complaint"),
    [
        ([1, 0, 1, 1, 0, 1], "is used up"),
        ([1, 0, 1, 2, 0, 4, 2], "does not start at the fire"),
        ([1, 0, 5], "is not there"),
        ([1, 1, 2], "does not end at a held vertex"),
        ([1, 0, 1, 0], "too few"),
    ],
)
def test_a_forged_path_is_refused(paths, complaint):
    graph = cc.Graph(
        [(0, 1), (0, 2), (0, 3), (0, 4), (2, 4), (1, 3), (1, 3), (3, 5), (5, 4)], range(6)
    )
    head = [1, 0, 1, 0, 3, *[0] * 6, 1]  # the base (0), nothing taken, target 3, no script
    with pytest.raises(cc.CertificateError, match=complaint):
        follow(graph, 4, head + paths)


@pytest.mark.parametrize(
    ("rest", "complaint"),
    [
        ([0, 2, 0, 1, 0, 0], "leaves a debt"),
        ([0, 0, 0, 0, 0, 0], "a chip on its target"),
        ([1, 0, 1, 2, 0, 0, 0, 0], "too many chips are taken"),
        ([0, 1, 0, 0, 0, 0], "not shown to fall short"),  # a firing is left out
    ],
)
def test_a_forged_script_is_refused(rest, complaint):
    with pytest.raises(cc.CertificateError, match=complaint):
        follow(families.cycle(4), 2, [1, 0, 2, *rest])


def test_two_bases_cannot_justify_each_other():
    # On a 4-cycle the fire from 2 stops at no cost, so each base comes back as its own child.
    # Automorphism 2, the reflection, would turn that child into the other base.
    for chips in ([1, 2, 1], [1, 1, 2]):
        record = [1, 2, 4, 0, *chips, 0, 2, 0, 0, 0, 0, 1, 1]
        with pytest.raises(cc.CertificateError, match="no higher degree"):
            follow(families.cycle(4), 5, record)


def test_a_forged_automorphism_is_refused(proof):
    document, _ = proof
    group, root = (document["evidence"]["cuts"][key] for key in ("automorphisms", "root"))
    assert len(group) == 24
    honest = group[1].copy()
    others = [v for v in range(16) if v != root]
    group[1][others[0]], group[1][others[1]] = honest[others[1]], honest[others[0]]
    with pytest.raises(cc.CertificateError, match="not an automorphism"):
        cc.verify(document)
    group[1] = [(v + 4) % 16 for v in range(16)]
    with pytest.raises(cc.CertificateError, match="moves the root"):
        cc.verify(document)
    group[:] = [list(range(16))] * 24
    assert is_refused(document)


@pytest.mark.parametrize("kind", ["full", "auto"])
@pytest.mark.parametrize(("name", "r"), [("petersen", 1), ("petersen", 2), ("grid:4,4", 1)])
def test_one_more_than_the_truth_is_refused(name, r, kind):
    graph = families.named(name)
    least = cc.gonality(graph, r)
    document = cc.certify_existence(graph, least - 1, r, proof=kind).to_dict()
    assert is_refused(document | {"degree": least})
    document = cc.certify_gonality(graph, r, proof=kind).to_dict()
    more = cc.certify_existence(graph, least + 1, r).to_dict()["evidence"]
    assert not is_refused(
        document | more | {"gonality": least + 1, "absence": "search", "steps": []}
    )
    assert is_refused(document | more | {"gonality": least + 1})


def test_a_fire_that_is_cut_off_goes_on_in_other_chunks(cut_off, symmetric):
    graph = families.torus(4, 4)
    document = cc.certify_existence(graph, 7, 1, proof="full", threads=1).to_dict()
    records = records_of(graph, document)
    assert max(record[2].count("_child") for record in records) <= 4
    chunks = [steps.packed(record[1]) for record in records]
    assert not is_refused(document | {"steps": chunks})
    # Some fires go out by themselves, and so are not needed.
    needed = [k for k, r in enumerate(records) if r[0].moved and r[2][-1] != "record"]
    assert len(needed) > 30
    for k in needed[::4]:
        with pytest.raises(cc.CertificateError, match="is needed, but has no record"):
            cc.verify(document | {"steps": chunks[:k] + chunks[k + 1 :]}, threads=1)


def test_a_fire_cannot_justify_itself(cut_off):
    graph = families.torus(4, 4)
    document = cc.certify_existence(graph, 7, 1, proof="full", threads=1).to_dict()
    _, numbers, rules = next(
        r for r in records_of(graph, document) if r[0].moved and "_fork" in r[2]
    )
    head = [x for x, rule in zip(numbers, rules, strict=True) if rule in ("record", "divisor")]
    with pytest.raises(cc.CertificateError, match="before it has decided anything"):
        cc.verify(document | {"steps": [*document["steps"], steps.packed(head)]}, threads=1)


def test_a_forged_orbit_is_refused(proof):
    document, records = proof
    k, place = next(
        (k, place)
        for k, (_, numbers, rules) in enumerate(records)
        for place in range(1, len(rules))
        if rules[place - 1] == rules[place] == "_fork" and numbers[place] > 1
    )
    complaints = Counter()
    for choice in range(2, 27):
        forged = [list(record[1]) for record in records]
        forged[k][place] = choice
        try:
            cc.verify(with_records(document, forged))
        except cc.CertificateError as error:
            complaints[str(error)] += 1
    assert complaints["an automorphism moves a fire"] >= 12
    assert complaints["the steps name an automorphism that is not listed"] == 1


def test_twins_are_those_that_can_be_swapped():
    for graph in samples.multigraphs(5, 6):
        n, edges = len(graph.vertices), Counter(map(frozenset, graph.edges))
        swapped = {
            (u, v)
            for u, v in combinations(range(n), 2)
            if edges == Counter(frozenset({u: v, v: u}.get(w, w) for w in e) for e in graph.edges)
        }
        lowest = twin_classes(graph._skeleton)
        assert {(u, v) for u, v in combinations(range(n), 2) if lowest[u] == lowest[v]} == swapped
        classes = steps.question(graph, 0, 1, 1).twins
        assert {p for c in classes for p in combinations(c, 2)} == {p for p in swapped if p[0]}


def all_records(graph, degree, rank):
    """Of a pass that goes on past the solutions that it finds."""
    search = passes.CutSearch(graph._skeleton, passes.row_for(graph._skeleton, degree), 10**6)
    attempt = proving.ProvingProblem(search, degree, rank)
    assert list(Listing(attempt, Resources()))
    question = steps.question(graph, search.root, degree, rank, search.images.tolist())
    return question, list(steps.records(attempt.chunks(), question))


def holds(graph, root, case, chips):
    """Whether a solution belongs to a case, as docs/proofs/checker.md defines that."""
    base, moved, held, free = case
    if any(c < b for c, b in zip(chips, base, strict=True)):
        return False
    vertices = range(len(chips))
    return moved is None or any(
        any(v == root or moved[v] > base[v] for v in inside)
        and nx.is_connected(nx.MultiGraph(graph.edges).subgraph(inside))
        and all(
            sum(v in edge and not inside.issuperset(edge) for edge in graph.edges)
            <= moved[v] + chips[v] - base[v]
            for v in inside
        )
        for mask in range(1 << len(chips))
        if mask & ~free == held and (inside := {v for v in vertices if mask >> v & 1})
    )


@pytest.mark.slow
@pytest.mark.parametrize("is_cut_off", [False, True])
def test_no_mutant_of_a_record_loses_a_solution(is_cut_off, symmetric, request):
    """The claim of docs/proofs/checker.md, against the definitions of rank and reduction."""
    if is_cut_off:
        request.getfixturevalue("cut_off")
    random, outcomes = Random(0), Counter()
    graphs = [families.named(name) for name in ("complete:5", "wheel:5", "octahedron", "cube")]
    for _ in range(14):
        n = random.randint(5, 7)
        edges = [(v, (v + 1) % n) for v in range(n)]
        edges += [random.sample(range(n), 2) for _ in range(random.randint(3, 7))]
        graphs.append(cc.Graph(edges, range(n)))
    for graph in graphs:
        n = len(graph.vertices)
        degree = cc.gonality(graph, rank := random.choice([1, 1, 2]) if n < 8 else 1)
        question, records = all_records(graph, degree, rank)
        solutions = [
            chips
            for chips in naive.effective_divisors(n, degree)
            if naive.is_reduced(graph, chips, question.root) and naive.rank(graph, chips) >= rank
        ]

        @cache
        def is_inhabited(*case, graph=graph, root=question.root, solutions=solutions):
            return any(holds(graph, root, case, chips) for chips in solutions)

        def inhabited(case):
            return is_inhabited(tuple(case.base), case.moved and tuple(case.moved), *case[2:])

        for honest, numbers, _ in records:
            for trial in range(100 if inhabited(honest) else 0):
                stream = iter(steps.mutant(numbers, random, n) if trial else numbers)
                try:
                    case, needed = Records(question, stream).record()
                    needed = list(needed)
                except cc.CertificateError:
                    outcomes["refused"] += 1
                    continue
                if inhabited(case):
                    assert any(map(inhabited, needed))
                    outcomes["kept"] += 1
    assert min(outcomes["kept"], outcomes["refused"]) > 500


@pytest.mark.slow
def test_no_mutant_of_a_proof_proves_a_false_bound():
    random, outcomes = Random(1), Counter()
    for _ in range(30):
        n = random.randint(4, 6)
        edges = [[v, (v + 1) % n] for v in range(n)]
        edges += [random.sample(range(n), 2) for _ in range(random.randint(4, 7))]
        graph = cc.Graph(edges, range(n))
        degree = cc.gonality(graph) - 1
        honest = cc.certify_existence(graph, degree, 1, proof=random.choice(["full", "auto"]))
        for _ in range(20):
            document = copy.deepcopy(honest.to_dict())
            document["degree"] += random.random() < 0.3
            changed = document["graph"]["edges"]
            changed[random.randrange(n, len(changed))] = random.sample(range(n), 2)
            if document["steps"] and random.random() < 0.3:
                numbers = steps.unpacked_numbers(document["steps"][0])
                document["steps"][0] = steps.packed(steps.mutant(numbers, random, n))
            is_true = naive_gonality(cc.Graph(changed, range(n)), 1) > document["degree"]
            outcomes[is_true, is_refused(document)] += 1
    assert not outcomes[False, False]
    assert min(outcomes[False, True], outcomes[True, False]) > 50


@pytest.mark.slow
@pytest.mark.parametrize("name", FROZEN)
def test_frozen_certificates_verify_and_every_field_is_checked(name):
    document = FROZEN[name]["certificate"]
    assert cc.verify(document, complete=True).proved[0].startswith(FROZEN[name]["proves"])
    assert cc.Certificate.from_json(json.dumps(document)).to_dict() == document
    for path in places(document):
        assert any(map(is_refused, replaced(document, path, changes))), path


@pytest.mark.slow
def test_junk_in_any_field_raises_only_our_error():
    random = Random(0)
    junk = [
        "9" * 5000,
        None,
        True,
        -1,
        10**30,
        1.5,
        "",
        "x",
        "AAAA",
        [],
        [[]],
        [None, None],
        {},
        [[0, 1]],
    ]
    refused = 0
    for document in (sample["certificate"] for sample in FROZEN.values()):
        for path in places(document):
            forged = replaced(document, path, lambda _: random.sample(junk, 2))
            refused += sum(map(is_refused, forged))
    assert refused > 1000


@pytest.mark.parametrize("name", FROZEN)
def test_huge_claims_raise_only_our_error(name):
    document = FROZEN[name]["certificate"]
    for key in {"r", "rank", "gonality"}.intersection(document):
        assert is_refused(document | {key: "9" * 5000})
