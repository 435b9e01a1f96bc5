"""The choices that settle how a file is read."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, TypedDict

from cocycle.core.arguments.checks import require_choice
from cocycle.core.graph import Loops
from cocycle.core.labels import Vertex
from cocycle.formats.text.lines import Line, after_titles
from cocycle.runtime.arguments import brief, require_keywords
from cocycle.runtime.errors import FormatError, InputError

_Many = Literal["graph6", "sparse6", "plain"]
_Tables = Literal["edges", "csv", "tsv", "matrix", "adjacency"]
_Networks = Literal["graphml", "gml", "node-link", "dimacs"]
Writable = Literal["json", _Many, _Tables, _Networks, "chipfiring-json", "chipfiring-text"]
_Generated = Literal["showg", "dreadnaut", "multig", "plantri", "planar-code", "multicode"]
_Exported = Literal["pace", "dot", "matrix-market", "pajek", "gexf", "npy"]
Format = Literal[Writable, _Generated, _Exported, "latex", "pasted", "names"]
Weights = Literal["multiplicity", "length", "capacity", "ignore"]
BothDirections = Literal["merge", "keep"]
Direction = Literal["ignore", "keep"]
Header = Literal["yes", "no"]
CHOICES = {"format": Format, "weights": Weights, "header": Header, "loops": Loops}
CHOICES |= {"both_directions": BothDirections, "direction": Direction}


class ReadOptions(TypedDict, total=False):
    format: Format | None
    weights: Weights | None
    both_directions: BothDirections | None
    direction: Direction | None
    header: Header | None
    labels: str | None
    loops: Loops
    encoding: str | None
    source: Vertex | None
    sink: Vertex | None


@dataclass(frozen=True)
class Options:
    format: Format | None = None
    weights: Weights | None = None
    both_directions: BothDirections | None = None
    direction: Direction | None = None
    header: Header | None = None
    labels: str | None = None
    loops: Loops = "refuse"
    encoding: str | None = None
    source: Vertex | None = None
    sink: Vertex | None = None
    for_flow: bool = False  # weights, if the file has any, are capacities
    for_sandpile: bool = False  # arcs, if the file says that it has any, are kept
    for_curve: bool = False  # it is to get lengths, so loops are kept, each of length 1

    def __post_init__(self) -> None:
        for name, kind in CHOICES.items():
            if getattr(self, name) is not None:
                require_choice(getattr(self, name), kind, name)
        for name in ("labels", "encoding"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"{name} must be a name, not {brief(value)}")

    @property
    def says_edges(self) -> bool:
        return self.format in ("edges", "csv", "tsv")

    @property
    def claims(self) -> dict[str, str]:
        """The options that say a file has something, each with what that is.

        The others, such as weights="ignore" and loops="drop", ask for a result that every file
        can give.
        """
        made = {
            "weights": self.weights not in (None, "ignore") and "weights",
            "both_directions": self.both_directions == "merge" and "edges in both directions",
            "direction": self.direction == "keep" and "arcs",
            "header": self.header == "yes" and "header",
            "labels": self.labels is not None and "node attributes",
            "source": self.source is not None and not self.for_flow and "network",
            "sink": self.sink is not None and not self.for_flow and "network",
        }
        return {option: what for option, what in made.items() if what}

    def no_effect(self, option: str, lack: str) -> FormatError:
        flag = f"--{option.replace('_', '-')} {getattr(self, option)}"
        return FormatError(f"{flag} (in Python, {option}=) has no effect: {lack}")

    def refuse_claims(self, subject: str, allowed: tuple[str, ...] = ()) -> None:
        for option, what in self.claims.items():
            if option not in allowed:
                raise self.no_effect(option, f"{subject} has no {what}")


def checked_options(function: str, given: ReadOptions) -> Options:
    require_keywords(function, given, ReadOptions.__annotations__)
    return Options(**given)


@dataclass
class Reading:
    """One value being read: the options, and what has been skipped or assumed."""

    options: Options
    notices: list[str] = field(default_factory=list)
    vertices: list[Vertex] | None = None  # if the file declares them apart from the edges

    def note(self, text: str, line: int | None = None) -> None:
        self.notices.append(text if line is None else f"line {line}: {text}")

    def skip_title(self, line: int, text: str) -> None:
        self.note(f"{brief(text.strip())} is skipped as a title", line)

    def past_titles(self, lines: Iterable[Line], start: re.Pattern[str], what: str) -> Line:
        """The first line that is no title. It begins with `start`, which in words is `what`."""
        if (found := after_titles(lines, start)) is None:
            raise FormatError(f"it does not begin with {what}")
        for title in found[0]:
            self.skip_title(*title)
        return found[1]


def ambiguous(doubt: str, option: str, *choices: str) -> FormatError:
    flags = " or ".join(f"--{option.replace('_', '-')} {choice}" for choice in choices)
    return FormatError(f"{doubt}; say which with {flags} (in Python, {option}={choices[0]!r})")
