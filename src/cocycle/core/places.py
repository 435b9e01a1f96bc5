"""Where a graph's vertices are drawn. A place is a complex number, with y pointing down."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from cocycle.core.arguments.given import per_item
from cocycle.core.arrays.integers import Ints
from cocycle.core.foreign import frames
from cocycle.core.labels import Vertex
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError

Places = NDArray[np.complex128]
Positions = Mapping[Vertex, Iterable[float]]
"""As users give them: (x, y), with y pointing up."""

_FARTHEST = 1e100  # so that squares of distances stay finite
_MOST_PAIRS = 10**6  # of a new vertex and an old one; with more, a layout is not worth keeping
_DIRECTIONS = np.exp(2j * np.pi * np.arange(12) / 12)
_SQUARES_A_VERTEX = 4  # a bishop's board has two


def given(labels: Sequence[Vertex], positions: Positions) -> Places:
    if frames.is_frame(positions):
        positions = cast(Any, positions).apply(tuple, axis=1)
    found, places = per_item(positions, labels, "vertices"), []
    pairs = [found.get(vertex) for vertex in labels] if isinstance(found, dict) else found
    for vertex, pair in zip(labels, pairs, strict=True):
        try:
            x, y = map(float, () if isinstance(pair, str | Set) else cast(Any, pair))
        except (LookupError, TypeError, ValueError, OverflowError):
            x = y = math.nan
        if not abs(x) + abs(y) < _FARTHEST:
            raise InputError(
                f"the positions must give two finite numbers for the vertex {brief(vertex)}"
            )
        places.append(complex(x, -y))
    if (distinct := if_distinct(np.array(places))) is None:
        raise InputError("two vertices have the same position")
    return distinct


def if_distinct(places: Any) -> Places | None:
    """Up to rounding."""
    grains = np.round(places / (np.abs(places - places[0]).max() or 1), 12)
    return places.astype(complex) if len(np.unique(grains)) == len(places) else None


def of_pairs(labels: Sequence[Vertex], ends: Ints) -> Places | None:
    """If the labels are rows and columns: edges join adjacent squares, or end at one sink."""
    if not all(type(x) is tuple and len(x) == 2 and set(map(type, x)) == {int} for x in labels):
        return None
    if max(abs(x) for label in labels for x in label) > 2**31:
        return None
    places = np.array(labels) @ np.array([1j, 1])
    long = ends[np.abs(places[ends[:, 0]] - places[ends[:, 1]]) > 1.5]
    if len(long):
        sink = np.bincount(long.ravel()).argmax()
        if not (long == sink).any(axis=1).all():
            return None
        places[sink] = beside_board(np.delete(places, sink))
    return np.asarray(places)


def beside_board(squares: Places) -> complex:
    """For a sink: below the middle, and on no square."""
    return complex((squares.real.min() + squares.real.max()) / 2, squares.imag.max() + 1.5)


def squares(places: Places | None) -> Ints | None:
    """Each vertex's row and column from 0, if they fill a board. One, with −1, may lie beside."""
    if places is None:
        return None
    cells = np.stack([places.imag, places.real], axis=1)
    is_on = (cells == np.round(cells)).all(axis=1)
    if np.count_nonzero(~is_on) > 1 or not is_on.any():
        return None
    cells -= cells[is_on].min(axis=0)
    if np.prod(cells[is_on].max(axis=0) + 1) > _SQUARES_A_VERTEX * len(places):
        return None
    return np.where(is_on[:, None], cells, -1).astype(np.int64)


def spacing(places: Places, ends: Ints) -> float:
    """The length of a typical edge."""
    lengths = np.abs(places[ends[:, 0]] - places[ends[:, 1]])
    return float(np.median(lengths[lengths > 0])) if (lengths > 0).any() else 1.0


def completed(places: Places | None, n: int, ends: Ints) -> Places | None:
    """With places for the new vertices, up to n: near their neighbours, where there is room."""
    if places is None or n == len(places):
        return places
    if (n - len(places)) * max(n, len(ends)) > _MOST_PAIRS:
        return None
    unit = spacing(places, ends[(ends < len(places)).all(axis=1)])
    for v in range(len(places), n):
        around = ends[(ends == v).any(axis=1)].ravel()
        placed = around[around < v]
        centre = places[placed].mean() if len(placed) else places[-1]
        for steps in range(n + 1):
            trials = centre + steps * unit * _DIRECTIONS
            room = np.abs(trials[:, None] - places).min(axis=1)
            if room.max() >= 0.7 * unit:
                break
        outward = np.abs(trials - places.mean())
        places = np.append(places, trials[np.argmax(room + outward / 4)])
    return if_distinct(places)


def subdivided(places: Places | None, ends: Ints, k: int) -> Places | None:
    """Along each edge, where parallel edges bow apart."""
    if places is None:
        return None
    low, high = np.sort(ends, axis=1).astype(np.int64).T
    _, bundle, sizes = np.unique(low * len(places) + high, return_inverse=True, return_counts=True)
    rank = np.argsort(np.argsort(bundle, kind="stable")) - (np.cumsum(sizes) - sizes)[bundle]
    bow = 0.5j * (places[high] - places[low]) * (2 * rank + 1 - sizes[bundle]) / sizes[bundle]
    t, (first, second) = np.arange(1, k) / k, places[ends.T][:, :, None]
    inner = first + (second - first) * t + bow[:, None] * np.sin(np.pi * t)
    return if_distinct(np.append(places, inner))
