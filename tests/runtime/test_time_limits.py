import inspect
import json
import os
import pickle
import re
import subprocess
import sys
import threading
import time
from collections import Counter

import pytest

import cocycle as cc
from cocycle import families
from cocycle.cli.commands import app
from cocycle.cli.run import run
from cocycle.gonalities.cuts.problem import CutProblem
from cocycle.ranks.finite import FiniteRankGap
from cocycle.runtime import apart, stopwatch
from cocycle.runtime.clock import Clock, tick
from cocycle.search.passes import Pass

COMMANDS = {command.name: command for command in app.registered_commands}


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")


@pytest.fixture
def time_passes(monkeypatch):
    """Each look at the stopwatch takes a second, so that no test waits or is timed."""
    seconds = iter(range(10**9))
    monkeypatch.setattr(stopwatch, "now", lambda: next(seconds))


@pytest.mark.slow
@pytest.mark.parametrize("name", [*COMMANDS, ""])
def test_every_command_has_a_time_limit_and_plain_help(name, capsys):
    assert run([*name.split(), "--help"]) == 0
    text = capsys.readouterr().out
    assert "--time-limit" in text or not name
    assert not re.search(r"<bool>|\[\[|\]\]|\{\{|\{\[|\[\{", text)


def test_whatever_takes_a_time_limit_takes_progress():
    limited = 0
    for name in cc.__all__:
        value = getattr(cc, name)
        if inspect.isfunction(value) or value is cc.Jacobian:
            parameters = inspect.signature(value).parameters
            assert "progress" in parameters or "time_limit" not in parameters, name
            limited += "time_limit" in parameters
    assert limited > 50


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "weierstrass cycle:2000",
        "rank-determining grid:12,12",
        "jacobian grid:40,40",
        "tree grid:200,200",
        "table dodecahedron",
        "gonality torus:6,6 --sequence",
        "gonality torus:6,6 --all",
        "rank torus:7,7 V --steps",
        "reduce grid:100,100 K -q 5050",
        "scramble hypercube:6",
        "treewidth grid:14,14",
        "gonality dodecahedron --lengths random",
        "locus dodecahedron --lengths random --degree 7",
        "linear-system complete:6 K --lengths unit",
        "weierstrass petersen --lengths random",
        "jacobian grid:4,4 --theta",
        "rank torus:8,8 V --lengths random",
    ],
)
def test_long_commands_stop(line, time_passes, capsys):
    assert run([*line.split(), "--time-limit", "4", "--json"]) == 3
    assert "time limit of 4 s" in json.loads(capsys.readouterr().out)["error"]


@pytest.mark.parametrize(
    "function", [cc.is_rank_determining, cc.rank_obstruction, cc.minimal_rank_determining_sets]
)
def test_the_limit_covers_making_a_graph_metric(function, time_passes):
    with pytest.raises(cc.TimeLimitError) as stop:
        function(families.cycle(5000), [0], time_limit=2)
    assert "from_graph" in [entry.name for entry in stop.traceback]


def test_json_holds_the_whole_witness_at_a_limit(time_passes, capsys):
    assert run(["scramble", "hypercube:6", "--time-limit", "30", "--json"]) == 3
    report = json.loads(capsys.readouterr().out)
    assert cc.Scramble(families.hypercube(6), report["witness"]).order >= report["lower"]


def test_an_inner_limit_cannot_outlast_an_outer_one(time_passes):
    with pytest.raises(cc.TimeLimitError, match="limit of 5 s"), Clock(time_limit=5):
        cc.gonality(families.hypercube(6), time_limit=10**6)
    tick()  # no clock is left open


def test_progress_may_call_the_library_after_the_limit(time_passes):
    ranks = []

    def progress(_):
        ranks.append(cc.rank(cc.canonical_divisor(families.complete(4))))

    with pytest.raises(cc.TimeLimitError):
        cc.gonality(families.hypercube(6), time_limit=20, progress=progress)
    assert set(ranks) == {2}


def test_an_answer_outlives_its_certificate(monkeypatch, capsys):
    def too_slow(*_):
        raise Clock(time_limit=2).expired()

    monkeypatch.setattr("cocycle.questions.gonality_proofs._absence", too_slow)
    assert run(["gonality", "petersen", "--certificate", "c.json", "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["gonality"] == 4
    assert not os.listdir()


def test_an_answer_outlives_ctrl_c(monkeypatch, capsys):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("cocycle.questions.gonality_proofs._absence", interrupted)
    assert run(["gonality", "petersen", "--certificate", "c.json"]) == 130
    assert capsys.readouterr().out.startswith("gonality 4\n")


@pytest.mark.parametrize(
    "line",
    [
        "gonality petersen --sequence --proof full",
        "sweep treewidth petersen -o out.jsonl --memory-limit 1M",
    ],
)
def test_an_option_without_effect_is_refused(line):
    assert run(line.split()) == 2


def test_a_sequence_keeps_its_finished_terms(monkeypatch):
    proceed = Pass.take_turn

    def slow_from_rank_three(self, *most):
        if getattr(self.problem, "rank", 0) >= 3:
            monkeypatch.setattr(stopwatch, "now", lambda: float("inf"))
            tick()
        return proceed(self, *most)

    expected = cc.gonality_sequence(graph := families.hypercube(4))
    monkeypatch.setattr(Pass, "take_turn", slow_from_rank_three)
    with pytest.raises(cc.TimeLimitError) as stop:
        cc.gonality_sequence(graph, time_limit=1000)
    assert stop.value.finished == pickle.loads(pickle.dumps(stop.value)).finished == expected[:2]


@pytest.mark.parametrize("limit", [0, 3, 8])
def test_a_checkpoint_is_left_however_early_the_limit(limit, time_passes):
    graph = families.torus(6, 6)
    with pytest.raises(cc.TimeLimitError):
        cc.gonality(graph, time_limit=limit, checkpoint="search.json", threads=1)
    assert os.listdir() == ["search.json"]
    assert cc.gonality(graph, checkpoint="search.json") == 12


@pytest.mark.slow
def test_nothing_is_searched_twice(monkeypatch):
    begun = Counter()

    def count(owner, name, key):
        original = getattr(owner, name)

        def counted(self, *arguments, **options):
            begun[key(*arguments)] += 1
            return original(self, *arguments, **options)

        monkeypatch.setattr(owner, name, counted)

    count(CutProblem, "__init__", lambda _, degree, rank: (degree, rank))
    assert run(["gonality", "torus:5,5", "--proof", "full", "--certificate", "c.json"]) == 0
    assert begun[9, 1] == max(begun.values()) == 1
    count(FiniteRankGap, "__init__", lambda *_: "rank")
    assert run(["rank", "torus:4,4", "V", "--certificate", "c.json", "--steps"]) == 0
    assert begun["rank"] == 1


def test_a_misspelt_option_names_the_function():
    for function in (cc.gonality, cc.certify_gonality, cc.gonality_sequence, cc.clifford_index):
        with pytest.raises(TypeError, match=rf"^{function.__name__}\(\) .*'timelimit'"):
            function(families.petersen(), timelimit=1)


@pytest.mark.slow
def test_a_library_call_can_be_left():
    assert apart.in_process(True, pow, 2, 100) == 2**100
    with pytest.raises(cc.TimeLimitError), Clock(time_limit=0.2):
        apart.in_process(True, time.sleep, 3600)
    with pytest.raises(cc.SizeLimitError, match="not enough memory"):
        apart.in_process(True, os.abort)
    release = threading.Event()
    kept = apart.InThread(threading.get_ident)
    assert kept.call(lambda maker: maker == threading.get_ident() != threading.main_thread().ident)
    with pytest.raises(cc.TimeLimitError), Clock(time_limit=0):
        kept.call(lambda _: release.wait())
    release.set()


@pytest.mark.slow
def test_a_command_that_waits_for_input_ends_at_its_limit():
    words = [sys.executable, "-m", "cocycle", "rank", "-", "K", "--time-limit", "0"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.wait(120) == 3
        assert b"time limit" in process.stderr.read()


def test_names_that_old_pickles_use():
    error = pickle.loads(b"ccocycle.core.errors\nTimeLimitError\n(Vlate\nI2\nI5\ntR.")
    assert (type(error), error.lower, error.upper, error.finished) == (cc.TimeLimitError, 2, 5, ())
    assert pickle.loads(b"ccocycle.core.clock\nProgress\n.") is cc.Progress
    assert pickle.loads(b"ccocycle.gonalities.tables\nBrillNoetherTable\n.") is cc.BrillNoetherTable


def test_a_locus_command_keeps_its_cells_at_the_limit(time_passes, capsys):
    line = (
        "locus petersen --lengths random --degree 3 -r 0 -o cells.json --threads 1 --time-limit 300"
    )
    assert run(line.split()) == 3
    out, err = capsys.readouterr()
    cells = list(cc.load_all("cells.json"))
    assert f"the cells found so far number {len(cells)}" in err
    assert str(cells[0]) in out.splitlines()
