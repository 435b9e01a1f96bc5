import csv
import io
import json
import os
import shutil
import signal
import subprocess
import sys
from collections import Counter
from random import Random

import networkx as nx
import pytest

import cocycle as cc
from cocycle import families
from cocycle.formats.files import dump
from cocycle.sweeps import jobs
from cocycle.sweeps.stored.ledger import Ledger
from tests import samples
from tests.sweeps.helpers import line_count, wait_for
from tests.tools import needs, posix

SMALL = [cc.Graph(g) for g in nx.graph_atlas_g()[1:209] if nx.is_connected(g)]
TRICYCLE = samples.graph_of(samples.cases("gonality", "pitfalls")[1])


def results(path, count):
    """Each graph exactly once, or the test fails."""
    lines = sorted(map(json.loads, path.read_text().splitlines()), key=lambda line: line["index"])
    assert [line["index"] for line in lines] == list(range(count))
    return lines


@needs("nauty-geng")
def test_the_census_of_eight_vertices(out):
    listing = subprocess.run(["nauty-geng", "-cq", "8"], capture_output=True, check=True).stdout
    summary = cc.sweep("gonality", io.BytesIO(listing), out)
    assert list(summary.distribution.values()) == [23, 502, 2157, 4756, 3370, 308, 1]
    assert [line["graph"] for line in results(out, 11117)] == listing.decode().split()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("task", "options", "key", "expected"),
    [
        ("gonality", {}, "gonality", cc.gonality),
        ("gonality", {"r": 2}, "gonality", lambda g: cc.gonality(g, 2)),
        ("gonality-sequence", {}, "gonality_sequence", lambda g: list(cc.gonality_sequence(g))),
        ("jacobian", {}, "invariant_factors", lambda g: list(cc.Jacobian(g).invariant_factors)),
        ("table", {}, "table", lambda g: json.loads(json.dumps(dict(cc.brill_noether_table(g))))),
        (
            "rank",
            {"divisors": ["K", "V"]},
            "ranks",
            lambda g: [g.genus - 1, cc.rank(cc.parse_divisor(g, "V"))],
        ),
        ("bound", {}, "holds", lambda g: cc.gonality(g) <= (g.genus + 3) // 2),
        ("subdivision", {}, "drops", lambda g: cc.gonality(g, subdivision=2) < cc.gonality(g)),
    ],
)
def test_each_task_gives_what_the_library_gives(task, options, key, expected, out):
    graphs = [*SMALL[::3], TRICYCLE, families.cycle(70), families.banana(45)]
    cc.sweep(task, graphs, out, workers=1 + (task == "jacobian"), **options)
    assert [line[key] for line in results(out, len(graphs))] == list(map(expected, graphs))


@pytest.mark.slow
@pytest.mark.parametrize("task", ["gonality", "bound", "subdivision"])
def test_witnesses(task, out):
    graphs = [*SMALL, TRICYCLE, families.grid(3, 25)]
    summary = cc.sweep(task, graphs, out, witness=True)
    for line in results(out, len(graphs)):
        graph = cc.load(io.StringIO(line["graph"])).subdivide(1 + (task == "subdivision"))
        assert (line["witness"] is not None) == line.get("drops", True)
        if line["witness"]:
            D = cc.Divisor(graph, line["witness"])
            assert cc.rank_at_least(D, 1)
            assert D.degree <= line.get("bound", line.get("gonality", 0) - line.get("drops", 0))
    assert [line["index"] for line in summary.exceptional] == [len(SMALL)] * (task == "subdivision")


def test_bad_graphs_get_a_line_and_the_sweep_goes_on(out):
    hard = dump(families.random_regular(4, 64), "sparse6")
    text = f">>graph6<<Bw\r\nnot a graph\n\n# a comment\nB?\n{hard}:@^\nC~\nB"
    summary = cc.sweep("gonality", io.BytesIO(text.encode("utf-16")), out, time_limit=0.1)
    lines = results(out, 7)
    expected = [2, "malformed", "disconnected", "time-limit", "malformed", 3, "malformed"]
    assert [line.get("gonality", line.get("status")) for line in lines] == expected
    assert 2 <= lines[3]["lower"] < lines[3]["upper"]
    assert summary.exceptional_count == 5


def test_the_plain_format_streams_too(out):
    text = (
        dump([families.banana(3), families.petersen()], "plain")
        + "Short\n3 3\n0 1\nApart\n3 1\n0 1\n"
    )
    cc.sweep("gonality", io.StringIO(text), out)
    assert [line.get("gonality", line.get("status")) for line in results(out, 4)] == [
        2,
        4,
        "malformed",
        "disconnected",
    ]


@pytest.mark.slow
@posix
def test_a_function_may_fail_or_kill_its_worker(out):
    def genus(graph):
        if graph.genus == 3:
            os.kill(os.getpid(), signal.SIGKILL)
        return 6 // graph.genus

    cc.sweep(genus, map(families.banana, range(1, 6)), out, workers=2)
    answers = [line.get("result", line.get("error")) for line in results(out, 5)]
    assert answers[1:] == [6, 3, "it kills its worker", 1]
    assert answers[0].startswith("ZeroDivisionError")


def test_slow_batches_are_written_in_parts(out, monkeypatch):
    monkeypatch.setattr(jobs, "_SECONDS_PER_JOB", 0)
    graphs = [families.cycle(65 + k) for k in range(40)]
    assert cc.sweep("gonality", graphs, out).distribution == {"2": 40}
    assert results(out, 40)


def test_resuming_from_any_cut_and_any_gaps(out):
    cc.sweep("gonality", SMALL, out)
    whole, random = results(out, len(SMALL)), Random(0)
    data = out.read_bytes()
    lines = data.splitlines(keepends=True)
    for kept in [
        b"",
        data[:5],
        data[:-1],
        data,
        data[:999] + b"\0" * 50,
        b"".join(random.sample(lines, 70)),
    ]:
        out.write_bytes(kept)
        summary = cc.sweep("gonality", SMALL, out)
        assert (results(out, len(SMALL)), summary.resumed) == (whole, kept.count(b"\n"))
        assert summary.distribution == Counter(str(line["gonality"]) for line in whole)


def test_other_files_are_refused_and_left_untouched(out):
    cc.sweep("gonality", SMALL, out)
    data = out.read_bytes()
    first = data[: data.index(b"\n") + 1]
    for content, task, graphs, options, words in [
        (data[:-9], "bound", SMALL, {}, "from the task"),
        (data[:-9], "gonality", SMALL, {"r": 2}, "from the task"),
        (data[:-9], "gonality", SMALL[::-1], {}, "another input"),
        (data, "gonality", SMALL[:-1], {}, "another input"),
        (data + first, "gonality", SMALL, {}, "twice"),
        (data.replace(b'"version": 1', b'"version": 3'), "gonality", SMALL, {}, "version 3"),
        (b"my thesis", "gonality", SMALL, {}, "not a result"),
        (b"oops\n" + data, "gonality", SMALL, {}, "line 1"),
    ]:
        out.write_bytes(content)
        with pytest.raises(cc.InputError, match=words):
            cc.sweep(task, graphs, out, **options)
        assert out.read_bytes() == content
    with Ledger(out, "held"), pytest.raises(cc.InputError, match="another sweep"):
        cc.sweep("gonality", SMALL, out)
    assert out.read_bytes() == content


def test_frozen_results_open_and_resume(out):
    shutil.copy(samples.FROZEN / "sweep-v1.jsonl", out)
    assert [line.get("gonality") for line in cc.read_sweep(out)] == [2, None, None, 3]
    assert cc.sweep("gonality", ["Bw", "B?", "B", "C~", "A_"], out, witness=True).resumed == 4
    assert results(out, 5)[4]["gonality"] == 1


def test_no_exported_cell_is_a_formula(out, tmp_path):
    cc.sweep("gonality", ["@", "=1+1", "+x", "-2+3", 'a;=1,"2', "Bw"], out)
    cc.export_sweep(out, tmp_path / "results.csv")
    rows = list(csv.DictReader((tmp_path / "results.csv").read_text().splitlines()))
    assert {row["graph"] for row in rows} == {"'@", "'=1+1", "'+x", "'-2+3", 'a;=1,"2', "Bw"}
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())
    with pytest.raises(cc.InputError, match="itself"):
        cc.export_sweep(out, out)


@pytest.fixture
def long_sweep(tmp_path, out):
    """A command that takes a second or two, and the gonalities that it must find."""
    graphs = [families.random_regular(3, 24, seed) for seed in range(20)]
    cc.save(graphs * 60, tmp_path / "graphs.g6")
    command = [
        sys.executable,
        "-m",
        "cocycle",
        "sweep",
        "gonality",
        str(tmp_path / "graphs.g6"),
        "--out",
        str(out),
    ]
    return command, [cc.gonality(graph) for graph in graphs] * 60


@posix
@pytest.mark.long
def test_ctrl_c_a_kill_and_a_full_disk_lose_nothing(long_sweep, out):
    command, expected = long_sweep

    def full_disk():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    cc.sweep("gonality", ["Bw"], out.with_name("warm"))  # so that no cache file meets the limit
    done = subprocess.run(command, preexec_fn=full_disk, capture_output=True, text=True)
    assert (done.returncode, out.stat().st_size) == (2, 3000)
    assert "run the sweep again" in done.stderr
    for stop, code in ((signal.SIGINT, 130), (signal.SIGKILL, -9)):
        before = line_count(out)
        with subprocess.Popen([*command, "--workers", "1"]) as process:
            wait_for(lambda before=before: line_count(out) > before)
            process.send_signal(stop)
        assert process.returncode == code
    subprocess.run(command, check=True, capture_output=True)
    assert [line["gonality"] for line in results(out, len(expected))] == expected
