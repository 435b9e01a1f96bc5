"""A caller's question about a gonality, with what the caller already knows of it."""

import numpy as np

from cocycle.core.checks import require
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.integers import Ints
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.gonalities.bounds import GonalityBounds, find_divisor_chips
from cocycle.gonalities.checkpoints import solve_with_file
from cocycle.gonalities.finder import DivisorFinder, MultiplicityFreeFinder, SearchOptions
from cocycle.ranks.bounds import RankBounds
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.checkpoint import Resumption
from cocycle.runtime.clock import Clock
from cocycle.runtime.errors import GraphMismatchError, InputError


def solved_bounds(
    finder: DivisorFinder,
    r: int,
    checkpoint: Resumption | None,
    witness: Divisor | None,
    lower_bound: int,
    is_proving: bool = False,
) -> GonalityBounds:
    """With a witness of the least degree. A proof does not lean on the caller's lower bound."""
    rank = as_integer(r, "r", minimum=0)
    claimed = as_integer(lower_bound, "the lower bound", minimum=0)
    everywhere = np.ones(finder.skeleton.n, dtype=np.int64)
    if finder.is_multiplicity_free and rank > 1 and not _has_rank(finder, everywhere, rank):
        raise InputError(
            f"no multiplicity-free divisor has rank {brief(rank)}, not even the largest"
        )
    bounds = GonalityBounds(finder, rank, is_proving=is_proving)
    bounds.assumed = 0 if is_proving else claimed
    bounds.learn(witness=None if witness is None else _checked(finder, witness, rank))
    if checkpoint is None:
        bounds.solve()
    else:
        solve_with_file(bounds, checkpoint)
    require_no_smaller(finder.divisor(bounds.witness), rank, claimed)
    return bounds


def require_no_smaller(witness: Divisor | MetricDivisor, rank: int, claimed: int) -> None:
    if witness.degree < claimed:
        raise InputError(
            f"the lower bound {brief(claimed)} is false: {witness!r} has "
            f"degree {brief(witness.degree)}, and rank at least {brief(rank)}"
        )


def _has_rank(finder: DivisorFinder, chips: Ints, rank: int) -> bool:
    return RankBounds(finder.reducer, chips, finder.threads).is_at_least(rank)


def _checked(finder: DivisorFinder, witness: Divisor, rank: int) -> Ints:
    """An effective member of the class. It may be given on the graph before its subdivision."""
    require(witness, Divisor)
    graph, coarse = finder.graph, witness.graph
    parts = graph._skeleton.m // max(coarse._skeleton.m, 1)
    if coarse != graph and not (parts > 1 and coarse.subdivide(parts) == graph):
        raise GraphMismatchError("the witness lies on another graph")
    chips = finder.contraction.push(Divisor(graph, dict(witness.items()))._array())
    if finder.is_multiplicity_free and not 0 <= chips.min() <= chips.max() <= 1:
        raise InputError("the witness is not multiplicity-free: it must have 0 or 1 on each vertex")
    if not _has_rank(finder, chips, rank):
        raise InputError(f"the witness does not have rank {brief(rank)}")
    return chips if chips.min() >= 0 else finder.reducer.reduce(chips, 0)[0]


def find_exactly(
    finder: DivisorFinder, degree: int, rank: int, is_proving: bool = False
) -> Divisor | None:
    """Of this very degree."""
    chips = find_divisor_chips(finder, degree, rank, is_proving)
    return None if chips is None else finder.divisor(chips + finder.pile(degree - int(chips.sum())))


def new_finder(
    graph: Graph, multiplicity_free: bool, clock: Clock, options: SearchOptions
) -> DivisorFinder:
    if not multiplicity_free:
        return DivisorFinder(graph, clock, options)
    clock.quantity = "multiplicity-free gonality"
    return MultiplicityFreeFinder(graph, clock, options)


def subdivided(graph: Graph, parts: int) -> Graph:
    require(graph, Graph)
    return graph.subdivide(parts)
