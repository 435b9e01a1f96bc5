"""Edges out of other libraries' graphs."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from cocycle.core.foreign import frames, graph6
from cocycle.core.foreign.adjacency import Adjacency, Attributes, refuse_other_dicts, repeated
from cocycle.core.foreign.columns import WEIGHTS
from cocycle.core.foreign.notices import warn
from cocycle.core.labels import Vertex
from cocycle.runtime.errors import FormatError, InputError

Unpacked = tuple[Iterable[Any], Iterable[Vertex] | None]
"""Edges, and the vertices if the source lists them."""


def unpack(source: Any, may_be_directed: bool = False) -> Unpacked:
    """Whatever `Graph` was given."""
    if isinstance(source, str | bytes):
        return _coded(source)
    if frames.is_frame(source):  # first, since its columns pass for attributes
        if may_be_directed:
            raise InputError("a DataFrame is not read as arcs; give its rows as a list")
        return frames.edges(source)
    if is_sage_sandpile(source):  # always a DiGraph
        adjacency = Adjacency(source.dict())
        adjacency.require_both_ways(source.sink())
        return adjacency.edges()[0], adjacency.vertices
    if not may_be_directed:
        require_undirected(source)
    if hasattr(source, "tocoo"):
        raise InputError("a sparse matrix is not a list of edges; use Graph.from_matrix")
    if view := _view_name(source):
        if may_be_directed and "Edge" not in view:
            raise InputError(f"NetworkX's {view} is not read as arcs; give the graph itself")
        return _networkx_view(source, view)
    if isinstance(source, Mapping):
        refuse_other_dicts(source)
        return _mapping(Adjacency(source))
    if hasattr(source, "get_valence"):  # chipfiring
        data = source.to_dict()
        pairs, counts = [(u, v) for u, v, _ in data["edges"]], [k for _, _, k in data["edges"]]
        return repeated(pairs, counts), data["vertices"]
    if hasattr(source, "is_multigraph"):  # NetworkX
        mention_weights(data for _, _, data in source.edges(data=True))
        return source.edges(), source.nodes
    if hasattr(source, "get_edgelist"):  # igraph
        mention_weights({name: x} for name in source.es.attributes() for x in source.es[name])
        names = source.vs["name"] if "name" in source.vs.attributes() else range(source.vcount())
        return ((names[u], names[v]) for u, v in source.get_edgelist()), names
    if hasattr(source, "edge_iterator"):  # Sage
        mention_weights({"weight": x} for x in source.edge_labels() if x is not None)
        return source.edge_iterator(labels=False), sage_vertices(source)
    if isinstance(source, list) and source and all(map(_has_attributes, source)):
        mention_weights(edge[-1] for edge in source)
        return [edge[:2] for edge in source], None
    return source, None


def _coded(code: str | bytes) -> Unpacked:
    text = graph6.without_header(code if isinstance(code, str) else code.decode(errors="replace"))
    try:
        n, ends = graph6.decode(text)
    except FormatError as error:
        is_word = re.fullmatch(r"[a-z_-]+(?::[0-9,x]+)?|.*\.\w+", text)
        hint = "; families.named reads the name of a family, and load a file" * bool(is_word)
        raise FormatError(f"{error}{hint}") from None
    return ends, range(n)


def is_sage_sandpile(source: Any) -> bool:
    return hasattr(source, "sink") and hasattr(source, "dict")


def sage_vertices(graph: Any) -> list[Vertex]:
    try:
        return list(graph.vertices(sort=True))
    except TypeError:
        return list(graph.vertices(sort=False))


def _has_attributes(edge: Any) -> bool:
    return isinstance(edge, tuple) and len(edge) in (3, 4) and isinstance(edge[-1], Mapping)


def is_directed(source: Any) -> bool | None:
    """None if the source does not say."""
    if "Edge" in (view := _view_name(source)):
        return view.startswith(("Out", "In"))
    return bool(source.is_directed()) if hasattr(type(source), "is_directed") else None


def require_undirected(source: Any) -> None:
    if is_directed(source):
        raise InputError("the graph is directed; make it undirected, or use Orientation")


def _view_name(source: Any) -> str:
    kind = type(source)
    is_view = kind.__module__.startswith("networkx.") and kind.__name__.endswith("View")
    return kind.__name__ if is_view else ""


def _networkx_view(view: Any, name: str) -> Unpacked:
    if name.endswith("AdjacencyView"):
        adjacency = Adjacency(view, is_keyed="Multi" in name)
        adjacency.require_both_ways()
        return _mapping(adjacency)
    if "Edge" not in name:
        raise InputError(f"NetworkX's {name} holds no edges; give the graph itself")
    edges = list(view(data=True) if callable(view) else view)
    mention_weights(edge[-1] for edge in edges if edge[2:] and isinstance(edge[-1], Mapping))
    if getattr(view, "_data", None) not in (None, True, False):  # as in edges(data="weight")
        mention_weights({"weight": edge[-1]} for edge in edges if edge[-1] is not None)
    return [edge[:2] for edge in edges], None


def _mapping(adjacency: Adjacency) -> Unpacked:
    edges, attributes = adjacency.edges()
    if doubt := adjacency.doubt(is_text=False):
        warn(doubt)
    mention_weights(attributes)
    return edges, adjacency.vertices


def mention_weights(edges: Iterable[Attributes]) -> None:
    for attributes in edges:
        for name, weight in attributes.items():
            if str(name).lower() in WEIGHTS and str(weight) not in ("1", "1.0"):
                warn(
                    f"the edge attribute {name!r} is not read: each edge counts once; "
                    "to mean that, give the edges as a list of pairs. To count it as a "
                    "multiplicity, give a dict {u: {v: count}} or use Graph.from_matrix; as a "
                    "length, use MetricGraph"
                )
                return
