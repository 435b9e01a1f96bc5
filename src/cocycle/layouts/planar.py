"""Drawings without crossings: Tutte's springs give one, and safe steps even it out."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.places import Places
from cocycle.layouts.measures import clearance, crossings, offsets
from cocycle.runtime.clock import tick

_SMALL = 40  # vertices; up to so many, several faces are tried outside
_FACES_TRIED = 3
_FEWEST_STEPS, _STEPS_A_VERTEX, _MOST_PAIRS = 30, 4, 10**8  # the last is some seconds
_SAFE_SHARE = 0.4  # of a gap; two things that each move less than half of it cannot meet
_TOO_CROWDED = 1e-5  # Tutte's drawing shrinks exponentially with depth
_EDGE_PUSH, _VERTEX_PUSH = 0.03, 0.15  # against springs of strength 1; chosen by eye


def embedding_of(ends: Ints) -> Any:
    """NetworkX's cyclic orders of a simple graph, or None if it is not planar."""
    import networkx

    return networkx.check_planarity(networkx.Graph(ends.tolist()))[1]


def faces_of(embedding: Any) -> list[list[int]]:
    """The walk round each, longest first."""
    seen: set[tuple[int, int]] = set()
    darts = sorted(embedding.edges)
    walks = [embedding.traverse_face(*dart, seen) for dart in darts if dart not in seen]
    return sorted(walks, key=len, reverse=True)


def planar_places(n: int, ends: Ints) -> Places | None:
    """Of a simple graph on three or more vertices."""
    if len(ends) > 3 * n - 6 or (embedding := embedding_of(ends)) is None:
        return None
    drawings = (_relaxed(start, ends) for start in _starts(embedding, n, ends))
    return max(drawings, key=lambda places: round(clearance(places, ends), 3))


def _starts(embedding: Any, n: int, ends: Ints) -> Iterator[Places]:
    import networkx

    faces, degrees = faces_of(embedding), np.bincount(ends.ravel())
    unlike = {tuple(sorted(degrees[face])): face for face in reversed(faces)}
    outers = sorted(unlike.values(), key=lambda face: (-len(face), -degrees[face].sum()))
    for outer in outers[: _FACES_TRIED if n <= _SMALL else 1]:
        if len(outer) < len(faces[0]) - 1:
            return
        places = _tutte(n, ends, faces, outer)
        if clearance(places, ends) < _TOO_CROWDED or crossings(places, ends):
            on_grid = networkx.combinatorial_embedding_to_pos(embedding)
            places = np.array([complex(*on_grid[v]) for v in range(n)])
        yield places


def _tutte(n: int, ends: Ints, faces: list[list[int]], outer: list[int]) -> Places:
    """Each vertex is the mean of its neighbours, once helper vertices have triangulated the faces.

    A face that meets a vertex twice is first lined with a cycle of helpers.
    """
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    springs, count, rim = ends.tolist(), n, outer
    for face in faces:
        cycle = face
        if len(set(face)) < len(face):
            cycle = list(range(count, count := count + 2 * len(face)))
            springs += pairwise([*cycle, cycle[0]])
            springs += ((v, cycle[2 * k + side]) for k, v in enumerate(face) for side in (-1, 0, 1))
        if face is outer:
            rim = cycle
        else:
            springs += ((count, v) for v in cycle)
            count += 1
    links = sparse.coo_array((np.ones(len(springs)), np.transpose(springs)), shape=(count, count))
    laplacian = sparse.csgraph.laplacian((links + links.T).tocsr()).tocsr()
    places, inner = np.zeros(count, dtype=complex), np.setdiff1d(np.arange(count), rim)
    places[rim] = 1j * np.exp(2j * np.pi * (np.arange(len(rim)) + 0.5) / len(rim))
    if len(inner):
        rows = laplacian[inner].astype(complex)
        places[inner] = spsolve(rows[:, inner].tocsc(), -(rows @ places))
    return places[:n]


def _relaxed(places: Places, ends: Ints) -> Places:
    """Edges pull, and all else pushes. No step is long enough to take a vertex over an edge."""
    n, (first, second) = len(places), ends.T
    places = places * math.sqrt(n) / np.abs(places - places.mean()).max() / 1.5
    at_first, at_second = np.eye(n)[first], np.eye(n)[second]
    strides, before = np.full(n, 0.1), np.zeros(n, dtype=complex)
    for _ in range(min(_FEWEST_STEPS + _STEPS_A_VERTEX * n, _MOST_PAIRS // (n * len(ends)))):
        tick()
        away, t = offsets(places, ends)
        gaps, apart = np.abs(away), places[:, None] - places
        away[np.isinf(gaps)] = 0
        push, pull = _EDGE_PUSH * away / gaps**5, places[second] - places[first]
        pull /= np.sqrt(np.abs(pull))  # softer than a spring, as outer edges must be long
        on_second = (push * t).sum(axis=0)
        force = (
            push.sum(axis=1)
            + (pull - push.sum(axis=0) + on_second) @ at_first
            - (pull + on_second) @ at_second
            + _VERTEX_PUSH * (apart / (np.abs(apart) + np.eye(n)) ** 3).sum(axis=1)
        )
        room = gaps.min(axis=1)
        np.minimum.at(room, ends, gaps.min(axis=0)[:, None])
        strides *= np.where((force * before.conj()).real >= 0, 1.25, 0.6)
        strides = np.minimum(strides, _SAFE_SHARE * room)
        places, before = places + strides * force / (np.abs(force) + 0.01), force
    return np.asarray(places)
