import json
import os
import signal
import subprocess
import sys

import pytest

import cocycle as cc
from cocycle.cli.commands import app
from cocycle.cli.run import run
from tests.tools import needs, posix

pytestmark = pytest.mark.slow

COMMANDS = {command.name: command for command in app.registered_commands}


@pytest.mark.parametrize(
    "name", [pytest.param(x, marks=[pytest.mark.long] * (x == "compile")) for x in COMMANDS]
)
def test_the_example_in_the_help_runs_with_and_without_json(name, cocycle):
    cocycle("rank cycle:3 0 --certificate c.json")
    assert "Example:" in cocycle(f"{name} --help")
    example = COMMANDS[name].epilog.rpartition("cocycle ")[2]
    assert cocycle(example, stdin="Bw\n").strip()
    assert isinstance(cocycle(f"{example} --json", stdin="Bw\n"), dict)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("rank petersen K", {"rank": 5}),
        ("rank petersen -K", {"rank": -1}),
        ("rank cycle:3 -1,0,2", {"rank": 0}),
        ("rank petersen 'K - 2(0) + (3)' --at-least 3", {"holds": True}),
        (f"rank cycle:3 {10**40},0,0", {"rank": 10**40 - 1}),
        ("rank curve.csv '2(e2@1/4)'", {"rank": 1}),
        ("reduce cycle:3 '-(1)' -q 0", {"reduced": [-2, 0, 1]}),
        ("reduce curve.csv '2(a)' -q e0@1", {"q": "e0@1"}),
        ("winnable cycle:3 1,-1,0", {"winnable": False, "script": None}),
        ("equivalent cycle:3 2,0,0 0,1,1", {"equivalent": True, "script": [0, -1, -1]}),
        ("info banana:3 K", {"genus": 2, "divisor": [1, 1]}),
        ("riemann-roch curve.csv K", {"rank": 1, "dual_rank": 0, "holds": True}),
        ("orient cycle:3 -9,0,0", {"orientable": False}),
        ("unfurl cycle:3 '0>1,1>2,2>0'", {"outcome": "sourceless"}),
        ("orientable cycle:3 0,0,-1 --partial", {"orientable": True}),
        ("break cycle:3 2,-1,0", {"break_divisor": [0, 0, 1]}),
        ("jacobian petersen", {"order": 2000, "invariant_factors": [2, 10, 10, 10]}),
        ("maxflow petersen --source 0 --sink 7", {"value": 3}),
        ("tree cycle:3 --edges 0,1", {"divisor": [0, 0, 1]}),
        ("tree cycle:3 '(2)'", {"tree": [0, 1]}),
        ("gonality petersen -r 2", {"gonality": 6}),
        ("gonality petersen --degree 3", {"exists": False}),
        (
            "gonality complete:5 --sequence --memory-limit 1M",
            {"gonality_sequence": [4, 5, 8, 9, 10, 12], "clifford_index": 1},
        ),
        ("table petersen --degree 5", {"counts": {"-1": 704, "0": 1210, "1": 86}}),
        ("weierstrass complete:4 0", {"gaps": [[1, 2, 5]], "weights": [2]}),
        ("weierstrass complete:4 0 --divisor '3(1)'", {"gaps": [[1, 2]], "weights": [0]}),
        (
            "reduce path:3 0,-1,2 --steps",
            {
                "steps": [
                    "1 borrows, which gives -(0) + (1) + (2).",
                    "The fire burns {0}. The set {1, 2} lends, which gives (2).",
                    "The fire burns {0, 1}. The set {2} lends, which gives (1).",
                    "The fire burns {0}. The set {1, 2} lends, which gives (0).",
                    "The fire burns every vertex, in the order 0, 1, 2.",
                ]
            },
        ),
        ("draw cycle:3 V --fire 1 --bw --no-labels --width 9cm -o a.svg", {"file": "a.svg"}),
        ("draw curve.csv '3(b)' --slopes a --colour edges=003366 -o a.tikz", {"file": "a.tikz"}),
        ("sandpile identity arcs.dot -o a.svg", {"sink": "s"}),
        ("sandpile stabilize cycle:3 0,3,1", {"stable": [0, 0, 1], "odometer": [0, 2, 1]}),
        ("sandpile identity cycle:3 --sink 2", {"identity": [1, 1, 0], "sink": 2}),
        ("sandpile group arcs.dot", {"order": 4, "sink": "s"}),
        ("sandpile group arcs.dot --direction ignore", {"order": 7}),
        ("sandpile recurrent cycle:3 0", {"recurrent_form": [0, 1, 1], "is_recurrent": False}),
        ("sandpile superstable cycle:3 0", {"is_superstable": True}),
        ("sandpile stops cycle:3 V", {"stops": True}),
        ("sandpile recurrents cycle:3 --count 1", {"recurrents": [[0, 1, 1]]}),
        ("sandpile superstables banana:2", {"superstables": [[0, 0], [0, 1]]}),
        ("sandpile burning cycle:3", {"configuration": [0, 1, 1]}),
        ("sandpile avalanches banana:2", {"avalanches_by_size": {"0": 1, "1": 1}}),
        ("sandpile chain path:3 --count 9 --seed 1", {"steps": 9}),
        ("sandpile counts complete:4", {"h_vector": [1, 3, 6, 6], "stationary_density": "111/64"}),
        ("ideal complete:4", {"betti_numbers": [1, 7, 12, 6]}),
        ("ideal banana:3 --basis singular", {"basis": [[[0, 3], [3, 0]]]}),
        ("gonality tricycle --lengths unit", {"gonality": 5}),
        ("gonality generic_chain:4 --degree 2", {"exists": False}),
        (
            "gonality metric_chain:1,3/2,1,1 --all",
            {"gonality": 2, "classes": [{"0": 1, "e1@1/2": 1}]},
        ),
        ("gonality generic_chain:4 --sequence", {"gonality_sequence": [3, 5, 6, 8]}),
        ("locus generic_chain:6 --degree 4", {"dimension": 0, "cell_counts": [5], "components": 5}),
        ("locus curve.csv --degree 1 -r 0 --cells", {"euler_characteristic": -1, "rho": 1}),
        ("locus complete:4 --lengths random:7 --degree 2", {"dimension": -1, "cells": []}),
        ("linear-system complete:4 K --lengths unit", {"f_vector": [14, 28, 15]}),
        ("weierstrass curve.csv --divisor 2K", {"total_weight": 6}),
        (
            "jacobian curve.csv '(b)'",
            {"period_matrix": [["5/2", 0], [0, "1/2"]], "coordinates": [1, 0]},
        ),
        ("info petersen --lengths random", {"genus": 6}),
        ("rank-determining curve.csv a,b", {"rank_determining": False}),
        ("rank-determining curve.csv a,b,e2@1/8", {"rank_determining": True}),
    ],
)
def test_answers(line, expected, cocycle):
    result = cocycle(f"{line} --json")
    assert {key: result[key] for key in expected} == expected
    assert cocycle(line).strip()


@pytest.mark.parametrize(
    "line",
    [
        "rank petersen K",
        "rank curve.csv K",
        "reduce petersen -V",
        "winnable curve.csv '(a) - (b)'",
        "equivalent petersen K V",
        "orient complete:4 2,1,0,-1 --method flow",
        "orient complete:4 -9,0,0,0",
        "unfurl complete:4 '0>1,1>2,2>0'",
        "orientable cycle:3 0",
        "break curve.csv '2(a)'",
        "maxflow cube --source 0 --sink 7",
        "gonality petersen -k 2",
        "gonality complete:4 --lengths random",
        "rank-determining curve.csv b",
    ],
)
def test_certificates_are_written_and_accepted(line, cocycle, tmp_path):
    cocycle(f"{line} --certificate c.json")
    assert "proved: " in cocycle("verify c.json")
    document = json.loads((tmp_path / "c.json").read_text())
    document.popitem()
    assert "certificate refused" in cocycle("verify -", code=1, stdin=json.dumps(document))


def test_steps_of_a_rank_count_its_path_reversals(cocycle):
    assert cocycle("rank petersen K").strip() == "rank 5"
    assert cocycle("rank complete:5 V --steps").count("Reverse the path") == 3
    assert "for K - D" in cocycle("rank petersen K --steps")


def test_files_and_standard_input(cocycle, tmp_path):
    assert cocycle("rank - K", stdin="IheA@GUAo\n") == "rank 5\n"
    (tmp_path / "chips.csv").write_text("vertex,chips\n0,3\n")
    cocycle("convert cycle:3 triangle.gml")
    assert cocycle("rank triangle.gml chips.csv") == "rank 2\n"
    cocycle("orient triangle.gml 0 -o O.json")
    assert cocycle("unfurl O.json O.json").startswith("sourceless")
    assert (
        cocycle("maxflow - --source a --sink c --json", stdin="a b 1e12\nb c 1.5\n")["value"]
        == "3/2"
    )
    assert cocycle("convert - - --to graph6", stdin=":Bc\n:An\n") == "Bo\nA_\n"
    assert cocycle("info - --loops subdivide --json", stdin="a a\n")["genus"] == 1
    (tmp_path / "at.csv").write_text("vertex,x,y\n0,0,0\n1,1,0\n2,0,1\n")
    cocycle("draw triangle.gml O.json --positions at.csv --tree 0,1 -o t.tex")
    cocycle("draw curve.csv K --points b --special -o c.svg")
    assert "tikzpicture" in (tmp_path / "t.tex").read_text()


@pytest.mark.parametrize(
    ("line", "stdin", "words"),
    [
        ("rank - K", "0 1\n2 3\n", "disconnected"),
        ("rank - K", "a a\n", "loop"),
        ("rank - K", "?\n", "no vertices"),
        ("rank petersen '(11)'", "", "not a vertex"),
        ("rank petersen 1,2", "", "10 vertices"),
        ("rank cycle:3 1.5,0,0", "", "must be an integer"),
        ("rank complete:1000000 K", "", "limit"),
        ("rank missing.txt K", "", "no file missing.txt"),
        ("rank petersen missing.csv", "", "no file missing.csv"),
        ("rank peterson K", "", "did you mean petersen"),
        ("rank petersen K --certificate nowhere/c.json", "", "nowhere/c.json: No such file"),
        ("rank petersen K --time-limit -1", "", "time limit"),
        ("rank petersen", "", "Missing argument"),
        ("break petersen K", "", "must be g = 6"),
        ("table curve.csv", "", "metric graph"),
        ("gonality petersen --memory-limit lots", "", "memory"),
        ("table hypercube:5", "", "needs at least"),
        ("verify curve.csv", "", "not valid JSON"),
        ("draw complete:100 -o k.svg", "", "legible"),
        ("draw petersen -o p.bmp", "", ".svg"),
        ("info .", "", "Is a directory"),
        ("rank curve.csv K --certificate ./curve.csv", "", "cannot be its output"),
        ("rank petersen 2*Boston", "", "nor a sum such as"),
        ("sweep rank petersen --divisor k -o r.jsonl", "", "nor a sum such as"),
        ("sweep rank - --divisor '(2)' -o r.jsonl", "1 2\n2 3\n", "numbers vertices"),
        ("sweep jacobian curve.csv -o r.jsonl", "", "finite graphs"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(line, stdin, words, cocycle):
    assert words in cocycle(line, code=2, stdin=stdin)


def test_a_time_limit_exits_with_3_and_bounds(cocycle):
    result = cocycle("gonality random_regular:4,64 --time-limit 0.2 --json", code=3)
    assert result["lower"] < result["upper"] == sum(result["witness"])
    assert "<= rank <=" in cocycle("rank random_regular:6,120 2V --time-limit 0.1", code=3)


@posix
@pytest.mark.parametrize("line", ["rank random_regular:6,120 2V", "gonality random_regular:4,64"])
def test_a_terminal_shows_progress_and_ctrl_c_stops_the_search(line):
    ours, theirs = os.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "cocycle", *line.split()], stderr=theirs
    ) as process:
        os.close(theirs)
        shown = b""
        while b" <= " not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=30) == 130
    os.close(ours)
    assert b"Traceback" not in shown


def test_the_first_compilation_is_announced_once(tmp_path):
    command = [sys.executable, "-m", "cocycle", "reduce", "path:2", "0,1"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    runs = [
        subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        for _ in range(2)
    ]
    assert [run.stderr.count("compiling") for run in runs] == [1, 0]


@pytest.mark.parametrize("file", ["g.graphml", "g.gml", "g.txt", "g.adj"])
def test_an_undirected_graph_carries_flow_both_ways(file, cocycle):
    cocycle(f"convert petersen {file}")
    assert cocycle(f"maxflow {file} --source 7 --sink 0 --json")["value"] == 3
    weighted = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 capacity 5 ] ]"
    assert cocycle("maxflow - --source 1 --sink 0 --json", stdin=weighted)["value"] == 5


def test_version(cocycle):
    assert cocycle("--version") == f"cocycle {cc.__version__}\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("gonality curve.csv -k 2", "no subdivision"),
        ("gonality generic_chain:3 --all", "infinitely many classes"),
        ("rank curve.csv K --lengths unit", "--lengths needs a finite graph"),
        ("rank petersen K --lengths 3", "--lengths is unit, random"),
        ("table petersen --lengths unit", "no --lengths"),
        ("sweep gonality petersen -o out.jsonl --lengths unit", "no --lengths"),
        ("table generic_chain:3", "takes finite ones"),
        ("weierstrass curve.csv a", "give no vertex"),
        ("jacobian curve.csv --generators", "real torus"),
        ("jacobian grid:9,9 --theta", "the list needs"),
        ("info metric_chain:1,2,3", "two lengths for each loop"),
        ("info metric_chain:1,0", "is zero"),
    ],
)
def test_options_that_do_not_suit_the_kind_of_graph(line, words, cocycle):
    assert words in cocycle(line, code=2)


def test_a_locus_is_saved_and_unit_lengths_are_announced(cocycle, capsys):
    assert run(["locus", "complete:4", "--degree", "3", "-o", "W.json"]) == 0
    assert "each is taken to be 1" in capsys.readouterr().err
    assert cc.load("W.json") == cc.brill_noether_locus(cc.families.complete(4), 3, 1)
    cocycle("convert petersen P.json --lengths random:4")
    assert cc.load("P.json") == cc.families.random_lengths(cc.families.petersen(), 4)


@pytest.mark.parametrize(
    ("line", "stdin", "words"),
    [
        ("sandpile stabilize cycle:3", "", "needs CHIPS"),
        ("sandpile identity cycle:3 V", "", "takes no CHIPS"),
        ("sandpile recurrents grid:5,5", "", "--count"),
        ("sandpile group arcs.dot --sink a", "", "no path leads from 's'"),
        ("sandpile group curve.csv", "", "finite graph"),
        ("sandpile group -", "{0: [1], 1: [2], 2: [0]}", "--direction keep"),
        ("rank arcs.dot K --direction keep", "", "not a plain graph"),
        ("gonality petersen --board", "", "not a board"),
        ("sweep bound --geng '-c 5' --shards 0 -o out", "", "at least 1"),
        ("sweep bound - --shards 2 -o out", "Bw", "only the graphs of geng"),
        ("sweep bound - --geng '-c 5' -o out", "Bw", "either"),
    ],
)
def test_a_question_that_does_not_fit_is_refused(line, stdin, words, cocycle):
    assert words in cocycle(line, 2, stdin)


@needs("nauty-geng")
def test_a_census_names_the_shard_of_each_exception(cocycle):
    said = cocycle("sweep bound --geng 3 --shards 1 --keep exceptions --workers 1 --retry -o out")
    assert "4 graphs" in said
    assert "shard 0, index 0, B?: the graph is disconnected" in said


def test_boards_and_exported_tables(cocycle, tmp_path):
    assert cocycle("reduce grid:2,2 '2(3)' --board").startswith("reduced\n2 .\n. .\n")
    _, _, *board = cocycle("gonality queen:4,4 --board").splitlines()
    assert [len(row.split()) for row in board] == [4] * 4
    cocycle("table cycle:3 --csv t.csv --latex t.tex -o same.csv")
    assert (tmp_path / "same.csv").read_text() == (tmp_path / "t.csv").read_text()
    arcs = "a b\nb c\nc a\n"
    assert "flow 1" in cocycle("maxflow - --source a --sink c --direction keep", stdin=arcs)
    assert (tmp_path / "t.csv").read_text() == "degree,rank -1,rank 0\n0,2,1\n"
    assert "tabular" in (tmp_path / "t.tex").read_text()
