"""cocycle's own JSON, which loses nothing. docs/reference/formats.md describes it."""

from collections.abc import Callable, Mapping
from typing import Any

from cocycle.certificates.checker import verify
from cocycle.chips.dhar import Burning
from cocycle.chips.sandpiles import Stabilization
from cocycle.core import moves
from cocycle.core.codec import Json, decode_label, encode_label, format_json
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.graph import Graph
from cocycle.core.metric.divisor import MetricDivisor, PiecewiseLinear
from cocycle.core.metric.graph import EdgePoint, MetricGraph
from cocycle.core.metric.open_set import OpenSet
from cocycle.core.metric.orientation import MetricOrientation
from cocycle.core.network import Network
from cocycle.core.orientation import Orientation
from cocycle.core.sequence import MoveSequence
from cocycle.flows.breaks import BreakDivisor
from cocycle.flows.euler import EulerMinimum
from cocycle.flows.maxflow import Flow, certify_flow
from cocycle.flows.orientability import Orientability
from cocycle.jacobian.group import DivisorClass, Jacobian
from cocycle.metric.determining import RankObstruction
from cocycle.metric.jacobian import MetricJacobian
from cocycle.metric.loci.cell import LocusCell
from cocycle.metric.loci.locus import BrillNoetherLocus
from cocycle.metric.remodel import ModelChange
from cocycle.metric.systems.linear_system import LinearSystem
from cocycle.metric.weierstrass import WeierstrassComponent
from cocycle.orientations.construction import Construction
from cocycle.orientations.log import Log
from cocycle.orientations.unfurling import Unfurling
from cocycle.questions.riemann_roch import RiemannRoch
from cocycle.runtime.arguments import as_integer, brief
from cocycle.runtime.errors import CertificateError, FormatError, InputError, SizeLimitError
from cocycle.runtime.limits import MAX_NESTING
from cocycle.sandpiles.ideal import TopplingIdeal
from cocycle.sandpiles.sandpile import Sandpile, restore
from cocycle.scrambles.scramble import EggCut, Scramble
from cocycle.tables.brill_noether import BrillNoetherTable
from cocycle.treewidths.decompositions import TreeCutDecomposition, TreeDecomposition

FORMAT = "cocycle"
VERSION = 2  # adds the positions of a graph; a file with none is written as version 1

# Each type's fields, in the order of its constructor. These names are stored, so they are fixed.
_FIELDS: dict[type, str] = {
    Graph: "edges vertices name",
    Divisor: "graph values",
    FiringScript: "graph values",
    Orientation: "graph heads",
    MoveSequence: "start moves",
    moves.EdgePivot: "vertex released claimed",
    moves.CycleReversal: "edges",
    moves.PathReversal: "edges",
    moves.CutReversal: "vertices",
    moves.Cascade: "edges claimed",
    moves.OrientEdge: "edge vertex",
    moves.UnorientEdge: "edge vertex",
    Network: "arcs source sink vertices",
    Flow: "network value amounts side",
    DivisorClass: "divisor",
    Jacobian: "graph q",
    BrillNoetherTable: "rows",
    MetricGraph: "edges vertices",
    EdgePoint: "edge offset",
    MetricDivisor: "graph entries",
    PiecewiseLinear: "graph entries",
    MetricOrientation: "graph forward turns",
    OpenSet: "graph boundary inside",
    ModelChange: "source graph is_finer segments",
    LocusCell: "fixed sign edges equations inequalities",
    BrillNoetherLocus: "graph degree rank q rows",
    LinearSystem: "divisor",
    MetricJacobian: "graph q",
    WeierstrassComponent: "points segments weight",
    Burning: "burnt unburnt script",
    Stabilization: "configuration odometer",
    Unfurling: "moves burnt",
    Construction: "given divisor moves order",
    BreakDivisor: "divisor script tree orientation",
    EulerMinimum: "value vertices",
    Orientability: "orientation violating",
    RankObstruction: "open_set orientation divisor",
    RiemannRoch: "rank dual_rank degree genus",
    Sandpile: "graph sink other_arcs",
    TopplingIdeal: "graph q",
    Scramble: "graph eggs",
    EggCut: "edges side eggs",
    TreeDecomposition: "graph bags links",
    TreeCutDecomposition: "graph bags links",
}
_TYPES = {kind.__name__: kind for kind in _FIELDS}


def _graph(edges: Any, vertices: Any, name: Any, positions: Any = None) -> Graph:
    read = Graph(edges, vertices)
    graph = Graph._trusted(read._skeleton, read._labels, name if isinstance(name, str) else None)
    if positions is None:
        return graph
    return graph.with_positions(dict(zip(graph.vertices, positions, strict=True)))


def _flow(*fields: Any) -> Flow:
    flow = Flow(*fields)
    verify(certify_flow(flow))
    return flow


def _table(rows: Any) -> BrillNoetherTable:
    counts = [{as_integer(r, "a rank"): as_integer(c, "a count", 1) for r, c in x} for x in rows]
    return BrillNoetherTable(dict(enumerate(counts)))


def _locus(graph: Any, degree: Any, rank: Any, q: Any, rows: Any) -> BrillNoetherLocus:
    cells = [LocusCell(MetricDivisor(graph, chips), *rest) for chips, *rest in rows]
    return BrillNoetherLocus(graph, degree, rank, q, cells)


_BUILDERS: dict[type, Callable[..., Any]] = {
    Graph: _graph,
    Flow: _flow,
    Sandpile: restore,
    BrillNoetherLocus: _locus,
    BrillNoetherTable: _table,
    MetricDivisor: lambda graph, entries: MetricDivisor(graph, dict(entries)),
    PiecewiseLinear: lambda graph, entries: PiecewiseLinear(graph, dict(entries)),
}


def _encode(value: Any) -> Json:
    if type(value) in _FIELDS:
        data: dict[str, Json] = {"type": type(value).__name__}
        for name in _FIELDS[type(value)].split():
            data[name] = _encode(getattr(value, name if hasattr(value, name) else f"_{name}"))
        if isinstance(value, Graph) and value._own_places is not None:
            data["positions"] = [(z.real, 0.0 - z.imag) for z in value._own_places.tolist()]
        return data
    if isinstance(value, dict):
        return _encode(tuple(value.items()))
    if isinstance(value, tuple | list | Log):
        return list(map(_encode, value))
    return encode_label(value)


def _decode(data: Json, depth: int = 0) -> Any:
    if depth > 2 * MAX_NESTING:
        raise SizeLimitError("the JSON is nested too deeply")
    if isinstance(data, list):
        return tuple(x if type(x) in (int, str) else _decode(x, depth + 1) for x in data)
    if not isinstance(data, dict) or "type" not in data:
        return decode_label(data)
    kind = _TYPES.get(data["type"]) if isinstance(data["type"], str) else None
    if kind is None:
        raise FormatError(f"there is no type {brief(data['type'])}")
    names = _FIELDS[kind].split()
    positions = [data["positions"]] if kind is Graph and "positions" in data else []
    if data.keys() != {"type", *names, *["positions"] * len(positions)}:
        raise FormatError(f"a {kind.__name__} has exactly the fields {', '.join(names)}")
    arguments = [_decode(data[name], depth + 1) for name in names] + positions
    try:
        return _BUILDERS.get(kind, kind)(*arguments)
    except InputError:
        raise
    except (CertificateError, TypeError, ValueError, AttributeError) as error:
        raise FormatError(f"the fields do not make a {kind.__name__}: {error}") from None


def read(document: Mapping[str, Json]) -> list[Any]:
    body = dict(document)
    if body.pop("format", None) != FORMAT:
        raise FormatError(f"this JSON was not written by cocycle: its format is not {FORMAT!r}")
    version = body.pop("version", None)
    if type(version) is not int or not 1 <= version <= VERSION:
        raise FormatError(
            f"it has version {brief(version)}, but this cocycle reads up to version {VERSION}"
        )
    items = body["values"] if body.keys() == {"values"} else [body]
    if not isinstance(items, list) or not all(isinstance(x, dict) and "type" in x for x in items):
        raise FormatError("it holds neither a value nor a list of values")
    return list(map(_decode, items))


def write(value: object) -> str:
    for item in value if isinstance(value, list | tuple) else [value]:
        if type(item) not in _FIELDS:
            raise FormatError(f"a {type(item).__name__} is not a value that can be saved")
    body = {"values": _encode(value)} if isinstance(value, list | tuple) else _encode(value)
    return format_json({"format": FORMAT, "version": 2 if _has_positions(body) else 1} | body)


def _has_positions(data: Json) -> bool:
    if isinstance(data, dict):
        return "positions" in data or any(map(_has_positions, data.values()))
    return isinstance(data, list) and any(type(x) is dict and _has_positions(x) for x in data)
