"""Trees of bags of vertices. Each kind checks itself, and its width is an upper bound."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from cocycle.core.arguments.checks import require
from cocycle.core.arguments.given import as_list
from cocycle.core.arguments.vertex_sets import read_sets
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.core.value import PlainValue
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import InputError


class _TreeOfBags(PlainValue):
    _graph: Graph
    _bags: tuple[tuple[int, ...], ...]
    _links: tuple[tuple[int, int], ...]
    _homes: list[set[int]]  # for each vertex, the bags that hold it

    def __init__(
        self, graph: Graph, bags: Iterable[Iterable[Vertex]], links: Iterable[Iterable[int]]
    ) -> None:
        require(graph, Graph)
        positions = tuple(read_sets(graph, bags, "bag"))
        homes: list[set[int]] = [set() for _ in range(graph._skeleton.n)]
        for number, bag in enumerate(positions):
            for v in bag:
                homes[v].add(number)
        if set() in homes:
            raise InputError(f"the vertex {brief(graph.vertices[homes.index(set())])} is in no bag")
        tree = _read_tree(links, len(positions))
        vars(self).update(_graph=graph, _bags=positions, _links=tree, _homes=homes)
        self._check()

    def _check(self) -> None:
        raise NotImplementedError

    @property
    def width(self) -> int:
        raise NotImplementedError

    @property
    def graph(self) -> Graph:
        """The graph that is decomposed."""
        return self._graph

    @cached_property
    def bags(self) -> tuple[tuple[Vertex, ...], ...]:
        """The vertices at each node of the tree."""
        return tuple(map(self._graph._named, self._bags))

    @property
    def links(self) -> tuple[tuple[int, int], ...]:
        """The edges of the tree, as pairs of indices of bags."""
        return self._links

    def _arguments(self) -> tuple[Any, ...]:
        return self._graph, self.bags, self._links

    def __repr__(self) -> str:
        bags = f"{len(self._bags):,} bag{'s' * (len(self._bags) > 1)}"
        return f"<{type(self).__name__} of width {self.width} with {bags}>"


class TreeDecomposition(_TreeOfBags):
    """Bags of vertices, joined into a tree by `links`, which are pairs of indices of bags.

    Some bag must hold both ends of each edge, and the bags that hold a vertex must form a subtree.

    >>> cc.TreeDecomposition(cc.families.cycle(4), [[0, 1, 2], [0, 2, 3]], [(0, 1)]).width
    2
    """

    def _check(self) -> None:
        labels, homes = self._graph.vertices, self._homes
        for u, v in self._graph._skeleton.ends.tolist():
            if homes[u].isdisjoint(homes[v]):
                first, second = brief(labels[u]), brief(labels[v])
                raise InputError(f"no bag holds both ends of the edge from {first} to {second}")
        bags = list(map(set, self._bags))
        linked = Counter(v for a, b in self._links for v in bags[a] & bags[b])
        for v, label in enumerate(labels):
            if linked[v] != len(homes[v]) - 1:
                raise InputError(f"the bags that hold {brief(label)} do not form a subtree")

    @property
    def width(self) -> int:
        """One less than the size of the largest bag. It is at least the treewidth."""
        return max(map(len, self._bags)) - 1


class TreeCutDecomposition(_TreeOfBags):
    """A partition of the vertices into bags, which may be empty, joined into a tree by `links`.

    Each edge of the graph runs along the path of the tree between its ends. A link counts the edges
    that run along it. A bag counts its vertices, and the edges that pass through it without an end
    in it. The width is the largest count. The least width is the screewidth, which is at least the
    scramble number (Cenek et al., arXiv:2209.01459).

    >>> bags = [[0, 1, 2], [3, 4, 5], [6, 7, 8]]
    >>> cc.TreeCutDecomposition(cc.families.grid(3, 3), bags, [(0, 1), (1, 2)]).width
    3
    """

    def _check(self) -> None:
        for label, homes in zip(self._graph.vertices, self._homes, strict=True):
            if len(homes) > 1:
                first, second, *_ = sorted(homes)
                raise InputError(
                    f"the bags must be disjoint, but {brief(label)} is in bags {first} and {second}"
                )

    @property
    def width(self) -> int:
        """The largest count of a link or a bag. It is at least the scramble number."""
        return self._width

    @cached_property
    def _width(self) -> int:
        import networkx

        if not self._links:
            return len(self._bags[0])
        home = np.array([min(homes) for homes in self._homes])
        ends = np.sort(home[self._graph._skeleton.ends]).tolist()
        routes = Counter((a, b) for a, b in ends if a != b)
        tree = networkx.bfs_tree(networkx.Graph(self._links), 0)
        ending, upward, touching = ([0] * len(self._bags) for _ in range(3))
        for (a, b), top in networkx.tree_all_pairs_lowest_common_ancestor(tree, 0, list(routes)):
            count = routes.pop((min(a, b), max(a, b)), 0)
            upward[top] -= 2 * count
            for node in (a, b):
                ending[node] += count
                upward[node] += count
        for parent, node in reversed(list(networkx.bfs_edges(tree, 0))):
            upward[parent] += upward[node]
            touching[parent] += upward[node]
            touching[node] += upward[node]
        # An edge that passes through a bag runs along two of its links, and one that ends, one.
        passing = ((links - stops) // 2 for links, stops in zip(touching, ending, strict=True))
        return max(*upward, *(len(bag) + n for bag, n in zip(self._bags, passing, strict=True)))


def _read_tree(links: Any, count: int) -> tuple[tuple[int, int], ...]:
    pairs = []
    for link in as_list(links, "links"):
        ends = sorted(as_integer(end, "the index of a bag") for end in as_list(link, "bag indices"))
        if len(ends) != 2 or not 0 <= ends[0] < ends[1] < count:
            raise InputError(
                f"the link {brief(link)} must join two different bags, numbered 0 to {count - 1}"
            )
        pairs.append((ends[0], ends[1]))
    if len(pairs) != count - 1:
        raise InputError(f"a tree on {count} bags has {count - 1} links, not {len(pairs)}")
    component = Skeleton(count, np.array(pairs, dtype=np.int32)).components()
    if len(apart := np.flatnonzero(component != component[0])):
        raise InputError(f"the links do not form a tree: they do not join bag 0 to bag {apart[0]}")
    return tuple(sorted(pairs))
