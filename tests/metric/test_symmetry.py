"""On metric graphs with automorphisms, a search finds the same with them as without."""

from random import Random

import pytest

import cocycle as cc
from cocycle import families
from tests.metric import curves

SHAPES = "banana:4 complete:4 complete_multipartite:3,3 wheel:4 cube chain_of_loops:4,1,1"


@pytest.fixture(autouse=True)
def _at_once(tune):
    tune(symmetry_after=0, quick_steps=0, guesses=False, units_a_branch_point=0)


def symmetric_curves(name):
    """With equal lengths, and with longer edges at the first vertex."""
    graph = families.named(name)
    for first in (2, 3):
        yield cc.MetricGraph([(u, v, first if 0 in (u, v) else 2) for u, v in graph.edges])


@pytest.mark.slow
@pytest.mark.bounds
@pytest.mark.parametrize("name", SHAPES.split())
def test_loci(name):
    for curve in symmetric_curves(name):
        for degree, rank in ((2, 0), (3, 1), (4, 1))[: curve.genus - 1]:
            plain = cc.brill_noether_locus(curve, degree, rank, symmetry=False)
            pruned = cc.brill_noether_locus(curve, degree, rank)
            assert pruned.euler_characteristic == plain.euler_characteristic
            assert pruned.dimension == plain.dimension
            assert all(cell.sample in pruned for cell in plain.cells[::5])
            assert all(cell.sample in plain for cell in pruned.cells[::5])
            assert len({cell.sample for cell in pruned.cells}) == len(pruned.cells)


@pytest.mark.parametrize("name", SHAPES.split())
def test_ranks(name):
    random = Random(0)
    for curve in symmetric_curves(name):
        ones = cc.MetricDivisor(curve, dict.fromkeys(curve.vertices, 1))
        for k in range(8):
            D = k % 2 * ones + curves.random_chips(curve, random, k // 2, 0)
            finite = curves.on_unit_graph(D)
            assert cc.riemann_roch(D).rank == cc.rank(D) == cc.rank(finite, symmetry=False)
