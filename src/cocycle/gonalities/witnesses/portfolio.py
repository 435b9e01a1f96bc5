"""Which constructions and local searches are tried, and in which order. It never ends."""

from collections.abc import Iterable, Iterator
from itertools import count
from random import Random

import numpy as np

from cocycle.core.integers import Ints
from cocycle.core.skeleton import Skeleton
from cocycle.core.traversal import distances
from cocycle.gonalities.finder import DivisorFinder
from cocycle.gonalities.leads import Gap, Lead
from cocycle.gonalities.witnesses.scripts import annealed, divisor_of_script, sweeps_from
from cocycle.gonalities.witnesses.separators import greedy_separators, random_separator
from cocycle.gonalities.witnesses.thinning import Thinner, Walk

_VISITS_A_MILLISECOND, _MILLISECONDS_A_CALL = 100_000, 0.03
_SWEEPS_OF_GREED = 30  # what the greedy separators cost, in sweeps of a kernel
_MOST_PAIR_VISITS = 2 * 10**7  # for the scripts from one vertex and each other one
_TURNS_FROM_THE_RIM = 4  # the first pairs begin at a far vertex, as suits a long graph
_TURNS_A_SEPARATOR = 4  # separators win only on dense graphs, and there at once
_SEPARATORS = 8  # annealed ones, where nothing else applies; they seldom differ
_SWEEP_VISITS, _FEWEST_SWEEPS, _MOST_SWEEPS = 2_000_000, 20, 1000  # of one annealing
_ROUNDS = 24  # of the walk from each candidate; more starts do better than longer walks
_HOPEFUL = 1.6  # times the best degree, up to which a candidate is walked from
_FIRST_PATIENCE = 800  # milliseconds, after which the search is stale
_PATIENCE = 4  # but it gets so many times as long again as its last success took
_SLOWDOWN = 16  # of a stale search


def witnesses(finder: DivisorFinder, rank: int, gap: Gap) -> Iterator[Lead]:
    """Once nothing better has turned up for long, the work counts for more, and so is done less."""
    leads = _positive(finder) if rank == 1 else _higher(finder, rank)
    spent = lucky_at = 0.0
    for lead in leads:
        spent += lead.milliseconds
        if lead.witness is not None and lead.witness.sum() < gap.top:
            lucky_at = spent
        is_stale = spent > _FIRST_PATIENCE + _PATIENCE * lucky_at
        yield lead._replace(milliseconds=lead.milliseconds * (_SLOWDOWN if is_stale else 1))


def separators(skeleton: Skeleton, rank: int) -> Iterator[Lead]:
    """The witnesses that hold whatever the lengths are."""
    yield Lead(_cost(skeleton, _SWEEPS_OF_GREED), 0, rank * _least(greedy_separators(skeleton)))
    for seed in range(_SEPARATORS):
        sweeps = _sweeps(skeleton)
        yield Lead(_cost(skeleton, sweeps), 0, rank * random_separator(skeleton, sweeps, seed))


def _sweeps(skeleton: Skeleton) -> int:
    return int(np.clip(_SWEEP_VISITS // (2 * skeleton.m), _FEWEST_SWEEPS, _MOST_SWEEPS))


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


def _candidates(skeleton: Skeleton, random: Random) -> Iterator[Lead]:
    """Divisors of positive rank."""
    n = skeleton.n
    yield Lead(_cost(skeleton, _SWEEPS_OF_GREED), 0, _least(greedy_separators(skeleton)))
    sweeps = _sweeps(skeleton)
    for turn in count(1):
        source = random.randrange(n)
        if turn.bit_count() > 1:
            start = [*sweeps_from(skeleton, source, [random.randrange(n)])][turn % 2]
        else:  # ever more rarely, the best of many pairs
            source = (
                int(distances(skeleton, source).argmax()) if turn < _TURNS_FROM_THE_RIM else source
            )
            others = _partners(skeleton, source, random)
            scripts = sweeps_from(skeleton, source, others)
            start = min(scripts, key=lambda f: int(divisor_of_script(skeleton, f).sum()))
            yield Lead(
                len(others) * _cost(skeleton, 1), 0, divisor_of_script(skeleton, start), start
            )
        script = annealed(skeleton, start, sweeps, turn)
        yield Lead(_cost(skeleton, sweeps), 0, divisor_of_script(skeleton, script), script)
        if turn % _TURNS_A_SEPARATOR == 1:
            yield Lead(_cost(skeleton, sweeps), 0, random_separator(skeleton, sweeps, turn))


def _positive(finder: DivisorFinder) -> Iterator[Lead]:
    """Each candidate that is good enough is thinned, and then the best one so far is."""
    random, n = Random(0), finder.skeleton.n
    best = np.ones(n, dtype=np.int64)
    thinner = Thinner(finder, 1, n) if finder.is_wide else None
    for turn, candidate in enumerate(_candidates(finder.skeleton, random)):
        chips = candidate.witness
        assert chips is not None
        best = _least([best, chips])
        yield candidate
        if not turn or chips.sum() > min(n, _HOPEFUL * best.sum()):
            continue
        for start in (chips, best):
            walk = (
                thinner.thin(start, random)
                if thinner
                else Walk(finder.search(int(start.sum())), start, turn).leads(_ROUNDS)
            )
            for lead in walk:
                best = best if lead.witness is None else _least([lead.witness, best])
                yield lead


def _higher(finder: DivisorFinder, rank: int) -> Iterator[Lead]:
    """Ranks add up, so a sum of `rank` witnesses will do. Often fewer do, and then fewer chips."""
    random, n, most = Random(0), finder.skeleton.n, finder.genus + rank
    thinner, positive = Thinner(finder, rank, most + 1), _positive(finder)
    parts, best = [np.ones(n, dtype=np.int64)], finder.pile(most)

    def turn(is_new: bool) -> Iterator[Lead]:
        if is_new:
            yield Lead(0, 0, rank * parts[-1])
        summands = [parts[-1]] * rank if is_new else random.choices(parts, k=rank)
        sums = np.cumsum(summands, axis=0)
        for chips in sums[sums.sum(axis=1) <= most]:
            yield (lead := thinner.test(chips))
            if lead.witness is not None:
                yield from thinner.thin(chips, random)
                break
        more = best + (np.arange(n) == random.randrange(n))
        yield from thinner.thin(finder.reducer.reduce(more, random.randrange(n))[0], random)

    is_new = True
    while True:
        spent = 0.0
        for lead in turn(is_new):
            best = best if lead.witness is None else _least([lead.witness, best])
            spent += lead.milliseconds
            yield lead
        is_new = False
        while spent > 0:  # as long again for the summands
            milliseconds, _, chips, _ = next(positive)
            spent -= milliseconds
            if chips is not None and chips.sum() <= parts[-1].sum() and (chips != parts[-1]).any():
                parts, is_new = [*parts[-rank:], chips], is_new or chips.sum() < parts[-1].sum()
            yield Lead(milliseconds)
