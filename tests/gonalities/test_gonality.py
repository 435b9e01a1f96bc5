import json
import shutil
import signal
import subprocess
import sys
import time
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from cocycle.core.arrays.batch import Batch
from cocycle.gonalities.cuts.batch import small_gonalities
from cocycle.runtime import clock
from cocycle.search import checkpoint
from tests import naive, samples
from tests.gonalities.helpers import by_table, renumbered
from tests.tools import posix


@pytest.mark.slow
def test_known_gonalities():
    for case in samples.cases("gonality", "gonality", "pitfalls", "hard-gonality"):
        certificate = cc.certify_gonality(samples.graph_of(case), case["r"])
        assert cc.verify(certificate).proved[-1] == f"gon_{case['r']} <= {case['expect']}"


@pytest.mark.parametrize("r", [1, 2, 3])
@pytest.mark.long
def test_the_search_agrees_with_the_table_up_to_seven_vertices(r, bare_search):
    random = Random(r)
    graphs = [cc.Graph(g) for g in nx.graph_atlas_g()[1:] if nx.is_connected(g)]
    assert len(graphs) == 996
    for graph in graphs:
        expected = by_table(graph, r)
        assert cc.gonality(graph, r, symmetry=False) == expected
        assert cc.gonality(graph, r) == expected
        assert cc.gonality(renumbered(graph, random), r) == expected


@pytest.mark.bounds
@given(samples.graphs(vertices=5, genus=7))
def test_gonality_by_the_definition(graph):
    n = len(graph.vertices)
    for r in (1, 2):
        witness = cc.gonality_witness(graph, r)
        assert naive.rank(graph, witness.values) == r
        assert witness.is_effective
        assert all(
            naive.rank(graph, c) < r for c in naive.effective_divisors(n, witness.degree - 1)
        )


@pytest.mark.slow
@pytest.mark.bounds
def test_loci_from_the_search_are_those_from_the_table():
    random = Random(0)
    for _ in range(25):
        n = random.randint(5, 9)
        extra = [random.sample(range(n), 2) for _ in range(random.randint(3, 9))]
        graph = cc.Graph([*families.path(n).edges, *extra], range(n))
        for rank in (1, 2, 3):
            least = cc.gonality(graph, rank)
            assert cc.find_divisor(graph, least - 1, rank) is None
            assert cc.rank(cc.find_divisor(graph, least + 1, rank)) >= rank
            for degree in (least - 1, least):
                found = cc.brill_noether_classes(graph, degree, rank)
                assert found == cc.brill_noether_classes(graph, degree, rank, method="table")
                assert len(found) == sum(
                    c for r, c in cc.rank_counts(graph, degree).items() if r >= rank
                )


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["petersen", "heawood", "complete:6", "icosahedron", "grid:4,4", "banana:9"]
)
def test_sequences_and_the_clifford_index(name, bare_search):
    graph = families.named(name)
    table, genus = cc.brill_noether_table(graph), graph.genus
    ranks = {d: max(row) for d, row in table.items()} | {2 * genus: genus}
    expected = tuple(min(d for d in ranks if ranks[d] >= r) for r in range(1, genus + 1))
    assert cc.gonality_sequence(graph) == expected
    indices = [d - 2 * r for d, r in ranks.items() if r >= 1 and r - d + genus - 1 >= 1]
    assert cc.clifford_index(graph) == min(indices)


def test_small_and_extreme_cases():
    assert cc.clifford_index(families.complete(4)) is None
    assert cc.gonality(families.path(5000), 3) == 3
    assert cc.gonality(families.cycle(5000)) == 2
    assert cc.gonality(families.petersen(), 0) == 0
    assert cc.gonality(families.petersen(), 10**30) == 10**30 + 6
    assert cc.brill_noether_number(6, 1, 4) == 0


def test_beyond_64_vertices_and_8_bits():
    assert cc.gonality(families.grid(5, 20)) == 5
    assert cc.gonality(families.petersen(), subdivision=5) == 4
    heavy = cc.Graph([*families.cycle(5).edges] * 70)
    assert cc.gonality(heavy) == 5
    assert cc.gonality(heavy, 2) == 10


def test_subdividing_can_lower_the_gonality():
    tricycle = samples.graph_of(samples.cases("gonality", "pitfalls")[1])
    assert (cc.gonality(tricycle), cc.gonality(tricycle, subdivision=2)) == (6, 5)


@pytest.mark.parametrize("memory_limit", [0, 100, 10_000])
def test_little_memory_only_slows_the_search(memory_limit):
    assert cc.gonality(families.hypercube(5), memory_limit=memory_limit, threads=3) == 16


@pytest.mark.bounds
def test_batches_match_single_graphs():
    graphs = [*samples.multigraphs(5, 7), families.petersen(), families.grid(9, 9)]
    batch = Batch.of([graph._skeleton for graph in graphs])
    answers, witnesses = small_gonalities(batch, np.zeros(len(graphs), dtype=np.int64))
    assert answers.tolist() == [-1, *(by_table(graph, 1) for graph in graphs[1:-1]), -1]
    for graph, chips in list(zip(graphs, witnesses.tolist(), strict=True))[1:-1]:
        assert naive.rank(graph, chips[: len(graph.vertices)]) == 1
    capped, _ = small_gonalities(batch, np.full(len(graphs), 2))
    assert ((capped > 0) == ((answers > 0) & (answers <= 2))).all()
    assert (
        batch.subdivided(3).ends == Batch.of([g._skeleton.subdivided(3) for g in graphs]).ends
    ).all()


@pytest.mark.slow
def test_a_time_limit_gives_bounds_and_a_witness():
    with pytest.raises(cc.TimeLimitError) as caught:
        cc.gonality(families.random_regular(4, 64), time_limit=0.3)
    error = caught.value
    assert 2 <= error.lower < error.upper == error.witness.degree
    assert cc.rank_at_least(error.witness, 1)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "r"), [("random_regular:3,36,1", 1), ("grid:5,5", 3)])
def test_a_search_that_is_stopped_again_and_again_ends_the_same(name, r, tmp_path, monkeypatch):
    graph, path = families.named(name), tmp_path / "state.json"
    expected, stops, reports = cc.gonality(graph, r), 0, []
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)

    def stop_soon(report):
        reports.append(report)
        if report.steps > 3000 * 1.5**stops:
            raise cc.TimeLimitError("stopped")

    while True:
        try:
            answer = cc.gonality(graph, r, checkpoint=path, progress=stop_soon)
            break
        except cc.TimeLimitError:
            stops += 1
    assert (answer, stops > 1) == (expected, True)
    assert all(report.lower <= expected <= report.upper for report in reports)


@pytest.mark.slow
@posix
def test_a_killed_search_resumes(tmp_path):
    path = tmp_path / "state.json"
    code = f"""
import time, cocycle as cc
from cocycle.runtime import clock
from cocycle.search.tuning import tuned
(eager := tuned(seconds_between_saves=0)).__enter__()
clock._SECONDS_BETWEEN_REPORTS = 0
cc.gonality(cc.families.torus(7, 7), checkpoint={str(path)!r}, progress=lambda _: time.sleep(0.02))
"""
    with subprocess.Popen([sys.executable, "-c", code]) as process:
        while not path.exists() or len(json.loads(path.read_text())["frames"]) < 3:
            assert process.poll() is None
            time.sleep(0.005)
        process.send_signal(signal.SIGKILL)
    assert cc.gonality(families.torus(7, 7), checkpoint=path) == 14


def test_a_frozen_checkpoint_resumes_and_others_are_left_alone(tmp_path):
    path = shutil.copy(samples.FROZEN / "checkpoint-v1.json", tmp_path / "state.json")
    text = path.read_text()
    assert json.loads(text)["frames"]
    newer = text.replace('"version": 1', f'"version": {checkpoint.VERSION + 1}')
    for content, graph, words in [
        (text, families.petersen(), "another graph"),
        (text.replace('"lower": ', '"lower": 1'), families.torus(6, 6), "damaged"),
        (newer, families.torus(6, 6), f"version {checkpoint.VERSION + 1}"),
        ("my notes", families.torus(6, 6), "not a checkpoint"),
    ]:
        path.write_text(content)
        with pytest.raises(cc.FormatError, match=words):
            cc.gonality(graph, checkpoint=path)
        assert path.read_text() == content
    path.write_text(text)
    assert cc.gonality(families.torus(6, 6), checkpoint=path) == 12
