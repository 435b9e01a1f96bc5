"""Shards, counts in place of lines, retries, and what a sweep's identity is."""

import io
import json
import os
import shutil
import subprocess
from functools import partial
from random import Random

import networkx as nx
import pytest

import cocycle as cc
from cocycle.formats.files import dump
from cocycle.sweeps import driver, geng, pools, retrying, tasks
from cocycle.sweeps.jobs import within_bound
from cocycle.sweeps.stored import identity
from tests import samples
from tests.tools import needs, posix

LOOPY = [":@^", "Bw", ":Ab", "C~"]  # a vertex with a loop, and graphs with none
CODES = [
    dump(cc.Graph(g), "graph6").strip() for g in nx.graph_atlas_g()[1:60] if nx.is_connected(g)
]


@pytest.fixture(autouse=True)
def _no_processes(monkeypatch):
    """Each would take a second to start."""
    monkeypatch.setattr(driver, "Processes", pools.Threads)


def listing(arguments):
    return subprocess.check_output(["nauty-geng", "-q", *arguments.split()])


def essence(summary):
    listed = sorted(line["graph"] for line in summary.exceptional)
    return summary.count, summary.distribution, summary.exceptional_count, listed


@needs("nauty-geng")
@pytest.mark.parametrize("keep", ["all", "exceptions"])
@pytest.mark.parametrize(
    ("task", "arguments"),
    [("bound", "-c 7"), ("bound", "6"), ("gonality", "-cs 6 7:9"), ("bound", "1")],
)
def test_shards_hold_the_graphs_of_geng_once_each(task, arguments, keep, out, monkeypatch):
    monkeypatch.setattr(geng, "_BYTES_A_BLOCK", 101)
    plain = cc.sweep(task, io.BytesIO(listing(arguments)), out.with_name("plain"))
    assert essence(cc.sweep(task, out=out, geng=arguments, shards=3, keep=keep)) == essence(plain)
    shards = [listing(f"{arguments} {k}/3").decode().split() for k in range(3)]
    lines = list(cc.read_sweep(out))
    assert len(lines) == (plain.count if keep == "all" else plain.exceptional_count)
    assert all(shards[line["shard"]][line["index"]] == line["graph"] for line in lines)
    counts = {line["shard"]: line["count"] for line in cc.read_sweep(out, counts=True)}
    assert counts == dict(enumerate(map(len, shards)))


@needs("nauty-geng")
@pytest.mark.bounds
def test_the_sieve_passes_only_graphs_within_the_bound(out):
    lines, holds = within_bound(block := listing("7"))
    cc.sweep("bound", io.BytesIO(block), out)
    answers = {line["index"]: line.get("holds") for line in cc.read_sweep(out)}
    assert all(answers[index] for index in holds.nonzero()[0])
    assert len(lines) / 2 < holds.sum() < sum(map(bool, answers.values()))
    assert within_bound(b"C~\nB~\nC\x7f\nC \nC~\n")[1].tolist() == [True, False, False, False, True]
    assert not within_bound(b"B~\n")[1].any()


def test_the_sieve_has_the_sets_that_determine_ranks():
    """The bound holds on all these graphs, so the sets are checked at every size."""
    import numpy as np

    from cocycle.kernels.interpreter import interpreted
    from cocycle.sweeps import _sieve

    for graph in map(cc.Graph, filter(nx.is_connected, nx.graph_atlas_g()[3:1253:7])):
        n, line = len(graph.vertices), dump(graph, "graph6").encode()
        rows = np.zeros((_sieve.ROWS, n), dtype=object)
        assert interpreted(_sieve._decode)(line, n, rows) == len(graph.edges)
        most = sum(interpreted(_sieve._can_leave_out)(n, rows, k) for k in range(1, n + 1))
        left_out = [v for v in range(n) if any(tree >> v & 1 for tree in rows[_sieve.TREE, :most])]
        assert len(left_out) == most
        assert cc.is_rank_determining(graph, set(range(n)) - set(left_out))


@pytest.mark.slow
@needs("nauty-geng")
@pytest.mark.parametrize(
    "source", [{"geng": "5", "shards": 4}, {"graphs": [*CODES, "B?", "B"] * 3}]
)
def test_after_a_cut_at_any_byte_each_graph_counts_once(source, out):
    sweep = partial(cc.sweep, "gonality", out=out, keep="exceptions", **source)
    expected, data = essence(sweep()), out.read_bytes()
    assert sweep().resumed == expected[0]
    ends = [place + 1 for place, byte in enumerate(data) if byte == 10]
    for size in ends + Random(0).sample(range(len(data)), 15):
        out.write_bytes(data[:size])
        assert essence(sweep()) == expected
        assert sum(1 for _ in cc.read_sweep(out)) == expected[2]


def test_counts_are_checked_against_the_input(out):
    cc.sweep("gonality", CODES, out, keep="exceptions")
    data = out.read_bytes()
    for content, graphs, keep, words in [
        (data, CODES[::-1], "exceptions", "another input"),
        (data, CODES[:-1], "exceptions", "another input"),
        (data, CODES, "all", "keeps only the exceptions"),
        (data + data, CODES, "exceptions", "twice"),
        (data.replace(b'"count": 1,', b'"count": 2,'), CODES, "exceptions", "damaged"),
    ]:
        out.write_bytes(content)
        with pytest.raises(cc.InputError, match=words):
            cc.sweep("gonality", graphs, out, keep=keep)
        assert out.read_bytes() == content


def test_frozen_results_of_both_versions_resume(out, monkeypatch):
    shutil.copy(samples.FROZEN / "sweep-v1.jsonl", out)
    graphs = ["Bw", "B?", "B", "C~", "A_"]
    summary = cc.sweep("gonality", graphs, out, witness=True, keep="exceptions")
    assert (summary.resumed, summary.count, summary.distribution["1"]) == (4, 5, 1)
    shutil.copy(samples.FROZEN / "sweep-v2.jsonl", out)
    assert [line["graph"] for line in cc.read_sweep(out)] == [":@^", "B?"]
    summary = cc.sweep("gonality", [":@^", "B?", *graphs], out, loops="drop", keep="exceptions")
    assert (summary.resumed, summary.count, summary.distribution["1"]) == (3, 7, 2)
    shutil.copy(samples.FROZEN / "shards-v2.jsonl", out)
    monkeypatch.setattr(geng, "_program", str)
    monkeypatch.setattr(geng, "_version", lambda _: "2.8001")
    summary = cc.sweep("bound", out=out, geng="3", shards=2, keep="exceptions")
    assert (summary.resumed, summary.distribution) == (4, {"true": 2, "disconnected": 2})


@needs("nauty-geng")
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"geng": "-c 5"}, "begun with geng '-c 4', not '-c 5'"),
        ({"shards": 3}, "begun with shards 2, not 3"),
        ({"geng": None, "shards": None, "graphs": CODES}, "begun with geng"),
        ({"geng": "-c 4 1/2"}, "leave 1/2 out"),
        ({"geng": "-cu 4"}, "cannot take -cu"),
        ({"geng": "-c 4 stolen.txt"}, "geng takes switches"),
        ({"geng": "-c 4; touch stolen.txt"}, "geng takes switches"),
        ({"geng": "-c '4"}, "cannot be read"),
        ({"shards": 0}, "the shards"),
        ({"graphs": CODES}, "either its graphs or"),
        ({"geng": None, "graphs": CODES}, "come in shards"),
        ({"keep": "none"}, "keep must be"),
        ({"weights": "length"}, "has no effect"),
    ],
)
def test_another_census_is_refused(changes, words, out, monkeypatch):
    monkeypatch.chdir(out.parent)
    sweep = partial(cc.sweep, "bound", out=out, geng="-c 4", shards=2)
    assert (sweep().count, sweep(geng=["-q", "-c", 4]).resumed) == (6, 6)
    data = out.read_bytes()
    with pytest.raises(cc.InputError, match=words):
        sweep(**changes)
    assert (out.read_bytes(), os.listdir()) == (data, [out.name])


@needs("nauty-geng")
def test_geng_s_own_complaint_is_passed_on(out):
    with pytest.raises(cc.InputError, match="geng refuses '-c 99'"):
        cc.sweep("bound", out=out, geng="-c 99")


@posix
def test_a_geng_that_is_missing_or_dies(out, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(cc.InputError, match="apt install nauty"):
        cc.sweep("bound", out=out, geng="-c 3")
    (program := tmp_path / "geng").write_text("#!/bin/sh\necho Bw\nkill -9 $$\n")
    program.chmod(0o755)
    with pytest.raises(cc.CocycleError, match="geng was stopped in shard"):
        cc.sweep("bound", out=out, geng="-c 3")
    assert not out.read_bytes()


@pytest.mark.parametrize("is_old", [False, True])
@pytest.mark.parametrize("first", ["refuse", "drop", "subdivide"])
def test_what_is_done_with_loops_cannot_change(first, is_old, out):
    cc.sweep("gonality", LOOPY[:2], out, loops=first)
    if is_old:
        lines = [line | {"version": 1} for line in cc.read_sweep(out)]
        lines = [{key: x for key, x in line.items() if key != "settings"} for line in lines]
        out.write_text("".join(json.dumps(line) + "\n" for line in lines))
    for other in {"refuse", "drop", "subdivide"} - {first}:
        with pytest.raises(cc.InputError, match=r"left untouched.* with loops"):
            cc.sweep("gonality", LOOPY, out, loops=other)
    assert cc.sweep("gonality", LOOPY, out, loops=first).resumed == 2


def test_a_function_is_known_by_its_code_and_its_values(out, monkeypatch):
    def made(text, extra=1):
        names = {"__name__": "notebook", "extra": extra, "cc": cc}
        exec(f"def helper(G): return {text}\ndef task(G): return helper(G)", names)
        return names["task"]

    cc.sweep(made("G.genus + extra"), CODES[:3], out)
    for changed in (made("G.genus - extra"), made("G.genus + extra", 2)):
        with pytest.raises(cc.InputError, match="the function has changed"):
            cc.sweep(changed, CODES, out)
    assert cc.sweep(made("G.genus  +  extra # the same"), CODES[:5], out).resumed == 3
    monkeypatch.setattr(identity, "_PYTHON", "3.99")
    with pytest.warns(RuntimeWarning, match="known only by its name"):
        assert cc.sweep(made("G.genus + extra"), CODES, out).resumed == 5


@needs("nauty-geng")
@pytest.mark.parametrize("keep", ["all", "exceptions"])
@pytest.mark.parametrize("source", [{"geng": "5", "shards": 2}, {"graphs": [*CODES, "B?"]}])
def test_a_retry_gives_what_one_patient_sweep_gives(source, keep, out, monkeypatch):
    sweep = partial(cc.sweep, "table", keep=keep, **source)
    expected = sweep(out=out.with_name("patient"))
    answer, limit = tasks.Task.answer, 0

    def limited(task, graph, watch):
        if graph.genus > limit:
            raise cc.TimeLimitError("late") if graph.genus % 2 else MemoryError
        return answer(task, graph, watch)

    monkeypatch.setattr(tasks.Task, "answer", limited)
    monkeypatch.setattr(retrying, "_SECONDS_BETWEEN_SAVES", 0)
    first = sweep(out=out)
    stopped = first.distribution["time-limit"] + first.distribution["failed"]
    limit = 2
    assert sweep(out=out).distribution == first.distribution
    second = sweep(out=out, retry=True)
    assert second.resumed == first.count - stopped
    assert expected.exceptional_count < second.exceptional_count < first.exceptional_count
    assert cc.load(io.StringIO(second.examples["time-limit"])).genus > 2
    limit = 99
    assert essence(sweep(out=out, retry=True)) == essence(sweep(out=out)) == essence(expected)
    lines = [sorted(map(json.dumps, cc.read_sweep(x))) for x in (out, out.with_name("patient"))]
    assert lines[0] == lines[1] or "geng" not in source
    assert len(lines[0]) == len(lines[1])
