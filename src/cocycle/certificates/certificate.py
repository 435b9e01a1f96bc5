"""The certificate as a value, and how solvers write one."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Generic, TypeVar

from cocycle.certificates.chunks import BASE64, STEPS_LINE, Chunks
from cocycle.core.arguments.checks import require
from cocycle.core.codec import (
    Json,
    encode_fraction,
    encode_integer,
    encode_label,
    format_json,
    parse_json,
)
from cocycle.core.graph import Graph
from cocycle.core.labels import Vertex
from cocycle.core.metric.graph import MetricGraph
from cocycle.core.network import Network
from cocycle.core.orientation import Orientation
from cocycle.core.value import Value
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import CertificateError, InputError

FORMAT = "cocycle-certificate"

Result = TypeVar("Result")


class Certificate(Value):
    """A claim with its evidence, as a JSON document. Only `verify` says whether it holds.

    The steps of a long proof are kept in a temporary file. `save`, `load` and `verify` stream
    them, while `to_json` and `to_dict` bring them into memory.
    """

    _text: str  # without the steps
    _steps: Chunks | None

    def __init__(self, document: Mapping[str, Json]) -> None:
        if not isinstance(document, Mapping):
            raise CertificateError(f"a certificate is a JSON object, not {brief(document)}")
        head = dict(document)
        steps = _as_chunks(head.get("steps"))
        if steps is not None:
            del head["steps"]
        try:
            vars(self).update(_text=format_json(head), _steps=steps)
        except (TypeError, ValueError, RecursionError) as error:
            raise CertificateError(f"a certificate holds only JSON data: {error}") from None

    @staticmethod
    def from_json(text: str | bytes) -> "Certificate":
        """The certificate that `to_json` wrote."""
        return Certificate(parse_json(text))

    def _pieces(self) -> Iterator[str]:
        if self._steps is None:
            yield self._text
            return
        head = self._text.removesuffix("\n}\n")
        yield head + "," * (head.strip() != "{") + "\n" + STEPS_LINE
        for place, chunk in enumerate(self._steps):
            yield f'{"," * bool(place)}\n  "{chunk}"'
        yield "\n ]\n}\n"

    def to_json(self) -> str:
        """The document as text."""
        return "".join(self._pieces())

    def _document(self) -> dict[str, Json]:
        document: dict[str, Json] = json.loads(self._text)
        return document if self._steps is None else document | {"steps": self._steps}

    def to_dict(self) -> dict[str, Json]:
        """A copy of the document."""
        document = self._document()
        return document if self._steps is None else document | {"steps": list(self._steps)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Certificate):
            return NotImplemented
        return all(a == b for a, b in zip_longest(self._pieces(), other._pieces()))

    def __hash__(self) -> int:
        return hash(self._text)

    def __reduce__(self) -> tuple[Any, ...]:
        return Certificate, (self.to_dict(),)

    def __repr__(self) -> str:
        return f"<Certificate of kind {brief(self._document().get('kind'))}>"


def _as_chunks(steps: Json) -> Chunks | None:
    if isinstance(steps, Chunks):
        return steps
    is_text = isinstance(steps, list) and all(isinstance(x, str) for x in steps)
    if not is_text or not all(map(BASE64.fullmatch, steps)):
        return None
    chunks = Chunks()
    for text in steps:
        chunks.append_text(text)
    return chunks


@dataclass(frozen=True)
class Answer(Generic[Result]):
    """An answer, and the way to certify it without finding it again."""

    answer: Result
    certify: Callable[[], Certificate]


@dataclass(frozen=True)
class Verdict:
    """What `verify` found: the `subject`, what is `proved` of it, and what is only `claimed`.

    The `fingerprint` identifies the graph by its labels and edges, whatever their order.
    """

    subject: str
    proved: tuple[str, ...]
    claimed: tuple[str, ...] = ()
    fingerprint: str = ""

    @property
    def is_complete(self) -> bool:
        """Whether every claim was proved."""
        return not self.claimed

    @property
    def _heading(self) -> str:
        lack = ", but it proves only one bound" if self.proved else ", but it proves nothing"
        return "certificate accepted" + lack * bool(self.claimed)

    def __str__(self) -> str:
        proved = [f"proved: {line}" for line in self.proved]
        return "\n".join([self.subject, *proved, *(f"not proved: {line}" for line in self.claimed)])


def issue(kind: str, graph: Json, version: int = 1, **fields: Json) -> Certificate:
    envelope = {"format": FORMAT, "version": version, "kind": kind, "graph": graph}
    return Certificate(envelope | fields)


def graph_field(graph: Graph) -> Json:
    return {"vertices": names(graph._labels), "edges": graph._skeleton.ends.tolist()}


def curve_field(curve: MetricGraph) -> Json:
    shape = {"vertices": names(curve.vertices), "edges": curve._skeleton.ends.tolist()}
    return shape | {"lengths": [encode_fraction(length) for _, _, length in curve.edges]}


def whole_graph_field(graph: Graph | MetricGraph | Network) -> tuple[Json, Json]:
    """With a network's capacities, which have a field of their own."""
    if isinstance(graph, Network):
        shape = {"vertices": names(graph.vertices), "edges": graph._skeleton.ends.tolist()}
        return shape, [encode_fraction(capacity) for _, _, capacity in graph.arcs]
    if isinstance(graph, MetricGraph):
        return curve_field(graph), None
    require(graph, Graph)
    return graph_field(graph), None


def names(labels: Iterable[Vertex]) -> list[Json]:
    """Labels serve only as names here, so one that cannot be stored is described instead."""
    stored = []
    for position, label in enumerate(labels):
        try:
            stored.append(encode_label(label))
        except InputError:
            stored.append([position, brief(label)])
    return stored


def vector(values: Iterable[Any]) -> list[Json]:
    return [encode_integer(int(value)) for value in values]


def heads_field(orientation: Orientation) -> list[int | None]:
    return [None if head < 0 else head for head in orientation._heads.tolist()]
