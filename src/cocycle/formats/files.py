"""`load` and `save`."""

from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, Unpack

from cocycle.certificates.certificate import FORMAT, Certificate
from cocycle.certificates.chunks import read_document
from cocycle.core.arguments.checks import require, require_choice
from cocycle.core.graph import Graph
from cocycle.core.metric.graph import MetricGraph
from cocycle.formats import chips
from cocycle.formats.catalogue import SUFFIXES, WRITE_MANY, WRITE_ONE
from cocycle.formats.options import Options, ReadOptions, Writable, checked_options
from cocycle.formats.reading import Item, Notices, recognise, refuse_binary
from cocycle.formats.text import streams
from cocycle.formats.text.document import Document
from cocycle.formats.text.lines import located
from cocycle.formats.text.streams import Source, check_file_size, opened, source_name
from cocycle.runtime.arguments import as_integer
from cocycle.runtime.errors import DisconnectedGraphError, FormatError
from cocycle.runtime.files import PathLike, write_atomically
from cocycle.runtime.limits import MAX_FILE_BYTES

_CERTIFICATE_START = f'{{\n "format": "{FORMAT}",'.encode()


def read_text(source: Source, encoding: str | None) -> str:
    streams.refuse_oversized(source)
    with opened(source) as (start, stream):
        refuse_binary(start)
        document = Document.whole(start, stream, encoding)
    Notices(source_name(source)).give(document.notices)
    return document.text


def load_certificate(source: Source) -> Certificate:
    with located(source_name(source)), opened(source) as (start, stream):
        return _streamed_certificate(start, stream)


def _streamed_certificate(start: bytes | None, stream: Any) -> Certificate:
    """Its steps may be larger than any other file."""
    refuse_binary(start)
    document = Document.streamed(start, stream, None, MAX_FILE_BYTES)
    return Certificate(read_document(f"{line}\n" for _, line in document.lines()))


def _items(source: Source, options: Options) -> Generator[Item, None, None]:
    with opened(source) as (start, stream):
        if start and start.startswith(_CERTIFICATE_START) and options.format in (None, "json"):
            options.refuse_claims("a certificate")
            yield partial(_streamed_certificate, start, stream)
            return
        streams.refuse_oversized(source)
        if start is not None:  # so that the limit holds for a binary format too
            stream = streams.limited(stream)
        found = recognise(start, stream, options, Document.whole)
        yield from found.items(Notices(source_name(source)))


def load(
    file: Source,
    *,
    on: Graph | MetricGraph | None = None,
    index: int | None = None,
    **options: Unpack[ReadOptions],
) -> Any:
    r"""The value in a file, given by path or open. The format is told from the content.

    A file of chips or arcs is read `on` a graph. `index` picks one of several graphs, from 0. Where
    a file can be read in two ways, the error names the option that settles it: `format`, `weights`,
    `both_directions`, `direction` or `header`. The others are `labels` (the attribute of the nodes
    to name them by), `loops`, `encoding`, and a network's `source` and `sink`. Whatever is skipped
    or assumed is said in a `ReadingWarning`.

    Args:
        file: A path, or an open file.
        on: The graph that chips or arcs live on.
        index: Which of several values, from 0.
        **options: Those above.

    Cost: About linear in the size of the file.
    Source: The manual, under "Files".

    >>> import io
    >>> cc.load(io.StringIO("From;To;Length\na;b;1,5\n"))
    MetricGraph([('a', 'b', '3/2')], vertices=['a', 'b'])
    """
    settings = checked_options("load", options)
    if on is None:
        return load_one(file, settings, index)
    if not isinstance(on, MetricGraph):
        require(on, Graph)
    with located(source_name(file)):
        if index:
            raise FormatError(f"it holds nothing at index {as_integer(index, 'the index')}")
        streams.refuse_oversized(file)
        with opened(file) as (start, stream):
            return chips.read(start, stream, on, settings, Notices(source_name(file)))


def load_one(file: Source, options: Options, index: int | None) -> Any:
    skip = 0 if index is None else min(as_integer(index, "the index", minimum=0), 2**60)
    with located(source_name(file)), closing(_items(file, options)) as items:
        first = next(islice(items, skip, None), None)
        if first is None:
            raise FormatError("it holds nothing" + (f" at index {skip}" if skip else ""))
        value = first()
        if index is None and (second := next(items, None)):
            with suppress(DisconnectedGraphError):
                second()  # a broken line is a better complaint than a second graph
            advice = "pick one with --index (in Python, index= or load_all)"
            raise FormatError(f"it holds several values; {advice}")
        return value


def load_all(file: Source, **options: Unpack[ReadOptions]) -> Iterator[Any]:
    r"""Every value in a file, one after another.

    Args:
        file: A path, or an open file.
        **options: Those of `load`.

    Cost: About linear in the size of the file.
    Source: The manual, under "Files".

    >>> import io
    >>> [graph.genus for graph in cc.load_all(io.StringIO("Bw\nC~\n"))]
    [1, 3]
    """
    yield from load_each(file, checked_options("load_all", options))


def load_each(file: Source, options: Options) -> Iterator[Any]:
    with located(source_name(file)):
        for item in _items(file, options):
            yield item()


def dump(value: object, format: Writable) -> str:
    require_choice(format, Writable, "format")
    if isinstance(value, Iterator):
        value = list(value)
    if format == "json":
        from cocycle.formats import native  # which imports every type of value

        return value.to_json() if isinstance(value, Certificate) else native.write(value)
    values = value if isinstance(value, list | tuple) else [value]
    if format in WRITE_MANY:
        return WRITE_MANY[format](values, format)
    if len(values) != 1:
        others = ", ".join(["json", *WRITE_MANY])
        raise FormatError(f"the format {format} holds one value; {others} hold several")
    return WRITE_ONE[format](values[0], format)


def save(value: object, path: PathLike, format: Writable | None = None) -> None:
    """Write a value, or a list of them, atomically. The format defaults to that of the suffix.

    Only "json" holds every value whole. The others keep a graph's structure, with labels as text or
    not at all, and refuse what they cannot hold.

    Args:
        value: A value, or a list of them.
        path: The file to write.
        format: Such as "json", "graph6" or "graphml".

    Cost: Linear in the size of the file.
    Source: The manual, under "Files".

    >>> cc.save(cc.families.petersen(), "petersen.g6")
    >>> cc.load("petersen.g6").genus
    6
    """
    suffix = Path(path).suffix.lower()
    if format is None and suffix not in SUFFIXES:
        raise FormatError(f"{path}: name a format, or use one of the suffixes {' '.join(SUFFIXES)}")
    format = format or SUFFIXES[suffix]
    if isinstance(value, Certificate) and format == "json":
        pieces = map(str.encode, value._pieces())
    else:
        pieces = map(str.encode, [dump(value, format)])
    first = next(pieces)  # all but the steps of a proof
    with located(f"{path} could not be read back, and was not written"):
        check_file_size(len(first))
    write_atomically(path, chain([first], pieces))
