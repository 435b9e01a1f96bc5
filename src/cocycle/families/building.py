"""What the families share."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.building.products import pairs
from cocycle.core.graph import Graph
from cocycle.core.labels import require_connected
from cocycle.runtime.arguments import integer_text
from cocycle.runtime.limits import check_size
from cocycle.runtime.memory import require_memory

_BYTES_AN_EDGE = 400  # in NetworkX


def member(family: str, arguments: tuple[int, ...], n: int, ends: Any) -> Graph:
    name = f"{family}:{','.join(map(integer_text, arguments))}" if arguments else family
    return Graph._trusted(Skeleton(n, np.asarray(ends)), name=name)


def path_edges(n: int) -> Ints:
    return pairs(np.arange(n - 1), np.arange(1, n))


def cycle_edges(n: int) -> Ints:
    return pairs(np.arange(n), np.arange(1, n + 1) % n)


def clique_edges(n: int) -> Ints:
    return pairs(*np.triu_indices(n, 1))


def connected(graph: Graph) -> Graph:
    """For a family in which only some are connected."""
    require_connected(graph._skeleton, graph._labels)
    return graph


def from_networkx(n: int, m: int, build: Callable[[Any], Any]) -> Ints:
    """The edges of `build(networkx)`. All is sorted, so that the numbering cannot change."""
    check_size(n, m)
    require_memory(_BYTES_AN_EDGE * m, "building the graph")
    import networkx

    graph = networkx.convert_node_labels_to_integers(build(networkx), ordering="sorted")
    return np.unique(np.sort(np.array(graph.edges(), dtype=np.int32).reshape(-1, 2)), axis=0)
