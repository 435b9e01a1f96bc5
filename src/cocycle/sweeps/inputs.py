"""Any input as a stream of graph6 or sparse6 lines."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any, cast

from cocycle.core.foreign import graph6
from cocycle.core.graph import Graph
from cocycle.formats import catalogue, reading
from cocycle.formats.graphs import family_names
from cocycle.formats.graphs.nauty.graph6 import codes_in
from cocycle.formats.options import Options
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import NAUTY_REMARK, located
from cocycle.formats.text.streams import Source, opened, source_name
from cocycle.runtime.errors import InputError

DIGEST_DIGITS = 32
UNREADABLE = "!"
"""Begins an entry that holds the reason why there is no graph."""

_Coder = Callable[[reading.Item], str]


def entries(
    graphs: Source | Iterable[Any],
    options: Options,
    names_vertices: bool = False,
    keeps_remarks: Callable[[], bool] = bool,
) -> Iterator[str]:
    """Labels are lost on the way, so a task that names vertices needs graphs on 0..n−1.

    `keeps_remarks` is asked when reading begins, whether nauty's remarks count as entries.
    """
    code = partial(_coded, names_vertices=names_vertices)
    if isinstance(graphs, str | os.PathLike) or hasattr(graphs, "read"):
        return chain.from_iterable(_from_file(cast(Source, graphs), options, code, keeps_remarks))
    if not isinstance(graphs, Iterable):
        raise InputError("the input must be a path, an open file or a collection of graphs")
    if hasattr(graphs, "is_directed"):
        raise InputError("a sweep takes a collection of graphs; put this one in a list")
    options.refuse_claims("a collection of graphs")
    return (
        graph6.without_header(item)
        if isinstance(item, str) and not family_names.is_name(item)
        else code(partial(_as_graph, item, options))
        for item in graphs
    )


def _as_graph(item: Any, options: Options) -> Any:
    if isinstance(item, str):
        return family_names.graph_named(item, options)
    return item if isinstance(item, Graph) else Graph(item, loops=options.loops)


def _coded(build: reading.Item, names_vertices: bool) -> str:
    try:
        graph = build()
    except InputError as error:
        return f"{UNREADABLE}{error}"
    if not isinstance(graph, Graph):
        raise InputError(f"a sweep takes finite graphs, not a {type(graph).__name__}")
    if names_vertices and not isinstance(graph._labels, range):
        raise InputError(
            "a sweep numbers vertices 0, 1, ..., unlike this graph; give divisors as vectors"
        )
    skeleton = graph._skeleton
    is_small = skeleton.n < 63 and skeleton.is_simple
    return graph6.graph6_text(skeleton) if is_small else graph6.sparse6_text(skeleton)


def _from_file(
    source: Source, options: Options, code: _Coder, keeps_remarks: Callable[[], bool]
) -> Iterator[Iterable[str]]:
    with located(source_name(source)), opened(source) as (start, stream):
        try:
            found = reading.recognise(start, stream, options, Document.streamed)
        except reading.EmptyFileError:  # a generator that found nothing
            return
        if found.reader is catalogue.GRAPH6:
            yield from (_coded_lines(block, keeps_remarks()) for block in found.content.blocks())
            return
        for item in found.items(reading.Notices(source_name(source))):
            if found.reader.records is None:  # of a single graph, a fault is the sweep's own
                item = partial(lambda graph: graph, item())
            yield [code(item)]


def _coded_lines(block: str, keeps_remarks: bool) -> list[str]:
    if re.fullmatch(r"[?-~:\n]*", block):
        return block.split()
    text = re.sub("[\udc80-\udcff]", "\ufffd", block)
    lines = map(graph6.without_header, text.split("\n"))
    codes = (x for line in lines for x in (codes_in(line) if re.search("[\"']", line) else [line]))
    comments = "#", "%", *(() if keeps_remarks else NAUTY_REMARK)
    return [code for code in codes if code and not code.startswith(comments)]


def record(entry: str) -> bytes:
    """Why a graph is unreadable may be worded anew, so that is no part of the input's identity."""
    entry = UNREADABLE if entry.startswith(UNREADABLE) else entry
    return entry.encode(errors="surrogatepass") + b"\n"


def digest_of(entries: Iterable[str]) -> str:
    return hashlib.sha256(b"".join(map(record, entries))).hexdigest()[:DIGEST_DIGITS]
