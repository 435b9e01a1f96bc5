"""Automorphisms of a multigraph, from igraph's BLISS."""

from collections.abc import Hashable, Iterable

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime import stopwatch
from cocycle.runtime.clock import tick, ticking


class Automorphisms:
    def __init__(self, skeleton: Skeleton) -> None:
        with stopwatch.paused():  # it takes most of a second wherever Matplotlib is installed
            import igraph

        self.n = n = skeleton.n
        start, neighbour, multiplicity = skeleton.adjacency
        pairs = np.stack([np.repeat(np.arange(n), np.diff(start)), neighbour], axis=1)
        forward = pairs[:, 0] < pairs[:, 1]
        # BLISS takes simple graphs, so a bundle of parallel edges becomes a coloured midpoint.
        bundled = forward & (multiplicity > 1)
        midpoints = np.repeat(np.arange(n, n + bundled.sum()), 2)
        halves = np.stack([pairs[bundled].ravel(), midpoints], axis=1)
        edges = np.vstack([pairs[forward & ~bundled], halves])
        self._bundles = (multiplicity[bundled] + n).tolist()
        self._graph = igraph.Graph(n=n + len(self._bundles), edges=edges.tolist())

    def generators(self, colours: Ints) -> Ints:
        """Vertex permutations, one a row, that generate the group that keeps `colours`."""
        shades = np.unique(colours, return_inverse=True)[1].tolist()
        found = self._graph.automorphism_group(color=shades + self._bundles)
        return np.array([images[: self.n] for images in found], dtype=np.int32).reshape(-1, self.n)


def twin_classes(skeleton: Skeleton) -> Ints:
    """For each vertex, the lowest one that it can be swapped with while all others stay."""
    start, neighbour, multiplicity = (array.tolist() for array in skeleton.adjacency)
    classes, first = np.arange(skeleton.n), dict[frozenset[tuple[int, int]], int]()
    for v in ticking(range(skeleton.n)):
        around = slice(start[v], start[v + 1])
        row = frozenset(zip(neighbour[around], multiplicity[around], strict=True))
        # Twins with k edges between them have the same row once each has k edges to itself.
        for key in (row, *(row | {(v, k)} for k in set(multiplicity[around]))):
            classes[v] = min(classes[v], first.setdefault(key, v))
    return classes


def orbits(generators: Ints) -> Ints:
    """For each vertex, the lowest vertex in its orbit."""
    lowest = np.arange(generators.shape[1])
    while len(generators):
        lowered = np.minimum(lowest, lowest[generators].min(axis=0))
        if np.array_equal(lowered, lowest):
            break
        lowest = lowered[lowered]
    return lowest


def group_elements(generators: Ints, most: int) -> Ints:
    """The identity and then other elements of the group, `most` in all if it has that many."""
    n = generators.shape[1]
    layer = np.arange(n, dtype=np.int32)[None, :]
    seen = {layer.tobytes(): None}
    while len(layer) and len(seen) < most:
        known = len(seen)
        for generator in generators:
            if len(seen) < most:
                tick()
                images = np.ascontiguousarray(generator[layer]).view(f"V{4 * n}")
                seen.update(dict.fromkeys(images.ravel().tolist()))
        layer = np.frombuffer(b"".join(list(seen)[known:]), dtype=np.int32).reshape(-1, n)
    return np.frombuffer(b"".join(seen), dtype=np.int32).reshape(-1, n)[:most].copy()


def colour_numbers(colours: Iterable[Hashable]) -> Ints:
    """Colours of any kind, as numbers."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(colour, len(numbers)) for colour in colours])
