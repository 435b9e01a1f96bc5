"""What a question needs from a graph, and how each kind of graph provides it."""

from typing import Any

from cocycle.core.arguments.checks import require
from cocycle.core.divisor import Divisor
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor
from cocycle.core.metric.graph import MetricGraph
from cocycle.questions.spaces.finite import FiniteSpace
from cocycle.questions.spaces.metric import MetricSpace
from cocycle.questions.spaces.space import Space


def space_of(graph: Any) -> Space[Any, Any, Any]:
    if isinstance(graph, MetricGraph):
        return MetricSpace(graph)
    require(graph, Graph)
    return FiniteSpace(graph)


def space_under(divisor: Any, *others: Any) -> Space[Any, Any, Any]:
    """The others must be divisors of the same kind."""
    for each in (divisor, *others):
        require(each, MetricDivisor if isinstance(divisor, MetricDivisor) else Divisor)
    return space_of(divisor.graph)
