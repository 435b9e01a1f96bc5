"""Ranks and gonalities with known values, on both sides of each change in the type of row.

On a strip of h rows and many columns, a column slides along, and so has rank 1; the gonality is h.
Thick edges inside the columns change neither fact, and make the entries wider.
"""

import os
from itertools import pairwise
from random import Random

import pytest

import cocycle as cc
from cocycle.gonalities.cuts import problem as passes
from tests.kernels.helpers import ROWS, row_of

pytestmark = [
    pytest.mark.processors,
    pytest.mark.filterwarnings("error:the vector instructions"),  # the slower form is no pass
]

PATIENCE = float(os.environ.get("COCYCLE_TEST_PATIENCE", 100))  # seconds; a wrong kernel may hang
HEIGHT, SMALLEST = 3, 29
THICKNESS = {8: 1, 16: 150, 32: 33_000}


def strip(n, bits):
    """With exactly n vertices, numbered at random, and its columns. Spare ones lengthen rungs."""
    length, spare = divmod(n, HEIGHT)
    names = Random(n).sample(range(n), n)
    columns = [names[HEIGHT * k : HEIGHT * (k + 1)] for k in range(length)]
    edges = [pair for a, b in pairwise(columns) for pair in zip(a, b, strict=True)]
    edges += [pair for column in columns for pair in pairwise(column)]
    edges += [columns[1][:2]] * (THICKNESS[bits] - 1)
    edges += [(v, w) for v in names[n - spare :] for w in columns[-1][:2]]
    return cc.Graph(map(tuple, edges), range(n)), columns


def rows(widest, quick):
    return [
        pytest.param(
            row, id=f"{row.width}x{row.bits}", marks=[pytest.mark.wide] * (row not in quick)
        )
        for row in ROWS
        if row.width <= widest
    ]


def sizes(row):
    """The fewest and the most vertices that a row is chosen for."""
    narrower = [other.width for other in ROWS if other.bits == row.bits and other < row]
    return max(narrower, default=SMALLEST) + 1, row.width


def check_ranks(n, bits):
    graph, columns = strip(n, bits)
    near, far = columns[3], columns[-3]
    for chips, rank in [(near, 1), (near[1:], 0), (near[1:] + far[:1], 0), (near + far, 2)]:
        divisor = cc.Divisor(graph, dict.fromkeys(chips, 1))
        assert cc.rank(divisor, threads=1, time_limit=PATIENCE) == rank


def check_gonality(graph):
    assert cc.find_divisor(graph, HEIGHT - 1, 1, time_limit=PATIENCE) is None
    assert (
        cc.find_divisor(graph, HEIGHT, 1, time_limit=PATIENCE).degree == HEIGHT
    )  # and it is confirmed


@pytest.fixture
def no_guesses(tune):
    """The searches on vectors must find everything."""
    tune(guesses=False, symmetry_after=0)


@pytest.mark.parametrize("row", rows(512, quick=[(8, 64), (8, 128)]))
def test_ranks(row, no_guesses):
    for n in sizes(row):
        check_ranks(n, row.bits)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "bits"), [(513, 8), (65, 32)])
def test_ranks_just_past_the_last_rows(n, bits, no_guesses):
    check_ranks(n, bits)


@pytest.mark.parametrize("row", rows(1024, quick=[(8, 64)]))
def test_gonalities(row, no_guesses):
    for n in sizes(row):
        graph, _ = strip(n, row.bits)
        assert row_of(passes.row_for(graph._skeleton, HEIGHT)) == row
        check_gonality(graph)


@pytest.mark.wide
@pytest.mark.parametrize(("n", "bits"), [(65, 8), (257, 16)])
def test_the_kernel_that_logs_and_takes_higher_ranks(n, bits, no_guesses):
    graph, _ = strip(n, bits)
    assert cc.verify(
        cc.certify_existence(graph, 2, 1, proof="full", time_limit=PATIENCE)
    ).is_complete
    assert cc.find_divisor(graph, HEIGHT + 1, 2, time_limit=PATIENCE) is None


@pytest.mark.wide
@pytest.mark.parametrize(("height", "length"), [(5, 30), (8, 9)])
def test_gonalities_with_every_search_at_work(height, length):
    assert cc.gonality(cc.families.grid(height, length), time_limit=PATIENCE) == height


@pytest.mark.wide
def test_a_search_that_is_first_interpreted_and_then_compiled(no_guesses, tune):
    tune(interpreted_steps=1)
    check_gonality(strip(1025, 8)[0])
