"""What networks and metric graphs share: labelled edges that each carry a rational number."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, cast

from cocycle.core.arguments.rationals import as_fraction
from cocycle.core.arrays.skeleton import Skeleton
from cocycle.core.foreign import frames
from cocycle.core.foreign.matrices import doubt_small_matrix
from cocycle.core.labels import Vertex, at_most, number_vertices
from cocycle.runtime.arguments import brief
from cocycle.runtime.clock import ticking
from cocycle.runtime.errors import EmptyGraphError, InputError
from cocycle.runtime.limits import MAX_EDGES


def read_triples(
    triples: Iterable[Any], vertices: Iterable[Vertex] | None, quantity: str
) -> tuple[Sequence[Vertex], Skeleton, tuple[Fraction, ...]]:
    """Labels, ends and weights. A NetworkX graph gives its edge attribute `quantity`."""
    if frames.is_frame(triples):
        triples = frames.triples(triples, quantity)
    elif hasattr(triples, "is_multigraph"):
        graph: Any = triples
        triples = graph.edges(data=quantity)
        vertices = graph.nodes if vertices is None else vertices
    elif type(triples).__name__.endswith("EdgeView"):  # in a multigraph's, the third is a key
        triples = cast(Any, triples)(data=quantity)
    doubt_small_matrix(triples if vertices is None else None, "triples")
    pairs, weights = [], []
    for index, triple in ticking(enumerate(at_most(triples, MAX_EDGES, "edges"))):
        try:
            u, v, weight = [] if isinstance(triple, str) else triple
        except (TypeError, ValueError):
            message = f"edge {index} must be two vertices and a {quantity}, not {brief(triple)}"
            raise InputError(message) from None
        pairs.append((u, v))
        weights.append(as_fraction(weight, f"the {quantity} of edge {index}"))
    labels, ends = number_vertices(pairs, vertices)
    if not labels:
        raise EmptyGraphError("the graph has no vertices")
    return labels, Skeleton(len(labels), ends), tuple(weights)
