"""Every operation on lanes against NumPy, for every type of row that a kernel can be given."""

import inspect

import numpy as np
import pytest

from cocycle.kernels import lanes, plain_lanes, trial
from cocycle.kernels.compiled import unsaved
from cocycle.kernels.lanes import (
    compare_and_swap,
    filled,
    first,
    largest,
    load,
    nobody,
    only,
    restrict,
    same,
    smallest,
    store,
    total,
    where,
    window,
    wrapped,
)
from cocycle.kernels.vector_tables import WIDEST, Row, table
from tests.kernels.helpers import ROWS, compiled_as

pytestmark = pytest.mark.processors
QUICK = [Row(8, 64), Row(16, 64), Row(32, 64), Row(8, 128), Row(16, 512)]


def rows(quick, widest=WIDEST):
    return [
        pytest.param(
            row, id=f"{row.width}x{row.bits}", marks=[pytest.mark.wide] * (row not in quick)
        )
        for row in ROWS
        if row.width <= widest
    ]


def on_vectors(given, flat, members, v, k, out, numbers):
    x, y = load(given, 0), load(given, 1)
    s = nobody(x)
    for w in members:
        s |= only(w, x)
    z = x
    z += y
    z -= k
    store(out, 0, x + y)
    store(out, 1, x - y)
    store(out, 2, x + k)
    store(out, 3, z)
    store(out, 4, min(x, y))
    store(out, 5, max(x, y))
    store(out, 6, min(x, k))
    store(out, 7, max(x, k))
    store(out, 8, where(s, x, y))
    store(out, 9, where(s, k, y))
    store(out, 10, where(only(v, x), -1, y))
    store(out, 11, where(x < y, k, x))
    store(out, 12, restrict(x, s))
    store(out, 13, filled(given, k))
    store(out, 14, window(flat, v, given))
    numbers[0], numbers[1], numbers[2] = total(x), largest(x, s), smallest(x, s)
    numbers[3], numbers[4] = same(x, y), same(x, where(only(v, x), y, x))


def expected_vectors(x, y, flat, s, v, k):
    here = np.arange(len(x)) == v
    vectors = [
        *(x + y, x - y, x + k, x + y - k),
        *(np.minimum(x, y), np.maximum(x, y), np.minimum(x, k), np.maximum(x, k)),
        *(np.where(s, x, y), np.where(s, k, y), np.where(here, -1, y), np.where(x < y, k, x)),
        *(x * s, np.full(len(x), k), flat[v : v + len(x)]),
    ]
    return vectors, [x.sum(), x[s].max(), x[s].min(), (x == y).all(), x[v] == y[v]]


def on_sets(given, members, v, k, out, numbers):
    """Each set is written down by iterating it: a member gets its place in the order, from 1."""
    x, y = load(given, 0), load(given, 1)
    s, t = nobody(x), x > y
    for w in members:
        s |= only(w, s)
    u = s
    u &= t
    u -= only(v, x)
    sets = x < y, t, x == y, x < k, x > k, x == k, s, s & t, s | t, s - t, u, nobody(s)
    for row, chosen in enumerate(sets):
        for place, w in enumerate(chosen):
            out[row, w] = place + 1
        numbers[row, 0], numbers[row, 1] = bool(chosen), not chosen
        numbers[row, 2], numbers[row, 3] = chosen == s, chosen != s
        numbers[row, 4] = first(chosen) if chosen else -1


def expected_sets(x, y, s, v, k):
    t, here = x > y, np.arange(len(x)) == v
    sets = x < y, t, x == y, x < k, x > k, x == k, s, s & t, s | t, s & ~t, s & t & ~here, s & ~s
    numbers = [
        [z.any(), not z.any(), (z == s).all(), (z != s).any(), z.argmax() if z.any() else -1]
        for z in sets
    ]
    return [np.cumsum(z) * z for z in sets], numbers


def cases(row):
    """Each vertex alone near the end of a word, and random sets; extreme and crowded entries."""
    random, limits = np.random.default_rng(row.width + row.bits), np.iinfo(row.entry)
    ranges = [(limits.min, limits.max), (-2, 2), (limits.min, limits.min), (limits.max, limits.max)]
    edges = [v for v in range(row.width) if v % 64 in (0, 7, 8, 31, 32, 63)]
    for turn, v in enumerate([*edges, *random.integers(row.width, size=60).tolist()]):
        low, high = ranges[turn % len(ranges) if turn % 3 else 0]
        x, y, *flat = random.integers(low, high + 1, (4, row.width))
        s = random.random(row.width) < (0 if turn < len(edges) else random.random())
        s[v] = True
        yield x, y, np.concatenate(flat), s, v, int(random.integers(low, high + 1))


def check(row, vectors, sets):
    for x, y, flat, s, v, k in cases(row):
        given, out, numbers = table(2, row.dtype), table(15, row.dtype), np.zeros(5, np.int64)
        given["lanes"] = x, y
        vectors(given, flat.astype(row.entry), np.flatnonzero(s), v, k, out, numbers)
        right, right_numbers = expected_vectors(x, y, flat, s, v, k)
        np.testing.assert_array_equal(out["lanes"], np.array(right).astype(row.entry))
        np.testing.assert_array_equal(numbers, right_numbers)
        out, numbers = np.zeros((12, row.width), np.int64), np.zeros((12, 5), np.int64)
        sets(given, np.flatnonzero(s), v, k, out, numbers)
        right, right_numbers = expected_sets(x, y, s, v, k)
        np.testing.assert_array_equal(out, right)
        np.testing.assert_array_equal(numbers, right_numbers)


@pytest.mark.slow
@pytest.mark.parametrize("row", rows(QUICK))
def test_vector_instructions(row):
    with compiled_as(row, lanes.VECTORS):
        check(row, unsaved(on_vectors), unsaved(on_sets))


@pytest.mark.slow
@pytest.mark.parametrize("row", rows([Row(8, 128)], widest=1024))
def test_the_slower_form(row):
    with compiled_as(row, lanes.LOOPS):
        check(row, unsaved(on_vectors), unsaved(on_sets))


@pytest.mark.slow
@pytest.mark.parametrize("row", ROWS[::4], ids=str)
def test_the_plain_twins(row):
    names = globals() | {name: getattr(plain_lanes, name) for name in plain_lanes.OPERATIONS}
    check(row, *(type(check)(function.__code__, names) for function in (on_vectors, on_sets)))


def test_operations_on_words():
    @unsaved
    def run(words, old, new):
        return compare_and_swap(words, 1, old, new), wrapped(new * new)

    words, large = np.array([1, 2, 3]), 3**39
    square = (large**2 + 2**63) % 2**64 - 2**63
    assert (run(words, 5, large), words.tolist()) == ((2, square), [1, 2, 3])
    assert (run(words, 2, large), words.tolist()) == ((2, square), [1, large, 3])


def test_no_operation_is_left_out_here_or_in_the_trial():
    source = inspect.getsource(lanes)
    names = {name for name in vars(lanes) if f"@_function\ndef {name}(" in source}
    assert names == set(plain_lanes.OPERATIONS) - {"min", "max"}
    for functions in ((on_vectors, on_sets), (trial._exercise,)):
        used = {name for function in functions for name in function.__code__.co_names}
        assert names - used <= {"wrapped", "compare_and_swap"}
