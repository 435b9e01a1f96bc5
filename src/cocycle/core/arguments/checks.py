"""The first line of a public function: is this the kind of value that it needs?"""

from typing import Any, get_args

import numpy as np

from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import InputError

_GRAPH_LIBRARIES = {"networkx": "NetworkX", "igraph": "igraph", "sage": "Sage"}


def require(value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"expected a cocycle.{kind.__name__}, not {described(value, kind)}")


def described(value: object, wanted: type | None = None) -> str:
    """A value of the wrong kind; for another library's graph, also how to convert it."""
    library = type(value).__module__.partition(".")[0]
    if library not in _GRAPH_LIBRARIES or not hasattr(value, "is_directed"):
        return f"the {type(value).__name__} {brief(value)}"
    name = getattr(wanted, "__name__", "")
    call = {
        "MetricGraph": "cocycle.MetricGraph(graph)",
        "Network": "cocycle.Network(graph, source, sink)",
        "Divisor": "G = cocycle.Graph(graph), and place chips with cocycle.Divisor(G, chips)",
    }.get(name, "cocycle.Graph(graph)")
    return f"{_GRAPH_LIBRARIES[library]}'s {type(value).__name__}; convert it with {call}"


def require_choice(value: object, literal: Any, what: str) -> None:
    """`literal` is a `typing.Literal` of the choices."""
    choices = get_args(literal)
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise InputError(f"{what} must be one of {listed}, not {brief(value)}")


def edge_index(value: Any, count: int) -> int:
    if isinstance(value, bool | np.bool_):
        raise InputError(f"an edge index must be an integer, not {value}")
    index = as_integer(value, "an edge index")
    if not 0 <= index < count:
        raise InputError(f"there is no edge {brief(index)}; the {count} edges are numbered from 0")
    return index
