"""Upper bounds: every construction has its rank, and they reach the published gonalities."""

import json
import math
from itertools import combinations, islice
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cocycle as cc
from cocycle import families
from cocycle.cli.run import run
from cocycle.gonalities.witnesses import portfolio, scripts, separators
from cocycle.ranks.determining import annealed_separator
from tests import naive, samples
from tests.gonalities.helpers import by_table, finder_of, numbered, renumbered


def naive_divisor(graph, script):
    edges = naive.pairs(graph)
    return [
        max(-chips, 0) + all(script[u] == script[w] for u, w in edges if v in (u, w))
        for v, chips in enumerate(naive.fire(graph, [0] * len(script), script))
    ]


@pytest.mark.bounds
@given(samples.graphs(vertices=6, genus=5, smallest=2), st.data())
def test_the_divisor_of_any_script_has_positive_rank(graph, data):
    script = np.array(data.draw(samples.vectors(graph, -1, 1)))
    better = scripts.annealed(graph._skeleton, script, 5, 1)
    assert sum(naive_divisor(graph, better)) <= sum(naive_divisor(graph, script))
    for f in (script, better):
        chips = scripts.divisor_of_script(graph._skeleton, f).tolist()
        assert chips == naive_divisor(graph, f.tolist())
        assert cc.rank_at_least(cc.Divisor(graph, chips), 1)


@pytest.mark.bounds
def test_every_separator_leaves_trees_and_has_positive_rank():
    random = Random(0)
    for graph in samples.multigraphs(5, 7)[1:]:
        n, whole = len(graph.vertices), nx.MultiGraph(graph.edges)
        piles, ones = np.array([random.randint(1, 3) for _ in range(n)]), np.ones(n, dtype=np.int64)
        sites = annealed_separator(graph._skeleton, ones > 0, piles, ones, 3, random.randrange(99))
        for part in nx.connected_components(whole.subgraph(np.flatnonzero(~sites).tolist())):
            assert nx.is_tree(whole.subgraph(part))
            assert all(nx.cut_size(whole, [v], part) <= piles[v] for v in np.flatnonzero(sites))
        for chips in (piles * sites, *separators.greedy_separators(graph._skeleton)):
            assert cc.rank_at_least(cc.Divisor(graph, chips), 1)


@pytest.mark.slow
@pytest.mark.parametrize("r", [1, 2, 3])
def test_no_witness_beats_the_table(r, tune):
    tune(most_sweeps=20)
    graphs = [g for g in samples.multigraphs(5, 8)[::5] if g.genus > r and len(g.vertices) > 1]
    reached = 0
    for graph in graphs:
        finder = finder_of(graph)
        results = islice(finder.witnesses(r), 25)
        found = {finder.lift(x.witness) for x in results if x.witness is not None}
        assert all(D.is_effective and cc.rank_at_least(D, r) for D in found)
        least = min(D.degree for D in found)
        assert least >= by_table(graph, r)
        reached += least == by_table(graph, r)
    assert reached > 0.75 * len(graphs) > 20


def wheel_gonality(rim):
    """By Dean, Everett and Morrison."""
    side = math.ceil(math.sqrt(rim))
    return side - 1 + math.ceil(rim / side)


@pytest.mark.parametrize(
    ("graph", "least"),
    [
        *((families.wheel(rim), wheel_gonality(rim)) for rim in (49, 100, 200)),
        (families.grid(2, 600), 2),
        (families.grid(20, 21), 20),
        (families.torus(10, 12), 20),
        (families.hypercube(7), 64),
        (numbered(nx.kneser_graph(10, 3)), 120 - 36),
    ],
    ids=repr,
)
def test_constructions_reach_renumbered_families(graph, least):
    candidates = portfolio._candidates(renumbered(graph, Random(1))._skeleton, Random(0))
    assert any(lead.witness.sum() == least for lead in islice(candidates, 30))


def test_a_multiple_is_thinned():
    leads = finder_of(families.complete(12)).witnesses(6)
    assert min(x.witness.sum() for x in islice(leads, 40) if x.witness is not None) == 3 * 12 - 3


def test_a_given_witness_is_checked_and_used():
    graph = families.petersen()
    best = cc.gonality_witness(graph).fire(0).fire(1)
    assert not best.is_effective
    assert cc.is_equivalent(cc.gonality_witness(graph, witness=best), best)
    assert cc.gonality(graph, witness=cc.canonical_divisor(graph)) == 4
    assert cc.gonality(graph, subdivision=2, witness=best) == 4
    with pytest.raises(cc.InputError, match="does not have rank 2"):
        cc.gonality(graph, 2, witness=best)
    with pytest.raises(cc.GraphMismatchError):
        cc.gonality(families.cycle(10), witness=best)
    with pytest.raises(cc.InputError, match="Divisor"):
        cc.gonality(graph, witness=[1] * 10)


def test_a_given_lower_bound_is_assumed_and_said_to_be(tmp_path, capsys):
    graph, path = families.torus(4, 4), tmp_path / "state.json"
    certificate = cc.certify_gonality(graph, lower_bound=8, checkpoint=path)
    assert cc.verify(certificate).claimed == ("gon_1 >= 8 is assumed",)
    with pytest.raises(cc.CertificateError, match="is assumed"):
        cc.verify(certificate, complete=True)
    assert json.loads(path.read_text())["lower"] < 8
    for options in ({"lower_bound": 7}, {"lower_bound": 8, "proof": "full"}):
        assert cc.verify(cc.certify_gonality(graph, **options)).proved[0] == "gon_1 = 8"
    with pytest.raises(cc.InputError, match="the lower bound 9 is false"):
        cc.gonality(graph, witness=cc.gonality_witness(graph), lower_bound=9)
    line = f"gonality hypercube:3 --witness 1,1,1,1,0,0,0,0 --lower-bound 4 --certificate {path}2"
    assert run(line.split()) == run(["verify", f"{path}2"]) == 0
    printed = capsys.readouterr().out
    assert "assuming that it is at least 4" in printed
    assert "not proved: gon_1 >= 4 is assumed" in printed
    assert run(["gonality", "petersen", "--witness", "K", "--degree", "3"]) == 2


def naive_multiplicity_free(graph, r):
    n = len(graph.vertices)
    for size in range(n + 1):
        for chosen in combinations(range(n), size):
            if cc.rank_at_least(cc.Divisor(graph, dict.fromkeys(chosen, 1)), r):
                return size
    return None


@pytest.mark.slow
@pytest.mark.parametrize("route", ["bare", "beside"])
def test_multiplicity_free_gonality_by_the_definition(route, request):
    request.getfixturevalue(f"{route}_search")
    atlas = [cc.Graph(g) for g in nx.graph_atlas_g()[53::9] if nx.is_connected(g)]
    above = 0
    for graph in [*samples.multigraphs(5, 7), *atlas][:: 1 if route == "bare" else 6]:
        for r in (0, 1, 2):
            if (least := naive_multiplicity_free(graph, r)) is None:
                with pytest.raises(cc.InputError, match="no multiplicity-free divisor has rank 2"):
                    cc.gonality(graph, r, multiplicity_free=True)
                continue
            witness = cc.gonality_witness(graph, r, multiplicity_free=True)
            assert (witness.degree, set(witness.values) - {0, 1}) == (least, set())
            assert cc.rank_at_least(witness, r)
            above += least > by_table(graph, r)
    assert above > 5


@pytest.mark.slow
def test_multiplicity_free_gonality_of_wheels_and_by_command(capsys):
    for rim in (9, 12, 15):
        expected = naive_multiplicity_free(families.wheel(rim), 1) if rim < 15 else 9
        assert cc.gonality(families.wheel(rim), multiplicity_free=True) == expected
    with pytest.raises(cc.InputError, match="not multiplicity-free"):
        cc.gonality(g := families.cycle(3), multiplicity_free=True, witness=cc.Divisor(g, {0: 2}))
    assert run(["gonality", "wheel:12", "--multiplicity-free"]) == 0
    assert capsys.readouterr().out.startswith("multiplicity-free gonality 7\nwitness")
    assert run(["gonality", "wheel:12", "--multiplicity-free", "--all"]) == 2
