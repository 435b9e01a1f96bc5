"""The JSON and text files of the PyPI package chipfiring. Its labels are always strings.

    JSON: {"vertices", "edges"}, or {"graph": that, "degrees" | "orientations" | "script"}
    text: "VERTICES:" names, lines "EDGE:" end, end, multiplicity, and at most one further section

The evidence is those keys, or the line "VERTICES:".
"""

import re
from collections import Counter

from cocycle.core.codec import Json, format_json
from cocycle.core.divisor import Divisor, FiringScript
from cocycle.core.graph import Graph
from cocycle.core.labels import label_text
from cocycle.core.orientation import Orientation
from cocycle.formats.graphs.draft import Draft
from cocycle.formats.graphs.flat import ONE_LINE, Flat
from cocycle.formats.options import Options, Reading
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import after_titles, located
from cocycle.formats.text.words import integer_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

_START = re.compile(r"(GRAPH_)?VERTICES[ \t]*:", re.I)
_SECTIONS = {"degrees": "DEGREE", "orientations": "ORIENTED", "script": "FIRING"}

Value = Graph | Divisor | FiringScript | Orientation


def matches_text(document: Document, options: Options | None = None) -> bool:
    is_captioned = re.search(r"(?im)^[ \t]*+edges\b", document.opening)  # theirs is EDGE
    return after_titles(document.head, _START) is not None and not is_captioned


def matches_json(document: dict[str, Json]) -> bool:
    graph = document.get("graph", document)
    return isinstance(graph, dict) and graph.keys() == {"vertices", "edges"}


def _rows(data: Json, what: str, *widths: int) -> list[list[Json]]:
    rows = [list(item) for item in data.items()] if isinstance(data, dict) else data
    fits = isinstance(rows, list) and all(isinstance(x, list) and len(x) in widths for x in rows)
    if not fits or not all(type(x) in (str, int, float) for row in rows for x in row):
        raise FormatError(f"the {what} must be lists of {widths[0]} names or numbers")
    return rows


def read_json(document: dict[str, Json], reading: Reading) -> Value:
    if not matches_json(document):
        raise FormatError("chipfiring's JSON needs the keys 'vertices' and 'edges'")
    data = document.get("graph", document)
    edges = _rows(data["edges"], "edges", 3, 2)
    if not isinstance(data["vertices"], list):
        raise FormatError("the vertices must be a list")
    counts = [label_text(edge[2]) if len(edge) == 3 else "1" for edge in edges]
    draft = Draft([(u, v) for u, v, *_ in edges], data["vertices"], {"multiplicity": counts})
    graph = draft.build(reading)
    if not isinstance(graph, Graph):
        raise FormatError("chipfiring's files hold only finite graphs")
    sections = [key for key in document if key not in ("graph", *data)]
    if not sections:
        return graph
    if len(sections) > 1 or (section := sections[0]) not in _SECTIONS:
        raise FormatError(f"beside its graph, such a file holds one of {', '.join(_SECTIONS)}")
    rows = _rows(document[section], section, 2)
    if section == "orientations":  # a pair orients its whole bundle of parallel edges
        bundles = Counter(map(frozenset, graph.edges))
        arcs = [(u, v) for u, v in rows for _ in range(bundles[frozenset((u, v))] or 1)]
        return Orientation.from_arcs(graph, arcs)
    named = {label_text(v): v for v in graph.vertices}
    values = {
        named.get(v, v): integer_of(label_text(x), f"the entry of {brief(v)}") for v, x in rows
    }
    if len(values) < len(rows):
        raise FormatError(f"a vertex is listed twice among the {section}")
    return (Divisor if section == "degrees" else FiringScript)(graph, values)


def read_text(text: Document, reading: Reading) -> Value:
    graph: dict[str, list[Json]] = {"vertices": [], "edges": []}
    document: dict[str, Json] = {"graph": graph}
    first = reading.past_titles(text.head, _START, "") if matches_text(text) else (0, "")
    for number, line in (line for line in text.peek_content() if line >= first):
        key, _, rest = line.rstrip(",; \t").partition(":")
        key = key.strip().upper().removeprefix("GRAPH_")
        cells = [cell.strip() for cell in re.split("[,;]", rest)]
        section = next((x for x in _SECTIONS if key in (_SECTIONS[x], f"---{x.upper()}---")), None)
        with located(number):
            if key == "VERTICES":
                graph["vertices"] += filter(None, cells)
            elif key == "EDGE" and len(cells) == 3:
                graph["edges"].append([*cells[:2], integer_of(cells[2], "a multiplicity", 0)])
            elif section and (key.startswith("-") or len(cells) == 2):
                document.setdefault(section, []).extend([] if key.startswith("-") else [cells])
            else:
                raise FormatError(f"{brief(line)} is not a line of chipfiring's format")
    return read_json(document, reading)


def write(value: object, format: str) -> str:
    graph = value.graph if isinstance(value, Divisor | FiringScript | Orientation) else value
    flat = Flat.of(graph, format, (Graph,))
    names, bundles = flat.names, Counter(tuple(sorted(ends)) for ends in flat.ends)
    edges = [[names[u], names[v], k] for (u, v), k in bundles.items()]
    document = {"vertices": names, "edges": edges}
    section, rows = None, list[list[Json]]()
    if isinstance(value, Divisor | FiringScript):
        section = "degrees" if isinstance(value, Divisor) else "script"
        pairs = zip(names, value.values, strict=True)
        rows = [[name, x] for name, x in pairs if x or section == "degrees"]
        if max(map(abs, value.values)) >= 10**4000:
            raise FormatError("chipfiring cannot read numbers of 4,000 digits; json can hold them")
    elif isinstance(value, Orientation):
        heads = {(*sorted(e), h) for e, h in zip(flat.ends, value._heads.tolist(), strict=True)}
        if len(heads) > len(bundles):
            problem = "chipfiring orients parallel edges all alike"
            raise FormatError(f"{problem}; json can hold this orientation")
        section = "orientations"
        rows = [[names[u + v - h], names[h]] for u, v, h in sorted(heads) if h >= 0]
    if format == "chipfiring-json":
        data = rows if section == "orientations" else dict(rows)
        return format_json({"graph": document, section: data} if section else document)
    flat.require_names(rf"(?!.*[,;]){ONE_LINE}", format)
    prefix = "GRAPH_" if section else ""
    lines = [f"{prefix}VERTICES: {', '.join(names)}"]
    lines += [f"{prefix}EDGE: {u}, {v}, {k}" for u, v, k in edges]
    if section:
        lines.append(f"---{section.upper()}---")
        lines += [f"{_SECTIONS[section]}: {a}, {label_text(b)}" for a, b in rows]
    return "\n".join(lines) + "\n"
