"""Lower bounds from structure and symmetry, the order of the passes, and wide graphs."""

import json
import shutil
from random import Random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from flint import fmpz_mat

import cocycle as cc
from cocycle import families
from cocycle.gonalities.cuts import tables
from cocycle.gonalities.finite import GraphFinder
from cocycle.questions.existence import exactly
from cocycle.runtime import clock
from cocycle.scrambles.spectrum import is_positive_definite, spectral_bound
from cocycle.search.ladder import Ladder
from cocycle.tables import blocks
from tests import samples
from tests.gonalities.helpers import by_table, finder_of, numbered, renumbered


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("route", ["bare", "beside"])
def test_the_search_agrees_with_the_table_on_every_small_multigraph(route, request):
    request.getfixturevalue(f"{route}_search")
    for graph in samples.multigraphs(5, 8)[:: 1 if route == "bare" else 7]:
        for r in (1, 2, 3):
            assert cc.gonality(graph, r) == by_table(graph, r)


@pytest.mark.bounds
def test_orbits_and_twins_agree_with_the_table_and_the_checker(bare_search):
    """Fires branch on orbits only with some chips to spare, so these are larger."""
    names = "complete:7 octahedron cube wheel:7 rook:3,3 petersen complete_multipartite:3,5"
    graphs = [families.named(name) for name in names.split()]
    graphs += [numbered(nx.complete_multipartite_graph(*parts)) for parts in ((2, 3, 3), (1, 1, 4))]
    graphs += [cc.Graph(families.named(name).edges * 2) for name in ("wheel:5", "cycle:7")]
    for graph in graphs:
        for r in (1, 2, 3):
            certificate = cc.certify_gonality(renumbered(graph, Random(r)), r, proof="full")
            assert cc.verify(certificate).proved[0] == f"gon_{r} = {by_table(graph, r)}"


def test_twins_make_a_complete_graph_quick():
    asked = finder_of(families.complete(20))
    assert exactly(asked, 56, 6) is None
    assert asked.resources.clock.steps < 100_000


def glued(random):
    """Small multigraphs that share vertices, as in a tree."""
    edges, n = [], 1
    for _ in range(random.randint(2, 4)):
        piece = random.choice(samples.multigraphs(4, 5)[1:])
        name = [random.randrange(n), *range(n, n := n + len(piece.vertices) - 1)]
        edges += [(name[u], name[v]) for u, v in piece.edges]
    return cc.Graph(edges, range(n))


@pytest.mark.slow
def test_blocks_agree_with_the_table():
    random = Random(0)
    for graph in [*samples.multigraphs(5, 7)[1:], *(glued(random) for _ in range(60))]:
        for r in (1, 2, 3):
            chips = blocks.least_class_by_blocks(graph._skeleton, r)
            assert chips.sum() == by_table(graph, r)
            assert cc.rank_at_least(cc.Divisor(graph, chips), r)


@pytest.mark.parametrize(("loops", "r"), [(12, 1), (8, 2), (12, 3)])
def test_a_generic_chain_is_brill_noether_general(loops, r):
    least = next(d for d in range(99) if cc.brill_noether_number(loops, r, d) >= 0)
    chain = renumbered(families.chain_of_loops(loops, 2 * loops - 2, 1), Random(0))
    assert blocks.least_class_by_blocks(chain._skeleton, r).sum() == least
    assert blocks.least_class_by_blocks(families.hypercube(4)._skeleton, r) is None


def test_the_spectral_bound_is_below_the_order_of_the_edges():
    graphs = [cc.Graph(g) for g in nx.graph_atlas_g()[::4] if len(g) > 3 and nx.is_connected(g)]
    tight = 0
    for graph in graphs + [g for g in samples.multigraphs(5, 8)[::2] if len(g.vertices) > 3]:
        bound, order = spectral_bound(graph._skeleton, 0), cc.uniform_scramble(graph, 2).order
        assert bound <= order
        tight += bound == order > 2
    assert tight > 10
    assert spectral_bound(numbered(nx.kneser_graph(11, 2))._skeleton, 0) == 55 - 10


def test_positive_definite_means_every_leading_minor_is_positive():
    random, outcomes = np.random.default_rng(0), set()
    for _ in range(300):
        half = random.integers(-2, 3, (4, random.integers(2, 6)))
        matrix = half @ half.T - random.integers(2) * np.eye(4, dtype=np.int64)
        is_definite = all(fmpz_mat(matrix[:k, :k].tolist()).det() > 0 for k in range(1, 5))
        assert is_positive_definite(matrix) == is_definite
        outcomes.add(is_definite)
    assert outcomes == {True, False}


@pytest.mark.slow
def test_no_structural_bound_passes_the_table(tune):
    tune(most_block_work=0)
    tight = 0
    for graph in (g for g in samples.multigraphs(5, 8) if g.genus > 2):
        for r in (1, 2):
            gap = SimpleNamespace(lower=2 * r, top=99)
            for bounds in finder_of(graph).lower_bounds(r, gap):
                gap.lower = max(gap.lower, bounds.lower)
            assert gap.lower <= by_table(graph, r)
            tight += gap.lower == by_table(graph, r) > 2 * r
    assert tight > 30


@pytest.mark.slow
def test_a_scramble_that_closes_the_gap_is_the_proof():
    verdict = cc.verify(cc.certify_gonality(renumbered(families.grid(5, 210), Random(0))))
    assert verdict.proved[1].endswith("rank 1, by a scramble of order 5")


@pytest.mark.parametrize("growth", [1.3, 2.7, 6])
@pytest.mark.parametrize("slack", [0, 3, 100])
def test_lower_bounds_rise_steadily_however_poor_the_witness(growth, slack):
    """In a model where a pass of degree d takes growth^d steps, and finds nothing too soon."""
    last = int(np.log(1e9) / np.log(growth))
    ladder, lowest, spent = Ladder(), 2, 0
    while lowest <= last:
        level = ladder.next_level(lowest, last + slack)
        steps, budget = int(growth**level), ladder.budget(level, lowest)
        spent += min(steps, budget)
        assert spent <= 500 * max(growth**lowest, 200)
        if steps <= budget:
            ladder.ruled_out(level, steps)
            lowest = level + 1
        else:
            ladder.put_off(level, lowest, budget)
    assert slack or spent < 1.5 * growth**last


def test_a_pass_that_is_put_off_goes_on(bare_search, monkeypatch, tune):
    monkeypatch.setattr(Ladder, "budget", lambda _, level, lowest: 1 if level > lowest else np.inf)
    tune(slices=1e-3)
    begun, begin = [], GraphFinder.problem
    monkeypatch.setattr(
        GraphFinder, "problem", lambda *given: begun.append(given[1]) or begin(*given)
    )
    assert cc.gonality(families.torus(5, 5)) == 10
    assert sorted(begun) == sorted(set(begun)) != begun


def test_numpy_fills_the_tables_as_the_kernel_does():
    for graph in (families.petersen(), families.banana(4), families.wheel(6).subdivide(3)):
        search = finder_of(graph).search(3)
        loaded, filled = search.tables(1, 0), tables.new_tables(len(graph.vertices), 1, search.row)
        tables.fill_tables(filled, search.skeleton)
        assert [x.tobytes() for x in loaded[:5]] == [x.tobytes() for x in filled[:5]]


@pytest.mark.slow
def test_a_wide_graph_is_searched_by_the_interpreter(bare_search):
    graph = families.grid(3, 350)
    assert cc.find_divisor(graph, 2, 1, symmetry=False) is None


def test_an_interpreted_search_stops_anywhere_and_resumes(bare_search, tmp_path, monkeypatch, tune):
    tune(interprets=True)
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    graph, path, stops = families.wheel(5), tmp_path / "state.json", 0
    while True:
        ticks = iter(range(40 + 20 * stops))

        def stop_soon(_, ticks=ticks):
            if next(ticks, None) is None:
                raise cc.TimeLimitError("stopped")

        try:
            assert cc.gonality(graph, 2, checkpoint=path, progress=stop_soon) == by_table(graph, 2)
            break
        except cc.TimeLimitError:
            stops += 1
    assert stops > 3


def test_too_large_a_search_is_refused_by_its_size(tune):
    tune(head_start=0, guesses=False)
    with pytest.raises(cc.SizeLimitError, match="the cut search on 300,000 vertices"):
        cc.gonality(families.grid(3, 100_000))


def test_a_frozen_multiplicity_free_checkpoint_resumes(tmp_path):
    path = shutil.copy(samples.FROZEN / "multiplicity-free-checkpoint-v1.json", tmp_path / "s.json")
    assert json.loads(path.read_text())["frames"]
    with pytest.raises(cc.FormatError, match="not a checkpoint of a gonality"):
        cc.gonality(families.torus(5, 5), checkpoint=path)
    assert cc.gonality(families.torus(5, 5), multiplicity_free=True, checkpoint=path) == 10
