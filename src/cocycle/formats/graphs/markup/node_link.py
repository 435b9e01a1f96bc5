"""NetworkX's node-link JSON.

    {["directed"], ["multigraph"], "nodes": [{"id"}*], ("edges" | "links"): [{"source", "target"}*]}

The evidence is the key "nodes".
"""

from cocycle.core.codec import Json, decode_label, encode_label, format_json
from cocycle.core.graph import Graph
from cocycle.core.labels import checked_labels
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.network import Network
from cocycle.formats.graphs.attributes import attribute_columns, node_labels
from cocycle.formats.graphs.draft import AnyGraph, Draft, refuse_repeats
from cocycle.formats.graphs.flat import Flat
from cocycle.formats.options import Reading
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

_KEYS = ("directed", "multigraph", "graph", "nodes", "edges", "links")


def _objects(data: Json, what: str, *keys: str) -> list[dict[str, Json]]:
    if not isinstance(data, list):
        raise FormatError(f"node-link JSON needs a list of {what}s")
    for number, item in enumerate(data):
        if not isinstance(item, dict) or not item.keys() >= set(keys):
            raise FormatError(f"{what} {number} must be an object with {' and '.join(keys)}")
    return data


def _label(data: Json) -> object:
    return data if isinstance(data, float) else decode_label(data)


def read(document: dict[str, Json], reading: Reading) -> AnyGraph:
    if "links" in document and "edges" in document:
        raise FormatError("node-link JSON has 'links' or 'edges', not both")
    is_directed = document.get("directed", False)
    if not isinstance(is_directed, bool):
        raise FormatError(f"'directed' must be true or false, not {brief(is_directed)}")
    for key in document:
        if key not in _KEYS:
            reading.note(f"the key {brief(key)} is not read")
    nodes = _objects(document.get("nodes"), "node", "id")
    arcs = _objects(document.get("links", document.get("edges")), "edge", "source", "target")
    data = document["graph"] if isinstance(document.get("graph"), dict) else {}
    vertices = checked_labels([_label(node["id"]) for node in nodes])
    edges = [(_label(arc["source"]), _label(arc["target"])) for arc in arcs]
    terminals = _label(data.get("source")), _label(data.get("sink"))
    if document.get("multigraph") is False and not is_directed:
        refuse_repeats(edges, 'the file says "multigraph": false')
    if reading.options.labels is not None:
        label = node_labels(vertices, nodes, reading)
        if unknown := [end for edge in edges for end in edge if end not in label]:
            raise FormatError(f"the node {brief(unknown[0])} is not declared")
        vertices, edges = list(label.values()), [(label[u], label[v]) for u, v in edges]
        terminals = label.get(terminals[0]), label.get(terminals[1])
    columns = attribute_columns(arcs, without=("source", "target"))
    return Draft(edges, vertices, columns, None, is_directed, terminals=terminals).build(reading)


def write(graph: object, format: str) -> str:
    flat = Flat.of(graph, format, labelled=False)
    assert isinstance(graph, Graph | MetricGraph | Network)
    ids = list(map(encode_label, graph.vertices))
    data: dict[str, Json] = {"directed": bool(flat.terminals), "multigraph": True}
    data["graph"] = {role: ids[v] for role, v in flat.terminals.items()}
    data["nodes"], data["edges"] = [{"id": name} for name in ids], []
    for u, v, weight in flat.edges():
        attributes = {flat.attribute: weight} if weight else {}
        data["edges"].append({"source": ids[u], "target": ids[v], **attributes})
    return format_json(data)
