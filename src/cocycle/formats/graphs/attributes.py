"""Which attribute of the edges holds their weights, and which of the nodes their labels."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from cocycle.core.arrays.integers import Ints
from cocycle.core.foreign.columns import IDENTIFIERS, MEANINGS, VAGUE
from cocycle.core.labels import Vertex, label_text, listing
from cocycle.formats.options import Options, Reading, ambiguous
from cocycle.formats.text.words import is_number, label_of
from cocycle.runtime.arguments import brief
from cocycle.runtime.errors import FormatError

Edge = tuple[Vertex, Vertex]
Columns = dict[str, Sequence[str]]
"""The text of each edge attribute, with "" where an edge lacks it."""

UNNAMED = "the third column"
ENTRIES = "the entries"
"""Of a matrix: multiplicities, unless an option says otherwise."""

_MOST_ATTRIBUTES = 100  # each takes a cell for every edge


def attribute_columns(edges: Sequence[Mapping[Any, Any]], without: Iterable[str] = ()) -> Columns:
    lowered = [
        {str(name).lower(): "" if x is None else label_text(x) for name, x in edge.items()}
        for edge in edges
    ]
    if any(len(a) != len(b) for a, b in zip(edges, lowered, strict=True)):
        raise FormatError("an edge has two attributes whose names differ only in case")
    names = dict.fromkeys(name for edge in lowered for name in edge)
    if len(names) > _MOST_ATTRIBUTES:
        raise FormatError(f"the edges have over {_MOST_ATTRIBUTES} attributes, which is the limit")
    return {name: [edge.get(name, "") for edge in lowered] for name in names if name not in without}


def meanings(
    columns: Columns, ends: Ints, is_table: bool, reading: Reading, others: Sequence[str] = ()
) -> Columns:
    """The columns to read, under "multiplicity", and "length" or "capacity".

    One notice names the rest, and the `others` that the whole graph has.
    """
    if reading.options.weights == "ignore":
        columns, reading = {}, replace(reading, options=Options())
    options = reading.options
    chosen = _named(columns)
    wanted = options.weights or ("capacity" if options.for_flow else None)
    vague = [
        name
        for name, column in columns.items()
        if name not in chosen.values()
        and (name in (*VAGUE, UNNAMED) or (is_table and name not in IDENTIFIERS))
        and any(map(is_number, set(column)) if name not in VAGUE else column)
    ]
    candidate = next((name for name in (*VAGUE, *vague) if name in vague), None)
    if wanted and wanted not in chosen:
        if len(vague) > 1 and candidate not in VAGUE:
            raise FormatError(f"any of {listing(vague)} may hold the weights; name one {wanted!r}")
        if candidate is not None:
            chosen[wanted] = candidate
        elif options.weights and len(chosen) == 1 and wanted != "capacity":
            chosen = {wanted: chosen.popitem()[1]}
            if chosen[wanted] != ENTRIES:
                reading.note(f"{brief(chosen[wanted])} is read as a {wanted}, as the option says")
        elif options.weights:
            has = [name for name, column in columns.items() if any(column)]
            others = f", only {listing(has)}" * bool(has)
            raise options.no_effect("weights", f"the edges have no {wanted} or weight{others}")
    elif candidate and not chosen and (candidate == UNNAMED or not _is_unit(columns[candidate])):
        raise _vague(candidate, columns[candidate], ends)
    if "length" in chosen and "capacity" in chosen:
        del chosen["length" if wanted == "capacity" else "capacity"]
    unread = [
        name
        for name, column in columns.items()
        if name not in chosen.values()
        and not _is_unit(column)
        and (name not in IDENTIFIERS or (name == "label" and any(map(is_number, set(column)))))
    ]
    left_out = {"edges": unread, "graph": others}
    parts = [f"of the {x} are not read: {listing(names)}" for x, names in left_out.items() if names]
    if parts:
        is_numeric = any(is_number(word) for name in unread for word in set(columns[name]))
        how = "; to count one, name it multiplicity or length" * is_numeric
        reading.note(f"these attributes {'; those '.join(parts)}{how}")
    return {meaning: columns[name] for meaning, name in chosen.items()}


def _is_unit(column: Sequence[str]) -> bool:
    return all(word in ("", "1") or label_of(word) == 1 for word in set(column))


def _named(columns: Columns) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for name in columns:
        if meaning := "multiplicity" if name == ENTRIES else MEANINGS.get(name):
            if meaning in chosen:
                raise FormatError(f"both {chosen[meaning]!r} and {name!r} give a {meaning}")
            chosen[meaning] = name
    return chosen


def _vague(name: str, column: Sequence[str], ends: Ints) -> FormatError:
    if name == UNNAMED and _numbers_parallel_edges(column, ends):
        doubt = f"{UNNAMED} seems to hold NetworkX's keys, which are no weights"
        return ambiguous(doubt, "weights", "ignore")
    subject = name if name == UNNAMED else f"the edge attribute {brief(name)}"
    doubt = f"{subject} may hold multiplicities or lengths"
    return ambiguous(doubt, "weights", "multiplicity", "length", "capacity", "ignore")


def _numbers_parallel_edges(column: Sequence[str], ends: Ints) -> bool:
    seen: Counter[frozenset[int]] = Counter()
    for word, pair in zip(column, map(frozenset, ends), strict=True):
        if word != str(seen[pair]):
            return False
        seen[pair] += 1
    return True


def node_labels(
    ids: Sequence[Any], nodes: Sequence[Mapping[str, Any]], reading: Reading, *usual: str
) -> dict[Any, Vertex]:
    """The label of each id: from the attribute asked for, or a `usual` one, or the id itself."""
    if len(set(ids)) < len(ids):
        raise FormatError(f"two nodes have the id {brief(Counter(ids).most_common(1)[0][0])}")
    asked = reading.options.labels
    for name in usual if asked is None else (asked,):
        spelt = {key for node in nodes for key in node if key.lower() == name.lower()}
        if not spelt:
            continue
        key = name if name in spelt else min(spelt)
        words = [label_text(node.get(key, "")).strip() for node in nodes]
        labels = list(map(label_of, words))
        if all(words) and len(set(labels)) == len(ids):
            return dict(zip(ids, labels, strict=True))
        if all(words):
            fault = f"two nodes have the {key} {brief(Counter(labels).most_common(1)[0][0])}"
        else:
            fault = f"the node {brief(ids[words.index('')])} has no {key}"
        if asked is not None:
            raise FormatError(f"{fault}, so that attribute cannot label the vertices")
        reading.note(f"{fault}, so the vertices go by their ids")
    if asked is not None:
        names = sorted({key for node in nodes for key, x in node.items() if x != ""})
        others = f", only {listing(names)}" * bool(names)
        raise reading.options.no_effect("labels", f"the nodes have no such attribute{others}")
    return {id: label_of(id) if isinstance(id, str) else id for id in ids}


def declared_ends(arcs: Iterable[tuple[str, str, int]], label: Mapping[str, Vertex]) -> list[Edge]:
    """Of edges that are each a source, a target and their line."""
    edges = []
    for source, target, line in arcs:
        for end in (source, target):
            if end not in label:
                raise FormatError(f"line {line}: the node {brief(end)} is not declared")
        edges.append((label[source], label[target]))
    return edges
