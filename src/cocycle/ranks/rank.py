"""The Baker–Norine rank."""

from cocycle.chips.reducer import Reducer
from cocycle.core.checks import require
from cocycle.core.divisor import Divisor
from cocycle.ranks.bounds import RankBounds
from cocycle.ranks.checkpoints import settle
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.checkpoint import resumption
from cocycle.runtime.clock import Clock, ProgressOption
from cocycle.runtime.files import PathLike
from cocycle.runtime.spreading import spread_over
from cocycle.runtime.threads import thread_count


def pose(divisor: Divisor, clock: Clock, threads: int | None, duality: bool = True) -> RankBounds:
    """The bounds on a divisor's rank, which show on `clock`."""
    require(divisor, Divisor)
    reducer = Reducer(divisor.graph._skeleton, clock)
    bounds = RankBounds(reducer, divisor._array(), thread_count(threads), duality)

    def publish() -> None:
        clock.lower, clock.upper = bounds.lower, bounds.upper

    bounds.on_change = publish
    publish()
    return bounds


def rank(
    divisor: Divisor,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    scheduler: str | None = None,
) -> int:
    """The largest r such that `divisor` stays winnable whichever r chips are taken, or −1.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        time_limit: Seconds, after which a `TimeLimitError` gives proven bounds.
        progress: True for a line on the terminal, or a function that gets each `Progress`.
        threads: By default, one for each core.
        checkpoint: A file to save the search to every few seconds, and to resume from.
        recheck: Whether to prove again the bounds in it that are unconfirmed.
        scheduler: The address of a Dask scheduler, whose workers share the search.

    Cost: Exponential in the smaller of r(D) and r(K − D).
    Source: Baker and Norine, arXiv:math/0608360.

    >>> cc.rank(cc.Divisor(cc.families.complete(4), [3, 1, 0, 0]))
    1
    """
    with Clock("rank", time_limit, progress) as clock, spread_over(scheduler):
        bounds = pose(divisor, clock, threads)
        settle(bounds, resumption(checkpoint, recheck))
        return bounds.lower


def rank_at_least(
    divisor: Divisor,
    k: int,
    *,
    time_limit: float | None = None,
    progress: ProgressOption = None,
    threads: int | None = None,
    checkpoint: PathLike | None = None,
    recheck: bool = False,
    scheduler: str | None = None,
) -> bool:
    """Whether the rank is at least `k`. This searches only as deep as that needs.

    Args:
        divisor: A `Divisor` or a `MetricDivisor`.
        k: The rank to reach; also called `r` or `rank`.
        time_limit: Seconds, after which it raises a `TimeLimitError`.
        progress: True for a line on the terminal, or a function that gets each `Progress`.
        threads: By default, one for each core.
        checkpoint: A file to save the search to every few seconds, and to resume from.
        recheck: Whether to prove again the bounds in it that are unconfirmed.
        scheduler: The address of a Dask scheduler, whose workers share the search.

    Cost: At most that of `rank`.
    Source: Baker and Norine, arXiv:math/0608360.

    >>> K = cc.canonical_divisor(cc.families.complete(4))
    >>> cc.rank_at_least(K, 2), cc.rank_at_least(K, 3)
    (True, False)
    """
    with Clock("rank", time_limit, progress) as clock, spread_over(scheduler):
        bounds, k = pose(divisor, clock, threads), as_integer(k, "k")
        settle(bounds, resumption(checkpoint, recheck), k)
        return bounds.lower >= k
