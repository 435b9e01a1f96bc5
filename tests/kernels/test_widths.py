"""Ranks and gonalities with known values, on both sides of each change in the type of row.

On a strip of h rows and many columns, a column slides along, and so has rank 1; the gonality is h.
Thick edges inside the columns change neither fact, and make the entries wider.
"""

from random import Random

import pytest

import cocycle as cc
from cocycle.gonalities import passes
from cocycle.gonalities.bounds import GonalityBounds
from cocycle.kernels import lanes
from cocycle.ranks.search import RankSearch
from tests.kernels.helpers import ROWS, row_of

pytestmark = [
    pytest.mark.processors,
    pytest.mark.filterwarnings("error:the vector instructions"),  # the slower form is no pass
]

HEIGHT = 3
THICKNESS = {8: 1, 16: 150, 32: 33_000}


def strip(n, bits):
    """With exactly n vertices, numbered at random, and its columns. Spare ones lengthen rungs."""
    length, spare = divmod(n, HEIGHT)
    names = Random(n).sample(range(n), n)
    columns = [names[HEIGHT * k : HEIGHT * (k + 1)] for k in range(length)]
    edges = [
        pair for a, b in zip(columns, columns[1:], strict=False) for pair in zip(a, b, strict=True)
    ]
    edges += [pair for column in columns for pair in zip(column, column[1:], strict=False)]
    edges += [columns[1][:2]] * (THICKNESS[bits] - 1)
    edges += [(v, w) for v in names[n - spare :] for w in columns[-1][:2]]
    return cc.Graph(map(tuple, edges), range(n)), columns


def sizes(widest):
    """The fewest and the most vertices of each row. Only the narrowest compile quickly."""
    return [
        pytest.param(n, row, id=f"{n}x{row.bits}", marks=[pytest.mark.wide] * (row not in quick))
        for quick in [[(8, 64)] + [(8, 128)] * (widest == 512)]
        for row in ROWS
        if row.width <= widest
        for n in (
            max([29, *(x.width for x in ROWS if x.bits == row.bits and x < row)]) + 1,
            row.width,
        )
    ]


@pytest.mark.parametrize(("n", "row"), [*sizes(512), (513, None), (65, ROWS[-1])])
def test_ranks(n, row, monkeypatch):
    monkeypatch.setattr(RankSearch, "_consider", lambda *_: None)  # the search finds every ruin
    graph, columns = strip(n, row.bits if row else 8)
    near, far = columns[3], columns[-3]
    for chips, rank in [(near, 1), (near[1:], 0), (near[1:] + far[:1], 0), (near + far, 2)]:
        divisor = cc.Divisor(graph, dict.fromkeys(chips, 1))
        assert cc.rank(divisor, threads=1, time_limit=100) == rank


@pytest.mark.parametrize(("n", "row"), sizes(1024))
def test_gonalities(n, row, monkeypatch):
    monkeypatch.setattr(GonalityBounds, "_follow", lambda *_: None)  # nothing but the cut search
    monkeypatch.setattr(passes, "STEPS_BEFORE_SYMMETRY", 0)
    graph, _ = strip(n, row.bits)
    assert row_of(passes.row_for(graph._skeleton, HEIGHT)) == row
    assert cc.find_divisor(graph, HEIGHT - 1, 1, time_limit=100) is None
    assert cc.rank(cc.find_divisor(graph, HEIGHT, 1, time_limit=100)) == 1
    if n <= row.width // 2 + 1 or n == 65:  # the kernel that logs, and that takes higher ranks
        proof = cc.certify_existence(graph, HEIGHT - 1, 1, proof="full", time_limit=100)
        assert cc.verify(proof).is_complete
        assert cc.find_divisor(graph, HEIGHT + 1, 2, time_limit=100) is None
    assert lanes.forms.get(row, lanes.VECTORS) is lanes.VECTORS


@pytest.mark.wide
@pytest.mark.parametrize(
    ("name", "gonality"), [("grid:5,30", 5), ("grid:8,9", 8), ("torus:4,20", 8), ("rook:3,22", 44)]
)
def test_gonalities_with_every_search_at_work(name, gonality):
    assert cc.gonality(cc.families.named(name), time_limit=100) == gonality


@pytest.mark.wide
def test_a_search_that_is_first_interpreted_and_then_compiled(monkeypatch):
    monkeypatch.setattr(GonalityBounds, "_follow", lambda *_: None)
    monkeypatch.setattr(passes, "_STEPS_BEFORE_WIDE_KERNEL", 1)
    graph, _ = strip(1025, 8)
    assert cc.find_divisor(graph, HEIGHT - 1, 1, time_limit=100) is None
    assert cc.rank(cc.find_divisor(graph, HEIGHT, 1, time_limit=100)) == 1
