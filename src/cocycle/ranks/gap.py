"""The bounds on a rank, on any kind of graph. A witness is a ruin of the rank plus one chips."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from cocycle.core.arrays.integers import Ints, exact_array
from cocycle.core.arrays.symmetry import orbits
from cocycle.core.codec import Json
from cocycle.ranks.overdraw.problem import STEPS_BEFORE_SYMMETRY, Overdraw
from cocycle.search.closing import close_gap
from cocycle.search.gap import Gap
from cocycle.search.resources import Resources
from cocycle.search.tuning import tuning


def riemann_roch_shift(degree: int, genus: int) -> int:
    """By how much r(D) exceeds r(K − D), if it does. Then K − D is the *side* that is searched."""
    return max(0, degree - genus + 1)


class RankGap(Gap[Ints]):
    """The bounds are on r(D), and the ruins are those of the side, whose rank is `shift` less.

    With a `shift` of None, nothing that follows from the Riemann–Roch theorem is used.
    """

    def __init__(
        self, resources: Resources, n: int, degree: int, shift: int | None, site: int = 0
    ) -> None:
        self.shift, self.has_duality = shift or 0, shift is not None
        degree = max(-1, degree - 2 * self.shift)
        self.ceiling = self.shift + (degree // 2 if self.has_duality else degree)  # by Clifford
        self.enough = math.inf
        self._stabilisers: dict[bytes, tuple[Ints, Ints] | None] = {}
        pile = exact_array([(degree + 1) * (v == site) for v in range(n)])
        super().__init__(resources, self.shift - 1, pile)

    @abstractmethod
    def prepare(self, steps: float) -> None:
        """Choose the member of the class and the sites, for a pass of about so many steps."""

    @abstractmethod
    def overdraw(self, limit: int) -> Overdraw: ...

    @abstractmethod
    def symmetries(self) -> Callable[[Ints], Ints]:
        """A function from E to generators of a group of automorphisms that fix E and the class."""

    @abstractmethod
    def dual_ruin(self, ruin: Ints) -> Ints:
        """From a ruin E of the side S, a ruin F of K − S. It is a smallest one if E is.

        If S − E + F ~ ν is nonspecial, so is K − ν ~ K − S + E − F; hence F ruins K − S.
        """

    def rank(self, enough: float = math.inf) -> int:
        """It is exact if it is less than `enough`."""
        self.enough = enough
        close_gap(self, high=min(enough, self.ceiling))
        return self.lower

    def is_at_least(self, k: int) -> bool:
        self.enough = k
        if k <= self.ceiling:
            close_gap(self, k - 1, k)
        return self.lower >= k

    def ruin_of_side(self) -> Ints:
        """A smallest one."""
        self.rank()
        close_gap(self)  # if the bound was Clifford's
        return self.witness

    def ruin(self) -> Ints:
        return self.dual_ruin(self.ruin_of_side()) if self.shift else self.ruin_of_side()

    def value(self, witness: Ints) -> int:
        return self.shift + int(witness.sum()) - 1

    def shown(self) -> tuple[int, int, None]:
        return self.lower, min(self.upper, self.ceiling), None

    def write_witness(self) -> Json:
        return self.witness.tolist()

    def read_witness(self, data: Iterable[int]) -> Ints:
        return exact_array(list(data))

    def problem(self, level: int, expected: float) -> Overdraw:
        """The first passes are not prepared for, and the short ones use no symmetry."""
        if is_quick := self.steps < tuning().quick_steps:
            expected = 0
        else:
            self.prepare(expected)
        problem = self.overdraw(level - self.shift + 1)
        if is_quick:
            problem.patience = tuning().quick_steps
        elif self.steps + expected < STEPS_BEFORE_SYMMETRY * tuning().symmetry_after:
            problem.patience = STEPS_BEFORE_SYMMETRY
        elif self.resources.symmetry:
            problem.use_symmetry(self._stabiliser, expected)
        return problem

    @cached_property
    def _generators(self) -> Callable[[Ints], Ints]:
        return self.symmetries()

    def _stabiliser(self, taken: Ints) -> tuple[Ints, Ints] | None:
        """Its generators and its orbits; None if it is trivial."""
        self.resources.clock.tick()
        if (key := (taken := taken.astype(np.int64)).tobytes()) not in self._stabilisers:
            generators = self._generators(taken)
            self._stabilisers[key] = (generators, orbits(generators)) if len(generators) else None
        return self._stabilisers[key]
