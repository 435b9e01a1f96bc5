"""Families of metric graphs."""

import random
from typing import Any

from cocycle.core.arguments.checks import require
from cocycle.core.arguments.rationals import as_fraction
from cocycle.core.graph import Graph
from cocycle.core.metric.graph import MetricGraph
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.errors import InputError
from cocycle.runtime.limits import check_size


def metric_chain(*arcs: Any, bridge: Any = 0) -> MetricGraph:
    """A chain of loops. The lengths of the top and the bottom arc are given for each in turn.

    Edges 2i and 2i + 1 are the arcs of loop i. With a `bridge`, edges of that length follow, and
    join the loops; without, each loop touches the next.

    Args:
        *arcs: Rational lengths, two for each loop.
        bridge: The length of each bridge, or 0 for none.

    >>> cc.families.metric_chain(3, 1, "5/2", 1)
    MetricGraph([(0, 1, '3'), (0, 1, '1'), (1, 2, '5/2'), (1, 2, '1')], vertices=[0, 1, 2])
    """
    if not arcs or len(arcs) % 2:
        raise InputError(f"a chain needs two lengths for each loop, and {len(arcs)} were given")
    stride = 1 + bool(span := as_fraction(bridge, "the length of a bridge"))
    edges = [(i // 2 * stride, i // 2 * stride + 1, length) for i, length in enumerate(arcs)]
    bridges = [(v, v + 1, span) for v in range(1, len(arcs) - 1, 2)] if span else []
    return MetricGraph(edges + bridges, range(edges[-1][1] + 1))


def generic_chain(genus: int, *, bridge: Any = 0) -> MetricGraph:
    """The `metric_chain` with arcs of lengths 2g − 1 and 1, which is Brill–Noether general.

    Args:
        genus: The number of loops.
        bridge: The length of each bridge, or 0 for none.

    >>> cc.families.generic_chain(2)
    MetricGraph([(0, 1, '3'), (0, 1, '1'), (1, 2, '3'), (1, 2, '1')], vertices=[0, 1, 2])
    """
    g = as_integer(genus, "the genus", 1)
    check_size(2 * g, 3 * g)
    return metric_chain(*(2 * g - 1, 1) * g, bridge=bridge)


def random_lengths(graph: Graph | MetricGraph, seed: int = 0, longest: int = 10**6) -> MetricGraph:
    """The graph with whole lengths from 1 to `longest`. A seed gives the same on every machine.

    Args:
        graph: A finite or metric graph.
        seed: A whole number, from 0.
        longest: The largest length.

    >>> cc.families.random_lengths(cc.families.banana(2), seed=1, longest=9)
    MetricGraph([(0, 1, '3'), (0, 1, '2')], vertices=[0, 1])
    """
    if not isinstance(graph, MetricGraph):
        require(graph, Graph)
    chance, most = random.Random(as_integer(seed, "the seed", 0)), as_integer(longest, "longest", 1)
    edges = [(edge[0], edge[1], 1 + chance.randrange(most)) for edge in graph.edges]
    return MetricGraph(edges, graph.vertices)._like(graph)
