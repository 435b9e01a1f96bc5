"""Reduced divisors, the dollar game and linear equivalence, each with its firing script."""

from cocycle.chips.confirming import confirmed_reduction, confirmed_script, is_confirmed_winnable
from cocycle.chips.jump import Jumper
from cocycle.chips.reducer import Reducer
from cocycle.core.checks import require
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.graph import require_same_graph
from cocycle.core.integers import Ints, exact_array
from cocycle.core.labels import Vertex
from cocycle.runtime.clock import Clock, ProgressOption, current_clock


def reduce_with_script(divisor: Divisor, q: Vertex | None) -> tuple[Ints, Ints]:
    require(divisor, Divisor)
    reducer = Reducer(divisor.graph._skeleton)
    return confirmed_reduction(reducer, divisor._array(), divisor.graph._root(q))


def q_reduce(
    divisor: Divisor,
    q: Vertex | None = None,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> Divisor:
    """The one q-reduced divisor equivalent to `divisor`. Chips may have any size.

    It has no debt away from q, and no nonempty set that avoids q can fire without making some.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        q: The base vertex; by default the first.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: A sparse solve for every few digits of the chips, then burning: about n^1.4 on a grid.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.q_reduce(cc.Divisor(cc.families.cycle(3), [0, 10**40, -(10**40)]), q=0)
    Divisor(-(0) + (2))
    """
    with Clock(time_limit=time_limit, progress=progress):
        reduced, _ = reduce_with_script(divisor, q)
        return Divisor._trusted(divisor.graph, reduced)


def reduction_script(
    divisor: Divisor,
    q: Vertex | None = None,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> FiringScript:
    """The script that takes `divisor` to its q-reduced form, and in which q does not fire.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        q: The base vertex; by default the first.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: That of `q_reduce`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.reduction_script(cc.Divisor(cc.families.cycle(3), [0, 1, 1])).values
    (0, 1, 1)
    """
    with Clock(time_limit=time_limit, progress=progress):
        _, script = reduce_with_script(divisor, q)
        return FiringScript._trusted(divisor.graph, script)


def is_winnable(
    divisor: Divisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> bool:
    """Whether some equivalent divisor has no debt.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: At most that of `q_reduce`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.is_winnable(cc.Divisor(cc.families.cycle(3), [1, -1, 0]))
    False
    """
    with Clock(time_limit=time_limit, progress=progress):
        require(divisor, Divisor)
        return is_confirmed_winnable(Reducer(divisor.graph._skeleton), divisor._array())


def winning_script(
    divisor: Divisor, *, time_limit: float | None = None, progress: ProgressOption = None
) -> FiringScript | None:
    """A script that clears all debt, or None if there is none.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: At most that of `q_reduce`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, -1, 0])
    >>> D.fire_script(cc.winning_script(D)).is_effective
    True
    """
    with Clock(time_limit=time_limit, progress=progress):
        return win_or_reduce(divisor)[0]


def win_or_reduce(divisor: Divisor) -> tuple[FiringScript | None, tuple[Ints, Ints] | None]:
    """A winning script; and the reduced form with its script, if it came to that."""
    require(divisor, Divisor)
    if divisor.is_effective:
        return FiringScript(divisor.graph), None
    if divisor.degree <= 0:
        return equivalence_script(divisor, Divisor(divisor.graph)), None
    reduced, script = reduction = reduce_with_script(divisor, None)
    return FiringScript._trusted(divisor.graph, script) if reduced[0] >= 0 else None, reduction


def equivalence_script(
    first: Divisor,
    second: Divisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> FiringScript | None:
    """A script that takes `first` to `second`, or None if there is none.

    Args:
        first: A divisor.
        second: A divisor on the same graph.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: A sparse solve for every few digits of the chips.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, 0, 0])
    >>> cc.equivalence_script(D, cc.Divisor(D.graph, [0, 1, 1])).values
    (0, -1, -1)
    """
    with Clock(time_limit=time_limit, progress=progress):
        require(first, Divisor)
        require(second, Divisor)
        require_same_graph(first.graph, second.graph)
        difference = exact_array(first._array() - second._array())
        script = confirmed_script(Jumper(first.graph._skeleton, current_clock()), difference)
        return None if script is None else FiringScript._trusted(first.graph, script)


def is_equivalent(
    first: Divisor,
    second: Divisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
) -> bool:
    """Whether firing can take `first` to `second`: their difference is Δf for an integer f.

    Args:
        first: A divisor.
        second: A divisor on the same graph.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.

    Cost: A sparse solve for every few digits of the chips.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> D = cc.Divisor(cc.families.cycle(3), [2, 0, 0])
    >>> cc.is_equivalent(D, cc.Divisor(D.graph, [0, 1, 1]))
    True
    """
    with Clock(time_limit=time_limit, progress=progress):
        return equivalence_script(first, second) is not None
