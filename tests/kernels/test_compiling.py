import os
import select
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import networkx as nx
import pytest
from numba.core import event

import cocycle as cc
from cocycle.cli.run import run
from cocycle.kernels import cache, interpreter
from cocycle.runtime import stopwatch
from tests.kernels.helpers import python
from tests.tools import posix


@posix
@pytest.mark.long
def test_compiling_is_announced_on_a_terminal_and_not_counted(tmp_path):
    ours, theirs = os.openpty()
    code = "print(cc.gonality(cc.families.grid(2, 8), time_limit=0.5))"
    assert python(code, tmp_path, stderr=theirs) == "2\n"
    assert os.read(ours, 1000).count(b"compiling for the first time") == 1
    os.close(ours)
    os.close(theirs)


@pytest.mark.slow
def test_a_cold_sweep_stores_no_time_limits(tmp_path):
    code = (
        "cc.sweep('table', [cc.families.wheel(5)], 'out.jsonl', time_limit=0.5)\n"
        "print(*(line.get('status') for line in cc.read_sweep('out.jsonl')))"
    )
    assert python(code, tmp_path / "cache", cwd=tmp_path) == "None\n"


@pytest.mark.slow
def test_a_first_small_answer_compiles_no_search(tmp_path):
    assert python("print(cc.gonality(cc.families.petersen()))", tmp_path) == "4\n"
    assert not list(tmp_path.rglob("*search*"))


@pytest.mark.slow
@pytest.mark.parametrize("guesses", [True, False])
def test_interpreted_kernels_agree_with_compiled_ones(guesses, monkeypatch, tune):
    graphs = [cc.Graph(g) for g in nx.graph_atlas_g()[50::23] if nx.is_connected(g)]
    graphs += [cc.Graph(graph.edges + graph.edges[::2]) for graph in graphs[:8]]
    if not guesses:
        tune(guesses=False)
    witnesses = []
    for choose in (lambda kernel, _: kernel, lambda kernel, _: interpreter.interpreted(kernel)):
        monkeypatch.setattr(interpreter, "quickest", choose)
        witnesses.append([cc.gonality_witness(graph, threads=1) for graph in graphs])
    assert witnesses[0] == witnesses[1]


@pytest.mark.long
def test_compile_reaches_every_kernel():
    root = Path(cc.__file__).parent
    modules = [
        ".".join(path.relative_to(root.parent).with_suffix("").parts)
        for path in root.rglob("*.py")
        if "\n@kernel\n" in path.read_text()
    ]
    assert len([import_module(name) for name in modules]) > 10
    code = f"""
import importlib, inspect, cocycle.cli.run as cli
assert cli.run(["compile", "--vertices", "12", "--valence", "11"]) == 0
for module in map(importlib.import_module, {modules}):
    for name, value in vars(module).items():
        if f"@kernel\\ndef {{name}}(" in inspect.getsource(module) and not value.signatures:
            print("missed", name)
"""
    missed = {line.split()[1] for line in python(code).splitlines() if line.startswith("missed")}
    assert not missed


def test_compile_says_when_nothing_can_be_kept(monkeypatch, capsys):
    monkeypatch.setattr(cache, "_is_writable", lambda _: False)
    assert run(["compile"]) == 2
    assert "NUMBA_CACHE_DIR" in capsys.readouterr().err


@pytest.mark.slow
@posix
def test_compile_shows_a_bar_on_a_terminal():
    ours, theirs = os.openpty()
    code = """
from cocycle import precompile
from cocycle.cli.run import run
precompile.steps = lambda *_: [("one", int), ("two", float)]
run(["compile"])
"""
    assert python(code, stderr=theirs, TERM="xterm") == "ready: one\nready: two\n"
    shown = b""
    while select.select([ours], [], [], 0.1)[0]:
        shown += os.read(ours, 100_000)
    assert b"2/2" in shown
    os.close(ours)
    os.close(theirs)


def test_the_stopwatch_runs_again_whatever_becomes_of_a_pause():
    def runs():
        before = stopwatch.now()
        time.sleep(0.02)
        return stopwatch.now() > before

    event.start_event("numba:compiler_lock")  # as when Ctrl-C strikes while Numba waits for it
    assert runs()
    for _ in range(2):
        event.end_event("numba:compiler_lock")
    assert runs()
    with suppress(KeyboardInterrupt), stopwatch.paused(), stopwatch.paused():
        assert not runs()
        raise KeyboardInterrupt
    assert runs()


@posix
def test_the_stopwatch_runs_in_a_process_that_was_forked_during_a_pause():
    code = """
import os, time
from cocycle.runtime import stopwatch
with stopwatch.paused():
    if not os.fork():
        before = stopwatch.now()
        time.sleep(0.02)
        print(stopwatch.now() > before, flush=True)
        os._exit(0)
    os.wait()
"""
    assert python(code) == "True\n"
