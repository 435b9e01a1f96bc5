"""The choice of a layout: by graph distance if that is clean, and otherwise planar if possible."""

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.places import Places, spacing
from cocycle.layouts.chains import chain_places
from cocycle.layouts.measures import clearance, crossings, offsets
from cocycle.layouts.planar import embedding_of, faces_of, planar_places

_SMALL, _TRIALS = 40, 7  # the method finds only a local optimum, so small graphs get several starts
_ROOMY = 0.3  # of a typical edge: the least gap in a drawing that needs no improving
_NEARLY_COMPLETE = 0.9
_PLANAR_BONUS = 1.2  # since that layout keeps symmetry
_ROUND = 0.05  # the difference of the two moments of inertia, over their sum


def ring(count: int, radius: float = 1, turn: float = 0) -> Places:
    """Clockwise from the top."""
    return -1j * radius * np.exp(2j * np.pi * (np.arange(count) + turn) / count)


def automatic_places(skeleton: Skeleton) -> Places:
    links = skeleton.ends[skeleton.ends[:, 0] != skeleton.ends[:, 1]]
    n, (ends, counts) = skeleton.n, np.unique(np.sort(links), axis=0, return_counts=True)
    if n <= 2 or not len(ends):
        return np.arange(n, dtype=complex)
    if n > 4 and 2 * len(ends) >= _NEARLY_COMPLETE * n * (n - 1) > 6 * n - 12:
        return ring(n)
    if is_connected := not np.ptp(skeleton.components()):
        if (row := chain_places(ends, set(map(tuple, ends[counts > 1].tolist())))) is not None:
            return row
        if (np.bincount(ends.ravel()) == 2).all():
            return ring(n)[np.argsort(faces_of(embedding_of(ends))[0])]
    found = _by_distance(n, ends)
    is_roomy = np.abs(offsets(found, ends)[0]).min() >= _ROOMY * spacing(found, ends)
    is_roomy &= np.bincount(ends.ravel()).min() < 3  # a polyhedron does better round a face
    is_tangled = crossings(found, ends) > 0
    if (is_tangled or not is_roomy) and is_connected:
        planar = planar_places(n, ends)
        if planar is not None and (
            is_tangled or _PLANAR_BONUS * clearance(planar, ends) > clearance(found, ends)
        ):
            found = planar
    return upright(found)


def upright(places: Places) -> Places:
    """The long side lies flat, with the first vertex on the left. Round ones stand on a side."""
    places = places - places.mean()
    moment = (places**2).sum()
    if abs(moment) < _ROUND * (np.abs(places) ** 2).sum():
        from scipy.spatial import ConvexHull

        hull = places[ConvexHull(np.stack([places.real, places.imag], axis=1)).vertices]
        sides = hull - np.roll(hull, 1)
        base = sides[np.argmax(np.abs(sides))]
        return np.asarray(-places * abs(base) / base)
    places = places * np.sqrt(abs(moment) / moment)
    return np.asarray(-places if places[0].real > 0 else places)


def _by_distance(n: int, ends: Ints) -> Places:
    """Kamada and Kawai's method."""
    import igraph

    graph, chance = igraph.Graph(n, ends.tolist()), np.random.default_rng(0)
    starts = [np.array(graph.layout_mds().coords)] if graph.is_connected() else []
    starts += list(chance.normal(size=((_TRIALS if n <= _SMALL else 1) - len(starts), n, 2)))
    found, fewest = ring(n), np.inf
    for start in starts:
        nudged = start + 1e-3 * chance.normal(size=(n, 2))  # twins begin on one spot
        places = np.array(graph.layout_kamada_kawai(seed=nudged.tolist()).coords) @ [1, 1j]
        places = _pushed_apart(places, ends)
        if (count := crossings(places, ends)) < fewest:
            found, fewest = places, count
        if not fewest:
            break
    return found


def _pushed_apart(places: Places, ends: Ints) -> Places:
    """Keep all vertices half a typical edge apart."""
    least = 0.5 * spacing(places, ends)
    for _ in range(60):
        gaps = places[:, None] - places
        distances = np.abs(gaps) + least * np.eye(len(places))
        if distances.min() >= 0.99 * least:
            break
        places = places + 0.3 * (gaps / distances * np.maximum(0, least - distances)).sum(axis=1)
    return places
