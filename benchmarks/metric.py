"""Ranks and reduction on metric graphs, and Luo's criterion on cubic graphs."""

import time
from fractions import Fraction
from functools import partial
from random import Random

import cocycle as cc
from benchmarks.harness import measure
from cocycle.core.arrays.traversal import blocks
from cocycle.families import random_regular


def slowest(jobs):
    times = []
    for job in jobs:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return f"the slowest of {len(times)} took {max(times):.3g} s"


def divisors(digits, spread):
    """Of degree 7, on 2-connected cubic graphs: with debts, effective, and with huge chips."""
    random = Random(0)

    def number():
        return random.randrange(10 ** (digits - 1), 10**digits)

    for seed in range(10):
        edges = random_regular(3, 14, seed).edges
        curve = cc.MetricGraph(
            [
                (u, v, Fraction(number(), number()) * 10 ** random.randint(0, spread))
                for u, v in edges
            ]
        )
        if any(len(block.vertices) < 14 for block in blocks(curve._skeleton)):
            continue
        points = [
            curve.point(e, x * random.randint(1, 999) / 1000)
            for e, (_, _, x) in enumerate(curve.edges)
        ]
        chips = [cc.MetricDivisor(curve, {point: 1}) for point in random.sample(points, 13)]
        yield sum(chips[:10]) - sum(chips[10:])
        yield sum(chips[:7])
        yield cc.MetricDivisor(curve, {0: 1}) * 10**40 - chips[0] * (10**40 - 7)
        yield cc.break_divisor(8 * chips[0]) - chips[1]


def ranks(digits, spread):
    listed = list(divisors(digits, spread))
    return lambda: slowest(lambda D=D: cc.rank(D) for D in listed)


def criterion():
    random = Random(0)
    cases = [
        (random_regular(3, 40, seed), random.sample(range(40), k))
        for seed in range(10)
        for k in range(1, 31)
    ]
    return lambda: slowest(lambda case=case: cc.is_rank_determining(*case) for case in cases)


KINDS = {
    "unit lengths": cc.MetricGraph.from_graph,
    "random lengths": cc.families.random_lengths,
}


def rank_of_multiple(name, times, kind):
    graph = KINDS[kind](cc.families.named(name))
    return partial(cc.rank, cc.parse_divisor(graph, f"{times}V"))


def reduction(side):
    curve = cc.families.random_lengths(cc.families.grid(side, side))
    D = cc.MetricDivisor(curve, {side**2 // 2: 10**30, side**2 - 3: -(10**30)})
    return lambda: len(cc.q_reduce(D).support)


def warm():
    for kind in KINDS:
        rank_of_multiple("torus:5,6", 1, kind)()
    rank_of_multiple("torus:7,8", 1, "unit lengths")()  # it is long enough to load igraph
    reduction(20)()


if __name__ == "__main__":
    for digits, spread in ((9, 0), (90, 0), (900, 0), (9, 60)):
        measure(
            f"ranks, {digits} digits, lengths spread over 10^{spread}",
            lambda d=digits, s=spread: ranks(d, s),
            warm=warm,
        )
    measure("is_rank_determining on 40 vertices", criterion)
    for name, times in (("complete:10", 3), ("torus:6,6", 1), ("rook:5,5", 3), ("torus:7,7", 1)):
        for kind in KINDS:
            job = partial(rank_of_multiple, name, times, kind)
            measure(f"rank of {times}V on {name}, {kind}", job, warm=warm)
    for side in (30, 60, 150):
        measure(f"reducing on a grid of side {side}", partial(reduction, side), warm=warm)
