"""How legible a drawing with straight edges is."""

from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.places import Places, spacing

_TOUCHING = 1e-3  # of a typical edge
_FLAT = 1e-12  # an area that is only rounding, in a drawing of about unit size


def offsets(places: Places, ends: Ints) -> tuple[Any, Any]:
    """By vertex and edge: the vector from the edge's nearest point, and how far along that lies.

    For the edge's own ends it is infinite.
    """
    first, along = places[ends[:, 0]], places[ends[:, 1]] - places[ends[:, 0]]
    away = places[:, None] - first
    t = np.clip((away / along).real, 0, 1)
    away -= t * along
    away[ends.T, np.arange(len(ends))] = np.inf
    return away, t


def crossings(places: Places, ends: Ints) -> int:
    a, b = (places / np.abs(places - places[0]).max())[ends.T]
    first, second = (((x - a[:, None]) * (b - a).conj()[:, None]).imag for x in (a, b))
    straddles = (np.minimum(first, second) < -_FLAT) & (np.maximum(first, second) > _FLAT)
    return int((straddles & straddles.T).sum()) // 2


def clearance(places: Places, ends: Ints) -> float:
    """The least distance from a vertex to another's edge, over the width of the whole."""
    if (places[ends[:, 0]] == places[ends[:, 1]]).any():
        return 0.0
    return float(np.abs(offsets(places, ends)[0]).min() / np.abs(places[:, None] - places).max())


def is_plane(places: Places, ends: Ints) -> bool:
    """Whether no edge crosses another, or touches a vertex."""
    touching = _TOUCHING * spacing(places, ends)
    return not crossings(places, ends) and np.abs(offsets(places, ends)[0]).min() > touching
