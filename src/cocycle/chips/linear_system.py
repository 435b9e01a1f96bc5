"""The complete linear system |D|: every effective divisor equivalent to D."""

from collections.abc import Iterator

from cocycle.core.divisor import Divisor


def effective_members(reduced: Divisor) -> Iterator[Divisor]:
    """Every other member comes from the reduced one by borrowing; split by the first borrower."""
    start, neighbour, _ = (array.tolist() for array in reduced.graph._skeleton.incidence)

    def borrow(chips: list[int], first: int) -> list[int] | None:
        chips, debtors = list(chips), [first]
        while debtors:
            v = debtors.pop()
            if v < first:
                return None
            chips[v] += start[v + 1] - start[v]
            debtors += [v] * (chips[v] < 0)
            for w in neighbour[start[v] : start[v + 1]]:
                chips[w] -= 1
                debtors += [w] * (chips[w] == -1)
        return chips

    stack = [(list(reduced.values), 1)] if reduced.is_effective else []
    while stack:
        chips, first = stack.pop()
        yield Divisor._trusted(reduced.graph, chips)
        stack += [(child, v) for v in range(first, len(chips)) if (child := borrow(chips, v))]
