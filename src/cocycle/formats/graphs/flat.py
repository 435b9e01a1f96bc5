"""What the writers of graphs share: any kind of graph as plain text fields."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat

from cocycle.core.arguments.rationals import fraction_text
from cocycle.core.graph import Graph
from cocycle.core.labels import label_text
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.network import Network
from cocycle.formats.text.words import label_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

ONE_LINE = (
    r"(?!\s)[^\x00-\x1f\x7f\x85\xa0\u200b\u2028\u2029\ufeff\ud800-\udfff\ufffe\uffff]+(?<!\s)"
)
Kinds = tuple[type, ...]
_ALL_KINDS = (Graph, MetricGraph, Network)


@dataclass(frozen=True)
class Flat:
    """Any kind of graph as text: its labels, its edges by position, and their one attribute."""

    names: list[str]
    ends: list[list[int]]
    attribute: str | None
    weights: list[str]
    terminals: dict[str, int]

    @staticmethod
    def of(graph: object, format: str, kinds: Kinds = _ALL_KINDS, labelled: bool = True) -> "Flat":
        if not isinstance(graph, Graph | MetricGraph | Network) or not isinstance(graph, kinds):
            raise FormatError(f"the format {format} cannot hold a {type(graph).__name__}; json can")
        names = list(map(label_text, graph.vertices))
        if labelled and len(set(map(label_of, names))) < len(names):
            problem = f"two labels would be the same text in {format}"
            raise FormatError(f"{problem}; json keeps them apart")
        ends = graph._skeleton.ends.tolist()
        if isinstance(graph, Graph):
            return Flat(names, ends, None, [], {})
        if isinstance(graph, MetricGraph):
            return Flat(names, ends, "length", [fraction_text(x) for _, _, x in graph.edges], {})
        terminals = {x: graph.vertices.index(getattr(graph, x)) for x in ("source", "sink")}
        capacities = [fraction_text(x) for _, _, x in graph.arcs]
        return Flat(names, ends, "capacity", capacities, terminals)

    def edges(self) -> Iterator[tuple[int, int, str]]:
        """Each with its weight, or with "" if the graph has none."""
        return ((u, v, x) for (u, v), x in zip(self.ends, self.weights or repeat(""), strict=False))

    def require_names(self, pattern: str, format: str) -> None:
        for name in self.names:
            if not re.fullmatch(pattern, name):
                raise FormatError(
                    f"the format {format} cannot hold the label {brief(name)}; json can"
                )
