"""Upper bounds on the screewidth, and so on the scramble number."""

from collections.abc import Iterator
from typing import Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.arrays.bits import BitGraph
from cocycle.core.graph import Graph
from cocycle.runtime.clock import Clock
from cocycle.runtime.options import Limits, with_options
from cocycle.scrambles.tree_cuts import TreeCut, annealed, layered
from cocycle.search.effort import Effort
from cocycle.treewidths.decompositions import TreeCutDecomposition


@with_options
def find_tree_cut_decomposition(graph: Graph, **options: Unpack[Limits]) -> TreeCutDecomposition:
    """A narrow tree-cut decomposition, though perhaps not the narrowest.

    Its width is at least the scramble number. The result is the same in every run.

    Args:
        graph: A `Graph`.

    Cost: A fixed effort.
    Source: Cenek et al., arXiv:2209.01459.

    >>> cc.find_tree_cut_decomposition(cc.families.grid(4, 6)).width
    4
    """
    require(graph, Graph)
    with Clock("screewidth", **options) as clock:
        best = clock.witness = TreeCutDecomposition(graph, [graph.vertices], [])
        lower = clock.lower = 2 if graph.genus else 1  # a cycle has a scramble of order 2
        clock.upper = best.width
        for tree in _ever_narrower(BitGraph.of(graph), lower):
            best = clock.witness = _labelled(graph, tree)
            clock.upper = tree.width
        return best


def _ever_narrower(graph: BitGraph, lower: int) -> Iterator[TreeCut]:
    effort = Effort()
    for tree in layered(graph, lower, effort):
        yield tree
    yield from annealed(tree, lower, effort)


def _labelled(graph: Graph, tree: TreeCut) -> TreeCutDecomposition:
    bags: list[list[int]] = [[] for _ in tree.parent]
    for v, node in enumerate(tree.home):
        bags[node].append(v)
    return TreeCutDecomposition(graph, map(graph._named, bags), list(enumerate(tree.parent))[1:])
