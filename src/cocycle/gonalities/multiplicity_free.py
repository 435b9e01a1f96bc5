"""Finding divisors with at most one chip a vertex, which neither contraction nor duality keeps."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import Contraction
from cocycle.core.divisor import Divisor
from cocycle.gonalities.finite import GraphFinder
from cocycle.ranks.finite import FiniteRankGap
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError
from cocycle.search.bounds import Bounds
from cocycle.search.gap import Gap


class MultiplicityFreeFinder(GraphFinder):
    quantity = "multiplicity-free gonality"
    is_multiplicity_free = True

    def _contract(self, skeleton: Skeleton) -> Contraction:
        return Contraction.of_nothing(skeleton)

    def dual(self, degree: int, rank: int) -> tuple[int, int]:
        return degree, rank

    def settled(self, degree: int, rank: int) -> None:
        return None

    def first_witness(self, rank: int) -> Divisor:
        chips = np.full(self.order, int(rank > 0))
        if rank > 1 and not FiniteRankGap(self.reducer, chips, self.resources).is_at_least(rank):
            raise InputError(
                f"no multiplicity-free divisor has rank {brief(rank)}, not even the largest"
            )
        return self.lift(chips)

    def given(self, witness: Divisor) -> Divisor:
        if not set((witness := super().given(witness)).values) <= {0, 1}:
            raise InputError(
                "the witness is not multiplicity-free: it must have 0 or 1 on each vertex"
            )
        return witness

    def guesses(self, rank: int) -> Iterable[Bounds]:
        return _without_piles(super().guesses(rank))

    def witnesses(self, rank: int) -> Iterator[Bounds]:
        return _without_piles(super().witnesses(rank))

    def lower_bounds(self, rank: int, gap: Gap[Any]) -> Iterator[Bounds]:
        return _without_piles(super().lower_bounds(rank, gap))


def _without_piles(results: Iterable[Bounds]) -> Iterator[Bounds]:
    for bounds in results:
        has_pile = bounds.witness is not None and bounds.witness.max() > 1
        yield bounds._replace(witness=None) if has_pile else bounds
