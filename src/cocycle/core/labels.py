"""Vertex labels: numbering them, inventing new ones, and naming them in messages."""

import numbers
from collections.abc import Iterable, Mapping, Sequence, Sized
from itertools import chain, islice
from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.runtime.arguments import brief, integer_text
from cocycle.runtime.errors import DisconnectedGraphError, InputError, UnknownVertexError
from cocycle.runtime.limits import MAX_EDGES, MAX_VERTICES, check_size

Vertex = Any
"""Any hashable label except None, which marks an unoriented edge."""

_TRUTHS = bool, np.bool_


def label_text(label: Vertex) -> str:
    return integer_text(label) if type(label) is int else str(label)


def listing(labels: Sequence[Vertex], most: int = 8) -> str:
    return ", ".join([*map(brief, labels[:most]), *["..."] * (len(labels) > most)])


def position_of(vertex: Vertex, numbers: Mapping[Vertex, int], labels: Sequence[Vertex]) -> int:
    """True equals 1 in Python, but is more likely a piece of a mask than that vertex."""
    try:
        position = numbers[vertex]
        if not isinstance(vertex, _TRUTHS) or isinstance(labels[position], bool):
            return position
    except (KeyError, TypeError):
        pass
    raise UnknownVertexError(f"{brief(vertex)} is not a vertex; the vertices are {listing(labels)}")


def number_vertices(
    edges: Iterable[Any], vertices: Iterable[Vertex] | None
) -> tuple[Sequence[Vertex], Ints]:
    """The labels, in the order given or else of first appearance, and the edges by number."""
    labels = None if vertices is None else checked_labels(vertices)
    if isinstance(edges, np.ndarray):
        check_size(0, len(edges) if edges.ndim else 0)
        if isinstance(labels, range) and _within(edges, len(labels)):
            return labels, edges.astype(np.int32)
        edges = edges.tolist()
    pairs = at_most(edges, MAX_EDGES, "edges")
    check_size(0, len(pairs))
    ends = _flatten(pairs)
    try:
        seen = dict.fromkeys(ends)
    except TypeError as error:
        raise InputError(f"a vertex label must be hashable: {error}") from None
    if labels is None:
        labels = checked_labels(seen)
    number = dict(zip(labels, range(len(labels)), strict=True))
    try:
        return labels, np.fromiter(map(number.__getitem__, ends), np.int32, len(ends))
    except KeyError as error:
        message = f"an edge ends at {brief(error.args[0])}, which is not among the vertices given"
        raise UnknownVertexError(message) from None


def _within(edges: Ints, n: int) -> bool:
    if edges.dtype.kind not in "iu" or edges.shape[1:] != (2,):
        return False
    return not edges.size or bool(edges.min() >= 0 and edges.max() < n)


def at_most(items: Iterable[Any], limit: int, noun: str) -> list[Any]:
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise InputError(f"the {noun} must be a collection, not {brief(items)}")
    return list(islice(items, limit + 1))


def pairs_of(pairs: Iterable[Any]) -> list[tuple[Vertex, Vertex]]:
    ends = _flatten(list(pairs))
    return list(zip(ends[::2], ends[1::2], strict=True))


def _flatten(pairs: list[Any]) -> list[Vertex]:
    if set(map(type, pairs)) <= {tuple, list} and set(map(len, pairs)) <= {2}:
        return list(chain.from_iterable(pairs))
    ends: list[Vertex] = []
    for index, pair in enumerate(pairs):
        readable = isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Mapping)
        ends += islice(pair, 3) if readable else ()
        if len(ends) != 2 * index + 2:
            raise InputError(f"edge {index} must be a pair of vertices, not {brief(pair)}")
    return ends


def checked_labels(vertices: Iterable[Vertex]) -> Sequence[Vertex]:
    """Checked labels; 0..n-1 comes back as a range, which needs no lookup table."""
    if isinstance(vertices, range) and (vertices.start, vertices.step) == (0, 1):
        check_size(vertices.stop, 0)
        return vertices
    if isinstance(vertices, Sized) and not isinstance(vertices, range):
        check_size(len(vertices), 0)
    labels = at_most(vertices, MAX_VERTICES, "vertices")
    check_size(len(labels), 0)
    kinds = set(map(type, labels))
    if not kinds <= {int, str}:
        labels = [_plain(label) for label in labels]
        kinds = set(map(type, labels))
    if kinds <= {int} and labels == list(range(len(labels))):
        return range(len(labels))
    if len(set(labels)) < len(labels):
        seen = set()
        for label in labels:
            if label in seen:
                raise InputError(f"the vertex {brief(label)} is listed twice")
            seen.add(label)
    return tuple(labels)


def _plain(label: Vertex) -> Vertex:
    try:
        hash(label)
    except TypeError:
        raise InputError(f"a vertex label must be hashable, unlike {brief(label)}") from None
    if label is None or label != label:
        raise InputError(f"{label} cannot be a vertex label")
    if isinstance(label, np.generic):
        return label.item()
    is_foreign_integer = isinstance(label, numbers.Integral) and not isinstance(label, int)
    return int(label) if is_foreign_integer else label


def extended(labels: Sequence[Vertex], count: int) -> Sequence[Vertex]:
    """`labels` and `count` new ones: the integers after the largest integer label."""
    if isinstance(labels, range):
        return range(len(labels) + count)
    taken = set(labels)
    first = 1 + max((label for label in labels if isinstance(label, int)), default=-1)
    fresh = (k for k in range(first, first + count + len(labels)) if k not in taken)
    return checked_labels([*labels, *islice(fresh, count)])


def require_connected(skeleton: Skeleton, labels: Sequence[Vertex]) -> None:
    component = skeleton.components()
    if (component == component[0]).all():
        return
    _, firsts = np.unique(component, return_index=True)
    shown = [
        "{" + listing([labels[v] for v in np.flatnonzero(component == component[first])[:9]]) + "}"
        for first in np.sort(firsts)[:5]
    ]
    raise DisconnectedGraphError(
        f"the graph is disconnected; its {len(firsts):,} components are "
        + ", ".join(shown + ["..."] * (len(firsts) > 5))
    )
