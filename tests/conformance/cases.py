"""One question for each `Problem`, with an answer that comes from elsewhere.

A new search adds a line here, and `test_conformance.py` then holds it to all that the engine
promises.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import cocycle as cc
from cocycle import families
from tests.metric import curves
from tests.scrambles import definitions


class Case(NamedTuple):
    ask: Callable[..., Any]
    expected: Callable[[], Any]
    has_threads: bool = True


def from_table(graph, r):
    return next(d for d, row in cc.brill_noether_table(graph).items() if max(row) >= r)


def locus_size(curve, degree, **options):
    locus = cc.brill_noether_locus(curve, degree, 1, **options)
    return locus.dimension, locus.euler_characteristic, len(locus.components)


def proved_gonality(graph, **options):
    certificate = cc.certify_gonality(graph, proof="full", **options)
    return cc.verify(certificate, complete=True).proved[0]


TORUS, HEAWOOD, PETERSEN = families.torus(4, 4), families.heawood(), families.petersen()
CHIPS = cc.Divisor(TORUS, [1] * 16)
LONG = cc.MetricGraph([(u, v, 1 + 3 * (abs(u - v) >= 4)) for u, v in TORUS.edges], TORUS.vertices)
LONG_CHIPS = cc.MetricDivisor(LONG, [1] * 16)
CUBE = families.cube()
CHAIN, UNIT = families.generic_chain(4), cc.MetricGraph.from_graph

CASES = {
    "rank": Case(partial(cc.rank, CHIPS), lambda: 5),  # as the checker proves in the tests of ranks
    "metric rank": Case(
        partial(cc.rank, LONG_CHIPS), lambda: cc.rank(curves.on_unit_graph(LONG_CHIPS))
    ),
    "Riemann-Roch": Case(
        partial(cc.riemann_roch, cc.Divisor(PETERSEN, [1] * 10)),
        lambda: cc.RiemannRoch(5, 0, 10, 6),  # it is K
    ),
    "gonality": Case(partial(cc.gonality, HEAWOOD), lambda: from_table(HEAWOOD, 1)),
    "proved gonality": Case(partial(proved_gonality, PETERSEN), lambda: "gon_1 = 4"),
    "multiplicity-free": Case(
        partial(cc.gonality, families.wheel(8), multiplicity_free=True), lambda: 5
    ),
    "sequence": Case(
        partial(cc.gonality_sequence, PETERSEN, 3),
        lambda: tuple(from_table(PETERSEN, r) for r in (1, 2, 3)),
    ),
    "Clifford index": Case(
        partial(cc.clifford_index, PETERSEN),
        lambda: min(d - 2 * r for r in (1, 2) if (d := from_table(PETERSEN, r)) < 6),
    ),
    "classes": Case(
        partial(cc.brill_noether_classes, PETERSEN, 4, 1),
        partial(cc.brill_noether_classes, PETERSEN, 4, 1, method="table"),
    ),
    # A generic chain is Brill–Noether general, and has the Catalan number of pencils.
    "metric gonality": Case(partial(cc.gonality, CHAIN), lambda: 3),
    "locus": Case(partial(locus_size, CHAIN, 3), lambda: (0, 2, 2)),
    "symmetric locus": Case(
        partial(locus_size, UNIT(CUBE), 4), partial(locus_size, UNIT(CUBE), 4, symmetry=False)
    ),
    "scramble number": Case(
        partial(cc.scramble_number, CUBE), partial(definitions.scramble_number, CUBE), False
    ),
    "treewidth": Case(
        partial(cc.treewidth, PETERSEN), partial(definitions.treewidth_by_subsets, PETERSEN), False
    ),
}


@cache
def expected(name):
    return CASES[name].expected()
