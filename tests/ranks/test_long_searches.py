"""What only a hard rank needs: the walk among ruins, lighter sites, and checkpoints."""

import json
import shutil
from random import Random

import numpy as np
import pytest
from hypothesis import given

import cocycle as cc
from cocycle import families
from cocycle.chips.reducer import Reducer
from cocycle.cli.run import run
from cocycle.ranks.determining import determining_vertices, lighter_sites
from cocycle.ranks.ruins import RandomWalk
from cocycle.runtime import clock
from cocycle.search.tuning import tuning
from tests import naive, samples


def walk(D, visits):
    ruin = np.zeros(len(D.values), dtype=np.int64)
    ruin[0] = D.degree + 1
    walk = RandomWalk(Reducer(D.graph._skeleton), np.array(D.values), ruin)
    return [walk.go_on(visits // 10).copy() for _ in range(10)]


@pytest.mark.bounds
@given(samples.divisors(0, 2, vertices=6, genus=6, smallest=2))
def test_the_walk_meets_only_ruins(D):
    for ruin in walk(D, 400):
        assert ruin.min() >= 0
        assert not naive.is_winnable(D.graph, (D.values - ruin).tolist())


def test_the_walk_finds_a_small_ruin_on_a_large_grid():
    graph = families.grid(20, 20)
    chips = np.bincount(np.random.default_rng(0).integers(400, size=graph.genus - 1), minlength=400)
    D = cc.q_reduce(cc.Divisor(graph, chips))
    ruin = walk(D, 3 * 10**7)[-1]
    assert ruin.sum() <= 22
    assert not cc.is_winnable(D - cc.Divisor(graph, ruin))


@pytest.mark.slow
@pytest.mark.bounds
@given(samples.divisors(0, 2, vertices=7, genus=3, smallest=2))
def test_annealed_sites_determine_the_rank(D):
    skeleton, chips = D.graph._skeleton, np.array(D.values)
    sites = lighter_sites(skeleton, np.ones(skeleton.n, dtype=bool), chips, 5)
    assert naive.rank(D.graph, D.values, np.flatnonzero(sites).tolist()) == naive.rank(
        D.graph, D.values
    )


def test_annealing_lightens_the_sites():
    skeleton, ones = families.random_regular(6, 44)._skeleton, np.ones(44, dtype=np.int64)
    greedy = determining_vertices(skeleton, ones)
    assert lighter_sites(skeleton, greedy, ones, 2000).sum() < greedy.sum()


def with_a_tail(name):
    graph = families.named(name)
    n = len(graph.vertices)
    tail = cc.Graph([*graph.edges, *((v, v + 1) for v in range(n - 1, n + 9))], range(n + 10))
    return cc.Divisor(tail, [1] * n + [0] * 10)


@pytest.mark.slow
@pytest.mark.parametrize("route", ["vectors", "lists", "both", "symmetric", "proved"])
def test_a_search_that_is_stopped_again_and_again_ends_the_same(route, tmp_path, monkeypatch, tune):
    D, path, stops = with_a_tail("torus:5,5"), tmp_path / "state.json", []
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    tune(
        slices=1e-4,
        vectors_up_to=0 if route == "lists" else 256,
        symmetry_after=0 if route == "symmetric" else 10**9,
        quick_steps=0,
        fewest_splits=1,
    )
    expected = cc.rank(D)

    def stop_soon(report):
        assert report.lower <= expected <= report.upper
        if report.steps > 400 and (route != "proved" or not stops):
            raise cc.TimeLimitError("stopped")

    while True:
        try:
            if route == "proved":
                certificate = cc.certify_rank(D, proof="full", checkpoint=path, progress=stop_soon)
                assert cc.verify(certificate, complete=True).proved[-1] == f"r(D) = {expected}"
            else:
                assert cc.rank(D, checkpoint=path, progress=stop_soon) == expected
            break
        except cc.TimeLimitError:
            stops.append(len(json.loads(path.read_text())["frames"]))
            if route == "both":
                tune(vectors_up_to=tuning().vectors_up_to ^ 256)
    assert any(stops)
    assert json.loads(path.read_text())["lower"] == expected


@pytest.mark.slow
def test_frames_that_hide_the_only_small_ruins_are_resumed(tmp_path, monkeypatch, tune):
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    tune(slices=0, guesses=False)
    graph, random, stops = families.torus(5, 5), Random(0), 0

    def stop_soon(report):
        if report.steps > 3:
            raise cc.TimeLimitError("stopped")

    for trial in range(12):
        D, answer = samples.random_divisor(graph, random, 0, 2, graph.genus - 1 + trial % 4), None
        while answer is None:
            try:
                answer = cc.rank(D, checkpoint=tmp_path / str(trial), progress=stop_soon)
            except cc.TimeLimitError:
                stops += 1
                assert stops < 3000
        assert answer == cc.rank(D)
    assert stops > 12


def test_a_frozen_checkpoint_resumes_and_others_are_left_alone(tmp_path, capsys):
    path = shutil.copy(samples.FROZEN / "rank-checkpoint-v1.json", tmp_path / "state.json")
    text, D = path.read_text(), with_a_tail("torus:6,6")
    assert json.loads(text)["frames"]
    for content, ask, words in [
        (text, lambda: cc.rank(2 * D, checkpoint=path), "another question"),
        (text, lambda: cc.rank_at_least(D, 3, checkpoint=path), "another question"),
        (text, lambda: cc.gonality(D.graph, checkpoint=path), "not a checkpoint of a gonality"),
        (text.replace('"lower": ', '"lower": 1'), lambda: cc.rank(D, checkpoint=path), "damaged"),
    ]:
        path.write_text(content)
        with pytest.raises(cc.FormatError, match=words):
            ask()
        assert path.read_text() == content
    path.write_text(text)
    assert cc.rank(D, checkpoint=path) == 9
    for _ in range(2):
        assert run(["rank", "hypercube:4", "V", "--checkpoint", str(tmp_path / "new.json")]) == 0
    assert capsys.readouterr().out == "rank 5\n" * 2
