"""GML, as NetworkX, igraph, yEd and Gephi write it.

    [key value]* "graph" "[" (key value)* "]"        a value: a word, a string or such a list

The evidence is "graph [". Vertices go by "label" or "name" if those tell them apart, and else by
"id". NetworkX's reader is not used: it evaluates strings, and refuses parallel edges.
"""

import re
from html import unescape
from typing import Any

from cocycle.core.foreign.columns import WEIGHTS
from cocycle.formats.graphs.attributes import attribute_columns, declared_ends, node_labels
from cocycle.formats.graphs.draft import AnyGraph, Draft, refuse_repeats
from cocycle.formats.graphs.flat import ONE_LINE, Flat
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import after_titles
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_depth

_START = re.compile(r"""(?:\w++\s++(?:"[^"]*+"|[0-9.]++)\s++)*?graph(?:\s*+\[(?!\s*+\{)|$)""", re.I)
_ANY_START = re.compile(rf"(?:Creator|Version)\b|{_START.pattern}", re.I)
_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[\[\]\n]|[^\s\[\]]+')
_ABOVE = ("creator", "version")
_READ = ("node", "edge", "directed", "multigraph", "source", "sink")
_OF_GRAPH = (*_READ, "id", "name", "label", "comment")

Entries = list[tuple[str, Any, int]]


def matches(document: Document, options: Options) -> bool:
    opens = re.search(r"\bgraph\s*+\[\s*+(?:[A-Za-z_#]\w*+\s|\]|$)", document.opening, re.I)
    return opens is not None and after_titles(document.head, _ANY_START) is not None


def _parse(document: Document, reading: Reading) -> Entries:
    """Lists of (key, value, line), where a value is text or such a list."""
    line, _ = reading.past_titles(document.head, _ANY_START, "'graph [', so this is not GML")
    stack: list[Entries] = [[]]
    key = None
    for match in _TOKEN.finditer(document.text.split("\n", line - 1)[-1]):
        token = match[0]
        line += token.count("\n")
        if token[0] in "#\n":
            continue
        if token == "]" and key is None and len(stack) > 1:
            stack.pop()
        elif token == "]" or token.count('"') == 1 or not (key or token.isidentifier()):
            raise FormatError(f"line {line}: {brief(token)} is out of place")
        elif key is None:
            key = token.lower()
        elif token == "[":
            check_depth(len(stack), line, "lists")
            stack.append([])
            stack[-2].append((key, stack[-1], line))
            key = None
        else:
            stack[-1].append((key, _unescaped(token.strip('"')), line))
            key = None
    if len(stack) > 1 or key:
        raise FormatError(f"line {line}: the file ends inside a list")
    graphs = [value for key, value, _ in stack[0] if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise FormatError(f"a GML file must hold one graph, not {len(graphs)}")
    for key, value, line in stack[0]:
        if key in ("node", "edge"):
            raise FormatError(f"line {line}: this {key} stands outside the graph")
        if key not in _ABOVE and value is not graphs[0]:
            reading.note(f"{brief(key)} is not read", line)
    return graphs[0]


def _unescaped(text: str) -> str:
    return re.sub(r"&#?\w{1,8};", lambda entity: unescape(entity[0]), text)


def _fields(entries: Entries | str, line: int, *required: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for key, value, place in entries if isinstance(entries, list) else ():
        is_repeated = key in found and key in (*required, *WEIGHTS)
        if is_repeated or (required and key in ("node", "edge")):
            raise FormatError(f"line {place}: {brief(key)} is out of place")
        if isinstance(value, str):
            found[key] = value
    for key in required:
        if key not in found:
            raise FormatError(f"line {line}: the {key} is missing")
    return found


def read(document: Document, reading: Reading) -> AnyGraph:
    entries = _parse(document, reading)
    nodes, arcs = [], []
    for key, value, line in entries:
        if key == "node":
            nodes.append(_fields(value, line, "id"))
        elif key == "edge":
            arcs.append((_fields(value, line, "source", "target"), line))
    label = node_labels([node["id"] for node in nodes], nodes, reading, "label", "name")
    data = _fields(entries, 0)
    edges = declared_ends([(arc["source"], arc["target"], line) for arc, line in arcs], label)
    directed = [arc.get("directed", data.get("directed", "0")) for arc, _ in arcs]
    if not set(directed) <= {"0", "1"}:
        raise FormatError("'directed' must be 0 or 1")
    if data.get("multigraph") == "0" and "1" not in directed:
        refuse_repeats(edges, "the file says 'multigraph 0'")
    columns = attribute_columns([arc for arc, _ in arcs], without=("source", "target", "directed"))
    lines, are_arcs = [line for _, line in arcs], [flag == "1" for flag in directed]
    draft = Draft(edges, list(label.values()), columns, lines, are_arcs)
    draft.unread = [*dict.fromkeys(key for key, _, _ in entries if key not in _OF_GRAPH)]
    draft.terminals = data.get("source"), data.get("sink")
    return draft.build(reading)


def write(graph: object, format: str) -> str:
    flat = Flat.of(graph, format)
    flat.require_names(ONE_LINE, format)
    names = [re.sub(r'[^ -~]|[&"]', lambda m: f"&#{ord(m[0])};", name) for name in flat.names]
    lines = [f"directed {int(bool(flat.terminals))}", "multigraph 1"]
    lines += [f'{role} "{names[v]}"' for role, v in flat.terminals.items()]
    lines += [f'node [ id {v} label "{name}" ]' for v, name in enumerate(names)]
    for u, v, weight in flat.edges():
        data = weight and f' {flat.attribute} "{weight}"'
        lines.append(f"edge [ source {u} target {v}{data} ]")
    return "graph [\n" + "".join(f"  {line}\n" for line in lines) + "]\n"
