"""The functions of `gonalities.gonality`, on a metric graph."""

from typing import Unpack

from cocycle.core.checks import require
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph, require_same_curve
from cocycle.gonalities.finder import SearchOptions
from cocycle.gonalities.gonality import least_clifford_index, rising_gonalities
from cocycle.gonalities.questions import require_no_smaller
from cocycle.metric.gonality.bounds import CurveBounds, CurveFinder
from cocycle.metric.options import curve_clock, refuse_finite_options, refuse_on_curve
from cocycle.metric.rank import rank_at_least
from cocycle.metric.reduction import q_reduce
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.checkpoint import Resumption, resumption
from cocycle.runtime.errors import InputError
from cocycle.runtime.files import PathLike


def solved_bounds(
    finder: CurveFinder,
    r: int,
    checkpoint: Resumption | None,
    witness: MetricDivisor | None,
    lower_bound: int,
) -> CurveBounds:
    refuse_on_curve(checkpoint=checkpoint)
    bounds = CurveBounds(finder, rank := as_integer(r, "r", minimum=0))
    bounds.assumed = as_integer(lower_bound, "the lower bound", minimum=0)
    if witness is not None:
        require(witness, MetricDivisor)
        require_same_curve(witness.graph, finder.curve)
        if not rank_at_least(witness, rank, threads=finder.shape.threads):
            raise InputError(f"the witness does not have rank {brief(rank)}")
        bounds.learn(witness=witness if witness.is_effective else q_reduce(witness))
    bounds.solve()
    require_no_smaller(bounds.witness, rank, bounds.assumed)
    return bounds


def gonality_witness(
    graph: MetricGraph,
    r: int = 1,
    *,
    subdivision: int = 1,
    multiplicity_free: bool = False,
    witness: MetricDivisor | None = None,
    lower_bound: int = 0,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    **options: Unpack[SearchOptions],
) -> MetricDivisor:
    """On a metric graph, it is a `MetricDivisor`, and the options are limited as for `gonality`.

    >>> theta = cc.MetricGraph([(0, 1, 1), (0, 1, 2), (0, 1, 3)])
    >>> cc.gonality_witness(theta).degree
    2
    """
    refuse_finite_options(subdivision, multiplicity_free)
    with curve_clock("gonality_witness", "gonality", options) as clock:
        finder = CurveFinder(graph, clock, options)
        return solved_bounds(
            finder, r, resumption(checkpoint, recheck), witness, lower_bound
        ).witness


def gonality(
    graph: MetricGraph,
    r: int = 1,
    *,
    subdivision: int = 1,
    multiplicity_free: bool = False,
    witness: MetricDivisor | None = None,
    lower_bound: int = 0,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    **options: Unpack[SearchOptions],
) -> int:
    """On a metric graph, chips may lie anywhere, so it can be lower. There is no `subdivision`,
    `multiplicity_free`, `checkpoint` or `scheduler`, and symmetry is not used.

    >>> cc.gonality(cc.families.generic_chain(4))
    3
    """
    refuse_finite_options(subdivision, multiplicity_free)
    with curve_clock("gonality", "gonality", options) as clock:
        finder = CurveFinder(graph, clock, options)
        return solved_bounds(finder, r, resumption(checkpoint, recheck), witness, lower_bound).upper


def find_exactly(finder: CurveFinder, degree: int, rank: int) -> MetricDivisor | None:
    found = finder.find(degree, rank)
    return None if found is None else found + finder.pile(degree - found.degree)


def find_divisor(
    graph: MetricGraph, degree: int, rank: int, **options: Unpack[SearchOptions]
) -> MetricDivisor | None:
    """On a metric graph, its chips may lie anywhere.

    >>> theta = cc.MetricGraph([(0, 1, 1), (0, 1, 2), (0, 1, 3)])
    >>> cc.find_divisor(theta, 1, 1), cc.rank(cc.find_divisor(theta, 2, 1))
    (None, 1)
    """
    degree, rank = as_integer(degree, "the degree"), as_integer(rank, "the rank")
    with curve_clock("find_divisor", "the answer", options) as clock:
        return find_exactly(CurveFinder(graph, clock, options), degree, rank)


def gonality_sequence(
    graph: MetricGraph, length: int | None = None, **options: Unpack[SearchOptions]
) -> tuple[int, ...]:
    """On a metric graph, chips may lie anywhere.

    >>> cc.gonality_sequence(cc.families.generic_chain(3))
    (3, 4, 6)
    """
    with curve_clock("gonality_sequence", "gonality", options) as clock:
        finder = CurveFinder(graph, clock, options)

        def least(rank: int, lower: int) -> int:
            bounds = CurveBounds(finder, rank, lower)
            clock.tick()
            bounds.solve()
            return bounds.upper

        return rising_gonalities(graph.genus, length, least, clock)


def clifford_index(graph: MetricGraph, **options: Unpack[SearchOptions]) -> int | None:
    """On a metric graph, the divisors may have chips anywhere.

    >>> cc.clifford_index(cc.families.generic_chain(4))
    1
    """
    with curve_clock("clifford_index", "Clifford index", options) as clock:
        finder = CurveFinder(graph, clock, options)

        def least(degree: int, rank: int) -> int | None:
            found = finder.find(degree, rank)
            return None if found is None else found.degree

        return least_clifford_index(graph.genus, least, clock)
