"""What every search must do, whatever it searches for."""

import inspect
import itertools
import json
import pickle
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path

import pytest

import cocycle as cc
from cocycle.runtime import stopwatch
from cocycle.search import resources
from cocycle.search.passes import Pass
from cocycle.search.problem import Problem
from tests import samples
from tests.conformance.cases import CASES, expected
from tests.conformance.unreliable import Unreliable

pytestmark = pytest.mark.slow

STOPS = 9  # points of a run, evenly spaced
SPREAD = [name for name in CASES if name != "proved gonality"]  # a log stays on one machine


@pytest.fixture(params=CASES)
def name(request):
    expected(request.param)
    return request.param


@pytest.fixture
def ask(name, tune, monkeypatch):
    """Small questions are searched as hard ones are: in many turns, and with no lucky guess."""
    tune(guesses=False, slices=1e-4, longest_turn=0, quick_steps=0, symmetry_after=0)
    tune(steps_alone=0, seconds_alone=0, longest_call=0, fewest_splits=2, steps_a_tick=500)
    monkeypatch.setattr(resources, "Cluster", nullcontext)
    return CASES[name].ask


@pytest.fixture
def looks(monkeypatch):
    """Each look at the clock takes a second."""
    seconds = itertools.count()
    monkeypatch.setattr(stopwatch, "now", seconds.__next__)
    return seconds


def one_thread(name):
    return {"threads": 1} if CASES[name].has_threads else {}


def length_of_run(ask, name, looks, checkpoint=None):
    start = next(looks)
    ask(time_limit=10**9, checkpoint=checkpoint, **one_thread(name))
    return next(looks) - start


def test_any_number_of_threads_with_symmetry_or_without(ask, name):
    for symmetry in (True, False):
        for options in [{"threads": n} for n in (1, 3)] if CASES[name].has_threads else [{}]:
            assert ask(symmetry=symmetry, **options) == expected(name)


def test_a_stop_at_any_point(ask, name, looks, tmp_path):
    total, stops = length_of_run(ask, name, looks), []
    for point in range(STOPS):
        path = tmp_path / f"{point}.json"
        try:
            ask(checkpoint=path, time_limit=total * point // STOPS, **one_thread(name))
        except cc.TimeLimitError as stop:
            stops.append(stop)
        assert ask(checkpoint=path, symmetry=point % 3 > 0) == expected(name)
    assert len(stops) > STOPS // 2
    for stop in stops if isinstance(expected(name), int) else ():
        assert None in (stop.lower, stop.upper) or stop.lower <= expected(name) <= stop.upper


@pytest.mark.parametrize("name", SPREAD, indirect=True)
def test_short_runs_add_up(ask, name, looks, tmp_path):
    """Each has time for half of the search, and for what follows the search."""
    whole, rest = (length_of_run(ask, name, looks, tmp_path / "done.json") for _ in range(2))
    limit, path = (whole + rest) // 2, tmp_path / "state.json"
    for run in range(20):
        try:
            answer = ask(checkpoint=path, time_limit=limit, **one_thread(name))
        except cc.TimeLimitError:
            continue
        assert (answer, run > 0) == (expected(name), True)
        return
    pytest.fail("it does not get on")


@pytest.mark.parametrize("name", SPREAD, indirect=True)
def test_lost_workers_and_calls_that_run_twice(ask, name):
    assert ask(scheduler=(cluster := Unreliable())) == expected(name)
    assert cluster.calls


@pytest.mark.parametrize("name", SPREAD, indirect=True)
def test_a_lost_scheduler_loses_no_frame(ask, name, tmp_path):
    for life in (int(1.5**k) for k in range(30)):
        try:
            answer = ask(checkpoint=tmp_path / "state.json", scheduler=Unreliable(life))
        except ConnectionError:
            continue
        assert (answer, life > 1) == (expected(name), True)
        return
    pytest.fail("it does not get on")


def test_problems_pickle_and_frames_are_json(ask, name, monkeypatch):
    take_turn, turns = Pass.take_turn, itertools.count()

    def checked(running, *most):
        if next(turns).bit_count() <= 1 and not running.problem.is_local:
            copy, written = pickle.loads(pickle.dumps(running.problem)), running.write()["frames"]
            again = [copy.write(copy.read(x)) for x in json.loads(json.dumps(written))]
            assert json.dumps(again) == json.dumps(written)
        take_turn(running, *most)

    monkeypatch.setattr(Pass, "take_turn", checked)
    assert ask() == expected(name)
    assert next(turns)


def test_a_frozen_checkpoint_resumes(name, tmp_path):
    frozen = json.loads((samples.FROZEN / "checkpoints-v2.json").read_text())
    (path := tmp_path / "state.json").write_text(json.dumps(frozen[name]))
    assert frozen[name]["version"] == 2
    assert CASES[name].ask(checkpoint=path) == expected(name)


def test_every_problem_has_a_case(tune, monkeypatch):
    root, met, begin = Path(cc.__file__).parent, set(), Pass.__init__
    classes = set()
    for path in root.rglob("*.py"):
        if "Problem" in (text := path.read_text("utf-8")) or "Overdraw" in text:
            module = import_module(".".join(path.relative_to(root.parent).with_suffix("").parts))
            classes |= {x for x in vars(module).values() if inspect.isclass(x)}
    monkeypatch.setattr(Pass, "__init__", lambda *x: met.add(type(x[1])) or begin(*x))
    tune(guesses=False)
    for case in CASES.values():
        case.ask()
    assert met == {x for x in classes if issubclass(x, Problem) and not inspect.isabstract(x)}
