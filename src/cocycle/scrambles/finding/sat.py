"""MiniSat, from python-sat, run in slices so that time limits and Ctrl-C hold."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from cocycle.search.effort import Effort

_PROPAGATIONS_PER_SLICE = 50_000  # a small part of a second, even on a hard formula
_STEPS_PER_CLAUSE = 4


class Solver:
    """The library is loaded with the first clause, since many searches need none."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort

    @cached_property
    def _minisat(self) -> Any:
        from pysat.solvers import Minisat22

        return Minisat22()

    def add(self, clause: list[int]) -> None:
        self._effort.spend(_STEPS_PER_CLAUSE)
        self._minisat.add_clause(clause)

    def solve(self, assumed: Sequence[int]) -> bool | None:
        """Whether there is a model with these literals; None if one slice does not decide it."""
        self._minisat.prop_budget(_PROPAGATIONS_PER_SLICE)
        # Without expect_interrupt the library would take Ctrl-C for itself.
        answer: bool | None = self._minisat.solve_limited(assumed, expect_interrupt=True)
        self._effort.spend(_PROPAGATIONS_PER_SLICE if answer is None else 1)
        return answer

    def model(self, variables: int) -> int:
        """The first so many, as bits."""
        model = self._minisat.get_model()
        self._effort.spend(len(model))
        return int("0" + "".join("01"[literal > 0] for literal in reversed(model[:variables])), 2)

    def close(self) -> None:
        if "_minisat" in vars(self):
            self._minisat.delete()
