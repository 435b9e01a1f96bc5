"""GraphML, as NetworkX, igraph, yEd and Gephi write it.

    <graphml> <key>* <graph edgedefault> (<data> | <node> | <edge [directed]>)* </graph> </graphml>

The evidence is the root element. Vertices go by their ids, or by the attribute "name" as igraph
writes it; labels="label" takes what yEd or Gephi shows. Hyperedges, nested graphs and further
graphs are refused. NetworkX's reader would reorder edges, round lengths and expand entities.
"""

from html import escape

from cocycle.formats.graphs.attributes import attribute_columns, declared_ends, node_labels
from cocycle.formats.graphs.draft import AnyGraph, Draft
from cocycle.formats.graphs.flat import ONE_LINE, Flat
from cocycle.formats.graphs.markup.elements import Element, parse, root_tag
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.runtime.errors import FormatError

_DEFAULT = {"directed": True, "undirected": False}
_TRUTH = {"true": True, "false": False, "1": True, "0": False}


def matches(document: Document, options: Options) -> bool:
    return root_tag(document.opening) == "graphml"


def _attributes(root: Element, kind: str, items: list[Element]) -> list[dict[str, str]]:
    keys = [key for key in root.all("key") if key.attributes.get("for", "all") in (kind, "all")]
    name = {key["id"]: key.attributes.get("attr.name", key["id"]) for key in keys}
    defaults = {name[key["id"]]: x.text for key in keys for x in key.all("default")}
    found = []
    for item in items:
        own = {name.get(x["key"], x["key"]): x.text for x in item.all("data")}
        if len(own) < len(item.all("data")):
            raise item.fault(f"this <{kind}> has one attribute twice")
        shown = [x.text for x in item.descendants() if x.tag == f"{kind.title()}Label" and x.text]
        found.append(defaults | ({"label": shown[0]} if shown else {}) | own)  # yEd's own element
    return found


def read(document: Document, reading: Reading) -> AnyGraph:
    root = parse(document.text)
    if not root.all("graph"):
        raise FormatError("this XML has no <graph>, so it is not GraphML")
    root.require_only("desc", "key", "data", "graph")
    graph, *further = root.all("graph")
    if further:
        raise further[0].fault("further graphs in one GraphML file are not read")
    graph.require_only("desc", "data", "node", "edge")
    nodes, edges = graph.all("node"), graph.all("edge")
    for item in nodes + edges:
        item.require_only("desc", "data", "port")
    graph.require_count("parse.nodes", len(nodes), "nodes")
    graph.require_count("parse.edges", len(edges), "edges")
    root.require_all_read(nodes, edges)
    ids = [node["id"] for node in nodes]
    label = node_labels(ids, _attributes(root, "node", nodes), reading, "name")
    is_directed = graph.choice("edgedefault", _DEFAULT, False)
    (data,) = _attributes(root, "graph", [graph])
    ends = declared_ends([(x["source"], x["target"], x.line) for x in edges], label)
    columns = attribute_columns(_attributes(root, "edge", edges))
    directed = [edge.choice("directed", _TRUTH, is_directed) for edge in edges]
    vertices, lines = list(label.values()), [edge.line for edge in edges]
    terminals = data.get("source"), data.get("sink")
    return Draft(ends, vertices, columns, lines, directed, terminals=terminals).build(reading)


def write(graph: object, format: str) -> str:
    flat = Flat.of(graph, format)
    flat.require_names(ONE_LINE, format)
    names = list(map(escape, flat.names))
    keys = [("graph", role) for role in flat.terminals] + [("edge", flat.attribute)]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines.append('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
    for kind, key in keys if flat.attribute else ():
        lines.append(f'  <key id="{key}" for="{kind}" attr.name="{key}" attr.type="string"/>')
    lines.append(f'  <graph edgedefault="{"directed" if flat.terminals else "undirected"}">')
    lines += [f'    <data key="{role}">{names[v]}</data>' for role, v in flat.terminals.items()]
    lines += [f'    <node id="{name}"/>' for name in names]
    for u, v, weight in flat.edges():
        data = weight and f'<data key="{flat.attribute}">{weight}</data>'
        lines.append(f'    <edge source="{names[u]}" target="{names[v]}">{data}</edge>')
    return "\n".join(lines) + "\n  </graph>\n</graphml>\n"
