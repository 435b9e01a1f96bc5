"""New graphs from two graphs: products, the join, and gluing at a vertex."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from cocycle.core import places as placing
from cocycle.core.arrays.integers import Ints
from cocycle.core.building.editing import Parts
from cocycle.core.labels import Vertex, checked_labels, extended
from cocycle.core.places import Places
from cocycle.runtime.limits import check_size


def pairs(first: Any, second: Any) -> Ints:
    """Edges, from ends that broadcast."""
    return np.stack(np.broadcast_arrays(first, second), axis=-1).reshape(-1, 2)


def cartesian_edges(rows: int, columns: int, down: Ints, across: Ints) -> Ints:
    """Vertex (i, j) is i * columns + j."""
    within_rows = np.arange(rows)[:, None, None] * columns + across
    within_columns = down[:, None, :] * columns + np.arange(columns)[:, None]
    return np.vstack([within_rows.reshape(-1, 2), within_columns.reshape(-1, 2)])


def graph_product(first: Parts, second: Parts, is_strong: bool) -> Parts:
    a, b, down, across = len(first.labels), len(second.labels), first.ends, second.ends
    check_size(a * b, a * len(across) + b * len(down) + 2 * is_strong * len(down) * len(across))
    diagonals = [down[:, None] * b + way for way in (across, across[:, ::-1]) if is_strong]
    ends = np.vstack([cartesian_edges(a, b, down, across), *(x.reshape(-1, 2) for x in diagonals)])
    places = None
    if (rows := _along_a_row(first.places)) and (columns := _along_a_row(second.places)):
        places = np.add.outer(1j * np.array(rows), columns).ravel()
    return Parts(tuple(product(first.labels, second.labels)), ends, places)


def _along_a_row(places: Places | None) -> list[float]:
    return [] if places is None or np.ptp(places.imag) else list(places.real)


def _side_by_side(first: Sequence[Vertex], second: Sequence[Vertex]) -> Sequence[Vertex]:
    if set(first).isdisjoint(second):
        return checked_labels([*first, *second])
    return extended(first, len(second))


def _to_scale(first: Parts, second: Parts) -> tuple[Places, Places] | None:
    """The places of both, with edges of one length."""
    if first.places is None or second.places is None:
        return None
    ratio = placing.spacing(first.places, first.ends) / placing.spacing(second.places, second.ends)
    return first.places, second.places * ratio


def join(first: Parts, second: Parts) -> Parts:
    a, b = len(first.labels), len(second.labels)
    check_size(a + b, len(first.ends) + len(second.ends) + a * b)
    ends = np.vstack([first.ends, second.ends + a, pairs(np.arange(a)[:, None], a + np.arange(b))])
    places = None
    if b == 1:
        places = placing.completed(first.places, a + 1, ends)
    elif both := _to_scale(first, second):
        upper, lower = both
        gap = upper.imag.max() - lower.imag.min() + 1.5 * placing.spacing(upper, first.ends)
        places = np.append(upper, lower + upper.real.mean() - lower.real.mean() + 1j * gap)
    return Parts(_side_by_side(first.labels, second.labels), ends, places)


def glued(first: Parts, second: Parts, v: int, w: int) -> Parts:
    a, b = len(first.labels), len(second.labels)
    check_size(a + b - 1, len(first.ends) + len(second.ends))
    number = np.insert(a + np.arange(b - 1), w, v)
    labels = _side_by_side(first.labels, [x for k, x in enumerate(second.labels) if k != w])
    places = None
    if both := _to_scale(first, second):
        own, other = both[0] - both[0][v], both[1] - both[1][w]
        # The second graph is turned to point away from the first. A line must then part them.
        outward = -np.exp(1j * np.angle(own.mean()))
        other = np.delete(other, w) * outward / np.exp(1j * np.angle(other.mean()))
        if (own / outward).real.max() < (other / outward).real.min(initial=np.inf):
            places = np.append(both[0], both[0][v] + other)
    return Parts(labels, np.vstack([first.ends, number[second.ends]]), places)
