"""Chains of loops: a row of cycles and bridges, with each cycle on a circle."""

import cmath
import math
from collections import Counter
from collections.abc import Mapping, Sized
from itertools import pairwise
from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.places import Places

_BRIDGE = 0.6  # of the width of a loop
_ON_THE_CIRCLE = 1e-6


def half_circle(count: int) -> Any:
    """Inner vertices on the upper arc from 0 to 1, as far from the next loop as from each other."""
    margins = np.linspace(0, math.pi / 2, 200)[1:]
    is_clear = 2 * (1 - np.cos(margins)) >= (math.pi - 2 * margins) / max(count - 1, 1e-9)
    margin = max(margins[is_clear.argmax()], math.pi / (count + 1))
    return 0.5 - 0.5 * np.exp(1j * np.linspace(margin, math.pi - margin, count))


def chain_places(ends: Ints, doubled: set[tuple[int, int]]) -> Places | None:
    """Of a connected simple graph, if it is such a row."""
    import networkx

    graph = networkx.Graph(ends.tolist())
    blocks = list(networkx.biconnected_components(graph))
    held = Counter(v for block in blocks for v in block)
    joints = [sorted(v for v in block if held[v] > 1) for block in blocks]
    is_cactus = len(ends) == sum(len(block) if len(block) > 2 else 1 for block in blocks)
    if not is_cactus or len(blocks) < 2 or max(held.values()) > 2 or max(map(len, joints)) > 2:
        return None
    if len(ends) == len(graph) and not doubled:  # one cycle makes no chain
        return None
    places, waiting = np.zeros(len(graph), dtype=complex), list(zip(blocks, joints, strict=True))
    block, own = min((x for x in waiting if len(x[1]) == 1), key=lambda x: min(x[0]))
    left = _opposite(graph.subgraph(block), own[0])
    while True:
        waiting.remove((block, own))
        part = graph.subgraph(block)
        right = next((v for v in own if v != left), None)
        right = _opposite(part, left) if right is None else right
        is_bridge = len(block) == 2 and (min(block), max(block)) not in doubled
        width = _BRIDGE if is_bridge else 1
        places[right] = places[left] + width
        arcs = sorted(networkx.all_simple_paths(part, left, right), key=len, reverse=True)
        for is_lower, arc in enumerate(arcs):
            inner = half_circle(len(arc) - 2)
            places[arc[1:-1]] = places[left] + (inner.conj() if is_lower else inner)
        if not waiting:
            return places
        (block, own), left = next(x for x in waiting if right in x[0]), right


def _opposite(cycle: Any, v: int) -> int:
    import networkx

    steps = networkx.single_source_shortest_path_length(cycle, v)
    return int(min(steps, key=lambda w: (-steps[w], w)))


def round_turns(
    places: Places, bundles: Mapping[tuple[int, int], Sized], is_curve: bool
) -> dict[tuple[int, int], float]:
    """The turn of each edge on a block that is a circle, and 0 for each bundle that is a block.

    Only a graph that has no other blocks is drawn so. A lone finite cycle stays a polygon.
    """
    import networkx

    graph = networkx.Graph([pair for pair in bundles if pair[0] != pair[1]])
    blocks = list(networkx.biconnected_component_edges(graph))
    turns = {(min(x[0]), max(x[0])): 0.0 for x in blocks if len(x) == 1}
    cycles = [networkx.Graph(block) for block in blocks if len(block) > 1]
    is_lone = len(cycles) == 1 and all(len(bundle) == 1 for bundle in bundles.values())
    if any(len(x) != len(x.edges) for x in cycles) or (is_lone and not is_curve):
        return turns
    for cycle in cycles:
        walk = [u for u, _ in networkx.find_cycle(cycle)]
        steps = list(pairwise([*walk, walk[0]]))
        if all(len(bundles[min(step), max(step)]) == 1 for step in steps):
            turns |= _round(places, steps)
    return turns


def _round(places: Places, steps: list[tuple[int, int]]) -> dict[tuple[int, int], float]:
    walk = [u for u, _ in steps]
    points = places[walk]
    a, b = points[1:3] - points[0]
    if abs((area := (a.conjugate() * b).imag) / (a * b)) < _ON_THE_CIRCLE:
        return {}
    centre = points[0] + (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * area)
    radii, way = np.abs(points - centre), math.copysign(1, area)
    spokes = places - centre
    angles = [way * cmath.phase(spokes[v] / spokes[u]) % math.tau for u, v in steps]
    is_uneven = np.ptp(radii) > _ON_THE_CIRCLE * radii[0]
    is_inside = np.abs(np.delete(spokes, walk)) < 1.01 * radii[0]
    if is_uneven or sum(angles) > 1.01 * math.tau or is_inside.any():
        return {}
    pairs = zip(steps, angles, strict=True)
    return {(min(u, v), max(u, v)): way * angle * (1 if u < v else -1) for (u, v), angle in pairs}
