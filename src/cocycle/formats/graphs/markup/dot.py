"""Graphviz's DOT language, for any number of graphs.

    graph:     ["strict"] ("graph" | "digraph") [name] "{" statements "}"
    statement: (node | subgraph) (("--" | "->") (node | subgraph))* [attributes]
               | ("graph" | "node" | "edge") attributes | name "=" name

The evidence is that opening. Vertices go by their ids, or by the attribute "name" as igraph writes
it. An edge's "dir" overrides the graph's direction. pydot is not used: it leaves subgraphs, default
attributes and "strict" to its caller, and that is most of the work.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from cocycle.formats.graphs.attributes import attribute_columns, node_labels
from cocycle.formats.graphs.draft import AnyGraph, Draft, in_order
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.words import closing_bracket
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError
from cocycle.runtime.limits import check_depth, check_size

_GAP = r"(?:\s|//[^\n]*+|#[^\n]*+|/\*(?s:.*?)\*/)*+"
_STRING = r'"(?:[^"\\]|\\[\s\S])*+"'
_NAME = r"[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+"
_NUMERAL = r"-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?)(?![\w.])"
_START = re.compile(
    rf"{_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}(?:{_STRING}|[\w.]++)?{_GAP}\{{", re.I
)
_TOKEN = re.compile(rf"{_GAP}(?:({_STRING})|({_NAME}|{_NUMERAL})|(--|->|[{{}}\[\];,=:+<])|(\S*))")
_ESCAPE = re.compile(r"\\[\s\S]")
_ESCAPED = {'\\"': '"', "\\\n": ""}
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_LOOKS = ("color", "style", "penwidth", "pos", "lp", "fontsize", "fontname", "fontcolor", "dir")

Attributes = dict[str, str]


class Token(NamedTuple):
    kind: str  # "name", a keyword, punctuation, or "" at the end
    text: str
    line: int


def matches(document: Document, options: Options) -> bool:
    start = _START.match(document.opening)
    # Macaulay2's graph {{1, 2}, ...} and Graph{1 => ...} open alike.
    return start is not None and not re.match(
        r"\s*+(?:\{[^{}]*+\}\s*+[,}]|\{\s*+(?:\w++\s*+,\s*+)?\{[^{}>-]*+\}\s*+[,}]|\w++\s*+=>)",
        document.opening[start.end() :],
    )


def _tokens(text: str) -> Iterator[Token]:
    at, line = 0, 1
    while match := _TOKEN.match(text, at):
        string, name, mark, other = match.groups()
        start, end = match.span(match.lastindex or 0)
        line += text.count("\n", at, start)
        if other is not None:
            if other:
                raise FormatError(f"line {line}: {brief(other)} is not DOT")
            return
        if mark == "<":
            if (closing := closing_bracket(text, end, "<>")) is None:
                raise FormatError(f"line {line}: a < is never closed")
            yield Token("name", text[end:closing], line)
            end = closing + 1
        elif string:
            yield Token("name", _ESCAPE.sub(lambda m: _ESCAPED.get(m[0], m[0]), string[1:-1]), line)
        else:
            kind = mark or (name.lower() if name.lower() in _KEYWORDS else "name")
            yield Token(kind, mark or name, line)
        at, line = end, line + text.count("\n", start, end)


def records(document: Document) -> Iterator[list[Token]]:
    record, depth = [], 0
    for token in _tokens(document.text):
        record.append(token)
        depth += (token.kind == "{") - (token.kind == "}")
        if token.kind == "}" and not depth:
            yield record
            record = []
    if record:
        yield record


class _Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = [Token("", "", tokens[-1].line), *reversed(tokens)]
        self.nodes: dict[str, Attributes] = {}
        self.edges: list[tuple[str, str, Attributes, int]] = []
        self.settings: Attributes = {}
        self.subgraphs: dict[str, tuple[dict[str, Attributes], list[str]]] = {}
        """The defaults that each has set, and its nodes; it may be opened again."""
        self.is_strict = self.takes("strict")
        self.is_directed = self.expect("graph", "digraph").kind == "digraph"
        if self.next == "name":
            self.name()
        self.block({"node": {}, "edge": {}}, 0)

    @property
    def next(self) -> str:
        return self.tokens[-1].kind

    def takes(self, kind: str) -> bool:
        return self.next == kind and bool(self.tokens.pop())

    def expect(self, *kinds: str) -> Token:
        if (token := self.tokens[-1]).kind not in kinds:
            wanted = " or ".join("a name" if kind == "name" else repr(kind) for kind in kinds)
            found = brief(token.text) if token.kind else "the end"
            raise FormatError(f"line {token.line}: DOT needs {wanted} here, not {found}")
        return self.tokens.pop()

    def name(self) -> str:
        parts = [self.expect("name").text]
        while self.takes("+"):
            parts.append(self.expect("name").text)
        return "".join(parts)

    def attributes(self) -> Attributes:
        found = {}
        while self.takes("["):
            while not self.takes("]"):
                key = self.name()
                self.expect("=")
                found[key] = self.name()
                if self.next in (",", ";"):
                    self.tokens.pop()
        return found

    def block(self, inherited: dict[str, Attributes], depth: int, name: str = "") -> list[str]:
        """The nodes that it mentions."""
        line = self.expect("{").line
        check_depth(depth, line, "subgraphs")
        own, members = self.subgraphs.setdefault(name, ({}, [])) if name else ({}, [])
        defaults = inherited | {kind: inherited.get(kind, {}) | own[kind] for kind in own}
        while not self.takes("}"):
            if self.next in ("graph", "node", "edge"):
                kind, found = self.tokens.pop().kind, self.attributes()
                for scope in (defaults, own):
                    scope[kind] = scope.get(kind, {}) | found
            elif self.next == "name" and self.tokens[-2].kind == "=":
                key, _, value = self.name(), self.expect("="), self.name()
                defaults["graph"] = defaults.get("graph", {}) | {key: value}
            else:
                members += self.statement(defaults, depth)
            self.takes(";")
        if not depth:
            self.settings = defaults.get("graph", {})
        members[:] = dict.fromkeys(members)
        return members.copy()

    def statement(self, defaults: dict[str, Attributes], depth: int) -> list[str]:
        line, is_node = self.tokens[-1].line, self.next == "name"
        stops = [self.stop(defaults, depth)]
        while self.next in ("--", "->"):
            self.expect("->" if self.is_directed else "--")
            stops.append(self.stop(defaults, depth))
        attributes = self.attributes()
        if len(stops) == 1 and is_node:
            for node in stops[0]:
                self.nodes[node] = self.nodes[node] | attributes
        attributes = defaults["edge"] | attributes
        for tails, heads in pairwise(stops):
            check_size(0, len(self.edges) + len(tails) * len(heads))
            self.edges += ((u, v, attributes, line) for u in tails for v in heads)
        return [node for stop in stops for node in stop]

    def stop(self, defaults: dict[str, Attributes], depth: int) -> list[str]:
        if self.next in ("subgraph", "{"):
            name = self.name() if self.takes("subgraph") and self.next == "name" else ""
            return self.block(defaults, depth + 1, name)
        nodes: list[str] = []
        while not nodes or self.takes(","):
            nodes.append(self.name())
            self.nodes.setdefault(nodes[-1], defaults["node"])
            while self.takes(":"):  # a port, which is a place on the node's outline
                self.name()
        return nodes


def read(tokens: list[Token], reading: Reading) -> AnyGraph:
    graph = _Parser(tokens)
    label = node_labels(list(graph.nodes), list(graph.nodes.values()), reading, "name")
    if len(set(label.values())) < len(label):
        label = {node: node for node in label}  # such as 1 and 1.0, which DOT keeps apart
    merged: dict[object, tuple[str, str, Attributes, int]] = {}
    for place, (u, v, attributes, line) in enumerate(graph.edges):
        pair = (u, v) if graph.is_directed else frozenset((u, v))
        key = pair if graph.is_strict else (pair, attributes.get("key", place))
        if key in merged:
            reading.note("as DOT has it here, an edge that is listed again is the same edge")
            u, v, earlier, line = merged[key]
            attributes = earlier | attributes
        merged[key] = u, v, attributes, line
    arcs = list(merged.values())
    ways = [x.get("dir", "forward" if graph.is_directed else "none") for _, _, x, _ in arcs]
    columns = attribute_columns([attributes for _, _, attributes, _ in arcs], without=_LOOKS)
    if reading.options.weights != "length" and "len" in columns:
        del columns["len"]
        reading.note("'len' is a hint for the layout, and is not read; --weights length reads it")
    ends = [(label[u], label[v]) for u, v, _, _ in arcs]
    edges = [(v, u) if way == "back" else (u, v) for (u, v), way in zip(ends, ways, strict=True)]
    vertices, lines = in_order(label.values()), [line for *_, line in arcs]
    directed = [way not in ("none", "both") for way in ways]
    terminals = graph.settings.get("source"), graph.settings.get("sink")
    return Draft(edges, vertices, columns, lines, directed, terminals=terminals).build(reading)
