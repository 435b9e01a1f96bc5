"""Calls of Python's libraries: Sage, NetworkX, igraph, NumPy, and cocycle's own reprs.

    Graph(edges | dict | matrix | 'graph6' | [vertices, edges])    MultiGraph    MetricGraph
    DiGraph(...)    Sandpile(dict, sink)    matrix(...)    array(...)    EdgeView(...)

A call means what it means in its own system. So the numbers in a Sandpile's dict count edges,
while those in a Graph's are weights; and where repeated edges would merge, they are refused.
"""

from dataclasses import replace
from typing import Any

from cocycle.formats.graphs.attributes import UNNAMED
from cocycle.formats.graphs.draft import AnyGraph, Draft, refuse_repeats
from cocycle.formats.graphs.lists import adjacency
from cocycle.formats.graphs.nauty import graph6
from cocycle.formats.options import Reading
from cocycle.formats.pasted import brackets, calls, literals
from cocycle.formats.pasted.brackets import Group, Node, Word, elements, fault
from cocycle.formats.text.lines import located
from cocycle.formats.text.words import is_count
from cocycle.runtime.errors import FormatError, InputError
from cocycle.runtime.limits import check_size

_GRAPHS = ("Graph", "MultiGraph", "MetricGraph", "DiGraph", "MultiDiGraph")
_ARRAYS = ("array", "asarray", "matrix", "Matrix", "tensor")
_KNOWN = ("vertices", "edges", "n", "multiedges", "directed", "format", "loops", "weighted")
_IDLE = ("name", "sparse", "immutable", "data_structure", "pos")
_LISTS = ("list_of_edges", "dict_of_lists", "dict_of_dicts", "vertices_and_edges")
_FORMATS = (*_LISTS, "adjacency_matrix", "graph6", "sparse6")


def short_name(node: Node) -> str:
    return node.name.rpartition(".")[2] if isinstance(node, Group) else ""


def is_call(call: Group) -> bool:
    name = short_name(call)
    is_known = name in (*_GRAPHS, *_ARRAYS, "Sandpile") or name.endswith("View")
    return call.bracket == "(" and is_known


def read_literal(node: Node, reading: Reading) -> AnyGraph:
    if brackets.is_dict(node):
        numbers_count = reading.options.weights in (None, "multiplicity")
        return adjacency.build(literals.adjacency(node, numbers_count), reading)
    if literals.is_matrix(node, reading):
        return literals.read_matrix(node, reading)
    return literals.edges(node, reading).build(reading)


def read(call: Group, reading: Reading) -> AnyGraph:
    name = short_name(call)
    if name in _ARRAYS:
        node = array_contents(call)
        if name.lower() == "matrix" and not reading.options.says_edges:
            return literals.read_matrix(node, reading)
        return read_literal(node, reading)
    if name == "Sandpile":
        return _read_sandpile(call, reading)
    return _read_view(call, reading) if name.endswith("View") else _read_graph(call, reading)


def array_contents(call: Group) -> Node:
    """Past Sage's ring and sizes, which must be right."""
    given, _ = calls.arguments(call, "=", (), ("dtype", "sparse", "immutable"))
    *before, node = given or [call]
    texts = [word.text for word in before if isinstance(word, Word)]
    sizes = [int(text) for text in texts if is_count(text)]
    are_rings = set(texts[: len(texts) - len(sizes)]) <= {"ZZ", "QQ", "RR", "RDF"}
    if not given or len(texts) < len(before) or not are_rings or len(sizes) > 2:
        raise calls.wrong_arguments(call)
    items = elements(node)
    if sizes and sizes[-1] and len(items) == sizes[0] * sizes[-1] and isinstance(items[0], Word):
        parts = (items[k : k + sizes[-1]] for k in range(0, len(items), sizes[-1]))
        return Group("[", node.line, items=[Group("[", row[0].line, items=row) for row in parts])
    if sizes and set(sizes) != {len(items)}:
        raise fault(call, f"it announces {sizes[0]} rows of {sizes[-1]}, but {len(items)} follow")
    return node


def _read_view(call: Group, reading: Reading) -> AnyGraph:
    name = short_name(call)
    if len(call.items) != 1 or not ("Edge" in name or "Adjacency" in name):
        raise fault(call, f"NetworkX's {name} holds no edges")
    if "Adjacency" in name:
        listed = literals.adjacency(call.items[0])
        listed.require_both_ways()
        return adjacency.draft(listed).build(reading)
    draft = literals.edges(call.items[0], reading)
    if name.endswith("MultiEdgeView"):
        draft.columns.pop(UNNAMED, None)  # the keys
    is_directed = name.startswith(("Out", "In"))
    return replace(draft, directed=is_directed, may_be_doubled=False).build(reading)


def _read_sandpile(call: Group, reading: Reading) -> AnyGraph:
    given, named = calls.arguments(call, "=", ("sink",), ())
    sinks = [*given[1:], *named.values()]
    if not given or len(sinks) > 1:
        raise calls.wrong_arguments(call)
    inner = given[0]
    if isinstance(inner, Group) and short_name(inner) == "Graph":
        graph = _read_graph(inner, reading)
        return _with_sink(graph, sinks[0]) if sinks and reading.options.for_sandpile else graph
    if isinstance(inner, Group) and short_name(inner) == "DiGraph" and len(inner.items) == 1:
        inner = inner.items[0]
    if not brackets.is_dict(inner):
        reason = "it may be directed otherwise"
        raise fault(inner, f"a Sandpile is read from a dict or a Graph; {reason}")
    listed = literals.adjacency(inner)
    sink = brackets.loose_label(sinks[0]) if sinks else listed.vertices[0]
    if reading.options.for_sandpile or reading.options.direction == "keep":
        terminals = None, sink if sinks else None
        return replace(adjacency.arcs_draft(listed), terminals=terminals).build(reading)
    with located(call.line):
        if sink not in listed.vertices:
            raise InputError("the sink is not a vertex")
        listed.require_both_ways(sink)
    return adjacency.draft(listed).build(reading)


def _with_sink(graph: AnyGraph, sink: Node) -> Any:
    from cocycle.sandpiles.sandpile import Sandpile  # which most readers never need

    return Sandpile(graph, brackets.loose_label(sink))


def _read_graph(call: Group, reading: Reading) -> AnyGraph:
    name = short_name(call)
    given, named = calls.arguments(call, "=", _KNOWN, _IDLE)
    if given and isinstance(given[0], Word) and is_count(given[0].text) and not given[0].is_quoted:
        named["n"] = given.pop(0)  # igraph's first argument
    given += [named.pop("edges")] if "edges" in named else []
    if len(given) == 2 and "vertices" not in named:
        named["vertices"] = given.pop()
    format = named.get("format")
    if len(given) != 1 or not (format is None or calls.is_word(format, *_FORMATS)):
        raise calls.wrong_arguments(call)
    loops = named.get("loops")
    is_as_asked = calls.is_word(loops, reading.options.loops)
    if calls.is_word(loops, "drop", "subdivide") and not is_as_asked:
        raise fault(call, "it says what to do with loops; say the same with --loops")
    (node,) = given
    is_simple = call.name in ("nx.Graph", "networkx.Graph")
    is_simple |= calls.is_word(named.get("multiedges"), "False")
    is_directed = "Di" in name or calls.is_word(named.get("directed"), "True")
    if isinstance(node, Word) and node.is_quoted and not is_directed:
        reading.options.refuse_claims("graph6")
        with located(node.line):
            return graph6.read_code(graph6.codes_in(node.text)[0], reading.options)
    if isinstance(node, Group) and short_name(node) in _ARRAYS and "vertices" not in named:
        if is_directed or name == "MetricGraph":
            raise fault(call, f"a {name} of a matrix is not read; it is directed, or has lengths")
        if is_simple or calls.is_word(named.get("weighted"), "True"):
            raise fault(call, "in this Graph the entries are weights; paste the matrix alone")
        return literals.read_matrix(array_contents(node), reading)
    if isinstance(node, Word):
        raise fault(call, "the graph is directed" if is_directed else "nothing is evaluated")
    draft = _draft(node, named, is_directed, reading)
    if name == "MetricGraph" and UNNAMED in draft.columns:
        draft.columns["length"] = draft.columns.pop(UNNAMED)
    assert isinstance(draft.edges, list)
    if is_simple:
        refuse_repeats(draft.edges, f"this {call.name} has no parallel edges")
    elif name.startswith("M") or "multiedges" in named or "vertices" in named:
        draft.may_be_doubled = False
    elif not draft.is_merged and len(set(map(frozenset, draft.edges))) < len(draft.edges):
        reading.note("an edge that is listed twice is read as two, though Sage would keep one")
    return draft.build(reading)


def _draft(node: Node, named: dict[str, Node], is_directed: bool, reading: Reading) -> Draft:
    if brackets.is_dict(node):
        listed = literals.adjacency(node, numbers_count=False)
        draft = (adjacency.arcs_draft if is_directed else adjacency.draft)(listed)
    else:
        items = elements(node)
        is_pair = len(items) == 2 and all(isinstance(x, Group) and x.bracket == "[" for x in items)
        if is_pair and all(isinstance(x, Group) for x in elements(items[1])):  # [vertices, edges]
            named["vertices"], node = items
        draft = literals.edges(node, reading)
    if "vertices" in named:
        draft.vertices = calls.labels(named["vertices"])
    elif "n" in named:
        if not isinstance(count := named["n"], Word) or not is_count(count.text):
            raise FormatError(f"line {count.line}: n must be the number of vertices")
        check_size(int(count.text), 0)
        draft.vertices = range(int(count.text))
    draft.directed = is_directed or draft.directed or False
    return draft
