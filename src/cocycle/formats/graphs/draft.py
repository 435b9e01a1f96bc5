"""What the formats for graphs share: from edges with attributes to a value."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count
from operator import itemgetter
from typing import Any, cast

import numpy as np

from cocycle.core.arrays.integers import Ints
from cocycle.core.foreign.adjacency import repeated
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex, checked_labels, label_text, number_vertices
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.network import Network
from cocycle.formats.graphs.attributes import Columns, meanings
from cocycle.formats.options import Options, Reading, ambiguous
from cocycle.formats.text.lines import located
from cocycle.formats.text.words import integer_of, label_of, number_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError, InputError, LoopError, UnknownVertexError

AnyGraph = Graph | MetricGraph | Network

_SAMPLE_EDGES = 1000
_MOSTLY = 0.75  # so many edges with a reverse are rare in a multigraph, and usual in a cut file


@dataclass
class Draft:
    edges: list[tuple[Vertex, Vertex]] | Ints  # an array holds positions in `vertices`
    vertices: Sequence[Vertex] | None = None
    columns: Columns = field(default_factory=dict)
    lines: Sequence[int] | None = None
    directed: bool | Sequence[bool] | None = None
    """What the file says of all edges, or of each. If nothing, rows with capacities are arcs."""
    may_be_doubled: bool = False  # whether an undirected edge may be listed once from each end
    is_merged: bool = False  # whether the format lists each from both, and its reader kept one
    is_table: bool = False  # whether a column of any name may hold the weights
    decimal_comma: bool = False
    unread: Sequence[str] = ()  # attributes of the whole graph
    terminals: tuple[Vertex | None, Vertex | None] = (None, None)

    def place(self, edge: int) -> object:
        return f"edge {edge}" if self.lines is None else self.lines[edge]

    def build(self, reading: Reading) -> AnyGraph:
        options = reading.options
        if isinstance(self.edges, list):
            labels, ends = number_vertices(self.edges, self.vertices)
        else:
            labels, ends = checked_labels(self.vertices or ()), self.edges
        ends = ends.reshape(-1, 2)
        if reading.vertices is not None:
            declared = {label_text(v): v for v in reading.vertices}
            own = [declared.get(label_text(v), v) for v in labels]
            labels, ends = number_vertices([(own[u], own[v]) for u, v in ends], reading.vertices)
            ends = ends.reshape(-1, 2)
        columns = meanings(self.columns, ends, self.is_table, reading, self.unread)
        has_arcs = np.any(self.directed or False) or self._keeps_arcs(options)
        if options.for_flow and "capacity" not in columns and has_arcs:
            reading.note("there are no capacities, so each edge carries 1")
            columns = {**columns, "capacity": ["1"] * len(ends)}
        kept = np.arange(len(ends))
        if "multiplicity" in columns:
            counts = self._numbers(columns["multiplicity"], "multiplicity")
            kept = np.array(repeated(range(len(ends)), counts), dtype=np.int64)
        if "capacity" in columns:
            return self._network(labels, ends, kept, columns["capacity"], options)
        if self._keeps_arcs(options):
            return cast(AnyGraph, self._sandpile(labels, ends[kept], kept, columns, options))
        options.refuse_claims("it", ("weights", "both_directions", "header", "labels"))
        is_unsaid = self.directed is None and not (self.is_merged or options.direction)
        if options.for_sandpile and is_unsaid:
            reading.note("each pair is read as an undirected edge; --direction keep reads arcs")
        lengths = self._numbers(columns["length"], "length") if "length" in columns else None
        kept = self._undirected(kept, ends, lengths, reading)
        if lengths is not None:
            triples = [(labels[ends[e, 0]], labels[ends[e, 1]], lengths[e]) for e in kept.tolist()]
            return MetricGraph(triples, labels)
        chosen = ends[kept]
        try:
            return finite_graph(labels, chosen, options)
        except LoopError:
            with located(self.place(int(kept[np.argmax(chosen[:, 0] == chosen[:, 1])]))):
                raise

    def _keeps_arcs(self, options: Options) -> bool:
        if options.direction == "keep":
            return not self.is_merged and bool(self._is_arc(True).any())
        is_silent = options.direction is None and options.both_directions is None
        return options.for_sandpile and is_silent and bool(self._is_arc(False).any())

    def _sandpile(
        self, labels: Sequence[Vertex], ends: Ints, kept: Ints, columns: Columns, options: Options
    ) -> Any:
        from cocycle.sandpiles.sandpile import Sandpile  # which most readers never need

        options.refuse_claims("a sandpile", ("weights", "direction", "header", "labels", "sink"))
        if "length" in columns:
            raise FormatError("the arcs of a sandpile have no lengths")
        is_loop, is_edge = ends[:, 0] == ends[:, 1], ~self._is_arc(True)[kept]
        if options.loops == "subdivide" and is_loop.any():
            raise options.no_effect("loops", "a sandpile keeps its loops, unless they are dropped")
        forward, back = ends[~is_loop | (options.loops != "drop")], ends[is_edge & ~is_loop, ::-1]
        arcs = [(labels[u], labels[v]) for u, v in np.vstack([forward, back]).tolist()]
        sink = self.terminals[1] if options.sink is None else options.sink
        named = {label_text(label): label for label in labels}
        sink = sink if sink is None else named.get(label_text(sink), sink)
        return Sandpile(arcs, sink, labels, directed=True)

    def _number(self, word: str, kind: str) -> Fraction | int:
        if kind == "multiplicity":
            return integer_of(word or "1", "a multiplicity", 0)
        if not word:
            raise FormatError(f"the {kind} is missing")
        number = number_of(word, f"the {kind}", self.decimal_comma)
        if number < 0 or (number == 0 and kind == "length"):
            raise InputError(f"the {kind} {brief(word)} is {'negative' if number else 'zero'}")
        return number

    def _numbers(self, column: Sequence[str], kind: str) -> list[Any]:
        parsed = {}
        for word in dict.fromkeys(column):
            try:
                parsed[word] = self._number(word, kind)
            except InputError:
                with located(self.place(column.index(word))):
                    raise
        return list(map(parsed.__getitem__, column))

    def _is_arc(self, unstated: bool) -> Ints:
        directed = unstated if self.directed is None else self.directed
        return np.broadcast_to(np.array(directed, dtype=bool), len(self.edges))

    def _undirected(
        self, kept: Ints, ends: Ints, lengths: list[Fraction] | None, reading: Reading
    ) -> Ints:
        """The edges to keep, once arcs and edges listed from both ends are settled."""
        options, is_arc = reading.options, self._is_arc(False)[kept]
        has_arcs, how = is_arc.any(), options.both_directions
        if how == "keep" or self.is_merged or not (has_arcs or self.may_be_doubled or how):
            return kept
        in_doubt = is_arc if has_arcs else np.ones(len(kept), dtype=bool)
        u, v = ends[kept[in_doubt]].astype(np.int64).T
        forward, backward = np.sort(u << 32 | v), v << 32 | u
        sample = backward[:_SAMPLE_EDGES][(u != v)[:_SAMPLE_EDGES]]
        answered = np.searchsorted(forward, sample, "right") > np.searchsorted(forward, sample)
        mirrored = answered.all() and (u != v).any() and np.array_equal(forward, np.sort(backward))
        if mirrored and lengths is not None:
            weights = (lengths[e] for e in kept[in_doubt].tolist())
            arcs = Counter(zip(u.tolist(), v.tolist(), weights, strict=True))
            mirrored = all(arcs[b, a, length] == times for (a, b, length), times in arcs.items())
        if mirrored:
            if how is None:
                doubt = "every edge is listed in both directions, which may mean one edge or two"
                said = "the graph is directed, and " * bool(has_arcs)
                raise ambiguous(said + doubt, "both_directions", "merge", "keep")
            return np.delete(kept, np.flatnonzero(in_doubt)[u > v])
        if how == "merge":
            raise FormatError("some edges are not listed in both directions, so none are merged")
        if has_arcs and options.direction is None:
            with located(self.place(int(kept[np.argmax(is_arc)]))):
                raise FormatError(
                    "the graph is directed, and only a sandpile can be; if the directions "
                    "mean nothing, --direction ignore (in Python, direction='ignore') makes each "
                    "arc an edge" + ", and two opposite arcs two edges" * bool(answered.any())
                )
        if len(set(sample[answered].tolist())) > 2 and answered.mean() >= _MOSTLY:
            reading.note(
                "most edges, but not all, are listed in both directions; each counts twice"
            )
        return kept

    def _network(
        self, labels: Sequence[Vertex], ends: Ints, kept: Ints, column: Any, options: Options
    ) -> Network:
        if options.both_directions == "merge":
            raise options.no_effect("both_directions", "a network keeps each of its arcs")
        capacities = self._numbers(column, "capacity")
        arcs = [(labels[ends[e, 0]], labels[ends[e, 1]], capacities[e]) for e in kept.tolist()]
        one_way = self._is_arc(True)[kept] & (options.direction != "ignore")
        arcs += [(v, u, x) for (u, v, x), is_arc in zip(arcs, one_way, strict=True) if not is_arc]
        source, sink = self._terminals(labels, options)
        return Network(arcs, source, sink, labels)

    def _terminals(self, labels: Sequence[Vertex], options: Options) -> list[Vertex]:
        names, found = {label_text(label): label for label in labels}, []
        given = {"source": (options.source, "s"), "sink": (options.sink, "t")}
        for (role, (asked, letter)), stated in zip(given.items(), self.terminals, strict=True):
            usual = [name for name in (letter, role) if name in names]
            choice = next((c for c in (asked, stated, *usual) if c is not None), None)
            if choice is None:
                advice = f"name it with --{role} (in Python, {role}=)"
                raise FormatError(f"a network needs a {role}; {advice}")
            if label_text(choice) not in names:
                raise UnknownVertexError(f"the {role} {brief(choice)} is not a vertex")
            found.append(names[label_text(choice)])
        return found


def finite_graph(labels: Sequence[Vertex], ends: Ints, options: Options) -> Graph | MetricGraph:
    if options.for_curve and options.loops == "refuse" and (ends[:, 0] == ends[:, 1]).any():
        return MetricGraph([(labels[u], labels[v], 1) for u, v in ends.tolist()], labels)
    return Graph._numbered(labels, ends, options.loops)


def labelled_edges(words: list[str], reading: Reading) -> tuple[Ints, list[Vertex]]:
    """Edges and vertices from the words of their ends. Integers are sorted, so that vectors fit."""
    firsts: dict[str, int] = {}
    first = np.fromiter(map(firsts.setdefault, words, count()), np.int32, len(words))
    labels: list[Vertex]
    if all(map(str.isalpha, map(itemgetter(0), firsts))):  # names, which stay as they are
        vertices = labels = list(map(str, firsts))
    else:
        labels = list(map(label_of, firsts))
        vertices = in_order(labels)
    if len(vertices) < len(labels):
        twice = Counter(labels).most_common(1)[0][0]
        spellings = [brief(word) for word in firsts if label_of(word) == twice]
        reading.note(f"{spellings[0]} and {spellings[1]} are read as one vertex")
    position = np.empty(len(words), dtype=np.int32)
    places: Iterable[int] = range(len(labels))
    if vertices != labels:
        places = map(dict(zip(vertices, count(), strict=False)).__getitem__, labels)
    position[list(firsts.values())] = list(places)
    return position[first].reshape(-1, 2), vertices


def in_order(labels: Iterable[Vertex]) -> list[Vertex]:
    distinct = list(dict.fromkeys(labels))
    return sorted(distinct) if set(map(type, distinct)) == {int} else distinct


def refuse_repeats(edges: Iterable[tuple[Vertex, Vertex]], reason: str) -> None:
    """Where the source declares a simple graph, a repeat may be a slip or a second edge."""
    seen = set()
    for u, v in edges:
        if (u, v) in seen:
            raise FormatError(f"the edge {brief(u)}-{brief(v)} is listed twice, but {reason}")
        seen |= {(u, v), (v, u)}
