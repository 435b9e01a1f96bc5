"""The exact treewidth."""

from typing import Unpack

from cocycle.core.arguments.checks import require
from cocycle.core.graph import Graph
from cocycle.runtime.options import with_options
from cocycle.search.checkpoint import Checkpoint
from cocycle.search.closing import close_gap
from cocycle.search.resources import Resources, Resumable
from cocycle.treewidths.decompositions import TreeDecomposition
from cocycle.treewidths.gap import TreewidthGap


@with_options
def treewidth(graph: Graph, **options: Unpack[Resumable]) -> int:
    """The least width of a tree decomposition. It is at most the scramble number.

    Parallel edges make no difference. The search takes exponential time; at the time limit, the
    error has proven bounds, and the best `TreeDecomposition` as its witness.

    Args:
        graph: A `Graph`.

    Cost: Exponential, unless the quick bounds meet.
    Source: The manual, under "Scrambles and treewidth".

    >>> cc.treewidth(cc.families.petersen())
    4
    """
    return optimal_tree_decomposition(graph, **options).width


@with_options
def optimal_tree_decomposition(graph: Graph, **options: Unpack[Resumable]) -> TreeDecomposition:
    """A tree decomposition whose width is the treewidth.

    Args:
        graph: A `Graph`.

    Cost: That of `treewidth`.
    Source: The manual, under "Scrambles and treewidth".

    >>> cc.optimal_tree_decomposition(cc.families.cycle(5))
    <TreeDecomposition of width 2 with 3 bags>
    """
    require(graph, Graph)
    with Resources.of("treewidth", options) as resources:
        (gap := TreewidthGap(graph, resources)).show()
        with Checkpoint(resources, "treewidth", graph).keeping(gap):
            close_gap(gap)
        return gap.witness
