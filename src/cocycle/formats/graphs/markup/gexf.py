"""GEXF, as Gephi and NetworkX write it.

    <gexf> <graph> [<attributes>] <nodes> <node>* </nodes> <edges> <edge>* </edges> </graph> </gexf>

The evidence is the root element. Vertices go by their ids; labels="label" takes what Gephi shows.
Graphs that change with time, and nested ones, are refused. NetworkX's reader is not used: it
reorders edges, and makes every weight a float.
"""

from cocycle.formats.graphs.attributes import attribute_columns, declared_ends, node_labels
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.graphs.markup.elements import Element, parse, root_tag
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.runtime.errors import FormatError

_DIRECTED = {"directed": True, "undirected": False, "mutual": False}
_LOOKS = ("color", "position", "size", "shape", "thickness")
_TIMES = ("start", "end", "timestamp", "timestamps", "intervals")


def matches(document: Document, options: Options) -> bool:
    return root_tag(document.opening) == "gexf"


def _items(graph: Element, kind: str) -> tuple[list[Element], list[dict[str, str]]]:
    """The nodes or the edges, and their attributes by title."""
    groups = [x for x in graph.all("attributes") if x.attributes.get("class") == kind]
    declared = [attribute for group in groups for attribute in group.all("attribute")]
    title = {a["id"]: a.attributes.get("title", a["id"]) for a in declared}
    defaults = {title[a["id"]]: x.text for a in declared for x in a.all("default")}
    items, attributes = [], []
    for group in graph.all(f"{kind}s"):
        group.require_only(kind)
        group.require_count("count", len(group.children), f"{kind}s")
        items += group.children
    for item in items:
        item.require_only("attvalues", *_LOOKS)
        values = [x for group in item.all("attvalues") for x in group.all("attvalue")]
        if any(name in x.attributes for x in (item, *values) for name in _TIMES):
            raise item.fault("a graph that changes with time is not read")
        keys = [x.attributes.get("for") or x["id"] for x in values]
        own = {title.get(key, key): x["value"] for key, x in zip(keys, values, strict=True)}
        attributes.append(defaults | item.attributes | own)
    return items, attributes


def read(document: Document, reading: Reading) -> AnyGraph:
    root = parse(document.text)
    root.require_only("meta", "graph")
    if root.tag != "gexf" or len(root.all("graph")) != 1:
        raise FormatError("GEXF holds one <graph> inside <gexf>")
    (graph,) = root.all("graph")
    graph.require_only("attributes", "nodes", "edges")
    (nodes, of_nodes), (edges, of_edges) = _items(graph, "node"), _items(graph, "edge")
    root.require_all_read(nodes, edges)
    label = node_labels([node["id"] for node in nodes], of_nodes, reading)
    is_directed = graph.choice("defaultedgetype", _DIRECTED, False)
    columns = attribute_columns(of_edges, without=("source", "target", "type", "networkx_key"))
    if "weight" in columns:
        columns["weight"] = [word or "1" for word in columns["weight"]]
    ends = declared_ends([(x["source"], x["target"], x.line) for x in edges], label)
    directed = [edge.choice("type", _DIRECTED, is_directed) for edge in edges]
    lines = [edge.line for edge in edges]
    return Draft(ends, list(label.values()), columns, lines, directed).build(reading)
