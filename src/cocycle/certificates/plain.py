"""What every checker is made of: strict readers for fields, and graphs as lists."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from cocycle.core.codec import Json, decode_fraction, decode_integer, decode_label
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import CertificateError

Spread = Callable[[Callable[..., Any], Iterable[tuple[Any, ...]]], Iterator[Any]]
"""Calls a function on each tuple of arguments, perhaps on several cores."""

_MOST_TERMS = 24  # of a divisor in a verdict: about two lines


def demand(condition: object, complaint: str) -> None:
    if not condition:
        raise CertificateError(complaint)


def fields(data: Json, *keys: str) -> list[Json]:
    """The values of an object that has exactly these keys."""
    demand(isinstance(data, dict), f"expected an object with the fields {', '.join(keys)}")
    for key in keys:
        demand(key in data, f"the field {key!r} is missing")
    for key in data:
        demand(key in keys, f"the field {brief(key)} does not belong here")
    return [data[key] for key in keys]


def listed(data: Json, what: str, length: int | None = None) -> list[Json]:
    demand(isinstance(data, list), f"{what} must be a list")
    demand(length in (None, len(data)), f"{what} must have {length} entries, not {len(data)}")
    return list(data)


def index(data: Json, count: int, what: str) -> int:
    if type(data) is not int or not 0 <= data < count:
        raise CertificateError(f"{brief(data)} is not the index of {what}")
    return data


def flag(data: Json, what: str) -> bool:
    demand(isinstance(data, bool), f"{what} must be true or false")
    return bool(data)


def written(terms: Iterable[tuple[str, int]]) -> str:
    """A divisor as a sum. If that is cut short, a digest of the whole tells it from others."""
    held = [(place, chips) for place, chips in terms if chips]
    words = [
        f"{'-' if chips < 0 else '+'} {brief(abs(chips)) if abs(chips) > 1 else ''}({place})"
        for place, chips in held[:_MOST_TERMS]
    ]
    text = " ".join(words + ["+ ..."] * (len(held) > _MOST_TERMS)).removeprefix("+ ") or "0"
    if "..." not in text:
        return text
    whole = json.dumps(sorted((place, hex(chips)) for place, chips in held))
    return f"{text} [divisor {hashlib.sha256(whole.encode()).hexdigest()[:32]}]"


def fingerprint(graph: Json, capacities: Json) -> str:
    """Half a SHA-256 of a checked graph's labels and edges, in an order of their own."""
    labels = [json.dumps(label) for label in graph["vertices"]]
    weights = capacities or graph.get("lengths") or [0] * len(graph["edges"])
    edges = []
    for (u, v), weight in zip(graph["edges"], weights, strict=True):
        ends = [labels[u], labels[v]] if capacities else sorted([labels[u], labels[v]])
        edges.append([*ends, *map(hex, decode_fraction(weight).as_integer_ratio())])
    text = json.dumps([sorted(labels), sorted(edges), bool(capacities)])
    return hashlib.sha256(text.encode()).hexdigest()[:32]


class PlainGraph:
    """Vertices are 0..n-1. Finite graphs are connected and loopless; other kinds may not be."""

    def __init__(self, data: Json, loops: bool = False, connected: bool = True) -> None:
        vertices, edges = fields(data, "vertices", "edges")
        labels = [decode_label(label) for label in listed(vertices, "the vertices")]
        demand(labels, "the graph has no vertices")
        demand(len(set(labels)) == len(labels), "two vertices have the same label")
        self.names = list(map(_name, labels))
        self.n = len(labels)
        self.edges: list[tuple[int, int]] = []
        for edge in listed(edges, "the edges"):
            u, v = (self.vertex(end) for end in listed(edge, "an edge", 2))
            demand(loops or u != v, "the graph has a loop")
            self.edges.append((u, v))
        self.around = _neighbours(self.n, self.edges)
        demand(not connected or len(self.flood([0], set())) == self.n, "the graph is disconnected")
        self.genus = len(self.edges) - self.n + 1

    def vertex(self, data: Json) -> int:
        return index(data, self.n, "a vertex")

    def edge(self, data: Json) -> int:
        return index(data, len(self.edges), "an edge")

    def vertex_set(self, data: Json) -> set[int]:
        members = {self.vertex(v) for v in listed(data, "a set of vertices")}
        demand(len(members) == len(data), "a set lists a vertex twice")
        return members

    def vector(self, data: Json, what: str) -> list[int]:
        return [decode_integer(entry) for entry in listed(data, what, self.n)]

    def heads(self, data: Json) -> list[int | None]:
        """A partial orientation."""
        heads = listed(data, "an orientation", len(self.edges))
        for head, ends in zip(heads, self.edges, strict=True):
            demand(head is None or self.vertex(head) in ends, "a head is not an end of its edge")
        return heads

    def divisor_of(self, heads: Iterable[int | None]) -> list[int]:
        chips = [-1] * self.n
        for head in heads:
            if head is not None:
                chips[head] += 1
        return chips

    def flood(self, starts: Iterable[int], walls: set[int]) -> set[int]:
        """What can be walked to from `starts` without entering `walls`."""
        return _flood(self.around, starts, walls)

    def components(self, edges: list[tuple[int, int]]) -> int:
        """How many there are with only these edges."""
        around, seen, count = _neighbours(self.n, edges), set[int](), 0
        for v in range(self.n):
            if v not in seen:
                seen |= _flood(around, [v], set())
                count += 1
        return count

    def subject(self, noun: str = "graph", **divisors: list[int]) -> str:
        terms = {name: zip(self.names, chips, strict=True) for name, chips in divisors.items()}
        sums = [f"{name} = {written(pairs)}" for name, pairs in terms.items()]
        return "; ".join([f"on a {noun} with {self.n} vertices and {len(self.edges)} edges", *sums])


def _name(label: object) -> str:
    """Quoted unless it is a plain word, so that it cannot pose as a number or as more terms."""
    is_word = isinstance(label, str) and label.isidentifier() and label.isascii()
    return brief(label).strip("'") if is_word else brief(label)


def _neighbours(n: int, edges: list[tuple[int, int]]) -> list[list[int]]:
    around: list[list[int]] = [[] for _ in range(n)]
    for u, v in edges:
        around[u].append(v)
        around[v].append(u)
    return around


def _flood(around: list[list[int]], starts: Iterable[int], walls: set[int]) -> set[int]:
    seen = set(starts)
    stack = list(seen)
    while stack:
        new = {w for w in around[stack.pop()] if w not in seen and w not in walls}
        seen |= new
        stack += new
    return seen
