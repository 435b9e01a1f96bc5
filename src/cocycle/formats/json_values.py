"""JSON objects: cocycle's own values and certificates, and the graphs of other programs.

The evidence is an opening brace, and a key that one of those formats has. A dict of neighbours is
left to the reader of pasted text.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from cocycle.certificates import certificate
from cocycle.core.codec import Json, parse_json
from cocycle.core.graph import Graph
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.network import Network
from cocycle.formats import printed
from cocycle.formats.graphs.markup import chipfiring, json_tables, node_link
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.runtime.errors import FormatError, InputError

_KEYS = re.compile(r'"(?:format|nodes|vertices|graph|directed|edges|links|elements|children)"\s*:')
_UNREAD = {
    "adjacency": "NetworkX's adjacency_data",
    "elements": "Cytoscape's JSON",
    "children": "NetworkX's tree_data",
}
_HOLDS = {Graph: "multiplicity", MetricGraph: "length", Network: "capacity"}


def _parsed(document: Document) -> Json:
    return parse_json(re.sub(r"(?m)^[ \t]*(?:#|//).*", "", document.text))


def matches(document: Document, options: Options) -> bool:
    if not re.match(r'\{\s*(?:"|//)', "\n".join(line[:10] for _, line in document.head[:2])):
        return False
    if _KEYS.search(document.opening):
        return True
    try:
        return json_tables.find(_parsed(document)) is not None
    except InputError:
        return False


def records(document: Document, format: str | None = None) -> Iterator[Any]:
    """Each record is a function of the reading."""
    data = _parsed(document)
    if not isinstance(data, dict):
        raise FormatError("expected a JSON object")
    unread = [name for key, name in _UNREAD.items() if key in data]
    if data.get("format") == certificate.FORMAT:
        yield partial(_stored, certificate.Certificate(data))
    elif unread and "format" not in data:
        raise FormatError(f"this is {unread[0]}, which is not read; write node-link JSON")
    elif format == "node-link" or (format is None and "nodes" in data):
        yield partial(node_link.read, data)
    elif format == "chipfiring-json" or ("format" not in data and chipfiring.matches_json(data)):
        yield partial(chipfiring.read_json, data)
    elif "format" not in data and printed.has_graph(data):
        yield partial(printed.read_json, data)
    elif "format" not in data and (table := json_tables.find(data)):
        yield partial(json_tables.read, table)
    else:
        from cocycle.formats import native  # which imports every type of value

        yield from (partial(_stored, value) for value in native.read(data))


def read(record: Any, reading: Reading) -> Any:
    if record.func in (chipfiring.read_json, printed.read_json, json_tables.read):  # no nodes
        allowed = ("weights", "both_directions", "direction", "source", "sink")
        reading.options.refuse_claims("this JSON", allowed)
    return record(reading)


def _stored(value: Any, reading: Reading) -> Any:
    options = reading.options
    if options.weights == "ignore" and isinstance(value, MetricGraph):
        return Graph([edge[:2] for edge in value.edges], value.vertices, loops=options.loops)
    is_as_asked = options.weights == _HOLDS.get(type(getattr(value, "graph", value)))
    agreed = ["weights"] * is_as_asked
    for role in ("source", "sink"):
        agreed += [role] * (str(getattr(value, role, None)) == str(getattr(options, role)))
    options.refuse_claims(f"the saved {type(value).__name__}", tuple(agreed))
    return value
