"""A search for all finds of one problem."""

from collections.abc import Callable, Iterator

from cocycle.core.codec import Json
from cocycle.search.problem import Problem
from cocycle.search.resources import Resources
from cocycle.search.spreading import begin_pass

FINDS_A_TURN = 512  # for such a problem; each turn starts threads


class Listing:
    """Iterating over it gives each find once, beginning with those that were read."""

    def __init__(self, problem: Problem, resources: Resources) -> None:
        problem.finds_a_turn = FINDS_A_TURN
        self._resources, self.running = resources, begin_pass(problem, resources)
        self.on_pause: Callable[[], None] = lambda: None

    def __iter__(self) -> Iterator[Json]:
        running, given = self.running, 0
        try:
            while True:
                yield from running.found[given:]
                if running.is_exhausted:
                    return
                self.on_pause()
                given = len(running.found)
                running.finds_a_turn = min(1 + given // 2, FINDS_A_TURN)  # a time limit keeps most
                running.take_turn()
        finally:
            running.problem.release()

    def write(self) -> dict[str, Json]:
        return self.running.write()

    def read(self, state: dict[str, Json]) -> None:
        self.running = begin_pass(self.running.problem, self._resources, state)
