"""Macaulay2's graphs and matrices.

    graph {{u, v}, ...}      graph({vertices}, {{u, v}, ...})      graph {{u, {neighbours}}, ...}
    Graph{u => {neighbours} ...}        graph matrix {{numbers}, ...}        matrix {{numbers}, ...}

Its graphs are simple, so an edge that is listed twice is refused.
"""

from cocycle.core.foreign.adjacency import Adjacency
from cocycle.formats.graphs.draft import AnyGraph, Draft, refuse_repeats
from cocycle.formats.graphs.lists import adjacency
from cocycle.formats.options import Reading
from cocycle.formats.pasted import brackets, calls, literals
from cocycle.formats.pasted.brackets import Group, Node, Word, elements, fault


def is_call(call: Group) -> bool:
    is_braced = call.bracket == "{" and call.name in ("Graph", "Digraph", "matrix")
    return is_braced or call.name in ("graph", "digraph")


def _list(call: Group) -> Group:
    return Group("{", call.line, items=call.items)


def read(call: Group, reading: Reading) -> AnyGraph:
    if call.name.lower() == "digraph":
        raise fault(call, "the graph is directed, and cocycle takes undirected ones")
    if call.name == "matrix":
        return literals.read_matrix(_list(call), reading)
    if call.name == "Graph":
        return adjacency.draft(literals.adjacency(_list(call))).build(reading)
    given: list[Node] = [_list(call)]
    named: dict[str, Node] = {}
    if call.bracket == "(":
        given, named = calls.arguments(call, "=>", ("Singletons", "EntryMode"), ())
    if len(given) not in (1, 2):
        raise calls.wrong_arguments(call)
    if isinstance(last := given[-1], Group) and last.name == "matrix":
        rows = _list(last) if last.bracket == "{" or len(last.items) != 1 else last.items[0]
        return literals.read_matrix(rows, reading, calls.labels(given[0]) if given[1:] else None)
    draft = _draft(last, calls.is_word(named.get("EntryMode"), "edges"), reading)
    if given[1:]:
        draft.vertices = calls.labels(given[0])
    if "Singletons" in named:
        singletons = calls.labels(named["Singletons"])
        draft.vertices = list(dict.fromkeys([*(draft.vertices or ()), *singletons]))
    assert isinstance(draft.edges, list)
    refuse_repeats(draft.edges, "Macaulay2's graphs have no parallel edges")
    return draft.build(reading)


def _draft(node: Node, are_edges: bool, reading: Reading) -> Draft:
    rows = [elements(item) for item in elements(node)]
    if any(len(row) != 2 for row in rows):
        raise fault(node, "each entry must be a pair")
    if are_edges or not all(isinstance(u, Word) and isinstance(v, Group) for u, v in rows):
        draft = literals.edges(node, reading)
        draft.directed, draft.may_be_doubled = False, False
        return draft
    lists = {brackets.label(u): calls.labels(around) for u, around in rows}
    if len(lists) < len(rows):
        raise fault(node, "a vertex has two lists")
    return adjacency.draft(Adjacency(lists))
