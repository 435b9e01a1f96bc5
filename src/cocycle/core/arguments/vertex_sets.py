"""Reading the eggs and bags that a user gives."""

from collections.abc import Iterable, Mapping
from typing import Any

from cocycle.core.arguments.given import as_list
from cocycle.core.graph import Graph
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import InputError, UnknownVertexError


def read_sets(graph: Graph, sets: Any, noun: str) -> list[tuple[int, ...]]:
    """Each collection of labels as its sorted, distinct positions."""
    if isinstance(sets, str | bytes | Mapping):
        raise InputError(f"expected a list of {noun}s, not {brief(sets)}")
    found = []
    for number, labels in enumerate(as_list(sets, f"{noun}s")):
        if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
            raise InputError(
                f"{noun} {number} must be a collection of vertices, not {brief(labels)}; "
                f"a single vertex is written [{brief(labels)}]"
            )
        try:
            found.append(tuple(sorted(set(graph._some(labels, may_be_one=False)))))
        except UnknownVertexError as error:
            raise UnknownVertexError(f"in {noun} {number}, {error}") from None
    return found
