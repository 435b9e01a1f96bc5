"""A small set of vertices from which it is enough to take chips.

By Luo's theorem a set determines ranks if each component of its complement has a tree as its
closure (Luo, "Rank-determining sets of metric graphs", 2011). Ranks on a loopless graph equal
ranks on its metric graph (Hladký, Kráľ and Norine, 2013).
"""

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.arrays.traversal import distances
from cocycle.runtime.clock import tick, ticking
from cocycle.search.tuning import tuning

BRANCHING = 0.4  # the share of a vertex's subtree that each chip on it leaves, roughly
_LONGEST_RIM = 64  # keeps the work linear, at the price of a few more vertices
_HOT, _COLD, _FROZEN = 0.4, 0.12, 1e-9  # temperatures, tuned on tori and random regular graphs
_LAST_SWEEPS = 2  # frozen ones, which only drop sites
_VISITS_A_SLICE = 100_000
_STEPS_A_MOVE = 60  # of the search, for each move of the annealing; that then takes a twentieth
_MOST_SWEEPS = 5000  # more find nothing better
_MORE_SWEEPS = 4  # the factor that is worth annealing again


def determining_vertices(skeleton: Skeleton, chips: Ints) -> Ints:
    """A mask. Vertices with few edges and few chips are the first to be left out."""
    start, neighbour, _ = (array.tolist() for array in skeleton.incidence)
    kept = [True] * skeleton.n
    rim: dict[int, set[int]] = {}  # for each vertex left out, the kept neighbours of its tree
    members: dict[int, list[int]] = {}
    parity = distances(skeleton, int(chips.argmin())) % 2
    for v in ticking(np.lexsort((parity, chips, skeleton.degrees > 2)).tolist()):
        around = neighbour[start[v] : start[v + 1]]
        trees = [w for w in around if not kept[w]]
        outside = [w for w in around if kept[w]] + [x for w in trees for x in rim[w] if x != v]
        if len(set(outside)) < len(outside) or not 0 < len(outside) <= _LONGEST_RIM:
            continue
        kept[v] = False
        largest = max(trees, key=lambda w: len(members[w]), default=None)
        border, inside = (set(), []) if largest is None else (rim[largest], members[largest])
        border.clear()
        border.update(outside)
        for w in [v, *(x for tree in trees if tree != largest for x in members[tree])]:
            rim[w], members[w] = border, inside
            inside.append(w)
    return np.array(kept)


def lighter_sites(skeleton: Skeleton, sites: Ints, chips: Ints, sweeps: int) -> Ints:
    """`sites`, or a rank-determining set with fewer poor vertices, if annealing finds one."""
    weights = BRANCHING ** (chips - chips.min())
    found = annealed_separator(skeleton, sites, np.ones_like(chips), weights, sweeps)
    return found if weights[found].sum() < weights[sites].sum() else sites


class SiteChooser:
    """The sites for passes over one divisor, chosen with as much care as each pass is worth."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._skeleton, self._sweeps = skeleton, 0
        self._sites: Ints | None = None

    def __call__(self, chips: Ints, steps: float) -> Ints:
        if self._sites is None:
            self._sites = determining_vertices(self._skeleton, chips)
        sweeps = int(min(steps / _STEPS_A_MOVE / self._skeleton.n, _MOST_SWEEPS))
        if sweeps >= max(tuning().fewest_sweeps, _MORE_SWEEPS * self._sweeps):
            self._sweeps = sweeps
            self._sites = lighter_sites(self._skeleton, self._sites, chips, sweeps)
        return self._sites


def annealed_separator(
    skeleton: Skeleton,
    sites: Ints,
    piles: Ints,
    weights: Ints,
    sweeps: int,
    seed: int = 0,
    order: Ints | None = None,
) -> Ints:
    """From a mask of `sites`, one of little weight that leaves only trees, as `sites` must.

    No site has more edges to one tree than its pile. With piles of 1, the set determines ranks.
    """
    from cocycle.ranks import _local_search

    found, scratch = sites.copy(), np.zeros((3, skeleton.n), dtype=np.int64)
    order = np.random.default_rng(seed).permutation(skeleton.n) if order is None else order
    temperatures = np.append(np.geomspace(_HOT, _COLD, sweeps), [_FROZEN] * _LAST_SWEEPS)
    slices, state = 1 + len(temperatures) * skeleton.m // _VISITS_A_SLICE, np.array([seed])
    for some in np.array_split(temperatures * weights.mean(), min(slices, len(temperatures))):
        _local_search.anneal_separator(
            skeleton.adjacency, found, piles, weights.astype(float), order, some, scratch, state
        )
        tick()
    return found
