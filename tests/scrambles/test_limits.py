"""Time is counted in looks at the clock here, so that a search can be stopped anywhere."""

import itertools

import pytest

import cocycle as cc
from cocycle import families
from cocycle.runtime import stopwatch


@pytest.fixture(autouse=True)
def _a_second_a_look(monkeypatch, tune):
    monkeypatch.setattr(stopwatch, "now", itertools.count().__next__)
    tune(steps_a_tick=50, moves_a_vertex=10)


def stopped_everywhere(call):
    """The errors at ever later limits, and then the answer."""
    errors, limit = [], 0
    while True:
        try:
            answer = call(time_limit=limit)
        except cc.TimeLimitError as error:
            errors.append(error)
            limit += 1 + limit // 3
        else:
            assert errors
            return errors, answer


def test_the_scramble_number():
    graph = families.dodecahedron()
    errors, answer = stopped_everywhere(lambda **limit: cc.scramble_number(graph, **limit))
    assert answer == 6
    for error in errors:
        assert error.lower <= error.witness.order <= 6 <= error.upper
        assert error.quantity == "scramble number"
    assert errors[0].lower < errors[-1].lower
    assert errors[0].upper > errors[-1].upper


@pytest.mark.parametrize("order", [None, 8])
def test_a_limit_is_never_a_no(order):
    graph = families.icosahedron()
    errors, answer = stopped_everywhere(lambda **limit: cc.find_scramble(graph, order, **limit))
    assert answer.order == 8
    assert all(error.lower <= 8 <= error.upper for error in errors)


@pytest.mark.parametrize("search", [cc.optimal_tree_decomposition, cc.find_tree_cut_decomposition])
def test_decompositions(search):
    graph = families.dodecahedron()
    errors, answer = stopped_everywhere(lambda **limit: search(graph, **limit))
    assert all(e.lower <= 6 <= answer.width <= e.upper == e.witness.width for e in errors)


@pytest.mark.parametrize(
    ("method", "value"),
    [("compute_order", 8), ("smallest_hitting_set", 9), ("smallest_egg_cut", 8)],
)
def test_the_numbers_of_one_scramble(method, value):
    scramble = cc.uniform_scramble(families.icosahedron(), 2)
    errors, _ = stopped_everywhere(getattr(scramble, method))
    assert all(error.lower <= value <= (error.upper or value) for error in errors)
    assert (scramble.order, scramble.hitting_number, scramble.egg_cut_number) == (8, 9, 8)


def test_listing_and_certifying():
    with pytest.raises(cc.TimeLimitError):
        cc.uniform_scramble(families.cube(), 3, time_limit=0)
    with pytest.raises(cc.TimeLimitError):
        cc.certify_scramble(cc.uniform_scramble(families.cube(), 3), time_limit=0)


def test_progress_has_proven_bounds():
    reports = []
    assert cc.scramble_number(families.icosahedron(), progress=reports.append) == 8
    assert reports
    assert all(report.lower <= 8 <= report.upper for report in reports)
