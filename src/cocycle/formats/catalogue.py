"""The table of formats. A text is of the first whose evidence it shows; none is a fallback."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from cocycle.formats import json_values, printed
from cocycle.formats.graphs import family_names, unread
from cocycle.formats.graphs.lists import (
    adjacency,
    captions,
    dashes,
    dimacs,
    edge_list,
    networkx_edges,
    pajek,
    plain,
)
from cocycle.formats.graphs.markup import chipfiring, dot, gexf, gml, graphml, node_link
from cocycle.formats.graphs.matrices import arrays, matrix, matrix_market
from cocycle.formats.graphs.nauty import dreadnaut, graph6, multig, planar_code, showg
from cocycle.formats.options import Options, Reading, Writable, ambiguous
from cocycle.formats.pasted import latex, statement
from cocycle.formats.text.document import Document
from cocycle.runtime.errors import FormatError

Names = tuple[str, ...]


@dataclass(frozen=True)
class Reader:
    names: Names
    """The values of `format` that choose it, whatever the evidence."""
    matches: Callable[..., bool]
    read: Callable[[Any, Reading], Any]
    records: Callable[[Any], Iterable[Any]] | None = None  # for a format of many values
    takes: Names = ()  # the options of `Options.claims` that can have an effect
    spells: Names = ()  # the values of `format` that choose it, if it has its evidence


def _refusal(what: Callable[[Document, Options], str | None]) -> Reader:
    def read(document: Document, reading: Reading) -> None:
        raise FormatError(f"cocycle does not read this: it is {what(document, reading.options)}")

    return Reader((), lambda *given: what(*given) is not None, read, takes=_ANY)


def _ask_about_colons(document: Document, reading: Reading) -> None:
    doubt = "each vertex begins one line, as in adjacency lists, and as in few lists of edges"
    raise ambiguous(doubt, "format", "adjacency", "edges")


_MERGED = ("both_directions", "direction")
_WEIGHTED = (*_MERGED, "weights", "source", "sink")
_TABLE, _NODES = (*_WEIGHTED, "header"), (*_WEIGHTED, "labels")
_ANY = (*_TABLE, "labels")
_EDGES = ("edges", "csv", "tsv")


def _of(module: Any, name: str = "", takes: Names = (), spells: Names = (), **other: Any) -> Reader:
    """A format's module has `matches`, `read`, and for many values `records`."""
    usual: dict[str, Any] = {x: getattr(module, x, None) for x in ("matches", "read", "records")}
    return Reader(tuple(name.split()), takes=takes, spells=spells, **usual | other)


def _json(name: str, takes: Names) -> Reader:
    records = partial(json_values.records, format=name)
    return _of(json_values, name, takes, matches=lambda *_: False, records=records)


def _code(name: str, kind: bytes, takes: Names = ()) -> Reader:
    matches = partial(planar_code.matches, kind=kind)
    records = partial(planar_code.records, kind=kind)
    return Reader((name,), matches, planar_code.read, records, takes)


GRAPH6 = _of(graph6, "graph6 sparse6")

BINARY = (
    _of(arrays, "npy", _WEIGHTED, ("matrix", *_EDGES)),
    _code("planar-code", b"planar", _MERGED),
    _code("multicode", b"multi"),
)

TEXT = (
    # By a signature.
    _of(graphml, "graphml", _NODES),
    _of(gexf, "gexf", _NODES),
    _of(matrix_market, "matrix-market", _WEIGHTED, ("matrix",)),
    _of(dreadnaut, "dreadnaut", _MERGED),
    _of(printed, takes=("weights",)),
    _refusal(unread.marked),
    _of(family_names, "names"),
    GRAPH6,
    _of(json_values, "json", _NODES),
    _json("node-link", _NODES),
    _json("chipfiring-json", _WEIGHTED),
    _of(dot, "dot", _NODES),
    _of(gml, "gml", _NODES),
    _of(pajek, "pajek", _NODES),
    _of(dimacs, "dimacs pace", _WEIGHTED),
    Reader(("chipfiring-text",), chipfiring.matches_text, chipfiring.read_text, takes=_WEIGHTED),
    _of(adjacency, "", _MERGED, ("adjacency",), matches=adjacency.matches_networkx),
    _of(latex, "latex", _TABLE, ("matrix", *_EDGES)),
    _of(captions, "", _WEIGHTED, _EDGES),
    _of(statement, "pasted", _WEIGHTED, ("matrix", "adjacency", *_EDGES)),
    # By the form of most lines.
    _refusal(unread.triangle),
    _of(showg, "showg", _WEIGHTED, ("adjacency", "matrix")),
    Reader(("plantri",), planar_code.matches_text, planar_code.read_text, Document.body, _MERGED),
    _of(multig, "multig", ("weights",), records=Document.body),
    _of(networkx_edges, "", _WEIGHTED, _EDGES),
    _of(adjacency, "adjacency", _MERGED),
    _of(dashes, "", _TABLE, _EDGES),
    # By the shape of the rows.
    _of(matrix, "", _WEIGHTED, ("matrix",), matches=matrix.matches_many, read=matrix.read_rows),
    _refusal(unread.shaped),
    _of(plain, "plain", _MERGED),
    _refusal(unread.trivial_graph_format),
    Reader((), adjacency.matches_without_colons, _ask_about_colons, takes=_ANY),
    _of(matrix, "matrix", _TABLE, records=None),
    _of(edge_list, "edges csv tsv", _TABLE),
)

WRITE_ONE: dict[str, Callable[[Any, str], str]] = {
    **dict.fromkeys(_EDGES, edge_list.write),
    **dict.fromkeys(("chipfiring-json", "chipfiring-text"), chipfiring.write),
    "matrix": matrix.write,
    "adjacency": adjacency.write,
    "graphml": graphml.write,
    "gml": gml.write,
    "node-link": node_link.write,
    "dimacs": dimacs.write,
}
WRITE_MANY = {"graph6": graph6.write, "sparse6": graph6.write, "plain": plain.write}
SUFFIXES: dict[str, Writable] = {".json": "json", ".g6": "graph6", ".s6": "sparse6", ".in": "plain"}
SUFFIXES |= {".txt": "edges", ".edges": "edges", ".csv": "csv", ".tsv": "tsv", ".adj": "adjacency"}
SUFFIXES |= {".graphml": "graphml", ".gml": "gml", ".max": "dimacs", ".dimacs": "dimacs"}
