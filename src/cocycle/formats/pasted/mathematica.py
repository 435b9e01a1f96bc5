"""Mathematica's graphs.

    Graph[[vertices,] {u <-> v | UndirectedEdge[u, v] | u -> v, ...}, options]
    AdjacencyGraph[[vertices,] matrix]        KirchhoffGraph[[vertices,] Laplacian]

Of the options, EdgeWeight, EdgeCapacity and DirectedEdges are obeyed, and those for the look of a
graph change nothing.
"""

from dataclasses import replace

from cocycle.formats.graphs.draft import AnyGraph
from cocycle.formats.options import Reading
from cocycle.formats.pasted import brackets, calls, literals
from cocycle.formats.pasted.brackets import Group, Pair, elements, fault
from cocycle.formats.text.lines import require_count

_WEIGHTS = {"EdgeWeight": "weight", "EdgeCapacity": "capacity"}
_STYLES = ("Labels", "LabelStyle", "Style", "ShapeFunction")
_LOOKS = {part + style for part in ("Vertex", "Edge") for style in _STYLES}
_LOOKS |= {"VertexSize", "VertexShape", "VertexCoordinates", "ImageSize", "ImagePadding"}
_LOOKS |= {"GraphLayout", "GraphStyle", "GraphHighlight", "PlotLabel", "PlotTheme", "FormatType"}


def is_call(call: Group) -> bool:
    return call.bracket == "[" and call.name in ("Graph", "AdjacencyGraph", "KirchhoffGraph")


def read(call: Group, reading: Reading) -> AnyGraph:
    # InputForm gathers the options in a list of their own.
    last = call.items[-1] if len(call.items) > 2 else None
    if isinstance(last, Group) and all(isinstance(item, Pair) for item in last.items):
        call = replace(call, items=[*call.items[:-1], *last.items])
    given, named = calls.arguments(call, "->", (*_WEIGHTS, "DirectedEdges"), _LOOKS)
    if len(given) not in (1, 2):
        raise calls.wrong_arguments(call)
    if call.name != "Graph":
        if named:
            raise fault(call, f"{call.name} is read without the option {next(iter(named))}")
        labels = calls.labels(given[0]) if given[1:] else [*range(1, len(elements(given[0])) + 1)]
        return literals.read_matrix(given[-1], reading, labels)
    listed = elements(given[-1])
    is_compact = len(given) == len(listed) == 2 and calls.is_word(listed[0], "Null")  # no arcs
    draft = literals.edges(listed[1] if is_compact else given[-1], reading)
    draft.may_be_doubled = False
    if given[1:]:
        draft.vertices = calls.labels(given[0])
        if draft.directed is None:  # plain pairs are positions in the list of vertices
            label = dict(enumerate(draft.vertices, 1))
            if not all(v in label for edge in draft.edges for v in edge):
                raise fault(call, "pairs after a list of vertices must be positions in it")
            draft.edges = [(label[u], label[v]) for u, v in draft.edges]
    draft.directed = draft.directed or False
    if "DirectedEdges" in named:
        draft.directed = not calls.is_word(named["DirectedEdges"], "False")
    for option in _WEIGHTS.keys() & named.keys():
        weights = list(map(brackets.number_text, elements(named[option])))
        require_count(named[option].line, len(draft.edges), len(weights), "weights")
        draft.columns[_WEIGHTS[option]] = weights
    return draft.build(reading)
