"""Which constructions and local searches are tried, and in which order. It never ends."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from random import Random

import numpy as np

from cocycle.chips.reducer import Reducer
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import distances
from cocycle.gonalities.cuts.problem import CutSearch
from cocycle.gonalities.witnesses.scripts import annealed, divisor_of_script, sweeps_from
from cocycle.gonalities.witnesses.separators import greedy_separators, random_separator
from cocycle.gonalities.witnesses.thinning import Thinner, Walk
from cocycle.kernels.vector_tables import WIDEST_AHEAD
from cocycle.search.bounds import Bounds
from cocycle.search.tuning import tuning

_VISITS_A_MILLISECOND, _MILLISECONDS_A_CALL = 100_000, 0.03
_SWEEPS_OF_GREED = 30  # what the greedy separators cost, in sweeps of a kernel
_MOST_PAIR_VISITS = 2 * 10**7  # for the scripts from one vertex and each other one
_TURNS_FROM_THE_RIM = 4  # the first pairs begin at a far vertex, as suits a long graph
_TURNS_A_SEPARATOR = 4  # separators win only on dense graphs, and there at once
_SEPARATORS = 8  # annealed ones, where nothing else applies; they seldom differ
_SWEEP_VISITS, _FEWEST_SWEEPS = 2_000_000, 20  # of one annealing
_ROUNDS = 24  # of the walk from each candidate; more starts do better than longer walks
_HOPEFUL = 1.6  # times the best degree, up to which a candidate is walked from

Searches = Callable[[int], CutSearch]
"""The tables of the cut search, for a degree."""


def witnesses(skeleton: Skeleton, rank: int, searches: Searches) -> Iterator[Bounds]:
    positive = _positive(skeleton, searches)
    return positive if rank == 1 else _higher(skeleton, rank, positive)


def separators(skeleton: Skeleton, rank: int) -> Iterator[Bounds]:
    """The witnesses that hold whatever the lengths are."""
    yield _greedy_separator(skeleton, rank)
    for seed in range(_SEPARATORS):
        yield _random_separator(skeleton, rank, seed)


def _greedy_separator(skeleton: Skeleton, rank: int) -> Bounds:
    chips = _least(greedy_separators(skeleton))
    return Bounds(witness=rank * chips, milliseconds=_cost(skeleton, _SWEEPS_OF_GREED))


def _random_separator(skeleton: Skeleton, rank: int, seed: int) -> Bounds:
    sweeps = _sweeps(skeleton)
    chips = random_separator(skeleton, sweeps, seed)
    return Bounds(witness=rank * chips, milliseconds=_cost(skeleton, sweeps))


def _sweeps(skeleton: Skeleton) -> int:
    return int(np.clip(_SWEEP_VISITS // (2 * skeleton.m), _FEWEST_SWEEPS, tuning().most_sweeps))


def _cost(skeleton: Skeleton, sweeps: int) -> float:
    return _MILLISECONDS_A_CALL + sweeps * 2 * skeleton.m / _VISITS_A_MILLISECOND


def _least(divisors: Iterable[Ints]) -> Ints:
    return min(divisors, key=lambda chips: int(chips.sum()))


def _partners(skeleton: Skeleton, source: int, random: Random) -> list[int]:
    """All vertices; or if those are too many, the farthest, those with fewest edges, and any."""
    n, third = skeleton.n, max(1, _MOST_PAIR_VISITS // (6 * skeleton.m))
    if n <= 3 * third:
        return list(range(n))
    ranked = np.argsort([-distances(skeleton, source), skeleton.degrees], kind="stable")
    return [*ranked[:, :third].ravel().tolist(), *random.sample(range(n), third)]


def _candidates(skeleton: Skeleton, random: Random) -> Iterator[Bounds]:
    """Divisors of positive rank."""
    yield _greedy_separator(skeleton, rank=1)
    n, sweeps = skeleton.n, _sweeps(skeleton)
    for turn in count(1):
        source = random.randrange(n)
        if turn.bit_count() > 1:
            start = [*sweeps_from(skeleton, source, [random.randrange(n)])][turn % 2]
        else:  # ever more rarely, the best of many pairs
            if turn < _TURNS_FROM_THE_RIM:
                source = int(distances(skeleton, source).argmax())
            others = _partners(skeleton, source, random)
            scripts = sweeps_from(skeleton, source, others)
            start = min(scripts, key=lambda f: int(divisor_of_script(skeleton, f).sum()))
            chips = divisor_of_script(skeleton, start)
            yield Bounds(witness=chips, hint=start, milliseconds=len(others) * _cost(skeleton, 1))
        script = annealed(skeleton, start, sweeps, turn)
        chips = divisor_of_script(skeleton, script)
        yield Bounds(witness=chips, hint=script, milliseconds=_cost(skeleton, sweeps))
        if turn % _TURNS_A_SEPARATOR == 1:
            yield _random_separator(skeleton, rank=1, seed=turn)


def _positive(skeleton: Skeleton, searches: Searches) -> Iterator[Bounds]:
    """Each candidate that is good enough is thinned, and then the best one so far is."""
    random, n = Random(0), skeleton.n
    best = np.ones(n, dtype=np.int64)
    thinner = Thinner(skeleton, 1, n) if n > WIDEST_AHEAD else None
    for turn, candidate in enumerate(_candidates(skeleton, random)):
        chips = candidate.witness
        assert chips is not None
        best = _least([best, chips])
        yield candidate
        if not turn or chips.sum() > min(n, _HOPEFUL * best.sum()):
            continue
        for start in (chips, best):
            if thinner:
                walk = thinner.thin(start, random)
            else:
                walk = Walk(searches(int(start.sum())), start, turn).rounds(_ROUNDS)
            for result in walk:
                best = best if result.witness is None else _least([result.witness, best])
                yield result


def _higher(skeleton: Skeleton, rank: int, positive: Iterator[Bounds]) -> Iterator[Bounds]:
    """Ranks add up, so a sum of `rank` witnesses will do. Often fewer do, and then fewer chips."""
    random, n, most = Random(0), skeleton.n, skeleton.genus + rank
    thinner, reducer = Thinner(skeleton, rank, most + 1), Reducer(skeleton)
    parts, best = [np.ones(n, dtype=np.int64)], most * (np.arange(n) == 0)

    def turn(is_new: bool) -> Iterator[Bounds]:
        if is_new:
            yield Bounds(witness=rank * parts[-1])
        summands = [parts[-1]] * rank if is_new else random.choices(parts, k=rank)
        sums = np.cumsum(summands, axis=0)
        for chips in sums[sums.sum(axis=1) <= most]:
            yield (result := thinner.test(chips))
            if result.witness is not None:
                yield from thinner.thin(chips, random)
                break
        more = best + (np.arange(n) == random.randrange(n))
        yield from thinner.thin(reducer.reduce(more, random.randrange(n))[0], random)

    is_new = True
    while True:
        spent = 0.0
        for result in turn(is_new):
            best = best if result.witness is None else _least([result.witness, best])
            spent += result.milliseconds
            yield result
        is_new = False
        while spent > 0:  # as long again for the summands
            _, _, chips, _, milliseconds = next(positive)
            spent -= milliseconds
            if chips is not None and chips.sum() <= parts[-1].sum() and (chips != parts[-1]).any():
                parts, is_new = [*parts[-rank:], chips], is_new or chips.sum() < parts[-1].sum()
            yield Bounds(milliseconds=milliseconds)
