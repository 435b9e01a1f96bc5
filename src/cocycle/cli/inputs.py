"""From the words of a command line to values."""

import io
import os
import re
import sys
from dataclasses import dataclass, replace
from typing import Annotated, Any, get_args

import typer

import cocycle as cc
from cocycle import families
from cocycle.cli.parameters import argument
from cocycle.core.foreign.graph6 import is_valid
from cocycle.core.foreign.notices import warn
from cocycle.core.graph import Loops
from cocycle.formats.expressions import Names
from cocycle.formats.files import load_one
from cocycle.formats.graphs.family_names import graph_named, is_name
from cocycle.formats.options import BothDirections, Direction, Format, Header, Options, Weights
from cocycle.formats.text.streams import Source
from cocycle.formats.text.words import integer_of
from cocycle.runtime.arguments import brief

GRAPH = argument(
    "GRAPH", "A file, - for standard input, graph6, or a family: petersen, complete:5, grid:4,5."
)
DIVISOR = argument("DIVISOR", "A file, a vector such as -1,0,2, or a sum such as 'K - 2(a) + (3)'.")
OPTIONAL_DIVISOR = argument("DIVISOR", DIVISOR.help, default=None)
_FORMAT_HELP = f"By default told from the content. One of: {', '.join(get_args(Format))}."


def _reading(help: str, metavar: str) -> Any:
    return typer.Option(
        help=help, metavar=metavar, rich_help_panel="Reading files", show_default=False
    )


@dataclass
class Inputs:
    """Each field is an option of every command that reads a graph."""

    format: Annotated[Format | None, _reading(_FORMAT_HELP, "NAME")] = None
    weights: Annotated[
        Weights | None,
        _reading("What a third column holds: multiplicity, length, capacity, or ignore.", "KIND"),
    ] = None
    both_directions: Annotated[
        BothDirections | None, _reading("For edges listed both ways: merge, or keep two.", "HOW")
    ] = None
    direction: Annotated[
        Direction | None,
        _reading("ignore reads arcs as edges; keep reads a sandpile's arcs.", "HOW"),
    ] = None
    labels: Annotated[
        str | None, _reading("Name the vertices by this attribute, such as label.", "ATTRIBUTE")
    ] = None
    header: Annotated[Header | None, _reading("Whether the first row is a header.", "yes|no")] = (
        None
    )
    loops: Annotated[
        Loops,
        _reading("For loops in a finite graph: refuse (the default), drop or subdivide.", "HOW"),
    ] = "refuse"
    encoding: Annotated[
        str | None, _reading("By default UTF-8, UTF-16 or Windows-1252, as found.", "NAME")
    ] = None
    index: Annotated[int | None, _reading("Which of a file's graphs, from 0.", "N")] = None
    lengths: Annotated[
        str | None, _reading("Give a finite graph lengths: unit, random or random:SEED.", "HOW")
    ] = None

    @property
    def options(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("index", "lengths")}

    def value(self, word: str, **options: Any) -> Any:
        """What a file holds, or a named graph."""
        return self.with_lengths(self._read(word, options), word)

    def settings(self, **options: Any) -> Options:
        return replace(Options(for_curve=self.lengths is not None), **self.options | options)

    def with_lengths(self, value: Any, word: str) -> Any:
        if self.lengths is None:
            return value
        if not (how := re.fullmatch(r"unit|random(?::([0-9]{1,100}))?", self.lengths.strip())):
            raise cc.InputError(
                f"--lengths is unit, random or random:SEED, not {brief(self.lengths)}"
            )
        if self.loops == "subdivide":
            warn(
                "each half of a subdivided loop gets a length; without --loops, a loop stays whole"
            )
        if not isinstance(value, cc.Graph) and not _has_only_loops_to_tell(value):
            raise cc.InputError(
                f"--lengths needs a finite graph, and {word} holds a {type(value).__name__}"
            )
        if how[0] == "unit":
            return cc.MetricGraph.from_graph(value) if isinstance(value, cc.Graph) else value
        return families.random_lengths(value, int(how[1] or 0))

    def _read(self, word: str, options: dict[str, Any]) -> Any:
        settings = self.settings(**options)
        if is_file(word):
            return load_one(source(word), settings, self.index)
        if is_valid(word) and word.isalpha() and not is_name(word):
            warn(f"there is no file {brief(word)}, so it is read as graph6")
        elif not is_valid(word) and not is_name(word) and re.search(r"[./\\]", word):
            raise cc.InputError(f"there is no file {word.strip()}")
        try:
            graph = graph_named(word, settings)
        except cc.FormatError as error:
            raise cc.FormatError(f"there is no file {brief(word)}, and {error}") from None
        settings.refuse_claims(word.strip())
        fitting = ("graph6", "sparse6") if is_valid(word) else ("names",)
        if self.index or self.format not in (None, *fitting):
            flag = "--index" if self.index else "--format"
            raise cc.InputError(
                f"{flag} has no effect: {word.strip()} is a family or a code, not a file"
            )
        return graph

    def any_graph(self, word: str, **options: Any) -> Any:
        graph = graph_under(value := self.value(word, **options), word)
        if not isinstance(graph, cc.Graph | cc.MetricGraph):
            raise cc.InputError(f"{word} holds a {type(value).__name__}, not a graph")
        return graph

    def curve(self, word: str) -> cc.MetricGraph:
        """A finite graph gets unit lengths, and that is said."""
        graph: cc.Graph | cc.MetricGraph = self.any_graph(word, for_curve=True)
        if self.lengths is None and (isinstance(graph, cc.Graph) or _has_only_loops_to_tell(graph)):
            warn(f"{word} has no lengths, so each is taken to be 1; --lengths chooses them")
        return cc.MetricGraph.from_graph(graph) if isinstance(graph, cc.Graph) else graph

    def graph(self, word: str) -> cc.Graph:
        if self.lengths is not None:
            raise cc.InputError("this command takes finite graphs, and so no --lengths")
        graph = self.any_graph(word)
        if not isinstance(graph, cc.Graph):
            hint = "; --weights ignore drops lengths" * is_file(word)
            raise cc.InputError(
                f"{word} is a metric graph, and this command takes finite ones{hint}"
            )
        return graph

    def sandpile(self, word: str, sink: str | None) -> "cc.Sandpile":
        value = self.value(word, for_sandpile=True)
        if not isinstance(value, cc.Sandpile):
            value = graph_under(value, word)
        if not isinstance(value, cc.Sandpile | cc.Graph):
            raise cc.InputError(
                f"a sandpile needs a finite graph, and {word} holds a {type(value).__name__}"
            )
        vertex = None if sink is None else root(getattr(value, "graph", value), sink)
        return cc.Sandpile(value, vertex)

    def on(self, graph: Any, word: str) -> Any:
        """A divisor, an orientation, or whatever else a file holds on the graph."""
        if is_file(word):
            return cc.load(source(word), on=graph, encoding=self.encoding)
        if re.fullmatch(r"[^()<>]*\.[A-Za-z]\w*", word):
            raise cc.InputError(f"there is no file {word.strip()}")
        if re.fullmatch(r"\s*\{(?:.*:.*)?\}\s*", word):  # as --json prints a metric divisor
            return cc.load(io.StringIO(word), on=graph)
        if isinstance(graph, cc.Graph) and re.search(r"[<>]", re.sub(r"\([^()]*\)", "", word)):
            return cc.parse_orientation(graph, word)
        return cc.parse_divisor(graph, word)

    def divisor(self, graph: Any, word: str) -> Any:
        value = self.on(graph, word)
        divisor = getattr(value, "divisor", value)
        if not isinstance(divisor, cc.Divisor | cc.MetricDivisor):
            raise cc.InputError(f"{word} holds a {type(value).__name__}, not a divisor")
        return divisor

    def orientation(self, graph: cc.Graph, word: str) -> cc.Orientation:
        value = self.on(graph, word) if is_file(word) else cc.parse_orientation(graph, word)
        if not isinstance(value, cc.Orientation):
            raise cc.InputError(f"{word} holds a {type(value).__name__}, not an orientation")
        return value


def _has_only_loops_to_tell(value: Any) -> bool:
    """Whether it is a finite graph with loops, as `Options.for_curve` has it read."""
    if not isinstance(value, cc.MetricGraph):
        return False
    return {x for *_, x in value.edges} == {1} and any(u == v for u, v, _ in value.edges)


def graph_under(value: Any, word: str) -> Any:
    if not getattr(value, "_is_plain", True):
        raise cc.InputError(f"{word} holds a sandpile with arcs or loops, and not a plain graph")
    return getattr(value, "graph", value)


def is_file(word: str) -> bool:
    """A folder that happens to be called K or petersen is not meant."""
    is_namesake = os.path.isdir(word) and re.fullmatch(r"\w+", word)
    return word == "-" or (os.path.exists(word) and not is_namesake)


def source(word: str) -> Source:
    return sys.stdin.buffer if word == "-" else word


def root(graph: Any, word: str | None) -> Any:
    return graph.vertices[0] if word is None else Names(graph)[word]


def base_vertex(graph: Any, word: str | None) -> Any:
    """For an answer that depends on q, and does not show it."""
    if word is None:
        warn(f"q is {brief(graph.vertices[0])}, the first vertex; -q chooses another")
    return root(graph, word)


def edge_indices(word: str) -> tuple[int, ...]:
    return tuple(integer_of(part, "an edge index") for part in word.replace(",", " ").split())
