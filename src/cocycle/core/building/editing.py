"""New graphs from one graph: with more or fewer edges and vertices, or other labels."""

from collections import defaultdict
from collections.abc import Callable, Iterable, KeysView, Mapping, Sequence, Set
from contextlib import suppress
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from cocycle.core import places as placing
from cocycle.core.arguments import given
from cocycle.core.arguments.checks import edge_index
from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.foreign.notices import warn
from cocycle.core.labels import Vertex, checked_labels, number_vertices
from cocycle.core.places import Places
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError
from cocycle.runtime.limits import check_size

Index = Callable[[Vertex], int]


class Parts(NamedTuple):
    """What a graph is built from. It may yet have loops, or be disconnected."""

    labels: Sequence[Vertex]
    ends: Ints
    places: Places | None


def chosen_edges(ends: Ints, edges: Iterable[Any], index: Index, may_be_one: bool = True) -> Ints:
    """A mask, from indices and pairs. A pair means the first such edge that is not yet chosen."""

    def is_pair(edge: Any) -> bool:
        with suppress(InputError):
            pair = sorted(map(index, edge)) if isinstance(edge, tuple) and len(edge) == 2 else None
            return pair is not None and bool((np.sort(ends, axis=1) == pair).all(axis=1).any())
        return False

    def has(edge: Any) -> bool:
        return 0 <= int(edge) < len(ends) if isinstance(edge, Integral) else is_pair(edge)

    chosen, wanted = np.zeros(len(ends), dtype=bool), defaultdict(list)
    for edge in given.some(edges, range(len(ends)), "edges", has, is_pair if may_be_one else None):
        if isinstance(edge, Iterable) and not isinstance(edge, str | bytes):
            if len(pair := list(edge)) != 2:
                raise InputError(f"an edge is an index or a pair of vertices, not {brief(edge)}")
            wanted[tuple(sorted(map(index, pair)))].append(pair)
        elif chosen[number := edge_index(edge, len(ends))]:
            raise InputError(f"edge {number} is listed twice")
        else:
            chosen[number] = True
    ordered = np.sort(ends, axis=1)
    near = np.isin(ordered[:, 0], [u for u, _ in wanted]) & ~chosen
    for number in np.flatnonzero(near).tolist():
        if pairs := wanted.get(tuple(ordered[number].tolist())):
            pairs.pop()
            chosen[number] = True
    for key, pairs in wanted.items():
        if pairs:
            further = "further " * bool((ordered == key).all(axis=1).any())
            raise InputError(f"no {further}edge joins {' and '.join(map(brief, pairs[0]))}")
    return chosen


def with_edges(graph: Parts, edges: Iterable[Any]) -> Parts:
    seen, added = number_vertices(edges, None)
    number = {label: k for k, label in enumerate(graph.labels)}
    renumbered = np.array([number.setdefault(label, len(number)) for label in seen], dtype=np.int32)
    check_size(len(number), len(graph.ends) + len(added) // 2)
    ends = np.vstack([graph.ends, renumbered[added].reshape(-1, 2)])
    return Parts(checked_labels(number), ends, placing.completed(graph.places, len(number), ends))


def restricted(graph: Parts, kept: Ints) -> Parts:
    """To the vertices of a mask, and the edges among them."""
    labels = checked_labels([graph.labels[v] for v in np.flatnonzero(kept).tolist()])
    ends = (np.cumsum(kept) - 1)[graph.ends[kept[graph.ends].all(axis=1)]]
    return Parts(labels, ends, None if graph.places is None else graph.places[kept])


def contracted(graph: Parts, chosen: Ints) -> Parts:
    """Each piece becomes its first vertex."""
    n = len(graph.labels)
    pieces = Skeleton(n, graph.ends[chosen]).components()
    _, firsts, piece = np.unique(pieces, return_index=True, return_inverse=True)
    merged = firsts[piece]
    return restricted(graph._replace(ends=merged[graph.ends[~chosen]]), merged == np.arange(n))


def relabelled(graph: Parts, names: Any, index: Index) -> Parts:
    if isinstance(names, str | KeysView) or (isinstance(names, Set) and isinstance(names, Mapping)):
        names = list(names)  # letters, or keys in their order
    elif callable(names):
        names = map(names, graph.labels)
    elif isinstance(names, zip | enumerate):
        names = _doubted_pairs(list(names), graph.labels)
    labels = given.per_item(names, graph.labels, "vertices")
    if isinstance(labels, dict):
        new = {index(old): label for old, label in labels.items()}
        labels = [new.get(v, label) for v, label in enumerate(graph.labels)]
    return graph._replace(labels=checked_labels(labels))


def _doubted_pairs(pairs: list[Any], labels: Sequence[Vertex]) -> list[Any]:
    if all(len(pair) == 2 and pair[0] in labels for pair in pairs):
        warn("each pair is read as one new label; for pairs of an old and a new one, give a dict")
    return pairs


def line_graph(graph: Parts, skeleton: Skeleton) -> Parts:
    if not skeleton.m:
        raise InputError("a graph with no edges has no line graph")
    check_size(skeleton.m, int((skeleton.degrees * (skeleton.degrees - 1) // 2).sum()))
    start, _, edge = skeleton.incidence
    blocks = []
    for degree in np.unique(skeleton.degrees).tolist():
        stars = edge[start[:-1][skeleton.degrees == degree, None] + np.arange(degree)]
        blocks.append(stars[:, np.transpose(np.triu_indices(degree, 1))].reshape(-1, 2))
    middles = None if graph.places is None else graph.places[graph.ends].mean(axis=1)
    places = None if middles is None else placing.if_distinct(middles)
    return Parts(range(skeleton.m), np.unique(np.vstack(blocks), axis=0), places)
