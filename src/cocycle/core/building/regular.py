"""Random regular graphs by pairing half-edges.

NetworkX has these too, but does not promise the same graph for a seed in its next release.
`Random.random` is the one method whose stream Python does promise.
"""

from itertools import combinations, pairwise
from random import Random

import numpy as np

from cocycle.core.arrays.skeleton import Skeleton


def connected_regular_edges(degree: int, n: int, random: Random) -> list[tuple[int, int]]:
    if 2 * degree >= n:  # connected for certain, and pairing the complement jams less often
        missing = _regular_edges(n - 1 - degree, n, random)
        return [pair for pair in combinations(range(n), 2) if pair not in missing]
    if degree == 2:  # a random pairing is rarely a single cycle
        ring = sorted(range(n), key=lambda _: random.random())
        return sorted((min(pair), max(pair)) for pair in pairwise([*ring, ring[0]]))
    while True:
        edges = sorted(_regular_edges(degree, n, random))
        if len(np.unique(Skeleton(n, np.array(edges)).components())) == 1:
            return edges


def _regular_edges(degree: int, n: int, random: Random) -> set[tuple[int, int]]:
    while True:
        edges: set[tuple[int, int]] = set()
        halves = list(range(n)) * degree
        failures = 0
        while halves and failures < 100:
            u, v = sorted(_draw(halves, random) for _ in range(2))
            if u == v or (u, v) in edges:
                halves += (u, v)
                failures += 1
            else:
                edges.add((u, v))
                failures = 0
        if not halves:
            return edges


def _draw(pool: list[int], random: Random) -> int:
    place = int(random.random() * len(pool))
    pool[place], pool[-1] = pool[-1], pool[place]
    return pool.pop()
