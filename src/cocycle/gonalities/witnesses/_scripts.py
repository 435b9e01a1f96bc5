"""Annealing a script, for the degree of its divisor."""

from typing import Any

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Adjacency
from cocycle.kernels.chance import accepts, draw
from cocycle.kernels.compiled import inline, kernel


@kernel
def anneal(
    graph: Adjacency, script: Ints, best: Ints, temperatures: Any, scratch: Ints, seed: Ints
) -> None:
    """A sweep at each temperature. `best` becomes the best script that is met on the way."""
    n, lost, slopes = len(script), scratch[0], scratch[1]
    least = _measure(graph, best, lost, slopes)
    degree = _measure(graph, script, lost, slopes)
    for temperature in temperatures:
        for v in range(n):
            step = 2 * draw(seed, 2) - 1
            change = _shift(graph, script, lost, slopes, v, step)
            if not accepts(seed, change, temperature):
                _shift(graph, script, lost, slopes, v, -step)
                continue
            degree += change
            if degree < least:
                least = degree
                for w in range(n):
                    best[w] = script[w]


@inline
def _chips(lost: int, slopes: int) -> int:
    return max(lost, 0) + (slopes == 0)


@inline
def _measure(graph: Adjacency, script: Ints, lost: Ints, slopes: Ints) -> int:
    """Each vertex's loss, and its neighbours on other levels; returns the divisor's degree."""
    degree = 0
    for v in range(len(script)):
        lost[v] = slopes[v] = 0
        for slot in range(graph.start[v], graph.start[v + 1]):
            fall = script[v] - script[graph.neighbour[slot]]
            lost[v] += fall * graph.multiplicity[slot]
            slopes[v] += fall != 0
        degree += _chips(lost[v], slopes[v])
    return degree


@inline
def _shift(graph: Adjacency, script: Ints, lost: Ints, slopes: Ints, v: int, step: int) -> int:
    """Add `step` to the script at v; returns the change in degree."""
    change = -_chips(lost[v], slopes[v])
    for slot in range(graph.start[v], graph.start[v + 1]):
        w, moved = graph.neighbour[slot], step * graph.multiplicity[slot]
        tilt = int(script[v] == script[w]) - int(script[v] + step == script[w])
        change += _chips(lost[w] - moved, slopes[w] + tilt) - _chips(lost[w], slopes[w])
        lost[v], lost[w] = lost[v] + moved, lost[w] - moved
        slopes[v], slopes[w] = slopes[v] + tilt, slopes[w] + tilt
    script[v] += step
    return change + _chips(lost[v], slopes[v])
